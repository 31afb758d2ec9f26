import type { Vector } from "@kc/kdb";
import { nullTest, Scratch, type Cells } from "../columns/cells.js";
import { compareBytewise, laneOf, NULL_INT } from "../../kernels/types.js";
import { copyInto, nullOf, repeat, scatter } from "../../kernels/vectors.js";
import { Totals, type Accumulator, type Runs } from "./accumulator.js";
import { notText } from "./coders.js";

/** Writes, in order, each run's group and row where that row is to be the group's value. It gives their number. */
type Chooser = (runs: Runs, cells: Cells, groups: Int32Array, rows: Uint32Array) => number;

/** Keeps one of each group's values. A pass over a batch only chooses rows, and their values are copied at its end. */
function picker(type: number, choose: Chooser): Accumulator {
  let values = nullOf(type).slice(0, 0);
  let positions = new Int32Array(0);
  const [groupMemory, rowMemory] = [new Scratch(), new Scratch()];

  function reserve(size: number): Vector {
    const old = values;
    if (size <= old.length) return old;
    values = repeat(nullOf(type), Math.max(size, 2 * old.length));
    positions = new Int32Array(values.length);
    copyInto(values, 0, old);
    return values;
  }

  return {
    add(runs, [cells]) {
      reserve(runs.size);
      const [groups, rows] = [groupMemory.ints(runs.ends.length), rowMemory.rows(runs.ends.length)];
      const count = keepLatest(groups, rows, choose(runs, cells!, groups, rows), positions);
      scatter(values, groups, cells!.take(rows.subarray(0, count)));
    },
    finish: (start, end) => reserve(end).slice(start, end),
  };
}

/** Leaves each group's last choice. `positions` says where a group was put, and may be left over from another batch. */
function keepLatest(groups: Int32Array, rows: Uint32Array, count: number, positions: Int32Array): number {
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const group = groups[at]!;
    let position = positions[group]!;
    if (position >= kept || groups[position] !== group) {
      positions[group] = position = kept++;
      groups[position] = group;
    }
    rows[position] = rows[at]!;
  }
  return kept;
}

/** Groups are numbered as they first appear, so the next new one is always known. */
export function firstPicker(type: number): Accumulator {
  let seen = 0;
  return picker(type, (runs, _, chosen, rows) => {
    const count = chooseFirst(runs, seen, chosen, rows);
    seen = runs.size;
    return count;
  });
}

function chooseFirst({ groups, ends, size }: Runs, seen: number, chosen: Int32Array, rows: Uint32Array): number {
  let count = 0;
  for (let run = 0; seen + count < size; run++) {
    if (groups[run] !== seen + count) continue;
    chosen[count] = seen + count;
    rows[count++] = run === 0 ? 0 : ends[run - 1]!;
  }
  return count;
}

export const lastPicker = (type: number) => picker(type, chooseLast);

function chooseLast({ groups, ends }: Runs, _: Cells, chosen: Int32Array, rows: Uint32Array): number {
  chosen.set(groups);
  for (let run = 0; run < ends.length; run++) rows[run] = ends[run]! - 1;
  return ends.length;
}

/** `sign` is 1 for the greatest value and -1 for the least. `option` and `column` are for an error's message. */
export function extremePicker(type: number, sign: number, option: string, column: string): Accumulator {
  const lane = laneOf(type);
  if (lane === "text") return picker(type, extremeText(sign, option, column));
  // A group's best starts as NaN, which fails every comparison, so its first value wins.
  const totals = new Totals(NaN);
  return picker(type, (runs, cells, chosen, rows) =>
    lane === "long"
      ? chooseLongs(runs, cells.halves, sign, totals.reserve(2 * runs.size), chosen, rows)
      : chooseNumbers(runs, cells.numbers, sign, totals.reserve(runs.size), chosen, rows),
  );
}

/** Chooses each run's row that beats its group's entry in `bests`, which is the best value so far times `sign`. */
type Search<Values> = (
  runs: Runs,
  values: Values,
  sign: number,
  bests: Float64Array,
  chosen: Int32Array,
  rows: Uint32Array,
) => number;

const chooseNumbers: Search<Float64Array> = ({ groups, ends }, numbers, sign, bests, chosen, rows) => {
  let count = 0;
  for (let run = 0, row = 0; run < ends.length; run++) {
    const group = groups[run]!;
    let best = bests[group]!;
    let bestRow = -1;
    for (const end = ends[run]!; row < end; row++) {
      const value = sign * numbers[row]!;
      if (value <= best || value !== value) continue;
      best = value;
      bestRow = row;
    }
    if (bestRow < 0) continue;
    bests[group] = best;
    chosen[count] = group;
    rows[count++] = bestRow;
  }
  return count;
};

const chooseLongs: Search<Int32Array> = ({ groups, ends }, halves, sign, bests, chosen, rows) => {
  let count = 0;
  for (let run = 0, row = 0; run < ends.length; run++) {
    const slot = 2 * groups[run]!;
    let bestRow = -1;
    for (const end = ends[run]!; row < end; row++) {
      if (halves[2 * row + 1] === NULL_INT && halves[2 * row] === 0) continue;
      const low = sign * (halves[2 * row]! >>> 0);
      const high = sign * halves[2 * row + 1]!;
      if (high < bests[slot + 1]! || (high === bests[slot + 1] && low <= bests[slot]!)) continue;
      bests[slot] = low;
      bests[slot + 1] = high;
      bestRow = row;
    }
    if (bestRow < 0) continue;
    chosen[count] = groups[run]!;
    rows[count++] = bestRow;
  }
  return count;
};

function extremeText(sign: number, option: string, column: string): Chooser {
  const bests: (string | undefined)[] = [];
  return ({ groups, ends, size }, cells, chosen, rows) => {
    const [{ texts }, isNull] = [cells, nullTest(cells)];
    while (bests.length < size) bests.push(undefined);
    let count = 0;
    for (let run = 0, row = 0; run < ends.length; run++) {
      const group = groups[run]!;
      let bestRow = -1;
      for (const end = ends[run]!; row < end; row++) {
        const text = texts[row];
        const best = bests[group];
        if (text === undefined) throw notText(option, column);
        if ((best !== undefined && sign * compareBytewise(text, best) <= 0) || isNull(row)) continue;
        bests[group] = text;
        bestRow = row;
      }
      if (bestRow < 0) continue;
      chosen[count] = group;
      rows[count++] = bestRow;
    }
    return count;
  };
}
