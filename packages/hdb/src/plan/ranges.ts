import { MAX_LONG, physicalType, Q, TOLERANCE } from "../kernels/types.js";

/** A number, date or time in the form that its column's rows are compared in. A null is NaN. */
export type Key = number | bigint;

type Interval = readonly [min: Key, max: Key];

/** A set of values. The intervals include both ends, ascend and do not overlap. For a long's types they are bigints. */
export interface Ranges {
  intervals: readonly Interval[];
  hasNull: boolean;
}

const DOUBLE = new Float64Array(1);
const BITS = new BigInt64Array(DOUBLE.buffer);

/** The double that follows `value`. Nothing follows infinity. */
function nextUp(value: number): number {
  if (value === Infinity) return NaN;
  if (value === 0) return Number.MIN_VALUE;
  DOUBLE[0] = value;
  BITS[0]! += value > 0 ? 1n : -1n;
  return DOUBLE[0];
}

const after = (key: Key) => (typeof key === "bigint" ? key + 1n : nextUp(key));
const before = (key: Key) => (typeof key === "bigint" ? key - 1n : -nextUp(-key));
const isNull = (key: Key) => Number.isNaN(key);
const isLong = (key: Key) => (typeof key === "bigint" || Number.isInteger(key)) && key >= -MAX_LONG && key <= MAX_LONG;

export function everything(type: number): Ranges {
  return { intervals: [physicalType(type) === "long" ? [-MAX_LONG, MAX_LONG] : [-Infinity, Infinity]], hasNull: true };
}

/** The values of a type that equal the key. If a long's would be a fraction, the ends cross. */
function equalTo(key: Key, type: number): Interval {
  if (physicalType(type) === "long") {
    if (typeof key === "bigint") return [key, key];
    const finite = Math.max(-(2 ** 64), Math.min(key, 2 ** 64));
    return [BigInt(Math.ceil(finite)), BigInt(Math.floor(finite))];
  }
  const value = Number(key);
  const slack = type === Q.float && Number.isFinite(value) ? Math.abs(value) * TOLERANCE : 0;
  return [value - slack, value + slack];
}

/** The values from the key upwards, or above it. As in q, a null is less than everything else. */
export function above(key: Key, type: number, isInclusive: boolean): Ranges {
  const all = everything(type);
  if (isNull(key)) return { ...all, hasNull: isInclusive };
  const [min, max] = equalTo(key, type);
  return intersect(all, { intervals: [[isInclusive ? min : after(max), all.intervals[0]![1]]], hasNull: false });
}

export const below = (key: Key, type: number, isInclusive: boolean) => complement(above(key, type, !isInclusive), type);

export function anyOf(keys: readonly Key[], type: number): Ranges {
  const values = keys.filter((key) => !isNull(key));
  // A list can be long, and only a typed array sorts without calling back.
  const sorted =
    physicalType(type) === "long"
      ? BigInt64Array.from(values.filter(isLong), BigInt)
      : Float64Array.from(values, Number);
  const intervals: [Key, Key][] = [];
  for (const key of sorted.sort()) {
    const [min, max] = equalTo(key, type);
    const last = intervals.at(-1);
    if (!last || min > last[1]) intervals.push([min, max]);
    else if (max > last[1]) last[1] = max;
  }
  return intersect(everything(type), { intervals, hasNull: keys.some(isNull) });
}

export function complement({ intervals, hasNull }: Ranges, type: number): Ranges {
  const [least, greatest] = everything(type).intervals[0]!;
  const starts = [least, ...intervals.map(([, max]) => after(max))];
  const gaps = starts.map((start, at): Interval => [
    start,
    at < intervals.length ? before(intervals[at]![0]) : greatest,
  ]);
  return { intervals: gaps.filter(([min, max]) => min <= max), hasNull: !hasNull };
}

export function intersect(a: Ranges, b: Ranges): Ranges {
  const intervals: Interval[] = [];
  for (let i = 0, j = 0; i < a.intervals.length && j < b.intervals.length;) {
    const [left, right] = [a.intervals[i]!, b.intervals[j]!];
    const [min, max] = [left[0] > right[0] ? left[0] : right[0], left[1] < right[1] ? left[1] : right[1]];
    if (min <= max) intervals.push([min, max]);
    if (left[1] < right[1]) i++;
    else j++;
  }
  return { intervals, hasNull: a.hasNull && b.hasNull };
}

/** Whether the set has all of the values from `min` to `max`, or none of them. It is `undefined` if it has some. */
export function covers({ intervals }: Ranges, min: Key, max: Key): boolean | undefined {
  const near = intervals.find((interval) => interval[1] >= min);
  if (!near || near[0] > max) return false;
  return near[0] <= min && near[1] >= max ? true : undefined;
}
