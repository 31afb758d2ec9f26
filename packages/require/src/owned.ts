import type { Logger } from "@kc/log/basic";
import { invalidOption } from "./errors.js";
import type { Resource } from "./types.js";

type Release = () => unknown;

function releaseOf(resource: unknown): Release {
  const object = Object(resource) as Record<PropertyKey, unknown>;
  const method = object.dispose ?? object[Symbol.asyncDispose] ?? object[Symbol.dispose] ?? resource;
  if (typeof method === "function") return () => method.call(resource) as unknown;
  throw invalidOption("The argument of own", resource, "Pass a function, or an object with a dispose method");
}

/** What one run of a library's `init` owns. */
export class Owned {
  readonly #releases: Release[] = [];
  #released = false;

  constructor(
    private readonly library: string,
    private readonly settings: { readonly logger: Logger; readonly initTimeout: number },
  ) {}

  readonly own = <Kept extends Resource>(resource: Kept): Kept => {
    const release = releaseOf(resource);
    // An `init` that timed out is still running, and nobody else would clean up after it.
    if (this.#released) void this.#run(release);
    else this.#releases.push(release);
    return resource;
  };

  /** Newest first. Never rejects: one failure must not keep the rest alive. */
  async release(): Promise<void> {
    this.#released = true;
    for (const release of this.#releases.splice(0).reverse()) await this.#run(release);
  }

  async #run(release: Release): Promise<void> {
    const { logger, initTimeout } = this.settings;
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        timer = setTimeout(() => reject(new Error(`Not released after ${initTimeout} ms`)), initTimeout);
        Promise.resolve(release()).then(resolve, reject);
      });
    } catch (error) {
      logger.error("Failed to release a resource [ Library: {} ]", this.library, error);
    } finally {
      clearTimeout(timer);
    }
  }
}
