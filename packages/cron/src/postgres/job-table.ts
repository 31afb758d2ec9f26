import { CronError, invalidOption } from "../errors.js";
import { cancelWaiting, takeManual } from "../jobs/due.js";
import type { Declaration, Definition } from "../jobs/job.js";
import { logDuplicate, logOutranked } from "../jobs/log-lines.js";
import { define, nextAfter, nextAfterReplacing } from "../jobs/plan.js";
import { Registrations } from "../jobs/registrations.js";
import { skipEntry } from "../jobs/status.js";
import type { Settings } from "../settings.js";
import { batched } from "./batch.js";
import type { Database, Sql } from "./database.js";
import * as store from "./job-store.js";
import { checkArguments } from "./json.js";
import { announce } from "./notices.js";
import { dispatch, longestHop } from "./planner.js";
import { cancelRuns } from "./run-store.js";
import { clearStatus, recordStatus } from "./status-store.js";

/** A declaration that this instance has made. */
export interface Declared extends Definition {
  readonly id: number;
  /** The job's edition while this declaration is in force. Null if it was outranked. */
  edition: number | null;
  /** The revision that it replaced. */
  readonly replacedRevision: number;
}

/** Another process must be able to run it. */
function toShareable(declaration: Declaration): Declaration {
  const { func, args, rules } = declaration;
  if (typeof rules.except === "function") {
    throw invalidOption("except", rules.except, "a list of dates or a reference, which every instance can read");
  }
  if (typeof func === "string") return { ...declaration, args: checkArguments(args) };
  throw new CronError(
    "InvalidReferenceException",
    `The function ${func.name || "(anonymous)"} cannot be shared with other processes. Put it in the namespace, and ` +
      "pass its reference, such as '.hdb.refresh'.",
  );
}

/** Tickless instances find a later run by themselves. */
async function announceIfSoon(sql: Sql, next: number | null, now: number): Promise<void> {
  if (next !== null && next - now < 2 * longestHop) await announce(sql, "planned");
}

/** The changes that callers make to the shared jobs. */
export class JobTable {
  readonly #registrations = new Registrations<Declared>();

  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  async add(given: Declaration, unique = false): Promise<number> {
    const declaration = toShareable(given);
    const calledAt = this.settings.clock.now();
    if (!unique) {
      const now = await this.#readClock(undefined);
      return this.#insert({ ...this.#newJob(declaration, now, calledAt), now });
    }
    return this.database.transaction(async (sql) => {
      const twin = await store.lockTwin(sql, declaration);
      if (!twin) return (await this.#insertIn(sql, declaration, calledAt)).id;
      logDuplicate(this.settings.logger, twin.id, twin.func);
      return twin.id;
    });
  }

  async declare(name: string, given: Declaration): Promise<Declared> {
    const { clock, historicalStartTimes, logger } = this.settings;
    const declaration = toShareable(given);
    const calledAt = clock.now();
    const declared = await this.database.transaction(async (sql): Promise<Declared> => {
      const current = await store.lockName(sql, name);
      if (!current) return { ...(await this.#insertIn(sql, declaration, calledAt)), edition: 1, replacedRevision: 0 };

      const now = await store.readClock(sql);
      const outranked = declaration.rules.revision < current.rules.revision;
      const policy = outranked ? "allowed" : historicalStartTimes;
      const definition = define(declaration, { policy, now, calledAt, current });
      if (outranked) logOutranked(logger, current, definition.rules.revision);
      const edition = outranked ? null : await this.#replace(sql, current, definition, { now, restored: false });
      return { ...definition, id: current.id, edition, replacedRevision: current.rules.revision };
    });
    this.#registrations.add(name, declared);
    return declared;
  }

  /** Undoes a declaration for a reload that has failed, unless any instance has declared or cancelled the job since. */
  async withdraw(name: string, declared: Declared): Promise<void> {
    const previous = this.#registrations.remove(name, declared) ? this.#registrations.winner(name) : undefined;
    if (!previous || previous.rules.revision < declared.replacedRevision) return;
    await this.database.transaction(async (sql) => {
      const current = await store.lockName(sql, name);
      if (current?.id !== declared.id || current.edition !== declared.edition) return;
      const now = await store.readClock(sql);
      previous.edition = await this.#replace(sql, current, previous, { now, restored: true });
    });
  }

  cancel(id: number): Promise<void> {
    return this.database.transaction(async (sql) => {
      const job = await store.getJob(sql, id, "for update");
      const now = await store.readClock(sql);
      await store.deactivateJob(sql, id);
      const unstarted = (await cancelRuns(sql, id)).filter(({ attempt }) => attempt === 1);
      job.waiting = [...unstarted, ...(job.waiting ?? [])];
      const skips = cancelWaiting(job).map((skip) => skipEntry(job, skip, now));
      await recordStatus(sql, this.settings, skips);
      await announce(sql, "cancelled");
    });
  }

  runNow(id: number): Promise<void> {
    return this.database.transaction(async (sql) => {
      const job = await store.getJob(sql, id, "for update");
      const now = await store.readClock(sql);
      await dispatch(sql, this.settings, [job], now, (_job, running) => takeManual(job, running, now));
      if (job.waiting !== null) await announce(sql, "planned");
    });
  }

  clean(): Promise<void> {
    return this.database.transaction(async (sql) => {
      await clearStatus(sql);
      await store.dropFinishedJobs(sql);
    });
  }

  readonly #readClock = batched(async (calls: undefined[]) => {
    const now = await store.readClock(this.database);
    return calls.map(() => now);
  });

  readonly #insert = batched(async (jobs: (store.NewJob & { now: number })[]) => {
    const ids = await store.insertJobs(this.database, jobs);
    const soonest = Math.min(...jobs.map(({ next }) => next ?? Infinity));
    // The jobs are stored, so a notice that fails must not make their callers add them again.
    await announceIfSoon(this.database, soonest, jobs[0]!.now).catch(() => {});
    return ids;
  });

  #newJob(declaration: Declaration, now: number, calledAt: number): store.NewJob {
    const definition = define(declaration, { policy: this.settings.historicalStartTimes, now, calledAt });
    return { ...definition, next: nextAfter(definition, -Infinity, this.settings.namespace) };
  }

  async #insertIn(sql: Sql, declaration: Declaration, calledAt: number): Promise<Definition & { id: number }> {
    const now = await store.readClock(sql);
    const job = this.#newJob(declaration, now, calledAt);
    const [id] = await store.insertJobs(sql, [job]);
    await announceIfSoon(sql, job.next, now);
    return { ...job, id: id! };
  }

  /** Returns the new edition. */
  async #replace(sql: Sql, current: store.StoredJob, definition: Definition, when: { now: number; restored: boolean }) {
    const next = nextAfterReplacing(current, definition, { ...when, namespace: this.settings.namespace });
    await store.redefineJob(sql, current.id, { ...definition, next });
    await announceIfSoon(sql, next, when.now);
    return current.edition + 1;
  }
}
