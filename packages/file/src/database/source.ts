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
  // A copy, because a slice shares its memory, and the caller may change it.
  const read = async (start: number, end: number) =>
    vector.take(Uint32Array.from({ length: end - start }, (_, index) => start + index));
  return { type: vector.type, attribute: vector.attribute, read };
}

/** A column with the one item of `vector` in every row. */
export function repeated(vector: Vector): Column {
  return { type: vector.type, read: async (start, end) => vector.take(new Uint8Array(end - start)) };
}

/** An enumeration that has no symbols is given as the positions that it holds. */
export function withoutEnumeration(vector: Vector): Vector {
  if (vector.type !== 20) return vector;
  const { values } = vector;
  return k.long(values instanceof Int32Array ? Array.from(values, (index) => (index < 0 ? null : index)) : values);
}

/** One null of a type: an empty string for a nested column, and zero where the type has none. */
export function nullOf(type: number): Vector {
  const name = typeName(type);
  if (name === "list") return k.list([k.string("")]);
  return k[name as SimpleTypeName]([name === "boolean" || name === "byte" ? 0 : null]);
}
