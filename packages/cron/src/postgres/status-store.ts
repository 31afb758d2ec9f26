// The status table.
import { isFailure, isRecorded, KEPT_RUNS, type StatusEntry } from "../jobs/status.js";
import type { Settings } from "../settings.js";
import { millisecondsOf, timestampOf, toColumns, type Sql } from "./database.js";
import { toStoredFailure, toStoredResult } from "./json.js";

/** An entry as it is sent. Its result is copied at once, before the job's owner can change it. */
export type EncodedEntry = unknown[];

export function encodeEntry(entry: StatusEntry): EncodedEntry {
  const { id, func, expectedStartTime, startTime, runTime, success, attempt, skipped, skippedThrough } = entry;
  const result = isFailure(entry) ? toStoredFailure(entry.result) : toStoredResult(entry.result);
  return [id, func, expectedStartTime, startTime, runTime, success, result, attempt, skipped, skippedThrough];
}

export async function insertStatus(sql: Sql, entries: readonly EncodedEntry[]): Promise<void> {
  if (entries.length === 0) return;
  await sql.rows(
    `insert into ${sql.schema}.status
       (job_id, func, expected_start_time, start_time, run_time, success, result, attempt, skipped, skipped_through)
     select job, func, ${timestampOf("expected")}, ${timestampOf("start")}, run_time, success, result, attempt, skipped,
       ${timestampOf("through")}
     from unnest($1::bigint[], $2::text[], $3::float8[], $4::float8[], $5::float8[], $6::boolean[], $7::json[],
       $8::integer[], $9::text[], $10::float8[])
       as entry (job, func, expected, start, run_time, success, result, attempt, skipped, through)`,
    toColumns(entries),
  );
}

/** Inserts those that the settings ask for. */
export function recordStatus(sql: Sql, settings: Settings, entries: readonly StatusEntry[]): Promise<void> {
  return insertStatus(sql, entries.filter((entry) => isRecorded(entry, settings)).map(encodeEntry));
}

/** Whether each row is one of its job's last runs. */
const ranked = ({ schema }: Sql) => `(select seq, job_id, skipped is null
    and row_number() over (partition by job_id, skipped is null order by seq desc) <= ${KEPT_RUNS} as is_last
  from ${schema}.status) as ranked`;

/** The rows in the order in which they are worth keeping. */
const byWorth = (sql: Sql) => `select seq from ${ranked(sql)} order by is_last desc, seq desc`;

/** Newest first, of the best `maxRows`: the table can hold more than that until it is next trimmed. */
export async function latestStatus(sql: Sql, maxRows: number, of?: { job: number; count: number }) {
  const rows = await sql.rows<StatusEntry>(
    `select job_id::float8 as id, func, ${millisecondsOf("expected_start_time")} as "expectedStartTime",
       ${millisecondsOf("start_time")} as "startTime", run_time as "runTime", success, result::text, attempt, skipped,
       ${millisecondsOf("skipped_through")} as "skippedThrough"
     from ${sql.schema}.status
     where seq in (${byWorth(sql)} limit $1) and ($2::bigint is null or job_id = $2) order by seq desc limit $3`,
    [maxRows, of?.job, of?.count],
  );
  const decode = (result: unknown): unknown => (typeof result === "string" ? JSON.parse(result) : undefined);
  return rows.map((row): StatusEntry => ({ ...row, result: decode(row.result) }));
}

export async function trimStatus(sql: Sql, maxRows: number): Promise<void> {
  const status = `${sql.schema}.status`;
  // A tenth too many are let be, which spares most turns the sorting.
  await sql.rows(
    `delete from ${status} where exists (select from ${status} offset $2) and seq in (${byWorth(sql)} offset $1)`,
    [maxRows, Math.floor(maxRows * 1.1)],
  );
}

/** Keeps only the last runs of the jobs that are listed. */
export async function tidyStatus(sql: Sql): Promise<void> {
  await sql.rows(
    `delete from ${sql.schema}.status where seq in (select seq from ${ranked(sql)}
       left join ${sql.schema}.jobs on id = job_id and dropped_at is null where not is_last or id is null)`,
  );
}

export async function clearStatus(sql: Sql): Promise<void> {
  await sql.rows(`delete from ${sql.schema}.status`);
}
