import { AsyncLocalStorage } from "node:async_hooks";
import { promiseHooks } from "node:v8";
import { announceScopes, type Scope } from "@kc/internal";

interface StepOwner {
  readonly scope: Scope;
  /** Receives each promise that the step makes, so that a rejection which nobody awaits can be traced. */
  notePromise?(promise: Promise<unknown>): void;
}

/** Code that a failed step has left running is watched for this long, so that what it registers never serves. */
const STRAGGLER_WAIT = 60_000;

const running = new AsyncLocalStorage<Step<StepOwner> | undefined>();
let stepsInProgress = 0;
let stopTracking: (() => void) | undefined;

/** Tracking slows every promise in the process, so it is on only while a library loads. */
function startTracking(): () => void {
  const stopAnnouncing = announceScopes(() => running.getStore()?.scope);
  const stopNoting = promiseHooks.onInit((promise) => Step.current()?.owner.notePromise?.(promise)) as () => void;
  return () => {
    stopAnnouncing();
    stopNoting();
    running.disable();
  };
}

function endStep(): void {
  if (--stepsInProgress === 0) stopTracking?.();
}

/** One run of a library's own code, its files, its `init` or a release, against a deadline. */
export class Step<Owner extends StepOwner> {
  #timer: NodeJS.Timeout | undefined;
  #waits = 0;
  #hasFailed = false;

  constructor(readonly owner: Owner) {}

  /** The step that the calling code is part of, however that code got hold of the loader. */
  static current(): Step<StepOwner> | undefined {
    const step = running.getStore();
    return step && step.#timer ? step : undefined;
  }

  /** Runs code that is no part of the calling library. */
  static outside<Result>(work: () => Result): Result {
    return running.getStore() ? running.run(undefined, work) : work();
  }

  /** Once the step has succeeded, what its code registers is its own affair. */
  get scope(): Scope | undefined {
    return this.#timer || this.#hasFailed ? this.owner.scope : undefined;
  }

  async run<Result>(work: () => Promise<Result>, timeoutMs: number, onTimeout: () => Error): Promise<Result> {
    if (stepsInProgress++ === 0) stopTracking = startTracking();
    try {
      return await new Promise<Result>((resolve, reject) => {
        this.#timer = setTimeout(() => {
          if (this.#waits === 0) reject(onTimeout());
        }, timeoutMs);
        running.run(this, work).then(resolve, reject);
      });
    } catch (error) {
      this.#hasFailed = !this.owner.scope.isEnding;
      throw error;
    } finally {
      clearTimeout(this.#timer);
      this.#timer = undefined;
      if (this.#hasFailed) setTimeout(endStep, STRAGGLER_WAIT).unref();
      else endStep();
    }
  }

  /** Another library has its own deadline, and its error says more than ours would. */
  async withoutDeadline<Result>(wait: () => Promise<Result>): Promise<Result> {
    this.#waits++;
    try {
      return await wait();
    } finally {
      this.#waits--;
      this.#timer?.refresh();
    }
  }
}
