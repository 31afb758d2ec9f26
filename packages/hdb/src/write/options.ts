import { isRecord, rule, type Rules } from "@kc/internal";
import type { ColumnType } from "@kc/kdb";
import { Type } from "@kc/kdb/columns";
import type { CompressOptions } from "@kc/kdb/disk";

export interface WritePartitionOptions {
  /** What to do if the table has rows there already. A merge keeps every old row and every new one. @default an error */
  existing?: "replace" | "merge";
  /** Allows columns that the table does not have, lacks, or has with another type. @default false */
  changeSchema?: boolean;
  /** The types of columns by name, for a new table or column. @default the table's, or else those of the values */
  types?: Readonly<Record<string, ColumnType>>;
  /**
   * The column of symbols that the rows are sorted by, and that gets the `p` attribute. With `false` the rows keep their
   * order. @default the table's, or "sym" for a new table that has such a column
   */
  parted?: string | false;
  /** The column that rows are sorted by next. @default `time` in any case, or else the only one with a time of day */
  timeColumn?: string | null;
  /** With `false` nothing is compressed. @default the table's compression, column by column */
  compress?: CompressOptions | false;
  /** The name of the domain file in the root. @default the table's, or "sym" */
  domain?: string;
  /** Leaves out the `u` and `g` attributes, and a `p` that is not on the parted symbols. @default false */
  dropAttributes?: boolean;
  /** States that no q process adds symbols to this database, so that q's lock and its addon are not needed. @default false */
  noQWriters?: boolean;
  /** Gives up the write, unless the tables are already being swapped in. */
  signal?: AbortSignal;
}

const TYPE_NAMES = [...Object.keys(Type), "string", "list"];
/** Neither a path, nor a name that `.d` or a nested column's other files could have. */
export const FILE_NAME = /^[^./\\\0][^/\\\0]*(?<!#)$/;

export const WRITE_RULES: Rules<WritePartitionOptions> = {
  existing: rule.oneOf("replace", "merge"),
  changeSchema: rule.boolean,
  types: rule.matching(
    (value) => isRecord(value) && Object.values(value).every((type) => TYPE_NAMES.includes(type as string)),
    `an object that gives columns one of the types ${TYPE_NAMES.join(", ")}`,
  ),
  parted: rule.either(rule.text, rule.oneOf(false)),
  timeColumn: rule.nullable(rule.text),
  compress: rule.either(
    rule.options<CompressOptions>({
      algorithm: rule.required(rule.oneOf("gzip", "ipc")),
      level: rule.integer(0, 9),
      blockSize: rule.integer(1),
    }),
    rule.oneOf(false),
  ),
  domain: rule.matching((value) => typeof value === "string" && FILE_NAME.test(value), `a file's name, such as "sym"`),
  dropAttributes: rule.boolean,
  noQWriters: rule.boolean,
  signal: rule.signal,
};
