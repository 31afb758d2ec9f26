import type { Attribute, ColumnType, KdbValue, Table } from "@kc/kdb";
import type { FileError } from "../errors.js";
import type { PartitionInput, PartitionType } from "../hdb/partition.js";
import type { Condition } from "./where.js";

/** `flat` and `keyed` tables are single files. */
export type TableKind = "flat" | "keyed" | "splayed" | "partitioned";

export interface ColumnInfo {
  readonly name: string;
  /** As `read` gives it, so an enumeration is a `symbol`. `unknown` if no file of the column could be read. */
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

export interface LoadOptions {
  /** Import the folder's `.js`, `.mjs` and `.cjs` files, in order of name. @default false */
  scripts?: boolean;
  /** Roughly how much memory one result of `read` may take, in bytes. @default 1 GiB */
  maxResultBytes?: number;
}

export interface CountOptions {
  /** Every condition must hold. One that is `undefined` is left out. */
  where?: Readonly<Record<string, Condition>>;
  /** Called for each partition that cannot be read, which is then skipped. By default that throws. */
  onError?: (error: FileError, partition: string) => void;
  signal?: AbortSignal;
}

export interface ReadOptions extends CountOptions {
  /** They are read in the database's order. @default all */
  partitions?: PartitionInput | readonly PartitionInput[];
  /** Exactly these, in this order. @default all, the partition column first */
  columns?: readonly string[];
  /** How many matching rows to skip. @default 0 */
  offset?: number;
  /** The most rows to give. @default all */
  limit?: number;
}

export interface ScanOptions extends ReadOptions {
  /** The most rows in a batch, up to 1,048,576. @default 65_536 */
  batchSize?: number;
}

/** A folder of kdb+ data, open for reading. The properties are as of `loadDir` or the last `refresh`. */
export interface Database {
  /** Absolute. */
  readonly dir: string;
  /** In order of name. */
  readonly tables: readonly TableInfo[];
  /** Ascending, and written like their folders. */
  readonly partitions: readonly string[];
  readonly partitionType: PartitionType | undefined;
  /** The names of the single files that hold kdb+ data, tables and domains included. */
  readonly objects: readonly string[];
  /** One error for each segment, folder or file that could not be opened, and whose content is therefore not listed. */
  readonly skipped: readonly FileError[];
  /** With `scripts: true`, each module's exports by its file's name. */
  readonly scripts: Readonly<Record<string, unknown>>;

  /** The entry of `tables` with this name, or an error that lists the valid ones. */
  table(name: string): TableInfo;
  /** The number of rows in one partition, or in all. Without `where`, it comes from headers. */
  count(table: string, partition?: PartitionInput, options?: CountOptions): Promise<number>;
  /** Rows, with enumerations resolved. A keyed table comes with its keys as the first columns. */
  read(table: string, options?: ReadOptions): Promise<Table>;
  /** The rows of `read`, in batches that are never empty. */
  scan(table: string, options?: ScanOptions): AsyncGenerator<Table, void, undefined>;
  /** The header of each stored column, in one partition: by default the newest that has the table. */
  summary(table: string, partition?: PartitionInput): Promise<ColumnSummary[]>;
  /** The value of one of `objects`. */
  get(name: string): Promise<KdbValue>;
  /** Finds new partitions, tables and columns. Running reads keep their view, and so does a refresh that fails. */
  refresh(): Promise<void>;
  /** Drops the caches and refuses new calls. Running reads finish. */
  close(): Promise<void>;
}
