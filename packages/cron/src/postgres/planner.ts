// Turns occurrences that are due into runs. Every working instance does this, each for the jobs that it can lock.
import { maxBacklog, skipRowsFor, takeDue, type Actions, type Skip } from "../jobs/due.js";
import type { Job } from "../jobs/job.js";
import { logIfEnded } from "../jobs/log-lines.js";
import { skipEntry, type StatusEntry } from "../jobs/status.js";
import type { Settings } from "../settings.js";
import { Loop, type OutageLog } from "./background.js";
import type { Database, Sql } from "./database.js";
import { lockDueJobs, readOutlook, saveProgress, type Outlook } from "./job-store.js";
import type { Ticket } from "./queue.js";
import { countRuns, insertRuns } from "./run-store.js";
import { recordStatus } from "./status-store.js";

const jobsPerTurn = 500;
/** A tickless instance looks at least this often, in case it has missed a notice. */
export const longestHop = 1000;
/** How soon it looks again for what another instance is holding up. */
const shortHop = 50;
/** How late ordinary running can make a run, beyond two ticks. */
const slack = 1000;

type Decide = (job: Job, running: boolean) => Actions | undefined;

/** Stores what `decide` says of each job, which this transaction must have locked. */
export async function dispatch(sql: Sql, settings: Settings, jobs: Job[], now: number, decide: Decide): Promise<void> {
  const ids = jobs.map(({ id }) => id);
  const runCounts = await countRuns(sql, ids);
  const decided: Job[] = [];
  const tickets: Ticket[] = [];
  const skips: StatusEntry[] = [];
  for (const job of jobs) {
    const runs = runCounts.get(job.id) ?? 0;
    const actions = decide(job, runs > 0);
    if (!actions) continue;
    decided.push(job);
    const excess = actions.start.splice(Math.max(0, maxBacklog - runs));
    for (const { time, manual = "" } of actions.start) tickets.push({ job: job.id, time, manual, attempt: 1 });
    const allSkips = [...actions.skip, ...excess.map(({ time }): Skip => ({ reason: "overlap", time }))];
    for (const skip of allSkips) skips.push(skipEntry(job, skip, now));
  }
  await saveProgress(sql, decided);
  await recordStatus(sql, settings, skips);
  await insertRuns(sql, tickets);
}

export class Planner {
  readonly #loop: Loop;
  /** Jobs that this instance cannot plan, such as one in a time zone that its Node does not know. */
  readonly #unplannable = new Map<number, number>();
  #anyWaiting = false;

  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
    outages: OutageLog,
  ) {
    this.#loop = new Loop(outages, () => this.#turn());
  }

  wake(): void {
    this.#loop.wake();
  }

  /** An occurrence may have been waiting for one of them. */
  runsEnded(): void {
    if (this.#anyWaiting) this.wake();
  }

  stop(): Promise<void> {
    return this.#loop.stop();
  }

  async #turn(): Promise<number> {
    for (const [id, until] of this.#unplannable) if (until < performance.now()) this.#unplannable.delete(id);
    const ignored = [...this.#unplannable.keys()];
    const outlook = await readOutlook(this.database, ignored);
    this.#anyWaiting = outlook.anyWaiting;
    const untilDue = (outlook.soonest ?? Infinity) - outlook.now;
    const planned = untilDue <= 0 || outlook.anyFreed ? await this.#plan(outlook, ignored) : 0;

    const { mode, timerInterval } = this.settings;
    if (mode === "ticking") return planned >= jobsPerTurn ? 0 : timerInterval;
    if (planned > 0) return 0;
    return untilDue <= 0 ? shortHop : Math.min(untilDue, outlook.anyWaiting ? shortHop : longestHop);
  }

  /** Returns how many jobs it has dealt with. */
  async #plan(outlook: Outlook, ignored: number[]): Promise<number> {
    const { logger, mode, namespace, timerInterval } = this.settings;
    const { now } = outlook;
    let moved: Job[] = [];
    const count = await this.database.transaction(async (sql) => {
      const jobs = await lockDueJobs(sql, outlook, ignored, jobsPerTurn);
      const ticks = mode === "ticking" ? 2 * timerInterval : 0;
      const turn = { now, slack: slack + ticks, maxSkipRows: skipRowsFor(jobs.length), namespace };
      moved = jobs.filter(({ next }) => next !== null);
      await dispatch(sql, this.settings, jobs, now, (job, running) => {
        try {
          return takeDue(job, running, turn);
        } catch (error) {
          this.#unplannable.set(job.id, performance.now() + 60_000);
          logger.error("Cron job cannot be planned here [ Job ID: {} ]. Error - {}", job.id, (error as Error).message);
          return undefined;
        }
      });
      this.#anyWaiting ||= jobs.some(({ waiting }) => waiting !== null);
      return jobs.length;
    });
    for (const job of moved) logIfEnded(logger, job);
    return count;
  }
}
