import { messageOf, PostgresPool, type Query } from "@kc/internal";
import type { PoolClient } from "pg";
import { CronError } from "../errors.js";
import type { Pg } from "./peers.js";
import type { ClusterSettings } from "./settings.js";

/** A pool, or one transaction. */
export interface Sql {
  /** The quoted name of the scheduler's schema. */
  readonly schema: string;
  /** The quoted name of graphile-worker's schema. */
  readonly queueSchema: string;
  readonly rows: Query;
}

const STATEMENT_WAIT = 30_000;
/** How long a scheduler that is stopping waits for a database that answers nothing. */
export const SILENCE_WAIT = 3000;
const SILENCE_STEP = 100;
/** Connection trouble, too many connections, a server that is stopping or starting, a standby, an idle transaction. */
const PASSING_STATES = /^(08|53300|57|25006|25P03)/;

/** Reads a `timestamptz` as epoch milliseconds, whatever parsers the application has given to pg. */
export const millisecondsOf = (time: string) => `round(date_part('epoch', ${time}) * 1000)`;
export const timestampOf = (milliseconds: string) => `to_timestamp(${milliseconds}::float8 / 1000)::timestamptz(3)`;
/** The database's clock, rounded down so that nothing is early. */
export const NOW_IN_MILLISECONDS = "floor(date_part('epoch', statement_timestamp()) * 1000)";

/** One array for each field, as `unnest` takes them. */
export function toColumns(rows: readonly unknown[][]): unknown[][] {
  return rows[0]?.map((_, column) => rows.map((row) => row[column])) ?? [];
}

export function isUnavailable(error: unknown): boolean {
  return error instanceof CronError && error.code === "DatabaseUnavailableException";
}

export function toCronError(cause: unknown): CronError {
  const { code = "", severity } = cause as { code?: string; severity?: string };
  const reason = messageOf(cause);
  // Only the server's own errors have a severity. Of the others, a bad URL or certificate will not pass with time.
  const passes = severity ? PASSING_STATES.test(code) : !/SASL|SSL|certificate|Invalid URL|URI malformed/.test(reason);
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

/** The scheduler's schemas, over a pool whose every failure is a `CronError`. */
export class Database implements Sql {
  readonly schema: string;
  readonly queueSchema: string;
  readonly rows: Query;
  readonly #pool: PostgresPool;

  constructor(pg: Pg, { connectionString, schema, takeoverAfter }: ClusterSettings, connections: number) {
    this.schema = `"${schema}"`;
    this.queueSchema = `"${schema}_queue"`;
    this.#pool = new PostgresPool(pg, {
      connectionString,
      connections,
      applicationName: "kc-cron",
      statementTimeout: STATEMENT_WAIT,
      // A process that freezes in a transaction must not keep its locks for longer than its runs.
      begin: `begin isolation level read committed; set local idle_in_transaction_session_timeout = ${takeoverAfter}`,
      toError: toCronError,
    });
    this.rows = this.#pool.query;
  }

  session<Result>(work: (sql: Sql, client: PoolClient) => Promise<Result>): Promise<Result> {
    return this.#pool.session((rows, client) => work(this.#over(rows), client));
  }

  transaction<Result>(work: (sql: Sql) => Promise<Result>): Promise<Result> {
    return this.#pool.transaction((rows) => work(this.#over(rows)));
  }

  /** Waits for `work`, but not once the database has answered nothing for `patience()` milliseconds. */
  async unlessSilent(work: Promise<unknown>, patience = () => SILENCE_WAIT): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise<void>((resolve) => {
      let [answers, silentFor] = [this.#pool.answers, 0];
      // Steps are counted, not time, so that a blocked event loop is not taken for a silent database.
      timer = setInterval(() => {
        silentFor = answers === this.#pool.answers ? silentFor + SILENCE_STEP : 0;
        answers = this.#pool.answers;
        if (silentFor >= patience()) resolve();
      }, SILENCE_STEP);
    });
    await Promise.race([work, silence]).finally(() => clearInterval(timer));
  }

  /** Fails whatever is still waiting for the database. */
  close(): Promise<void> {
    return this.#pool.close();
  }

  #over(rows: Query): Sql {
    return { schema: this.schema, queueSchema: this.queueSchema, rows };
  }
}
