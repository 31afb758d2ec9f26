// Turns occurrences that are due into runs. Every working instance does this, each for the jobs that it can lock.
import { messageOf } from "@kc/internal";
import { MAX_BACKLOG, skipRowsFor, takeDue, type Actions, type Skip } from "../jobs/due.js";
import type { Job } from "../jobs/job.js";
import { logIfEnded, logIfHeldUp } from "../jobs/log-lines.js";
import { keepPace, leadOf, STEP_TOLERANCE } from "../jobs/pace.js";
import { skipEntry, type StatusEntry } from "../jobs/status.js";
import type { Settings } from "../settings.js";
import { Loop, type OutageLog } from "./background.js";
import type { Database, Sql } from "./database.js";
import {
  lockDistantJobs,
  lockDueJobs,
  readClock,
  readOutlook,
  saveProgress,
  saveStart,
  type Outlook,
} from "./job-store.js";
import { flagOf, type Ticket } from "./queue.js";
import { countRuns, insertRuns } from "./run-store.js";
import { recordStatus } from "./status-store.js";

const JOBS_PER_TURN = 500;
/** A tickless instance looks at least this often, in case it has missed a notice. */
export const LONGEST_HOP = 1000;
/** How soon it looks again for what another instance is holding up. */
const SHORT_HOP = 50;
/** How late ordinary running can make a run, beyond two ticks. */
const SLACK = 1000;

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
    logIfHeldUp(settings, job, actions);
    const flag = flagOf(job);
    const excess = actions.start.splice(Math.max(0, MAX_BACKLOG - runs));
    for (const { time, manual = "" } of actions.start) tickets.push({ job: job.id, time, manual, attempt: 1, flag });
    const allSkips = [...actions.skip, ...excess.map(({ time }): Skip => ({ reason: "overlap", time }))];
    for (const skip of allSkips) skips.push(skipEntry(job, skip, now));
  }
  await saveProgress(sql, decided);
  await recordStatus(sql, settings, skips);
  await insertRuns(sql, tickets);
}

export class Planner {
  readonly #database: Database;
  readonly #settings: Settings;
  readonly #loop: Loop;
  /** Jobs that this instance cannot plan, such as one in a time zone that its Node does not know. */
  readonly #unplannable = new Map<number, number>();
  #anyWaiting = false;
  /** The database's clock at the last turn, and this process's steady one. */
  #lastReading: { now: number; at: number } | undefined;

  constructor(database: Database, settings: Settings, outages: OutageLog) {
    this.#database = database;
    this.#settings = settings;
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
    const outlook = await readOutlook(this.#database, ignored);
    if (await this.#followClock(outlook.now)) return 0;
    this.#anyWaiting = outlook.anyWaiting;
    const untilDue = (outlook.soonest ?? Infinity) - outlook.now;
    const planned = untilDue <= 0 || outlook.anyFreed ? await this.#plan(outlook, ignored) : 0;

    const { mode, timerInterval } = this.#settings;
    if (mode === "ticking") return planned >= JOBS_PER_TURN ? 0 : timerInterval;
    if (planned > 0) return 0;
    return untilDue <= 0 ? SHORT_HOP : Math.min(untilDue, outlook.anyWaiting ? SHORT_HOP : LONGEST_HOP);
  }

  /** Moves the jobs that keep a pace, if the clock has stepped back. It may have done so before the first turn. */
  async #followClock(now: number): Promise<boolean> {
    const [last, reading] = [this.#lastReading, { now, at: performance.now() }];
    const mayHaveStepped = !last || last.now - now > STEP_TOLERANCE;
    if (mayHaveStepped) {
      const step = last ? last.now + (reading.at - last.at) - now : 0;
      await this.#database.transaction(async (sql) => {
        const distant = await lockDistantJobs(sql);
        const lockedAt = await readClock(sql);
        // A job that another instance has moved already is no longer ahead of the clock.
        const moved = distant.filter((job) => leadOf(job, lockedAt) > 0 && keepPace(job, step, lockedAt));
        for (const job of moved) await saveStart(sql, job);
        await saveProgress(sql, moved);
      });
    }
    this.#lastReading = reading;
    return mayHaveStepped;
  }

  /** Returns how many jobs it has dealt with. */
  async #plan(outlook: Outlook, ignored: number[]): Promise<number> {
    const { logger, mode, namespace, timerInterval } = this.#settings;
    const { now } = outlook;
    let moved: Job[] = [];
    const count = await this.#database.transaction(async (sql) => {
      const jobs = await lockDueJobs(sql, outlook, ignored, JOBS_PER_TURN);
      const ticks = mode === "ticking" ? 2 * timerInterval : 0;
      const turn = { now, slack: SLACK + ticks, maxSkipRows: skipRowsFor(jobs.length), namespace };
      moved = jobs.filter(({ next }) => next !== null);
      await dispatch(sql, this.#settings, jobs, now, (job, running) => {
        try {
          return takeDue(job, running, turn);
        } catch (error) {
          this.#unplannable.set(job.id, performance.now() + 60_000);
          logger.error("Cron job cannot be planned here [ Job ID: {} ]. Error - {}", job.id, messageOf(error), error);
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
