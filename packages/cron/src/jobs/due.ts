// What happens to a job's occurrences as they fall due: the `missed` and `overlap` rules of both schedulers.
import type { Namespace } from "@kc/ns";
import type { StatusRow } from "../types.js";
import type { Job, Occurrence } from "./job.js";
import { nextAfter } from "./plan.js";

export interface Skip {
  readonly reason: NonNullable<StatusRow["skipped"]>;
  readonly time: number;
  /** Set when this stands for every occurrence from `time` to this one. */
  readonly through?: number;
}

/** What the scheduler has to do for one job. */
export interface Actions {
  readonly start: Occurrence[];
  readonly skip: Skip[];
}

export interface Turn {
  readonly now: number;
  /** How late the scheduler can be in ordinary running. A run that is any later was missed. */
  readonly slack: number;
  /** How many missed runs of a job get a row each, before one row stands for the rest. */
  readonly maxSkipRows: number;
  readonly namespace: Namespace;
}

/** Bounds both the runs that wait behind a running one, and those that are made up at once. */
export const MAX_BACKLOG = 10_000;
/** Beyond the slack, how late a run can be before `missed: "skip"` gives it up. */
const SKIP_TOLERANCE = 1000;

/** Few enough that one long sleep does not push everything else out of `status`, and that waking up is quick. */
export function skipRowsFor(dueJobs: number): number {
  return Math.min(100, Math.ceil(10_000 / dueJobs));
}

/** Found by halving, because a long sleep can hold millions of occurrences. */
function latestDue(job: Job, first: number, { now, namespace }: Turn): number {
  let latest = first;
  for (let limit = now, probe = first; latest < limit; probe = Math.floor((latest + limit) / 2)) {
    const time = nextAfter(job, probe, namespace);
    if (time !== null && time <= now) latest = time;
    else limit = probe;
  }
  return latest;
}

function advance(job: Job, past: number, { namespace }: Turn): void {
  job.lastDue = past;
  job.next = nextAfter(job, past, namespace);
}

/** Passes over every due occurrence but the latest, which becomes the job's next. */
function skipToLatest(job: Job, first: number, turn: Turn, skip: Skip[]): void {
  const latest = latestDue(job, first, turn);
  for (let rows = 1; job.next !== null && job.next < latest; rows++) {
    const time = job.next;
    const through = rows < turn.maxSkipRows ? time : latestDue(job, time, { ...turn, now: latest - 1 });
    skip.push(through === time ? { reason: "missed", time } : { reason: "missed", time, through });
    advance(job, through, turn);
  }
}

function enqueue(job: Job, occurrence: Occurrence, mayWait: boolean, actions: Actions): void {
  if (job.rules.overlap === "allow") actions.start.push(occurrence);
  else if (mayWait && (job.waiting?.length ?? 0) < MAX_BACKLOG) (job.waiting ??= []).push(occurrence);
  else actions.skip.push({ reason: "overlap", time: occurrence.time });
}

/** Takes the first of the occurrences that wait. */
export function takeWaiting(job: Job): Occurrence | undefined {
  const first = job.waiting?.shift();
  if (job.waiting?.length === 0) job.waiting = null;
  return first;
}

/** Gives up the occurrences that wait. */
export function cancelWaiting(job: Job): Skip[] {
  const waiting = job.waiting ?? [];
  job.waiting = null;
  return waiting.map(({ time }) => ({ reason: "cancelled", time }));
}

/** Moves the job past `turn.now`, and says what to do about the occurrences on the way. */
export function takeDue(job: Job, running: boolean, turn: Turn): Actions {
  const actions: Actions = { start: [], skip: [] };
  const { overlap, missed } = job.rules;
  // Runs can be left waiting by a pause, or by an earlier declaration with another rule.
  while (overlap === "allow" && job.waiting !== null) actions.start.push(takeWaiting(job)!);
  for (let taken = 1; job.next !== null && job.next <= turn.now; taken++) {
    const wasMissed = turn.now - job.next > turn.slack;
    if (wasMissed && (missed !== "all" || taken >= MAX_BACKLOG)) skipToLatest(job, job.next, turn, actions.skip);
    const time: number | null = job.next;
    // An `except` function that changes its answers can move the job on.
    if (time === null || time > turn.now) break;
    if (missed === "skip" && turn.now - time > turn.slack + SKIP_TOLERANCE)
      actions.skip.push({ reason: "missed", time });
    else enqueue(job, { time }, !running || overlap === "queue" || (wasMissed && missed === "all"), actions);
    advance(job, time, turn);
  }
  const first = running ? undefined : takeWaiting(job);
  if (first) actions.start.push(first);
  return actions;
}

/** What to do about a run that is asked for outside the plan. */
export function takeManual(job: Job, running: boolean, now: number): Actions {
  const occurrence = { time: now, manual: crypto.randomUUID() };
  // Any planned runs that `pause` or `disable` is holding back stay where they are.
  if (!running) return { start: [occurrence], skip: [] };
  const actions: Actions = { start: [], skip: [] };
  enqueue(job, occurrence, job.rules.overlap === "queue", actions);
  return actions;
}
