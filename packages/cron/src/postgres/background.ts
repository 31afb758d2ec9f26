// Work that has no caller to report to. It outlasts an outage of the database, which is logged once.
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "@kc/internal";
import type { Logger } from "@kc/log";

const RETRY_DELAY = 250;
const REMINDER_INTERVAL = 60_000;

export class OutageLog {
  readonly #logger: Logger;
  #loggedAt = -Infinity;
  #failedAt: number | null = null;

  constructor(logger: Logger) {
    this.#logger = logger;
  }

  failed(error: unknown): void {
    this.#failedAt = performance.now();
    if (this.#failedAt - this.#loggedAt < REMINDER_INTERVAL) return;
    this.#loggedAt = this.#failedAt;
    this.#logger.warn("Cron cannot use its database, and will keep trying. Error - {}", messageOf(error), error);
  }

  /** One success does not end an outage while other work still fails. */
  succeeded(): void {
    if (this.#failedAt === null || performance.now() - this.#failedAt < 4 * RETRY_DELAY) return;
    this.#failedAt = null;
    this.#loggedAt = -Infinity;
    this.#logger.info("Cron is using its database again");
  }

  /** Tries until `work` succeeds, or fails once `giveUp` is aborted. */
  async persist<Result>(giveUp: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        this.failed(error);
        if (giveUp.aborted) throw error;
        await sleep(RETRY_DELAY);
      }
    }
  }
}

/** Calls `turn` again and again. Each turn returns the milliseconds until the next. */
export class Loop {
  readonly #ended: Promise<void>;
  #stopped = false;
  #woken = false;
  #endWait = (): void => {};

  constructor(outages: OutageLog, turn: () => Promise<number>) {
    this.#ended = this.#run(outages, turn);
  }

  /** Has the next turn begin at once, or as soon as this one ends. */
  wake(): void {
    this.#woken = true;
    this.#endWait();
  }

  stop(): Promise<void> {
    this.#stopped = true;
    this.wake();
    return this.#ended;
  }

  async #run(outages: OutageLog, turn: () => Promise<number>): Promise<void> {
    // The owner of the loop finishes its construction first.
    await Promise.resolve();
    while (!this.#stopped) {
      this.#woken = false;
      let delay = RETRY_DELAY;
      try {
        delay = await turn();
      } catch (error) {
        outages.failed(error);
      }
      if (!this.#woken && delay > 0) await this.#wait(delay);
    }
  }

  #wait(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.#endWait = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
