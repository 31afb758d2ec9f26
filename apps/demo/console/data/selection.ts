// The URL is the Data page's only state. One selection is read from it, and the count, the chart, the grid and the
// downloads are all derived from that.
import { call, parseJson } from "../api.js";
import { change, type Values } from "../route.js";
import {
  isSize,
  measuresOf,
  named,
  timeColumnsOf,
  type Column,
  type Row,
  type Table,
  type TimeColumns,
} from "./table.js";

/** For each column, its operators and their values. A link may also have `or`, which is passed on as it is. */
export type Where = Record<string, Record<string, unknown>>;
export type Aggregates = Record<string, Record<string, string | string[]>>;

/** The parameters of hdb/v1/query that choose rows. */
export interface Filter {
  table: string;
  where: Where;
  from?: string;
  to?: string;
  timeColumn?: string;
  timeZone?: string;
}

export interface Summary {
  groups: string[];
  /** The width of a bar, such as `PT5M`. */
  every?: string;
  select: Aggregates;
}

export interface Selection {
  table: Table;
  time?: TimeColumns;
  filter: Filter;
  summary?: Summary;
  /** The columns of the result. */
  columns: Column[];
  /** What the grid shows and a download holds, as the parameters of hdb/v1/query. */
  request: Filter & { by?: Key[]; select?: Aggregates; orderBy?: (string | { desc: string })[] };
}

type Key = string | { column: string; every: string };

const isObject = (value: unknown): value is Row => typeof value === "object" && value !== null && !Array.isArray(value);

function readObject(text: string, what: string): Row {
  try {
    const value = parseJson(text);
    if (isObject(value)) return value;
  } catch {
    // The message below says more than the parser's does.
  }
  throw new Error(`The link's ${what} cannot be read. It may have been cut short.`);
}

function readFilter(table: Table, time: TimeColumns | undefined, { from, to, where = "{}", timeZone }: Values): Filter {
  const conditions = Object.entries(readObject(where, "conditions")).map(([column, condition]) => {
    return [column, isObject(condition) || column === "or" ? condition : { in: [condition].flat() }];
  });
  return {
    table: table.name,
    where: Object.fromEntries(conditions) as Where,
    // The range and the zone stay in the URL for the next table, even where they mean nothing for this one.
    ...(time?.calendar && { from, to }),
    ...(time?.hasZone && { timeZone }),
    timeColumn: time?.column.name === table.timeColumn ? undefined : time?.column.name,
  };
}

/** The keys that make bars. A time of day needs its date beside it, unless a zone makes it an instant. */
export function barKeys({ column, calendar, clock, looseDate }: TimeColumns, every: string, timeZone?: string): Key[] {
  const date = looseDate ?? (clock && !timeZone ? calendar : undefined);
  if (!date) return [{ column: column.name, every }];
  return every.startsWith("PT") ? [date.name, { column: column.name, every }] : [{ column: date.name, every }];
}

/** Open, high, low and close, the sum of each size, and the count. */
function usualAggregates(table: Table): Aggregates {
  const measures = measuresOf(table);
  const price = measures.find((column) => !isSize(column));
  const pairs = [
    ...(price ? ["first", "max", "min", "last"].map((kind) => [kind, price.name]) : []),
    ...measures
      .filter(isSize)
      .slice(0, 2)
      .map(({ name }) => ["sum", name]),
  ];
  return {
    ...Object.fromEntries(pairs.map(([kind, name]) => [`${kind}_${name}`, { [kind!]: name! }])),
    rows: { count: "*" },
  };
}

function resultColumn(table: Table, name: string, aggregate: Aggregates[string]): Column {
  const [kind = "", input] = Object.entries(aggregate ?? {})[0] ?? [];
  const type = named(table.columns, input as string)?.type ?? "";
  const sum = type === "timespan" ? type : type === "real" || type === "float" ? "float" : "long";
  return { name, type: { count: "long", sum, avg: type === "timespan" ? type : "float", wavg: "float" }[kind] ?? type };
}

/** Throws if the URL cannot be read. */
export function readSelection(table: Table, values: Values): Selection {
  const time = timeColumnsOf(table, values.timeColumn);
  const filter = readFilter(table, time, values);
  const selection: Selection = { table, time, filter, columns: table.columns, request: { ...filter } };

  const groups = [...new Set(values.by?.split(","))];
  const every = time && values.every;
  if (groups.length > 0 || every) {
    const select = values.select ? (readObject(values.select, "aggregates") as Aggregates) : usualAggregates(table);
    const bars = every ? barKeys(time, every, filter.timeZone) : [];
    const nameOf = (key: Key) => (typeof key === "string" ? key : key.column);
    const by = [...groups.filter((name) => !bars.map(nameOf).includes(name)), ...bars];
    const typeOf = (key: Key) =>
      bars.includes(key) && filter.timeZone ? "timestamp" : named(table.columns, nameOf(key))?.type;
    selection.summary = { groups, every, select };
    selection.request = { ...filter, by, select };
    selection.columns = [
      ...by.map((key) => ({ name: nameOf(key), type: typeOf(key) ?? "" })),
      ...Object.entries(select).map(([name, aggregate]) => resultColumn(table, name, aggregate)),
    ];
  }
  const sort = named(selection.columns, values.sort)?.name;
  if (sort) selection.request.orderBy = [values.order === "desc" ? { desc: sort } : sort];
  return selection;
}

/** Changes the selection, and goes back to its first page. */
export const select = (values: Values) => change({ ...values, offset: undefined });

/** Sets a column's operators. One that is undefined is removed, and so is a column that has none left. */
export function withConditions(where: Where, column: string, operators: Where[string]): Where {
  const kept = Object.entries({ ...where[column], ...operators }).filter(([, value]) => value !== undefined);
  const result = { ...where, [column]: Object.fromEntries(kept) };
  if (kept.length === 0) delete result[column];
  return result;
}

export function query(filter: Filter, options: object, signal: AbortSignal): Promise<Row[]> {
  return call<Row[]>("hdb/v1/query", { ...filter, ...options }, signal);
}

/** Some of a column's symbols, among the rows that meet `condition` and the conditions on other columns. */
export async function symbolsWhere(filter: Filter, column: string, condition: object, signal: AbortSignal) {
  const where = { ...filter.where, [column]: condition };
  const rows = await query(filter, { where, by: [column], select: { $rows: { count: "*" } }, limit: 100 }, signal);
  return rows.flatMap((row) => (row[column] as string | null) ?? []);
}

/** A q pattern for this text in any case. Brackets list the characters that may stand in one place. */
export const inAnyCase = (text: string) =>
  text.replace(/[a-z*?[]/gi, (one) => `[${one.toLowerCase()}${one.toUpperCase()}]`);
