import { CronError } from "../errors.js";
import { announceFailure, Attempt, failureEntry, toFailure } from "../jobs/run.js";
import type { Settings } from "../settings.js";
import type { Database } from "./database.js";
import { setFailing } from "./job-store.js";
import { endRuns, lockAbandonedRuns, retryRuns, type AbandonedRun } from "./run-store.js";
import { recordStatus } from "./status-store.js";

/** Beyond the job's own attempts. Without a limit, a job that kills its process would kill every instance for ever. */
const EXTRA_ATTEMPTS = 5;

function runsAgain({ cancelled, attempt, rules }: AbandonedRun): boolean {
  return !cancelled && attempt < rules.attempts + EXTRA_ATTEMPTS;
}

function failureOf(run: AbandonedRun) {
  const outcome = runsAgain(run) ? "It will run again" : "It will not run again";
  const message = `The instance that was running job ${run.id} stopped responding. ${outcome}.`;
  const failure = { ...toFailure(new CronError("CronJobTakenOverException", message)), backtrace: undefined };
  return { failure, entry: failureEntry(new Attempt({ ...run, args: [] }, run, run.attempt, run.now), 0, failure) };
}

/** Records the attempts of workers whose lease has ended as failures, and queues their runs again. */
export async function takeOverRuns(database: Database, settings: Settings): Promise<void> {
  const failures = await database.transaction(async (sql) => {
    const runs = await lockAbandonedRuns(sql);
    for (const worker of new Set(runs.map((run) => run.worker))) {
      const held = runs.filter((run) => run.worker === worker);
      const spent = held.filter((run) => !runsAgain(run));
      await retryRuns(sql, worker, held.filter(runsAgain));
      await endRuns(sql, worker, spent);
    }
    const failures = runs.map(failureOf);
    const entries = failures.map(({ entry }) => entry);
    await recordStatus(sql, settings, entries);
    await setFailing(sql, new Map(runs.map(({ id }) => [id, true])));
    return failures;
  });
  for (const { entry, failure } of failures) announceFailure(settings, entry, failure);
}
