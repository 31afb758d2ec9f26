import { isPlainObject, rule, type Rules } from "@kc/internal";
import type { Table } from "@kc/kdb";

export interface ScanSqlOptions {
  /** The value of each `$name` in the statement, or an array with those of `$1`, `$2` and so on. */
  params?: Readonly<Record<string, unknown>> | readonly unknown[];
  /** An IANA name. Text with no zone is then local, and timestamp columns are `TIMESTAMPTZ_NS`. @default UTC */
  timeZone?: string;
  /** Who is asking. No principal gets all of the places or threads. */
  principal?: string;
  signal?: AbortSignal;
}

export interface SqlOptions extends ScanSqlOptions {
  /** A longer result is an error. @default no limit */
  maxRows?: number;
  /** Roughly how much memory the result may take, in bytes. @default the database's */
  maxResultBytes?: number;
}

/** These options of `loadDir` are about SQL. */
export interface SqlSettings {
  /** The memory for all running statements together, in bytes. Past it they spill to disk. @default 1 GiB */
  maxSqlBytes?: number;
  /** How many bytes they may spill, in the system's temporary folder. @default 32 GiB */
  maxSqlSpillBytes?: number;
  /** With more than one thread, `first` and `last` need an `order by` of their own. @default 1 */
  sqlThreads?: number;
}

export interface SqlMethods {
  /**
   * Runs one SELECT statement in DuckDB, over the tables by their names.
   *
   * @example
   * await db.sql("select sym, avg(ask - bid) as spread from quote where date = $day group by sym", {
   *   params: { day: "2026-12-18" },
   * });
   */
  sql(text: string, options?: SqlOptions): Promise<Table>;
  /** The rows of `sql`, in batches. With no rows it gives one empty table. */
  scanSql(text: string, options?: ScanSqlOptions): AsyncGenerator<Table, void, undefined>;
}

function isTimeZone(name: unknown): boolean {
  try {
    return typeof name === "string" && /^[a-z]/i.test(name) && Boolean(Intl.DateTimeFormat("en", { timeZone: name }));
  } catch {
    return false;
  }
}

export const SCAN_SQL_RULES: Rules<ScanSqlOptions> = {
  params: rule.matching((value) => isPlainObject(value) || Array.isArray(value), "an object or an array of values"),
  timeZone: { ...rule.matching(isTimeZone, 'an IANA name such as "America/New_York"'), quotesText: true },
  principal: rule.string,
  signal: rule.signal,
};

export const SQL_RULES: Rules<SqlOptions> = {
  ...SCAN_SQL_RULES,
  maxRows: rule.integer(0),
  maxResultBytes: rule.matching((value) => typeof value === "number" && value > 0, "a number above 0"),
};

export const SQL_SETTINGS_RULES: Rules<SqlSettings> = {
  maxSqlBytes: rule.integer(64 * 2 ** 20),
  maxSqlSpillBytes: rule.integer(0),
  sqlThreads: rule.integer(1, 256),
};
