import { CronError, invalidOption } from "../errors.js";
import { createDraft, type Draft, type JobChange } from "../jobs/drafts.js";
import type { Declaration, Definition } from "../jobs/job.js";
import { logDuplicate, logOutranked } from "../jobs/log-lines.js";
import { withPaceKept } from "../jobs/pace.js";
import { define, nextAfter, nextAfterReplacing, preview } from "../jobs/plan.js";
import { Registrations } from "../jobs/registrations.js";
import type { Settings } from "../settings.js";
import type { JobId } from "../types.js";
import { batched } from "./batch.js";
import type { Database, Sql } from "./database.js";
import { changeJob } from "./job-changes.js";
import * as store from "./job-store.js";
import { checkArguments } from "./json.js";
import { announce } from "./notices.js";
import { LONGEST_HOP } from "./planner.js";
import { clearStatus } from "./status-store.js";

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
  if (next !== null && next - now < 2 * LONGEST_HOP) await announce(sql, "planned");
}

/** The changes that callers make to the shared jobs. */
export class JobTable {
  readonly #database: Database;
  readonly #settings: Settings;
  readonly #registrations = new Registrations<Declared>();

  constructor(database: Database, settings: Settings) {
    this.#database = database;
    this.#settings = settings;
  }

  async add(given: Declaration, unique = false): Promise<number> {
    const declaration = toShareable(given);
    const calledAt = this.#settings.clock.now();
    if (!unique) {
      const now = await this.#readClock(undefined);
      return this.#insert({ ...this.#newJob(declaration, now, calledAt), now });
    }
    return this.#database.transaction(async (sql) => {
      const twin = await store.lockTwin(sql, declaration);
      if (!twin) return (await this.#insertIn(sql, declaration, calledAt)).id;
      logDuplicate(this.#settings.logger, twin.id, twin.func);
      return twin.id;
    });
  }

  async declare(name: string, given: Declaration): Promise<Declared> {
    const declaration = toShareable(given);
    const calledAt = this.#settings.clock.now();
    const declared = await this.#database.transaction((sql) => this.#declareIn(sql, name, declaration, calledAt));
    this.#registrations.add(name, declared);
    return declared;
  }

  /** Checks a declaration and gives it an id, but changes no job. The draft of a unique job's twin is withdrawn. */
  async draft(given: Declaration, unique: boolean): Promise<Draft> {
    const { clock, historicalStartTimes: policy, logger, namespace } = this.#settings;
    const declaration = toShareable(given);
    const { name } = declaration.rules;
    const calledAt = clock.now();
    return this.#database.transaction(async (sql) => {
      const twin = unique ? await store.lockTwin(sql, declaration) : undefined;
      if (twin) {
        logDuplicate(logger, twin.id, twin.func);
        return { ...createDraft({ declaration, unique, calledAt, job: twin }), isWithdrawn: true };
      }
      const row = name === null ? undefined : await store.lockName(sql, name);
      const now = await store.readClock(sql);
      const job = preview(0, declaration, {
        policy,
        now,
        calledAt,
        current: row?.edition ? row : undefined,
        namespace,
      });
      const id = row?.id ?? (await store.reserveId(sql, job));
      return createDraft({ declaration, unique, calledAt: Math.min(calledAt, now), job: { ...job, id } });
    });
  }

  /** Stores the drafts of one reload: all of them, or none. */
  async commit(drafts: readonly Draft[]): Promise<void> {
    const stored = await this.#database.transaction(async (sql) => {
      const declarations = new Map<Draft, Declared>();
      for (const draft of drafts) {
        const { declaration, calledAt, job, changes } = draft;
        const { name } = declaration.rules;
        if (name === null) await this.#fillReserved(sql, draft);
        else declarations.set(draft, await this.#declareIn(sql, name, declaration, calledAt));
        for (const change of changes) await changeJob(sql, this.#settings, job.id, change);
      }
      return declarations;
    });
    for (const draft of drafts) {
      const declared = stored.get(draft);
      if (declared) this.#registrations.add(declared.rules.name!, declared);
      draft.withdraw = async () =>
        void (await (declared ? this.withdraw(declared.rules.name!, declared) : this.change(draft.job.id, "cancel")));
    }
  }

  /** Undoes a declaration, unless any instance has declared or cancelled the job since. */
  async withdraw(name: string, declared: Declared): Promise<void> {
    const previous = this.#registrations.remove(name, declared) ? this.#registrations.winner(name) : undefined;
    if (!previous || previous.rules.revision < declared.replacedRevision) return;
    await this.#database.transaction(async (sql) => {
      const current = await store.lockName(sql, name);
      if (current?.id !== declared.id || current.edition !== declared.edition) return;
      const now = await store.readClock(sql);
      previous.edition = await this.#replace(sql, current, withPaceKept(previous, now), { now, restored: true });
    });
  }

  /** Returns the job's id. */
  change(id: JobId, change: JobChange): Promise<number> {
    return this.#database.transaction((sql) => changeJob(sql, this.#settings, id, change));
  }

  clean(): Promise<void> {
    return this.#database.transaction(async (sql) => {
      await clearStatus(sql);
      await store.dropFinishedJobs(sql);
    });
  }

  readonly #readClock = batched(async (calls: undefined[]) => {
    const now = await store.readClock(this.#database);
    return calls.map(() => now);
  });

  readonly #insert = batched(async (jobs: (store.NewJob & { now: number })[]) => {
    const ids = await store.insertJobs(this.#database, jobs);
    const soonest = Math.min(...jobs.map(({ next }) => next ?? Infinity));
    // The jobs are stored, so a notice that fails must not make their callers add them again.
    await announceIfSoon(this.#database, soonest, jobs[0]!.now).catch(() => {});
    return ids;
  });

  #newJob(declaration: Declaration, now: number, calledAt: number): store.NewJob {
    const definition = define(declaration, { policy: this.#settings.historicalStartTimes, now, calledAt });
    return { ...definition, next: nextAfter(definition, -Infinity, this.#settings.namespace) };
  }

  /** `reservedId` is the row to fill, if there is one. */
  async #insertIn(sql: Sql, declaration: Declaration, calledAt: number, reservedId?: number) {
    const now = await store.readClock(sql);
    const job = this.#newJob(declaration, now, calledAt);
    if (reservedId !== undefined) await store.redefineJob(sql, reservedId, job);
    const id = reservedId ?? (await store.insertJobs(sql, [job]))[0]!;
    await announceIfSoon(sql, job.next, now);
    return { ...job, id };
  }

  async #fillReserved(sql: Sql, { declaration, unique, calledAt, job }: Draft): Promise<void> {
    // Its id has been given out, so a draft that has gained a twin becomes a cancelled job.
    if (unique && (await store.lockTwin(sql, declaration)))
      await store.redefineJob(sql, job.id, { ...job, next: null });
    else await this.#insertIn(sql, declaration, calledAt, job.id);
  }

  async #declareIn(sql: Sql, name: string, declaration: Declaration, calledAt: number): Promise<Declared> {
    const { historicalStartTimes, logger } = this.#settings;
    const current = await store.lockName(sql, name);
    if (!current?.edition) {
      return { ...(await this.#insertIn(sql, declaration, calledAt, current?.id)), edition: 1, replacedRevision: 0 };
    }
    const now = await store.readClock(sql);
    const outranked = declaration.rules.revision < current.rules.revision;
    const policy = outranked ? "allowed" : historicalStartTimes;
    const definition = define(declaration, { policy, now, calledAt, current });
    if (outranked) logOutranked(logger, current, definition.rules.revision);
    const edition = outranked ? null : await this.#replace(sql, current, definition, { now, restored: false });
    return { ...definition, id: current.id, edition, replacedRevision: current.rules.revision };
  }

  /** Returns the new edition. */
  async #replace(sql: Sql, current: store.StoredJob, definition: Definition, when: { now: number; restored: boolean }) {
    const next = nextAfterReplacing(current, definition, { ...when, namespace: this.#settings.namespace });
    await store.redefineJob(sql, current.id, { ...definition, next });
    await announceIfSoon(sql, next, when.now);
    return current.edition + 1;
  }
}
