export { CronError, type CronErrorCode } from "../errors.js";
export { currentJob } from "../jobs/run.js";
export { createClusterCron } from "./cluster-cron.js";
export type { ClusterCron, ClusterCronOptions, ClusterJobRegistration } from "./types.js";
