// The jobs table.
import { unknownJob } from "../errors.js";
import { isJobName, NAME_MEMORY, type Definition, type Job } from "../jobs/job.js";
import type { JobId } from "../types.js";
import { millisecondsOf, NOW_IN_MILLISECONDS, timestampOf, toColumns, type Sql } from "./database.js";
import { signatureOf, toJson } from "./json.js";
import { isRetired } from "./presence.js";
import { encodeRules, withAllRules } from "./stored-rules.js";

export interface StoredJob extends Job {
  /** It is 0 for a row that only reserves an id for a draft. */
  readonly edition: number;
}

export type NewJob = Definition & Pick<Job, "next">;

const PLAN_COLUMNS = `id::float8 as id, func, step as interval, rules, waiting, paused, failing, declared, edition,
  ${millisecondsOf("start_time")} as start, ${millisecondsOf("end_time")} as "end",
  ${millisecondsOf("next_run_time")} as next, ${millisecondsOf("last_due")} as "lastDue"`;

const DEFINITION_COLUMNS = "name, func, args, signature, start_time, end_time, step, rules, next_run_time, former_name";
/** The rows that `toDefinitionRow` makes, as values for `DEFINITION_COLUMNS`. */
const DEFINITIONS = `select name, func, args, signature, ${timestampOf("start")}, ${timestampOf("finish")}, step, rules,
    ${timestampOf("next")}, formerly
  from unnest($1::text[], $2::text[], $3::json[], $4::bytea[], $5::float8[], $6::float8[], $7::json[], $8::json[],
    $9::float8[], $10::text[])
    with ordinality as given (name, func, args, signature, start, finish, step, rules, next, formerly, position)
  order by position`;

function toDefinitionRow(job: NewJob): unknown[] {
  const { func, args, start, end, interval, rules, next } = job;
  const step = interval === null ? null : toJson(interval);
  return [rules.name, func, toJson(args), signatureOf(job), start, end, step, encodeRules(rules), next, rules.formerly];
}

function selectJobs(sql: Sql, rest: string, values?: unknown[]): Promise<StoredJob[]> {
  return sql
    .rows<StoredJob>(
      `select ${PLAN_COLUMNS}, args, ${isRetired(sql)} as retired from ${sql.schema}.jobs ${rest}`,
      values,
    )
    .then(withAllRules);
}

export async function readClock(sql: Sql): Promise<number> {
  return (await sql.rows<{ now: number }>(`select ${NOW_IN_MILLISECONDS} as now`))[0]!.now;
}

export async function listJobs(sql: Sql): Promise<(StoredJob & { isRunning: boolean })[]> {
  const running = `select job_id from ${sql.schema}.runs join ${sql.schema}.workers on workers.id = worker
    where expires_at > now()`;
  const rows = await sql.rows<StoredJob & { isRunning: boolean }>(
    `select ${PLAN_COLUMNS}, args, ${isRetired(sql)} as retired, id in (${running}) as "isRunning"
     from ${sql.schema}.jobs where dropped_at is null order by jobs.id`,
  );
  return withAllRules(rows);
}

export async function getJob(sql: Sql, id: JobId, lock: "for update" | "" = ""): Promise<StoredJob> {
  const where = `where ${typeof id === "string" ? "name" : "id"} = $1 and dropped_at is null ${lock}`;
  const [job] = isJobName(id) || Number.isSafeInteger(id) ? await selectJobs(sql, where, [id]) : [];
  if (!job) throw unknownJob(id);
  return job;
}

/** Makes instances take turns at adding a job that has no row to lock yet. It lasts until the transaction ends. */
async function lockKey(sql: Sql, key: string): Promise<void> {
  await sql.rows("select pg_advisory_xact_lock(hashtext($1), hashtext($2))", [sql.schema, key]);
}

/** The job that has this name, or had it, or else has the former one. It finds a dropped job too. */
export async function lockName(sql: Sql, name: string, formerly: string | null = null): Promise<StoredJob | undefined> {
  await lockKey(sql, name);
  if (formerly !== null) await lockKey(sql, formerly);
  const where = "where name = $1 or former_name = $1 or name = $2 order by name = $1 desc, id limit 1 for update";
  return (await selectJobs(sql, where, [name, formerly]))[0];
}

/** The active job that has this function and these arguments. */
export async function lockTwin(sql: Sql, job: Pick<Definition, "func" | "args">): Promise<StoredJob | undefined> {
  const signature = signatureOf(job);
  await lockKey(sql, signature.toString("hex"));
  const twins = await selectJobs(sql, "where signature = $1 and next_run_time is not null order by 1 limit 1", [
    signature,
  ]);
  return twins[0];
}

/** Returns their ids, in order. */
export async function insertJobs(sql: Sql, jobs: readonly NewJob[]): Promise<number[]> {
  const rows = await sql.rows<{ id: number }>(
    `insert into ${sql.schema}.jobs (${DEFINITION_COLUMNS}) ${DEFINITIONS} returning id::float8`,
    toColumns(jobs.map(toDefinitionRow)),
  );
  return rows.map(({ id }) => id).sort((a, b) => a - b);
}

/** Reserves an id, in a row that counts as dropped. If nothing defines the job, the row goes as dropped ones do. */
export async function reserveId(sql: Sql, definition: Definition): Promise<number> {
  const [id] = await insertJobs(sql, [{ ...definition, next: null }]);
  await sql.rows(`update ${sql.schema}.jobs set edition = 0, dropped_at = now() where id = $1`, [id]);
  return id!;
}

export async function redefineJob(sql: Sql, id: number, job: NewJob): Promise<void> {
  await sql.rows(
    `update ${sql.schema}.jobs set (${DEFINITION_COLUMNS}) = (${DEFINITIONS}), edition = edition + 1, dropped_at = null
     where id = $11`,
    [...toColumns([toDefinitionRow(job)]), id],
  );
}

export async function deactivateJob(sql: Sql, id: number): Promise<void> {
  const changes = "next_run_time = null, waiting = null, paused = false, edition = edition + 1";
  await sql.rows(`update ${sql.schema}.jobs set ${changes} where id = $1`, [id]);
}

export async function setDeclared(sql: Sql, id: number, declared: boolean): Promise<void> {
  await sql.rows(`update ${sql.schema}.jobs set declared = $2 where id = $1`, [id, declared]);
}

/** `outcomes` says of each job whether its last attempt failed. */
export async function setFailing(sql: Sql, outcomes: ReadonlyMap<number, boolean>): Promise<void> {
  if (outcomes.size === 0) return;
  await sql.rows(
    `update ${sql.schema}.jobs set failing = failed from unnest($1::bigint[], $2::boolean[]) as given (job, failed)
     where id = job and failing <> failed`,
    [[...outcomes.keys()], [...outcomes.values()]],
  );
}

/** Those that would be planned, if an instance declared them. */
export function listRetired(sql: Sql): Promise<{ id: number; name: string }[]> {
  return sql.rows(
    `select id::float8, coalesce(name, func) as name from ${sql.schema}.jobs
     where ${isRetired(sql)} and next_run_time is not null and not paused`,
  );
}

export async function setPaused(sql: Sql, id: number, paused: boolean): Promise<void> {
  await sql.rows(`update ${sql.schema}.jobs set paused = $2 where id = $1`, [id, paused]);
}

/** Locks the named jobs with a fixed interval whose next run is more than one interval away. */
export function lockDistantJobs(sql: Sql): Promise<StoredJob[]> {
  const distant = `${millisecondsOf("next_run_time")} > ${NOW_IN_MILLISECONDS} + step::text::float8`;
  return selectJobs(
    sql,
    `where name is not null and case when json_typeof(step) = 'number' then ${distant} end for update`,
  );
}

export async function saveStart(sql: Sql, { id, start }: Job): Promise<void> {
  await sql.rows(`update ${sql.schema}.jobs set start_time = ${timestampOf("$2")} where id = $1`, [id, start]);
}

const hasNoRun = ({ schema }: Sql) => `not exists (select from ${schema}.runs where job_id = jobs.id)`;

/** It takes the ids to ignore as `$1`. */
const plannable = (sql: Sql) =>
  `from ${sql.schema}.jobs where not paused and not ${isRetired(sql)} and id <> all ($1::bigint[])`;

export interface Outlook {
  now: number;
  /** When the first job is due. */
  soonest: number | null;
  /** Whether any occurrence waits behind a run. */
  anyWaiting: boolean;
  /** Whether the run that one waits for has ended. */
  anyFreed: boolean;
}

export async function readOutlook(sql: Sql, ignored: readonly number[]): Promise<Outlook> {
  const jobs = plannable(sql);
  const [outlook] = await sql.rows<Outlook>(
    `select ${NOW_IN_MILLISECONDS} as now, (select ${millisecondsOf("min(next_run_time)")} ${jobs}) as soonest,
       count(*) > 0 as "anyWaiting", count(*) filter (where ${hasNoRun(sql)}) > 0 as "anyFreed"
     ${jobs} and waiting is not null`,
    [ignored],
  );
  return outlook!;
}

/** Locks up to `limit` jobs that are due, and as many that are freed, passing over those that another instance has. */
export async function lockDueJobs(sql: Sql, outlook: Outlook, ignored: readonly number[], limit: number) {
  // Planning has no use for the arguments, which can be large.
  const lock = (condition: string, values: unknown[]) =>
    sql
      .rows<Job>(
        `select ${PLAN_COLUMNS} ${plannable(sql)} and ${condition} limit ${limit} for update skip locked`,
        values,
      )
      .then(withAllRules);
  const due = await lock(`next_run_time <= ${timestampOf("$2")} order by next_run_time`, [ignored, outlook.now]);
  if (!outlook.anyFreed) return due;
  return due.concat(await lock(`waiting is not null and ${hasNoRun(sql)}`, [[...ignored, ...due.map(({ id }) => id)]]));
}

/** Saves how far the jobs have come. */
export async function saveProgress(sql: Sql, jobs: readonly Job[]): Promise<void> {
  if (jobs.length === 0) return;
  await sql.rows(
    `update ${sql.schema}.jobs
     set next_run_time = ${timestampOf("next")}, last_due = ${timestampOf("due")}, waiting = given.waiting
     from unnest($1::bigint[], $2::float8[], $3::float8[], $4::json[]) as given (id, next, due, waiting)
     where jobs.id = given.id`,
    toColumns(jobs.map(({ id, next, lastDue, waiting }) => [id, next, lastDue, waiting && toJson(waiting)])),
  );
}

/** Call it in a transaction. It spares the jobs that have a row in the status table from the last `sparedFor` ms. */
export async function dropFinishedJobs(sql: Sql, sparedFor?: number): Promise<void> {
  const jobs = `${sql.schema}.jobs`;
  const ago = (milliseconds: number) => `statement_timestamp() - ${milliseconds} * interval '1 ms'`;
  await sql.rows(
    `update ${jobs} set next_run_time = null, waiting = null
     where ${isRetired(sql)} and not paused and next_run_time < ${ago(NAME_MEMORY)}`,
  );
  const recent =
    sparedFor && `and id not in (select job_id from ${sql.schema}.status where start_time > ${ago(sparedFor)})`;
  const finished = `next_run_time is null and waiting is null and dropped_at is null and ${hasNoRun(sql)} ${recent ?? ""}`;
  // Locked first, so that the statements after it see every run that was being added to these jobs.
  const [locked] = await sql.rows<{ ids: string | null }>(
    `select array_agg(id)::text as ids from (select id from ${jobs} where ${finished} for update skip locked) as found`,
  );
  const stillFinished = `id = any ($1::bigint[]) and ${finished}`;
  await sql.rows(`delete from ${jobs} where ${stillFinished} and name is null`, [locked!.ids]);
  await sql.rows(`update ${jobs} set dropped_at = now() where ${stillFinished}`, [locked!.ids]);
  await sql.rows(`delete from ${jobs} where dropped_at < now() - $1::float8 * interval '1 ms'`, [NAME_MEMORY]);
}
