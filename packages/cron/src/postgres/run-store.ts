// The runs and workers tables. A run belongs to the worker that claimed it, for as long as that worker's lease lasts.
import type { Definition, Occurrence } from "../jobs/job.js";
import { millisecondsOf, NOW_IN_MILLISECONDS, timestampOf, toColumns, type Sql } from "./database.js";
import { hasWorkingDeclarer } from "./presence.js";
import { enqueue, type Ticket } from "./queue.js";
import { withAllRules } from "./stored-rules.js";

export interface Lease {
  readonly worker: string;
  readonly milliseconds: number;
}

export interface HeldRun extends Ticket {
  cancelled: boolean;
}

/** The job as it is at the moment of the claim, and that moment by the database's clock. */
export interface Claim extends Pick<Definition, "func" | "args" | "rules"> {
  id: number;
  now: number;
  cancelled: boolean;
  declared: boolean;
  hasWorkingDeclarer: boolean;
}

const TICKET_COLUMNS = `job_id::float8 as job, ${millisecondsOf("expected_start_time")} as time, manual, attempt`;
const GIVEN_TICKETS = `unnest($1::bigint[], $2::float8[], $3::text[], $4::integer[]) with ordinality
  as ticket (job, time, manual, attempt, position)`;
const IS_TICKETS_RUN = `runs.job_id = ticket.job and runs.expected_start_time = ${timestampOf("ticket.time")}
  and runs.manual = ticket.manual and runs.attempt = ticket.attempt`;
const TICKET_INDEX = "ticket.position::integer - 1 as index";

function toTicketColumns(tickets: readonly Ticket[]): unknown[][] {
  return toColumns(tickets.map(({ job, time, manual, attempt }) => [job, time, manual, attempt]));
}

function renewLease({ schema }: Sql, worker: string, milliseconds: string): string {
  return `insert into ${schema}.workers values (${worker}, now() + ${milliseconds}::integer * interval '1 ms')
    on conflict (id) do update set expires_at = excluded.expires_at`;
}

/** How many runs each of the jobs has. Ask once they are locked: the statement that locks them can miss a new run. */
export async function countRuns(sql: Sql, jobs: readonly number[]): Promise<Map<number, number>> {
  const rows = await sql.rows<{ job: number; runs: number }>(
    `select job_id::float8 as job, count(*)::integer as runs from ${sql.schema}.runs
     where job_id = any ($1::bigint[]) group by job_id`,
    [jobs],
  );
  return new Map(rows.map(({ job, runs }) => [job, runs]));
}

export async function insertRuns(sql: Sql, tickets: readonly Ticket[]): Promise<void> {
  if (tickets.length === 0) return;
  await sql.rows(
    `insert into ${sql.schema}.runs (job_id, expected_start_time, manual, attempt)
     select job, ${timestampOf("time")}, manual, attempt from ${GIVEN_TICKETS} on conflict do nothing`,
    toTicketColumns(tickets),
  );
  await enqueue(sql, tickets);
}

/**
 * A claim for each ticket whose run was free. It can be repeated if its answer is lost. It renews the lease too, or a
 * worker that wakes from a long freeze would lose its new runs at once.
 */
export async function claimRuns(sql: Sql, lease: Lease, tickets: readonly Ticket[]): Promise<(Claim | undefined)[]> {
  const rows = await sql.rows<Claim & { index: number }>(
    `with lease as (${renewLease(sql, "$5", "$6")})
     update ${sql.schema}.runs set worker = $5 from ${GIVEN_TICKETS}, ${sql.schema}.jobs
     where ${IS_TICKETS_RUN} and (worker is null or worker = $5) and jobs.id = ticket.job
     returning ${TICKET_INDEX}, jobs.id::float8, func, args, rules, cancelled, ${NOW_IN_MILLISECONDS} as now,
       declared, ${hasWorkingDeclarer(sql)} as "hasWorkingDeclarer"`,
    [...toTicketColumns(tickets), lease.worker, lease.milliseconds],
  );
  const claims = new Array<Claim | undefined>(tickets.length);
  for (const row of withAllRules(rows)) claims[row.index] = row;
  return claims;
}

/** Applies `statement` to the runs that the worker still holds, and returns their tickets. */
async function changeHeld<Given extends Ticket>(sql: Sql, statement: string, worker: string, tickets: Given[]) {
  if (tickets.length === 0) return [];
  const rows = await sql.rows<{ index: number; cancelled: boolean }>(
    `${statement} ${GIVEN_TICKETS} where ${IS_TICKETS_RUN} and worker = $5 returning ${TICKET_INDEX}, cancelled`,
    [...toTicketColumns(tickets), worker],
  );
  return rows.map(({ index, cancelled }) => ({ ticket: tickets[index]!, cancelled }));
}

export async function keepRuns<Given extends Ticket>(sql: Sql, worker: string, tickets: Given[]): Promise<Given[]> {
  const kept = await changeHeld(sql, `update ${sql.schema}.runs set worker = worker from`, worker, tickets);
  return kept.map(({ ticket }) => ticket);
}

export async function endRuns<Given extends Ticket>(sql: Sql, worker: string, tickets: Given[]): Promise<Given[]> {
  const ended = await changeHeld(sql, `delete from ${sql.schema}.runs using`, worker, tickets);
  return ended.map(({ ticket }) => ticket);
}

/** Frees runs that have not begun, for an instance that can make them. */
export async function passRuns<Given extends Ticket>(sql: Sql, worker: string, tickets: Given[]): Promise<Given[]> {
  const freed = await changeHeld(sql, `update ${sql.schema}.runs set worker = null from`, worker, tickets);
  const passed = freed.map(({ ticket }) => ticket);
  await enqueue(sql, passed);
  return passed;
}

/** Frees each run for its next attempt, on any instance, `delay` milliseconds from now. */
export async function retryRuns<Given extends Ticket & { delay?: number }>(sql: Sql, worker: string, tickets: Given[]) {
  const free = `update ${sql.schema}.runs set worker = null, attempt = runs.attempt + 1 from`;
  const freed = await changeHeld(sql, free, worker, tickets);
  // A run that has just been cancelled is ended by whoever claims it, so it need not wait.
  const nextAttempts = freed.map(({ ticket, cancelled }) => {
    return { ...ticket, attempt: ticket.attempt + 1, delay: cancelled ? 0 : ticket.delay };
  });
  await enqueue(sql, nextAttempts);
  return freed.map(({ ticket }) => ticket);
}

/** Returns those that it has removed. The others have begun, and are left to their workers, which abort them. */
export async function cancelRuns(sql: Sql, job: number): Promise<Ticket[]> {
  await sql.rows(`update ${sql.schema}.runs set cancelled = true where job_id = $1`, [job]);
  return sql.rows(`delete from ${sql.schema}.runs where job_id = $1 and worker is null returning ${TICKET_COLUMNS}`, [
    job,
  ]);
}

/** Removes the job's planned runs that no instance has begun, and returns them in order. */
export function takeBackRuns(sql: Sql, job: number): Promise<Occurrence[]> {
  return sql.rows(
    `with taken as (
       delete from ${sql.schema}.runs where job_id = $1 and worker is null and attempt = 1 and manual = ''
       returning ${millisecondsOf("expected_start_time")} as time)
     select time from taken order by time`,
    [job],
  );
}

export interface Pulse {
  version: number;
  held: HeldRun[];
  /** Whether any run belongs to a worker whose lease has ended. */
  anyAbandoned: boolean;
}

const isAbandoned = ({ schema }: Sql) =>
  `worker is not null and worker not in (select id from ${schema}.workers where expires_at > now())`;

export async function beat(sql: Sql, lease: Lease): Promise<Pulse> {
  const runs = `${sql.schema}.runs`;
  const [pulse] = await sql.rows<Pulse>(
    `with lease as (${renewLease(sql, "$1", "$2")})
     select version, exists (select from ${runs} where ${isAbandoned(sql)}) as "anyAbandoned",
       (select coalesce(json_agg(run), '[]')
        from (select ${TICKET_COLUMNS}, cancelled from ${runs} where worker = $1) as run) as held
     from ${sql.schema}.schema_version`,
    [lease.worker, lease.milliseconds],
  );
  return pulse!;
}

/** Ends this worker's lease, and forgets those that have run out. */
export async function endLease(sql: Sql, worker: string): Promise<void> {
  await sql.rows(`delete from ${sql.schema}.workers where id = $1 or expires_at < now()`, [worker]);
}

export type AbandonedRun = HeldRun & Pick<Claim, "id" | "func" | "rules" | "now"> & { worker: string };

export async function lockAbandonedRuns(sql: Sql): Promise<AbandonedRun[]> {
  const rows = await sql.rows<AbandonedRun>(
    `select ${TICKET_COLUMNS}, worker, cancelled, jobs.id::float8, func, rules, ${NOW_IN_MILLISECONDS} as now
     from ${sql.schema}.runs join ${sql.schema}.jobs on jobs.id = job_id
     where ${isAbandoned(sql)} limit 1000 for update of runs skip locked`,
  );
  return withAllRules(rows);
}
