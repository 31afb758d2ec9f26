// Each loop here has two forms. For runs, a group's total stays in a register. For rows that come in no runs, that would
// only add a loop around each row.
import { isGenericNull } from "@kc/kdb/columns";
import type { Chunk } from "./chunk.js";
import type { Grouped } from "./groups.js";
import { NULL_INT, physicalType, Q, TWO_32 } from "./types.js";
import { nullOf } from "./vectors.js";

export function countRows({ groups, ends }: Grouped, counts: Float64Array): void {
  if (!ends) for (let row = 0; row < groups.length; row++) counts[groups[row]!]!++;
  else
    for (let run = 0; run < ends.length; run++) counts[groups[run]!]! += ends[run]! - (run === 0 ? 0 : ends[run - 1]!);
}

/** Gives a test of whether a row is null. In a nested column only q's `::` is, and an empty string is a value. */
export function nullTest(chunk: Chunk): (row: number) => boolean {
  const { type, vector } = chunk;
  if (vector.type === Q.list) return (row) => isGenericNull(vector.values[row]!);
  if (physicalType(type) === "text") {
    const [{ texts }, none] = [chunk, nullOf(type).values[0]];
    return (row) => texts[row] === none;
  }
  const { numbers } = chunk;
  return (row) => Number.isNaN(numbers[row]);
}

export function countValues({ groups, ends }: Grouped, chunk: Chunk, counts: Float64Array): void {
  const isNull = nullTest(chunk);
  for (let run = 0, row = 0; run < groups.length; run++) {
    let count = 0;
    for (const end = ends ? ends[run]! : run + 1; row < end; row++) count += +!isNull(row);
    counts[groups[run]!]! += count;
  }
}

/** Each group has its sum and its count side by side. */
export function addNumbers({ groups, ends }: Grouped, numbers: Float64Array, sums: Float64Array): void {
  for (let row = 0; !ends && row < groups.length; row++) {
    const value = numbers[row]!;
    if (value !== value) continue;
    sums[2 * groups[row]!]! += value;
    sums[2 * groups[row]! + 1]!++;
  }
  for (let run = 0, row = 0; ends && run < ends.length; run++) {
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

/** Each group has the sums of its low and of its high halves, its count, and what has been carried out of those. */
export function addLongs({ groups, ends }: Grouped, halves: Int32Array, sums: Float64Array): void {
  for (let row = 0; !ends && row < groups.length; row++) {
    const low = halves[2 * row]!;
    const high = halves[2 * row + 1]!;
    if (high === NULL_INT && low === 0) continue;
    const slot = 4 * groups[row]!;
    sums[slot]! += low >>> 0;
    sums[slot + 1]! += high;
    sums[slot + 2]!++;
  }
  for (let run = 0, row = 0; ends && run < ends.length; run++) {
    const slot = 4 * groups[run]!;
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
  }
}

/** Each group has its weighted sum and the sum of its weights. A row counts only if it has both of its values. */
export function addProducts(
  { groups, ends }: Grouped,
  weights: Float64Array,
  values: Float64Array,
  sums: Float64Array,
): void {
  for (let row = 0; !ends && row < groups.length; row++) {
    const weight = weights[row]!;
    const value = values[row]!;
    if (weight !== weight || value !== value) continue;
    sums[2 * groups[row]!]! += weight * value;
    sums[2 * groups[row]! + 1]! += weight;
  }
  for (let run = 0, row = 0; ends && run < ends.length; run++) {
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

/** Brings each group's halves below 2^32, so that they stay exact as doubles for a million more rows. */
export function carry(sums: Float64Array): void {
  for (let slot = 0; slot < sums.length; slot += 4) {
    const fromLows = Math.floor(sums[slot]! / TWO_32);
    sums[slot]! -= fromLows * TWO_32;
    const highs = sums[slot + 1]! + fromLows;
    const fromHighs = Math.floor(highs / TWO_32);
    sums[slot + 1] = highs - fromHighs * TWO_32;
    sums[slot + 3]! += fromHighs;
  }
}
