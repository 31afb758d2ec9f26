import { concat, k, typeName, type KdbValue, type SimpleTypeName, type Table, type Vector } from "@kc/kdb";
import type { Pace } from "../pace.js";
import type { ColumnInfo } from "../types.js";
import { Q } from "./types.js";

/** Roughly what a JavaScript object for one row of a nested column takes. */
export const ITEM_BYTES = 200;
const GUID_BYTES = 64;
/** Long loops look at the clock after this many rows. */
export const SLICE_ROWS = 32_768;

type Values = Vector["values"];
const NULLS = new Map<number, Vector>();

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

/** Makes a vector of values that the caller vouches for. The constructors of `k` would check each symbol and boolean again. */
export function vectorOf(type: number, values: Values): Vector {
  return Object.assign(nullOf(type).slice(0, 0), { values });
}

/** A vector whose items the caller must fill in. */
export function allocate(type: number, length: number): Vector {
  return vectorOf(type, new (nullOf(type).values.constructor as new (length: number) => Values)(length));
}

/** The first item of `vector`, `length` times. */
export function repeat(vector: Vector, length: number): Vector {
  const result = allocate(vector.type, length);
  (result.values as unknown[]).fill(vector.values[0]);
  return result;
}

export function copyInto(target: Vector, at: number, { values }: Vector): void {
  if (!Array.isArray(values)) return (target.values as Uint8Array).set(values as Uint8Array, at);
  const slots = target.values as unknown[];
  for (let row = 0; row < values.length; row++) slots[at + row] = values[row];
}

export function halvesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

/** As `take`, but it makes no bigint for each long. A 64-bit enumeration gives its indices as longs. */
export function gather(vector: Vector, rows: Uint32Array): Vector {
  if (!(vector.values instanceof BigInt64Array || vector.values instanceof Float64Array)) return vector.take(rows);
  const result = allocate(vector.type === Q.enumeration ? Q.long : vector.type, rows.length);
  const [from, to] = [halvesOf(vector.values), halvesOf(result.values as BigInt64Array)];
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index]!;
    to[2 * index] = from[2 * row]!;
    to[2 * index + 1] = from[2 * row + 1]!;
  }
  return result;
}

/** Puts each item of `items` at the position in `target` that stands beside it in `positions`. */
export function scatter(target: Vector, positions: Int32Array, items: Vector): void {
  if (items.values instanceof BigInt64Array || items.values instanceof Float64Array) {
    const [from, to] = [halvesOf(items.values), halvesOf(target.values as BigInt64Array)];
    for (let index = 0; 2 * index < from.length; index++) {
      to[2 * positions[index]!] = from[2 * index]!;
      to[2 * positions[index]! + 1] = from[2 * index + 1]!;
    }
  } else {
    const [from, to] = [items.values as unknown[], target.values as unknown[]];
    for (let index = 0; index < from.length; index++) to[positions[index]!] = from[index];
  }
}

export async function gatherSlowly(vector: Vector, rows: Uint32Array, pace: Pace): Promise<Vector> {
  const result = allocate(vector.type, rows.length);
  for (let start = 0; start < rows.length; start += SLICE_ROWS) {
    copyInto(result, start, gather(vector, rows.subarray(start, start + SLICE_ROWS)));
    await pace();
  }
  return result;
}

/** Joins tables that have the same columns. A column whose type changes becomes a general list, as in q. */
export async function joinTables(tables: readonly Table[], pace: Pace): Promise<Table> {
  if (tables.length === 1) return tables[0]!;
  const length = tables.reduce((sum, table) => sum + table.length, 0);
  const columns: Vector[] = [];
  for (const index of tables[0]!.columns.keys()) {
    const parts = tables.map((table) => table.column(index));
    const isUniform = parts.every(({ type }) => type === parts[0]!.type);
    const joined = allocate(isUniform ? parts[0]!.type : Q.list, length);
    let at = 0;
    for (const part of parts) {
      copyInto(joined, at, part.type === joined.type ? part : concat([part, nullOf(Q.list)]).slice(0, -1));
      at += part.length;
      await pace();
    }
    columns.push(joined);
  }
  return tableOf(tables[0]!.columns, columns);
}

export function tableOf(names: readonly string[], vectors: readonly Vector[]): Table {
  return k.table(new Map(names.map((name, index) => [name, vectors[index]])));
}

export function typeOfColumn({ type }: ColumnInfo): number {
  return type === "unknown" || type === "string" ? Q.list : Q[type];
}

export function emptyTable(columns: readonly ColumnInfo[]): Table {
  const vectors = columns.map((column) => allocate(typeOfColumn(column), 0));
  return tableOf(
    columns.map(({ name }) => name),
    vectors,
  );
}

/** Roughly the memory that one row of a type takes, apart from the content of a nested row. */
export function bytesPerRow(type: number): number {
  if (type === Q.list) return ITEM_BYTES;
  const { values } = nullOf(type);
  // Symbols are shared, and GUIDs are text of their own.
  return Array.isArray(values) ? (type === Q.guid ? GUID_BYTES : 8) : values.byteLength;
}

export function sizeOf(value: KdbValue): number {
  if (value.kind === "table") return sizeOf(value.flip);
  if (value.kind === "dictionary") return sizeOf(value.keys) + sizeOf(value.values);
  if (value.kind !== "vector") return 0;
  if (value.type === Q.list) return value.values.reduce((sum, item) => sum + ITEM_BYTES + sizeOf(item), 0);
  return Array.isArray(value.values) ? value.length * bytesPerRow(value.type) : value.values.byteLength;
}
