export { CronError, type CronErrorCode } from "./errors.js";
export { currentJob } from "./jobs/run.js";
export { createCron } from "./local/cron.js";
export type {
  AroundJob,
  Clock,
  Cron,
  CronMode,
  CronOptions,
  CurrentJob,
  Except,
  Interval,
  JobId,
  JobOptions,
  JobRegistration,
  JobRow,
  ScheduleOptions,
  StatusRow,
  Time,
} from "./types.js";
