import { messageOf } from "@kc/internal";
import type { Execute } from "../jobs/run.js";
import { Loop, OutageLog } from "./background.js";
import type { ClaimGate } from "./claim-gate.js";
import { Database, SILENCE_WAIT } from "./database.js";
import { listen, type Notice } from "./notices.js";
import type { Peers } from "./peers.js";
import { Planner } from "./planner.js";
import { consume, unlockAbandonedTickets, unlockTicketsOf, type Consumer } from "./queue.js";
import { beat, endLease, type Lease } from "./run-store.js";
import { Runner } from "./runner.js";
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
  #lastBeat = -Infinity;
  #steadySince = 0;
  #stopped: Promise<void> | undefined;

  constructor({ pg, graphile }: Peers, settings: ClusterSettings, execute: Execute, gate: ClaimGate) {
    this.#settings = settings;
    const { concurrency, logger, takeoverAfter } = settings;
    const database = (this.#database = new Database(pg, settings, CONNECTIONS));
    const outages = (this.#outages = new OutageLog(logger));
    this.#consumer = consume(graphile, {
      sql: database,
      outages,
      concurrency,
      handle: (ticket) => this.runner.handle(ticket),
    });
    this.#lease = { worker: this.#consumer.id, milliseconds: takeoverAfter };
    this.runner = new Runner({ database, settings, outages, execute, gate }, this.#lease, () =>
      this.planner.runsEnded(),
    );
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
    }
    if (!this.#stopped) await trimStatus(this.#database, maxStatusRows);
    return Math.min(takeoverAfter / 10, 1000);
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
      if (runner.hasRunsInProgress) return Infinity;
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
