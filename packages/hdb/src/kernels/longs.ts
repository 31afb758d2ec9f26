// V8 works on the items of a BigInt64Array as machine integers, but only until an operator meets -2^63, which is the null.
// From then on that loop makes a bigint for every row, and is ten times slower. So loops tell a null by its 32-bit halves.
import { NULL_INT } from "./types.js";

export const isNullAt = (halves: Int32Array, row: number) => halves[2 * row + 1] === NULL_INT && halves[2 * row] === 0;

/** Whether long `i` of `a` is less than long `j` of `b`. A null is the least. */
export function isLess(a: Int32Array, i: number, b: Int32Array, j: number): boolean {
  const high = a[2 * i + 1]!;
  return high === b[2 * j + 1] ? a[2 * i]! >>> 0 < b[2 * j]! >>> 0 : high < b[2 * j + 1]!;
}

export function copyLong(from: Int32Array, i: number, to: Int32Array, j: number): void {
  to[2 * j] = from[2 * i]!;
  to[2 * j + 1] = from[2 * i + 1]!;
}
