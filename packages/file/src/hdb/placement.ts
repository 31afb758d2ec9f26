import { join } from "node:path";
import { createFolders } from "@kc/internal";
import { mapConcurrently } from "../concurrent.js";
import { commonType, isOfType, partitionOfFolder, toPartition } from "../database/layout/partition.js";
import type { Partition, PartitionInput, PartitionType } from "../database/layout/partition.js";
import { readSegments, segmentFor } from "../database/layout/segments.js";
import { stampOf } from "../database/layout/settled.js";
import { failedTo, FileError } from "../errors.js";
import { columnUsing, namesIn } from "../kdb/enumerations.js";

/** A partition that exists, and the segment that it is in. */
export interface Placed extends Partition {
  segment: string;
}

export interface Placement {
  partition: Partition;
  /** This is also the name of the column that a reader makes from the partition. */
  type: PartitionType;
  segment: string;
  /** Creates the segment if the database is new, and refuses one whose segment or domain has been lost. */
  prepare(domain: string): Promise<void>;
}

export async function partitionsIn(segment: string): Promise<Placed[]> {
  const partitions = (await namesIn(segment)).flatMap((name) => partitionOfFolder(name) ?? []);
  return partitions.map((partition) => ({ ...partition, segment }));
}

/** Gives a column of the newest partitions that is enumerated against `domain`, if there is one. */
export async function recentColumnUsing(domain: string, partitions: readonly Placed[]): Promise<string | undefined> {
  for (const { segment, name } of partitions.toSorted((a, b) => Number(b.value - a.value)).slice(0, 3)) {
    const column = await columnUsing(domain, join(segment, name));
    if (column) return column;
  }
  return undefined;
}

/** Decides where these tables of a partition go. It changes nothing. */
export async function place(root: string, input: PartitionInput, tables: readonly string[]): Promise<Placement> {
  const listed = await readSegments(root);
  const segments = [...new Set(listed ?? [root])];
  const existing = (await mapConcurrently(segments, partitionsIn)).flat();
  const usual = commonType(existing);
  const partition = toPartition(input, usual);
  if (usual && !isOfType(partition, usual)) {
    const message = `${partition.name} cannot be a partition of ${root}, which is partitioned by ${usual}`;
    throw new FileError("InvalidPartitionException", message, { path: root });
  }

  // A reader joins the rows of every copy of a partition, so one that exists is written where it is.
  const homes = existing.flatMap(({ name, segment }) => (name === partition.name ? segment : []));
  const expected = segmentFor(partition, listed ?? [root]);
  const segment = homes.includes(expected) ? expected : (homes[0] ?? expected);
  for (const other of homes.filter((home) => home !== segment)) {
    for (const path of tables.map((table) => join(other, partition.name, table))) {
      if (!(await stampOf(path))) continue;
      const message = `Cannot write ${join(segment, partition.name)}: ${path} would be read as more of its rows. Remove that first`;
      throw new FileError("InvalidPartitionException", message, { path });
    }
  }

  async function prepare(domain: string): Promise<void> {
    const path = join(root, domain);
    const hasDomain = (await stampOf(path)) !== undefined;
    const user = hasDomain
      ? undefined
      : ((await recentColumnUsing(domain, existing)) ?? (await columnUsing(domain, root)));
    // Another writer may have made both the domain and that column just now.
    if (user && !(await stampOf(path))) {
      const message = `${path} does not exist, and a new one would give ${user} the wrong symbols. Restore that file`;
      throw new FileError("DomainFileMissingException", message, { path });
    }
    if (!hasDomain && existing.length === 0) {
      for (const each of segments) await createFolders(each).catch(failedTo("create", each));
    } else if (!(await stampOf(segment))) {
      const message = `The segment ${segment} does not exist. Mount its disk, or create the folder if it is new`;
      throw new FileError("DataUnavailableException", message, { path: segment });
    }
  }

  return { partition, type: commonType([...existing, partition])!, segment, prepare };
}
