import { setMaxListeners } from "node:events";
import { hasMethod, HOLD, type Holdable, type Reload } from "@kc/internal";
import type { Logger } from "@kc/log/basic";
import { invalidOption } from "./errors.js";
import type { Resource } from "./types.js";

type Release = () => unknown;

function releaseOf(resource: unknown): Release {
  const object = Object(resource) as Record<PropertyKey, unknown>;
  const candidates = [object.dispose, object[Symbol.asyncDispose], object[Symbol.dispose], resource, object.close];
  const method = candidates.find((candidate) => typeof candidate === "function");
  if (method) return () => method.call(resource) as unknown;
  throw invalidOption("The argument of own", resource, "Pass a function, or an object with a dispose or close method");
}

/** What one run of a library's `init` owns. */
export class Owned {
  readonly #library: string;
  readonly #settings: { readonly logger: Logger; readonly initTimeout: number };
  readonly #releases: Release[] = [];
  readonly #reload: Reload | undefined;
  readonly #released = new AbortController();

  constructor(library: string, settings: { readonly logger: Logger; readonly initTimeout: number }, reload?: Reload) {
    this.#reload = reload;
    // Every stream that the library serves may listen.
    setMaxListeners(0, this.signal);
    this.#library = library;
    this.#settings = settings;
  }

  get signal(): AbortSignal {
    return this.#released.signal;
  }

  readonly own = <Kept extends Resource>(resource: Kept): Kept => {
    const release = releaseOf(resource);
    if (hasMethod(resource, HOLD)) this.#reload?.hold(resource as Kept & Holdable);
    // An `init` that timed out is still running, and nobody else would clean up after it.
    if (this.signal.aborted) void this.#run(release);
    else this.#releases.push(release);
    return resource;
  };

  /** Newest first. Never rejects: one failure must not keep the rest alive. */
  async release(): Promise<void> {
    this.#released.abort(
      new DOMException(`This version of the library '${this.#library}' has been released.`, "AbortError"),
    );
    for (const release of this.#releases.splice(0).reverse()) await this.#run(release);
  }

  async #run(release: Release): Promise<void> {
    const { logger, initTimeout } = this.#settings;
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        timer = setTimeout(() => reject(new Error(`Not released after ${initTimeout} ms`)), initTimeout);
        Promise.resolve(release()).then(resolve, reject);
      });
    } catch (error) {
      logger.error("Failed to release a resource [ Library: {} ]", this.#library, error);
    } finally {
      clearTimeout(timer);
    }
  }
}
