import { readFile, rename, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { copyAccess, ignoreAbsent, installIfFree, syncPath, withWorkFolder } from "@kc/internal";
import { FileError } from "../errors.js";
import { namesIn } from "../folders.js";
import { checkOptions } from "../options.js";
import { toPath } from "../paths.js";
import { destinationOf } from "../replace/destination.js";
import { ignoreDamage } from "../store/enumerations.js";
import { readColumnNames } from "../store/files.js";
import { notADatabase } from "../store/survey.js";
import { failedToWrite, stageTable, whileLocked } from "./commit.js";
import { WRITE_RULES, type WritePartitionOptions } from "./options.js";
import { folderOf, readLayout } from "./placement.js";
import { columnsOfAll, planEmpty, writeNulls } from "./rows.js";
import { newestStored, readStored, type StoredTable } from "./stored.js";

export type FillOptions = Pick<WritePartitionOptions, "noQWriters" | "signal">;

/** What `fill` added to one table of one partition. */
export interface Filled {
  partition: string;
  table: string;
  /** Whether the whole table was missing. */
  isNew: boolean;
  columns: string[];
}

const RULES = { noQWriters: WRITE_RULES.noQWriters, signal: WRITE_RULES.signal };

/**
 * Gives each partition an empty copy of the tables that it lacks, as q's `.Q.chk` does, and nulls for the columns that
 * it lacks and the newest partition has. The other columns are not rewritten.
 *
 * @example
 * for (const { partition, table, columns } of await fill("/data/hdb")) console.log(partition, table, columns);
 */
export async function fill(root: string, options: FillOptions = {}): Promise<Filled[]> {
  options = checkOptions("hdb.fill", options, RULES);
  const layout = await readLayout(resolve(toPath(root)));
  const { partitions } = layout;
  if (partitions.length === 0 && (await namesIn(layout.root)).length === 0) throw notADatabase(layout.root);
  const models = new Map<string, StoredTable[]>();
  for (const table of [...new Set(partitions.flatMap(({ tables }) => tables))].sort()) {
    const stored = await newestStored(layout, table);
    if (stored.length > 0) models.set(table, stored);
  }

  const filled: Filled[] = [];
  let damage: FileError | undefined;
  for (const partition of partitions.toReversed()) {
    const folder = folderOf(partition);
    // A partition that is in several segments needs each table in only one of them.
    const others = partitions.filter((each) => each.name === partition.name && each !== partition);
    for (const [table, stored] of models) {
      options.signal?.throwIfAborted();
      if (!partition.tables.includes(table) && others.some(({ tables }) => tables.includes(table))) continue;
      const listed = await readColumnNames(join(folder, table)).catch(ignoreDamage);
      if (listed && columnsOfAll(stored).every(({ name }) => listed.includes(name))) continue;
      const outcome = await whileLocked(folder, options.signal, () =>
        fillTable(layout.root, folder, table, stored, options),
      ).catch(failedToWrite(join(folder, table), options.signal));
      if (outcome instanceof FileError) damage ??= outcome;
      else if (outcome.columns.length > 0) filled.push({ partition: partition.name, table, ...outcome });
      partition.tables.push(table);
    }
  }
  // One damaged table does not hold up the others.
  if (damage) throw damage;
  return filled;
}

async function fillTable(root: string, folder: string, table: string, stored: StoredTable[], options: FillOptions) {
  const dir = join(folder, table);
  const old = await readStored(dir);
  if (old?.damage) return old.damage;
  if (!old) {
    return withWorkFolder(folder, undefined, async (work) => {
      const columns = await stageTable(join(work, "new"), dir, planEmpty(root, stored, options.signal));
      return { isNew: true, columns: (await installIfFree(join(work, "new"), dir)) ? columns : [] };
    });
  }

  const wanted = columnsOfAll(stored);
  const lacking = wanted.filter(({ name }) => !old.columns.some((column) => column.name === name));
  const names = [...new Set([...wanted, ...old.columns].map(({ name }) => name))];
  const target = await destinationOf(dir);
  return withWorkFolder(dirname(target), undefined, async (work) => {
    const staged = join(work, "new");
    await stageTable(staged, dir, async () => {
      const compression = old.columns[0]?.compression;
      for (const column of lacking) await writeNulls(root, staged, { ...column, compression }, old.length, options);
      return names;
    });
    const files = (await namesIn(staged)).filter((name) => name !== ".d");
    for (const name of files) {
      // A fill that was killed leaves these very bytes. Anything else may be data that somebody set aside.
      const stray = await readFile(join(target, name)).catch(ignoreAbsent);
      if (!stray || stray.equals(await readFile(join(staged, name)))) continue;
      const message = `${join(dir, name)} exists, though .d does not list it. List it there, or remove it`;
      return new FileError("InvalidTableException", message, { path: join(dir, name) });
    }
    // The columns become part of the table only when `.d` lists them.
    for (const name of files) await rename(join(staged, name), join(target, name));
    await syncPath(target);
    await copyAccess(join(staged, ".d"), await stat(join(target, ".d")));
    await rename(join(staged, ".d"), join(target, ".d"));
    await syncPath(target);
    return { isNew: false, columns: lacking.map(({ name }) => name) };
  });
}
