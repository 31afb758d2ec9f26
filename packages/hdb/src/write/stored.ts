import { join } from "node:path";
import { typeName, type Attribute, type ColumnType, type Vector } from "@kc/kdb";
import { LIST, Type } from "@kc/kdb/columns";
import type { Compression, Domain } from "@kc/kdb/disk";
import { mapConcurrently } from "../concurrent.js";
import { FileError, keepFileError } from "../errors.js";
import { namesIn } from "../folders.js";
import { readSymbols } from "../store/domains.js";
import { ignoreDamage } from "../store/enumerations.js";
import { isFileName, readColumnNames, readKdbFile, readRows } from "../store/files.js";
import { typeOfRows, withColumn, type OpenColumn } from "../store/files.js";
import { stampOf, withSettledFolder } from "../store/settled.js";
import { folderOf, type Layout } from "./placement.js";

/** What a column holds. */
export interface Shape {
  type: ColumnType;
  /** For a list whose rows are all vectors of one type, this is q's number for that type. */
  itemType?: number | undefined;
}

export interface StoredColumn extends Shape {
  name: string;
  /** An empty list has no type yet, so any values fit it. */
  isUntyped: boolean;
  attribute: Attribute | undefined;
  domain: string | undefined;
  compression: Compression | undefined;
}

/** One folder of a table. */
export interface StoredTable {
  dir: string;
  /** This differs once the rows may have changed. */
  version: string;
  length: number;
  columns: StoredColumn[];
  /** This says why its rows cannot be read. It then has no columns. */
  damage?: FileError;
}

/** These rows of a nested column stand for the rest. */
const SAMPLE_ROWS = 256;
/** The search for a table's rows gives up after this many empty copies, which have its layout too. */
const MAX_EMPTY_COPIES = 64;
const MAX_READ_BYTES = 2 ** 32;

export async function readStored(dir: string): Promise<StoredTable | undefined> {
  const stamp = await stampOf(dir);
  if (!stamp) return undefined;
  const stored = await withSettledFolder(dir, ({ id }) => inspect(dir, id)).catch(keepFileError);
  if (stored && !(stored instanceof FileError)) return stored;
  if (!stored && stamp.isFolder && (await namesIn(dir)).length === 0) return undefined;
  const damage = stored ?? new FileError("FileIsUnreadableException", `${dir} is not a splayed table`, { path: dir });
  return { dir, version: stamp.id, length: 0, columns: [], damage };
}

async function inspect(dir: string, id: string): Promise<StoredTable | undefined> {
  const names = await readColumnNames(dir);
  if (!names) return undefined;
  const described = await mapConcurrently(names, (name) => withColumn(dir, name, describe));
  const [length = 0, other] = new Set(described.map((column) => column.length));
  if (other !== undefined) {
    const message = `${dir} has columns of ${length} rows and of ${other}`;
    throw new FileError("ColumnLengthMismatchException", message, { path: dir });
  }
  return { dir, version: `${id}:${length}`, length, columns: described };
}

async function describe({ name, file, length }: OpenColumn): Promise<StoredColumn & { length: number }> {
  const { attribute, domain, compression } = file;
  const isList = domain === undefined && typeOfRows(file.type) === LIST;
  const shape = isList
    ? shapeOf(await readRows(file, 0, Math.min(length, SAMPLE_ROWS)))
    : { type: domain === undefined ? (typeName(file.type) as ColumnType) : "symbol" };
  return { name, ...shape, isUntyped: isList && length === 0, attribute, domain, compression, length };
}

export function shapeOf(column: Vector): Shape {
  if (column.type !== LIST) return { type: typeName(column.type) as ColumnType };
  const rows = column.values.slice(0, SAMPLE_ROWS);
  const [type, other] = new Set(rows.map((row) => (row.type === -Type.char ? Type.char : row.type)));
  if (type === undefined || other !== undefined || type <= LIST || type > Type.time) return { type: "list" };
  return type === Type.char ? { type: "string" } : { type: "list", itemType: type };
}

/** Gives the table's newest folder that has rows, and then its newest of all if that is empty. */
export async function newestStored(layout: Layout, table: string, except?: string): Promise<StoredTable[]> {
  let empty: StoredTable | undefined;
  let emptyCopies = 0;
  for (const partition of layout.partitions) {
    const dir = join(folderOf(partition), table);
    if (dir === except || !partition.tables.includes(table)) continue;
    if (empty && !(await hasRows(dir).catch(ignoreDamage))) {
      if (++emptyCopies === MAX_EMPTY_COPIES) break;
      continue;
    }
    const stored = await readStored(dir);
    if (!stored || stored.damage) continue;
    if (stored.length > 0) return empty ? [stored, empty] : [stored];
    empty ??= stored;
  }
  return empty ? [empty] : [];
}

async function hasRows(dir: string): Promise<boolean> {
  const [first] = (await readColumnNames(dir)) ?? [];
  return first !== undefined && withColumn(dir, first, ({ length }) => length > 0);
}

/** Gives a function that reads a whole column of the table, with its symbols resolved. */
export function columnReader(root: string, { dir }: StoredTable): (name: string) => Promise<Vector> {
  const domains = new Map<string, Promise<Domain>>();
  // This way of reading allows for a symbol that another writer is still appending.
  const read = async (path: string) => (await readSymbols(path))?.symbols ?? readKdbFile(path);
  function domain(name: string) {
    if (!isFileName(name)) return undefined;
    if (!domains.has(name)) domains.set(name, read(join(root, name)));
    return domains.get(name);
  }
  return async (name) => (await readKdbFile(join(dir, name), { domain, maxBytes: MAX_READ_BYTES })) as Vector;
}
