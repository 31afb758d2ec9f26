// A job that a library declares while it is being reloaded is only a draft, until the reload commits. Others still see
// the job that is serving. The new code sees its draft, so that it can use the job that it has just declared.
import { currentReload, type Participant, type Reload } from "@kc/internal";
import type { Namespace } from "@kc/ns";
import type { JobId, JobRow } from "../types.js";
import { toJobRow, type Declaration, type Job } from "./job.js";
import { define, nextAfterReplacing } from "./plan.js";

export type JobChange = "cancel" | "pause" | "resume" | "run";

export interface Draft {
  readonly declaration: Declaration;
  /** Whether it came from an `addUnique…` method. */
  readonly unique: boolean;
  /** When it was declared. A start that passes while the reload goes on is not in the past. */
  readonly calledAt: number;
  /** The job as it will be, with the id that it will have. */
  readonly job: Job;
  /** What the new code has asked of the job. These are applied at the commit. */
  readonly changes: JobChange[];
  /** It gives new terms to a unique job that is there already. */
  readonly redefines?: boolean;
  isWithdrawn: boolean;
  /** Withdraws the declaration. It is set at the commit. */
  withdraw?: () => void | Promise<void>;
}

export function createDraft(given: Pick<Draft, "declaration" | "unique" | "calledAt" | "job">): Draft {
  return { ...given, changes: [], isWithdrawn: false };
}

/** The draft that gives a unique job new terms. As with any twin, its start may be in the past. */
export function draftOver(twin: Job, declaration: Declaration, now: number, namespace: Namespace): Draft {
  const definition = define(declaration, { policy: "allowed", now });
  const next = nextAfterReplacing(twin, definition, { now, restored: true, namespace });
  const job = { ...twin, ...definition, next };
  return { ...createDraft({ declaration, unique: true, calledAt: now, job }), redefines: true };
}

export function withdrawDraft(draft: Draft): void | Promise<void> {
  draft.isWithdrawn = true;
  return draft.withdraw?.();
}

export function changeDraft({ job, changes }: Draft, change: JobChange): void {
  changes.push(change);
  if (change === "cancel") job.next = null;
  if (change !== "run") job.paused = change === "pause";
}

/** Whether a run now would call the old version's function. */
export function callsOldVersion({ func }: Pick<Declaration, "func">): boolean {
  return typeof func === "string" && currentReload()?.replaces(func) === true;
}

interface Batch {
  readonly drafts: Draft[];
  readonly pending: Promise<unknown>[];
}

/** The drafts of one scheduler. */
export class Drafts {
  readonly #participantFor: (drafts: () => Draft[]) => Participant;
  readonly #batches = new Map<Reload, Batch>();
  /** A scheduler that the new code has made for itself serves nobody else yet. */
  readonly #madeIn = currentReload();

  /** `participantFor` makes what applies one reload's drafts. */
  constructor(participantFor: (drafts: () => Draft[]) => Participant) {
    this.#participantFor = participantFor;
  }

  /** The reload that this declaration must wait for, if there is one. */
  reloadFor(declaration: Declaration): Reload | undefined {
    if (callsOldVersion(declaration)) return currentReload();
    // A job without a name displaces nothing, and its `init` may be waiting for it to run.
    if (declaration.rules.name === null) return undefined;
    const reload = currentReload();
    return reload === this.#madeIn ? undefined : reload;
  }

  add(reload: Reload, draft: Draft): Draft {
    this.#batchOf(reload).drafts.push(draft);
    return draft;
  }

  /** The commit waits for the draft, even if the library does not. */
  addWhenMade(reload: Reload, making: Promise<Draft>): Promise<Draft> {
    const { drafts, pending } = this.#batchOf(reload);
    const added = making.then((draft) => (drafts.push(draft), draft));
    pending.push(added.catch(() => {}));
    return added;
  }

  /** The calling code's own draft of the job. Only its maker knows the id of a draft without a name. */
  find(id: JobId): Draft | undefined {
    if (this.#batches.size === 0) return undefined;
    const own = this.#ownDrafts().findLast(({ job }) => job.id === id || job.rules.name === id);
    const all = [...this.#batches.values()].flatMap(({ drafts }) => drafts.filter(({ isWithdrawn }) => !isWithdrawn));
    return own ?? all.find(({ job }) => job.id === id && job.rules.name === null);
  }

  /** The rows as the calling code should see them. */
  overlay(rows: JobRow[]): JobRow[] {
    const drafted = this.#ownDrafts().map(({ job }) => toJobRow(job, false));
    if (drafted.length === 0) return rows;
    return [...new Map([...rows, ...drafted].map((row) => [row.id, row])).values()].sort((a, b) => a.id - b.id);
  }

  #ownDrafts(): Draft[] {
    const reload = currentReload();
    return (reload && this.#batches.get(reload))?.drafts.filter(({ isWithdrawn }) => !isWithdrawn) ?? [];
  }

  #batchOf(reload: Reload): Batch {
    const known = this.#batches.get(reload);
    if (known) return known;
    const batch: Batch = { drafts: [], pending: [] };
    const participant = this.#participantFor(() => batch.drafts.filter(({ isWithdrawn }) => !isWithdrawn));
    this.#batches.set(reload, batch);
    reload.join({
      prepare: () => Promise.all(batch.pending).then(() => participant.prepare?.()),
      commit: () => (this.#batches.delete(reload), participant.commit()),
      abort: () => (this.#batches.delete(reload), participant.abort?.()),
    });
    return batch;
  }
}
