// The selection is what the chart, the count, the grid and the download share.
import { call, parseJson } from "../api.js";
import type { Values } from "../route.js";
import { timeColumnsOf, type Row, type Table } from "./table.js";

/** The `where` of hdb/v1/query: for each column, its operators and their values. */
export type Where = Record<string, Record<string, unknown>>;

export interface Selection {
  table: string;
  from?: string;
  to?: string;
  timeColumn?: string;
  where: Where;
}

const isObject = (value: unknown) => typeof value === "object" && value !== null && !Array.isArray(value);

/** Undefined if the URL's conditions cannot be read, as when a link was cut short. */
export function readSelection(table: Table, { from, to, where = "{}" }: Values): Selection | undefined {
  try {
    const conditions = parseJson(where);
    if (!isObject(conditions)) return undefined;
    const entries = Object.entries(conditions as Row).map(([column, condition]) => {
      return [column, isObject(condition) ? condition : { in: [condition].flat() }];
    });
    const { calendar, clock } = timeColumnsOf(table);
    // The range must apply to the chart's axis, which the server would not always choose.
    const timeColumn = (from ?? to) && !clock && calendar?.name !== "time" ? calendar?.name : undefined;
    return { table: table.name, from, to, timeColumn, where: Object.fromEntries(entries) as Where };
  } catch {
    return undefined;
  }
}

/** Sets a column's operators. One that is undefined is removed, and so is a column that has none left. */
export function withConditions(where: Where, column: string, operators: Where[string]): Where {
  const kept = Object.entries({ ...where[column], ...operators }).filter(([, value]) => value !== undefined);
  const result = { ...where, [column]: Object.fromEntries(kept) };
  if (kept.length === 0) delete result[column];
  return result;
}

export function query(selection: Selection, options: object, signal: AbortSignal): Promise<Row[]> {
  return call<Row[]>("hdb/v1/query", { ...selection, ...options }, signal);
}
