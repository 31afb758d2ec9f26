import { isPlainObject, isRecord, rule, type Rules } from "@kc/internal";
import { isKdbValue } from "@kc/kdb";
import { checkOptions, invalidOption } from "../options.js";
import { SQL_SETTINGS_RULES } from "../sql/options.js";
import type { CountOptions, LoadOptions, QueryOptions, ReadOptions, ScanOptions } from "../types.js";

const MAX_BATCH_SIZE = 2 ** 20;

const BYTES = rule.matching((value) => typeof value === "number" && value > 0, "a number above 0");
const NAMES = rule.listOf(rule.string, "an array of names");

const LOAD_RULES: Rules<LoadOptions> = {
  ...SQL_SETTINGS_RULES,
  scripts: rule.boolean,
  maxResultBytes: BYTES,
  maxGroups: rule.integer(1, 2 ** 24 - 2 ** 20),
  maxTotalBytes: BYTES,
  cacheBytes: rule.integer(0),
};

// A wrong partition, offset or limit has an error code of its own.
const COUNT_RULES: Rules<CountOptions> = {
  partitions: rule.anything,
  partition: rule.anything,
  where: rule.matching(
    (value) => isRecord(value) && !(Symbol.iterator in value) && !isKdbValue(value),
    "an object whose keys are columns",
  ),
  from: rule.anything,
  to: rule.anything,
  timeColumn: rule.nullable(rule.text),
  timeZone: rule.text,
  principal: rule.string,
  onError: rule.func,
  signal: rule.signal,
};

const SCAN_RULES: Rules<ScanOptions> = {
  ...COUNT_RULES,
  columns: NAMES,
  offset: rule.anything,
  limit: rule.anything,
  maxResultBytes: BYTES,
  batchSize: rule.integer(1, MAX_BATCH_SIZE),
};

const oneOrMore = (expected: string) =>
  rule.matching((value) => [value].flat().every((item) => typeof item === "string" || isPlainObject(item)), expected);

const QUERY_RULES: Rules<QueryOptions & ScanOptions> = {
  ...SCAN_RULES,
  by: oneOrMore("a column's name, { column, every }, or an array of those"),
  select: rule.matching(isPlainObject, 'an object such as { total: { sum: "size" } } (plain columns go in columns)'),
  orderBy: oneOrMore("a column's name, { desc: name }, or an array of those"),
  maxRows: rule.integer(0),
};

export const checkLoadOptions = (options: LoadOptions) => checkOptions("loadDir", options, LOAD_RULES);

export const checkQueryOptions = (options: QueryOptions) => checkOptions("query", options, QUERY_RULES);

/** Options that only `query` takes get a pointer to it. */
function checkPlainOptions<Options>(
  owner: string,
  options: Options,
  rules: Parameters<typeof checkOptions>[2],
): Options {
  const misplaced = isRecord(options) && ["by", "select", "orderBy"].find((name) => options[name] != null);
  if (misplaced) throw invalidOption(`${owner} has no option ${misplaced}. To group or sort rows, call query.`);
  return checkOptions(owner, options, rules);
}

export function checkCountOptions(options: CountOptions): CountOptions {
  if (isRecord(options) && !(options instanceof Date)) return checkPlainOptions("count", options, COUNT_RULES);
  throw invalidOption("count takes a table and options. Give a partition as count(table, { partitions })");
}

export const checkReadOptions = (owner: "read" | "scan", options: ReadOptions): ScanOptions =>
  checkPlainOptions(owner, options, SCAN_RULES);
