import { AsyncLocalStorage } from "node:async_hooks";

const running = new AsyncLocalStorage<Step<unknown>>();
let stepsInProgress = 0;

/** One run of a library's own code, its files or its `init`, against a deadline. */
export class Step<Owner> {
  #timer: NodeJS.Timeout | undefined;
  #waits = 0;

  constructor(readonly owner: Owner) {}

  /** The step that the calling code is part of, however that code got hold of the loader. */
  static current(): Step<unknown> | undefined {
    const step = running.getStore();
    return step && step.#timer ? step : undefined;
  }

  async run<Result>(work: () => Promise<Result>, timeoutMs: number, onTimeout: () => Error): Promise<Result> {
    stepsInProgress++;
    try {
      return await new Promise<Result>((resolve, reject) => {
        this.#timer = setTimeout(() => {
          if (this.#waits === 0) reject(onTimeout());
        }, timeoutMs);
        running.run(this, work).then(resolve, reject);
      });
    } finally {
      clearTimeout(this.#timer);
      this.#timer = undefined;
      // Tracking slows every promise in the process, so it is on only while a library loads.
      if (--stepsInProgress === 0) running.disable();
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
