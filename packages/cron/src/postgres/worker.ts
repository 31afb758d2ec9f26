import { messageOf } from "@kc/internal";
import { Loop, type OutageLog } from "./background.js";
import { Database, SILENCE_WAIT } from "./database.js";
import { listRetired } from "./job-store.js";
import { listen, type Notice } from "./notices.js";
import type { Peers } from "./peers.js";
import { Planner } from "./planner.js";
import { beatInterval } from "./presence.js";
import { consume, unlockAbandonedTickets, unlockTicketsOf, type Consumer } from "./queue.js";
import { beat, endLease, type Lease } from "./run-store.js";
import { Runner, type RunnerContext } from "./runner.js";
import { checkVersion } from "./schema.js";
import type { ClusterSettings } from "./settings.js";
import { trimStatus } from "./status-store.js";
import { takeOverRuns } from "./takeover.js";

/** One for each thing that it does at once, so that the heartbeat never waits for a connection. */
const CONNECTIONS = 9;

/** An instance at work, from `start` or `enable` until its last run has ended after `disable` or `close`. */
export class Worker {
  readonly #settings: ClusterSettings;
  readonly planner: Planner;
  readonly runner: Runner;
  readonly #database: Database;
  readonly #outages: OutageLog;
  readonly #consumer: Consumer;
  readonly #lease: Lease;
  readonly #heartbeat: Loop;
  readonly #stopListening: () => Promise<void>;
  /** How many turns in a row have found each job retired. */
  #retired = new Map<number, number>();
  #lastBeat = -Infinity;
  #steadySince = 0;
  #stopped: Promise<void> | undefined;

  constructor({ pg, graphile }: Peers, shared: Omit<RunnerContext, "database">) {
    const { settings } = shared;
    this.#settings = settings;
    const { concurrency, takeoverAfter } = settings;
    const database = (this.#database = new Database(pg, settings, CONNECTIONS));
    const outages = (this.#outages = shared.outages);
    this.#consumer = consume(graphile, {
      sql: database,
      outages,
      concurrency,
      unwanted: () => this.runner.unwantedFlags,
      handle: (ticket) => this.runner.handle(ticket),
    });
    this.#lease = { worker: this.#consumer.id, milliseconds: takeoverAfter };
    this.runner = new Runner({ ...shared, database }, this.#lease, () => this.planner.runsEnded());
    this.planner = new Planner(database, settings, outages);
    this.#heartbeat = new Loop(outages, () => this.#beat());
    this.#stopListening = listen(database, outages, (notice) => this.#hear(notice));
  }

  /** Takes no more work, and resolves when its runs have ended and been recorded. */
  stop(): Promise<void> {
    return (this.#stopped ??= this.#drain());
  }

  #hear(notice: Notice): void {
    if (notice === "queued") this.#consumer.nudge();
    else if (notice === "cancelled") this.#heartbeat.wake();
    else if (this.#settings.mode === "tickless") this.planner.wake();
  }

  async #beat(): Promise<number> {
    const { maxStatusRows, takeoverAfter } = this.#settings;
    const { version, anyAbandoned } = await this.runner.reconcile(() => beat(this.#database, this.#lease));
    this.#outages.succeeded();
    this.#stopIfOutdated(version);

    const now = performance.now();
    if (now - this.#lastBeat > takeoverAfter / 2) this.#steadySince = now;
    this.#lastBeat = now;
    // After an outage every lease has run out. The others get half a lease to renew theirs before they are judged.
    if (!this.#stopped && now - this.#steadySince >= takeoverAfter / 2) {
      if (anyAbandoned) await takeOverRuns(this.#database, this.#settings);
      await unlockAbandonedTickets(this.#database);
      await this.#reportRetired();
    }
    if (!this.#stopped) await trimStatus(this.#database, maxStatusRows);
    return beatInterval(takeoverAfter);
  }

  /** It waits for a second sighting, because a job is stored a moment before its declaration. */
  async #reportRetired(): Promise<void> {
    const jobs = await listRetired(this.#database);
    this.#retired = new Map(jobs.map(({ id }) => [id, (this.#retired.get(id) ?? 0) + 1]));
    const template =
      "Cron job is retired, because no live instance declares it. Declare it again or cancel it [ Job ID: {} ] [ Name: {} ]";
    for (const { id, name } of jobs) if (this.#retired.get(id) === 2) this.#settings.logger.warn(template, id, name);
  }

  #stopIfOutdated(version: number): void {
    try {
      if (!this.#stopped) checkVersion(this.#database, version);
    } catch (error) {
      this.#settings.logger.error("Cron takes no more work on this instance. Error - {}", messageOf(error), error);
      void this.stop();
    }
  }

  async #drain(): Promise<void> {
    const { runner } = this;
    const leaving = this.#leave();
    await this.#database.unlessSilent(leaving, () => {
      if (runner.attempts.length > 0) return Infinity;
      return runner.hasOutcomesToRecord ? this.#lease.milliseconds : SILENCE_WAIT;
    });
    runner.stopRecording();
    await this.#database.close();
    await leaving;
  }

  async #leave(): Promise<void> {
    this.runner.stopClaiming();
    await Promise.all([this.planner.stop(), this.#consumer.stop()]);
    await this.runner.flush();
    await Promise.all([this.#heartbeat.stop(), this.#stopListening()]);
    try {
      await unlockTicketsOf(this.#database, this.#lease.worker);
      await endLease(this.#database, this.#lease.worker);
    } catch (error) {
      // The lease runs out by itself, and the others then do the same.
      this.#outages.failed(error);
    }
  }
}
