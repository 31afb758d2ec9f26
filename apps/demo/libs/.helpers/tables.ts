import type { TableInfo } from "@kc/hdb";
import type { OAuthError, Principal } from "@kc/oauth/server";
import { HttpError } from "@kc/websrv";
import type { App } from "../../src/app.js";
import { toAnswer } from "./failures.js";

const MANY_TABLE_FOLDERS = 1000;

export type Caller = { principal: Principal; signal: AbortSignal };

/** The options that stop a read when its caller leaves, and count its memory and files against that caller's share. */
export function onBehalfOf({ principal: { issuer, tenant, subject }, signal }: Caller) {
  return { principal: JSON.stringify([issuer, tenant, subject]), signal };
}

/** Jobs that look at every partition run less often in a large database, so that an idle service stays idle. */
export function isLargeDatabase({ database: { partitions, tables } }: App): boolean {
  return partitions.length * tables.filter(({ kind }) => kind === "partitioned").length > MANY_TABLE_FOLDERS;
}

/** While the grants cannot be had, this throws a 503, since an empty list would be a wrong answer. */
export function readableTables({ access, database, databaseName }: App, principal: Principal): TableInfo[] {
  try {
    return access.filter(principal, "read", database.tables, ({ name }) => ({ database: databaseName, table: name }));
  } catch (error) {
    // The server passes on a status from an access rule, but takes one from a function for a failure.
    const { statusCode, message } = error as OAuthError;
    throw statusCode ? new HttpError(statusCode, "Service Unavailable", { detail: message, cause: error }) : error;
  }
}

/** While a disk is away, no one can say which tables and partitions there are. */
export function requireWholeDatabase(app: App): void {
  const [lost] = app.database.unavailable;
  if (lost) throw toAnswer(app, lost);
}

export function requireTable(app: App, principal: Principal, name: string): TableInfo {
  const table = app.database.tables.find((each) => each.name === name);
  if (table) return table;
  requireWholeDatabase(app);
  const valid = readableTables(app, principal).map((each) => each.name);
  throw new HttpError(404, "Unknown Table", { detail: `There is no table ${name}. Tables: ${valid.join(", ")}` });
}
