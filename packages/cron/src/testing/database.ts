import pg from "pg";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { startPostgres, type Postgres } from "#test-support/postgres.js";
import { createClusterCron } from "../postgres/index.js";
import { createFixture } from "./fixture.js";

/** A server for the enclosing suite. */
export function usePostgres(): () => Postgres {
  let server: Postgres;
  beforeAll(async () => void (server = await startPostgres()));
  afterAll(() => server?.close());
  return () => server;
}

export async function query(connectionString: string, text: string, values?: unknown[]) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Makes the database tell the time that is in the table `clock`, by putting a function ahead of PostgreSQL's own. */
export async function stopDatabaseClock(connectionString: string, time: number): Promise<void> {
  await query(
    connectionString,
    `create table public.clock as select to_timestamp(${time / 1000}) as time;
     create function public.statement_timestamp() returns timestamptz language sql stable
       as 'select time from public.clock';
     alter database ${new URL(connectionString).pathname.slice(1)} set search_path = public, pg_catalog`,
  );
}

/** An instance with jobs and a log of its own. It is closed when the test ends. */
export async function createInstance(connectionString: string, options = {}) {
  const fixture = createFixture();
  const cron = await createClusterCron({ ...fixture.options, connectionString, ...options });
  onTestFinished(async () => {
    const timer = setInterval(fixture.releaseAll, 10);
    await cron.close();
    clearInterval(timer);
  });
  return { ...fixture, cron };
}
