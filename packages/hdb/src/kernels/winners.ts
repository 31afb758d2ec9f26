import { notText, Scratch, type Chunk } from "./chunk.js";
import type { Grouped } from "./groups.js";
import { copyLong, isLess, isNullAt } from "./longs.js";
import { nullTest } from "./sums.js";
import { compareBytewise } from "./types.js";

/** For each group, the row of a batch that is to give its value. Only those rows then need to be read and copied. */
export class Winners {
  /** See `PairTable.keepsShape`. */
  static readonly keepsShape = new Winners();

  /** This holds each group's row plus one, so that zero means none. */
  #rowOf = new Uint32Array(0);
  #groups: Uint32Array = new Uint32Array(0);
  #count = 0;
  readonly #memory = new Scratch();

  begin({ groups, size }: Grouped): void {
    if (size > this.#rowOf.length) this.#rowOf = new Uint32Array(2 * size);
    this.#groups = this.#memory.rows(groups.length);
    this.#count = 0;
  }

  set(group: number, row: number): void {
    if (this.#rowOf[group] === 0) this.#groups[this.#count++] = group;
    this.#rowOf[group] = row + 1;
  }

  /** Gives the groups that have a new winner, and their rows. */
  end(): { groups: Uint32Array; rows: Uint32Array } {
    const groups = this.#groups.subarray(0, this.#count);
    const rows = new Uint32Array(groups.length);
    for (let at = 0; at < groups.length; at++) {
      rows[at] = this.#rowOf[groups[at]!]! - 1;
      this.#rowOf[groups[at]!] = 0;
    }
    return { groups, rows };
  }
}

/** Chooses the first row of each group after the `seen` earlier ones. They are numbered in the order that they appear. */
export function chooseNew({ groups, ends, size }: Grouped, seen: number, winners: Winners) {
  for (let run = 0; seen < size; run++) {
    if (groups[run] === seen) winners.set(seen++, !ends ? run : run === 0 ? 0 : ends[run - 1]!);
  }
}

export function chooseLast({ groups, ends }: Grouped, winners: Winners): void {
  for (let run = 0; run < groups.length; run++) winners.set(groups[run]!, ends ? ends[run]! - 1 : run);
}

/** `bests` has each group's greatest value so far times `sign`. It starts as NaN, which any value beats. */
export function chooseNumbers(
  { groups, ends }: Grouped,
  numbers: Float64Array,
  sign: number,
  bests: Float64Array,
  winners: Winners,
) {
  for (let row = 0; !ends && row < groups.length; row++) {
    const value = sign * numbers[row]!;
    if (value <= bests[groups[row]!]! || value !== value) continue;
    bests[groups[row]!] = value;
    winners.set(groups[row]!, row);
  }
  for (let run = 0, row = 0; ends && run < ends.length; run++) {
    let best = bests[groups[run]!]!;
    let bestRow = -1;
    for (const end = ends[run]!; row < end; row++) {
      const value = sign * numbers[row]!;
      if (value <= best || value !== value) continue;
      best = value;
      bestRow = row;
    }
    if (bestRow < 0) continue;
    bests[groups[run]!] = best;
    winners.set(groups[run]!, bestRow);
  }
}

/** Chooses the last of a group's greatest longs, which are given as halves. A null is the least of all. */
export function chooseGreatest({ groups, ends }: Grouped, longs: Int32Array, bests: Int32Array, winners: Winners) {
  for (let run = 0, row = 0; run < groups.length; run++) {
    let best = row++;
    if (ends) for (const end = ends[run]!; row < end; row++) if (!isLess(longs, row, longs, best)) best = row;
    if (isLess(longs, best, bests, groups[run]!)) continue;
    copyLong(longs, best, bests, groups[run]!);
    winners.set(groups[run]!, best);
  }
}

const isLessValue = (a: Int32Array, i: number, b: Int32Array, j: number) =>
  isLess(a, i, b, j) ? !isNullAt(a, i) : isNullAt(b, j) && !isNullAt(a, i);

/** Chooses the first of a group's least longs that are not null. */
export function chooseLeast({ groups, ends }: Grouped, longs: Int32Array, bests: Int32Array, winners: Winners) {
  for (let run = 0, row = 0; run < groups.length; run++) {
    let best = row++;
    if (ends) for (const end = ends[run]!; row < end; row++) if (isLessValue(longs, row, longs, best)) best = row;
    if (!isLessValue(longs, best, bests, groups[run]!)) continue;
    copyLong(longs, best, bests, groups[run]!);
    winners.set(groups[run]!, best);
  }
}

/** `names` are the option and the column, for an error's message. */
export function chooseTexts(
  { groups, ends, size }: Grouped,
  chunk: Chunk,
  sign: number,
  bests: (string | undefined)[],
  winners: Winners,
  names: [string, string],
) {
  const [{ texts }, isNull] = [chunk, nullTest(chunk)];
  while (bests.length < size) bests.push(undefined);
  for (let run = 0, row = 0; run < groups.length; run++) {
    const group = groups[run]!;
    for (const end = ends ? ends[run]! : run + 1; row < end; row++) {
      const text = texts[row];
      const best = bests[group];
      if (text === undefined) throw notText(...names);
      if ((best !== undefined && sign * compareBytewise(text, best) <= 0) || isNull(row)) continue;
      bests[group] = text;
      winners.set(group, row);
    }
  }
}
