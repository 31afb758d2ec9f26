import { typeName, type Vector } from "@kc/kdb";
import { invalidOption } from "../../options.js";
import { Cells } from "../columns/cells.js";
import { laneOf, MAX_INT, MAX_LONG, MS_PER_DAY, Q } from "../../kernels/types.js";
import { allocate, nullOf } from "../../kernels/vectors.js";

// A bucket starts at a multiple of its step, as with q's `xbar`. A null and each infinity are buckets of their own.

const MIN_LONG = -MAX_LONG;

const belowRange = (type: number) => invalidOption(`every floors a value to below the lowest ${typeName(type)}`);

/**
 * `bucket` holds a first value, a last value and the step. This sets the first two to those of a row's bucket. They
 * stay in a typed array, where V8 works on them without making bigints.
 */
export function findBucket(values: BigInt64Array, row: number, bucket: BigInt64Array, type: number): void {
  const value = values[row]!;
  const step = bucket[2]!;
  if (value <= MIN_LONG || value === MAX_LONG) {
    bucket[0] = bucket[1] = value;
    return;
  }
  const remainder = value % step;
  const behind = remainder < 0n ? remainder + step : remainder;
  if (value <= behind + MIN_LONG) throw belowRange(type);
  const start = value - behind;
  bucket[0] = start;
  bucket[1] = start > MAX_LONG - step ? MAX_LONG - 1n : start + step - 1n;
}

/** Floors numbers in the form that `Cells` gives them. */
export function floorNumbers(type: number, numbers: Float64Array, step: number, floored: Float64Array): Float64Array {
  const isWhole = type !== Q.real && type !== Q.float && type !== Q.datetime;
  const infinity = !isWhole ? Infinity : type === Q.short ? 32767 : MAX_INT;
  for (let row = 0; row < numbers.length; row++) {
    const value = numbers[row]!;
    // Adding zero turns a negative zero into a plain one.
    const start = Math.abs(value) === infinity ? value : Math.floor(value / step) * step + 0;
    if (isWhole && start <= -infinity && start !== value) throw belowRange(type);
    floored[row] = type === Q.real ? Math.fround(start) : start;
  }
  return floored;
}

/** The start of each value's bucket, in the same type. */
export function floorVector(vector: Vector, step: number | bigint): Vector {
  const { type, length } = vector;
  const result = allocate(type, length);
  if (laneOf(type) === "long") {
    const bucket = BigInt64Array.of(0n, 0n, BigInt(step));
    for (let row = 0; row < length; row++) {
      findBucket(vector.values as BigInt64Array, row, bucket, type);
      (result.values as BigInt64Array)[row] = bucket[0]!;
    }
    return result;
  }
  const none = nullOf(type).values[0] as number;
  const starts = floorNumbers(type, new Cells(vector).numbers, Number(step), new Float64Array(length));
  const unit = type === Q.datetime ? MS_PER_DAY : 1;
  (result.values as Float64Array).set(starts.map((start) => (Number.isNaN(start) ? none : start / unit)));
  return result;
}
