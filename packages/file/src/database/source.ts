import { k, typeName, type Attribute, type SimpleTypeName, type Vector } from "@kc/kdb";

/** One column of a table, wherever it is kept. */
export interface Column {
  /** Of the vectors that `read` gives. */
  readonly type: number;
  readonly attribute?: Attribute;
  /** The rows from `start` up to `end`, with an enumeration resolved. */
  read(start: number, end: number): Promise<Vector>;
  /** For an enumeration: its symbols, and the same rows as indices into them. */
  readonly enumeration?: { readonly symbols: readonly string[]; readonly indices: Column };
}

/** Rows that stay as they are until `close`: a flat table, or one version of a folder of columns. */
export interface Source {
  readonly length: number;
  readonly columns: ReadonlyMap<string, Column>;
  close(): Promise<void>;
}

export function columnInMemory(vector: Vector): Column {
  return { type: vector.type, attribute: vector.attribute, read: async (start, end) => vector.slice(start, end) };
}

/** A column with the one item of `vector` in every row. */
export function repeated(vector: Vector): Column {
  return { type: vector.type, read: async (start, end) => vector.take(new Uint8Array(end - start)) };
}

/** One null of a type: an empty string for a nested column, and zero where the type has none. */
export function nullOf(type: number): Vector {
  const name = typeName(type);
  if (name === "list") return k.list([k.string("")]);
  return k[name as SimpleTypeName]([name === "boolean" || name === "byte" ? 0 : null]);
}
