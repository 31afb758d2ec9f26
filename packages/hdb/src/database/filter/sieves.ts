import { indexAt, Scratch, type Cells } from "../columns/cells.js";
import { PairTable, pairsOfNumbers } from "../columns/pair-table.js";
import { highHalf, lowHalf, MAX_LONG, NULL_LONG, type Lane } from "../../kernels/types.js";
import { compareKeys, type Key } from "./operand.js";

/** Copies those of `rows` that pass to the start of `kept`, which may be the same memory, and gives their number. */
export type Sieve = (cells: Cells, rows: Uint32Array, kept: Uint32Array) => number;

export interface Bounds {
  gt?: Key;
  gte?: Key;
  lt?: Key;
  lte?: Key;
}

export function isTooLow({ gt, gte }: Bounds, key: Key): boolean {
  return (gt !== undefined && compareKeys(key, gt) <= 0) || (gte !== undefined && compareKeys(key, gte) < 0);
}

export function isTooHigh({ lt, lte }: Bounds, key: Key): boolean {
  return (lt !== undefined && compareKeys(key, lt) >= 0) || (lte !== undefined && compareKeys(key, lte) > 0);
}

export const isInBounds = (bounds: Bounds, key: Key) => !isTooLow(bounds, key) && !isTooHigh(bounds, key);

export const KEEP_NONE: Sieve = () => 0;

export function rangeSieve(lane: Exclude<Lane, "text">, bounds: Bounds): Sieve {
  return lane === "long" ? longRange(bounds) : numberRange(bounds);
}

/** The double that follows `value`. Nothing follows infinity. */
function nextUp(value: number): number {
  if (value === Infinity) return NaN;
  if (value === 0) return Number.MIN_VALUE;
  const double = Float64Array.of(value);
  new BigInt64Array(double.buffer)[0]! += value > 0 ? 1n : -1n;
  return double[0]!;
}

function numberRange(bounds: Bounds): Sieve {
  const [gt, gte, lt, lte] = [bounds.gt, bounds.gte, bounds.lt, bounds.lte].map((key) =>
    key === undefined ? undefined : Number(key),
  );
  // A lower bound that is null holds for every value. An upper one makes `max` NaN, which holds for none.
  const isValue = (bound: number | undefined): bound is number => bound !== undefined && !Number.isNaN(bound);
  const min = Math.max(isValue(gt) ? nextUp(gt) : -Infinity, isValue(gte) ? gte : -Infinity);
  const max = Math.min(lt === undefined ? Infinity : isValue(lt) ? -nextUp(-lt) : NaN, lte ?? Infinity);
  const keepsNull = Number(isInBounds(bounds, NaN));
  return ({ numbers }, rows, kept) => keepNumbers(numbers, rows, kept, min, max, keepsNull);
}

// These loops have no branch on the outcome, which the processor could not predict for unsorted values.
// A batch's first test has all of its rows, and is much quicker for not looking them up.
function keepNumbers(
  numbers: Float64Array,
  rows: Uint32Array,
  kept: Uint32Array,
  min: number,
  max: number,
  keepsNull: number,
) {
  const { length } = rows;
  const isAll = length === numbers.length;
  let count = 0;
  for (let at = 0; at < length; at++) {
    const row = isAll ? at : rows[at]!;
    const value = numbers[row]!;
    kept[count] = row;
    count += (+(value >= min) & +(value <= max)) | (+(value !== value) & keepsNull);
  }
  return count;
}

function longRange({ gt, gte, lt, lte }: Bounds): Sieve {
  // A null is stored as the lowest long, so it needs no case of its own. No other bound may reach down to it.
  const whole = (key: Key, round: (value: number) => number, belowAll: bigint) => {
    if (typeof key !== "number") return key as bigint;
    return Number.isNaN(key) ? NULL_LONG : key <= -(2 ** 63) ? belowAll : BigInt(round(Math.min(key, 2 ** 64)));
  };
  const lows = [
    gt === undefined ? NULL_LONG : whole(gt, Math.floor, NULL_LONG) + 1n,
    whole(gte ?? NaN, Math.ceil, -MAX_LONG),
  ];
  const highs = [
    lt === undefined ? MAX_LONG : whole(lt, Math.ceil, -MAX_LONG) - 1n,
    whole(lte ?? MAX_LONG, Math.floor, NULL_LONG),
  ];
  const min = lows.reduce((a, b) => (a > b ? a : b));
  const max = highs.reduce((a, b) => (a < b ? a : b), MAX_LONG);
  if (min > max) return KEEP_NONE;
  const ends = BigInt64Array.of(min, max);
  return ({ vector }, rows, kept) => keepLongs(vector.values as BigInt64Array, rows, kept, ends);
}

/** V8 compares values that come from a BigInt64Array as machine integers, and makes no bigints. */
function keepLongs(values: BigInt64Array, rows: Uint32Array, kept: Uint32Array, ends: BigInt64Array): number {
  const min = ends[0]!;
  const max = ends[1]!;
  const { length } = rows;
  const isAll = length === values.length;
  let count = 0;
  for (let at = 0; at < length; at++) {
    const row = isAll ? at : rows[at]!;
    const value = values[row]!;
    kept[count] = row;
    count += +(value >= min) & +(value <= max);
  }
  return count;
}

/** Keeps the rows whose value is one of `keys`, or with `isWanted` false the others. */
export function memberSieve(lane: Exclude<Lane, "text">, keys: readonly Key[], isWanted: boolean): Sieve {
  const scratch = new Scratch();
  const members = new PairTable();
  if (lane === "long") {
    const longs = keys.map((key) => (Number.isNaN(key) ? NULL_LONG : key));
    for (const key of longs.filter((each) => typeof each === "bigint" || Number.isInteger(each))) {
      members.add(lowHalf(BigInt(key)), highHalf(BigInt(key)));
    }
  } else {
    const pairs = pairsOfNumbers(Float64Array.from(keys, Number), scratch);
    for (let at = 0; at < pairs.length; at += 2) members.add(pairs[at]!, pairs[at + 1]!);
  }
  return (cells, rows, kept) =>
    keepMembers(lane === "long" ? cells.halves : pairsOfNumbers(cells.numbers, scratch), rows, kept, members, isWanted);
}

function keepMembers(pairs: Int32Array, rows: Uint32Array, kept: Uint32Array, members: PairTable, isWanted: boolean) {
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]!;
    kept[count] = row;
    count += +(members.has(pairs[2 * row]!, pairs[2 * row + 1]!) === isWanted);
  }
  return count;
}

type TextTest = (text: string | undefined) => boolean;

/** A symbol's verdict is made of these bits, so one that is untested has neither. */
const FAILS = 1;
const TESTED = 2;

/** An enumeration's symbols are tested once each, when a row first has them. */
export function textSieve(passes: TextTest): Sieve {
  const verdictsByDomain = new WeakMap<readonly string[], Uint8Array>();
  const common = new Uint8Array(1);
  return (cells, rows, kept) => {
    const { domain } = cells;
    if (!domain) return keepTexts(cells.texts, rows, kept, passes);
    const verdicts =
      verdictsByDomain.get(domain) ?? verdictsByDomain.set(domain, new Uint8Array(domain.length + 1)).get(domain)!;
    const count = keepIndices(cells.halves, rows, kept, verdicts, common);
    if (common[0]! & TESTED) return count;
    const doubtful = kept.subarray(0, count);
    testSymbols(cells.halves, doubtful, domain, verdicts, passes);
    return keepIndices(cells.halves, doubtful, kept, verdicts, common);
  };
}

/** Looking through more symbols than this at once would hold the event loop. */
export const MAX_SYMBOLS_SEARCHED = 2 ** 21;

/** A symbol that a domain holds once is found by comparing indices, which is quicker than `general` looks them up. */
export function oneSymbolSieve(symbol: string, general: Sieve): Sieve {
  const byDomain = new WeakMap<readonly string[], Sieve>();
  function sieveFor(domain: readonly string[]): Sieve {
    // An index outside the domain is the null symbol too.
    if (symbol === "" || domain.length > MAX_SYMBOLS_SEARCHED) return general;
    const index = domain.indexOf(symbol);
    if (index < 0) return KEEP_NONE;
    return domain.includes(symbol, index + 1) ? general : longRange({ gte: index, lte: index });
  }
  return (cells, rows, kept) => {
    const { domain, vector } = cells;
    if (!domain || !(vector.values instanceof BigInt64Array)) return general(cells, rows, kept);
    return (byDomain.get(domain) ?? byDomain.set(domain, sieveFor(domain)).get(domain)!)(cells, rows, kept);
  };
}

function keepTexts(texts: Cells["texts"], rows: Uint32Array, kept: Uint32Array, passes: TextTest): number {
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (passes(texts[rows[at]!])) kept[count++] = rows[at]!;
  return count;
}

function testSymbols(
  halves: Int32Array,
  rows: Uint32Array,
  domain: readonly string[],
  verdicts: Uint8Array,
  passes: TextTest,
): void {
  for (let at = 0; at < rows.length; at++) {
    const index = indexAt(halves, rows[at]!, domain.length);
    if (verdicts[index] === 0) verdicts[index] = passes(domain[index] ?? "") ? TESTED : TESTED | FAILS;
  }
}

/** It keeps the rows whose symbols are untested too, and leaves in `common` the bits that all the verdicts had. */
function keepIndices(
  halves: Int32Array,
  rows: Uint32Array,
  kept: Uint32Array,
  verdicts: Uint8Array,
  common: Uint8Array,
): number {
  const size = verdicts.length - 1;
  const { length } = rows;
  const isAll = 2 * length === halves.length;
  let count = 0;
  let bits = (common[0] = TESTED);
  for (let at = 0; at < length; at++) {
    const row = isAll ? at : rows[at]!;
    const verdict = verdicts[indexAt(halves, row, size)]!;
    kept[count] = row;
    count += ~verdict & FAILS;
    bits &= verdict;
  }
  common[0] = bits;
  return count;
}

export function allOf(sieves: readonly Sieve[]): Sieve {
  if (sieves.length === 1) return sieves[0]!;
  return (cells, rows, kept) => {
    if (sieves.length === 0) kept.set(rows);
    return sieves.reduce((left, sieve) => kept.subarray(0, sieve(cells, left, kept)), rows).length;
  };
}
