export { CronError, type CronErrorCode } from "./errors.js";
export { currentJob } from "./jobs/run.js";
export { createCron } from "./local/cron.js";
export type {
  Clock,
  Cron,
  CronMode,
  CronOptions,
  CurrentJob,
  Except,
  Interval,
  JobOptions,
  JobRegistration,
  JobRow,
  ScheduleOptions,
  StatusRow,
  Time,
} from "./types.js";
