import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { createCron } from "@kc/cron";
import type { Context, Row } from "../../benchmark.js";
import { growthRow, interleave, median, ratioRow, round, withVersion } from "../../measure.js";
import { percentile } from "./percentile.js";

/** A contender whose cost is CPU time. It notes the heap of each round too. */
function adding(scheduler: "ours" | "toad", jobs: number, heaps: number[]) {
  const script = fileURLToPath(new URL("add-jobs.js", import.meta.url));
  return () => {
    const output = execFileSync(process.execPath, ["--expose-gc", script, scheduler, `${jobs}`], { encoding: "utf8" });
    const { cpu, heap } = JSON.parse(output) as { cpu: number; heap: number };
    heaps.push(heap);
    return cpu;
  };
}

async function addRows(context: Context): Promise<Row[]> {
  const jobs = context.tiny ? 2000 : 100_000;
  const heaps = { ours: [] as number[], toad: [] as number[], tenfold: [] as number[] };
  const costs = await interleave(context, {
    ours: adding("ours", jobs, heaps.ours),
    toad: adding("toad", jobs, heaps.toad),
    tenfold: adding("ours", 10 * jobs, heaps.tenfold),
  });
  const heap = (name: keyof typeof heaps) => heaps[name].slice(-context.rounds);
  const work = `${jobs.toLocaleString("en-US")} interval jobs`;
  const peer = withVersion("toad-scheduler");
  return [
    ratioRow({ work: `Add ${work}`, peer, ours: costs.ours, theirs: costs.toad, atLeast: 1.3 }),
    ratioRow({ work: `Heap of ${work}`, peer, ours: heap("ours"), theirs: heap("toad"), unit: "MB" }),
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
    work: `${jobs.toLocaleString("en-US")} jobs due within a second, tickless: p99 lateness beyond that of bare timers`,
    peer: "a setTimeout each",
    unit: "ms",
    samples: ours.map((late, turn) => late - timers[turn]!),
    detail: `${round(median(ours))} against ${round(median(timers))} ms`,
  };
}

export async function run(context: Context): Promise<Row[]> {
  context.progress("lateness");
  const late = await latenessRow(context);
  context.progress("adding jobs");
  return [...(await addRows(context)), late];
}
