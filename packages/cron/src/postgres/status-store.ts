// The status table.
import { isFailure, isRecorded, type StatusEntry } from "../jobs/status.js";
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

/** Newest first, of the last `maxRows`: the table can hold more than that until it is next trimmed. */
export async function latestStatus(sql: Sql, maxRows: number, of?: { job: number; count: number }) {
  const rows = await sql.rows<StatusEntry>(
    `select job_id::float8 as id, func, ${millisecondsOf("expected_start_time")} as "expectedStartTime",
       ${millisecondsOf("start_time")} as "startTime", run_time as "runTime", success, result::text, attempt, skipped,
       ${millisecondsOf("skipped_through")} as "skippedThrough"
     from (select * from ${sql.schema}.status order by seq desc limit $1) as kept
     where $2::bigint is null or job_id = $2 order by seq desc limit $3`,
    [maxRows, of?.job, of?.count],
  );
  const decode = (result: unknown): unknown => (typeof result === "string" ? JSON.parse(result) : undefined);
  return rows.map((row): StatusEntry => ({ ...row, result: decode(row.result) }));
}

export async function trimStatus(sql: Sql, maxRows: number): Promise<void> {
  const status = `${sql.schema}.status`;
  // The first test is cheap, and spares an idle table the count.
  await sql.rows(
    `delete from ${status} where (select max(seq) - min(seq) from ${status}) >= $1::bigint
       and seq <= (select seq from ${status} order by seq desc offset $1 limit 1)`,
    [maxRows],
  );
}

export async function clearStatus(sql: Sql): Promise<void> {
  await sql.rows(`delete from ${sql.schema}.status`);
}
