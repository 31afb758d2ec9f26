import type { Pool, PoolClient, QueryConfig } from "pg";
import { CronError } from "../errors.js";
import type { Pg } from "./peers.js";
import type { ClusterSettings } from "./settings.js";

/** A pool, or one transaction. */
export interface Sql {
  /** The quoted name of the scheduler's schema. */
  readonly schema: string;
  /** The quoted name of graphile-worker's schema. */
  readonly queueSchema: string;
  rows<Row>(query: string | QueryConfig, values?: unknown[]): Promise<Row[]>;
}

const connectionWait = 5000;
const statementWait = 30_000;
const deadlockDetected = "40P01";
/** Connection trouble, too many connections, a server that is stopping or starting, a standby, an idle transaction. */
const passingStates = /^(08|53300|57|25006|25P03)/;

/** Reads a `timestamptz` as epoch milliseconds, whatever parsers the application has given to pg. */
export const millisecondsOf = (time: string) => `round(date_part('epoch', ${time}) * 1000)`;
export const timestampOf = (milliseconds: string) => `to_timestamp(${milliseconds}::float8 / 1000)::timestamptz(3)`;
/** The database's clock, rounded down so that nothing is early. */
export const nowInMilliseconds = "floor(date_part('epoch', statement_timestamp()) * 1000)";

/** One array for each field, as `unnest` takes them. */
export function toColumns(rows: readonly unknown[][]): unknown[][] {
  return rows[0]?.map((_, column) => rows.map((row) => row[column])) ?? [];
}

export function isUnavailable(error: unknown): boolean {
  return error instanceof CronError && error.code === "DatabaseUnavailableException";
}

export function toCronError(cause: unknown): CronError {
  const { message, code = "", severity } = cause as Error & { code?: string; severity?: string };
  const reason = message || code;
  // Only the server's own errors have a severity. Of the others, a bad URL or certificate will not pass with time.
  const passes = severity ? passingStates.test(code) : !/SASL|SSL|certificate|Invalid URL|URI malformed/.test(reason);
  return passes
    ? new CronError(
        "DatabaseUnavailableException",
        `PostgreSQL is unavailable: ${reason}. Check that it is up and within reach, then try again.`,
        { cause },
      )
    : new CronError(
        "DatabaseException",
        `PostgreSQL cannot be used: ${reason}. Check connectionString and the rights of its role.`,
        { cause },
      );
}

/** A pool whose every wait is bounded, and whose every failure is a `CronError`. */
export class Database implements Sql {
  readonly schema: string;
  readonly queueSchema: string;
  readonly #pool: Pool;
  readonly #begin: string;

  constructor(pg: Pg, { connectionString, schema, takeoverAfter }: ClusterSettings, connections: number) {
    this.schema = `"${schema}"`;
    this.queueSchema = `"${schema}_queue"`;
    // A process that freezes in a transaction must not keep its locks for longer than its runs.
    this.#begin = `begin isolation level read committed;
      set local idle_in_transaction_session_timeout = ${takeoverAfter}`;
    this.#pool = new pg.Pool({
      connectionString,
      max: connections,
      connectionTimeoutMillis: connectionWait,
      query_timeout: statementWait,
      keepAlive: true,
      keepAliveInitialDelayMillis: statementWait,
      allowExitOnIdle: true,
      fallback_application_name: "kc-cron",
    });
    // A lost connection fails the query that meets it. Without listeners it would also end the process.
    this.#pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  }

  rows<Row>(query: string | QueryConfig, values?: unknown[]): Promise<Row[]> {
    return this.#rows(this.#pool, query, values);
  }

  /** Lends a connection, and closes it afterwards along with whatever locks and subscriptions it has. */
  async session<Result>(work: (sql: Sql, client: PoolClient) => Promise<Result>): Promise<Result> {
    const client = await this.#connect();
    try {
      return await work(this.#over(client), client);
    } finally {
      client.release(true);
    }
  }

  async transaction<Result>(work: (sql: Sql) => Promise<Result>, triesLeft = 3): Promise<Result> {
    const client = await this.#connect();
    const sql = this.#over(client);
    try {
      await sql.rows(this.#begin);
      const result = await work(sql);
      await sql.rows("commit");
      client.release();
      return result;
    } catch (error) {
      // Closing the connection rolls back, and cannot hang as a rollback on a dead one would.
      client.release(true);
      const { code } = ((error as Error).cause ?? {}) as { code?: string };
      if (code === deadlockDetected && triesLeft > 1) return this.transaction(work, triesLeft - 1);
      throw error;
    }
  }

  close(): Promise<void> {
    return this.#pool.end();
  }

  async #connect(): Promise<PoolClient> {
    try {
      return await this.#pool.connect();
    } catch (cause) {
      throw toCronError(cause);
    }
  }

  #over(client: PoolClient): Sql {
    const { schema, queueSchema } = this;
    return { schema, queueSchema, rows: (query, values) => this.#rows(client, query, values) };
  }

  async #rows<Row>(target: Pool | PoolClient, query: string | QueryConfig, values?: unknown[]): Promise<Row[]> {
    try {
      return (await target.query(query, values)).rows as Row[];
    } catch (cause) {
      throw toCronError(cause);
    }
  }
}
