import { AsyncLocalStorage } from "node:async_hooks";
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { announceScopes, type Participant } from "@kc/internal";
import { DateTime } from "luxon";
import { describe, expect, test, vi } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { createCron, currentJob } from "../index.js";
import { createLocal, day, hour, minute, second, t0 } from "../testing/fixture.js";

test("a function is a job, with any arguments, and never runs inside add", async () => {
  const { cron, clock } = createLocal({ historicalStartTimes: "allowed" });
  const job = vi.fn((size: bigint) => size + 1n);
  cron.addRunOnceJob(job, [2n ** 63n, new Map()], t0 - hour);
  expect(job).not.toHaveBeenCalled();
  await clock.advance(100);
  expect(job.mock.calls).toEqual([[2n ** 63n, new Map()]]);
  expect(cron.status).toMatchObject([{ func: job, result: 2n ** 63n + 1n }]);
});

test("a function and the reference that holds it are the same to addUnique", () => {
  const { cron, namespace } = createLocal();
  const id = cron.addRepeatForeverJob(".job.note", [new Date(0)], t0, second);
  expect(cron.addUniqueRepeatForeverJob(namespace.resolve(".job.note"), [new Date(0)], t0, second)).toBe(id);
  expect(cron.addUniqueRepeatForeverJob(".job.note", [new Date(1)], t0, second)).not.toBe(id);
});

test("ticking runs a job at the next tick, and tickless at its time", async () => {
  for (const [mode, late] of [
    ["ticking", 70],
    ["tickless", 0],
  ] as const) {
    const { cron, clock } = createLocal({ mode });
    cron.addRunOnceJob(".job.note", [], t0 + 1030);
    await clock.advance(2 * second);
    expect(+cron.status[0].startTime).toBe(t0 + 1030 + late);
  }
});

test("tickless mode takes an interval that is shorter than a tick", async () => {
  const { cron, clock, runs } = createLocal({ mode: "tickless" });
  cron.addRepeatForeverJob(".job.note", [], t0 + 1, 1);
  await clock.advance(50);
  expect(runs).toHaveLength(50);
});

test.each(["ticking", "tickless"] as const)("many jobs share one timer and run in order (%s)", async (mode) => {
  const { cron, clock } = createLocal({ mode, logStatus: false });
  const ran: number[] = [];
  const job = (offset: number) => void ran.push(offset);
  const offsets = Array.from({ length: rounds(10_000, 100_000) }, (_, n) => (n * 7919) % 1000);
  const ids = offsets.map((offset) => cron.addRunOnceJob(job, [offset], t0 + offset));
  ids.forEach((id, n) => n % 3 === 0 && cron.cancelJob(id));
  expect(clock.timers.size).toBe(1);
  await clock.advance(1100);
  expect(ran).toEqual(offsets.filter((_, n) => n % 3 !== 0).sort((a, b) => a - b));
  await cron.close();
  expect(clock.timers.size).toBe(0);
});

test("a step back of the clock is noticed even if a job is added before the timer next fires", async () => {
  const { cron, clock, runs } = createLocal({ mode: "tickless" });
  cron.schedule({ name: "poll", func: ".job.note", every: 5 * second });
  await clock.advance(2500);
  clock.jump(-hour);
  cron.addRunOnceJob(() => {}, [], clock.now() + 10);
  await clock.advance(minute);
  expect(runs).toHaveLength(12);
});

test("runNow on a disabled scheduler starts its own run, and not a planned one that waits", async () => {
  const { cron, clock, releaseAll, seconds } = createLocal();
  const id = cron.addRepeatForeverJob(".job.hold", [], t0 + second, second, { overlap: "queue" });
  await clock.advance(2500);
  cron.disable();
  releaseAll();
  await clock.advance(0);
  cron.runNow(id);
  expect(seconds()).toEqual([1, 2.5]);
});

test("a wait or a timeout of more than 24.8 days does not end early", async () => {
  const { cron, clock, runs } = createLocal({ timerInterval: hour });
  cron.addRunOnceJob(".job.hold", [], t0 + 30 * day, { timeout: { days: 30 } });
  await clock.advance(30 * day - 1);
  expect(runs).toEqual([]);
  await clock.advance(30 * day);
  expect(runs[0].signal.aborted).toBe(false);
  await clock.advance(1);
  expect(runs[0].signal.aborted).toBe(true);
});

test("backoff doubles, and close ends the wait", async () => {
  const { cron, clock } = createLocal({ mode: "tickless" });
  cron.addRunOnceJob(".job.fail", [], t0 + second, { retry: { attempts: 9 } });
  await clock.advance(10 * second);
  await cron.close();
  expect(cron.status.map((row) => (+row.startTime - t0) / second)).toEqual([1, 2, 4, 8]);
  expect(clock.timers.size).toBe(0);
});

test("close records the runs that were still waiting", async () => {
  const { cron, clock, releaseAll } = createLocal();
  cron.addRepeatForeverJob(".job.hold", [], t0 + second, second, { overlap: "queue" });
  await clock.advance(2 * second);
  const closing = cron.close();
  releaseAll();
  await closing;
  expect(cron.status).toMatchObject([{ skipped: "cancelled" }, { success: true, runTime: second }]);
});

test.each([undefined, null, "text", 7, Object.create(null)])("a job that throws %j is a failure", async (thrown) => {
  const { cron, clock } = createLocal();
  cron.addRunOnceJob(() => Promise.reject(thrown), [], t0);
  await clock.advance(100);
  expect(cron.status).toMatchObject([{ success: false, result: { errorMsg: expect.any(String) } }]);
});

test("currentJob follows a run across await, and a run inherits no caller's context", async () => {
  const request = new AsyncLocalStorage<string>();
  const { cron, clock } = createLocal({ mode: "tickless" });
  const job = async () => (await null, [currentJob()!.id, request.getStore()]);
  const ids = [1, 2].map(() => cron.addRunOnceJob(job, [], t0 + 5));
  await request.run("request", () => clock.advance(10));
  expect(cron.status.map((row) => row.result)).toEqual(ids.map((id) => [id, undefined]));
});

test("disposing of the last declaration stops a named job, whose function need not exist at first", async () => {
  const { cron, clock, namespace, seconds } = createLocal();
  const job = cron.schedule({ name: "late", func: ".late.job", cron: "*/2 * * * * *", start: t0 + second });
  namespace.set(".late.job", namespace.resolve(".job.note"));
  await clock.advance(5 * second);
  job.dispose();
  await clock.advance(minute);
  expect(seconds()).toEqual([2, 4]);
});

test("close aborts a run that hangs once its grace is over, and ends even if the run does not", async () => {
  const { cron, clock, runs, log } = createLocal();
  const id = cron.addRunOnceJob(".job.hold", [], t0, { retry: { attempts: 3 } });
  await clock.advance(second);
  const closing = cron.close();
  await clock.advance(10 * second - 1);
  expect(runs[0].signal.aborted).toBe(false);
  await clock.advance(1);
  expect([runs[0].signal.reason.code, log()]).toEqual(["CronClosedException", expect.stringContaining("is aborted")]);
  await clock.advance(second);
  await closing;
  expect(cron.latestRuns(id)).toMatchObject([
    { success: false, result: { errorMsg: expect.stringContaining("closeGrace") } },
  ]);
  expect(clock.timers.size).toBe(0);
});

test("a job whose end passes during its reload is committed, and so are the jobs after it", async () => {
  const { cron, clock, runs } = createLocal();
  const participants: Participant[] = [];
  const reload = { replaces: () => false, join: (participant) => void participants.push(participant) };
  const stopAnnouncing = announceScopes(() => ({ version: {}, reload, own() {} }));
  cron.schedule({ name: "brief", func: ".job.note", cron: "30 0 8 * * *", end: t0 + 40 * second });
  cron.schedule({ name: "lasting", func: ".job.note", every: second });
  stopAnnouncing();
  await clock.advance(minute);
  for (const participant of participants) participant.commit();
  await clock.advance(second);
  expect(runs.map(({ occurrenceKey }) => occurrenceKey)).toEqual([
    "brief@2027-01-04T08:00:30.000Z",
    "lasting@2027-01-04T08:01:01.000Z",
  ]);
});

test("except can be a function, and one that throws fails the run instead of guessing", async () => {
  const { cron, clock, runs } = createLocal();
  const { id } = cron.schedule({ name: "a", func: ".job.note", cron: "0 9 * * *", except: (date) => date < "2027-02" });
  expect(cron.upcoming(id, 1)).toEqual([new Date("2027-02-01T09:00Z")]);
  cron.addRunOnceJob(".job.note", [], t0, { except: () => JSON.parse("{") });
  await clock.advance(100);
  expect(runs).toEqual([]);
  expect(cron.status).toMatchObject([{ success: false, skipped: null }]);
});

test.each([
  ["a Date at midnight UTC", [new Date("2027-12-24")]],
  ["a DateTime at its own midnight", [DateTime.fromISO("2027-12-24", { zone: "Asia/Tokyo" })]],
  ["an instant in the job's zone", [new Date("2027-12-25T03:00Z")]],
  ["a function that returns a list", () => ["2027-12-24"]],
  ["a function that returns true or nothing", (date) => ({ "2027-12-24": true })[date]],
])("except takes %s, west of UTC too", async (_, except) => {
  const { cron, clock, runs } = createLocal({ timezone: "America/New_York" }, "2027-12-23T21:59:59Z");
  const { id } = cron.schedule({ name: "eod", func: ".job.note", cron: "0 17 * * 1-5", except });
  expect(cron.upcoming(id, 2)).toEqual([new Date("2027-12-23T22:00Z"), new Date("2027-12-27T22:00Z")]);
  await clock.advance(2 * second);
  expect(runs).toHaveLength(1);
});

test.each([
  [{ mode: "fast" }, "InvalidCronModeException"],
  [{ timezone: "Mars/Olympus" }, "InvalidTimezoneException"],
  [{ timerInterval: 0 }, "InvalidOptionException"],
  [{ historicalStartTimes: true }, "InvalidOptionException"],
  [{ maxStatusRows: -1 }, "InvalidOptionException"],
  [{ onFailure: "page" }, "InvalidOptionException"],
  [{ clock: {} }, "InvalidOptionException"],
  [{ timeZone: "UTC" }, "InvalidOptionException"],
  [null, "InvalidOptionException"],
])("the options %j are refused", (options, code) => {
  expect(() => createCron(options)).toThrow(expect.objectContaining({ name: "CronError", code }));
});

describe.each(["ticking", "tickless"])("a real process in %s mode", (mode) => {
  test("lives until its last job has run, and no longer", async () => {
    const script = `import { createCron } from "@kc/cron";
      createCron({ mode: "${mode}" });
      createCron({ mode: "${mode}" }).addRunOnceJob(console.log, ["ran"], Date.now() + 200);`;
    const run = promisify(execFile);
    const options = { cwd: import.meta.dirname, env: {} };
    expect((await run(process.execPath, ["--input-type=module", "-e", script], options)).stdout).toBe("ran\n");
  });
});
