import type { Step } from "../time/interval.js";
import type { Definition, Job, Occurrence, Rules } from "../jobs/job.js";

export class LocalJob implements Job {
  func: Definition["func"];
  args: Definition["args"];
  start: number;
  end: number | null;
  interval: Step | null;
  rules: Rules;
  lastDue: number | null = null;
  waiting: Occurrence[] | null = null;
  /** Its place in the heap, or -1. */
  heapIndex = -1;

  constructor(
    readonly id: number,
    definition: Definition,
    public next: number | null,
  ) {
    this.func = definition.func;
    this.args = definition.args;
    this.start = definition.start;
    this.end = definition.end;
    this.interval = definition.interval;
    this.rules = definition.rules;
  }
}
