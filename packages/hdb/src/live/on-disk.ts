import { join } from "node:path";
import { formatDate } from "@kc/kdb/columns";
import { mapConcurrently } from "../concurrent.js";
import { FileError, keepFileError } from "../errors.js";
import { readColumnNames, readRows, withColumn, type OpenColumn } from "../store/files.js";
import { toPartition } from "../store/partition.js";
import { stampOf } from "../store/settled.js";
import type { Store } from "../store/store.js";

/** How long q may take between writing a table and sorting it on disk, or between two columns of that sort. */
const quietMs = (rows: number) => 1000 + rows / 1000;

export const partitionOfDay = (number: number) => toPartition(formatDate(number));

/** The partitions on disk in order, as days from 2000. */
export function daysOnDisk(store: Store): number[] {
  return store.catalog.survey.folders.map(({ partition }) => Number(partition.value));
}

export interface TableOnDisk {
  rows: number;
  columns: string[];
  /** q may not have finished with it: it is not parted, which is the last step of a save, and has just been written. */
  isSettling: boolean;
}

async function inspect({ file, path, length }: OpenColumn) {
  // A nested column keeps its items in a second file, which may be unfinished.
  if (length > 0) await readRows(file, length - 1, length);
  return { length, isParted: file.attribute === "p", age: Math.abs((await stampOf(path))?.age ?? 0) };
}

/** What the disk has now of a table's day, if it lists its columns and all of them have the same rows. */
export async function tableOnDisk(store: Store, table: string, day: number): Promise<TableOnDisk | undefined> {
  let found: TableOnDisk | undefined;
  for (const folder of store.catalog.survey.segments ?? [store.root]) {
    const dir = join(folder, partitionOfDay(day).name, table);
    const columns = await readColumnNames(dir).catch(keepFileError);
    if (columns instanceof FileError) return undefined;
    if (!columns?.length) continue;
    const files = await mapConcurrently(columns, (column) => withColumn(dir, column, inspect)).catch(keepFileError);
    if (files instanceof FileError || files.some(({ length }) => length !== files[0]!.length)) return undefined;
    const rows = files[0]!.length;
    const isSettling = !files.some(({ isParted }) => isParted) && files.some(({ age }) => age < quietMs(rows));
    found = { rows: (found?.rows ?? 0) + rows, columns, isSettling: isSettling || !!found?.isSettling };
  }
  return found;
}

/** Those of the tables that have no rows on a day, or are unfinished. */
export async function tablesLacking(store: Store, tables: Iterable<string>, day: number): Promise<string[]> {
  const lacking = [];
  for (const table of tables) if (!(await tableOnDisk(store, table, day))?.rows) lacking.push(table);
  return lacking;
}

/** The days whose partitions lack a table that both earlier and later ones have. */
export function holesIn(store: Store, table: string): number[] {
  const parts = store.catalog.tables.get(table)?.parts ?? [];
  const between = parts.slice(
    parts.findIndex(({ isListed }) => isListed),
    parts.findLastIndex(({ isListed }) => isListed),
  );
  return between.flatMap(({ isListed, partition }) => (isListed ? [] : [Number(partition!.value)]));
}
