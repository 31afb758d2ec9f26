import { createLogger } from "@kc/log";
import { createNamespace } from "@kc/ns";
import { onTestFinished } from "vitest";
import { createCron, currentJob, type CronOptions, type CurrentJob } from "../index.js";
import { ManualClock } from "./manual-clock.js";

export const second = 1000;
export const minute = 60 * second;
export const hour = 60 * minute;
export const day = 24 * hour;
/** A Monday. */
export const t0 = Date.parse("2027-01-04T08:00:00Z");

/** Jobs that note their runs, and a logger that keeps its lines. */
export function createFixture() {
  const runs: (CurrentJob & { args: unknown[] })[] = [];
  const held: (() => void)[] = [];
  const lines: string[] = [];
  const note = (args) => runs.push({ ...currentJob()!, args });

  const namespace = createNamespace();
  namespace.set(".job.note", (...args) => (note(args), args[0]));
  namespace.set(".job.hold", (...args) => (note(args), new Promise<void>((resolve) => held.push(resolve))));
  namespace.set(".job.fail", (failures = Infinity) => {
    note([]);
    if (currentJob()!.attempt <= failures) throw new Error("no prices");
  });
  const logger = createLogger({ sync: true, destination: { write: (text) => lines.push(text) } });

  return {
    options: { namespace, logger },
    namespace,
    runs,
    /** Each ends one run of `.job.hold`. */
    held,
    log: () => lines.join(""),
    /** When each run was due, in seconds after `t0`. */
    seconds: () => runs.map(({ expectedStartTime }) => (+expectedStartTime - t0) / second),
    releaseAll: () => held.splice(0).forEach((release) => release()),
  };
}

export function createLocal(options: CronOptions = {}, start: number | string = t0) {
  const fixture = createFixture();
  const clock = new ManualClock(start);
  const cron = createCron({ ...fixture.options, clock, ...options });
  onTestFinished(() => {
    fixture.releaseAll();
    return cron.close();
  });
  return { ...fixture, clock, cron };
}
