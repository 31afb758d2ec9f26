import { isPlainObject, nearestName, rule } from "@kc/internal";
import { typeName } from "@kc/kdb";
import { doesNotExist, FileError, show } from "../errors.js";
import { AGGREGATES, type Measure } from "../exec/aggregates.js";
import type { Grid } from "../kernels/buckets.js";
import type { SortTerm } from "../kernels/sort.js";
import { isTimeOfDay, Q } from "../kernels/types.js";
import { typeOfColumn } from "../kernels/vectors.js";
import { checkOptions, invalidOption } from "../options.js";
import type { QueryOptions } from "../types.js";
import { isCalendarStep, toGrid } from "./every.js";
import type { Scope } from "./scope.js";

const FUNCTIONS = Object.keys(AGGREGATES) as Measure["func"][];
const OTHER_NAMES = new Map([
  ["mean", "avg"],
  ["average", "avg"],
  ["vwap", "wavg"],
  ["total", "sum"],
]);
const MAX_TERMS = 1_000;
const KEY_RULES = { column: rule.required(rule.string), every: rule.anything, origin: rule.anything };

export interface GroupKey {
  column: string;
  /** This is the type of the key in the result. */
  type: number;
  grid?: Grid;
  /** This is the column of dates that a bucketed time of day counts from, to make an instant. */
  dates?: string;
}

export interface Grouping {
  keys: GroupKey[];
  measures: Measure[];
}

function termsOf(option: string, value: unknown): unknown[] {
  const terms = value === undefined ? [] : [value].flat();
  if (terms.length > MAX_TERMS) throw invalidOption(`${option} takes up to ${MAX_TERMS} entries, not ${terms.length}`);
  return terms;
}

/** `undefined` if the query gives plain rows. */
export function toGrouping(scope: Scope, { by, select, columns }: QueryOptions): Grouping | undefined {
  const keys = termsOf("by", by).map((term) => toGroupKey(scope, term));
  if (keys.length === 0 && select === undefined) return undefined;
  if (select !== undefined && columns?.length) {
    throw invalidOption('columns and select cannot be given together. In select, use { last: "name" } for a column');
  }
  const rest = [...new Set(columns ?? scope.names)].filter((name) => !keys.some(({ column }) => column === name));
  const entries = termsOf("select", Object.entries(select ?? {})) as [string, unknown][];
  const measures = select
    ? entries.flatMap(([name, term]) => (term === undefined ? [] : toMeasure(scope, name, term)))
    : rest.map((name): Measure => ({ name, func: "last", inputs: [scope.use(name, "columns")] }));

  const names = [...keys.map(({ column }) => column), ...measures.map(({ name }) => name)];
  if (names.length === 0) throw invalidOption('select must name at least one result, such as { n: { count: "*" } }');
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice !== undefined) throw invalidOption(`by and select would give the result two columns called ${twice}`);
  return { keys, measures };
}

function toGroupKey(scope: Scope, term: unknown): GroupKey {
  const { column: name, every, origin } = isPlainObject(term) ? checkOptions("by", term, KEY_RULES) : { column: term };
  const column = scope.use(name, "by");
  if (every === undefined && origin !== undefined)
    throw invalidOption(`by has an origin for ${column.name}, but no every`);
  if (every === undefined) return { column: column.name, type: column.type };
  const dates = scope.localDates(column);
  if (dates === undefined && isTimeOfDay(column.type) && scope.isMoment(column) && isCalendarStep(every)) {
    const problem = `every is ${show(every)}, and ${column.name} has only times of day`;
    throw invalidOption(
      `${problem}. Group by the dates, or give a timeZone, such as UTC, to count the times from them`,
    );
  }
  const grid = toGrid(every, origin, column, dates !== undefined, scope.zone);
  return { column: column.name, type: dates === undefined ? column.type : Q.timestamp, grid, dates };
}

function toMeasure(scope: Scope, name: string, term: unknown): Measure {
  const option = `select.${name}`;
  if (name === "" || name.includes("\0")) throw invalidOption(`select cannot call a result ${show(name)}`);
  const [given, ...others] = isPlainObject(term) ? Object.keys(term) : [];
  const func = FUNCTIONS.find((each) => each === given);
  if (!func || others.length > 0) {
    const meant = func || !given ? undefined : (OTHER_NAMES.get(given) ?? nearestName(given, FUNCTIONS));
    const problem = `${option} must be an object with one of ${FUNCTIONS.join(", ")}, such as { sum: "size" }, not ${show(term)}`;
    throw invalidOption(meant ? `${problem}. Did you mean ${meant}?` : problem);
  }
  const { takes, parameters } = AGGREGATES[func];
  const argument = (term as Record<string, unknown>)[func];
  if (func === "count" && argument === "*") return { name, func, inputs: [] };
  if (parameters && !(Array.isArray(argument) && argument.length === parameters.length)) {
    throw invalidOption(
      `${option}.${func} must be [${parameters.join(", ")}], which are columns' names, not ${show(argument)}`,
    );
  }
  const inputs = (parameters ? (argument as unknown[]) : [argument]).map((each) => scope.use(each, option));
  const unfit = inputs.find(({ type }) => takes && !takes(type));
  if (!unfit) return { name, func, inputs };
  const valid = scope.table.columns.filter((column) => takes!(typeOfColumn(column))).map((column) => column.name);
  const problem = `${option}: ${func} needs a column of numbers, and ${unfit.name} has the type ${typeName(unfit.type)}`;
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
