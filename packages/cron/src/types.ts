import type { AnyLogger } from "@kc/log";
import type { FunctionOrReference, Namespace } from "@kc/ns";
import type { DateTime, Duration, DurationLikeObject } from "luxon";

/** An instant. A number is epoch milliseconds; text is ISO or kdb+ (`2026.12.25D16:35:00`). */
export type Time = Date | DateTime | number | string;

/** A length of time. A number is milliseconds; text is ISO (`PT10S`) or a kdb+ timespan (`0D00:00:10`). */
export type Interval = number | Duration | DurationLikeObject | string;

/**
 * Dates with no runs: a list, a function of the date (`2027-12-24`), or a reference that holds either. The function
 * returns true for such a date, or else a list of them.
 */
export type Except = readonly Time[] | ((date: string) => boolean | undefined | readonly Time[]) | string;

/** A job's id, or its name if it has one. */
export type JobId = number | string;

export type CronMode = "ticking" | "tickless";

export interface Clock {
  /** Epoch milliseconds. */
  now(): number;
  /** @default the global `setTimeout` */
  setTimeout?(callback: () => void, milliseconds: number): unknown;
  /** @default the global `clearTimeout` */
  clearTimeout?(timer: unknown): void;
}

export interface CronOptions {
  /** `ticking` looks for due jobs every `timerInterval`; `tickless` waits for the next one. @default "ticking" */
  mode?: CronMode;
  /** Milliseconds between ticks. @default 100 */
  timerInterval?: number;
  /** What to do with a start that is more than a second ago. @default "disallowed" */
  historicalStartTimes?: "disallowed" | "allowed" | "setAsNow";
  /** When false, `status` records only failures. @default true */
  logStatus?: boolean;
  /** How many rows `status` keeps. The oldest go first, but each job's last ten runs go last. @default 10_000 */
  maxStatusRows?: number;
  /** Whether the log line of a failure has its stack. @default true */
  printBacktraceOnFailure?: boolean;
  /** Milliseconds that `close` waits for runs, before it aborts their signals. @default 10_000 */
  closeGrace?: number;
  /** Called after each failed attempt, with its row and whatever was thrown. */
  onFailure?: (row: StatusRow, error: unknown) => unknown;
  /**
   * Wraps each attempt, as for tracing. It must call `run`, whose promise settles as the job does. The job's own
   * result or failure is recorded, unless the hook throws.
   */
  around?: (job: AroundJob, run: () => Promise<unknown>) => unknown;
  /** The zone of patterns, calendar intervals and text without an offset. @default "UTC" */
  timezone?: string;
  /** Where references are looked up. @default the process-wide `ns` */
  namespace?: Namespace;
  /** @default the process-wide `log` */
  logger?: AnyLogger;
  /** @default the system's clock and timers */
  clock?: Clock;
}

export interface JobOptions {
  /** What happens to a run that falls due while the last one is still going. @default "skip" */
  overlap?: "skip" | "queue" | "allow";
  /** Which of the runs that were missed in a pause, sleep or clock jump are made up. @default "once" */
  missed?: "once" | "all" | "skip";
  /** After this long an attempt has failed, and its signal is aborted. @default no limit */
  timeout?: Interval;
  /** @default one attempt */
  retry?: {
    /** How many attempts in all, the first included. */
    attempts: number;
    /** The wait before the second attempt. It doubles each time, up to an hour. @default 1000 ms */
    backoff?: Interval;
  };
  /** @default the scheduler's */
  timezone?: string;
  except?: Except;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that `Parameters<Cron["schedule"]>` takes any function
export type AnyParams = any[];

/** A function with these parameters, or a reference. */
type Callable<Params extends AnyParams> = ((...args: Params) => unknown) | string;

/** A reference, and a function whose type does not state its parameters, can be given anything. */
type Stated<Params extends AnyParams> = [Params] extends [never[]] ? unknown[] : Params;

type ArgumentsFor<Params extends AnyParams> = Readonly<Params> | Readonly<Stated<Params>>;

interface NamedJob extends JobOptions {
  name: string;
  /** The name that an earlier release gave this job, which keeps its id and its runs and is not run under both. */
  formerly?: string;
  /** Of a name's declarations the highest revision wins, and the latest if they are equal. @default 0 */
  revision?: number;
}

interface Period {
  at?: undefined;
  /** @default now for `cron`, and one interval from now for `every` */
  start?: Time;
  /** A run that falls exactly on it happens. @default none */
  end?: Time;
}

/** A job has exactly one of `at`, `every` and `cron`. */
type Timing =
  | { at: Time; every?: undefined; cron?: undefined; start?: undefined; end?: undefined }
  | (Period & { every: Interval; cron?: undefined })
  | (Period & {
      /** Five fields, six with seconds first, or seven with the year last. */
      cron: string;
      every?: undefined;
    });

/** A named job. A reference need not be set until the first run. */
export type ScheduleOptions = NamedJob & Timing & { func: Callable<never[]>; args?: readonly unknown[] };

/** The options of `schedule`, with `args` typed by `func`. */
export type TypedScheduleOptions<Params extends AnyParams> = NamedJob &
  Timing & { func: Callable<Params> } & (
    { args: ArgumentsFor<Params> } | ([] extends Stated<Params> ? { args?: ArgumentsFor<Params> } : never)
  );

export interface JobRegistration {
  readonly id: number;
  /** Withdraws this declaration. Of those that are left, the highest revision and then the latest is in force. */
  dispose(): void;
}

export interface JobRow {
  id: number;
  name: string | null;
  func: FunctionOrReference;
  args: readonly unknown[];
  runType: "once" | "repeat" | "cron";
  startTime: Date;
  endTime: Date | null;
  /** Milliseconds, or the units of an interval that follows the calendar. */
  interval: number | { months?: number; days?: number; milliseconds?: number } | null;
  cron: string | null;
  timezone: string;
  /** Null while the job is paused or retired, and once it is cancelled or finished. */
  nextRunTime: Date | null;
  /** Present only while the job is paused. */
  paused?: true;
  /** Present only while a run of the job is in progress. */
  running?: true;
  /** Present only while the job's last attempt is a failure. */
  failing?: true;
  /** Present only while a shared job is stopped because no live instance declares it. */
  retired?: true;
}

export interface StatusRow {
  /** The job's id. */
  id: number;
  func: FunctionOrReference;
  expectedStartTime: Date;
  startTime: Date;
  /** Milliseconds. */
  runTime: number;
  /** False for a failure and for a skipped run. */
  success: boolean;
  /** What the function returned; `{ errorMsg, backtrace, cause? }` for a failure; null for a skipped run. */
  result: unknown;
  /** From 1. It is 0 for a skipped run. */
  attempt: number;
  /** Why the run did not happen, if it did not. */
  skipped: "overlap" | "missed" | "except" | "cancelled" | null;
  /** When one row stands for many skipped runs: the time of the last of them. */
  skippedThrough: Date | null;
}

export interface CurrentJob {
  readonly id: number;
  readonly expectedStartTime: Date;
  /** The same for every attempt at one occurrence of one job, and for nothing else. */
  readonly occurrenceKey: string;
  /** From 1. */
  readonly attempt: number;
  /** Aborted when the job is cancelled, times out, outlasts `closeGrace`, or is taken over by another instance. */
  readonly signal: AbortSignal;
}

/** What the `around` hook is told of an attempt. */
export interface AroundJob extends CurrentJob, Readonly<Pick<JobRow, "name" | "func" | "args">> {}

type AddOnce<Id> = <Params extends AnyParams = never[]>(
  func: Callable<Params>,
  args: ArgumentsFor<Params>,
  start: Time,
  options?: JobOptions,
) => Id;

type AddForever<Id> = <Params extends AnyParams = never[]>(
  func: Callable<Params>,
  args: ArgumentsFor<Params>,
  start: Time,
  interval: Interval,
  options?: JobOptions,
) => Id;

type AddUntil<Id> = <Params extends AnyParams = never[]>(
  func: Callable<Params>,
  args: ArgumentsFor<Params>,
  start: Time,
  end: Time,
  interval: Interval,
  options?: JobOptions,
) => Id;

/** Each returns the job's id, a rising integer. */
export interface AddMethods<Id> {
  addRunOnceJob: AddOnce<Id>;
  /** Runs at `start + n × interval`. */
  addRepeatForeverJob: AddForever<Id>;
  /** A run that falls exactly on `end` happens. */
  addRepeatUntilTimeJob: AddUntil<Id>;
  /** If an active job has the same function and deeply equal arguments, returns its id instead. */
  addUniqueRepeatForeverJob: AddForever<Id>;
  /** If an active job has the same function and deeply equal arguments, returns its id instead. */
  addUniqueRepeatUntilTimeJob: AddUntil<Id>;
}

export interface Cron extends AddMethods<number>, AsyncDisposable {
  /** Declares a job by name, replacing one of that name without losing or repeating a run. */
  schedule<Params extends AnyParams = never[]>(options: TypedScheduleOptions<Params>): JobRegistration;
  /** Keeps the job's row, plans no more runs, and aborts a run in progress through its signal. */
  cancelJob(job: JobId): void;
  /** Starts none of the job's planned runs until `resume`. A run in progress carries on, and `runNow` still works. */
  pause(job: JobId): void;
  /** The job's `missed` rule decides about the runs that fell due while it was paused. */
  resume(job: JobId): void;
  /** Starts an extra run, under the job's `overlap` rule. Its planned runs stay as they are. */
  runNow(job: JobId): void;
  /** The times of the job's next runs: 10 by default, and 10,000 at most. */
  upcoming(job: JobId, count?: number): Date[];
  /** A snapshot, in order of id. */
  readonly jobs: JobRow[];
  /** A snapshot, oldest first. */
  readonly status: StatusRow[];
  /** The job's last rows in `status`, newest first: 10 by default, and 10,000 at most. */
  latestRuns(job: JobId, count?: number): StatusRow[];
  /** Empties `status` and drops finished jobs. */
  cleanStatus(): void;
  readonly mode: CronMode;
  changeMode(mode: CronMode): void;
  /** This scheduler has started already. The method is here so that the same code can drive a `ClusterCron`. */
  start(): void;
  /** Starts no planned run until `enable`. Each job's `missed` rule then decides about those that fell due. */
  disable(): void;
  enable(): void;
  /** The same as the exported `currentJob`. */
  currentJob(): CurrentJob | undefined;
  /** Stops the timer and waits for the runs in progress, for `closeGrace` and a second more at most. */
  close(): Promise<void>;
}
