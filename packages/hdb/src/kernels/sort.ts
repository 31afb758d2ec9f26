import { mergeSort } from "@kc/internal";
import type { Table, Vector } from "@kc/kdb";
import type { Pace } from "../pace.js";
import { Chunk, notText } from "./chunk.js";
import { compareBytewise, physicalType, Q } from "./types.js";
import { allocate, allRows, copyInto, gather, halvesOf, SLICE_ROWS, tableOf } from "./vectors.js";

export interface SortTerm {
  name: string;
  isDescending: boolean;
}

type RowOrder = (left: number, right: number) => number;

async function textsOf(vector: Vector, name: string, pace: Pace): Promise<readonly string[]> {
  if (vector.type !== Q.list) return vector.values as string[];
  const texts: string[] = [];
  for (let start = 0; start < vector.length; start += SLICE_ROWS) {
    for (const text of new Chunk(vector.slice(start, start + SLICE_ROWS)).texts) {
      if (text === undefined) throw notText("orderBy", name);
      texts.push(text);
    }
    await pace();
  }
  return texts;
}

/** As in q, a null is less than every value. Only a float's is not stored that way. */
async function columnOrder(vector: Vector, name: string, pace: Pace): Promise<RowOrder> {
  const physical = physicalType(vector.type);
  if (physical === "text") {
    const texts = await textsOf(vector, name, pace);
    return (i, j) => compareBytewise(texts[i]!, texts[j]!);
  }
  if (physical === "long") {
    const halves = halvesOf(vector.values as BigInt64Array);
    return (i, j) =>
      order(halves[2 * i + 1]!, halves[2 * j + 1]!) || order(halves[2 * i]! ^ SIGN_BIT, halves[2 * j]! ^ SIGN_BIT);
  }
  const numbers = vector.values as ArrayLike<number>;
  return (i, j) => {
    const x = numbers[i]!;
    const y = numbers[j]!;
    return x < y ? -1 : x > y ? 1 : +(y !== y) - +(x !== x);
  };
}

const SIGN_BIT = 1 << 31;
const order = (a: number, b: number) => (a < b ? -1 : a > b ? 1 : 0);

async function rowOrder(keys: readonly Vector[], terms: readonly SortTerm[], pace: Pace): Promise<RowOrder> {
  const orders: RowOrder[] = [];
  for (const [at, { name }] of terms.entries()) orders.push(await columnOrder(keys[at]!, name, pace));
  const signs = terms.map(({ isDescending }) => (isDescending ? -1 : 1));
  return (i, j) => {
    for (let term = 0; term < orders.length; term++) {
      const result = orders[term]!(i, j);
      if (result !== 0) return result * signs[term]!;
    }
    return 0;
  };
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
  const compare = await rowOrder(
    terms.map(({ name }) => table.column(name)),
    terms,
    pace,
  );
  // The groups of a table that is sorted by their keys are found in order.
  if (start === 0 && end >= table.length && (await isSorted(table.length, compare, pace))) return table;
  const all = new Uint32Array(table.length);
  for (let row = 0; row < all.length; row++) all[row] = row;
  const rows = (await mergeSort(all, compare, pace)).subarray(start, Math.min(end, all.length));
  const columns: Vector[] = [];
  for (const name of table.columns) {
    const column = allocate(table.column(name).type, rows.length);
    for (let at = 0; at < rows.length; at += SLICE_ROWS) {
      copyInto(column, at, gather(table.column(name), rows.subarray(at, at + SLICE_ROWS)));
      await pace();
    }
    columns.push(column);
  }
  return tableOf(table.columns, columns);
}

/** The positions of the `wanted` rows that would come first if the keys were sorted, in ascending order. */
export async function topRows(keys: readonly Vector[], terms: readonly SortTerm[], wanted: number, pace: Pace) {
  const compare = await rowOrder(keys, terms, pace);
  const rivals = await shortlist(allRows(keys[0]!.length).slice(), wanted, compare, pace);
  return (await mergeSort(rivals, compare, pace)).subarray(0, wanted).sort();
}

/**
 * Drops most of the rows that cannot be among the `wanted` first, with about one comparison for each. No row after the
 * `wanted` first of a sample can be, and the sample's size balances sorting it against sorting what is left.
 */
async function shortlist(rows: Uint32Array, wanted: number, compare: RowOrder, pace: Pace): Promise<Uint32Array> {
  const stride = Math.floor(Math.sqrt(rows.length / wanted));
  if (stride < 2) return rows;
  const sample = new Uint32Array(Math.floor(rows.length / stride)).map((_, at) => rows[at * stride]!);
  const last = (await mergeSort(sample, compare, pace))[wanted - 1]!;
  const kept = new Uint32Array(rows.length);
  let count = 0;
  for (const row of rows) if ((compare(row, last) || row - last) <= 0) kept[count++] = row;
  return kept.subarray(0, count);
}
