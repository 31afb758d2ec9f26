// An instance in a process of its own, which notes the start and the end of each run in a file.
import { appendFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { createClusterCron, currentJob } from "@kc/cron/postgres";
import { ns } from "@kc/ns";

const { journal, ...options } = JSON.parse(process.argv[2]);

function note(event) {
  const { occurrenceKey: key, attempt, signal } = currentJob();
  const line = { event, key, attempt, pid: process.pid, time: Date.now(), aborted: signal.reason?.code };
  appendFileSync(journal, `${JSON.stringify(line)}\n`);
}

ns.set(".job.work", async (milliseconds) => {
  note("start");
  await sleep(milliseconds);
  note("end");
});

/** The first attempt lasts until it is aborted. */
ns.set(".job.stall", async () => {
  const { attempt, signal } = currentJob();
  note("start");
  if (attempt === 1) await sleep(600_000, undefined, { signal }).catch(() => {});
  note("end");
  return process.pid;
});

const cron = await createClusterCron(options);
await cron.addUniqueRepeatForeverJob(".job.work", [0], "2999-01-01", { days: 1 });
await cron.start();
process.once("disconnect", () => cron.close());
process.send("ready");
