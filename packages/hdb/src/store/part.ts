import type { Attribute, KdbValue, Table, Vector } from "@kc/kdb";
import type { FileError } from "../errors.js";
import type { Runs } from "../kernels/chunk.js";
import type { BlockStats } from "../kernels/stats.js";
import { Q } from "../kernels/types.js";
import { BLOCK_ROWS, copyOf, countBelow, expand, gather } from "../kernels/vectors.js";
import type { Pace } from "../pace.js";
import { withoutEnumeration } from "./files.js";
import type { Partition } from "./partition.js";

/** A file or folder that holds rows of a table, or would if the table were there. */
export interface DiskPart {
  path: string;
  partition?: Partition;
  /** Whether the last refresh saw the table there. */
  isListed: boolean;
  /** Something kept the last refresh from seeing all of the partition, so the table may be there though it is not listed. */
  isInDoubt?: boolean;
  /** This says why the part could not be reached at the last refresh. It serves again as soon as it is back. */
  outage?: FileError;
  /** This says why the part's rows are not served. */
  error?: FileError;
}

/** A day of a table that is held in memory. It takes the place of what the disk has for that day. */
export interface MemoryPart {
  table: string;
  partition: Partition;
  /** There is at least one, and all have the same columns and types. None is ever changed. */
  batches: readonly Table[];
  /** This says why rows may be missing. Calls that need the part throw it. */
  error?: Error;
}

/** A partition's table, a splayed or flat table, or a day in memory. It succeeds or fails whole. */
export type Part = DiskPart | MemoryPart;

/** Rows that may exist in partitions that are not known. Calls that could need them throw the error. */
export interface Gap {
  error: Error;
  /** The first partition that could have them. @default any */
  partition?: Partition;
  /** @default all */
  tables?: readonly string[] | undefined;
}

/** What the store needs to know of a call. */
export interface Caller {
  signal: AbortSignal | undefined;
  principal: string | undefined;
  pace: Pace;
  /** How many more bytes of blocks the call may bring into the cache. */
  cacheable: number;
}

export interface ReadOptions {
  /** Only these rows of a nested column are wanted, counted from `start`. */
  rows?: Uint32Array;
  /** A string may be given as what this makes of its bytes. */
  mapString?: (bytes: Uint8Array, start: number, end: number) => KdbValue;
  /** The result must be memory of its own. Otherwise it may be shared, and must not be changed. */
  isOwned?: boolean;
}

/** One column of an open part. */
export interface Column {
  readonly type: number;
  readonly attribute?: Attribute;
  /** Reads rows of one block. An enumeration gives symbols that are held as indices. */
  read(start: number, end: number, options?: ReadOptions): Promise<Vector>;
  /** The whole column as runs, if it is parted or constant. */
  runs?(): Promise<Runs | undefined>;
  /** What is known of each block, by its first row. */
  readonly stats: { get(start: number): BlockStats | undefined; set(start: number, stats: BlockStats): unknown };
}

/** Rows that stay as they are until `close`. */
export interface OpenPart {
  readonly length: number;
  /** The row before which each block ends. */
  readonly ends: readonly number[];
  /** These are the wanted columns that the part has. */
  readonly columns: ReadonlyMap<string, Column>;
  close(): Promise<void>;
}

export function blockEnds(length: number, first = 0): number[] {
  return Array.from(
    { length: Math.ceil(length / BLOCK_ROWS) },
    (_, block) => first + Math.min((block + 1) * BLOCK_ROWS, length),
  );
}

/** A column with the one item of `value` in every row. */
export function constantColumn(value: Vector, length: number): Column {
  return {
    type: value.type,
    read: async (start, end, { rows } = {}) => expand(value, Uint32Array.of(rows?.length ?? end - start)),
    runs: async () => ({ values: value, ends: Uint32Array.of(length) }),
    stats: new Map(),
  };
}

const statsInMemory = new WeakMap<Table, Map<string, BlockStats>>();

export function openInMemory(tables: readonly Table[], wanted: readonly string[]): OpenPart {
  let length = 0;
  const ends = tables.flatMap((table) => blockEnds(table.length, (length += table.length) - table.length));
  length = 0;
  const tableEnds = Uint32Array.from(tables, (table) => (length += table.length));

  function locate(row: number) {
    const at = countBelow(tableEnds, row + 1);
    const table = tables[at]!;
    const stats = statsInMemory.get(table) ?? statsInMemory.set(table, new Map()).get(table)!;
    return { table, stats, from: row - (tableEnds[at]! - table.length) };
  }

  function columnOf(name: string): Column {
    const { type, attribute } = tables[0]!.column(name);
    return {
      type: type === Q.enumeration ? Q.long : type,
      attribute: tables.length === 1 ? attribute : undefined,
      async read(start, end, { rows, isOwned } = {}) {
        const { table, from } = locate(start);
        const range = withoutEnumeration(table.column(name).slice(from, from + end - start));
        return rows ? gather(range, rows) : isOwned ? copyOf(range) : range;
      },
      stats: {
        get(start) {
          const { stats, from } = locate(start);
          return stats.get(`${from}:${name}`);
        },
        set(start, found) {
          const { stats, from } = locate(start);
          stats.set(`${from}:${name}`, found);
        },
      },
    };
  }

  const names = wanted.filter((name) => tables[0]!.columns.includes(name));
  return { length, ends, columns: new Map(names.map((name) => [name, columnOf(name)])), close: async () => {} };
}
