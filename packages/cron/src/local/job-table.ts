import { unknownJob } from "../errors.js";
import { nameMemory, type Declaration, type Definition } from "../jobs/job.js";
import { logDuplicate, logOutranked } from "../jobs/log-lines.js";
import { define, nextAfter, nextAfterReplacing } from "../jobs/plan.js";
import { Registrations } from "../jobs/registrations.js";
import type { Settings } from "../settings.js";
import type { JobRegistration } from "../types.js";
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
  readonly #byId = new JobList();
  readonly #byName = new Map<string, Name>();
  readonly #registrations = new Registrations<Definition>();
  /** Built when the first unique job is added, so that other schedulers do not pay for it. */
  #twins: TwinIndex | undefined;
  #lastId = 0;

  /** `replanned` is told of each job whose next run has been set, and `stopped` of each that must start no more. */
  constructor(
    private readonly settings: Settings,
    private readonly replanned: (job: LocalJob, now: number) => void,
    private readonly stopped: (job: LocalJob) => void,
  ) {}

  get(id: number): LocalJob {
    const job = this.#byId.find(id);
    if (!job) throw unknownJob(id);
    return job;
  }

  list(): readonly LocalJob[] {
    return this.#byId.all;
  }

  add(declaration: Declaration, unique = false): LocalJob {
    const { clock, historicalStartTimes: policy, logger, namespace } = this.settings;
    if (unique) {
      this.#twins ??= new TwinIndex(this.#byId.all, namespace);
      const twin = this.#twins.find(declaration);
      if (twin) {
        logDuplicate(logger, twin.id, declaration.func);
        return this.get(twin.id);
      }
    }
    const now = clock.now();
    return this.#insert(define(declaration, { policy, now }), now);
  }

  declare(name: string, declaration: Declaration): JobRegistration {
    const { clock, historicalStartTimes, logger } = this.settings;
    const now = clock.now();
    let named = this.#byName.get(name);
    const outranked = declaration.rules.revision < (this.#registrations.winner(name)?.rules.revision ?? 0);
    const policy = outranked ? "allowed" : historicalStartTimes;
    const definition = define(declaration, { policy, now, current: named?.job });
    this.#registrations.add(name, definition);

    if (!named)
      this.#byName.set(name, (named = { job: this.#insert(definition, now), cancelled: false, droppedAt: null }));
    else if (outranked) logOutranked(logger, named.job, definition.rules.revision);
    else this.#replace(named, definition, false);
    return { id: named.job.id, dispose: () => this.#withdraw(name, definition) };
  }

  cancel(job: LocalJob): void {
    const named = job.rules.name === null ? undefined : this.#byName.get(job.rules.name);
    if (named) named.cancelled = true;
    this.#deactivate(job);
  }

  dropFinished(isRunning: (job: LocalJob) => boolean): void {
    const now = this.settings.clock.now();
    this.#twins = undefined;
    this.#byId.keep((job) => job.next !== null || job.waiting !== null || isRunning(job));
    for (const [name, named] of this.#byName) {
      if (this.#byId.find(named.job.id) || now - (named.droppedAt ??= now) < nameMemory) continue;
      this.#byName.delete(name);
      this.#registrations.forget(name);
    }
  }

  #insert(definition: Definition, now: number): LocalJob {
    const job = createLocalJob(++this.#lastId, definition, nextAfter(definition, -Infinity, this.settings.namespace));
    this.#enter(job, now);
    return job;
  }

  #enter(job: LocalJob, now: number): void {
    this.#byId.add(job);
    this.#twins?.add(job);
    this.replanned(job, now);
  }

  #replace(named: Name, definition: Definition, restored: boolean): void {
    const { clock, namespace } = this.settings;
    const now = clock.now();
    const next = nextAfterReplacing(named.job, definition, { now, restored, namespace });
    named.cancelled = false;
    named.droppedAt = null;
    this.#enter(Object.assign(named.job, definition, { next }), now);
  }

  #withdraw(name: string, definition: Definition): void {
    const named = this.#byName.get(name);
    if (!this.#registrations.remove(name, definition) || !named || named.cancelled) return;
    const previous = this.#registrations.winner(name);
    if (previous) this.#replace(named, previous, true);
    else this.#deactivate(named.job);
  }

  #deactivate(job: LocalJob): void {
    job.next = null;
    this.stopped(job);
    this.replanned(job, this.settings.clock.now());
  }
}
