import type { Dirent } from "node:fs";
import { stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { mapConcurrently } from "../concurrent.js";
import { failedTo, FileError } from "../errors.js";
import { isWithin } from "../paths.js";
import { commonType, isOfType, partitionOfFolder, type Partition, type PartitionType } from "./partition.js";
import { readSegments } from "./segments.js";
import { settledListing, stampOf, unavailable, withSettledFolder } from "./settled.js";

/** One folder of a partition. With `par.txt`, a partition can have several. */
export interface PartitionFolder {
  partition: Partition;
  path: string;
  /** The folders in it that could be tables. */
  tables: string[];
}

/** Something that could not be looked into. */
export interface Obstacle {
  kind: "missing-segment" | "unfinished-replace" | "unreadable-file";
  error: FileError;
  partition?: string;
}

/** What a database's folders hold, as far as names tell. */
export interface Survey {
  /** Where a domain file may be, in order. */
  domainFolders: string[];
  segments: string[] | undefined;
  /** By name: the files that could be kdb+ objects. */
  files: Map<string, string>;
  /** By name: the folders of splayed tables. */
  splayed: Map<string, string>;
  partitionType: PartitionType | undefined;
  /** Ascending. */
  folders: PartitionFolder[];
  /** Folders that are no part of the database. */
  strays: { path: string; reason: string; partition?: string }[];
  obstacles: Obstacle[];
}

/** Leaves out scripts, notes, backups, the `#` files of nested columns, and q's temporary `$` files. */
const isVariableName = (name: string) => !/\.|[#$~]$/.test(name);

export async function surveyDatabase(root: string, signal?: AbortSignal): Promise<Survey> {
  const survey: Survey = {
    domainFolders: domainFoldersOf(root, false),
    segments: undefined,
    files: new Map(),
    splayed: new Map(),
    partitionType: undefined,
    folders: [],
    strays: [],
    obstacles: [],
  };
  await requireFolder(root);
  if (await isSplayed(root)) {
    return { ...survey, domainFolders: domainFoldersOf(root, true), splayed: new Map([[basename(root), root]]) };
  }

  /** For `.catch`: notes the obstacle and carries on. */
  const note = (kind: Obstacle["kind"], partition?: string) => (error: unknown) => {
    if (!(error instanceof FileError)) throw error;
    survey.obstacles.push({ kind, error, partition });
  };
  const stray = (path: string, reason: string, partition?: string) => survey.strays.push({ path, reason, partition });

  async function list(dir: string, partition?: string): Promise<{ files: string[]; folders: string[] }> {
    const { entries, displaced } = await settledListing(dir, signal);
    for (const name of displaced) {
      const error = unavailable(join(dir, name), "is absent after an unfinished replace. Run recover()");
      note("unfinished-replace", partition)(error);
    }
    const listing = { files: [] as string[], folders: [] as string[] };
    for (const entry of entries.filter(({ name }) => !name.startsWith("."))) {
      const kind = await kindOf(dir, entry).catch(note("unreadable-file", partition));
      if (kind) listing[kind].push(entry.name);
    }
    // Listed all the same, so that a read of one fails instead of leaving its rows out.
    listing.folders.push(...displaced.filter((name) => partition !== undefined || partitionOfFolder(name)));
    return listing;
  }

  const segments = (survey.segments = await readSegments(root));
  const found: Omit<PartitionFolder, "tables">[] = [];
  const top = await list(root);
  for (const name of top.files.filter(isVariableName)) survey.files.set(name, join(root, name));
  for (const name of top.folders) {
    const path = join(root, name);
    const partition = partitionOfFolder(name);
    if (partition && (!segments || segments.includes(root))) found.push({ partition, path });
    else if (partition) stray(path, "is ignored, because par.txt lists the folders that hold partitions");
    else if (isVariableName(name) && name !== "lost+found" && (await isSplayed(path).catch(note("unreadable-file")))) {
      survey.splayed.set(name, path);
    } else if (!segments?.some((segment) => isWithin(segment, path))) stray(path, "is not a partition or a table");
  }
  for (const segment of new Set(segments?.filter((each) => each !== root))) {
    const listing = await requireFolder(segment)
      .then(() => list(segment))
      .catch(note("missing-segment"));
    for (const name of listing?.folders ?? []) {
      const partition = partitionOfFolder(name);
      if (partition) found.push({ partition, path: join(segment, name) });
      else stray(join(segment, name), "is not a partition");
    }
  }

  const type = (survey.partitionType = commonType(found.map(({ partition }) => partition)));
  for (const { partition, path } of found) if (!isOfType(partition, type)) stray(path, `is not a ${type} partition`);
  const kept = found.filter(({ partition }) => isOfType(partition, type));
  kept.sort((a, b) => Number(a.partition.value - b.partition.value));
  survey.folders = await mapConcurrently(kept, async ({ partition, path }) => {
    const listing = await list(path, partition.name).catch(note("unreadable-file", partition.name));
    const names = listing?.folders ?? [];
    for (const name of names) if (!isVariableName(name)) stray(join(path, name), "is not a table", partition.name);
    return { partition, path, tables: names.filter(isVariableName) };
  });
  return survey;
}

/** A single table or partition can be opened too, and then the domains are above it. */
function domainFoldersOf(dir: string, isTable: boolean): string[] {
  const isInner = isTable || partitionOfFolder(basename(dir)) !== undefined;
  const above = isInner && dirname(dir) !== dir ? domainFoldersOf(dirname(dir), false) : [];
  return isTable ? above : [dir, ...above];
}

async function requireFolder(path: string): Promise<void> {
  const stats = await stat(path).catch(failedTo("open", path));
  if (!stats.isDirectory())
    throw new FileError("PathIsNotAFolderException", `${path} is a file, not a folder`, { path });
}

async function isSplayed(dir: string): Promise<boolean> {
  return (await withSettledFolder(dir, async () => (await stampOf(join(dir, ".d"))) !== undefined)) ?? false;
}

async function kindOf(dir: string, entry: Dirent): Promise<"files" | "folders" | undefined> {
  const path = join(dir, entry.name);
  const stats = entry.isSymbolicLink() ? await stat(path).catch(failedTo("follow the link", path)) : entry;
  return stats.isDirectory() ? "folders" : stats.isFile() ? "files" : undefined;
}

export function notADatabase(path: string): FileError {
  const message = `${path} is not a kdb+ database: it has no partitions, splayed tables or kdb+ files`;
  return new FileError("FolderIsNotADatabaseException", message, { path });
}
