import type { Vector } from "@kc/kdb";
import type { Cells } from "../columns/cells.js";

/** A batch of rows, cut into runs that each belong to one group. Tables are mostly sorted, so runs are often long. */
export interface Runs {
  groups: Int32Array;
  /** A run starts where the one before it ends. */
  ends: Int32Array;
  /** This is the number of groups so far, with this batch's. */
  size: number;
}

/** Builds one column of a grouped result. */
export interface Accumulator {
  /** Each row stands for `weight` rows. That is above 1 only when nothing is summed. */
  add(runs: Runs, inputs: readonly Cells[], weight: number): void;
  /** The values of the groups from `start` up to `end`. */
  finish(start: number, end: number): Vector;
}

/** A number for each group, in memory that grows with them. */
export class Totals {
  #values = new Float64Array(0);
  readonly #initial: number;

  constructor(initial = 0) {
    this.#initial = initial;
  }

  /** The numbers, with room for at least `size` groups. */
  reserve(size: number): Float64Array {
    const old = this.#values;
    if (size <= old.length) return old;
    this.#values = new Float64Array(Math.max(size, 2 * old.length));
    if (this.#initial !== 0) this.#values.fill(this.#initial, old.length);
    this.#values.set(old);
    return this.#values;
  }
}
