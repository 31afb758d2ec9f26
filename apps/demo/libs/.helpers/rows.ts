// hdb/v1/rows, whose filters are parameters named after columns.
import type { ReadOptions, TableInfo } from "@kc/file";
import type { Principal } from "@kc/oauth/server";
import { batches, HttpError, reply } from "@kc/websrv";
import type { App } from "../../src/app.js";
import { QUERY_PARAMETERS, ROWS_PARAMETERS, splitNames } from "./params.js";
import { batchesOf, hasMoreThan, isTooLargeToHold } from "./query.js";
import { readableTables, requireTable } from "./tables.js";

interface RowsRequest extends Pick<ReadOptions, "from" | "to"> {
  table: string;
  partition?: string;
  columns?: string | string[];
  sym?: string | string[];
  offset: number;
  limit: number;
  filters: Record<string, unknown>;
}

/** Names that people expect to filter or sort, though this table has no such column. */
const EXPECTED_NAMES = ["ticker", "date", "day", "start", "end", "since", "until", "sort", "order"];

/** Whether two names differ only by case, an ending or one slip of the keys. */
function looksLike(one: string, other: string): boolean {
  const [a, b] = [one.toLowerCase(), other.toLowerCase()];
  if (Math.min(a.length, b.length) < 3 || a.length > 100) return a === b;
  const slips = (name: string) => [name, ...Array.from(name, (_, at) => name.slice(0, at) + name.slice(at + 1))];
  return a.startsWith(b) || b.startsWith(a) || slips(a).some((slip) => slips(b).includes(slip));
}

/** Callers add parameters to get past caches, so one that names no column is refused only if it seems meant to filter. */
function refuseMistakenFilters(app: App, principal: Principal, table: TableInfo, unknown: string[]): void {
  if (unknown.length === 0) return;
  const columns = table.columns.map(({ name }) => name);
  const elsewhere = readableTables(app, principal).flatMap((other) => other.columns.map(({ name }) => name));
  const meaningful = new Set([...QUERY_PARAMETERS, ...elsewhere, ...EXPECTED_NAMES]);
  const mistaken = unknown.find(
    (name) => meaningful.has(name) || [...ROWS_PARAMETERS, ...columns].some((known) => looksLike(name, known)),
  );
  if (mistaken === undefined) return;
  const valid = `Parameters: ${ROWS_PARAMETERS.join(", ")}. Columns: ${columns.join(", ")}`;
  const detail = `${mistaken} is neither a parameter nor a column of ${table.name}. ${valid}`;
  throw new HttpError(422, "Invalid Parameter", { detail });
}

/** `MSFT,IBM` is two values, unless the column holds that very text. */
async function valuesOf(app: App, table: TableInfo, column: string, given: unknown, signal: AbortSignal) {
  const type = table.columns.find(({ name }) => name === column)?.type;
  async function isStored(text: string): Promise<boolean> {
    if (type !== "symbol" && type !== "string") return text === ",";
    const options = { columns: [column], where: { [column]: text }, limit: 1, signal };
    // A partition that cannot be read is reported by the read itself, if it needs that partition.
    return (await app.database.read(table.name, { ...options, onError: () => {} })).length > 0;
  }
  const values: unknown[] = [];
  for (const value of [given].flat()) {
    const isList = typeof value === "string" && value.includes(",") && !(await isStored(value));
    values.push(...(isList ? splitNames(value).filter(Boolean) : [value]));
  }
  return values;
}

export async function readRows(app: App, principal: Principal, request: RowsRequest, signal: AbortSignal) {
  const { partition, sym, offset, limit, from, to, filters } = request;
  const table = requireTable(app, principal, request.table);
  const ignored = Object.keys(filters).filter((name) => !table.columns.some((column) => column.name === name));
  // `timestamp=1700000000` resembles the column `time`, but is the commonest way past a cache.
  const suspects = ignored.filter((name) => name !== "timestamp" || !/^\d{10,}$/.test(String(filters[name])));
  refuseMistakenFilters(app, principal, table, suspects);

  const conditions: [string, unknown[]][] = [];
  for (const [column, given] of Object.entries({ ...filters, sym })) {
    const isAbsent = given === "" || [given ?? []].flat().length === 0;
    if (!isAbsent && !ignored.includes(column))
      conditions.push([column, await valuesOf(app, table, column, given, signal)]);
  }
  const names = [request.columns ?? []].flat().flatMap(splitNames);
  const options: ReadOptions = {
    partitions: partition,
    columns: names.length > 0 ? names : undefined,
    where: conditions.length > 0 ? (Object.fromEntries(conditions) as ReadOptions["where"]) : undefined,
    ...{ from, to, offset, limit, signal },
  };

  const page = isTooLargeToHold(table, options, limit) ? undefined : await app.database.read(table.name, options);
  // The page does not depend on what follows it, so damage there only means that more may match.
  const hasMore = (!page || page.length === limit) && (await hasMoreThan(app, table, options, limit).catch(() => true));
  const headers = {
    ...(hasMore && { "x-more-rows": "true" }),
    ...(ignored.length > 0 && { "x-ignored-parameters": ignored.map(encodeURIComponent).join(", ") }),
  };
  return reply(page ?? batches(batchesOf(app, table.name, options)), { headers });
}
