import type { Table, Vector } from "@kc/kdb";
import { Cells } from "../columns/cells.js";
import { compareBytewise, laneOf, Q } from "../../kernels/types.js";
import { gatherSlowly, halvesOf, SLICE_ROWS, tableOf } from "../../kernels/vectors.js";
import type { Pace } from "../../pace.js";
import { notText } from "./coders.js";
import type { SortTerm } from "./request.js";

/** Compares a row of one table with a row of another, or of the same one. */
export type RowOrder = (left: number, right: number) => number;

async function textsOf(vector: Vector, name: string, pace: Pace): Promise<readonly string[]> {
  if (vector.type !== Q.list) return vector.values as string[];
  const texts: string[] = [];
  for (let start = 0; start < vector.length; start += SLICE_ROWS) {
    for (const text of new Cells(vector.slice(start, start + SLICE_ROWS)).texts) {
      if (text === undefined) throw notText("orderBy", name);
      texts.push(text);
    }
    await pace();
  }
  return texts;
}

/** As in q, a null is less than every value. Only a float's is not stored that way. */
async function columnOrder(left: Vector, right: Vector, name: string, pace: Pace): Promise<RowOrder> {
  const lane = laneOf(left.type);
  if (lane === "text") {
    const a = await textsOf(left, name, pace);
    const b = right === left ? a : await textsOf(right, name, pace);
    return (i, j) => compareBytewise(a[i]!, b[j]!);
  }
  if (lane === "long") {
    const [a, b] = [halvesOf(left.values as BigInt64Array), halvesOf(right.values as BigInt64Array)];
    return (i, j) => order(a[2 * i + 1]!, b[2 * j + 1]!) || order(a[2 * i]! ^ SIGN_BIT, b[2 * j]! ^ SIGN_BIT);
  }
  const [a, b] = [left.values as ArrayLike<number>, right.values as ArrayLike<number>];
  return (i, j) => {
    const x = a[i]!;
    const y = b[j]!;
    return x < y ? -1 : x > y ? 1 : +(y !== y) - +(x !== x);
  };
}

const SIGN_BIT = 1 << 31;
const order = (a: number, b: number) => (a < b ? -1 : a > b ? 1 : 0);

export async function rowOrder(left: Table, right: Table, terms: readonly SortTerm[], pace: Pace): Promise<RowOrder> {
  const orders: RowOrder[] = [];
  for (const { name } of terms) orders.push(await columnOrder(left.column(name), right.column(name), name, pace));
  const signs = terms.map(({ isDescending }) => (isDescending ? -1 : 1));
  return (i, j) => {
    for (let term = 0; term < orders.length; term++) {
      const result = orders[term]!(i, j);
      if (result !== 0) return result * signs[term]!;
    }
    return 0;
  };
}

/** A stable merge sort that can stop after any step, which the built-in sort cannot. */
class MergeSort {
  /** See `PairTable.keepsShape`. */
  static readonly keepsShape = new MergeSort(new Uint32Array(0), () => 0);

  from: Uint32Array;
  #to: Uint32Array;
  readonly #compare: RowOrder;
  #width = 1;
  /** These are the next position to fill, the ends of the two runs being merged, and the next row of each. */
  #at = 0;
  #middle = 0;
  #end = 0;
  #left = 0;
  #right = 0;

  constructor(rows: Uint32Array, compare: RowOrder) {
    this.from = rows;
    this.#to = new Uint32Array(rows.length);
    this.#compare = compare;
  }

  /** Moves about `steps` rows, and tells whether any work is left. */
  advance(steps: number): boolean {
    const { length } = this.from;
    while (this.#width < length && steps > 0) {
      if (this.#at === this.#end) {
        this.#left = this.#at;
        this.#right = this.#middle = Math.min(this.#at + this.#width, length);
        this.#end = Math.min(this.#middle + this.#width, length);
      }
      const stop = Math.min(this.#end, this.#at + steps);
      steps -= stop - this.#at;
      this.#merge(stop);
      if (this.#at < length) continue;
      [this.from, this.#to] = [this.#to, this.from];
      this.#width *= 2;
      this.#at = this.#end = 0;
    }
    return this.#width < length;
  }

  #merge(stop: number): void {
    const from = this.from;
    const to = this.#to;
    const compare = this.#compare;
    const middle = this.#middle;
    const end = this.#end;
    let left = this.#left;
    let right = this.#right;
    // Rows that are nearly in order are common, and then a whole run comes before the other.
    const isOrdered = right === end || (this.#width > 4 && compare(from[middle - 1]!, from[right]!) <= 0);
    for (let at = this.#at; at < stop; at++) {
      const takesLeft = left < middle && (isOrdered || right === end || compare(from[left]!, from[right]!) <= 0);
      to[at] = from[takesLeft ? left++ : right++]!;
    }
    this.#at = stop;
    this.#left = left;
    this.#right = right;
  }
}

async function sortRows(rows: Uint32Array, compare: RowOrder, pace: Pace): Promise<Uint32Array> {
  const sort = new MergeSort(rows, compare);
  while (sort.advance(SLICE_ROWS / 4)) await pace();
  return sort.from;
}

function ascends(start: number, end: number, compare: RowOrder): boolean {
  for (let row = start; row < end; row++) if (compare(row - 1, row) > 0) return false;
  return true;
}

async function isSorted(length: number, compare: RowOrder, pace: Pace): Promise<boolean> {
  for (let start = 1; start < length; start += SLICE_ROWS) {
    if (!ascends(start, Math.min(start + SLICE_ROWS, length), compare)) return false;
    await pace();
  }
  return true;
}

/** The rows of the sorted table from `start` up to `end`. Rows that tie keep their order. */
export async function sortTable(table: Table, terms: readonly SortTerm[], start: number, end: number, pace: Pace) {
  const compare = await rowOrder(table, table, terms, pace);
  // The groups of a table that is sorted by their keys are found in order.
  if (start === 0 && end >= table.length && (await isSorted(table.length, compare, pace))) return table;
  const rows = new Uint32Array(table.length);
  for (let row = 0; row < rows.length; row++) rows[row] = row;
  const sorted = await sortRows(rows, compare, pace);
  return takeRows(table, sorted.subarray(start, Math.min(end, rows.length)), pace);
}

/** The rows that come before row 0 of the other table. */
export function rowsBefore(length: number, compare: RowOrder): Uint32Array {
  const rows = new Uint32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) if (compare(row, 0) < 0) rows[count++] = row;
  return rows.subarray(0, count);
}

/**
 * Drops most of the rows that cannot be among the `wanted` first, with about one comparison for each. No row after the
 * `wanted` first of a sample can be, and the sample's size balances sorting it against sorting what is left.
 */
export async function shortlist(
  rows: Uint32Array,
  wanted: number,
  compare: RowOrder,
  pace: Pace,
): Promise<Uint32Array> {
  const stride = Math.floor(Math.sqrt(rows.length / wanted));
  if (stride < 2) return rows;
  const sample = new Uint32Array(Math.floor(rows.length / stride)).map((_, at) => rows[at * stride]!);
  const last = (await sortRows(sample, compare, pace))[wanted - 1]!;
  const kept = new Uint32Array(rows.length);
  let count = 0;
  for (const row of rows) if ((compare(row, last) || row - last) <= 0) kept[count++] = row;
  return kept.subarray(0, count);
}

export async function takeRows(table: Table, rows: Uint32Array, pace: Pace): Promise<Table> {
  const columns: Vector[] = [];
  for (const index of table.columns.keys()) columns.push(await gatherSlowly(table.column(index), rows, pace));
  return tableOf(table.columns, columns);
}
