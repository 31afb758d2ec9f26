export interface Column {
  name: string;
  type: string;
}

export interface Table {
  name: string;
  kind: string;
  columns: Column[];
  /** Null when the table is damaged, and `error` then says how. */
  rows: number | null;
  error?: string;
}

export type Row = Record<string, unknown>;

export const isFloat = ({ type }: Column) => type === "real" || type === "float";
export const isNumeric = (column: Column) => isFloat(column) || ["short", "int", "long"].includes(column.type);

/** The columns that place a row in time: a calendar column, a time of day, or both. */
export interface TimeColumns {
  calendar?: Column;
  clock?: Column;
  /** The dates of a time of day that has no calendar, since the server cannot join the two. */
  looseDate?: Column;
}

/** Follows the server's choice of the column that `from` and `to` apply to, but also takes a stored date. */
export function timeColumnsOf({ kind, columns }: Table): TimeColumns {
  const isInstant = ({ type }: Column) => type === "timestamp" || type === "datetime";
  const isClock = ({ type }: Column) => ["time", "second", "minute", "timespan"].includes(type);
  const isDate = ({ type }: Column) => type === "date" || type === "month";
  const partition = kind === "partitioned" ? columns.slice(0, 1).find(isDate) : undefined;
  const time = columns.find(({ name }) => name === "time");
  const date = columns.find(({ type }) => type === "date") ?? columns.find(isDate);
  if (time && isClock(time)) {
    return partition?.type === "date" ? { calendar: partition, clock: time } : { clock: time, looseDate: date };
  }
  return { calendar: time && (isInstant(time) || isDate(time)) ? time : (columns.find(isInstant) ?? date) };
}
