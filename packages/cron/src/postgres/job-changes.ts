// Cancels, pauses, resumes or runs one stored job.
import type { JobChange } from "../jobs/drafts.js";
import { cancelWaiting, takeManual } from "../jobs/due.js";
import { skipEntry } from "../jobs/status.js";
import type { Settings } from "../settings.js";
import type { JobId } from "../types.js";
import type { Sql } from "./database.js";
import * as store from "./job-store.js";
import { announce } from "./notices.js";
import { dispatch } from "./planner.js";
import { cancelRuns, takeBackRuns } from "./run-store.js";
import { recordStatus } from "./status-store.js";

type Apply = (sql: Sql, job: store.StoredJob, settings: Settings) => Promise<void>;

const CHANGES: Record<JobChange, Apply> = {
  async cancel(sql, job, settings) {
    const now = await store.readClock(sql);
    await store.deactivateJob(sql, job.id);
    const unstarted = (await cancelRuns(sql, job.id)).filter(({ attempt }) => attempt === 1);
    job.waiting = [...unstarted, ...(job.waiting ?? [])];
    const skips = cancelWaiting(job).map((skip) => skipEntry(job, skip, now));
    await recordStatus(sql, settings, skips);
    await announce(sql, "cancelled");
  },

  async pause(sql, job) {
    await store.setPaused(sql, job.id, true);
    const queued = await takeBackRuns(sql, job.id);
    if (queued.length > 0) await store.saveProgress(sql, [{ ...job, waiting: [...queued, ...(job.waiting ?? [])] }]);
  },

  async resume(sql, job) {
    await store.setPaused(sql, job.id, false);
    await announce(sql, "planned");
  },

  async run(sql, job, settings) {
    const now = await store.readClock(sql);
    await dispatch(sql, settings, [job], now, (_job, running) => takeManual(job, running, now));
    if (job.waiting !== null) await announce(sql, "planned");
  },
};

/** Call it in a transaction. It returns the job's id. */
export async function changeJob(sql: Sql, settings: Settings, id: JobId, change: JobChange): Promise<number> {
  const job = await store.getJob(sql, id, "for update");
  await CHANGES[change](sql, job, settings);
  return job.id;
}
