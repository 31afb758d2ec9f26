// The DuckDB instances that statements share, and one statement's connections to them.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
import { FileError, systemError } from "../errors.js";
import { quoteText, type DuckDb } from "./duckdb.js";
import type { ScanSqlOptions } from "./options.js";
import { Turns } from "./turns.js";

export interface SqlLimits {
  maxBytes: number;
  maxSpillBytes: number;
  threads: number;
}

/** The rest is for the rows on their way in and out, and for what DuckDB allocates without counting it. */
const DUCKDB_SHARE = 0.6;
const MAX_OPEN = 8;
const MAX_WAITING = 1_000;
const MAX_WAIT_MS = 60_000;
const IDLE_MS = 2_000;

/** A call into DuckDB holds one of the four threads of Node's pool, and reading files needs one too. */
const poolThreads = new Turns(3, 2);

/**
 * DuckDB rounds nanoseconds to the nearest microsecond before it cuts them, which would put a bar's last ticks in the
 * next bar. These take the place of its two functions. The other types are listed so that they are not converted.
 */
const MACROS = [
  "create macro to_micros(t) as if(t::timestamp > t, t::timestamp - interval 1 microsecond, t::timestamp)",
  ...Object.entries({ date_trunc: [""], time_bucket: ["", ", origin"] }).map(([name, extras]) => {
    const overloads = extras.flatMap((extra) => [
      `(size, t timestamp_ns${extra}) as system.main.${name}(size, to_micros(t)${extra})`,
      ...[" date", " timestamp", ""].map((type) => `(size, t${type}${extra}) as system.main.${name}(size, t${extra})`),
    ]);
    return `create macro ${name} ${overloads.join()}`;
  }),
].join(";");

const LOCKED = `
  set Calendar = 'gregorian';
  set autoinstall_known_extensions = false; set autoload_known_extensions = false;
  set enable_external_access = false; set allowed_configs = ['TimeZone', 'errors_as_json', 'streaming_buffer_size'];
  set lock_configuration = true`;

/** The planner's tables are empty, so it keeps only the optimisers that move filters and never look at the data. */
const PLANNER_SET_UP = `
  set variable others = (select string_agg(name, ',') from duckdb_optimizers() where name not in (
    'expression_rewriter', 'filter_pullup', 'filter_pushdown', 'cte_filter_pusher', 'cte_inlining', 'deliminator',
    'unused_columns'));
  set disabled_optimizers = getvariable('others')`;

async function configure({ api }: DuckDb, settings: Record<string, string>, setUp: string) {
  // Nothing is stored, so a fault in one statement need not end the others.
  const instance = await api.DuckDBInstance.create(":memory:", { ...settings, disable_database_invalidation: "true" });
  const connection = await instance.connect();
  await connection.run(`${setUp}; ${MACROS}; ${LOCKED}`);
  connection.closeSync();
  return instance;
}

const engines = new Map<string, Engine>();

/** All statements with the same limits share one of these, so that its memory limit is their total. */
class Engine {
  readonly places = new Turns(MAX_OPEN, MAX_OPEN / 2);
  readonly connections = new Set<DuckDBConnection>();
  readonly instances: Promise<[planner: DuckDBInstance, runner: DuckDBInstance]>;
  readonly #key: string;
  readonly #spillDir: string;
  #users = 0;
  #idle: NodeJS.Timeout | undefined;

  static use(duck: DuckDb, limits: SqlLimits): Engine {
    const key = JSON.stringify(limits);
    const engine = engines.get(key) ?? new Engine(duck, limits, key);
    engines.set(key, engine);
    clearTimeout(engine.#idle);
    engine.#users++;
    return engine;
  }

  constructor(duck: DuckDb, { maxBytes, maxSpillBytes, threads }: SqlLimits, key: string) {
    this.#key = key;
    try {
      // Only its owner can enter this folder.
      this.#spillDir = mkdtempSync(join(tmpdir(), "kc-sql-"));
    } catch (error) {
      throw systemError(error, "make a folder for SQL in", tmpdir());
    }
    process.once("exit", this.#abandon);
    this.instances = Promise.all([
      configure(duck, { threads: "1", memory_limit: "64MiB", temp_directory: "" }, PLANNER_SET_UP),
      configure(
        duck,
        {
          threads: String(threads),
          memory_limit: `${Math.floor(maxBytes * DUCKDB_SHARE)}B`,
          temp_directory: join(this.#spillDir, "spill"),
        },
        `set max_temp_directory_size = '${maxSpillBytes}B'`,
      ),
    ]);
    // Each statement sees a failure when its turn comes.
    this.instances.catch(() => {});
  }

  /** Node does not exit while a thread of its pool is at work. */
  readonly #abandon = () => {
    for (const connection of this.connections) connection.interrupt();
    rmSync(this.#spillDir, { recursive: true, force: true, maxRetries: 3 });
  };

  release(): void {
    if (--this.#users === 0) this.#idle = setTimeout(() => void this.#close(), IDLE_MS).unref();
  }

  async #close(): Promise<void> {
    engines.delete(this.#key);
    for (const instance of await this.instances.catch(() => [])) instance.closeSync();
    process.off("exit", this.#abandon);
    this.#abandon();
  }
}

const tooBusy = () =>
  new FileError("ResourcesExhaustedException", `Too many SQL statements are running or waiting. Try again later`);

async function takePlace({ places }: Engine, { principal, signal }: ScanSqlOptions): Promise<() => void> {
  if (places.waiting >= MAX_WAITING) throw tooBusy();
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(tooBusy()), MAX_WAIT_MS);
  return places.take(principal, signal, deadline.signal).finally(() => clearTimeout(timer));
}

/** One statement's connections. Its tables are temporary, so no other connection can see them. */
export interface Session {
  readonly duck: DuckDb;
  readonly isZoned: boolean;
  readonly planner: DuckDBConnection;
  readonly runner: DuckDBConnection;
  /** Makes a call into DuckDB that may be long. The signal interrupts it. */
  readonly run: <Result>(call: () => Promise<Result>) => Promise<Result>;
  readonly close: () => Promise<void>;
}

export async function openSession(duck: DuckDb, limits: SqlLimits, options: ScanSqlOptions): Promise<Session> {
  const { timeZone, signal, principal } = options;
  const engine = Engine.use(duck, limits);
  const connections: DuckDBConnection[] = [];
  let leavePlace: (() => void) | undefined;

  async function close(): Promise<void> {
    // Freeing large tables takes up to a second, and closing would do it on this thread. There may be no transaction yet.
    await connections[1]?.run("rollback").catch(() => {});
    for (const connection of connections) {
      engine.connections.delete(connection);
      connection.closeSync();
    }
    leavePlace?.();
    engine.release();
  }

  async function run<Result>(call: () => Promise<Result>): Promise<Result> {
    const leaveThread = await poolThreads.take(principal, signal);
    let timer: NodeJS.Timeout | undefined;
    // DuckDB forgets an interruption that comes just before it starts, so it is repeated.
    const interrupt = () => (timer = setInterval(() => connections.forEach((each) => each.interrupt()), 5));
    signal?.addEventListener("abort", interrupt);
    try {
      signal?.throwIfAborted();
      return await call();
    } finally {
      signal?.removeEventListener("abort", interrupt);
      clearInterval(timer);
      leaveThread();
    }
  }

  try {
    leavePlace = await takePlace(engine, options);
    for (const instance of await engine.instances) {
      const connection = await instance.connect();
      connections.push(connection);
      engine.connections.add(connection);
      await connection.run(`set errors_as_json = true; set session TimeZone = ${quoteText(timeZone ?? "UTC")}`);
    }
    return { duck, isZoned: timeZone !== undefined, planner: connections[0]!, runner: connections[1]!, run, close };
  } catch (error) {
    await close();
    throw error;
  }
}
