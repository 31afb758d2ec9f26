// The database's endpoints, and the job that finds new partitions.
import { FileError, type FileErrorCode, type TableInfo } from "@kc/file";
import { log } from "@kc/log";
import { ns } from "@kc/ns";
import type { Principal } from "@kc/oauth/server";
import type { Init } from "@kc/require";
import { HttpError } from "@kc/websrv";
import { z } from "zod";
import type { App } from "../src/app.js";

let app: App;

/** An empty query value, a JSON null and a q null all mean that nothing was given. */
const orAbsent = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => (value === "" || value === null ? undefined : value), schema);
const textOrList = z.union([z.string(), z.array(z.string())]);

const summaryParams = z.object({ table: z.string().min(1), partition: orAbsent(z.coerce.string().optional()) });
const rowsParams = summaryParams.extend({
  columns: orAbsent(textOrList.optional()),
  sym: orAbsent(textOrList.optional()),
  offset: orAbsent(z.coerce.number().int().min(0).default(0)),
  limit: orAbsent(z.coerce.number().int().min(0).max(100_000).default(1000)),
});

const answers: Partial<Record<FileErrorCode, [status: number, error: string]>> = {
  PartitionDoesNotExistException: [404, "Unknown Partition"],
  ColumnDoesNotExistException: [422, "Unknown Column"],
  InvalidPartitionException: [422, "Invalid Parameter"],
  InvalidWhereException: [422, "Invalid Parameter"],
  InvalidOptionException: [422, "Invalid Parameter"],
  InvalidRangeException: [422, "Invalid Parameter"],
  ResultTooLargeException: [422, "Result Too Large"],
  DataUnavailableException: [503, "Data Unavailable"],
};

function refuse(error: unknown): never {
  if (!(error instanceof FileError)) throw error;
  const [status, title] = answers[error.code] ?? [500, "Damaged Data"];
  if (status === 500) log.error("Cannot read the database: {}", error.message);
  throw new HttpError(status, title, { detail: error.message, cause: error });
}

function readableTables(principal: Principal): TableInfo[] {
  const { access, database, databaseName } = app;
  return database.tables.filter(({ name }) => access.can(principal, "read", { database: databaseName, table: name }));
}

function requireTable(principal: Principal, table: string): void {
  if (app.database.tables.some(({ name }) => name === table)) return;
  const valid = readableTables(principal).map(({ name }) => name);
  throw new HttpError(404, "Unknown Table", { detail: `There is no table ${table}. Tables: ${valid.join(", ")}` });
}

async function describe({ name, kind, columns }: TableInfo) {
  const table = { name, kind, columns: columns.map(({ name, type }) => ({ name, type })) };
  try {
    return { ...table, rows: await app.database.count(name) };
  } catch (error) {
    // One damaged table does not hide the others.
    return { ...table, rows: null, error: (error as Error).message };
  }
}

export const tables = (principal: Principal) => Promise.all(readableTables(principal).map(describe));

export const partitions = () => app.database.partitions;

export async function summary(principal: Principal, table: string, partition?: string) {
  requireTable(principal, table);
  const columns = await app.database.summary(table, partition).catch(refuse);
  return columns.map(({ name, type, attribute = null, length, domain = null, compressed }) => {
    return { name, type, attribute, length, domain, compressed };
  });
}

/** The order of the parameters is the order of an IPC call's arguments. */
export function rows(
  principal: Principal,
  signal: AbortSignal,
  table: string,
  partition?: string,
  columns?: string | string[],
  sym?: string | string[],
  offset = 0,
  limit = 1000,
) {
  requireTable(principal, table);
  const names = [columns ?? []].flat().flatMap((list) => list.split(",").map((name) => name.trim()));
  const symbols = [sym ?? []].flat();
  const selection = {
    partitions: partition,
    columns: names.length > 0 ? names : undefined,
    where: symbols.length > 0 ? { sym: { in: symbols } } : undefined,
  };
  return app.database.read(table, { ...selection, offset, limit, signal }).catch(refuse);
}

export async function refresh() {
  const before = new Set(app.database.partitions);
  await app.database.refresh();
  const added = app.database.partitions.filter((partition) => !before.has(partition));
  if (added.length > 0) log.info("New partitions found [ Partitions: {} ]", added.join(", "));
  showInInspector();
  return { partitions: app.database.partitions.length, added };
}

function showInInspector(): void {
  const { tables, partitions } = app.database;
  ns.set(
    ".db.tables",
    tables.map(({ name, kind, columns }) => ({ name, kind, columns: columns.length })),
  );
  ns.set(".db.partitions", partitions);
}

export function init({ context, own }: Init<App>): void {
  app = context;
  showInInspector();
  // Unlike `can`, `authorize` logs a denial, and answers 503 when the grants cannot be had.
  const mayReadTable = (principal: Principal, { table }: { table?: string }) =>
    app.access.authorize(principal, "read", { database: app.databaseName, table });
  const mayReadAny = (principal: Principal) => readableTables(principal).length > 0 || mayReadTable(principal, {});
  const endpoints = {
    tables: { description: "The tables that you may read" },
    partitions: { description: "The partitions, oldest first", access: mayReadAny },
    summary: { description: "The header of each column's file", params: summaryParams, access: mayReadTable },
    rows: {
      description: "Rows of a table. Add .csv or .kdb to the URL for those formats",
      params: rowsParams,
      access: mayReadTable,
      returnType: ["json", "csv", "kdbipc"],
    },
  };
  for (const [name, details] of Object.entries(endpoints)) {
    const common = { library: "hdb", version: 1, relativeUrl: name, returnType: ["json", "kdbipc"] };
    own(app.server.endpoints.upsert({ ...common, targetFunc: `.hdb.${name}`, ...details }));
  }
  // Each instance has its own view of the folder, so each must look for itself.
  own(app.localCron.schedule({ name: "hdb-refresh", func: ".hdb.refresh", every: { seconds: 5 } }));
}
