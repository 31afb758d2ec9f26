import { k, typeName, type SimpleTypeName, type Table, type Vector } from "@kc/kdb";
import { indexedSymbols, vector as vectorOf } from "@kc/kdb/columns";
import type { Pace } from "../pace.js";
import type { ColumnInfo } from "../types.js";
import { copyLong } from "./longs.js";
import { NULL_INT, Q } from "./types.js";

export { vectorOf };

/** Tables are read, cached and summed up in blocks of this many rows. */
export const BLOCK_ROWS = 65_536;
/** Long loops look at the clock after this many rows. */
export const SLICE_ROWS = 32_768;

type Values = Vector["values"];
const NULLS = new Map<number, Vector>();
let everyRow: Uint32Array | undefined;

/** The numbers from 0 up to `length`, which is at most a block's. They are shared, so do not change them. */
export function allRows(length: number): Uint32Array {
  return (everyRow ??= new Uint32Array(BLOCK_ROWS).map((_, row) => row)).subarray(0, length);
}

/** How many of the ascending `rows` are less than `row`. */
export function countBelow(rows: Uint32Array, row: number): number {
  let low = 0;
  for (let high = rows.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (rows[middle]! < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** One null of a type: an empty string for a nested column, and zero where the type has none. Do not change it. */
export function nullOf(type: number): Vector {
  let vector = NULLS.get(type);
  if (!vector) {
    const name = typeName(type) as SimpleTypeName | "list";
    vector = name === "list" ? k.list([k.string("")]) : k[name]([name === "boolean" || name === "byte" ? 0 : null]);
    NULLS.set(type, vector);
  }
  return vector;
}

/** A vector whose items the caller must fill in. */
export function allocate(type: number, length: number): Vector {
  return vectorOf(type, new (nullOf(type).values.constructor as new (length: number) => Values)(length));
}

/** Each item of `items`, repeated up to the row that stands beside it in `ends`. */
export function expand(items: Vector, ends: Uint32Array): Vector {
  const { indexed } = items;
  if (indexed)
    return indexedSymbols(expand(vectorOf(Q.int, indexed.indices), ends).values as Int32Array, indexed.names);
  const result = allocate(items.type, ends.at(-1) ?? 0);
  const [from, to] = [items.values as unknown[], result.values as unknown[]];
  for (let run = 0; run < ends.length; run++) to.fill(from[run], run === 0 ? 0 : ends[run - 1], ends[run]);
  return result;
}

/** The same items in memory of their own. */
export function copyOf(vector: Vector): Vector {
  const { indexed } = vector;
  return indexed
    ? indexedSymbols(indexed.indices.slice(), indexed.names)
    : vectorOf(vector.type, vector.values.slice());
}

export function copyInto(target: Vector, at: number, { values }: Vector): void {
  if (!Array.isArray(values)) return (target.values as Uint8Array).set(values as Uint8Array, at);
  const slots = target.values as unknown[];
  for (let row = 0; row < values.length; row++) slots[at + row] = values[row];
}

export function halvesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

/** The items at `rows`, of which the vector's first is row `first`. Unlike `take`, it makes no bigint for each long. */
export function gather(vector: Vector, rows: Uint32Array, first = 0): Vector {
  const { indexed } = vector;
  if (indexed) return indexedSymbols(gatherInts(indexed.indices, rows, first), indexed.names);
  const { type, values } = vector;
  if (values instanceof Int32Array) return vectorOf(type, gatherInts(values, rows, first));
  if (!(values instanceof BigInt64Array || values instanceof Float64Array)) {
    return vector.take(first === 0 ? rows : rows.map((row) => row - first));
  }
  const result = allocate(type, rows.length);
  gatherPairs(halvesOf(values), rows, first, halvesOf(result.values as BigInt64Array));
  return result;
}

function gatherPairs(from: Int32Array, rows: Uint32Array, first: number, to: Int32Array): void {
  for (let at = 0; at < rows.length; at++) copyLong(from, rows[at]! - first, to, at);
}

function gatherInts(values: Int32Array, rows: Uint32Array, first: number): Int32Array {
  const result = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) result[at] = values[rows[at]! - first]!;
  return result;
}

/** Puts each item of `items` at the position in `target` that stands beside it in `positions`. */
export function scatter(target: Vector, positions: Uint32Array, items: Vector): void {
  if (items.values instanceof BigInt64Array || items.values instanceof Float64Array) {
    const [from, to] = [halvesOf(items.values), halvesOf(target.values as BigInt64Array)];
    for (let index = 0; 2 * index < from.length; index++) copyLong(from, index, to, positions[index]!);
  } else {
    const [from, to] = [items.values as unknown[], target.values as unknown[]];
    for (let index = 0; index < from.length; index++) to[positions[index]!] = from[index];
  }
}

/** An enumeration's indices in 32 bits, with -1 for a null, and the size of domain that they need. */
export function narrowIndices(stored: Int32Array | BigInt64Array): { indices: Int32Array; needs: number } {
  const indices = new Int32Array(stored.length);
  return { indices, needs: narrow(halvesOf(stored), stored.BYTES_PER_ELEMENT === 8, indices) };
}

function narrow(words: Int32Array, isWide: boolean, indices: Int32Array): number {
  let needs = 0;
  for (let row = 0; row < indices.length; row++) {
    const low = isWide ? words[2 * row]! : words[row]!;
    const high = isWide ? words[2 * row + 1]! : 0;
    if (high === 0 && low >= 0) {
      indices[row] = low;
      if (low >= needs) needs = low + 1;
    } else if (isWide ? high === NULL_INT && low === 0 : low === NULL_INT) indices[row] = -1;
    else return Infinity;
  }
  return needs;
}

/** Joins tables that have the same columns and types. Symbols are no longer indices in the result. */
export async function joinTables(tables: readonly Table[], pace: Pace): Promise<Table> {
  const length = tables.reduce((sum, table) => sum + table.length, 0);
  const columns: Vector[] = [];
  for (const index of tables[0]!.columns.keys()) {
    const first = tables[0]!.column(index);
    const joined =
      tables.length === 1 ? vectorOf(first.type, first.values, first.attribute) : allocate(first.type, length);
    let at = 0;
    for (const table of tables.length === 1 ? [] : tables) {
      // A slice resolves its symbols apart from the batch, which then does not hold on to them.
      copyInto(joined, at, table.column(index).slice());
      at += table.length;
      await pace();
    }
    columns.push(joined);
  }
  return tableOf(tables[0]!.columns, columns);
}

export function tableOf(names: readonly string[], vectors: readonly Vector[]): Table {
  return k.table(new Map(names.map((name, index) => [name, vectors[index]])));
}

export function typeOfColumn({ type }: Pick<ColumnInfo, "type">): number {
  return type === "unknown" || type === "string" ? Q.list : Q[type];
}
