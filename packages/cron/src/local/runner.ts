import { cancelledError } from "../errors.js";
import { cancelWaiting, takeWaiting, type Actions } from "../jobs/due.js";
import type { Job, Occurrence } from "../jobs/job.js";
import { Attempt, runningAttempt, type Execute } from "../jobs/run.js";
import { isFailure, skipEntry } from "../jobs/status.js";
import { callAfter, type Timers } from "../time/timers.js";
import type { StatusTable } from "./status-table.js";

/** An occurrence from its first attempt to the end of its last. */
interface Run {
  attempt: Attempt;
  failed: boolean;
  mayRetry: boolean;
  /** Ends the wait between two attempts. */
  stopWaiting?: () => void;
  ended?: Promise<void>;
}

/** Carries out runs in this process, with their retries, and starts those that wait behind them. */
export class Runner {
  readonly #runs = new Map<Job, readonly Run[]>();
  /** Jobs whose waiting runs are held back. Null unless paused. */
  #held: Set<Job> | null = null;

  constructor(
    private readonly clock: Timers,
    private readonly execute: Execute,
    private readonly status: StatusTable,
  ) {}

  get paused(): boolean {
    return this.#held !== null;
  }

  isRunning(job: Job): boolean {
    return this.#runs.has(job);
  }

  perform(job: Job, { start, skip }: Actions, now: number): void {
    for (const skipped of skip) this.status.add(skipEntry(job, skipped, now));
    // They join the queue before any starts, so that one which cancels its job stops the others.
    if (start.length > 1) job.waiting = start.slice(1).concat(job.waiting ?? []);
    if (start[0]) this.#start(job, start[0]);
    this.#startWaiting(job);
  }

  dropWaiting(job: Job): void {
    for (const skipped of cancelWaiting(job)) this.status.add(skipEntry(job, skipped, this.clock.now()));
  }

  abort(job: Job): void {
    for (const run of this.#runs.get(job) ?? []) {
      this.#stopRetrying(run);
      run.attempt.controller.abort(cancelledError(job.id));
    }
  }

  pause(): void {
    this.#held ??= new Set();
  }

  resume(): void {
    const held = this.#held ?? [];
    this.#held = null;
    for (const job of held) this.#startWaiting(job);
  }

  async close(): Promise<void> {
    this.pause();
    for (const job of [...(this.#held ?? []), ...this.#runs.keys()]) this.dropWaiting(job);
    const runs = [...this.#runs.values()].flat();
    for (const run of runs) this.#stopRetrying(run);
    // A job that closes its own scheduler cannot wait for itself, nor for another that does the same.
    if (runs.some((run) => run.attempt === runningAttempt())) return;
    for (const run of runs) await run.ended;
  }

  #stopRetrying(run: Run): void {
    run.mayRetry = false;
    run.stopWaiting?.();
  }

  #startWaiting(job: Job): void {
    while (job.waiting !== null && (job.rules.overlap === "allow" || !this.isRunning(job))) {
      if (this.#held) return void this.#held.add(job);
      this.#start(job, takeWaiting(job)!);
    }
  }

  /** A synchronous job that succeeds is over when this returns, and costs no promise. */
  #start(job: Job, occurrence: Occurrence): void {
    const run: Run = { attempt: new Attempt(job, occurrence, 1, this.clock.now()), failed: false, mayRetry: true };
    this.#runs.set(job, this.#runs.get(job)?.concat(run) ?? [run]);
    const pending = this.#attempt(run);
    if (pending || this.#backoff(run) !== null) run.ended = this.#seeThrough(job, run, pending);
    else this.#end(job, run);
  }

  #attempt(run: Run): Promise<void> | undefined {
    return this.execute(run.attempt, (entry) => {
      run.failed = isFailure(entry);
      this.status.add(entry);
    });
  }

  #backoff({ failed, mayRetry, attempt }: Run): number | null {
    return failed && mayRetry ? attempt.backoff : null;
  }

  async #seeThrough(job: Job, run: Run, pending: Promise<void> | undefined): Promise<void> {
    if (pending) await pending;
    for (let backoff = this.#backoff(run); backoff !== null; backoff = this.#backoff(run)) {
      await this.#wait(run, backoff);
      if (!run.mayRetry) break;
      run.attempt = new Attempt(job, run.attempt.occurrence, run.attempt.number + 1, this.clock.now());
      await this.#attempt(run);
    }
    this.#end(job, run);
    this.#startWaiting(job);
  }

  #wait(run: Run, milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const cancel = callAfter(this.clock, milliseconds, resolve);
      run.stopWaiting = () => {
        cancel();
        resolve();
      };
    });
  }

  #end(job: Job, run: Run): void {
    const runs = this.#runs.get(job)!;
    if (runs.length === 1) this.#runs.delete(job);
    else this.#runs.set(job, runs.toSpliced(runs.indexOf(run), 1));
  }
}
