import type { Atom, AtomInput, Attribute, ColumnType, KdbValue, Table, Timespan, Timestamp, Vector } from "@kc/kdb";
import type { FileError } from "./errors.js";
import type { FollowOptions, Live } from "./live/types.js";
import type { SqlMethods, SqlSettings } from "./sql/options.js";
import type { PartitionInput, PartitionType } from "./store/partition.js";

/** `flat` and `keyed` tables are single files. */
export type TableKind = "flat" | "keyed" | "splayed" | "partitioned";

export interface ColumnInfo {
  readonly name: string;
  /** The type that `read` gives, so an enumeration is a `symbol`. It is `unknown` if the column's newest files could not be read. */
  readonly type: ColumnType | "unknown";
  readonly attribute?: Attribute;
  /** The name of an enumeration's domain. */
  readonly domain?: string;
}

export interface TableInfo {
  readonly name: string;
  readonly kind: TableKind;
  /** A partitioned table has the partition column, then the columns of its newest partition. */
  readonly columns: readonly ColumnInfo[];
  /** The key columns of a keyed table. Otherwise empty. */
  readonly keys: readonly string[];
  /** Why the columns could not be listed. The other tables are not affected. */
  readonly error?: FileError;
}

/** One column as it is stored. */
export interface ColumnSummary {
  name: string;
  path: string;
  /** q's type number. */
  type: number;
  attribute: Attribute | undefined;
  length: number;
  domain: string | undefined;
  compressed: boolean;
}

export interface LoadOptions extends SqlSettings {
  /** Import the folder's `.js`, `.mjs` and `.cjs` files, in order of name. @default false */
  scripts?: boolean;
  /** Roughly how much memory one result of `read` or `query` may take, in bytes. @default 1 GiB */
  maxResultBytes?: number;
  /** The most groups that one query may make. @default 1_000_000 */
  maxGroups?: number;
  /** Roughly how much memory all running calls may hold together, in bytes. @default twice `maxResultBytes`, and at least 2 GiB */
  maxTotalBytes?: number;
  /** How much memory is kept for decoded blocks and facts about files, in bytes. 0 keeps none. @default 256 MiB */
  cacheBytes?: number;
}

/** Every part that is given must hold. */
export interface Comparison {
  in?: readonly AtomInput[] | NodeJS.TypedArray | Vector;
  notIn?: Comparison["in"];
  ne?: AtomInput;
  /** One of q's patterns, with `*`, `?`, `[abc]`, `[a-z]` and `[^a]`. It must match the whole text. */
  like?: string | Vector;
  gt?: AtomInput;
  gte?: AtomInput;
  lt?: AtomInput;
  lte?: AtomInput;
}

/** Values are converted to the column's type, so text will do. `null` matches the type's null, and a list means `in`. */
export type Condition = AtomInput | Comparison["in"] | Comparison;

/** Maps columns to conditions, which must all hold. One that is `undefined` is left out. `or` lists alternatives. */
export interface Where {
  readonly [column: string]: Condition | readonly Where[];
}

/** Text is ISO 8601 or q's, and is in `timeZone` unless it has a zone. A bare date is its midnight. */
export type Instant = string | Date | Timestamp | Atom;

export interface CountOptions {
  /** The partitions to read. They are read in the database's order. @default all */
  partitions?: PartitionInput | readonly PartitionInput[];
  /** This is another name for `partitions`. */
  partition?: PartitionInput | readonly PartitionInput[];
  where?: Where;
  /** Only rows at or after this instant match. */
  from?: Instant;
  /** Only rows before this instant match. */
  to?: Instant;
  /**
   * The column that `from` and `to` apply to, and that `first` and `last` follow. With `null` they follow stored order.
   * @default what `Database.timeColumn` gives
   */
  timeColumn?: string | null;
  /** An IANA name. Text with no zone, times of day and buckets are then local. Results stay in UTC. @default "UTC" */
  timeZone?: string;
  /** Who is asking. Memory, open files and turns on the processor are shared out among principals. */
  principal?: string;
  /** Called for each partition that cannot be read, which is then left out whole. By default that throws. */
  onError?: (error: FileError, partition: string) => void;
  signal?: AbortSignal;
}

export interface ReadOptions extends CountOptions {
  /** The result has exactly these columns, in this order. @default all, the partition column first */
  columns?: readonly string[];
  /** How many matching rows to skip. @default 0 */
  offset?: number;
  /** The most rows to give. @default all */
  limit?: number;
  /** Roughly how much memory the result may take, in bytes. `scan` holds no result. @default the database's */
  maxResultBytes?: number;
}

export interface ScanOptions extends ReadOptions {
  /** The most rows in a batch, up to 1,048,576. @default 65_536, or as many as take about 4 MiB */
  batchSize?: number;
}

/**
 * A column, or its values floored to buckets. `every` is a number, or a duration such as `"00:05"`, `"PT5M"` or `"P1M"`.
 * `origin` is the time of day or the date that buckets count from.
 */
export type GroupBy =
  string | { column: string; every?: string | number | bigint | Timespan | Atom; origin?: Instant | Timespan };

/** Each aggregate names the column that it reads. All but `first` and `last` skip nulls. */
export type Aggregate =
  /** `"*"` counts every row. */
  | { count: string }
  | { sum: string }
  | { avg: string }
  | { min: string }
  | { max: string }
  | { first: string }
  | { last: string }
  | { wavg: readonly [weight: string, value: string] };

/** A column's name alone sorts upwards. */
export type OrderBy = string | { asc: string } | { desc: string };

export interface QueryOptions extends ReadOptions {
  /** The keys of the groups, which come in ascending order. With no `select`, each group gives its last row. */
  by?: GroupBy | readonly GroupBy[];
  /** What to compute for each group, by the name that it gets in the result. With no `by`, all rows are one group. */
  select?: Readonly<Record<string, Aggregate>>;
  /** A stable sort, which comes before `offset` and `limit`. Nulls are less than all values. */
  orderBy?: OrderBy | readonly OrderBy[];
  /** A longer result is an error, which comes as soon as that is known. @default no limit */
  maxRows?: number;
}

/** A folder of kdb+ data, open for reading. The properties are as of `loadDir` or the last `refresh`. */
export interface Database extends SqlMethods {
  /** The absolute path of the database's folder. */
  readonly dir: string;
  /** The tables, in order of name. */
  readonly tables: readonly TableInfo[];
  /** The names of the partitions' folders, in ascending order. */
  readonly partitions: readonly string[];
  readonly partitionType: PartitionType | undefined;
  /** The names of the single files that hold kdb+ data, tables and domains included. */
  readonly objects: readonly string[];
  /** The absolute folders that `par.txt` lists. It is empty if there is no such file. */
  readonly segments: readonly string[];
  /** One error for each segment, folder or file whose data is not served. Its message gives the reason. */
  readonly skipped: readonly FileError[];
  /** One error for each lost disk: a segment, a linked partition or the database's own folder. */
  readonly unavailable: readonly FileError[];
  /** With `scripts: true`, each module's exports by its file's name. */
  readonly scripts: Readonly<Record<string, unknown>>;

  /** The entry of `tables` with this name, or an error that lists the valid ones. */
  table(name: string): TableInfo;
  /** The column that `from` and `to` apply to by default, unless the table has none or several that it could be. */
  timeColumn(table: string): string | undefined;
  /** Rewrites the absolute paths in an error's message or path as paths within the database. */
  relativize(text: string): string;
  /** The number of rows that match. With no condition on a stored column, it comes from headers. */
  count(table: string, options?: CountOptions): Promise<number>;
  /** Rows, with enumerations resolved. A keyed table comes with its keys as the first columns. */
  read(table: string, options?: ReadOptions): Promise<Table>;
  /** The rows of `read`, in batches. If none matches, there is one batch with no rows. */
  scan(table: string, options?: ScanOptions): AsyncGenerator<Table, void, undefined>;
  /**
   * Filters, groups and sorts one table. A grouped result has its keys as the first columns.
   *
   * @example
   * const bars = await db.query("trade", {
   *   where: { sym: "IBM" },
   *   by: [{ column: "time", every: "00:05" }],
   *   select: { open: { first: "price" }, close: { last: "price" }, volume: { sum: "size" } },
   * });
   */
  query(table: string, options?: QueryOptions): Promise<Table>;
  /** The header of each stored column, in one partition: by default the newest that has the table. */
  summary(table: string, partition?: PartitionInput): Promise<ColumnSummary[]>;
  /** The value of one of `objects`. */
  get(name: string): Promise<KdbValue>;
  /**
   * Subscribes to a tickerplant, whose rows are then one more partition to every call. It resolves once it has caught up
   * from the tickerplant's log.
   *
   * @example
   * await db.follow({ port: 5010 });
   * const trades = await db.count("trade", { from: "2026-03-02" });
   */
  follow(options: FollowOptions): Promise<Live>;
  /** Finds new partitions, tables and columns. Running reads keep their view, and so does a refresh that fails. */
  refresh(): Promise<void>;
  /** Drops the caches and refuses new calls. Running reads finish. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
