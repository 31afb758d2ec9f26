import { Writable } from "node:stream";
import pino from "pino";
import { describe, expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { currentJob } from "./index.js";
import { hour, minute, second, t0 } from "./testing/fixture.js";
import { localHarness, useClusterHarness, type Harness } from "./testing/harness.js";

const poll = { name: "poll", func: ".job.note", every: 10 * second };
const rowOf = async (cron, name) => (await cron.jobs).find((job) => job.name === name);

function suite(harness: Harness) {
  const create: Harness = (options) => harness({ mode: "tickless", ...options });

  test("a job is failing until it succeeds, and a failure's row has its causes", async () => {
    const { cron, advance, namespace } = await create({ logStatus: false });
    const cause = new Error("no route", { cause: "ECONNREFUSED" });
    namespace.set(".job.note", () => Promise.reject(new Error("no prices", { cause })));
    await cron.schedule(poll);
    await advance(10 * second);
    expect((await rowOf(cron, "poll")).failing).toBe(true);
    expect((await cron.latestRuns("poll"))[0].result.cause).toEqual(["no route", "ECONNREFUSED"]);
    namespace.set(".job.note", () => {});
    await advance(10 * second);
    expect(await rowOf(cron, "poll")).not.toHaveProperty("failing");
  });

  test("a busy job does not push another's last run out of status", async () => {
    const { cron, advance } = await create({ maxStatusRows: 12 });
    const id = await cron.addRunOnceJob(".job.fail", [], t0 + second);
    await cron.schedule(poll);
    await advance(300 * second);
    expect([(await cron.status).length, await cron.latestRuns(id)]).toMatchObject([12, [{ success: false }]]);
  });

  test.each(["skip", "queue"] as const)("a job that hangs under overlap: %s is warned of", async (overlap) => {
    const { cron, advance, log } = await create();
    await cron.schedule({ ...poll, func: ".job.hold", overlap });
    await advance(10 * second);
    expect(log()).toBe("");
    await advance(120 * second);
    expect(log().match(/WARN .*held up.*has not ended.*Name: poll/g)).toHaveLength(1);
    await cron.cancelJob("poll");
  });

  test("a job that could never run is refused when it is added", async () => {
    const { cron, namespace } = await create();
    const codeOf = (add) =>
      Promise.resolve()
        .then(add)
        .catch(({ code }) => code);
    for (const func of [class Job {}, function* () {}, async function* () {}]) {
      namespace.set(".job.odd", func);
      for (const given of [func, ".job.odd"]) {
        expect(await codeOf(() => cron.addRunOnceJob(given, [], t0))).toBe("ReferenceIsNotAFunctionException");
        expect(await codeOf(() => cron.schedule({ ...poll, func: given }))).toBe("ReferenceIsNotAFunctionException");
      }
    }
    for (const timing of [
      { cron: "0 0 0 * * * 2020-2026" },
      { cron: "0 0 7 4 1 * 2027" },
      { cron: "@yearly", end: t0 + hour },
    ]) {
      expect(await codeOf(() => cron.schedule({ name: "a", func: ".job.note", ...timing }))).toBe(
        "InvalidCronPatternException",
      );
    }
    expect(await cron.jobs).toHaveLength(1);
  });

  test("a job that is renamed keeps its id and its rhythm", async () => {
    const { cron, advance, runs } = await create();
    const old = await cron.schedule(poll);
    await advance(15 * second);
    expect((await cron.schedule({ ...poll, name: "fetch", formerly: "poll" })).id).toBe(old.id);
    await old.dispose();
    await advance(10 * second);
    expect(runs.map(({ occurrenceKey }) => occurrenceKey)).toEqual([
      "poll@2027-01-04T08:00:10.000Z",
      "fetch@2027-01-04T08:00:20.000Z",
    ]);
  });

  test.each([
    { missed: "once", made: [30] },
    { missed: "all", made: [20, 30] },
    { missed: "skip", made: [] },
  ] as const)("a paused job stays so when declared again, and resumes by missed: $missed", async ({ missed, made }) => {
    const { cron, advance, jump, seconds } = await create();
    await cron.schedule({ ...poll, missed });
    await advance(10 * second);
    await cron.pause("poll");
    await cron.pause("poll");
    await advance(15 * second);
    await cron.schedule({ ...poll, missed });
    await advance(10 * second);
    await cron.cleanStatus();
    expect([seconds(), await cron.upcoming("poll")]).toEqual([[10], []]);
    expect(await rowOf(cron, "poll")).toMatchObject({ paused: true, nextRunTime: null });
    await cron.resume("poll");
    await jump(0);
    await advance(5 * second);
    expect(seconds()).toEqual([10, ...made, 40]);
    expect(await rowOf(cron, "poll")).not.toHaveProperty("paused");
  });

  test("a pause lets the run in progress end and runNow work, and keeps the runs that wait", async () => {
    const { cron, advance, namespace, releaseAll, runs, seconds } = await create();
    const { id } = await cron.schedule({ ...poll, func: ".job.hold", overlap: "queue" });
    await advance(25 * second);
    await cron.pause(id);
    expect(await rowOf(cron, "poll")).toMatchObject({ paused: true, running: true });
    namespace.set(".job.hold", namespace.resolve(".job.note"));
    releaseAll();
    await advance(0);
    expect(await rowOf(cron, "poll")).not.toHaveProperty("running");
    await cron.runNow("poll");
    await advance(0);
    expect([seconds(), runs[0].signal.aborted]).toEqual([[10, 25], false]);
    await cron.resume(id);
    await advance(0);
    expect(seconds()).toEqual([10, 25, 20]);
  });

  test("a run that waits is started beside the others once its job allows overlap", async () => {
    const { cron, advance, seconds } = await create();
    await cron.schedule({ ...poll, func: ".job.hold", overlap: "queue" });
    await advance(25 * second);
    await cron.schedule({ ...poll, func: ".job.hold", overlap: "allow" });
    await advance(10 * second);
    expect(seconds().toSorted()).toEqual([10, 20, 30]);
  });

  test("a name works wherever an id does, and an unknown one is refused", async () => {
    const { cron, advance } = await create();
    const { id } = await cron.schedule({ ...poll, name: "7" });
    await cron.runNow("7");
    await advance(0);
    expect(await cron.latestRuns("7")).toMatchObject([{ id, success: true }]);
    await cron.cancelJob("7");
    expect(await cron.upcoming("7")).toEqual([]);
    await cron.cleanStatus();
    for (const method of ["pause", "resume", "runNow", "cancelJob", "upcoming", "latestRuns"]) {
      for (const job of ["7", "nul\u0000", undefined]) {
        await expect(async () => cron[method](job)).rejects.toMatchObject({ code: "InvalidCronJobException" });
      }
    }
  });

  test("around sees each attempt and its outcome, and cannot hide a failure or lose a result", async () => {
    const spans = [];
    async function around(job, run) {
      await null;
      const outcome = await run().catch((error) => error.message);
      spans.push([
        job.name,
        job.func,
        job.args,
        job.attempt,
        job.occurrenceKey === currentJob()!.occurrenceKey,
        outcome,
      ]);
    }
    const { cron, advance } = await create({ around });
    await cron.schedule({
      name: "a",
      func: ".job.fail",
      args: [1],
      at: t0 + second,
      retry: { attempts: 2, backoff: 0 },
    });
    await advance(2 * second);
    await cron.addRunOnceJob(".job.note", ["x"], t0 + 3 * second);
    await advance(2 * second);
    expect(spans).toEqual([
      ["a", ".job.fail", [1], 1, true, "no prices"],
      ["a", ".job.fail", [1], 2, true, undefined],
      [null, ".job.note", ["x"], 1, true, "x"],
    ]);
    expect(await cron.status).toMatchObject([{ success: false }, { success: true }, { result: "x" }]);
  });

  test("an around that never calls run is a failure, not a success", async () => {
    const { cron, advance } = await create({ around: () => {} });
    await cron.addRunOnceJob(".job.note", [], t0 + second);
    await advance(second);
    expect(await cron.status).toMatchObject([{ result: { errorMsg: expect.stringContaining("without calling run") } }]);
  });

  test("every with no start keeps its pace when the clock steps back, and a job with times of its own waits", async () => {
    const { cron, advance, jump, runs } = await create();
    const paced = await cron.schedule({ ...poll, every: { seconds: 5 } });
    await cron.schedule({ ...poll, name: "anchored", start: t0 + 10 * second });
    await advance(12 * second);
    runs.length = 0;
    await jump(-hour);
    await expect.poll(async () => +(await cron.upcoming("poll", 1))[0]).toBeLessThan(t0);
    await cron.schedule({ ...poll, every: { seconds: 5 } });
    await advance(minute);
    expect(runs.map(({ id }) => id)).toEqual(Array(12).fill(paced.id));
    // No time that it has run at, or would have, comes round again as the key of another run.
    expect((+runs[0].expectedStartTime - t0) % 5000).not.toBe(0);
    expect((await cron.status).filter((row) => row.skipped)).toEqual([]);
  });

  test("pino gets the whole message and the error, and an AggregateError gives its reasons", async () => {
    const lines = [];
    const logger = pino(new Writable({ write: (line, _, done) => (lines.push(JSON.parse(line)), done()) }));
    const { cron, advance, namespace } = await create({ logger });
    namespace.set(".job.any", () => Promise.reject(new AggregateError([new Error("db down"), new Error("no route")])));
    const id = await cron.addRunOnceJob(".job.any", [], t0 + second);
    await advance(second);
    expect(await cron.status).toMatchObject([{ result: { errorMsg: "db down; no route" } }]);
    const msg = expect.stringContaining(`[ Job ID: ${id} ]. Error - db down; no route`);
    expect(lines).toMatchObject([{ level: 50, msg, err: { type: "AggregateError" } }]);
  });

  test("Symbol.asyncDispose closes it", async () => {
    const { cron } = await create();
    await cron[Symbol.asyncDispose]();
    await expect(async () => cron.schedule(poll)).rejects.toMatchObject({ code: "CronClosedException" });
  });
}

describe("in one process", () => suite(localHarness));
describeWith("postgres", "on PostgreSQL", () => suite(useClusterHarness()));
