import { isDeepStrictEqual } from "node:util";
import type { FunctionOrReference, Namespace } from "@kc/ns";
import type { Declaration, Job } from "../jobs/job.js";

/** Objects are left out, because one can change after its job was added. */
function fingerprint(args: readonly unknown[]): string {
  return args.map((arg) => (Object(arg) === arg ? "" : String(arg))).join();
}

/** Finds the active job that has a given function and arguments. */
export class TwinIndex {
  readonly #namespace: Namespace;
  readonly #jobs = new Map<FunctionOrReference, Map<string, Set<Job>>>();

  constructor(jobs: Iterable<Job>, namespace: Namespace) {
    this.#namespace = namespace;
    for (const job of jobs) this.add(job);
  }

  add(job: Job): void {
    const byArguments = this.#jobs.get(job.func) ?? new Map<string, Set<Job>>();
    const key = fingerprint(job.args);
    this.#jobs.set(job.func, byArguments.set(key, (byArguments.get(key) ?? new Set<Job>()).add(job)));
  }

  find({ func, args }: Declaration): Job | undefined {
    // A function and the reference that holds it are the same function.
    const alias =
      typeof func === "string" ? this.#namespace.resolveFunction(func) : this.#namespace.resolveFunctionName(func);
    return this.#find(func, args) ?? (alias === undefined ? undefined : this.#find(alias, args));
  }

  #find(func: FunctionOrReference, args: readonly unknown[]): Job | undefined {
    const candidates = this.#jobs.get(func)?.get(fingerprint(args));
    for (const job of candidates ?? []) {
      if (job.next === null || job.func !== func) candidates?.delete(job);
      else if (isDeepStrictEqual(job.args, args)) return job;
    }
    return undefined;
  }
}
