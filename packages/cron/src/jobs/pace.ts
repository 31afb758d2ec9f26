// A job with `every` and no `start` cares only about the time between its runs, which is called its pace here. When the
// clock steps back, such a job's times move back with it.
import type { Definition, Job } from "./job.js";

/** A clock that falls behind by more than this many milliseconds has stepped back. */
export const STEP_TOLERANCE = 1000;

/** The job's interval, if a pace is all that it asks for. */
function paceOf({ interval, rules }: Definition): number | undefined {
  return rules.name !== null && rules.declaredStart === null && typeof interval === "number" ? interval : undefined;
}

/** How far the job's last run, or else its declaration, is ahead of the clock. */
export function leadOf(job: Job, now: number): number {
  return Math.max(job.lastDue ?? -Infinity, job.start - (paceOf(job) ?? Infinity)) - now;
}

/** Moves the job back by the clock's step. Returns false for a job that keeps its times. */
export function keepPace(job: Job, step: number, now: number): boolean {
  const pace = paceOf(job);
  if (pace === undefined || job.next === null) return false;
  let shift = Math.round(Math.max(step, leadOf(job, now)));
  // The clock will show the same times again, and no two runs may have the same occurrenceKey.
  if (shift % pace === 0) shift++;
  job.start -= shift;
  job.next -= shift;
  if (job.lastDue !== null) job.lastDue -= shift;
  return true;
}

/** An earlier declaration as it comes back, in case the clock has stepped back since it was made. */
export function withPaceKept(definition: Definition, now: number): Definition {
  const latestStart = now + (paceOf(definition) ?? Infinity);
  return definition.start > latestStart ? { ...definition, start: latestStart } : definition;
}
