import type {
  AddMethods,
  AnyParams,
  CronMode,
  CronOptions,
  CurrentJob,
  JobId,
  JobRow,
  TypedScheduleOptions,
  StatusRow,
} from "../types.js";

/** There is no `clock`: the database's decides what is due. */
export interface ClusterCronOptions extends Omit<CronOptions, "clock"> {
  /** Such as `postgres://user@host/database`. */
  connectionString: string;
  /** The schema of the tables. The queue's is this with `_queue` added. @default "kc_cron" */
  schema?: string;
  /** How many runs this instance carries out at once. @default 10 */
  concurrency?: number;
  /** Milliseconds without a heartbeat from this instance, after which others take over its runs. @default 10_000 */
  takeoverAfter?: number;
  /** Milliseconds for which creation waits for a database that is not up yet. @default 30_000 */
  connectTimeout?: number;
}

export interface ClusterJobRegistration {
  readonly id: number;
  /** Withdraws this declaration. The job stops only when no live instance declares it. */
  dispose(): Promise<void>;
}

/** The methods of `Cron`, as promises. Functions must be references, and arguments JSON. */
export interface ClusterCron extends AddMethods<Promise<number>>, AsyncDisposable {
  /** Declares a job by name, replacing one of that name without losing or repeating a run. */
  schedule<Params extends AnyParams = never[]>(options: TypedScheduleOptions<Params>): Promise<ClusterJobRegistration>;
  /** Keeps the job's row, plans no more runs, and aborts a run in progress on whichever instance has it. */
  cancelJob(job: JobId): Promise<void>;
  /** No instance starts the job's planned runs until `resume`. The pause outlasts restarts and new declarations. */
  pause(job: JobId): Promise<void>;
  /** The job's `missed` rule decides about the runs that fell due while it was paused. */
  resume(job: JobId): Promise<void>;
  /** Queues an extra run for any instance, under the job's `overlap` rule. */
  runNow(job: JobId): Promise<void>;
  /** The times of the job's next runs: 10 by default, and 10,000 at most. */
  upcoming(job: JobId, count?: number): Promise<Date[]>;
  /** A snapshot, in order of id. */
  readonly jobs: Promise<JobRow[]>;
  /** A snapshot of the runs of every instance, oldest first. */
  readonly status: Promise<StatusRow[]>;
  /** The job's last rows in `status`, newest first: 10 by default, and 10,000 at most. */
  latestRuns(job: JobId, count?: number): Promise<StatusRow[]>;
  /** Empties `status` and drops finished jobs. */
  cleanStatus(): Promise<void>;
  /** How this instance looks for due jobs. */
  readonly mode: CronMode;
  changeMode(mode: CronMode): Promise<void>;
  /** An instance takes no work before this, so that its libraries can load first. It fails if its role could run nothing. */
  start(): Promise<void>;
  /** This instance takes no more work until `enable`. The others carry on. */
  disable(): Promise<void>;
  enable(): Promise<void>;
  /** The same as the exported `currentJob`. */
  currentJob(): CurrentJob | undefined;
  /** Waits for this instance's runs, and disconnects. A run that `closeGrace` cuts short is made again elsewhere. */
  close(): Promise<void>;
}
