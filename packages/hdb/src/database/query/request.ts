import { isPlainObject, nearestName, rule } from "@kc/internal";
import { doesNotExist, FileError, show } from "../../errors.js";
import { checkOptions, invalidOption } from "../../options.js";
import { isNumeric, Q } from "../../kernels/types.js";
import { typeOfColumn } from "../../kernels/vectors.js";
import { columnNamed } from "../selection.js";
import type { ColumnInfo, QueryOptions, TableInfo } from "../../types.js";
import { toStep } from "./every.js";

const FUNCTIONS = ["count", "sum", "avg", "min", "max", "first", "last", "wavg"] as const;
const OTHER_NAMES: Readonly<Record<string, string>> = { mean: "avg", average: "avg", vwap: "wavg", total: "sum" };
const MAX_TERMS = 1_000;
const KEY_RULES = {
  column: rule.required(rule.string),
  every: rule.anything,
};

export type FunctionName = (typeof FUNCTIONS)[number];

export interface GroupKey {
  column: ColumnInfo;
  /** The width of a bucket, in the column's own units. */
  step?: number | bigint;
}

export interface Measure {
  name: string;
  func: FunctionName;
  /** `count` of every row has none, and `wavg` has two. */
  inputs: ColumnInfo[];
}

export interface Grouping {
  keys: GroupKey[];
  measures: Measure[];
}

export interface SortTerm {
  name: string;
  isDescending: boolean;
}

function termsOf(option: string, value: unknown): unknown[] {
  const terms = value === undefined ? [] : [value].flat();
  if (terms.length > MAX_TERMS) throw invalidOption(`${option} takes up to ${MAX_TERMS} entries, not ${terms.length}`);
  return terms;
}

/** `undefined` if the query gives plain rows. */
export function toGrouping(table: TableInfo, { by, select, columns }: QueryOptions): Grouping | undefined {
  const keys = termsOf("by", by).map((term) => toGroupKey(table, term));
  if (keys.length === 0 && select === undefined) return undefined;
  if (select !== undefined && columns?.length) {
    throw invalidOption('columns and select cannot be given together. In select, use { last: "name" } for a column');
  }
  const isKey = (name: string) => keys.some(({ column }) => column.name === name);
  const rest = columns ? [...new Set(columns)].map((name) => columnNamed(table, name, "columns")) : table.columns;
  const entries = termsOf("select", Object.entries(select ?? {})) as [string, unknown][];
  const measures = select
    ? entries.flatMap(([name, term]) => (term === undefined ? [] : toMeasure(table, name, term)))
    : rest
        .filter(({ name }) => !isKey(name))
        .map((column): Measure => ({ name: column.name, func: "last", inputs: [column] }));

  const names = [...keys.map(({ column }) => column.name), ...measures.map(({ name }) => name)];
  if (names.length === 0) throw invalidOption('select must name at least one result, such as { n: { count: "*" } }');
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice !== undefined) throw invalidOption(`by and select would give the result two columns called ${twice}`);
  return { keys, measures };
}

function toGroupKey(table: TableInfo, term: unknown): GroupKey {
  if (!isPlainObject(term)) return { column: columnNamed(table, term, "by") };
  const { column: name, every } = checkOptions("by", term, KEY_RULES);
  const column = columnNamed(table, name, "by");
  return { column, step: every === undefined ? undefined : toStep(every, column) };
}

function toMeasure(table: TableInfo, name: string, term: unknown): Measure {
  const option = `select.${name}`;
  if (name === "" || name.includes("\0")) throw invalidOption(`select cannot call a result ${show(name)}`);
  const [given, ...others] = isPlainObject(term) ? Object.keys(term) : [];
  const func = FUNCTIONS.find((each) => each === given);
  if (!func || others.length > 0) {
    const meant =
      func || !given
        ? undefined
        : Object.hasOwn(OTHER_NAMES, given)
          ? OTHER_NAMES[given]
          : nearestName(given, FUNCTIONS);
    const problem = `${option} must be an object with one of ${FUNCTIONS.join(", ")}, such as { sum: "size" }, not ${show(term)}`;
    throw invalidOption(meant ? `${problem}. Did you mean ${meant}?` : problem);
  }
  const argument = (term as Record<string, unknown>)[func];
  if (func === "count" && argument === "*") return { name, func, inputs: [] };
  if (func === "wavg" && !(Array.isArray(argument) && argument.length === 2)) {
    throw invalidOption(`${option}.wavg must be [weight, value], which are two columns' names, not ${show(argument)}`);
  }
  const inputs = (func === "wavg" ? (argument as unknown[]) : [argument]).map((each) =>
    columnNamed(table, each, option),
  );
  if (func === "sum" || func === "avg" || func === "wavg")
    for (const column of inputs) checkSummable(table, column, option, func);
  return { name, func, inputs };
}

function checkSummable(table: TableInfo, column: ColumnInfo, option: string, func: FunctionName): void {
  const fits = (each: ColumnInfo) =>
    isNumeric(typeOfColumn(each)) || (func !== "wavg" && typeOfColumn(each) === Q.timespan);
  if (fits(column)) return;
  const valid = table.columns.filter(fits).map(({ name }) => name);
  const problem = `${option}: ${func} needs a column of numbers, and ${column.name} has the type ${column.type}`;
  throw new FileError("InvalidOptionException", `${problem}. It can take: ${valid.join(", ") || "none"}`, { valid });
}

/** `valid` names the columns that can be sorted by, and `owner` says what has them. */
export function toSortTerms(orderBy: QueryOptions["orderBy"], valid: readonly string[], owner: string): SortTerm[] {
  return termsOf("orderBy", orderBy).map((term) => {
    const entries = isPlainObject(term) ? Object.entries(term) : [["asc", term] as const];
    const [direction, name] = entries[0] ?? [];
    if (entries.length !== 1 || (direction !== "asc" && direction !== "desc")) {
      throw invalidOption(`orderBy takes a column's name, { desc: name } or { asc: name }, not ${show(term)}`);
    }
    if (valid.includes(name as string)) return { name: name as string, isDescending: direction === "desc" };
    throw doesNotExist("ColumnDoesNotExistException", "column", name, `${owner}, for orderBy`, valid);
  });
}
