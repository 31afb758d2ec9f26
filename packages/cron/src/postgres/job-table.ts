import { CronError, invalidOption } from "../errors.js";
import { createDraft, draftOver, type Draft, type JobChange } from "../jobs/drafts.js";
import { CLEAN_STATUS_JOB, type Declaration, type Definition } from "../jobs/job.js";
import { logDuplicate, logOutranked } from "../jobs/log-lines.js";
import { hasNewTerms } from "../jobs/owners.js";
import { withPaceKept } from "../jobs/pace.js";
import { define, nextAfter, nextAfterReplacing, preview } from "../jobs/plan.js";
import { Registrations } from "../jobs/registrations.js";
import type { Settings } from "../settings.js";
import { DAY } from "../time/zone.js";
import type { JobId } from "../types.js";
import { batched } from "./batch.js";
import type { Database, Sql } from "./database.js";
import { changeJob } from "./job-changes.js";
import * as store from "./job-store.js";
import { checkArguments } from "./json.js";
import { announce } from "./notices.js";
import { LONGEST_HOP } from "./planner.js";
import { clearStatus, tidyStatus } from "./status-store.js";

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

const isRedefined = (twin: store.StoredJob, declaration: Declaration) =>
  twin.declared && twin.rules.name === null && hasNewTerms(twin, declaration);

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

  /** A job that a library adds is `declared`, unless the application has asked for it too. */
  async add(given: Declaration, unique: boolean, declared: boolean): Promise<Pick<store.StoredJob, "id" | "declared">> {
    const { clock, logger, namespace } = this.#settings;
    const declaration = toShareable(given);
    const calledAt = clock.now();
    if (!unique && !declared) {
      const now = await this.#readClock(undefined);
      return { id: await this.#insert({ ...this.#newJob(declaration, now, calledAt), now }) };
    }
    return this.#database.transaction(async (sql) => {
      const twin = unique ? await store.lockTwin(sql, declaration) : undefined;
      if (!twin) return { id: (await this.#insertIn(sql, declaration, { calledAt, declared })).id, declared };
      logDuplicate(logger, twin.id, twin.func);
      if (twin.declared && !declared && twin.rules.name === null) await store.setDeclared(sql, twin.id, false);
      if (declared && isRedefined(twin, declaration))
        await this.#redefine(sql, draftOver(twin, declaration, await store.readClock(sql), namespace));
      return { id: twin.id, declared: twin.declared };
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
      if (twin && isRedefined(twin, declaration))
        return draftOver(twin, declaration, await store.readClock(sql), namespace);
      if (twin) {
        logDuplicate(logger, twin.id, twin.func);
        return { ...createDraft({ declaration, unique, calledAt, job: twin }), isWithdrawn: true };
      }
      const row = name === null ? undefined : await store.lockName(sql, name, declaration.rules.formerly);
      const now = await store.readClock(sql);
      const job = preview(0, declaration, {
        policy,
        now,
        calledAt,
        current: row?.edition ? row : undefined,
        namespace,
      });
      const id = row?.id ?? (await store.reserveId(sql, job));
      return createDraft({
        declaration,
        unique,
        calledAt: Math.min(calledAt, now),
        job: { ...job, id, declared: true },
      });
    });
  }

  /** Stores the drafts of one reload: all of them, or none. */
  async commit(drafts: readonly Draft[]): Promise<void> {
    const stored = await this.#database.transaction(async (sql) => {
      const declarations = new Map<Draft, Declared>();
      for (const draft of drafts) {
        const { declaration, calledAt, job, changes } = draft;
        const { name } = declaration.rules;
        if (draft.redefines) await this.#redefine(sql, draft);
        else if (name === null) await this.#fillReserved(sql, draft);
        else declarations.set(draft, await this.#declareIn(sql, name, declaration, calledAt));
        for (const change of changes) await changeJob(sql, this.#settings, job.id, change);
      }
      return declarations;
    });
    for (const draft of drafts) {
      const declared = stored.get(draft);
      if (declared) this.#registrations.add(declared.rules.name!, declared);
      if (declared) draft.withdraw = () => this.withdraw(declared.rules.name!, declared);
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

  /** Plans no more runs. One that has been planned is still made. */
  stop(id: number): Promise<void> {
    return store.deactivateJob(this.#database, id);
  }

  /** The daily clean-up. A finished job stays for a day after its last run, so that its outcome can be seen. */
  tidy(): Promise<void> {
    return this.#database.transaction(async (sql) => {
      await store.dropFinishedJobs(sql, DAY);
      await tidyStatus(sql);
    });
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
  async #insertIn(
    sql: Sql,
    declaration: Declaration,
    how: { calledAt: number; declared: boolean; reservedId?: number },
  ) {
    const { calledAt, declared, reservedId } = how;
    const now = await store.readClock(sql);
    const job = this.#newJob(declaration, now, calledAt);
    if (reservedId !== undefined) await store.redefineJob(sql, reservedId, job);
    const id = reservedId ?? (await store.insertJobs(sql, [job]))[0]!;
    if (declared) await store.setDeclared(sql, id, true);
    await announceIfSoon(sql, job.next, now);
    return { ...job, id };
  }

  async #fillReserved(sql: Sql, { declaration, unique, calledAt, job }: Draft): Promise<void> {
    // Its id has been given out, so a draft that has gained a twin becomes a cancelled job.
    if (unique && (await store.lockTwin(sql, declaration)))
      await store.redefineJob(sql, job.id, { ...job, next: null });
    else await this.#insertIn(sql, declaration, { calledAt, declared: true, reservedId: job.id });
  }

  async #redefine(sql: Sql, { job }: Draft): Promise<void> {
    const current = await store.getJob(sql, job.id, "for update");
    await this.#replace(sql, current, job, { now: await store.readClock(sql), restored: true });
  }

  async #declareIn(sql: Sql, name: string, declaration: Declaration, calledAt: number): Promise<Declared> {
    const { historicalStartTimes, logger } = this.#settings;
    const { formerly, revision } = declaration.rules;
    const current = await store.lockName(sql, name, formerly);
    if (!current?.edition) {
      const how = { calledAt, declared: name !== CLEAN_STATUS_JOB, reservedId: current?.id };
      return { ...(await this.#insertIn(sql, declaration, how)), edition: 1, replacedRevision: 0 };
    }
    const now = await store.readClock(sql);
    // An old release that still uses the former name must not undo the new one.
    const outranked = revision < current.rules.revision || ![name, formerly].includes(current.rules.name);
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
