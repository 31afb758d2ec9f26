import { cancelledError } from "../errors.js";
import { cancelWaiting, takeWaiting, type Actions } from "../jobs/due.js";
import type { Job, Occurrence } from "../jobs/job.js";
import { logIfHeldUp } from "../jobs/log-lines.js";
import { Attempt, endAfterGrace, runningAttempt, type Execute } from "../jobs/run.js";
import { isFailure, skipEntry } from "../jobs/status.js";
import type { Settings } from "../settings.js";
import { callAfter, type Timers } from "../time/timers.js";
import type { StatusTable } from "./status-table.js";

/** An occurrence from its first attempt to the end of its last. */
interface Run {
  /** For a run of a draft, this becomes the real job at the commit. */
  job: Job;
  attempt: Attempt;
  failed: boolean;
  mayRetry: boolean;
  /** Ends the wait between two attempts. */
  stopWaiting?: () => void;
  ended?: Promise<void>;
}

/** Carries out runs in this process, with their retries, and starts those that wait behind them. */
export class Runner {
  readonly #settings: Settings;
  readonly #clock: Timers;
  readonly #execute: Execute;
  readonly #status: StatusTable;
  /** By the id of their job. */
  readonly #runs = new Map<number, readonly Run[]>();
  /** Jobs whose waiting runs are held back. It is null unless the scheduler is disabled. */
  #held: Set<Job> | null = null;

  constructor(settings: Settings, execute: Execute, status: StatusTable) {
    this.#settings = settings;
    this.#clock = settings.clock;
    this.#execute = execute;
    this.#status = status;
  }

  get isDisabled(): boolean {
    return this.#held !== null;
  }

  isRunning(job: Job): boolean {
    return this.#runs.has(job.id);
  }

  perform(job: Job, actions: Actions, now: number): void {
    const { start, skip } = actions;
    logIfHeldUp(this.#settings, job, actions);
    for (const skipped of skip) this.#status.add(skipEntry(job, skipped, now));
    // They join the queue before any starts, so that one which cancels its job stops the others.
    if (start.length > 1) job.waiting = start.slice(1).concat(job.waiting ?? []);
    if (start[0]) this.#start(job, start[0]);
    this.startWaiting(job);
  }

  /** Has the job take over the runs that its draft began. */
  adopt(job: Job): void {
    for (const run of this.#runs.get(job.id) ?? []) run.job = job;
  }

  dropWaiting(job: Job): void {
    for (const skipped of cancelWaiting(job)) this.#status.add(skipEntry(job, skipped, this.#clock.now()));
  }

  abort(job: Job): void {
    for (const run of this.#runs.get(job.id) ?? []) {
      this.#stopRetrying(run);
      run.attempt.controller.abort(cancelledError(job.id));
    }
  }

  disable(): void {
    this.#held ??= new Set();
  }

  enable(): void {
    const held = this.#held ?? [];
    this.#held = null;
    for (const job of held) this.startWaiting(job);
  }

  async close(): Promise<void> {
    this.disable();
    const runs = [...this.#runs.values()].flat();
    for (const job of [...(this.#held ?? []), ...runs.map((run) => run.job)]) this.dropWaiting(job);
    for (const run of runs) this.#stopRetrying(run);
    this.#settings.heldUp.flush();
    if (runs.length === 0) return;
    const running = () => [...this.#runs.values()].flat().map(({ attempt }) => attempt);
    const callOff = endAfterGrace(this.#settings, running);
    // The caller's own run has no promise yet, if it has not awaited anything.
    const ended = Promise.resolve()
      .then(() => Promise.all(runs.map(async (run) => run.ended)))
      .then(callOff);
    // A job that closes its own scheduler cannot wait for itself, nor for another that does the same.
    if (!runs.some((run) => run.attempt === runningAttempt())) await ended;
  }

  #stopRetrying(run: Run): void {
    run.mayRetry = false;
    run.stopWaiting?.();
  }

  startWaiting(job: Job): void {
    while (job.waiting !== null && !job.paused && (job.rules.overlap === "allow" || !this.isRunning(job))) {
      if (this.#held) return void this.#held.add(job);
      this.#start(job, takeWaiting(job)!);
    }
  }

  /** A synchronous job that succeeds is over when this returns, and costs no promise. */
  #start(job: Job, occurrence: Occurrence): void {
    const run: Run = {
      job,
      attempt: new Attempt(job, occurrence, 1, this.#clock.now()),
      failed: false,
      mayRetry: true,
    };
    this.#runs.set(job.id, this.#runs.get(job.id)?.concat(run) ?? [run]);
    const pending = this.#attempt(run);
    if (pending || this.#backoff(run) !== null) run.ended = this.#seeThrough(run, pending);
    else this.#end(job, run);
  }

  #attempt(run: Run): Promise<void> | undefined {
    return this.#execute(run.attempt, (entry) => {
      run.failed = isFailure(entry);
      if (entry.skipped === null) run.job.failing = run.failed;
      this.#status.add(entry);
    });
  }

  #backoff({ failed, mayRetry, attempt }: Run): number | null {
    return failed && mayRetry ? attempt.backoff : null;
  }

  async #seeThrough(run: Run, pending: Promise<void> | undefined): Promise<void> {
    if (pending) await pending;
    for (let backoff = this.#backoff(run); backoff !== null; backoff = this.#backoff(run)) {
      await this.#wait(run, backoff);
      if (!run.mayRetry) break;
      run.attempt = new Attempt(run.job, run.attempt.occurrence, run.attempt.number + 1, this.#clock.now());
      await this.#attempt(run);
    }
    this.#end(run.job, run);
    this.startWaiting(run.job);
  }

  #wait(run: Run, milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const cancel = callAfter(this.#clock, milliseconds, resolve);
      run.stopWaiting = () => {
        cancel();
        resolve();
      };
    });
  }

  #end(job: Job, run: Run): void {
    const runs = this.#runs.get(job.id)!;
    if (runs.length === 1) this.#runs.delete(job.id);
    else this.#runs.set(job.id, runs.toSpliced(runs.indexOf(run), 1));
  }
}
