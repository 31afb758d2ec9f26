// Fills one scheduler and prints what that cost. It has a process of its own, where no earlier one is still in the heap.
import assert from "node:assert/strict";
import { cpuMs, heapMb } from "../../measure.js";

interface Scheduler {
  add(job: number): unknown;
  check(jobs: number): void;
  close(): unknown;
}

const noop = () => {};
/** From one hour to two, in no order. */
const intervalOf = (job: number) => (3600 + ((job * 7919) % 3600)) * 1000;

async function ours(): Promise<Scheduler> {
  const cron = (await import("@kc/cron")).createCron({ mode: "tickless" });
  const now = Date.now();
  return {
    add: (job) => cron.addRepeatForeverJob(noop, [], now + intervalOf(job), intervalOf(job)),
    check(jobs) {
      // One in a hundred, the last included. The built-in job has the first id.
      for (let job = jobs - 1; job >= 0; job -= 100) {
        assert.deepEqual(cron.upcoming(job + 2, 1), [new Date(now + intervalOf(job))]);
      }
    },
    close: () => cron.close(),
  };
}

async function toad(): Promise<Scheduler> {
  const { SimpleIntervalJob, Task, ToadScheduler } = await import("toad-scheduler");
  const scheduler = new ToadScheduler();
  const task = new Task("noop", noop);
  return {
    add: (job) =>
      scheduler.addSimpleIntervalJob(new SimpleIntervalJob({ milliseconds: intervalOf(job) }, task, { id: `${job}` })),
    check: (jobs) => assert.equal(scheduler.getAllJobs().length, jobs),
    close: () => scheduler.stop(),
  };
}

const jobs = Number(process.argv[3]);
const scheduler = await (process.argv[2] === "ours" ? ours() : toad());
const before = heapMb();
const cpu = await cpuMs(() => {
  for (let job = 0; job < jobs; job++) scheduler.add(job);
});
console.log(JSON.stringify({ cpu, heap: heapMb() - before }));
scheduler.check(jobs);
await scheduler.close();
