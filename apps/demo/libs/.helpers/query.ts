// hdb/v1/query and hdb/v1/export, which take the same parameters.
import { FileError, type QueryOptions, type TableInfo } from "@kc/hdb";
import type { Table } from "@kc/kdb";
import { batches, HttpError, reply } from "@kc/websrv";
import type { App } from "../../src/app.js";
import { toAnswer } from "./failures.js";
import { MAX_ROWS } from "./params.js";

/** A reply of more cells than this is read in batches while it is sent, so that wide tables do not fill the memory. */
const MAX_CELLS_HELD = 1_000_000;
/** Any call may sort or group in this much memory. Only a few at once may take the database's limit of 1 GiB. */
const ORDINARY_BYTES = 32 * 2 ** 20;
const MAX_LARGE_CALLS = { inAll: 3, forEachCaller: 2 };

export interface Question {
  app: App;
  table: TableInfo;
  options: QueryOptions;
}

const largeCalls = new Set<Question>();

/** Whether the question selects more rows than `count`. It reads one column of one row. */
export async function hasMoreThan({ app, table, options }: Question, count: number): Promise<boolean> {
  const next = { columns: [options.columns?.[0] ?? table.columns[0]!.name], offset: (options.offset ?? 0) + count };
  return (await app.database.read(table.name, { ...options, ...next, limit: 1 })).length > 0;
}

/** Grouping and sorting need every row before they can give the first. */
export const isPlain = ({ by, select, orderBy }: QueryOptions) => !by && !select && !orderBy;

/** Whether the error is about the bound that the option `name` sets. */
function exceeds(error: unknown, name: keyof QueryOptions): boolean {
  return error instanceof FileError && error.code === "ResultTooLargeException" && error.message.includes(name);
}

function tooManyRows(): HttpError {
  const detail = `The result has over ${MAX_ROWS} rows. Narrow it, give a limit, or get all of it from hdb/v1/export`;
  return new HttpError(422, "Result Too Large", { detail });
}

/** A grouped or sorted result. A large one keeps its place until it has been sent. */
async function* wholeResult(question: Question): AsyncGenerator<Table, void, undefined> {
  const { app, table, options } = question;
  try {
    return yield await app.database.query(table.name, { ...options, maxResultBytes: ORDINARY_BYTES });
  } catch (error) {
    if (!exceeds(error, "maxResultBytes")) throw error;
  }
  const own = [...largeCalls].filter((other) => other.options.principal === options.principal);
  if (largeCalls.size >= MAX_LARGE_CALLS.inAll || own.length >= MAX_LARGE_CALLS.forEachCaller) {
    const detail = `${largeCalls.size} other calls are sorting or grouping many rows. Try again, or select fewer rows`;
    throw new HttpError(503, "Service Unavailable", { detail, headers: { "retry-after": "5" } });
  }
  largeCalls.add(question);
  try {
    yield await app.database.query(table.name, options);
  } catch (error) {
    if (!exceeds(error, "maxResultBytes")) throw error;
    const detail = "Sorting or grouping that many rows needs over 1 GiB. Select fewer, or ask only for the first ones";
    throw new HttpError(422, "Result Too Large", { detail, cause: error });
  } finally {
    largeCalls.delete(question);
  }
}

async function* batchesOf(question: Question): AsyncGenerator<Table, void, undefined> {
  const { app, table, options } = question;
  try {
    yield* isPlain(options) ? app.database.scan(table.name, options) : wholeResult(question);
  } catch (error) {
    throw exceeds(error, "maxRows") ? tooManyRows() : toAnswer(app, error);
  }
}

/** With no `limit`, the result is whole or it is refused. */
export async function runQuery(question: Question) {
  const { app, table, options } = question;
  const { limit, columns = table.columns } = options;
  if (!isPlain(options)) {
    const maxRows = limit === undefined ? MAX_ROWS : undefined;
    return batches(batchesOf({ ...question, options: { ...options, maxRows } }));
  }
  if ((limit ?? MAX_ROWS) * columns.length > MAX_CELLS_HELD) {
    if (limit === undefined && (await hasMoreThan(question, MAX_ROWS))) throw tooManyRows();
    return batches(batchesOf(question));
  }
  const result = await app.database.read(table.name, { ...options, limit: limit ?? MAX_ROWS + 1 });
  if (limit === undefined && result.length > MAX_ROWS) throw tooManyRows();
  return result;
}

/** Such as `trade_IBM_from-2015-01-07_to-2015-01-08`. */
function fileNameOf({ table, options: { partition, partitions, where = {}, from, to } }: Question): string {
  const words = (value: unknown): string[] => {
    if (typeof value !== "object" || value === null) return [String(value)];
    if (Array.isArray(value)) return value.flatMap(words);
    return Object.entries(value).flatMap(([key, part]) => (key === "in" ? words(part) : [key, ...words(part)]));
  };
  const bounds = Object.entries({ from, to }).flatMap(([name, time]) =>
    typeof time === "string" ? [[name, time]] : [],
  );
  const parts = [table.name, partitions ?? partition ?? [], ...Object.entries(where), ...bounds].map(words);
  const name = parts.flatMap((part) => part.join("-") || []).join("_");
  return name
    .replaceAll(":", "")
    .replace(/[^\p{L}\p{N}._-]+/gu, "-")
    .slice(0, 100);
}

export const exportRows = (question: Question) => reply(batchesOf(question), { fileName: fileNameOf(question) });
