import { join } from "node:path";
import type { Table, Vector } from "@kc/kdb";
import { formatDate } from "@kc/kdb/columns";
import { mapConcurrently } from "../concurrent.js";
import { FileError, keepFileError } from "../errors.js";
import { NANOS_PER_UNIT } from "../kernels/types.js";
import { BLOCK_ROWS } from "../kernels/vectors.js";
import { createPace } from "../pace.js";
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
  /** It has one folder in each segment that holds some of it. */
  dirs: string[];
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
    found = {
      dirs: [...(found?.dirs ?? []), dir],
      rows: (found?.rows ?? 0) + rows,
      columns,
      isSettling: isSettling || !!found?.isSettling,
    };
  }
  return found;
}

/** The sum of a column's bytes as words, which does not depend on the order of its rows. */
function addBytes(sum: number, { values }: Vector): number {
  const { buffer, byteOffset, byteLength } = values as Int32Array;
  for (const word of new Int32Array(buffer, byteOffset, byteLength / 4)) sum = (sum + word) | 0;
  return sum;
}

/** Whether a table on disk has the first of these rows, in any order, as far as its first column of times can tell. */
export async function isCopyOf({ dirs, rows, columns }: TableOnDisk, batches: readonly Table[]): Promise<boolean> {
  const [first, pace] = [batches[0]!, createPace(undefined)];
  const name = first.columns.find((each) => each !== "date" && NANOS_PER_UNIT[first.column(each).type]);
  if (name === undefined || !columns.includes(name)) return true;
  let [stored, published, left, isAlike] = [0, 0, rows, true];
  for (const dir of dirs) {
    await withColumn(dir, name, async ({ file, length }) => {
      isAlike &&= file.type === first.column(name).type;
      for (let row = 0; isAlike && row < length; row += BLOCK_ROWS) {
        stored = addBytes(stored, await readRows(file, row, row + BLOCK_ROWS));
      }
    });
  }
  for (const batch of batches) {
    published = addBytes(published, batch.column(name).slice(0, left));
    left -= Math.min(left, batch.length);
    await pace();
  }
  return !isAlike || stored === published;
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
