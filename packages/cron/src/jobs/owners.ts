import { isDeepStrictEqual } from "node:util";
import { currentScope, type Scope } from "@kc/internal";
import type { Declaration, Job } from "./job.js";

/** The versions of libraries that jobs belong to. A job that the application has added belongs to none. */
export class Owners {
  readonly #byJob = new Map<number, Set<object>>();

  has(id: number): boolean {
    return this.#byJob.has(id);
  }

  /** `release` is called when the version ends, and is told whether the job now has no owner. */
  add(scope: Scope, id: number, release: (wasLast: boolean) => unknown): void {
    const versions = this.#byJob.get(id) ?? new Set();
    this.#byJob.set(id, versions.add(scope.version));
    scope.own(() => {
      versions.delete(scope.version);
      return release(versions.size === 0 && this.#byJob.get(id) === versions && this.#byJob.delete(id));
    });
  }

  /** The application has asked for the job too, so it outlives every library. */
  forget(id: number): void {
    this.#byJob.delete(id);
  }

  /** Whether the caller is a version that is being released, and another version has the job. */
  isKeptFromCaller(id: number): boolean {
    const scope = currentScope();
    return Boolean(scope?.isEnding) && [...(this.#byJob.get(id) ?? [])].some((version) => version !== scope?.version);
  }
}

/** Whether a library asks for its unique job on other terms. The start alone differs at nearly every reload. */
export function hasNewTerms(twin: Job, declaration: Declaration): boolean {
  const terms = ({ interval, end, rules }: Declaration) => [interval, end, rules];
  return !isDeepStrictEqual(terms(twin), terms(declaration));
}

/** The version that a new job belongs to. What a version adds as it is released is meant to outlive it. */
export function owningScope(): Scope | undefined {
  const scope = currentScope();
  return scope?.isEnding ? undefined : scope;
}
