import { isRecord, rule, type Rules } from "@kc/internal";
import type { PartitionInput } from "../../store/partition.js";
import { WRITE_RULES, type WritePartitionOptions } from "../options.js";

/** How a file's text is read, where it does not show that itself. */
export interface Spelling {
  /** The IANA zone of times that state none. They are stored in UTC. @default "UTC" */
  timeZone?: string;
  /** The order in dates such as 05/01/2026. @default what the file's dates prove */
  dateOrder?: "dmy" | "mdy" | "ymd";
  /** The unit of times that are numbers. Instants count from 1970. @default such numbers are an error */
  epochUnit?: "s" | "ms" | "us" | "ns";
  /** The decimal mark. The other one may then group thousands. @default what the file's numbers prove */
  decimal?: "." | ",";
  /** @default the comma, semicolon, tab or bar that the header has */
  separator?: string;
}

export interface LoadFileOptions extends WritePartitionOptions, Spelling {
  /** The partition that takes every row. With `false`, the table is splayed in the root. @default each row's own */
  partition?: PartitionInput | false;
  /** The column that gives each row's partition. @default `date`, or else the time column */
  partitionBy?: string;
  /** The table's names for the file's columns, where they differ by more than case. `null` leaves a column out. */
  rename?: Readonly<Record<string, string | null>>;
  /** Roughly the most memory that the process takes. What does not fit is sorted on disk. @default 1 GiB */
  maxMemoryBytes?: number;
  /** Once the file has been read and checked, this is called as each partition's rows are written. */
  onProgress?: (progress: { rows: number; totalRows: number }) => void;
}

export const MIN_MEMORY_BYTES = 512 * 2 ** 20;

export const LOAD_RULES: Rules<LoadFileOptions> = {
  ...WRITE_RULES,
  timeZone: rule.text,
  dateOrder: rule.oneOf("dmy", "mdy", "ymd"),
  epochUnit: rule.oneOf("s", "ms", "us", "ns"),
  decimal: rule.oneOf(".", ","),
  separator: rule.matching((value) => typeof value === "string" && /^[^"\r\n]$/.test(value), "one character"),
  partition: rule.matching(
    (value) => value === false || value instanceof Date || ["string", "number", "bigint"].includes(typeof value),
    "a partition, or false",
  ),
  partitionBy: rule.text,
  rename: rule.matching(
    (value) => isRecord(value) && Object.values(value).every((name) => name === null || rule.text.test(name)),
    "an object that gives columns a name, or null",
  ),
  maxMemoryBytes: rule.integer(MIN_MEMORY_BYTES),
  onProgress: rule.func,
};
