import type { Pool, QueryConfig } from "pg";
import { codeOf, OAuthError } from "../errors.js";

/** Milliseconds for a connection or an ordinary statement, and for a statement that may carry every grant. */
export const quickMs = 5000;
export const bulkMs = 60_000;

export type Query = <Row extends object>(text: string, values?: unknown[], timeout?: number) => Promise<Row[]>;

/** Each setting lasts for the transaction alone, so that a pooler in transaction mode can stand in between. */
const begin = `
  begin isolation level read committed;
  set local lock_timeout = ${bulkMs / 4};
  set local idle_in_transaction_session_timeout = ${bulkMs / 6};
  select set_config('synchronous_commit', 'on', true) where current_setting('synchronous_commit') = 'off'`;

function queryOn(target: Pick<Pool, "query">): Query {
  return async <Row extends object>(text: string, values?: unknown[], timeout = quickMs) =>
    (await target.query<Row>({ text, values, query_timeout: timeout } as QueryConfig)).rows;
}

export interface Database {
  query: Query;
  transaction<Result>(work: (query: Query) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

export async function connect(connectionString: string): Promise<Database> {
  const pool = new (await loadPool())({
    connectionString,
    // One follows changes while the other writes.
    max: 2,
    connectionTimeoutMillis: quickMs,
    fallback_application_name: "@kc/oauth",
    allowExitOnIdle: true,
  });
  // A lost connection fails the next query, which reports it. An event that no one hears would end the process.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));

  return {
    query: queryOn(pool),
    async transaction(work) {
      const client = await pool.connect();
      const query = queryOn(client);
      let isCommitted = false;
      try {
        await query(begin);
        const result = await work(query);
        await query("commit", [], bulkMs);
        isCommitted = true;
        return result;
      } finally {
        // Dropping the connection rolls back, and cannot hang as a rollback over a dead link would.
        client.release(!isCommitted);
      }
    },
    close: () => pool.end(),
  };
}

async function loadPool(): Promise<typeof Pool> {
  try {
    return (await import("pg")).default.Pool;
  } catch (cause) {
    if (codeOf(cause) !== "ERR_MODULE_NOT_FOUND") throw cause;
    throw new OAuthError("MissingDependencyException", "@kc/oauth/postgres needs pg. Run: npm install pg", { cause });
  }
}
