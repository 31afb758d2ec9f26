// hdb/v1/query and hdb/v1/export, which take the same parameters.
import { FileError, type QueryOptions, type ReadOptions, type TableInfo } from "@kc/file";
import type { Table } from "@kc/kdb";
import { batches, HttpError, reply } from "@kc/websrv";
import type { App } from "../../src/app.js";
import { toAnswer } from "./failures.js";
import { MAX_ROWS, type QueryParams } from "./params.js";

/** A reply of more cells than this is read in batches while it is sent, so that wide tables do not fill the memory. */
const MAX_CELLS_HELD = 1_000_000;
/** Any call may sort or group in this much memory. Only a few at once may take the database's limit of 1 GiB. */
const ORDINARY_BYTES = 32 * 2 ** 20;
const MAX_LARGE_CALLS = 2;

let largeCalls = 0;

export function isTooLargeToHold({ columns }: TableInfo, options: ReadOptions, rowCount: number): boolean {
  return rowCount * (options.columns ?? columns).length > MAX_CELLS_HELD;
}

/** Whether the options select more rows than `count`. It reads one column of one row. */
export async function hasMoreThan(app: App, table: TableInfo, options: ReadOptions, count: number): Promise<boolean> {
  const next = { columns: [options.columns?.[0] ?? table.columns[0]!.name], offset: (options.offset ?? 0) + count };
  return (await app.database.read(table.name, { ...options, ...next, limit: 1 })).length > 0;
}

/** Grouping and sorting need every row before they can give the first. */
const isPlain = ({ by, select, orderBy }: QueryOptions) => !by && !select && !orderBy;

/** Whether the error is about the bound that the option `name` sets. */
function exceeds(error: unknown, name: keyof QueryOptions): boolean {
  return error instanceof FileError && error.code === "ResultTooLargeException" && error.message.includes(name);
}

/** A grouped or sorted result. A large one keeps its place until it has been sent. */
async function* wholeResult(app: App, table: string, options: QueryOptions): AsyncGenerator<Table, void, void> {
  try {
    return yield await app.database.query(table, { ...options, maxResultBytes: ORDINARY_BYTES });
  } catch (error) {
    if (!exceeds(error, "maxResultBytes")) throw error;
  }
  if (largeCalls >= MAX_LARGE_CALLS) {
    const detail = `${MAX_LARGE_CALLS} other calls are sorting or grouping many rows. Try again, or select fewer rows`;
    throw new HttpError(503, "Service Unavailable", { detail, headers: { "retry-after": "5" } });
  }
  largeCalls++;
  try {
    yield await app.database.query(table, options);
  } finally {
    largeCalls--;
  }
}

/** The result in batches. There is always one, so that an empty result still has its columns. */
export async function* batchesOf(app: App, table: string, options: QueryOptions): AsyncGenerator<Table, void, void> {
  try {
    if (!isPlain(options)) return yield* wholeResult(app, table, options);
    let isEmpty = true;
    for await (const batch of app.database.scan(table, options)) {
      isEmpty = false;
      yield batch;
    }
    if (isEmpty) yield await app.database.read(table, { ...options, limit: 0 });
  } catch (error) {
    throw exceeds(error, "maxRows") ? tooManyRows() : toAnswer(app, error);
  }
}

/** The schema has checked the outline of each option, and @kc/file checks the rest. */
function toOptions(params: QueryParams, signal: AbortSignal): QueryOptions {
  const given = Object.entries(params).filter(([name, value]) => name !== "table" && value !== undefined);
  return { ...Object.fromEntries(given), signal };
}

function tooManyRows(): HttpError {
  const detail = `The result has over ${MAX_ROWS} rows. Narrow it, give a limit, or get all of it from hdb/v1/export`;
  return new HttpError(422, "Result Too Large", { detail });
}

export async function runQuery(app: App, table: TableInfo, params: QueryParams, signal: AbortSignal) {
  const options = toOptions(params, signal);
  const { limit } = options;
  if (!isPlain(options)) {
    return batches(batchesOf(app, table.name, limit === undefined ? { ...options, maxRows: MAX_ROWS } : options));
  }
  if (isTooLargeToHold(table, options, limit ?? MAX_ROWS)) {
    if (limit === undefined && (await hasMoreThan(app, table, options, MAX_ROWS))) throw tooManyRows();
    return batches(batchesOf(app, table.name, options));
  }
  const result = await app.database.query(table.name, { ...options, limit: limit ?? MAX_ROWS + 1 });
  if (limit === undefined && result.length > MAX_ROWS) throw tooManyRows();
  return result;
}

/** Such as `trade_IBM_from-2015-01-07_to-2015-01-08`. */
function fileNameOf({ table, partition, partitions, where = {}, from, to }: QueryParams): string {
  const words = (value: unknown): string[] => {
    if (typeof value !== "object" || value === null) return [String(value)];
    if (Array.isArray(value)) return value.flatMap(words);
    return Object.entries(value).flatMap(([key, part]) => (key === "in" ? words(part) : [key, ...words(part)]));
  };
  const bounds = Object.entries({ from, to }).flatMap(([name, time]) =>
    typeof time === "string" ? [[name, time]] : [],
  );
  const parts = [table, partitions ?? partition ?? [], ...Object.entries(where), ...bounds].map(words);
  const name = parts.flatMap((part) => part.join("-") || []).join("_");
  return name
    .replaceAll(":", "")
    .replace(/[^\p{L}\p{N}._-]+/gu, "-")
    .slice(0, 100);
}

export function exportRows(app: App, table: TableInfo, params: QueryParams, signal: AbortSignal) {
  return reply(batchesOf(app, table.name, toOptions(params, signal)), { fileName: fileNameOf(params) });
}
