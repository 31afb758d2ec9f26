import { unknownJob } from "../errors.js";
import { createDraft, draftOver, type Draft } from "../jobs/drafts.js";
import { NAME_MEMORY, type Declaration, type Definition, type Job } from "../jobs/job.js";
import { logDuplicate, logOutranked } from "../jobs/log-lines.js";
import { keepPace, withPaceKept } from "../jobs/pace.js";
import { define, nextAfter, nextAfterReplacing, preview } from "../jobs/plan.js";
import { Registrations } from "../jobs/registrations.js";
import type { Settings } from "../settings.js";
import type { JobId, JobRegistration } from "../types.js";
import { JobList } from "./job-list.js";
import { createLocalJob, type LocalJob } from "./local-job.js";
import { TwinIndex } from "./twin-index.js";

interface Name {
  readonly job: LocalJob;
  /** Only a new declaration undoes `cancelJob`; disposing of an old one does not. */
  cancelled: boolean;
  droppedAt: number | null;
}

/** The jobs of one scheduler, by id and by name. */
export class JobTable {
  readonly #settings: Settings;
  readonly #replanned: (job: LocalJob, now: number) => void;
  readonly #stopped: (job: LocalJob) => void;
  readonly #byId = new JobList();
  readonly #byName = new Map<string, Name>();
  readonly #registrations = new Registrations<Definition>();
  /** Built when the first unique job is added, so that other schedulers do not pay for it. */
  #twins: TwinIndex | undefined;
  /** The ids that drafts have been given, for names that have no job yet. */
  readonly #reservedIds = new Map<string, number>();
  #lastId = 0;

  /** `replanned` is told of each job whose next run has been set, and `stopped` of each that must start no more. */
  constructor(settings: Settings, replanned: (job: LocalJob, now: number) => void, stopped: (job: LocalJob) => void) {
    this.#settings = settings;
    this.#replanned = replanned;
    this.#stopped = stopped;
  }

  find(id: JobId): LocalJob | undefined {
    return this.#byId.find(typeof id === "string" ? (this.#byName.get(id)?.job.id ?? 0) : id);
  }

  get(id: JobId): LocalJob {
    const job = this.find(id);
    if (!job) throw unknownJob(id);
    return job;
  }

  list(): readonly LocalJob[] {
    return this.#byId.all;
  }

  /** The active job that has the same function and arguments. Finding one is logged. */
  twinOf(declaration: Declaration): Job | undefined {
    const { logger, namespace } = this.#settings;
    const twin = (this.#twins ??= new TwinIndex(this.#byId.all, namespace)).find(declaration);
    if (twin) logDuplicate(logger, twin.id, declaration.func);
    return twin;
  }

  add(declaration: Declaration): LocalJob {
    const { clock, historicalStartTimes: policy } = this.#settings;
    const now = clock.now();
    return this.#insert(define(declaration, { policy, now }), now, ++this.#lastId);
  }

  declare(name: string, declaration: Declaration, calledAt?: number): JobRegistration {
    const { clock, historicalStartTimes, logger } = this.#settings;
    const now = clock.now();
    const current = this.#namedBy(declaration)?.job;
    const outranked = this.#isOutranked(name, declaration);
    const policy = outranked ? "allowed" : historicalStartTimes;
    const definition = define(declaration, { policy, now, calledAt, current });
    if (current && outranked) logOutranked(logger, current, definition.rules.revision);

    return { id: this.#register(name, definition, now).id, dispose: () => this.#withdraw(name, definition) };
  }

  /** Checks a declaration and gives it an id, but changes no job. It is to take the place of `twin`, if given. */
  draft(declaration: Declaration, unique: boolean, twin?: Job): Draft {
    const { clock, historicalStartTimes: policy, namespace } = this.#settings;
    const { name } = declaration.rules;
    const now = clock.now();
    if (twin) return draftOver(twin, declaration, now, namespace);
    const known = this.#namedBy(declaration)?.job;
    // The revision of a job whose declarations have all been withdrawn outranks nothing.
    const current =
      known && !this.#isOutranked(name!, declaration) ? { ...known, rules: { ...known.rules, revision: 0 } } : known;
    const id = known?.id ?? (name === null ? undefined : this.#reservedIds.get(name)) ?? ++this.#lastId;
    const job = preview(id, declaration, { policy, now, current, namespace });
    if (name !== null && !known) this.#reservedIds.set(name, id);
    return createDraft({ declaration, unique, calledAt: now, job });
  }

  commit(draft: Draft): LocalJob {
    const { declaration, job, calledAt } = draft;
    if (declaration.rules.name !== null) {
      const registration = this.declare(declaration.rules.name, declaration, calledAt);
      draft.withdraw = () => registration.dispose();
      return this.#byName.get(declaration.rules.name)!.job;
    }
    const twin = draft.redefines && this.#byId.find(job.id);
    if (twin) {
      const { func, args, start, end, interval, rules } = job;
      this.#redefine(twin, { func, args, start, end, interval, rules }, true);
      return twin;
    }
    // Its id has been given out, so a draft that has gained a twin becomes a cancelled job.
    if (draft.unique && this.twinOf(declaration) !== undefined) draft.changes.push("cancel");
    return this.#insert(job, this.#settings.clock.now(), job.id);
  }

  setPaused(job: LocalJob, paused: boolean): void {
    job.paused = paused;
    this.#replanned(job, this.#settings.clock.now());
  }

  /** The clock has stepped back by this many milliseconds. */
  keepPace(step: number, now: number): void {
    for (const { job } of this.#byName.values()) if (keepPace(job, step, now)) this.#replanned(job, now);
  }

  cancel(job: LocalJob): void {
    const named = job.rules.name === null ? undefined : this.#byName.get(job.rules.name);
    if (named) named.cancelled = true;
    job.paused = false;
    this.stop(job);
  }

  dropFinished(isKept: (job: LocalJob) => boolean): void {
    const now = this.#settings.clock.now();
    this.#twins = undefined;
    this.#byId.keep((job) => job.next !== null || job.waiting !== null || isKept(job));
    for (const [name, named] of this.#byName) {
      if (this.#byId.find(named.job.id) || now - (named.droppedAt ??= now) < NAME_MEMORY) continue;
      this.#byName.delete(name);
      this.#registrations.forget(name);
    }
  }

  #namedBy({ rules: { name, formerly } }: Declaration): Name | undefined {
    return this.#byName.get(name ?? "") ?? this.#byName.get(formerly ?? "");
  }

  #isOutranked(name: string, { rules }: Declaration): boolean {
    return rules.revision < (this.#registrations.winner(name)?.rules.revision ?? 0);
  }

  #register(name: string, definition: Definition, now: number): LocalJob {
    const named = this.#namedBy(definition);
    if (named && !this.#byName.has(name)) {
      this.#byName.set(name, named).delete(definition.rules.formerly!);
      this.#registrations.forget(definition.rules.formerly!);
    }
    this.#registrations.add(name, definition);
    if (named) {
      if (this.#registrations.winner(name) === definition) this.#replace(named, definition, false);
      return named.job;
    }
    const job = this.#insert(definition, now, this.#reservedIds.get(name) ?? ++this.#lastId);
    this.#reservedIds.delete(name);
    this.#byName.set(name, { job, cancelled: false, droppedAt: null });
    return job;
  }

  #insert(definition: Definition, now: number, id: number): LocalJob {
    const job = createLocalJob(id, definition, nextAfter(definition, -Infinity, this.#settings.namespace));
    this.#enter(job, now);
    return job;
  }

  #enter(job: LocalJob, now: number): void {
    this.#byId.add(job);
    this.#twins?.add(job);
    this.#replanned(job, now);
  }

  #replace(named: Name, definition: Definition, restored: boolean): void {
    named.cancelled = false;
    named.droppedAt = null;
    this.#redefine(named.job, definition, restored);
  }

  #redefine(job: LocalJob, definition: Definition, restored: boolean): void {
    const { clock, namespace } = this.#settings;
    const now = clock.now();
    const next = nextAfterReplacing(job, definition, { now, restored, namespace });
    this.#enter(Object.assign(job, definition, { next }), now);
  }

  #withdraw(name: string, definition: Definition): void {
    const named = this.#byName.get(name);
    if (!this.#registrations.remove(name, definition) || !named || named.cancelled) return;
    const previous = this.#registrations.winner(name);
    if (previous) this.#replace(named, withPaceKept(previous, this.#settings.clock.now()), true);
    else this.stop(named.job);
  }

  /** Plans no more runs. One that is in progress carries on. */
  stop(job: LocalJob): void {
    job.next = null;
    this.#stopped(job);
    this.#replanned(job, this.#settings.clock.now());
  }
}
