// One attempt at one occurrence: the call, its timeout, and the report of how it went.
import { AsyncLocalStorage } from "node:async_hooks";
import { isError, messageOf } from "@kc/internal";
import { isExecFailure, type AnyFunction } from "@kc/ns";
import { CronError } from "../errors.js";
import type { Settings } from "../settings.js";
import { callAfter } from "../time/timers.js";
import type { CurrentJob } from "../types.js";
import { callAround } from "./around.js";
import { CLEAN_STATUS_JOB, type Definition, type Occurrence, type Rules } from "./job.js";
import { isExcepted } from "./plan.js";
import { skipEntry, toStatusRow, type StatusEntry } from "./status.js";

const LONGEST_BACKOFF = 3_600_000;
const MAX_CAUSES = 10;
/** How long a run has to end, once `close` has aborted its signal. */
const ABORT_WAIT = 1000;
const EXCEPTED = Symbol("excepted");
const context = new AsyncLocalStorage<Attempt>();

export class Attempt {
  readonly id: number;
  readonly func: Definition["func"];
  readonly args: Definition["args"];
  readonly rules: Rules;
  /** Fails the attempt now, and stops waiting for its function. */
  abandon: ((error: Error) => void) | undefined;
  #controller: AbortController | undefined;

  /** Takes the job as it is now: a later declaration does not change an attempt that has begun. */
  constructor(
    job: Pick<Definition, "func" | "args" | "rules"> & { id: number },
    readonly occurrence: Occurrence,
    readonly number: number,
    readonly startTime: number,
  ) {
    this.id = job.id;
    this.func = job.func;
    this.args = job.args;
    this.rules = job.rules;
  }

  /** Made on demand, because it costs more than the rest of a run and few jobs ask for it. */
  get controller(): AbortController {
    return (this.#controller ??= new AbortController());
  }

  /** The wait before the next attempt, or null if this is the last. */
  get backoff(): number | null {
    const { attempts, backoff } = this.rules;
    if (this.number >= attempts) return null;
    return Math.min(backoff * 2 ** (this.number - 1), Math.max(backoff, LONGEST_BACKOFF));
  }
}

/** Aborts the attempts that outlast `closeGrace`, and then gives up on them. Returns a function that calls this off. */
export function endAfterGrace({ clock, closeGrace, logger }: Settings, running: () => Attempt[]): () => void {
  const message = `The scheduler was closed, and the run had not ended after ${closeGrace} ms (closeGrace).`;
  let cancel = callAfter(clock, closeGrace, () => {
    const error = new CronError("CronClosedException", message);
    cancel = callAfter(clock, ABORT_WAIT, () => running().forEach((attempt) => attempt.abandon?.(error)));
    for (const { id, controller } of running()) {
      logger.warn("Cron job is aborted, because it is still running after closeGrace [ Job ID: {} ]", id);
      controller.abort(error);
    }
  });
  return () => cancel();
}

export function runningAttempt(): Attempt | undefined {
  return context.getStore();
}

/** The run that the calling code is part of, across `await` too. Undefined outside a job. */
export function currentJob(): CurrentJob | undefined {
  const attempt = context.getStore();
  if (!attempt) return undefined;
  const { id, rules, occurrence } = attempt;
  const expectedStartTime = new Date(occurrence.time);
  const suffix = occurrence.manual ? `+${occurrence.manual}` : "";
  const occurrenceKey = `${rules.name ?? `#${id}`}@${expectedStartTime.toISOString()}${suffix}`;
  return { id, expectedStartTime, occurrenceKey, attempt: attempt.number, signal: attempt.controller.signal };
}

/** `ended` is false for an attempt that has timed out and is still going. */
export type Report = (entry: StatusEntry, ended: boolean) => void;

/**
 * Calls the job and reports once. For an asynchronous job it returns a promise that resolves when the function really
 * ends, which can be long after a timeout was reported. It never throws or rejects.
 */
export type Execute = (attempt: Attempt, report: Report) => Promise<void> | undefined;

interface Failure {
  errorMsg: string;
  backtrace?: string;
  error: unknown;
}

/** Logs the failure and calls `onFailure`. */
export function announceFailure(settings: Settings, entry: StatusEntry, { errorMsg, backtrace, error }: Failure): void {
  const { logger, namespace, onFailure } = settings;
  const details = settings.printBacktraceOnFailure && backtrace && isError(error) ? [error] : [];
  logger.error("Cron job failed to execute [ Job ID: {} ]. Error - {}", entry.id, errorMsg, ...details);
  if (!onFailure) return;
  void Promise.resolve(namespace.protectedExecute(onFailure, [toStatusRow(entry), error])).then((outcome) => {
    if (!isExecFailure(outcome)) return;
    const cause = settings.printBacktraceOnFailure && isError(outcome.error) ? [outcome.error] : [];
    logger.error("Cron onFailure handler failed [ Job ID: {} ]. Error - {}", entry.id, outcome.errorMsg, ...cause);
  });
}

function toEntry({ id, func, occurrence, number, startTime }: Attempt, runTime: number, result: unknown): StatusEntry {
  return {
    id,
    func,
    expectedStartTime: occurrence.time,
    startTime,
    runTime,
    success: true,
    result,
    attempt: number,
    skipped: null,
    skippedThrough: null,
  };
}

function causesOf(error: unknown, left = MAX_CAUSES): string[] {
  // A getter would be the job's own code, which may throw.
  const cause: unknown = isError(error) ? Object.getOwnPropertyDescriptor(error, "cause")?.value : undefined;
  return cause === undefined || left === 0 ? [] : [messageOf(cause), ...causesOf(cause, left - 1)];
}

export function failureEntry(attempt: Attempt, runTime: number, { errorMsg, backtrace, error }: Failure): StatusEntry {
  const cause = causesOf(error);
  return { ...toEntry(attempt, runTime, { errorMsg, backtrace, ...(cause.length > 0 && { cause }) }), success: false };
}

function fail(settings: Settings, attempt: Attempt, runTime: number, failure: Failure): StatusEntry {
  const entry = failureEntry(attempt, runTime, failure);
  announceFailure(settings, entry, failure);
  return entry;
}

export function toFailure(error: Error): Failure {
  return { errorMsg: error.message, backtrace: error.stack, error };
}

export function createExecutor(settings: Settings, tidy: () => unknown): Execute {
  const { around, clock, namespace } = settings;

  function call({ func, args, rules, occurrence }: Attempt): unknown {
    // Asked again now, because a list of holidays can change after a run was planned.
    if (!occurrence.manual && isExcepted(rules, occurrence.time, namespace)) return EXCEPTED;
    const target = rules.name === CLEAN_STATUS_JOB ? tidy : lookUp(func);
    if (!around) return Reflect.apply(target, undefined, args);
    const job = { ...currentJob()!, name: rules.name, func, args: [...args] };
    return callAround(around, job, () => Reflect.apply(target, undefined, args));
  }

  /** The function is taken now, with the arguments, since a reload may commit while `around` awaits. */
  function lookUp(func: Definition["func"]): AnyFunction {
    try {
      return namespace.resolveFunction(func);
    } catch (error) {
      // The hook sees this failure as it sees any other.
      return () => {
        throw error;
      };
    }
  }

  const protectedCall = (attempt: Attempt): unknown => namespace.protectedExecute(call, [attempt]);
  const since = (began: number) => Math.max(0, clock.now() - began);

  function conclude(attempt: Attempt, began: number, outcome: unknown): StatusEntry {
    if (isExecFailure(outcome)) return fail(settings, attempt, since(began), outcome);
    if (outcome !== EXCEPTED) return toEntry(attempt, since(began), outcome);
    return skipEntry(attempt, { reason: "except", time: attempt.occurrence.time }, attempt.startTime);
  }

  async function awaitOutcome(attempt: Attempt, began: number, pending: Promise<unknown>, report: Report) {
    const { timeout } = attempt.rules;
    let timedOut = false;
    const timeOut = () => {
      timedOut = true;
      const error = new CronError("CronJobTimeoutException", `Job ${attempt.id} timed out after ${timeout} ms.`);
      attempt.controller.abort(error);
      report(fail(settings, attempt, since(began), toFailure(error)), false);
    };
    const cancelTimeout = timeout === null ? undefined : callAfter(clock, Math.max(0, timeout - since(began)), timeOut);
    const { outcome, error } = await new Promise<{ outcome?: unknown; error?: Error }>((resolve) => {
      attempt.abandon = (error) => resolve({ error });
      void pending.then((outcome) => resolve({ outcome }));
    });
    cancelTimeout?.();
    if (timedOut) return;
    report(error ? fail(settings, attempt, since(began), toFailure(error)) : conclude(attempt, began, outcome), true);
  }

  return (attempt, report) => {
    const began = clock.now();
    const outcome = context.run(attempt, protectedCall, attempt);
    if (outcome instanceof Promise) return awaitOutcome(attempt, began, outcome, report);
    report(conclude(attempt, began, outcome), true);
    return undefined;
  };
}
