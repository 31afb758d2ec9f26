// Which jobs each instance declares. A declared job is planned only while a live instance declares it. Nothing is
// changed when the last one goes, so the job carries on from where it was if one comes back.
import type { OutageLog } from "./background.js";
import { batched } from "./batch.js";
import type { Sql } from "./database.js";

const declarersOf = ({ schema }: Sql) =>
  `select from ${schema}.declarations join ${schema}.instances on instances.id = instance
   where job_id = jobs.id and expires_at > now()`;

/** These are conditions on a row of `jobs`. */
export const isRetired = (sql: Sql) => `(declared and not exists (${declarersOf(sql)}))`;
export const hasWorkingDeclarer = (sql: Sql) => `(declared and exists (${declarersOf(sql)} and working))`;

export const beatInterval = (lease: number) => Math.min(lease / 10, 1000);

/** This instance's declarations, and the lease that keeps them in force whether or not it takes work. */
export class Presence {
  readonly #id = crypto.randomUUID();
  readonly #sql: Sql;
  readonly #lease: number;
  readonly #outages: OutageLog;
  /** How many declarations this instance has of each job. */
  readonly #counts = new Map<number, number>();
  #isWorking = false;
  #isClosed = false;
  /** A write has failed, so the next sends every declaration. */
  #isStale = false;
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(sql: Sql, lease: number, outages: OutageLog) {
    this.#sql = sql;
    this.#lease = lease;
    this.#outages = outages;
  }

  /** An instance that declares nothing is a plain worker, which runs the jobs of others. */
  welcomes(job: number): boolean {
    return this.#counts.size === 0 || this.#counts.has(job);
  }

  /** Returns the function that takes the declaration back. */
  async declare(job: number): Promise<() => Promise<void>> {
    if (!this.#isClosed) this.#heartbeat ??= setInterval(() => void this.#save(), beatInterval(this.#lease)).unref();
    await this.#count(job, 1);
    let withdrawn: Promise<void> | undefined;
    return () => (withdrawn ??= this.#count(job, -1));
  }

  setWorking(isWorking: boolean): void {
    this.#isWorking = isWorking;
    void this.#save();
  }

  close(): Promise<void> {
    const saved = this.#save();
    this.#isClosed = true;
    clearInterval(this.#heartbeat);
    return saved;
  }

  #count(job: number, change: number): Promise<void> {
    const count = (this.#counts.get(job) ?? 0) + change;
    if (count > 0) this.#counts.set(job, count);
    else this.#counts.delete(job);
    return this.#save(job);
  }

  /** It never rejects, since the next heartbeat makes up for a failure. */
  async #save(changedJob?: number): Promise<void> {
    if (this.#heartbeat && !this.#isClosed) await this.#send(changedJob).catch((error) => this.#outages.failed(error));
  }

  readonly #send = batched(async (changes: (number | undefined)[]) => {
    const { schema } = this.#sql;
    const wasStale = this.#isStale;
    this.#isStale = true;
    if (this.#isClosed) {
      await this.#sql.rows(`delete from ${schema}.instances where id = $1 or expires_at < now()`, [this.#id]);
      return [];
    }
    const [lease] = await this.#sql.rows<{ isNew: boolean }>(
      `insert into ${schema}.instances values ($1, $2, now() + $3::integer * interval '1 ms')
       on conflict (id) do update set working = excluded.working, expires_at = excluded.expires_at
       returning xmax = 0 as "isNew"`,
      [this.#id, this.#isWorking, this.#lease],
    );
    // Another instance may have cleared this one away, while its lease had run out.
    const changed = wasStale || lease!.isNew ? null : changes.filter((job) => job !== undefined);
    if (changed?.length !== 0) await this.#saveDeclarations(changed);
    this.#isStale = false;
    return [];
  });

  /** Saves those of the given jobs, or else all. */
  async #saveDeclarations(jobs: number[] | null): Promise<void> {
    const { schema } = this.#sql;
    await this.#sql.rows(
      `with gone as (delete from ${schema}.declarations
         where instance = $1 and job_id <> all ($2::bigint[]) and ($3::bigint[] is null or job_id = any ($3))),
       added as (insert into ${schema}.declarations select unnest($2::bigint[]), $1 on conflict do nothing)
       select pg_notify($4, 'planned')`,
      [this.#id, jobs?.filter((job) => this.#counts.has(job)) ?? [...this.#counts.keys()], jobs, schema.slice(1, -1)],
    );
  }
}
