// The stored format. A change to it is a new entry in `MIGRATIONS`; a released entry is never edited.
import { codeOf, messageOf } from "@kc/internal";
import { CronError } from "../errors.js";
import type { Database, Sql } from "./database.js";
import type { Graphile } from "./peers.js";
import { migrateQueue } from "./queue.js";

const INSUFFICIENT_PRIVILEGE = "42501";

const MIGRATIONS = [
  ({ schema, queueSchema }: Sql) => `
    create schema if not exists ${schema};
    create table ${schema}.schema_version (version integer not null);
    insert into ${schema}.schema_version values (0);

    create table ${schema}.jobs (
      id bigint generated always as identity primary key,
      name text,
      func text not null,
      args json not null,
      signature bytea not null,
      start_time timestamptz(3) not null,
      end_time timestamptz(3),
      step json,
      rules json not null,
      next_run_time timestamptz(3),
      -- Nothing at or before this is planned again, whatever has been cleaned away.
      last_due timestamptz(3),
      waiting json,
      -- Rises with each declaration and cancellation.
      edition integer not null default 1,
      -- Set on a named job that cleanStatus has dropped, whose last_due is still needed.
      dropped_at timestamptz(3)
    );
    create unique index on ${schema}.jobs (name) where name is not null;
    create index on ${schema}.jobs (next_run_time) where next_run_time is not null;
    create index on ${schema}.jobs (signature) where next_run_time is not null;
    create index jobs_waiting_idx on ${schema}.jobs (id) where waiting is not null;

    -- One row for each occurrence that is queued, running, or waiting for a retry.
    create table ${schema}.runs (
      job_id bigint not null,
      expected_start_time timestamptz(3) not null,
      manual text not null,
      attempt integer not null default 1,
      worker text,
      cancelled boolean not null default false,
      primary key (job_id, expected_start_time, manual)
    ) with (fillfactor = 40);

    create table ${schema}.workers (id text primary key, expires_at timestamptz not null);

    create table ${schema}.status (
      seq bigint generated always as identity primary key,
      job_id bigint not null,
      func text not null,
      expected_start_time timestamptz(3) not null,
      start_time timestamptz(3) not null,
      run_time float8 not null,
      success boolean not null,
      result json,
      attempt integer not null,
      skipped text,
      skipped_through timestamptz(3)
    );

    -- graphile-worker uses up one of these 32-bit numbers each time that jobs are added, and would run out.
    alter table ${queueSchema}._private_tasks alter id set cycle;`,

  ({ schema }: Sql) => `
    alter table ${schema}.jobs add column paused boolean not null default false;
    drop index if exists ${schema}.jobs_next_run_time_idx;
    create index jobs_due_idx on ${schema}.jobs (next_run_time) where next_run_time is not null and not paused;`,

  ({ schema }: Sql) => `
    alter table ${schema}.jobs
      add column former_name text,
      add column failing boolean not null default false,
      -- The job is planned only while a live instance declares it.
      add column declared boolean not null default false;
    update ${schema}.jobs set declared = true where name <> '.cron.cleanStatus';
    update ${schema}.jobs set failing = true from (
      select distinct on (job_id) job_id, success from ${schema}.status where skipped is null order by job_id, seq desc
    ) as last where job_id = id and not success;
    create index jobs_former_name_idx on ${schema}.jobs (former_name) where former_name is not null;
    create index jobs_declared_idx on ${schema}.jobs (id) where declared;

    create table ${schema}.instances (id text primary key, working boolean not null, expires_at timestamptz not null);
    create table ${schema}.declarations (
      job_id bigint not null,
      instance text not null references ${schema}.instances on delete cascade,
      primary key (job_id, instance)
    );`,
];

export function checkVersion({ schema }: Sql, version: number): void {
  if (version <= MIGRATIONS.length) return;
  throw new CronError(
    "UnsupportedSchemaVersionException",
    `The schema ${schema} has version ${version}, and this release of @kc/cron knows versions up to ` +
      `${MIGRATIONS.length}. Upgrade @kc/cron.`,
  );
}

async function storedVersion(sql: Sql): Promise<number> {
  const table = `${sql.schema}.schema_version`;
  if ((await sql.rows("select where to_regclass($1) is not null", [table])).length === 0) return 0;
  const [row] = await sql.rows<{ version: number }>(`select version from ${table}`);
  return row?.version ?? 0;
}

/** Instances that start together take turns, and all but the first find nothing to do. */
export function migrate(database: Database, graphile: Graphile): Promise<void> {
  return database.session(async (sql, client) => {
    await sql.rows("select pg_advisory_lock(hashtextextended($1, 0))", [sql.schema]);
    const version = await storedVersion(sql);
    checkVersion(sql, version);
    await migrateQueue(graphile, sql, client);
    if (version === MIGRATIONS.length) return;
    const steps = MIGRATIONS.slice(version).map((migration) => migration(sql));
    // Statements that are sent together are one transaction.
    const upgrade = `${steps.join("\n")} update ${sql.schema}.schema_version set version = ${MIGRATIONS.length}`;
    await sql.rows(upgrade).catch((error: CronError) => {
      if (version === 0 || codeOf(error.cause) !== INSUFFICIENT_PRIVILEGE) throw error;
      const problem = `This role cannot upgrade the schema ${sql.schema} from version ${version}: ${messageOf(error.cause)}`;
      const remedy = "Call createClusterCron once as the owner of the schema, or GRANT the owner's role to this one.";
      throw new CronError("DatabaseException", `${problem}. ${remedy}`, { cause: error.cause });
    });
  });
}
