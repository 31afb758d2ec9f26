import { codeOf, messageOf } from "@kc/internal";
import type pg from "pg";
import { OAuthError } from "../../shared/errors.js";
import { NoAnswer, within } from "./within.js";

/** Milliseconds for a connection or an ordinary statement, and for a statement that may carry every grant. */
export const QUICK_MS = 5000;
export const BULK_MS = 60_000;
/** How long connections have to end politely before they are cut. */
const GOODBYE_MS = 500;

export type Query = <Row extends object>(text: string, values?: unknown[], timeout?: number) => Promise<Row[]>;

/** Each setting lasts for the transaction alone, so that a pooler in transaction mode can stand in between. */
const BEGIN = `
  begin isolation level read committed;
  set local lock_timeout = ${BULK_MS / 4};
  set local idle_in_transaction_session_timeout = ${BULK_MS / 6};
  select set_config('synchronous_commit', 'on', true) where current_setting('synchronous_commit') = 'off'`;

export interface Database {
  query: Query;
  transaction<Result>(work: (query: Query) => Promise<Result>): Promise<Result>;
  /** Cuts every connection, so that the next statement looks the server up afresh. */
  disconnect(): void;
  close(): Promise<void>;
}

export async function connect(connectionString: string): Promise<Database> {
  const { Client, Pool } = await loadPg();
  const clients = new Set<pg.Client>();
  const idle = new WeakSet<object>();

  /** The pool tells of a client only once it has connected, and a frozen server never lets it. */
  class KnownClient extends Client {
    constructor(config?: string | pg.ClientConfig) {
      super(config);
      clients.add(this);
      // A lost connection fails the next query, which reports it. An event that no one hears would end the process.
      this.on("error", () => {}).once("end", () => clients.delete(this));
    }
  }

  const pool = new Pool({
    connectionString,
    Client: KnownClient,
    // One follows changes while the other writes.
    max: 2,
    connectionTimeoutMillis: QUICK_MS,
    fallback_application_name: "@kc/oauth",
    allowExitOnIdle: true,
  }).on("error", () => {});

  async function withClient<Result>(work: (query: Query) => Promise<Result>): Promise<Result> {
    const client = await pool.connect();
    idle.delete(client);
    // The timer is ours, because older releases of pg ignore a statement's own `query_timeout`.
    const query: Query = async <Row extends object>(text: string, values?: unknown[], timeout = QUICK_MS) =>
      (await within(timeout, client.query<Row>(text, values))).rows;
    try {
      const result = await work(query);
      idle.add(client);
      client.release();
      return result;
    } catch (error) {
      // Dropping the connection rolls back, and cannot hang as a rollback over a dead link would.
      client.release(true);
      // Whatever silenced this connection has most likely silenced an idle one too.
      if (error instanceof NoAnswer) for (const other of clients) if (idle.has(other)) cut(other);
      throw error;
    }
  }

  function disconnect(): void {
    clients.forEach(cut);
  }

  return {
    query: (text, values, timeout) => withClient((query) => query(text, values, timeout)),
    transaction: (work) =>
      withClient(async (query) => {
        await query(BEGIN);
        const result = await work(query);
        await query("commit", [], BULK_MS);
        return result;
      }),
    disconnect,
    async close() {
      await within(GOODBYE_MS, pool.end()).catch(() => {});
      disconnect();
    },
  };
}

function cut(client: pg.Client): void {
  client.connection.stream.destroy();
}

async function loadPg(): Promise<typeof pg> {
  try {
    return (await import("pg")).default;
  } catch (cause) {
    if (messageOf(cause).startsWith("Dynamic require")) {
      const message = "pg cannot load inside an ES module bundle. Add pg to the bundler's externals (--external:pg).";
      throw new OAuthError("MissingDependencyException", message, { cause });
    }
    if (!codeOf(cause)?.endsWith("MODULE_NOT_FOUND")) throw cause;
    throw new OAuthError("MissingDependencyException", "@kc/oauth/postgres needs pg. Run: npm install pg", { cause });
  }
}
