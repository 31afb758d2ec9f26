import { Socket } from "node:net";
import { codeOf, messageOf } from "@kc/internal";
import type { ClientConfig, Pool, PoolClient, QueryConfig } from "pg";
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

const CONNECTION_WAIT = 5000;
const STATEMENT_WAIT = 30_000;
/** How long a scheduler that is stopping waits for a database that answers nothing. */
export const SILENCE_WAIT = 3000;
const SILENCE_STEP = 100;
const DEADLOCK_DETECTED = "40P01";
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

/** A pool whose every wait is bounded, and whose every failure is a `CronError`. */
export class Database implements Sql {
  readonly schema: string;
  readonly queueSchema: string;
  readonly #pool: Pool;
  readonly #begin: string;
  readonly #sockets = new Set<Socket>();
  #answers = 0;
  #closing: Promise<void> | undefined;

  constructor(pg: Pg, { connectionString, schema, takeoverAfter }: ClusterSettings, connections: number) {
    this.schema = `"${schema}"`;
    this.queueSchema = `"${schema}_queue"`;
    // A process that freezes in a transaction must not keep its locks for longer than its runs.
    this.#begin = `begin isolation level read committed;
      set local idle_in_transaction_session_timeout = ${takeoverAfter}`;
    const sockets = this.#sockets;
    // A frozen server never ends a connection, so `close` needs the sockets themselves.
    class Client extends pg.Client {
      constructor(config?: ClientConfig) {
        const socket = new Socket();
        sockets.add(socket.once("close", () => sockets.delete(socket)));
        // Every release of pg 8 takes a socket here, though its types name only the later form, a function.
        super({ ...config, stream: socket as unknown as ClientConfig["stream"] });
      }
    }
    this.#pool = new pg.Pool({
      Client,
      connectionString,
      max: connections,
      connectionTimeoutMillis: CONNECTION_WAIT,
      query_timeout: STATEMENT_WAIT,
      keepAlive: true,
      keepAliveInitialDelayMillis: STATEMENT_WAIT,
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
      const isDeadlock = codeOf((error as Error).cause) === DEADLOCK_DETECTED;
      if (isDeadlock && triesLeft > 1) return this.transaction(work, triesLeft - 1);
      throw error;
    }
  }

  /** Waits for `work`, but not once the database has answered nothing for `patience()` milliseconds. */
  async unlessSilent(work: Promise<unknown>, patience = () => SILENCE_WAIT): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise<void>((resolve) => {
      let [answers, silentFor] = [this.#answers, 0];
      // Steps are counted, not time, so that a blocked event loop is not taken for a silent database.
      timer = setInterval(() => {
        silentFor = answers === this.#answers ? silentFor + SILENCE_STEP : 0;
        answers = this.#answers;
        if (silentFor >= patience()) resolve();
      }, SILENCE_STEP);
    });
    await Promise.race([work, silence]).finally(() => clearInterval(timer));
  }

  /** Fails whatever is still waiting for the database. */
  close(): Promise<void> {
    return (this.#closing ??= this.#disconnect());
  }

  async #disconnect(): Promise<void> {
    // Idle connections say goodbye here. That is on its way by the next turn, and needs no answer.
    const ended = this.#pool.end();
    await new Promise(setImmediate);
    for (const socket of this.#sockets) socket.destroy();
    await ended;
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
      const { rows } = await target.query(query, values);
      this.#answers++;
      return rows as Row[];
    } catch (cause) {
      throw toCronError(cause);
    }
  }
}
