// Writes rows that are in memory as a table's files, alone or merged with the rows that the table has.
import { join } from "node:path";
import { concat, k, type SymbolVector, type Vector } from "@kc/kdb";
import { ENUMERATION, simpleType, vector } from "@kc/kdb/columns";
import { enumerate, grade, writeColumn } from "@kc/kdb/disk";
import { createPace } from "../pace.js";
import { convert, Inexact, nullColumn } from "./convert.js";
import { design, invalidTable, toCompressOptions } from "./design.js";
import type { Column, DesignedColumn, Model } from "./design.js";
import type { WritePartitionOptions } from "./options.js";
import { columnReader, type StoredColumn, type StoredTable } from "./stored.js";

/** Writes a table's columns into an empty folder, and gives their names in order. */
export type Stage = (dir: string) => Promise<string[]>;

/** Columns are fetched one at a time, so that a merge need not hold them all. */
export interface Rows {
  columns: Column[];
  length: number;
  read(column: Column): Vector | Promise<Vector>;
}

/** The rows of a stored table, and then the new ones. A column that one side lacks is null there. */
export function afterStored(root: string, table: string, old: StoredTable, added: Rows, signal?: AbortSignal): Rows {
  const readOld = columnReader(root, old);
  const has = ({ columns }: { columns: readonly Column[] }, name: string) => columns.find((each) => each.name === name);
  const names = new Set([...old.columns, ...added.columns].map(({ name }) => name));

  async function earlier(column: Column): Promise<Vector> {
    if (!has(old, column.name)) return nullColumn(column, old.length);
    return convert(await readOld(column.name), column, createPace(signal)).catch((error: unknown) => {
      if (!(error instanceof Inexact)) throw error;
      throw invalidTable(table, `the rows of ${old.dir} cannot be merged: the new ${column.name} ${error.message}`);
    });
  }

  return {
    // What was true of the new rows alone says nothing of them all.
    columns: [...names].map((name) => ({ ...(has(added, name) ?? has(old, name)!), attribute: undefined })),
    length: old.length + added.length,
    async read(column) {
      const later = has(added, column.name) ? await added.read(column) : nullColumn(column, added.length);
      return concat([await earlier(column), later]);
    },
  };
}

export function planRows(root: string, model: Model, rows: Rows, options: WritePartitionOptions): Stage {
  const { columns, sortBy } = design(model, rows.columns, rows.length, options);
  const { noQWriters, signal } = options;

  return async (dir) => {
    const held = new Map<string, Vector>();
    const read = async (column: Column) =>
      held.get(column.name) ?? (rows.length === 0 ? nullColumn(column, 0) : rows.read(column));
    for (const column of columns.filter(({ name, domain }) => domain !== undefined || sortBy.includes(name))) {
      held.set(column.name, await read(column));
    }
    const order = sortBy.length > 0 ? await grade(sortBy.map((name) => held.get(name)!)) : undefined;

    const indices = new Map<string, Vector>();
    for (const domain of new Set(columns.flatMap((column) => column.domain ?? []))) {
      const names = columns.flatMap((column) => (column.domain === domain ? column.name : []));
      const symbols = names.map((name) => held.get(name) as SymbolVector);
      const found = await enumerate(join(root, domain), symbols, { noQWriters, signal });
      names.forEach((name, at) => indices.set(name, found[at]!));
    }
    for (const column of columns) {
      const { name, compress, domain } = column;
      const values = await read(column);
      const attribute = name === sortBy[0] || holds(column, values, order) ? column.attribute : undefined;
      const stored = indices.get(name) ?? values;
      await writeColumn(join(dir, name), vector(stored.type, stored.values, attribute, domain), {
        order,
        compress,
        signal,
      });
      held.delete(name);
      indices.delete(name);
    }
    return columns.map(({ name }) => name);
  };
}

/** A `u` that is false is refused as it is written, since it states a rule of the table. The others are only aids. */
function holds({ attribute }: DesignedColumn, values: Vector, order: Int32Array | undefined): boolean {
  if (attribute !== "s" && attribute !== "p") return true;
  try {
    (attribute === "s" ? k.sorted : k.parted)(order ? values.take(order) : values);
    return true;
  } catch {
    return false;
  }
}

const NULL_BATCH_ROWS = 65_536;

/** Writes a column like `column` that has only nulls. */
export async function writeNulls(
  root: string,
  dir: string,
  column: StoredColumn,
  length: number,
  { noQWriters, signal }: Pick<WritePartitionOptions, "noQWriters" | "signal">,
): Promise<void> {
  const { name, type, itemType, domain = "sym" } = column;
  const path = join(dir, name);
  const options = { compress: toCompressOptions(column.compression), signal };
  const isWritable = column.attribute === "s" || type === "symbol";
  const attribute = isWritable && (length === 0 || column.attribute === "g") ? column.attribute : undefined;
  // A list of anything but numbers, times or text is stored as one object, so it cannot come in batches.
  const isGeneral = type === "list" && !(itemType && simpleType(itemType).array);
  let batch = nullColumn(column, isGeneral ? length : Math.min(length, NULL_BATCH_ROWS));
  if (type === "symbol") {
    const symbols = batch as SymbolVector;
    if (length > 0) [batch] = (await enumerate(join(root, domain), [symbols], { noQWriters, signal })) as [Vector];
    else batch = vector(ENUMERATION, new Int32Array(), undefined, domain);
  }
  if (batch.length === length)
    return writeColumn(path, vector(batch.type, batch.values, attribute, batch.domain), options);
  const batches = new Array<Vector>(Math.floor(length / batch.length)).fill(batch);
  batches.push(batch.slice(0, length % batch.length));
  return writeColumn(path, { type: batch.type, length, attribute, domain: batch.domain, batches }, options);
}

/** Plans a table that has the columns of these, and no rows. */
export function planEmpty(root: string, stored: readonly StoredTable[], signal?: AbortSignal): Stage {
  return async (dir) => {
    const columns = columnsOfAll(stored);
    for (const column of columns) await writeNulls(root, dir, column, 0, { signal });
    return columns.map(({ name }) => name);
  };
}

export function columnsOfAll(stored: readonly StoredTable[]): StoredColumn[] {
  const all = stored.flatMap(({ columns }) => columns);
  return all.filter((column) => all.find(({ name }) => name === column.name) === column);
}
