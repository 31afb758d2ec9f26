import { join } from "node:path";
import { createFolders } from "@kc/internal";
import { mapConcurrently } from "../concurrent.js";
import { failedTo, FileError, show } from "../errors.js";
import { namesIn } from "../folders.js";
import { columnUsing } from "../store/enumerations.js";
import { isFileName } from "../store/files.js";
import { isVariableName } from "../store/listing.js";
import { commonType, isOfType, partitionOfFolder, toPartition } from "../store/partition.js";
import type { Partition, PartitionInput, PartitionType } from "../store/partition.js";
import { readSegments, segmentFor } from "../store/segments.js";
import { stampOf } from "../store/settled.js";

/** A partition, and the segment that it is in or belongs in. */
export interface Placed extends Partition {
  segment: string;
}

/** A database's folders, as a writer finds them. */
export interface Layout {
  root: string;
  /** These are the lines of `par.txt`, or else the root. */
  segments: string[];
  /** This is also the name of the column that a reader makes from the partition. */
  type: PartitionType | undefined;
  /** The newest comes first. Each has the names in it that could be tables. */
  partitions: (Placed & { tables: string[] })[];
}

export const folderOf = ({ segment, name }: Placed) => join(segment, name);

const newestFirst = (a: Partition, b: Partition) => Number(b.value - a.value);

export async function partitionsIn(segment: string): Promise<Placed[]> {
  const partitions = (await namesIn(segment)).flatMap((name) => partitionOfFolder(name) ?? []);
  return partitions.map((partition) => ({ ...partition, segment }));
}

/** Gives a column that is enumerated against `domain`, if there is one. It searches up to `most` partitions, newest first. */
export async function newestColumnUsing(
  domain: string,
  partitions: readonly Placed[],
  { most }: { most: number },
): Promise<string | undefined> {
  for (const partition of partitions.toSorted(newestFirst).slice(0, most)) {
    const column = await columnUsing(domain, folderOf(partition));
    if (column) return column;
  }
  return undefined;
}

export async function readLayout(root: string): Promise<Layout> {
  const segments = (await readSegments(root)) ?? [root];
  const found = (await mapConcurrently([...new Set(segments)], partitionsIn)).flat();
  const type = commonType(found);
  const kept = found.filter((partition) => isOfType(partition, type)).sort(newestFirst);
  const partitions = await mapConcurrently(kept, async (partition) => {
    return { ...partition, tables: (await namesIn(folderOf(partition))).filter(isVariableName) };
  });
  return { root, segments, type, partitions };
}

/** A reader takes a folder with any other name for a backup or a temporary one. */
export function checkTableName(name: unknown): void {
  if (typeof name === "string" && isFileName(name) && isVariableName(name) && !name.includes("\0")) return;
  throw new FileError("InvalidArgumentException", `${show(name)} cannot be the name of a table`);
}

/** Decides where these tables of a partition go. It changes nothing. */
export function place({ root, segments, type, partitions }: Layout, input: PartitionInput, tables: string[]): Placed {
  const partition = toPartition(input, type);
  if (type && !isOfType(partition, type)) {
    const message = `${partition.name} cannot be a partition of ${root}, which is partitioned by ${type}`;
    throw new FileError("InvalidPartitionException", message, { path: root });
  }

  // A reader joins the rows of every copy of a partition, so one that exists is written where it is.
  const copies = partitions.filter(({ name }) => name === partition.name);
  const expected = segmentFor(partition, segments);
  const segment = copies.some((copy) => copy.segment === expected) ? expected : (copies[0]?.segment ?? expected);
  for (const other of copies.filter((copy) => copy.segment !== segment)) {
    const table = tables.find((name) => other.tables.includes(name));
    if (table === undefined) continue;
    const path = join(folderOf(other), table);
    const message = `Cannot write ${join(segment, partition.name)}: ${path} would be read as more of its rows. Remove that first`;
    throw new FileError("InvalidPartitionException", message, { path });
  }
  return { ...partition, segment };
}

/** Creates the folders of a database that is new, and refuses a segment that has been lost. */
export async function prepareSegment({ root, segments, partitions }: Layout, segment: string): Promise<void> {
  if (partitions.length === 0 && !(await stampOf(join(root, "sym")))) {
    for (const each of segments) await createFolders(each).catch(failedTo("create", each));
  } else if (!(await stampOf(segment))) {
    const message = `The segment ${segment} does not exist. Mount its disk, or create the folder if it is new`;
    throw new FileError("DataUnavailableException", message, { path: segment });
  }
}
