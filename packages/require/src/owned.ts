import { setMaxListeners } from "node:events";
import type { Logger } from "@kc/log";
import { invalidOption } from "./errors.js";
import { Step } from "./step.js";
import type { Resource } from "./types.js";

type Release = () => unknown;

function releaseOf(resource: unknown): Release {
  const object = Object(resource) as Record<PropertyKey, unknown>;
  const candidates = [object.dispose, object[Symbol.asyncDispose], object[Symbol.dispose], resource, object.close];
  const method = candidates.find((candidate) => typeof candidate === "function");
  if (method) return () => method.call(resource) as unknown;
  throw invalidOption("The argument of own", resource, "Pass a function, or an object with a dispose or close method");
}

/** What one run of a library's files, or of its `init`, owns. */
export class Owned {
  readonly #library: string;
  readonly #settings: { readonly logger: Logger; readonly initTimeout: number };
  readonly #releases: Release[] = [];
  readonly #released = new AbortController();

  constructor(library: string, settings: { readonly logger: Logger; readonly initTimeout: number }) {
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
    // An `init` that timed out is still running, and nobody else would clean up after it.
    if (this.signal.aborted) void this.#run(release);
    else this.#releases.push(release);
    return resource;
  };

  /** Newest first. Never rejects: one failure must not keep the rest alive. */
  async release(): Promise<void> {
    const reason = new DOMException(`This version of the library '${this.#library}' has been released.`, "AbortError");
    await this.#run(() => this.#released.abort(reason));
    for (const release of this.#releases.splice(0).reverse()) await this.#run(release);
  }

  async #run(release: Release): Promise<void> {
    const { logger, initTimeout } = this.#settings;
    const step = new Step({ scope: { version: this, isEnding: true, own() {} } });
    try {
      const onTimeout = () => new Error(`Not released after ${initTimeout} ms`);
      await step.run(async () => await release(), initTimeout, onTimeout);
    } catch (error) {
      logger.error("Failed to release a resource [ Library: {} ]", this.#library, error);
    }
  }
}
