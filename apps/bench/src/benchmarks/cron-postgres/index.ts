import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { createClusterCron } from "@kc/cron/postgres";
import { ns } from "@kc/ns";
import { Logger, makeWorkerUtils, run as runGraphile } from "graphile-worker";
import { startPostgres } from "../../../../../test-support/postgres.js";
import type { Context, Row } from "../../benchmark.js";
import { interleave, ratioRow, wallMs, withVersion } from "../../measure.js";
import { percentile } from "../cron/percentile.js";

interface Load {
  connectionString: string;
  jobs: number;
  concurrency: number;
}

let schemas = 0;
/** Each round has new tables, so that none inherits the dead rows of another. */
const newSchema = () => `round${++schemas}`;
const indexes = (count: number) => Array.from({ length: count }, (_, index) => index);

/** A job that only notes that it has run. */
function tally(jobs: number) {
  const seen = new Set<number>();
  let calls = 0;
  let resolve: () => void;
  return {
    allRan: new Promise<void>((done) => (resolve = done)),
    note(this: void, index: number) {
      calls++;
      if (seen.add(index).size === jobs) resolve();
    },
    check: () => assert.deepEqual([seen.size, calls], [jobs, jobs]),
  };
}

/** From the first add until every job has run and that has been stored. */
async function throughCron({ connectionString, jobs, concurrency }: Load): Promise<number> {
  const { allRan, note, check } = tally(jobs);
  ns.set(".bench.note", note);
  const options = { connectionString, concurrency, schema: newSchema(), historicalStartTimes: "allowed" } as const;
  const cron = await createClusterCron(options);
  const cost = await wallMs(async () => {
    const now = new Date();
    await Promise.all(indexes(jobs).map((index) => cron.addRunOnceJob(".bench.note", [index], now)));
    await cron.start();
    await allRan;
    await cron.close();
  });
  check();
  const reader = await createClusterCron(options);
  assert.equal((await reader.status).filter((row) => row.success && row.id > 1).length, jobs);
  await reader.close();
  return cost;
}

/** `batching` is its fastest setting, which is off by default. */
async function throughGraphile({ connectionString, jobs, concurrency }: Load, batching: boolean): Promise<number> {
  const { allRan, note, check } = tally(jobs);
  const shared = { connectionString, schema: newSchema(), logger: new Logger(() => () => {}) };
  const utils = await makeWorkerUtils(shared);
  const worker = batching ? { localQueue: { size: 500 }, completeJobBatchDelay: 0, failJobBatchDelay: 0 } : {};
  const taskList = { note: (payload: unknown) => note((payload as { index: number }).index) };
  const cost = await wallMs(async () => {
    await utils.addJobs(indexes(jobs).map((index) => ({ identifier: "note", payload: { index } })));
    const options = { ...shared, concurrency, taskList, crontab: "", noHandleSignals: true, preset: { worker } };
    const runner = await runGraphile(options);
    await allRan;
    await runner.stop();
  });
  check();
  await utils.release();
  return cost;
}

/** The 95th percentile of how late a steady 200 jobs a second are, at the default settings. */
async function lateness(connectionString: string, jobs: number): Promise<number> {
  const late: number[] = [];
  ns.set(".bench.late", (due: number) => void late.push(Date.now() - due));
  const cron = await createClusterCron({ connectionString, schema: newSchema() });
  await cron.start();
  const first = Date.now() + 200;
  const times = indexes(jobs).map((index) => first + 5 * index);
  await Promise.all(times.map((due) => cron.addRunOnceJob(".bench.late", [due], due)));
  while (late.length < jobs) await sleep(20);
  await cron.close();
  assert.equal(late.filter((milliseconds) => milliseconds >= 0).length, jobs);
  return percentile(late, 95);
}

export async function run(context: Context): Promise<Row[]> {
  const server = await startPostgres();
  try {
    const connectionString = await server.createDatabase();
    const load = { connectionString, jobs: context.tiny ? 50 : 4000, concurrency: 10 };
    const wide = { ...load, concurrency: 500 };
    context.progress("no-op jobs");
    const costs = await interleave(context, {
      ours: () => throughCron(load),
      oursWide: () => throughCron(wide),
      bare: () => throughGraphile(load, false),
      batching: () => throughGraphile(load, true),
    });
    context.progress("lateness");
    const late: number[] = [];
    while (late.length < context.rounds) late.push(await lateness(connectionString, context.tiny ? 20 : 200));

    const work = `Add and run ${load.jobs.toLocaleString("en-US")} no-op jobs`;
    const peer = withVersion("graphile-worker");
    return [
      ratioRow({ work: `${work}, 10 at once`, peer, ours: costs.ours, theirs: costs.bare }),
      ratioRow({
        work: `${work}, each at its fastest settings`,
        peer: `${peer}, batching`,
        ours: costs.oursWide,
        theirs: costs.batching,
      }),
      { work: "p95 lateness at 200 jobs a second", unit: "ms", samples: late },
    ];
  } finally {
    await server.close();
  }
}
