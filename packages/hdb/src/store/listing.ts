import type { Dirent } from "node:fs";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import { mapConcurrently } from "../concurrent.js";
import { failedTo, keepFileError, type FileError } from "../errors.js";
import { partitionOfFolder, type Partition } from "./partition.js";
import { settledListing, stampOf, unavailable, type Stamp } from "./settled.js";
import {
  DOTTED_NAME,
  hasColumnList,
  holdsColumns,
  isTableFile,
  NO_COLUMN_LIST,
  notServed,
  ONE_FILE_TABLE,
} from "./unserved.js";

/** Something that could not be looked into, or that holds data which is not served. */
export interface Obstacle {
  kind: "missing-segment" | "unfinished-replace" | "unreadable-file" | "unserved-data" | "incomplete-table";
  error: FileError;
  partition?: string;
}

/** A folder that is no part of the database. */
export interface Stray {
  path: string;
  reason: string;
  partition?: string;
  holdsTables?: boolean;
}

export interface Findings {
  obstacles: Obstacle[];
  strays: Stray[];
}

/** One folder of a partition. With `par.txt`, a partition can have several. */
export interface PartitionFolder extends Findings {
  partition: Partition;
  path: string;
  /** These are the folders in it that could be tables. */
  tables: string[];
  /** While the folder has this stamp, there is no need to list it again. */
  id?: string;
  /** This says why the folder, which was there before, cannot be reached now. */
  outage?: FileError;
}

export type Found = Pick<PartitionFolder, "partition" | "path">;

/** Many folders are stamped at once, because a stamp opens no file, and costs less than waking a thread for it does. */
const STAMPS_AT_ONCE = 256;
/** A change made within this long of another may leave a folder's time as it was. */
const CLOCK_STEP_MS = 2_000;

/** Leaves out scripts, notes, backups, the `#` files of nested columns, and q's temporary `$` files. */
export const isVariableName = (name: string) => !/\.|[#$~]$/.test(name);
/** q can name a table in a namespace, such as `.dqe.results`. */
const isDottedName = (name: string) => /^\.?[a-z]\w*(\.[a-z]\w*)+$/i.test(name);

/** For `.catch`: notes the obstacle and carries on. */
export function note({ obstacles }: Findings, kind: Obstacle["kind"], partition?: string) {
  return (error: unknown): undefined => void obstacles.push({ kind, error: keepFileError(error), partition });
}

async function followLink(path: string) {
  return stat(path).catch(failedTo("follow the link", path));
}

/** A folder's files and folders, without hidden ones and without the tables that have a dot in their name. */
export async function list(dir: string, findings: Findings, signal?: AbortSignal, partition?: string) {
  const { entries, displaced } = await settledListing(dir, signal);
  for (const name of displaced) {
    const error = unavailable(join(dir, name), "is absent after an unfinished replace. Run recover()");
    note(findings, "unfinished-replace", partition)(error);
  }
  const listing = { files: [] as string[], folders: [] as string[] };
  for (const entry of entries) {
    const { name } = entry;
    const [isHidden, isDotted] = [name.startsWith("."), isDottedName(name)];
    if (isHidden && !isDotted) continue;
    const kind: Pick<Dirent, "isDirectory" | "isFile"> | undefined = entry.isSymbolicLink()
      ? await followLink(join(dir, name)).catch(note(findings, "unreadable-file", partition))
      : entry;
    if (!kind?.isDirectory() && !kind?.isFile()) continue;
    if (isDotted && (await (kind.isFile() ? isTableFile : hasColumnList)(join(dir, name)))) {
      note(findings, "unserved-data", partition)(notServed(join(dir, name), DOTTED_NAME));
    } else if (!isHidden) (kind.isFile() ? listing.files : listing.folders).push(name);
  }
  // A folder that a replace left absent is listed too, so that a read of it fails instead of leaving its rows out.
  listing.folders.push(...displaced.filter((name) => partition !== undefined || partitionOfFolder(name)));
  return listing;
}

/** Gives each folder's entry in `known` again if it has not changed, which costs one look at its time. */
export async function listPartitions(
  found: readonly Found[],
  known: ReadonlyMap<string, PartitionFolder>,
  signal?: AbortSignal,
): Promise<PartitionFolder[]> {
  const stamps: (Stamp | undefined)[] = [];
  for (let start = 0; start < found.length; start += STAMPS_AT_ONCE) {
    signal?.throwIfAborted();
    const looks = await Promise.allSettled(found.slice(start, start + STAMPS_AT_ONCE).map(({ path }) => stampOf(path)));
    for (const look of looks) stamps.push(look.status === "fulfilled" ? look.value : undefined);
  }
  const listed = found.map(({ path }) => known.get(path)!);
  const changed = [...found.keys()].filter((at) => !stamps[at] || stamps[at].id !== listed[at]?.id);
  await mapConcurrently(changed, async (at) => (listed[at] = await listPartition(found[at]!, stamps[at], signal)));
  return listed;
}

async function listPartition({ partition, path }: Found, stamp: Stamp | undefined, signal?: AbortSignal) {
  signal?.throwIfAborted();
  const folder: PartitionFolder = { partition, path, tables: [], obstacles: [], strays: [] };
  const { name: label } = partition;
  const listing = await list(path, folder, signal, label).catch(note(folder, "unreadable-file", label));
  for (const name of listing?.folders ?? []) {
    const table = join(path, name);
    if (!isVariableName(name)) {
      folder.strays.push({ path: table, reason: "is not a table", partition: label });
      continue;
    }
    folder.tables.push(name);
    if (!(await hasColumnList(table)) && (await holdsColumns(table))) {
      note(folder, "incomplete-table", label)(notServed(table, NO_COLUMN_LIST));
    }
  }
  for (const name of listing?.files.filter(isVariableName) ?? []) {
    if (await isTableFile(join(path, name)))
      note(folder, "unserved-data", label)(notServed(join(path, name), ONE_FILE_TABLE));
  }
  // The other obstacles can go away with no change to this folder.
  const isLasting = folder.obstacles.every(({ kind }) => kind === "unserved-data");
  if (stamp && stamp.age > CLOCK_STEP_MS && isLasting) folder.id = stamp.id;
  return folder;
}
