import type { Definition, Job } from "../jobs/job.js";

export interface LocalJob extends Job {
  /** Its place in the heap, or -1. */
  heapIndex: number;
}

/** A literal, not a class: V8 learns that these live long, and stops copying them at each collection. */
export function createLocalJob(id: number, definition: Definition, next: number | null): LocalJob {
  const { func, args, start, end, interval, rules } = definition;
  return {
    id,
    func,
    args,
    start,
    end,
    interval,
    rules,
    next,
    lastDue: null,
    waiting: null,
    paused: false,
    failing: false,
    heapIndex: -1,
  };
}
