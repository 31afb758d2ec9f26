import { k, type Attribute, type Vector } from "@kc/kdb";
import { allRows, Cells, type Workspace } from "./columns/cells.js";
import { Q } from "../kernels/types.js";
import { gather, repeat } from "../kernels/vectors.js";

/** One column of a table, wherever it is kept. */
export interface Column {
  /** This is the type of the vectors that `read` gives. */
  readonly type: number;
  readonly attribute?: Attribute;
  /** The rows from `start` up to `end`, with an enumeration resolved, in memory of their own. */
  read(start: number, end: number): Promise<Vector>;
  /** The same rows as they are stored, in the workspace's memory where that is possible. */
  cells(start: number, end: number, workspace: Workspace): Promise<Cells>;
  /** An enumeration has its symbols here, and the same rows as indices into them. */
  readonly enumeration?: { readonly symbols: readonly string[]; readonly indices: Pick<Column, "read"> };
}

/** Rows that stay as they are until `close`: a flat table, or one version of a folder of columns. */
export interface Source {
  readonly length: number;
  readonly columns: ReadonlyMap<string, Column>;
  close(): Promise<void>;
}

export function columnInMemory(vector: Vector): Column {
  return {
    type: vector.type,
    attribute: vector.attribute,
    // It gives a copy, because a slice shares its memory, and the caller may change it.
    read: async (start, end) => gather(vector.slice(start, end), allRows(end - start)),
    cells: async (start, end, workspace) => new Cells(vector.slice(start, end), workspace),
  };
}

/** A column with the one item of `vector` in every row. */
export function repeated(vector: Vector): Column {
  return {
    type: vector.type,
    read: async (start, end) => repeat(vector, end - start),
    cells: async (start, end, workspace) => new Cells(repeat(vector, end - start), workspace),
  };
}

/** An enumeration that has no symbols is given as the positions that it holds. */
export function withoutEnumeration(vector: Vector): Vector {
  if (vector.type !== Q.enumeration) return vector;
  const { values } = vector;
  return k.long(values instanceof Int32Array ? Array.from(values, (index) => (index < 0 ? null : index)) : values);
}
