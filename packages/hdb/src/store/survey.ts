import { stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { failedTo, FileError } from "../errors.js";
import { isWithin, prefixOf } from "../paths.js";
import {
  isVariableName,
  list,
  listPartitions,
  note,
  type Findings,
  type Found,
  type PartitionFolder,
} from "./listing.js";
import { commonType, isOfType, partitionOfFolder, type PartitionType } from "./partition.js";
import { readSegments } from "./segments.js";
import { stampOf, withSettledFolder } from "./settled.js";
import { hasColumnList, holdsColumns, holdsTables, NO_COLUMN_LIST, notServed } from "./unserved.js";

/** A segment, or a link to a partition, that cannot be reached. */
export interface Outage {
  error: FileError;
  /** Whether an earlier survey saw which partitions it holds. */
  isKnown: boolean;
}

/** What a database's folders hold, as far as names tell. */
export interface Survey extends Findings {
  /** A domain file may be in any of these, in this order. */
  domainFolders: string[];
  segments: string[] | undefined;
  /** These are the files that could be kdb+ objects, by name. */
  files: Map<string, string>;
  /** These are the folders of splayed tables, by name. */
  splayed: Map<string, string>;
  partitionType: PartitionType | undefined;
  /** The partitions' folders are in ascending order. The array is the previous survey's if none of them has changed. */
  folders: PartitionFolder[];
  outages: Outage[];
}

/** With `previous`, folders that have not changed are not listed again, and those on a lost disk are remembered. */
export async function surveyDatabase(root: string, signal?: AbortSignal, previous?: Survey): Promise<Survey> {
  const survey: Survey = {
    domainFolders: domainFoldersOf(root, false),
    segments: undefined,
    files: new Map(),
    splayed: new Map(),
    partitionType: undefined,
    folders: [],
    strays: [],
    obstacles: [],
    outages: [],
  };
  await requireFolder(root);
  if (await isSplayed(root)) {
    return { ...survey, domainFolders: domainFoldersOf(root, true), splayed: new Map([[basename(root), root]]) };
  }

  const known = new Map(previous?.folders.map((folder) => [folder.path, folder]));
  survey.segments = await readSegments(root);
  const found = await findPartitions(root, survey, known, signal);
  const lost = findLost(root, survey, found, previous);
  const type = (survey.partitionType = commonType([...found, ...lost].map(({ partition }) => partition)));
  for (const { path } of found.filter(({ partition }) => !isOfType(partition, type))) {
    survey.strays.push({ path, reason: `is not a ${type} partition`, holdsTables: await holdsTables(path) });
  }

  const kept = found.filter(({ partition }) => isOfType(partition, type));
  const listed = await listPartitions(kept, known, signal);
  const folders = [...listed, ...lost].sort(({ partition: a }, { partition: b }) =>
    a.value < b.value ? -1 : Number(a.value > b.value),
  );
  const isSame =
    folders.length === previous?.folders.length && folders.every((folder, at) => folder === previous.folders[at]);
  survey.folders = isSame ? previous.folders : folders;
  for (const { obstacles, strays } of listed) {
    survey.obstacles.push(...obstacles);
    survey.strays.push(...strays);
  }
  return survey;
}

/** Lists the root and the segments, and adds all that is not a partition to the survey. */
async function findPartitions(root: string, survey: Survey, known: ReadonlyMap<string, Found>, signal?: AbortSignal) {
  const { segments } = survey;
  const found: Found[] = [];
  const partitionAt = (path: string, name: string) => known.get(path)?.partition ?? partitionOfFolder(name);

  const top = await list(root, survey, signal);
  const prefix = prefixOf(root);
  for (const name of top.files.filter(isVariableName)) survey.files.set(name, prefix + name);
  for (const name of top.folders) {
    const path = prefix + name;
    const partition = partitionAt(path, name);
    if (partition && (!segments || segments.includes(root))) found.push({ partition, path });
    else if (partition) {
      const reason = "is ignored, because par.txt lists the folders that hold partitions";
      survey.strays.push({ path, reason, holdsTables: await holdsTables(path) });
    } else await addRootFolder(survey, name, path);
  }
  for (const segment of new Set(segments?.filter((each) => each !== root))) {
    const listing = await requireFolder(segment)
      .then(() => list(segment, survey, signal))
      .catch(note(survey, "missing-segment"));
    const inside = prefixOf(segment);
    for (const name of listing?.folders ?? []) {
      const partition = partitionAt(inside + name, name);
      if (partition) found.push({ partition, path: inside + name });
      else {
        const path = inside + name;
        const isData = (await hasColumnList(path)) || (await isMisnamedPartition(name, path));
        survey.strays.push({ path, reason: "is not a partition", holdsTables: isData });
      }
    }
  }
  return found;
}

async function addRootFolder(survey: Survey, name: string, path: string): Promise<void> {
  const mayBeTable = isVariableName(name) && name !== "lost+found";
  if (mayBeTable && (await isSplayed(path).catch(note(survey, "unreadable-file")))) survey.splayed.set(name, path);
  else if (survey.segments?.some((segment) => isWithin(segment, path))) return;
  else if (mayBeTable && (await holdsColumns(path))) note(survey, "incomplete-table")(notServed(path, NO_COLUMN_LIST));
  else {
    const reason = "is not a partition or a table";
    survey.strays.push({ path, reason, holdsTables: await isMisnamedPartition(name, path) });
  }
}

/** Whether a folder such as `2026-01-05` holds tables. A copy such as `2026.01.05.bak` was set aside on purpose. */
async function isMisnamedPartition(name: string, path: string): Promise<boolean> {
  return /^\d[\d._-]*m?$/.test(name) && holdsTables(path);
}

/** Notes each outage, and gives the partitions that it hides. A disk that is not mounted looks like an empty folder. */
function findLost(
  root: string,
  survey: Survey,
  found: readonly Found[],
  previous: Survey | undefined,
): PartitionFolder[] {
  const before = previous?.folders ?? [];
  const failures = new Map(survey.obstacles.map(({ error }) => [error.path, error]));
  const lost: PartitionFolder[] = [];
  function lose(path: string, reason: string, held: readonly PartitionFolder[]): FileError {
    const message = `${path} ${reason}. Reads that need it fail until it is back`;
    const error = new FileError("DataUnavailableException", message, { path, cause: failures.get(path) });
    survey.outages.push({ error, isKnown: held.length > 0 });
    lost.push(...held.map((folder) => ({ ...folder, id: undefined, outage: error })));
    return error;
  }

  const hadSegments = before.some(({ path }) => dirname(path) !== root);
  if (hadSegments && !survey.segments && found.length === 0) {
    note(survey, "missing-segment")(lose(join(root, "par.txt"), "has gone, and the partitions with it", before));
  }
  for (const segment of new Set(survey.segments)) {
    const prefix = prefixOf(segment);
    const isInside = ({ path, partition }: Found) => path === prefix + partition.name;
    if (found.some(isInside)) continue;
    const held = before.filter(isInside);
    const elsewhere = new Set(found.map(({ path }) => path));
    for (const { path } of before) elsewhere.delete(path);
    const moved = new Set([...elsewhere].map((path) => basename(path)));
    if (failures.has(segment)) lose(segment, "is a segment in par.txt that cannot be opened", held);
    else if (held.some(({ partition }) => !moved.has(partition.name))) {
      const error = lose(segment, "is a segment in par.txt that has become empty, as if it is not mounted", held);
      note(survey, "missing-segment")(error);
    }
  }
  if (failures.size === 0) return lost;
  const listed = new Set([...found, ...lost].map(({ path }) => path));
  for (const folder of before.filter(({ path }) => failures.has(path) && !listed.has(path))) {
    lose(folder.path, "is a link to a partition that cannot be followed", [folder]);
  }
  return lost;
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

export function notADatabase(path: string): FileError {
  const message = `${path} is not a kdb+ database: it has no partitions, splayed tables or kdb+ files`;
  return new FileError("FolderIsNotADatabaseException", message, { path });
}
