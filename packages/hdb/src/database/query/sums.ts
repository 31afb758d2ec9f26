import { floorDivide } from "@kc/internal";
import type { Vector } from "@kc/kdb";
import { nullTest, type Cells } from "../columns/cells.js";
import { MAX_LONG, NULL_INT, NULL_LONG, Q, TWO_32 } from "../../kernels/types.js";
import { halvesOf, vectorOf } from "../../kernels/vectors.js";
import { Totals, type Accumulator, type Runs } from "./accumulator.js";
import { tooLarge } from "./bounds.js";

/** A total below this stays exact as a double when one more batch's is added. */
const SPILL_AT = 2 ** 52;

function longsOf(type: number, start: number, end: number, valueOf: (group: number) => bigint): Vector {
  const values = new BigInt64Array(end - start);
  for (let group = start; group < end; group++) values[group - start] = valueOf(group);
  return vectorOf(type, values);
}

/** Whole totals from 0 to 2^53, as longs. `totals` has a group's at every `stride`. */
function exactLongs(type: number, totals: Float64Array, stride: number, start: number, end: number): Vector {
  const values = new BigInt64Array(end - start);
  const halves = halvesOf(values);
  for (let at = 0; at < values.length; at++) {
    const total = totals[stride * (start + at)]!;
    halves[2 * at] = total;
    halves[2 * at + 1] = total / TWO_32;
  }
  return vectorOf(type, values);
}

function floatsOf(start: number, end: number, valueOf: (group: number) => number): Vector {
  const values = new Float64Array(end - start);
  for (let group = start; group < end; group++) values[group - start] = valueOf(group);
  return vectorOf(Q.float, values);
}

/** Counts the rows, or with an input those in which it is not null. */
export function counter(): Accumulator {
  const totals = new Totals();
  return {
    add({ groups, ends, size }, [cells], weight) {
      const counts = totals.reserve(size);
      const isNull = cells && nullTest(cells);
      for (let run = 0, row = 0; run < ends.length; run++) {
        const end = ends[run]!;
        let count = end - row;
        if (isNull) for (; row < end; row++) count -= +isNull(row);
        counts[groups[run]!]! += count * weight;
        row = end;
      }
    },
    finish: (start, end) => exactLongs(Q.long, totals.reserve(end), 1, start, end),
  };
}

/** Each group has its sum and its count side by side. */
export function floatSummer(func: "sum" | "avg"): Accumulator {
  const totals = new Totals();
  return {
    add: (runs, [cells]) => addNumbers(runs, cells!.numbers, totals.reserve(2 * runs.size)),
    finish(start, end) {
      const sums = totals.reserve(2 * end);
      return floatsOf(start, end, (group) => sums[2 * group]! / (func === "avg" ? sums[2 * group + 1]! : 1));
    },
  };
}

function addNumbers({ groups, ends }: Runs, numbers: Float64Array, sums: Float64Array): void {
  for (let run = 0, row = 0; run < ends.length; run++) {
    const slot = 2 * groups[run]!;
    let sum = sums[slot]!;
    let count = 0;
    for (const end = ends[run]!; row < end; row++) {
      const value = numbers[row]!;
      if (value !== value) continue;
      sum += value;
      count++;
    }
    sums[slot] = sum;
    sums[slot + 1]! += count;
  }
}

/** Each group has the sums of its low and of its high halves, and its count. What outgrows those goes to a bigint. */
export function integerSummer(func: "sum" | "avg", type: number, name: string): Accumulator {
  const totals = new Totals();
  const spilled = new Map<number, bigint>();

  function sumOf(sums: Float64Array, group: number): bigint {
    return (spilled.get(group) ?? 0n) + BigInt(sums[3 * group]!) + (BigInt(sums[3 * group + 1]!) << 32n);
  }

  function add(runs: Runs, [cells]: readonly Cells[]): void {
    const sums = totals.reserve(3 * runs.size);
    if (addLongs(runs, cells!.halves, sums) < SPILL_AT) return;
    for (const group of runs.groups) {
      if (sums[3 * group]! + Math.abs(sums[3 * group + 1]!) < SPILL_AT) continue;
      spilled.set(group, sumOf(sums, group));
      sums[3 * group] = sums[3 * group + 1] = 0;
    }
  }

  function finish(start: number, end: number): Vector {
    const sums = totals.reserve(3 * end);
    const countOf = (group: number) => sums[3 * group + 2]!;
    if (func === "avg" && type !== Q.timespan)
      return floatsOf(start, end, (group) => Number(sumOf(sums, group)) / countOf(group));
    const resultType = type === Q.timespan ? type : Q.long;
    if (func === "sum" && spilled.size === 0 && hasNoHighs(sums, start, end))
      return exactLongs(resultType, sums, 3, start, end);
    return longsOf(resultType, start, end, (group) => {
      const sum = sumOf(sums, group);
      if (func === "avg") return countOf(group) === 0 ? NULL_LONG : floorDivide(sum, BigInt(countOf(group)));
      if (sum > NULL_LONG && sum <= MAX_LONG) return sum;
      throw tooLarge(`select.${name} has the sum ${sum}, which does not fit in 64 bits. Sum fewer rows, or use avg`);
    });
  }

  return { add, finish };
}

function hasNoHighs(sums: Float64Array, start: number, end: number): boolean {
  for (let group = start; group < end; group++) if (sums[3 * group + 1] !== 0) return false;
  return true;
}

/** Adds each run to its group's sums. It gives the size of the largest of those, so that the caller can spill them in time. */
function addLongs({ groups, ends }: Runs, halves: Int32Array, sums: Float64Array): number {
  let largest = 0;
  for (let run = 0, row = 0; run < ends.length; run++) {
    const slot = 3 * groups[run]!;
    let lows = sums[slot]!;
    let highs = sums[slot + 1]!;
    let count = 0;
    for (const end = ends[run]!; row < end; row++) {
      const low = halves[2 * row]!;
      const high = halves[2 * row + 1]!;
      if (high === NULL_INT && low === 0) continue;
      lows += low >>> 0;
      highs += high;
      count++;
    }
    sums[slot] = lows;
    sums[slot + 1] = highs;
    sums[slot + 2]! += count;
    if (lows + Math.abs(highs) > largest) largest = lows + Math.abs(highs);
  }
  return largest;
}

/** Each group has its weighted sum and the sum of its weights. A row counts only if it has both of its values. */
export function weightedAverager(): Accumulator {
  const totals = new Totals();
  return {
    add: (runs, [weights, values]) =>
      addProducts(runs, weights!.numbers, values!.numbers, totals.reserve(2 * runs.size)),
    finish(start, end) {
      const sums = totals.reserve(2 * end);
      return floatsOf(start, end, (group) => sums[2 * group]! / sums[2 * group + 1]!);
    },
  };
}

function addProducts({ groups, ends }: Runs, weights: Float64Array, values: Float64Array, sums: Float64Array): void {
  for (let run = 0, row = 0; run < ends.length; run++) {
    const slot = 2 * groups[run]!;
    let products = sums[slot]!;
    let total = sums[slot + 1]!;
    for (const end = ends[run]!; row < end; row++) {
      const weight = weights[row]!;
      const value = values[row]!;
      if (weight !== weight || value !== value) continue;
      products += weight * value;
      total += weight;
    }
    sums[slot] = products;
    sums[slot + 1] = total;
  }
}
