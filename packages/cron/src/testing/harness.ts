// Gives each scheduler a clock that a test can move, so that one suite can drive both.
import pg from "pg";
import { afterAll, beforeAll, onTestFinished, vi } from "vitest";
import { createInstance, stopDatabaseClock, usePostgres } from "./database.js";
import { createLocal, t0 } from "./fixture.js";

type Setup = ReturnType<typeof createLocal> | Awaited<ReturnType<typeof createInstance>>;

export type Harness = (
  options?: object,
  start?: number | string,
) => Promise<
  Setup & {
    now(): number;
    /** Lets time pass, and waits for what falls due. */
    advance(milliseconds: number): Promise<void>;
    /** Sets the clock forward or back at a stroke, and waits for what is then due. */
    jump(milliseconds: number): Promise<void>;
  }
>;

export const localHarness: Harness = async (options, start) => {
  const local = createLocal(options, start);
  const { clock } = local;
  const jump = (milliseconds) => (clock.jump(milliseconds), clock.wake());
  // A tickless timer takes a millisecond at least, so one that is due at the very end has yet to fire.
  const advance = (milliseconds) => clock.advance(milliseconds).then(() => local.cron.mode === "tickless" && jump(0));
  return {
    ...local,
    now: () => clock.now(),
    advance: async (milliseconds) => void (await advance(milliseconds)),
    jump,
  };
};

export function useClusterHarness(): Harness {
  const server = usePostgres();
  let url: string;
  let client: pg.Client;
  beforeAll(async () => {
    url = await server().createDatabase();
    await stopDatabaseClock(url, t0);
    client = new pg.Client({ connectionString: url });
    await client.connect();
  });
  afterAll(() => client?.end());

  return async (options, start = t0) => {
    onTestFinished(async () => {
      vi.useRealTimers();
      await client.query(
        "truncate kc_cron.jobs, kc_cron.runs, kc_cron.status, kc_cron_queue._private_jobs restart identity",
      );
    });
    let now: number;
    async function setClock(time: number) {
      vi.setSystemTime((now = time));
      await client.query("update clock set time = $1", [new Date(time)]);
    }
    await setClock(new Date(start).getTime());
    const instance = await createInstance(url, options);
    const { cron, held } = instance;
    await cron.start();

    async function look() {
      const { rows } = await client.query(`select
        (select min(next_run_time) from kc_cron.jobs where not paused) as soonest,
        (select count(*)::integer from kc_cron.runs) as runs,
        exists (select from kc_cron.jobs where waiting is not null and not paused and id not in (select job_id from kc_cron.runs)) as freed`);
      return { ...rows[0], soonest: rows[0].soonest?.getTime() ?? Infinity };
    }

    let disabled = false;
    /** Returns when the next job is due. */
    async function settle(): Promise<number> {
      if (disabled) return Infinity;
      // This makes it look at the clock now.
      await cron.changeMode(cron.mode);
      for (;;) {
        const { soonest, runs, freed } = await look();
        if (soonest > now && !freed && runs === held.length) return soonest;
        await new Promise((resolve) => setTimeout(resolve, 2));
      }
    }

    const { disable, enable } = cron;
    cron.disable = () => ((disabled = true), disable());
    cron.enable = () => ((disabled = false), enable());
    return {
      ...instance,
      now: () => now,
      async advance(milliseconds) {
        const end = now + milliseconds;
        for (let next = await settle(); next <= end; next = await settle()) await setClock(next);
        await setClock(end);
      },
      async jump(milliseconds) {
        await setClock(now + milliseconds);
        await settle();
      },
    };
  };
}
