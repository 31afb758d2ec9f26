// Everything that touches graphile-worker. It is given stand-ins for pg's pool, for reasons stated at each.
import type { Pool, PoolClient, QueryConfig } from "pg";
import type { Job } from "../jobs/job.js";
import type { OutageLog } from "./background.js";
import { timestampOf, toColumns, toCronError, type Sql } from "./database.js";
import { toJson } from "./json.js";
import type { Graphile } from "./peers.js";

/** Names one attempt at one occurrence. A delivery that is repeated, or out of date, finds no run to claim. */
export interface Ticket {
  readonly job: number;
  readonly time: number;
  /** Empty for a planned run. */
  readonly manual: string;
  readonly attempt: number;
  /** An instance that cannot make one run with this flag can make none, and stops fetching them. */
  readonly flag?: string | undefined;
  /** When an instance first passed it on for want of its function. */
  readonly passedAt?: number | undefined;
}

export function flagOf({ id, func, rules, declared }: Pick<Job, "id" | "func" | "rules" | "declared">): string {
  return declared || typeof rules.except === "string" ? `#${id}` : String(func);
}

/** How soon a retry that has fallen due is seen, and a job that a busy instance has put back. */
const POLL_INTERVAL = 200;
/** How long an instance may keep jobs that it has fetched ahead, while others might be idle. */
const PREFETCH_TIME = 100;

function asPool(query: (query: string | QueryConfig, values?: unknown[]) => Promise<{ rows: unknown[] }>): Pool {
  const client = { query, release() {} };
  // Only its listener passes a callback, which is left unanswered. That listener waits up to a minute to reconnect,
  // and stops the workers when any other schema in the database is migrated. notices.ts listens instead.
  const pool = { connect: () => Promise.resolve(client), listeners: () => [() => {}], options: { max: Infinity } };
  return pool as unknown as Pool;
}

function sharedOptions(graphile: Graphile, { queueSchema }: Sql) {
  // Failures are logged where they happen, so what it has to say is a line for each job.
  return { schema: queueSchema.slice(1, -1), logger: new graphile.Logger(() => () => {}), noHandleSignals: true };
}

export async function migrateQueue(graphile: Graphile, sql: Sql, client: PoolClient): Promise<void> {
  const pgPool = asPool(async (query, values) => {
    // This notice does not name its schema, so it would stop every other user of graphile-worker in the database.
    return values?.[0] === "worker:migrate" ? { rows: [] } : client.query(query, values);
  });
  try {
    await graphile.runMigrations({ ...sharedOptions(graphile, sql), pgPool });
  } catch (cause) {
    throw toCronError(cause);
  }
}

/** Queues the tickets, each `delay` milliseconds from now or else in the order of their occurrences. */
export async function enqueue(sql: Sql, tickets: readonly (Ticket & { delay?: number })[]): Promise<void> {
  if (tickets.length === 0) return;
  const rows = tickets.map(({ job, time, manual, attempt, flag, passedAt, delay }) => {
    return [toJson({ job, time, manual, attempt, flag, passedAt }), time, delay, flag];
  });
  const runAt = `coalesce(clock_timestamp() + delay * interval '1 ms', least(now(), ${timestampOf("time")}))`;
  await sql.rows(
    `select count(*), pg_notify($5, 'queued') from ${sql.queueSchema}.add_jobs(array(
       select ('run', payload, null, ${runAt}, 32767, null, null, array_remove(array[flag], null))::${sql.queueSchema}.job_spec
       from unnest($1::json[], $2::float8[], $3::float8[], $4::text[]) as ticket (payload, time, delay, flag)))`,
    [...toColumns(rows), sql.schema.slice(1, -1)],
  );
}

export async function unlockTicketsOf(sql: Sql, worker: string): Promise<void> {
  await sql.rows(`select ${sql.queueSchema}.force_unlock_workers(array[$1])`, [worker]);
}

/** graphile-worker alone would leave the tickets of a killed process locked for four hours. */
export async function unlockAbandonedTickets(sql: Sql): Promise<void> {
  await sql.rows(
    `select ${sql.queueSchema}.force_unlock_workers(array_agg(distinct locked_by)) from ${sql.queueSchema}.jobs
     where locked_by not in (select id from ${sql.schema}.workers where expires_at > now()) and locked_by is not null
     having count(*) > 0`,
  );
}

export interface Consumer {
  readonly id: string;
  /** Looks for tickets now. */
  nudge(): void;
  /** Fetches no more tickets, and waits for those that it has begun. */
  stop(): Promise<void>;
}

interface ConsumerOptions {
  sql: Sql;
  outages: OutageLog;
  concurrency: number;
  /** The flags of the tickets to leave for other instances. */
  unwanted: () => string[];
  /** If this rejects, the ticket is delivered again. */
  handle: (ticket: Ticket) => Promise<void>;
}

/** With its own `forbiddenFlags`, graphile-worker fetches one ticket at a time, and every idle worker polls. */
function withoutFlags(query: string | QueryConfig, unwanted: () => string[]): string | QueryConfig {
  const flags = typeof query === "object" && query.name?.startsWith("get_job") ? unwanted() : [];
  if (flags.length === 0) return query;
  const { name, text, values = [] } = query as QueryConfig;
  const filter = `and (flags ?| $${values.length + 1}::text[]) is not true`;
  const filtered = text.replace("and task_id = any(", (clause) => `${filter} ${clause}`);
  return { name: `kc_${name}`, text: filtered, values: [...(values as unknown[]), flags] };
}

export function consume(
  graphile: Graphile,
  { sql, outages, concurrency, unwanted, handle }: ConsumerOptions,
): Consumer {
  const stopping = new AbortController();

  async function send(query: string | QueryConfig, tries: number): Promise<unknown[]> {
    // A fetch whose answer was lost has locked tickets that nobody will handle.
    if (tries > 1) await unlockTicketsOf(sql, pool.id);
    return sql.rows(withoutFlags(query, unwanted));
  }

  // After some failed queries graphile-worker stops for good, or ends the process, so it is shown none. What is lost
  // by giving up at a stop is only a lock or a spent ticket, which the other instances clear.
  const pgPool = asPool(async (query) => {
    let tries = 0;
    return { rows: await outages.persist(stopping.signal, () => send(query, ++tries)).catch(() => []) };
  });
  const localQueue = { size: Math.max(concurrency, Math.min(20 * concurrency, 500)), ttl: PREFETCH_TIME };
  const preset = { worker: { localQueue, completeJobBatchDelay: 20, failJobBatchDelay: 0 } };
  const options = { ...sharedOptions(graphile, sql), concurrency, pollInterval: POLL_INTERVAL, preset };
  const pool = graphile.runTaskList(options, { run: (ticket) => handle(ticket as Ticket) }, pgPool);

  return {
    id: pool.id,
    nudge() {
      if (!stopping.signal.aborted) pool.nudge(1);
    },
    async stop() {
      stopping.abort();
      // 0.17 rejects, once its tasks have ended, if it had tickets fetched ahead. The caller unlocks those.
      await Promise.resolve(pool.gracefulShutdown()).catch(() => {});
    },
  };
}
