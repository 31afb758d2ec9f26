import { join } from "node:path";
import { createFolders } from "@kc/internal";
import { mapConcurrently } from "../concurrent.js";
import { commonType, isOfType, partitionOfFolder, toPartition } from "../store/partition.js";
import type { Partition, PartitionInput, PartitionType } from "../store/partition.js";
import { readSegments, segmentFor } from "../store/segments.js";
import { stampOf } from "../store/settled.js";
import { failedTo, FileError } from "../errors.js";
import { namesIn } from "../folders.js";
import { columnUsing } from "../store/enumerations.js";

/** A partition that exists, and the segment that it is in. */
export interface Placed extends Partition {
  segment: string;
}

export interface Placement {
  partition: Partition;
  /** This is also the name of the column that a reader makes from the partition. */
  type: PartitionType;
  segment: string;
  /** Creates the segments if the database is new, and refuses a segment that has been lost. */
  prepare(domain: string): Promise<void>;
  /** Refuses a domain that has been lost, because writing symbols would make a new one in its place. */
  checkDomain(domain: string, signal: AbortSignal | undefined): Promise<void>;
}

export async function partitionsIn(segment: string): Promise<Placed[]> {
  const partitions = (await namesIn(segment)).flatMap((name) => partitionOfFolder(name) ?? []);
  return partitions.map((partition) => ({ ...partition, segment }));
}

/** Gives a column that is enumerated against `domain`, if there is one. It searches up to `most` partitions, newest first. */
export async function newestColumnUsing(
  domain: string,
  partitions: readonly Placed[],
  { most, signal }: { most?: number; signal?: AbortSignal },
): Promise<string | undefined> {
  for (const { segment, name } of partitions.toSorted((a, b) => Number(b.value - a.value)).slice(0, most)) {
    signal?.throwIfAborted();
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

  async function checkDomain(domain: string, signal: AbortSignal | undefined): Promise<void> {
    const path = join(root, domain);
    if (await stampOf(path)) return;
    const user = (await newestColumnUsing(domain, existing, { signal })) ?? (await columnUsing(domain, root));
    // Another writer may have made both the domain and that column just now.
    if (user && !(await stampOf(path))) {
      const message = `${path} does not exist, and a new one would give ${user} the wrong symbols. Restore that file`;
      throw new FileError("DomainFileMissingException", message, { path });
    }
  }

  async function prepare(domain: string): Promise<void> {
    if (existing.length === 0 && !(await stampOf(join(root, domain)))) {
      for (const each of segments) await createFolders(each).catch(failedTo("create", each));
    } else if (!(await stampOf(segment))) {
      const message = `The segment ${segment} does not exist. Mount its disk, or create the folder if it is new`;
      throw new FileError("DataUnavailableException", message, { path: segment });
    }
  }

  return { partition, type: commonType([...existing, partition])!, segment, prepare, checkDomain };
}
