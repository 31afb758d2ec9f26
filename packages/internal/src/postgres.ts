import type { Socket } from "node:net";
import type pg from "pg";
import { codeOf, messageOf } from "./errors.js";
import { nodeNet } from "./node-modules.js";

/** Gives a statement's rows. `timeout` is in milliseconds, and replaces the pool's `statementTimeout`. */
export type Query = <Row>(statement: string | pg.QueryConfig, values?: unknown[], timeout?: number) => Promise<Row[]>;

export interface PoolSettings {
  connectionString: string;
  /** The server shows this name, unless the connection string has one. */
  applicationName: string;
  connections: number;
  /** Milliseconds for a statement to be answered. */
  statementTimeout: number;
  /** This starts each transaction. Use `set local`, so that a pooler in transaction mode can stand in between. */
  begin: string;
  /** Turns a failure of the driver into the package's own error. */
  toError?: (cause: unknown) => Error;
}

const CONNECTION_TIMEOUT_MS = 5000;
const KEEP_ALIVE_MS = 30_000;
const COMMIT_TIMEOUT_MS = 60_000;
const DEADLOCK_DETECTED = "40P01";

/** A pool whose every wait is bounded, even when the server has frozen. It needs pg 8.13, which the caller loads. */
export class PostgresPool {
  /** How many statements have been answered, which tells a slow database from a silent one. */
  answers = 0;
  readonly #settings: PoolSettings;
  readonly #pool: pg.Pool;
  readonly #sockets = new Set<Socket>();
  readonly #idle = new Set<pg.PoolClient>();
  #closing: Promise<void> | undefined;

  constructor({ Pool }: Pick<typeof pg, "Pool">, settings: PoolSettings) {
    this.#settings = settings;
    this.#pool = new Pool({
      connectionString: settings.connectionString,
      fallback_application_name: settings.applicationName,
      max: settings.connections,
      connectionTimeoutMillis: CONNECTION_TIMEOUT_MS,
      query_timeout: settings.statementTimeout,
      keepAlive: true,
      keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
      allowExitOnIdle: true,
      // A frozen server never ends a connection, so `disconnect` needs the sockets themselves.
      stream: () => {
        const socket = new (nodeNet().Socket)();
        this.#sockets.add(socket.once("close", () => this.#sockets.delete(socket)));
        return socket;
      },
    });
    // A lost connection fails the statement that meets it. Without listeners it would also end the process.
    this.#pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
    this.#pool.on("remove", (client) => this.#idle.delete(client));
  }

  readonly query: Query = (statement, values, timeout) => this.#borrow((query) => query(statement, values, timeout));

  /** Lends a connection, and closes it afterwards along with whatever locks and subscriptions it has. */
  session<Result>(work: (query: Query, client: pg.PoolClient) => Promise<Result>): Promise<Result> {
    return this.#borrow(work, { keep: false });
  }

  /** `work` runs again if the server picks it as the victim of a deadlock. */
  async transaction<Result>(work: (query: Query) => Promise<Result>, triesLeft = 3): Promise<Result> {
    try {
      return await this.#borrow(async (query) => {
        await query(this.#settings.begin);
        const result = await work(query);
        await query("commit", [], COMMIT_TIMEOUT_MS);
        return result;
      });
    } catch (error) {
      const isDeadlock = [error, (error as Error | undefined)?.cause].map(codeOf).includes(DEADLOCK_DETECTED);
      if (isDeadlock && triesLeft > 1) return this.transaction(work, triesLeft - 1);
      throw error;
    }
  }

  /** Cuts every connection, so that the next statement looks the server up afresh. */
  disconnect(): void {
    for (const socket of this.#sockets) socket.destroy();
  }

  /** Fails whatever is still waiting for the database. */
  close(): Promise<void> {
    return (this.#closing ??= this.#end());
  }

  async #end(): Promise<void> {
    // Idle connections say goodbye here. That is on its way by the next turn, and needs no answer.
    const ended = this.#pool.end();
    await new Promise(setImmediate);
    this.disconnect();
    await ended;
  }

  /** The pool hears only on a later turn that an idle connection has been cut. */
  async #connect(): Promise<pg.PoolClient> {
    const client = await this.#pool.connect();
    this.#idle.delete(client);
    if (!client.connection.stream.destroyed) return client;
    client.release(true);
    return this.#connect();
  }

  async #borrow<Result>(work: (query: Query, client: pg.PoolClient) => Promise<Result>, { keep = true } = {}) {
    const client = await this.#connect().catch((cause: unknown) => this.#fail(cause));
    const query: Query = async <Row>(statement: string | pg.QueryConfig, values?: unknown[], timeout?: number) => {
      const config = { ...(typeof statement === "string" ? { text: statement } : statement), query_timeout: timeout };
      const { rows } = await client.query(config, values).catch((cause: unknown) => this.#fail(cause));
      this.answers++;
      return rows as Row[];
    };
    try {
      const result = await work(query, client);
      if (keep) this.#idle.add(client);
      client.release(!keep);
      return result;
    } catch (error) {
      // Closing the connection rolls back, and cannot hang as a rollback over a dead link would.
      client.release(true);
      throw error;
    }
  }

  #fail(cause: unknown): never {
    // Whatever silenced one connection has most likely silenced the idle ones too.
    if (messageOf(cause) === "Query read timeout") for (const client of this.#idle) client.connection.stream.destroy();
    throw this.#settings.toError?.(cause) ?? cause;
  }
}
