// The database's endpoints, and the job that finds new partitions and lost disks.
import type { FileError, TableInfo } from "@kc/hdb";
import { log } from "@kc/log";
import { ns } from "@kc/ns";
import type { Principal } from "@kc/oauth/server";
import type { Init } from "@kc/require";
import { batches, reply } from "@kc/websrv";
import type { App } from "../src/app.js";
import { hidePaths, isTemporary, toAnswer } from "./.helpers/failures.js";
import {
  QUERY_PARAMETERS,
  queryParams,
  rowsParams,
  sqlParams,
  summaryParams,
  type QueryParams,
  type SqlParams,
} from "./.helpers/params.js";
import { exportRows, runQuery, type Question } from "./.helpers/query.js";
import { readRows } from "./.helpers/rows.js";
import { firstPage, runSql } from "./.helpers/sql.js";
import {
  isLargeDatabase,
  onBehalfOf,
  readableTables,
  requireTable,
  requireWholeDatabase,
  type Caller,
} from "./.helpers/tables.js";

/** How many calls of each endpoint run at once. With the size of a batch, this bounds their memory. */
const MAX_CONCURRENT = 8;

let app: App;
/** The warnings that have been logged, and still hold. */
let reported = new Set<string>();

function refuse(error: unknown): never {
  throw toAnswer(app, error);
}

/** How a table's rows for today stand, if it has any. Until the tickerplant has answered, only an error shows that. */
function liveOf(table: string, error?: unknown) {
  const { state, date = null, tables = [] } = app.feed?.() ?? {};
  const today = tables.find(({ name }) => name === table);
  if (!today && (error as FileError | undefined)?.code !== "LiveDataUnavailableException") return undefined;
  return { live: { state, date, rows: today?.rows ?? null, updatedAt: today?.updatedAt ?? null } };
}

async function describe({ name, kind, columns }: TableInfo, caller: Caller) {
  const table = {
    name,
    kind,
    columns: columns.map(({ name, type }) => ({ name, type })),
    timeColumn: app.database.timeColumn(name) ?? null,
  };
  try {
    return { ...table, rows: await app.database.count(name, onBehalfOf(caller)), ...liveOf(name) };
  } catch (error) {
    // One damaged table does not hide the others, but a shortage is no damage.
    if (caller.signal.aborted || isTemporary(app, error)) refuse(error);
    return { ...table, rows: null, ...liveOf(name, error), error: hidePaths(app, (error as Error).message) };
  }
}

export function tables(principal: Principal, signal: AbortSignal) {
  const readable = readableTables(app, principal);
  requireWholeDatabase(app);
  return Promise.all(readable.map((table) => describe(table, { principal, signal })));
}

export function partitions() {
  requireWholeDatabase(app);
  return app.database.partitions;
}

export async function summary(principal: Principal, table: string, partition?: string) {
  requireTable(app, principal, table);
  const columns = await app.database.summary(table, partition).catch(refuse);
  return columns.map(({ name, type, attribute = null, length, domain = null, compressed }) => {
    return { name, type, attribute, length, domain, compressed };
  });
}

/** The schema has checked the outline of each option, and @kc/hdb checks the rest. */
function toQuestion({ principal, signal, table, ...params }: Caller & Partial<QueryParams>): Question {
  const given = Object.entries(params).filter(([, value]) => value !== undefined);
  const options = { ...Object.fromEntries(given), ...onBehalfOf({ principal, signal }) };
  return { app, table: requireTable(app, principal, table!), options };
}

export function query({ principal, signal, ...params }: Caller & QueryParams) {
  return runQuery(toQuestion({ ...params, principal, signal })).catch(refuse);
}

export function exportSelection({ principal, signal, ...params }: Caller & QueryParams) {
  return exportRows(toQuestion({ ...params, principal, signal }));
}

export function sql({ sql, params, timeZone, principal, signal }: Caller & SqlParams) {
  return batches(runSql(app, { principal, signal }, { sql, params, timeZone }));
}

function saveSql({ principal, signal, ...params }: Caller & SqlParams) {
  return reply(batches(runSql(app, { principal, signal }, params)), { fileName: "result" });
}

function previewSql({ principal, signal, ...params }: Caller & SqlParams) {
  return firstPage(runSql(app, { principal, signal }, params));
}

/** The order of the parameters is the order of an IPC call's arguments. */
export function rows(
  principal: Principal,
  signal: AbortSignal,
  table: string,
  partition?: string,
  columns?: string[],
  sym?: string | string[],
  offset?: number,
  limit?: number,
  from?: QueryParams["from"],
  to?: QueryParams["to"],
  others: Record<string, unknown> = {},
) {
  const named = Object.entries(others);
  const options = Object.fromEntries(named.filter(([name]) => QUERY_PARAMETERS.includes(name)));
  const filters = Object.fromEntries(named.filter(([name]) => !Object.hasOwn(options, name)));
  const positional = { table, partition: partition ? [partition] : undefined, columns, offset, limit, from, to };
  return readRows(toQuestion({ ...options, ...positional, principal, signal }), { ...filters, sym }).catch(refuse);
}

export async function refresh() {
  const before = new Set(app.database.partitions);
  const wasWhole = app.database.unavailable.length === 0;
  // The loss of the whole folder is logged once, below, and not as a failure at every run.
  await app.database.refresh().catch((error: unknown) => {
    if (app.database.unavailable.length === 0) throw error;
  });
  const { partitions, unavailable } = app.database;
  const added = partitions.filter((partition) => !before.has(partition));
  if (added.length > 0) log.info("New partitions found [ Partitions: {} ]", added.join(", "));
  if (!wasWhole && unavailable.length === 0) log.info("The whole database is available again");
  logWhatIsMissing();
  showInInspector();
  return { partitions: partitions.length, added, ...(unavailable.length > 0 && { ok: false }) };
}

function logWhatIsMissing(): void {
  const lost = app.database.unavailable.map(({ message }) => message);
  const missing = new Set([...lost, ...app.database.skipped.map(({ message }) => message)]);
  for (const message of missing) {
    if (reported.has(message)) continue;
    if (lost.includes(message)) log.error("Part of the database is unavailable: {}", message);
    else log.warn("Part of the database is left out: {}", message);
  }
  reported = missing;
}

function showInInspector(): void {
  const { tables, partitions } = app.database;
  ns.set(
    ".db.tables",
    tables.map(({ name, kind, columns }) => ({ name, kind, columns: columns.length })),
  );
  ns.set(".db.partitions", partitions);
}

export function init({ context }: Init<App>): void {
  app = context;
  logWhatIsMissing();
  showInInspector();
  // Unlike `can`, `authorize` logs a denial, and answers 503 when the grants cannot be had.
  const mayReadTable = (principal: Principal, { table }: { table?: string }) =>
    app.access.authorize(principal, "read", { database: app.databaseName, table });
  const mayReadAny = (principal: Principal) => readableTables(app, principal).length > 0 || mayReadTable(principal, {});
  const read = { access: mayReadTable, timeout: app.timeout, maxConcurrent: MAX_CONCURRENT };
  const selection = { ...read, params: queryParams, methods: ["GET", "POST"] } as const;
  const returnType = ["json", "csv", "kdbipc", "ndjson", "arrow"];
  const endpoints = {
    tables: { description: "The tables that you may read", access: "authenticated" as const, timeout: app.timeout },
    partitions: { description: "The partitions, oldest first", access: mayReadAny },
    summary: { description: "The header of each column's file", params: summaryParams, access: mayReadTable },
    rows: { ...read, description: "Shorthand for query, with columns as parameters", params: rowsParams, returnType },
    query: { ...selection, description: "Filters, groups and sorts a table", returnType },
    export: {
      ...selection,
      description: "Streams a selection of any size, as a file",
      targetFunc: ".hdb.exportSelection",
      returnType: ["csv", "parquet", "arrow", "ndjson"],
      streams: true,
    },
    // SQL is code, and it reaches every table.
    sql: {
      ...selection,
      description: "Runs one read-only SQL statement",
      access: app.access.requireAdmin,
      params: sqlParams,
      returnType: [...returnType, "parquet"],
    },
  };
  for (const [name, details] of Object.entries(endpoints)) {
    const common = { library: "hdb", version: 1, relativeUrl: name, returnType: ["json", "kdbipc"] };
    app.server.endpoints.upsert({ ...common, targetFunc: `.hdb.${name}`, ...details });
  }
  // Excel needs a byte-order mark to read CSV as UTF-8, and most programs are better off without one.
  const forExcel = { description: "What the console saves. Its CSV has a byte-order mark", csv: { bom: true } };
  const forConsole = {
    export: { ...endpoints.export, ...forExcel, targetFunc: exportSelection },
    sql: { ...endpoints.sql, ...forExcel, targetFunc: saveSql },
    preview: {
      ...endpoints.sql,
      description: "The first rows of a statement",
      targetFunc: previewSql,
      returnType: "json",
    },
  };
  for (const [name, details] of Object.entries(forConsole)) {
    app.server.endpoints.upsert({ library: "console", version: 1, relativeUrl: name, ...details });
  }
  const every = { seconds: isLargeDatabase(app) ? 15 : 5 };
  // Each instance has its own view of the folder, so each must look for itself.
  app.localCron.schedule({ name: "hdb-refresh", func: ".hdb.refresh", every });
}
