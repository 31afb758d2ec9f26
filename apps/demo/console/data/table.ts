export interface Column {
  name: string;
  type: string;
}

export interface Table {
  name: string;
  kind: string;
  columns: Column[];
  /** The column that the server applies a range to, unless it is told another. */
  timeColumn: string | null;
  /** Null when the table cannot be counted, and `error` then says why. */
  rows: number | null;
  error?: string;
  /** Set if the table has today's rows from a tickerplant. */
  live?: { state: string; date: string | null; updatedAt: string | null };
}

export type Row = Record<string, unknown>;

const INFINITIES: Record<string, number> = { short: 2 ** 15 - 1, int: 2 ** 31 - 1, long: 2 ** 63 };
/** An integer column whose name ends like this, as flightNumber and order_id do, labels things and measures nothing. */
const LABEL_NAME = /((^|_)(id|no|num|key|code)|number|port|seq|[a-z](Id|ID|No|Num|Key|Code)|Number|Port|Seq)$/;

export const isFloat = ({ type }: Column) => type === "real" || type === "float";
export const isNumeric = (column: Column) => isFloat(column) || column.type in INFINITIES;
export const isSize = ({ name }: Column) => /size|qty|quantity|volume|amount|shares/i.test(name);
export const isInstant = ({ type }: Column) => type === "timestamp" || type === "datetime";
export const isClock = ({ type }: Column) => ["time", "second", "minute", "timespan"].includes(type);
const isDate = ({ type }: Column) => type === "date" || type === "month";

/** An integer's infinity is the greatest value of its type. */
export const isInfinite = (value: unknown, { type }: Column) =>
  Math.abs(Number(value)) >= (INFINITIES[type] ?? Infinity);

export const named = (columns: Column[], name?: string | null) => columns.find((column) => column.name === name);

/** The columns that hold quantities, with the likeliest price first. */
export function measuresOf({ kind, columns }: Table): Column[] {
  const stored = columns.slice(kind === "partitioned" ? 1 : 0);
  const measures = stored.filter((column) => isFloat(column) || (isNumeric(column) && !LABEL_NAME.test(column.name)));
  const rank = (column: Column) => (isSize(column) ? 2 : isFloat(column) ? 0 : 1);
  return measures.sort((a, b) => rank(a) - rank(b));
}

/** The columns that place a row in time: a calendar column, a time of day, or both. */
export interface TimeColumns {
  /** The one that a range and bars apply to. */
  column: Column;
  calendar?: Column;
  clock?: Column;
  /** The dates of a time of day that has no calendar, since the server cannot join the two. */
  looseDate?: Column;
  /** Whether the times are instants, which a time zone can move. */
  hasZone: boolean;
}

export const timeChoicesOf = ({ columns }: Table) => columns.filter((column) => isInstant(column) || isClock(column));

export function timeColumnsOf(table: Table, chosen?: string): TimeColumns | undefined {
  const { kind, columns, timeColumn } = table;
  const date = columns.find(({ type }) => type === "date") ?? columns.find(isDate);
  const choices = timeChoicesOf(table);
  const column =
    named(choices, chosen) ?? named(choices, timeColumn) ?? choices[0] ?? named(columns, timeColumn) ?? date;
  if (!column || !isClock(column)) return column && { column, calendar: column, hasZone: isInstant(column) };
  const isDaily = kind === "partitioned" && columns[0]!.type === "date";
  return { column, clock: column, [isDaily ? "calendar" : "looseDate"]: date, hasZone: isDaily };
}
