// One SQL statement, as batches for hdb/v1/sql or as a first page for the console.
import { concat, typeName, type Table } from "@kc/kdb";
import type { App } from "../../src/app.js";
import { toAnswer } from "./failures.js";
import type { SqlParams } from "./params.js";
import { onBehalfOf, type Caller } from "./tables.js";

const PREVIEW_ROWS = 1000;

export async function* runSql(app: App, caller: Caller, { sql, params, timeZone }: SqlParams) {
  try {
    yield* app.database.scanSql(sql, { params, timeZone, ...onBehalfOf(caller) });
  } catch (error) {
    throw toAnswer(app, error);
  }
}

/** Rows as JSON have no types, and no rows have no columns, so the columns are listed too. */
export async function firstPage(result: AsyncIterable<Table>) {
  let rows: Table | undefined;
  for await (const batch of result) {
    rows = rows ? concat([rows, batch]) : batch;
    if (rows.length > PREVIEW_ROWS) break;
  }
  const types = rows!.columns.map((name) => ({
    name,
    type: rows!.column(name).type === 0 ? "" : typeName(rows!.column(name).type),
  }));
  return { columns: types, rows: rows!.slice(0, PREVIEW_ROWS), hasMore: rows!.length > PREVIEW_ROWS };
}
