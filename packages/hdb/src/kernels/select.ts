// Each `select` loop writes the positions that pass to the start of `kept`, and gives their number. None has a branch
// on the outcome, which the processor could not predict for unsorted values.
import type { Pace } from "../pace.js";
import { isNullAt } from "./longs.js";
import { halvesOf, SLICE_ROWS } from "./vectors.js";

/** `bounds` holds the least and the greatest value of each interval, in ascending order. */
export function selectNumbers(
  values: Float64Array,
  bounds: Float64Array,
  keepsNull: number,
  kept: Uint32Array,
): number {
  let count = 0;
  if (bounds.length === 2) {
    const min = bounds[0]!;
    const max = bounds[1]!;
    for (let at = 0; at < values.length; at++) {
      const value = values[at]!;
      kept[count] = at;
      count += (+(value >= min) & +(value <= max)) | (+(value !== value) & keepsNull);
    }
    return count;
  }
  for (let at = 0; at < values.length; at++) {
    const value = values[at]!;
    let found = 0;
    for (let left = bounds.length >> 1, half; (half = left >> 1) > 0; left -= half) {
      found += +(bounds[found + 2 * half]! <= value) * 2 * half;
    }
    kept[count] = at;
    count += (+(value >= bounds[found]!) & +(value <= bounds[found + 1]!)) | (+(value !== value) & keepsNull);
  }
  return count;
}

export function selectLongs(
  values: BigInt64Array,
  bounds: BigInt64Array,
  keepsNull: number,
  kept: Uint32Array,
): number {
  const halves = halvesOf(values);
  let count = 0;
  if (bounds.length === 2) {
    const min = bounds[0]!;
    const max = bounds[1]!;
    for (let at = 0; at < values.length; at++) {
      const value = values[at]!;
      kept[count] = at;
      count += isNullAt(halves, at) ? keepsNull : +(value >= min) & +(value <= max);
    }
    return count;
  }
  for (let at = 0; at < values.length; at++) {
    kept[count] = at;
    if (isNullAt(halves, at)) {
      count += keepsNull;
      continue;
    }
    const value = values[at]!;
    let found = 0;
    for (let left = bounds.length >> 1, half; (half = left >> 1) > 0; left -= half) {
      found += +(bounds[found + 2 * half]! <= value) * 2 * half;
    }
    count += +(value >= bounds[found]!) & +(value <= bounds[found + 1]!);
  }
  return count;
}

/** Finds the values from `min` to `max` in stretches that ascend, and gives their start and end in each. */
export function searchStretches(
  values: Float64Array | BigInt64Array,
  ends: Uint32Array,
  min: number | bigint,
  max: number | bigint,
): Uint32Array {
  const bounds = new Uint32Array(2 * ends.length);
  for (let at = 0; at < bounds.length; at++) {
    const isStart = at % 2 === 0;
    let low = !isStart ? bounds[at - 1]! : at === 0 ? 0 : ends[at / 2 - 1]!;
    for (let high = ends[at >> 1]!; low < high;) {
      const middle = (low + high) >>> 1;
      if (isStart ? values[middle]! >= min : values[middle]! > max) high = middle;
      else low = middle + 1;
    }
    bounds[at] = low;
  }
  return bounds;
}

export function joinSlices(rows: Uint32Array, bounds: Uint32Array): Uint32Array {
  let count = 0;
  for (let at = 0; at < bounds.length; at += 2) count += bounds[at + 1]! - bounds[at]!;
  const joined = new Uint32Array(count);
  for (let at = 0, to = 0; at < bounds.length; at += 2) {
    for (let from = bounds[at]!; from < bounds[at + 1]!; from++) joined[to++] = rows[from]!;
  }
  return joined;
}

export function rowsAt(rows: Uint32Array, positions: Uint32Array): Uint32Array {
  const found = new Uint32Array(positions.length);
  for (let at = 0; at < found.length; at++) found[at] = rows[positions[at]!]!;
  return found;
}

/** A symbol's verdict is made of these bits, so one that is untested has neither. */
export const PASSES = 1;
export const TESTED = 2;

/** A table with an entry for each symbol has the null's first. */
export const slotOf = (index: number) => (index < 0 ? 0 : index + 1);

export function selectIndices(indices: Int32Array, verdicts: Uint8Array, kept: Uint32Array): number {
  let count = 0;
  for (let at = 0; at < indices.length; at++) {
    const index = indices[at]!;
    kept[count] = at;
    // Looking up `slotOf` and `PASSES` for each row would take a third of the time.
    count += verdicts[index < 0 ? 0 : index + 1]! & 1;
  }
  return count;
}

/** The first position from `start` on whose symbol has no verdict yet. */
export function nextUntested(indices: Int32Array, verdicts: Uint8Array, start: number): number {
  while (start < indices.length && verdicts[slotOf(indices[start]!)] !== 0) start++;
  return start;
}

/** A chained hash table of a domain's first `size` symbols. A Map of millions would take several times the memory. */
interface SymbolIndex {
  size: number;
  heads: Int32Array;
  next: Int32Array;
}

const symbolIndexes = new WeakMap<readonly string[], SymbolIndex>();

function bucketOf(symbol: string, heads: Int32Array): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < symbol.length; at++) hash = Math.imul(hash ^ symbol.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) & (heads.length - 1);
}

/** Every index at which a domain has one of the symbols. The domain is hashed once, and after that only its new symbols. */
export async function indicesOf(names: readonly string[], wanted: readonly string[], pace: Pace): Promise<number[]> {
  let index = symbolIndexes.get(names);
  if (!index) symbolIndexes.set(names, (index = { size: 0, heads: new Int32Array(1), next: new Int32Array(0) }));
  while (index.size < names.length) {
    if (names.length > index.next.length) {
      const room = 2 ** Math.ceil(Math.log2(names.length + 1));
      Object.assign(index, { size: 0, heads: new Int32Array(room / 2), next: new Int32Array(room) });
    }
    const { heads, next } = index;
    for (const end = Math.min(index.size + SLICE_ROWS, names.length); index.size < end;) {
      const bucket = bucketOf(names[index.size]!, heads);
      next[index.size] = heads[bucket]!;
      heads[bucket] = ++index.size;
    }
    await pace();
  }
  const found: number[] = [];
  for (const symbol of wanted) {
    for (let slot = index.heads[bucketOf(symbol, index.heads)]!; slot > 0; slot = index.next[slot - 1]!) {
      if (names[slot - 1] === symbol) found.push(slot - 1);
    }
  }
  return found;
}
