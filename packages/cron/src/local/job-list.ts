import type { LocalJob } from "./local-job.js";

/** Jobs in order of id. Ids rise, so adding one is a push, which takes a fraction of the time and memory of a `Map`. */
export class JobList {
  #jobs: LocalJob[] = [];

  get all(): readonly LocalJob[] {
    return this.#jobs;
  }

  find(id: number): LocalJob | undefined {
    const job = typeof id === "number" ? this.#jobs[this.#placeOf(id)] : undefined;
    return job?.id === id ? job : undefined;
  }

  /** Does nothing if it is there already. */
  add(job: LocalJob): void {
    if (job.id > (this.#jobs.at(-1)?.id ?? 0)) this.#jobs.push(job);
    else if (!this.find(job.id)) this.#jobs.splice(this.#placeOf(job.id), 0, job);
  }

  keep(wanted: (job: LocalJob) => boolean): void {
    this.#jobs = this.#jobs.filter(wanted);
  }

  #placeOf(id: number): number {
    let low = 0;
    for (let high = this.#jobs.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.#jobs[middle]!.id < id) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
