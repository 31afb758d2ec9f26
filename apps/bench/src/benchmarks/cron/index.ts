import assert from "node:assert/strict";
import { createCron } from "@kc/cron";
import { SimpleIntervalJob, Task, ToadScheduler } from "toad-scheduler";
import type { Context, Row } from "../../benchmark.js";
import { cpuMs, growthRow, interleave, median, ratioRow, round, withVersion } from "../../measure.js";
import { percentile } from "./percentile.js";

interface Filled {
  check(): void;
  close(): unknown;
}

const hour = 3_600_000;
const noop = () => {};
/** A spread of intervals, in no order. */
const intervalOf = (job: number) => hour + ((job * 7919) % 3600) * 1000;

function fillCron(jobs: number): Filled {
  const cron = createCron({ mode: "tickless" });
  const now = Date.now();
  for (let job = 0; job < jobs; job++) cron.addRepeatForeverJob(noop, [], now + intervalOf(job), intervalOf(job));
  function check(): void {
    // One in a hundred, the last included. The built-in job has the first id.
    for (let job = jobs - 1; job >= 0; job -= 100) {
      assert.deepEqual(cron.upcoming(job + 2, 1), [new Date(now + intervalOf(job))]);
    }
  }
  return { check, close: () => cron.close() };
}

function fillToad(jobs: number): Filled {
  const scheduler = new ToadScheduler();
  const task = new Task("noop", noop);
  for (let job = 0; job < jobs; job++) {
    scheduler.addSimpleIntervalJob(new SimpleIntervalJob({ milliseconds: intervalOf(job) }, task, { id: `${job}` }));
  }
  return { check: () => assert.equal(scheduler.getAllJobs().length, jobs), close: () => scheduler.stop() };
}

function heapMegabytes(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

/** A contender whose cost is CPU time. It notes the heap of each round too. */
function adding(fill: (jobs: number) => Filled, jobs: number, heaps: number[]) {
  return async () => {
    const before = heapMegabytes();
    let filled!: Filled;
    const cost = await cpuMs(() => (filled = fill(jobs)));
    heaps.push(heapMegabytes() - before);
    filled.check();
    await filled.close();
    return cost;
  };
}

async function addRows(context: Context): Promise<Row[]> {
  const jobs = context.tiny ? 2000 : 100_000;
  const heaps = { ours: [] as number[], toad: [] as number[], tenfold: [] as number[] };
  const costs = await interleave(context, {
    ours: adding(fillCron, jobs, heaps.ours),
    toad: adding(fillToad, jobs, heaps.toad),
    tenfold: adding(fillCron, 10 * jobs, heaps.tenfold),
  });
  const heap = (name: keyof typeof heaps) => heaps[name].slice(-context.rounds);
  const work = `${jobs.toLocaleString("en-US")} interval jobs`;
  const peer = withVersion("toad-scheduler");
  return [
    ratioRow({ work: `Add ${work}`, peer, ours: costs.ours, theirs: costs.toad, atLeast: 2 }),
    ratioRow({ work: `Heap of ${work}`, peer, ours: heap("ours"), theirs: heap("toad"), unit: "MB", atLeast: 2 }),
    growthRow({ work: `add ${work}`, usual: costs.ours, tenfold: costs.tenfold }),
    growthRow({ work: `heap of ${work}`, usual: heap("ours"), tenfold: heap("tenfold"), unit: "MB" }),
  ];
}

type Plan = (job: (due: number) => void, due: number) => unknown;

/** The 99th percentile of how late the jobs are, when they are spread over `span` milliseconds. */
async function lateness(jobs: number, span: number, plan: Plan): Promise<number> {
  const late: number[] = [];
  const first = Date.now() + 300;
  await new Promise<void>((resolve) => {
    const job = (due: number) => late.push(Date.now() - due) === jobs && resolve();
    for (let index = 0; index < jobs; index++) plan(job, first + ((index * 7919) % span));
  });
  return percentile(late, 99);
}

async function latenessRow(context: Context): Promise<Row> {
  const [jobs, span] = context.tiny ? [200, 50] : [10_000, 1000];
  const { ours, timers } = await interleave(context, {
    async ours() {
      const cron = createCron({ mode: "tickless" });
      const late = await lateness(jobs, span, (job, due) => cron.addRunOnceJob(job, [due], due));
      await cron.close();
      assert.equal(cron.status.filter((row) => row.success && row.startTime >= row.expectedStartTime).length, jobs);
      return late;
    },
    timers: () => lateness(jobs, span, (job, due) => setTimeout(job, due - Date.now(), due)),
  });
  return {
    work: `${jobs.toLocaleString("en-US")} jobs due within a second, tickless: p99 lateness beyond the peer's`,
    peer: "a setTimeout each",
    unit: "ms",
    samples: ours.map((late, turn) => late - timers[turn]!),
    target: { atMost: 5 },
    detail: `${round(median(ours))} against ${round(median(timers))} ms`,
  };
}

export async function run(context: Context): Promise<Row[]> {
  context.progress("lateness");
  const late = await latenessRow(context);
  context.progress("adding jobs");
  return [...(await addRows(context)), late];
}
