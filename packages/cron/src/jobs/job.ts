// What both schedulers know of a job. Times are epoch milliseconds.
import type { FunctionOrReference } from "@kc/ns";
import type { Step } from "../time/interval.js";
import type { JobOptions, JobRow } from "../types.js";

/** The settings that most jobs leave at their defaults. Such jobs share one object, which keeps each of them small. */
export interface Rules {
  readonly name: string | null;
  readonly formerly: string | null;
  readonly revision: number;
  /** A named job's start as it was declared, by which a later declaration is known to have the same one. */
  readonly declaredStart: number | null;
  readonly cron: string | null;
  readonly timezone: string;
  readonly except: readonly string[] | ((date: string) => unknown) | string | null;
  readonly overlap: NonNullable<JobOptions["overlap"]>;
  readonly missed: NonNullable<JobOptions["missed"]>;
  readonly timeout: number | null;
  readonly attempts: number;
  readonly backoff: number;
}

export interface Definition {
  func: FunctionOrReference;
  args: readonly unknown[];
  start: number;
  end: number | null;
  interval: Step | null;
  rules: Rules;
}

/** A definition as the caller gave it, before its start is settled. */
export interface Declaration extends Omit<Definition, "start"> {
  start: number | null;
}

export interface Occurrence {
  readonly time: number;
  /** Sets a run that `runNow` asked for apart from any other at the same time. */
  readonly manual?: string;
}

export interface Job extends Definition {
  readonly id: number;
  next: number | null;
  /** The latest occurrence that has been dealt with. Nothing at or before it is ever planned again. */
  lastDue: number | null;
  /** Occurrences that are due, and wait for the run before them to end. */
  waiting: Occurrence[] | null;
  paused: boolean;
  /** Its last attempt failed. */
  failing: boolean;
  /** A shared job that runs only while an instance declares it: a named one, or one that a library has added. */
  declared?: boolean;
  /** No live instance declares it. */
  retired?: boolean;
}

/** The name and the function of the built-in job. The schedulers call it themselves: it is in no namespace. */
export const CLEAN_STATUS_JOB = ".cron.cleanStatus";

/** How long a dropped job's name is remembered, so that declaring it again does not repeat its last run. */
export const NAME_MEMORY = 30 * 86_400_000;

export function isJobName(value: unknown): value is string {
  return typeof value === "string" && /^[^\p{Cc}\p{Cs}]{1,200}$/u.test(value);
}

export function repeats({ interval, rules }: Declaration): boolean {
  return interval !== null || rules.cron !== null;
}

export function toDate(time: number | null): Date | null {
  return time === null ? null : new Date(time);
}

export function toJobRow(
  { id, func, args, start, end, interval, rules, next, paused, failing, retired }: Job,
  isRunning: boolean,
): JobRow {
  return {
    id,
    name: rules.name,
    func,
    args: [...args],
    runType: rules.cron !== null ? "cron" : interval !== null ? "repeat" : "once",
    startTime: new Date(start),
    endTime: toDate(end),
    interval: interval !== null && typeof interval === "object" ? { ...interval } : interval,
    cron: rules.cron,
    timezone: rules.timezone,
    nextRunTime: paused || retired ? null : toDate(next),
    ...(paused && { paused }),
    ...(failing && { failing }),
    ...(retired && next !== null && { retired }),
    ...(isRunning && { running: true }),
  };
}
