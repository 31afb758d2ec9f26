import type { LocalJob } from "./local-job.js";

function runsBefore(a: LocalJob, b: LocalJob): boolean {
  return a.next === b.next ? a.id < b.id : a.next! < b.next!;
}

/** The active jobs, soonest first. Each knows its place, so that moving or removing one costs O(log n). */
export class JobHeap {
  readonly #jobs: LocalJob[] = [];

  get size(): number {
    return this.#jobs.length;
  }

  /** When the first job is due. */
  get soonest(): number {
    return this.#jobs[0]?.next ?? Infinity;
  }

  /** Adds, moves or removes the job, to match its `next` and `paused`. */
  place(job: LocalJob): void {
    if (job.next === null || job.paused) this.#remove(job);
    else this.#settle(job, job.heapIndex < 0 ? this.#jobs.length : job.heapIndex);
  }

  /** Removes the jobs that are due, and returns them in order. */
  takeDue(now: number): LocalJob[] {
    const due: LocalJob[] = [];
    while (this.soonest <= now) {
      const job = this.#jobs[0]!;
      this.#remove(job);
      due.push(job);
    }
    return due;
  }

  #remove(job: LocalJob): void {
    if (job.heapIndex < 0) return;
    const last = this.#jobs.pop()!;
    if (last !== job) this.#settle(last, job.heapIndex);
    job.heapIndex = -1;
  }

  /** Moves the gap at `index` up or down to where the job belongs, and puts it there. */
  #settle(job: LocalJob, index: number): void {
    const jobs = this.#jobs;
    while (index > 0 && runsBefore(job, jobs[(index - 1) >> 1]!)) index = this.#fill(index, (index - 1) >> 1);
    for (let child = 2 * index + 1; child < jobs.length; child = 2 * index + 1) {
      if (child + 1 < jobs.length && runsBefore(jobs[child + 1]!, jobs[child]!)) child++;
      if (!runsBefore(jobs[child]!, job)) break;
      index = this.#fill(index, child);
    }
    jobs[index] = job;
    job.heapIndex = index;
  }

  #fill(gap: number, from: number): number {
    const job = this.#jobs[from]!;
    this.#jobs[gap] = job;
    job.heapIndex = gap;
    return from;
  }
}
