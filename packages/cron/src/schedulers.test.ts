import { DateTime, Duration } from "luxon";
import { describe, expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { CronError, currentJob } from "./index.js";
import { day, hour, minute, second, t0 } from "./testing/fixture.js";
import { localHarness, useClusterHarness, type Harness } from "./testing/harness.js";

const at = (seconds: number) => new Date(t0 + seconds * second);
const iso = (dates: Date[]) => dates.map((date) => date.toISOString().slice(0, 16));
const rowOf = async (cron, id) => (await cron.jobs).find((job) => job.id === id);
/** `3 overlap`: when each row was due, in seconds after `t0`, and how it went. */
const outcomes = async (cron) =>
  (await cron.status)
    .map((row) => `${(row.expectedStartTime - t0) / second} ${row.skipped ?? (row.success ? "ok" : "failed")}`)
    .sort((a, b) => parseFloat(a) - parseFloat(b));

function suite(harness: Harness) {
  const create: Harness = (options, start) => harness({ mode: "tickless", ...options }, start);

  describe.each(["ticking", "tickless"])("in %s mode", (mode) => {
    test("a job runs once, not early, and leaves its rows", async () => {
      const { cron, advance, runs } = await create({ mode });
      await cron.start();
      const id = await cron.addRunOnceJob("job.note", ["XLON", { depth: 5 }], at(5));
      const row = {
        id,
        name: null,
        func: ".job.note",
        args: ["XLON", { depth: 5 }],
        runType: "once",
        startTime: at(5),
        endTime: null,
        interval: null,
        cron: null,
        timezone: "UTC",
      };
      expect(await rowOf(cron, id)).toEqual({ ...row, nextRunTime: at(5) });
      await advance(4999);
      expect(runs).toEqual([]);
      await advance(10_001);
      expect(runs).toMatchObject([
        { id, args: row.args, attempt: 1, occurrenceKey: `#${id}@2027-01-04T08:00:05.000Z` },
      ]);
      expect(await rowOf(cron, id)).toEqual({ ...row, nextRunTime: null });
      expect(await cron.status).toEqual([
        {
          id,
          func: ".job.note",
          expectedStartTime: at(5),
          startTime: at(5),
          runTime: 0,
          success: true,
          result: "XLON",
          attempt: 1,
          skipped: null,
          skippedThrough: null,
        },
      ]);
    });

    test("a repeating job keeps to start + n × interval, through a change of mode, up to its end", async () => {
      const { cron, advance, seconds, log } = await create({ mode });
      const id = await cron.addRepeatUntilTimeJob(".job.note", [], at(1), at(2), 250);
      await advance(1300);
      await cron.changeMode(mode === "ticking" ? "tickless" : "ticking");
      expect(cron.mode).not.toBe(mode);
      await advance(3000);
      expect(seconds()).toEqual([1, 1.25, 1.5, 1.75, 2]);
      expect(await rowOf(cron, id)).toMatchObject({
        runType: "repeat",
        interval: 250,
        endTime: at(2),
        nextRunTime: null,
      });
      expect(log()).toContain(`reached its end time [ Job ID: ${id} ]`);
    });
  });

  test("ids rise, and every form of time and interval means the same", async () => {
    const { cron } = await create({ timezone: "Asia/Tokyo" });
    const forms = [
      [at(60), 10_000],
      [DateTime.fromJSDate(at(60)), Duration.fromObject({ seconds: 10 })],
      [+at(60) + 0.4, { seconds: 10 }],
      ["2027-01-04T08:01:00Z", "PT10S"],
      [" 2027-01-04T17:01:00\r\n", " 0D00:00:10\r\n"],
      ["2027.01.04D17:00:59.999999999", "0D00:00:09.999999999"],
    ];
    const ids = await Promise.all(
      forms.map(([start, every]) => cron.addRepeatForeverJob(".job.note", [], start, every)),
    );
    expect(ids).toEqual([2, 3, 4, 5, 6, 7]);
    for (const id of ids) expect(await cron.upcoming(id, 2)).toEqual([at(60), at(70)]);
  });

  test("a unique job is added once for as long as it is active", async () => {
    const { cron, log } = await create();
    const add = (args) => cron.addUniqueRepeatForeverJob(".job.note", args, at(1), second);
    const id = await add([{ a: 1, b: [2] }]);
    expect(await add([{ b: [2], a: 1 }])).toBe(id);
    expect(await cron.addUniqueRepeatUntilTimeJob("job.note", [{ a: 1, b: [2] }], at(1), at(9), second)).toBe(id);
    expect(log()).toContain(`already active [ Job ID: ${id} ]`);
    expect(await add([{ a: 1, b: ["2"] }])).not.toBe(id);
    await cron.cancelJob(id);
    expect(await add([{ a: 1, b: [2] }])).toBeGreaterThan(id);
  });

  test("a reference is looked up at each run", async () => {
    const { cron, advance, namespace } = await create();
    namespace.set(".feed.version", () => 1);
    const id = await cron.addRepeatForeverJob(".feed.version", [], at(1), second);
    await advance(second);
    namespace.set(".feed.version", async () => 2);
    await advance(second);
    namespace.set(".feed.version", 3);
    await advance(second);
    const results = (await cron.latestRuns(id)).map(({ result }) => result);
    expect(results).toMatchObject([{ errorMsg: expect.stringContaining(".feed.version") }, 2, 1]);
    expect(await cron.latestRuns(id, 1)).toHaveLength(1);
  });

  test("cancelJob keeps the row, and aborts the run in progress", async () => {
    const { cron, advance, runs, releaseAll } = await create();
    const id = await cron.addRepeatForeverJob(".job.hold", [], at(1), second, { overlap: "queue" });
    await advance(3 * second);
    await cron.cancelJob(id);
    expect(runs[0].signal.reason).toMatchObject({ code: "CronJobCancelledException" });
    releaseAll();
    await advance(3 * second);
    expect(await outcomes(cron)).toEqual(["1 ok", "2 cancelled", "3 cancelled"]);
    expect(await rowOf(cron, id)).toMatchObject({ nextRunTime: null });
  });

  test("a job may cancel itself, and is then not retried", async () => {
    const { cron, advance, namespace } = await create();
    namespace.set(".job.last", async () => {
      await cron.cancelJob(cron.currentJob()!.id);
      currentJob()!.signal.throwIfAborted();
    });
    await cron.addRepeatForeverJob(".job.last", [], at(1), second, { retry: { attempts: 3, backoff: 0 } });
    await advance(3 * second);
    expect(await outcomes(cron)).toEqual(["1 failed"]);
    expect(currentJob()).toBeUndefined();
  });

  test.each([true, false])("a failure is logged and reported, and stops no other job (stack: %s)", async (stack) => {
    const seen = [];
    const onFailure = (row, error) => {
      seen.push([row.id, error.message]);
      throw new Error("pager is down");
    };
    const { cron, advance, runs, log } = await create({ printBacktraceOnFailure: stack, logStatus: false, onFailure });
    const id = await cron.addRunOnceJob(".job.fail", [], at(1));
    await cron.addRunOnceJob(".job.hold", [], at(1));
    await cron.addRunOnceJob(".job.note", [], at(1));
    await advance(second);
    expect(runs).toHaveLength(3);
    expect(await cron.status).toMatchObject([
      { id, success: false, result: { errorMsg: "no prices", backtrace: expect.stringContaining("fixture.ts") } },
    ]);
    expect(seen).toEqual([[id, "no prices"]]);
    expect(log()).toContain(`Cron job failed to execute [ Job ID: ${id} ]. Error - no prices`);
    expect(log().includes("fixture.ts")).toBe(stack);
    expect(log()).toContain("pager is down");
  });

  test.each([
    { failures: 2, expected: [false, false, true] },
    { failures: 9, expected: [false, false, false, false] },
  ])("a run that fails $failures times is retried under one key", async ({ failures, expected }) => {
    const { cron, advance, runs } = await create();
    await cron.addRunOnceJob(".job.fail", [failures], at(1), { retry: { attempts: 4, backoff: 10 } });
    await advance(5 * second);
    expect((await cron.status).map((row) => [row.attempt, row.success])).toEqual(expected.map((ok, n) => [n + 1, ok]));
    expect(new Set(runs.map((run) => run.occurrenceKey)).size).toBe(1);
  });

  test.each([
    { overlap: "skip", expected: ["1 ok", "2 overlap", "3 overlap", "4 ok"], atOnce: 1 },
    { overlap: "queue", expected: ["1 ok", "2 ok", "3 ok", "4 ok"], atOnce: 1 },
    { overlap: "allow", expected: ["1 ok", "2 ok", "3 ok", "4 ok"], atOnce: 3 },
  ] as const)("every second, a run of 2.5 s, with overlap: $overlap", async ({ overlap, expected, atOnce }) => {
    const { cron, advance, held, namespace, releaseAll, seconds } = await create();
    await cron.addRepeatForeverJob(".job.hold", [], at(1), second, { overlap });
    await advance(3500);
    expect(held).toHaveLength(atOnce);
    namespace.set(".job.hold", namespace.resolve(".job.note"));
    releaseAll();
    await advance(600);
    expect(await outcomes(cron)).toEqual(expected);
    expect(seconds()).toEqual(seconds().toSorted());
  });

  test("a run that ignores its timeout has failed, and counts as running until it really ends", async () => {
    const { cron, advance, runs, releaseAll } = await create();
    await cron.addRepeatForeverJob(".job.hold", [], at(1), second, { timeout: 50 });
    await advance(2500);
    await expect.poll(() => outcomes(cron)).toEqual(["1 failed", "2 overlap"]);
    expect(runs[0].signal.reason).toMatchObject({ code: "CronJobTimeoutException" });
    releaseAll();
    await advance(0);
    expect(await outcomes(cron)).toEqual(["1 failed", "2 overlap"]);
    await advance(500);
    expect(runs).toHaveLength(2);
  });

  test("asleep from 08:00 to 08:40, the 09:00 job is on time", async () => {
    const { cron, advance, jump } = await create();
    await cron.addRunOnceJob(".job.note", [], t0 + hour);
    await jump(40 * minute);
    await advance(21 * minute);
    expect(await cron.status).toMatchObject([{ startTime: new Date(t0 + hour) }]);
  });

  test.each([
    { missed: "once", expected: ["1800 missed", "3600 missed", "5400 missed", "7200 ok"] },
    { missed: "all", expected: ["1800 ok", "3600 ok", "5400 ok", "7200 ok"] },
    { missed: "skip", expected: ["1800 missed", "3600 missed", "5400 missed", "7200 missed"] },
  ] as const)("the clock jumps two hours either way, with missed: $missed", async ({ missed, expected }) => {
    const { cron, advance, jump } = await create();
    const id = await cron.addRepeatForeverJob(".job.note", [], t0 + 30 * minute, { minutes: 30 }, { missed });
    await jump(2 * hour + minute);
    expect(await outcomes(cron)).toEqual(expected);
    await jump(-2 * hour);
    await advance(2 * hour);
    expect(await outcomes(cron)).toEqual(expected);
    expect(await cron.upcoming(id, 1)).toEqual([at(9000)]);
  });

  test("a year of missed runs takes few rows, which leave none out", async () => {
    const { cron, jump, seconds } = await create({ historicalStartTimes: "allowed" });
    const id = await cron.addRepeatForeverJob(".job.note", [], t0 - 365 * day, second);
    await jump(0);
    expect(seconds()).toEqual([0]);
    const rows = (await cron.latestRuns(id, 1000)).filter((row) => row.skipped);
    const covered = rows.map(
      (row) => (+(row.skippedThrough ?? row.expectedStartTime) - +row.expectedStartTime) / second + 1,
    );
    expect(rows).toHaveLength(100);
    expect(covered.reduce((a, b) => a + b)).toBe((365 * day) / second);
  });

  test.each([
    { historicalStartTimes: "allowed", start: -30 },
    { historicalStartTimes: "setAsNow", start: 0 },
  ])("a past start is $historicalStartTimes", async ({ historicalStartTimes, start }) => {
    const { cron, advance, seconds } = await create({ historicalStartTimes });
    const id = await cron.addRepeatForeverJob(".job.note", [], at(-30), minute);
    await advance(minute + second);
    expect(seconds()).toEqual([start, start + 60]);
    expect(await rowOf(cron, id)).toMatchObject({ startTime: at(start) });
  });

  test("a start of a second ago is not in the past", async () => {
    const { cron, advance, seconds } = await create();
    await cron.addRunOnceJob(".job.note", [], at(-1));
    await advance(second);
    expect(seconds()).toEqual([-1]);
  });

  test("nothing runs between disable and enable", async () => {
    const { cron, advance, jump, seconds } = await create();
    await cron.addRepeatForeverJob(".job.note", [], at(10), 10 * second);
    await cron.disable();
    await advance(35 * second);
    expect(seconds()).toEqual([]);
    await cron.enable();
    await jump(0);
    expect(await outcomes(cron)).toEqual(["10 missed", "20 missed", "30 ok"]);
  });

  test("runNow adds a run with a key of its own, under the overlap rule, and leaves the plan alone", async () => {
    const { cron, advance, runs, releaseAll } = await create();
    const id = await cron.addRepeatForeverJob(".job.hold", [], at(60), minute);
    await cron.runNow(id);
    await cron.runNow(id);
    await advance(0);
    releaseAll();
    await advance(0);
    await cron.runNow(id);
    await advance(0);
    expect((await outcomes(cron)).sort()).toEqual(["0 ok", "0 overlap"]);
    expect(new Set(runs.map((run) => run.occurrenceKey)).size).toBe(2);
    expect(await cron.upcoming(id, 1)).toEqual([at(60)]);
  });

  test("status keeps its newest rows", async () => {
    const { cron, advance } = await create({ maxStatusRows: 3 });
    await cron.addRepeatForeverJob(".job.note", [], at(1), second);
    await advance(5 * second);
    expect((await cron.status).map((row) => row.expectedStartTime)).toEqual([at(3), at(4), at(5)]);
  });

  test("the built-in job cleans up at midnight in the scheduler's zone, and keeps each job's last runs", async () => {
    const { cron, advance, jump } = await create({ timezone: "Asia/Tokyo" }, "2027-01-04T14:59:50Z");
    const failed = await cron.addRunOnceJob(".job.fail", [], "2027-01-04T23:59:55");
    const running = await cron.addRunOnceJob(".job.hold", [], "2027-01-04T23:59:55");
    const active = await cron.addRunOnceJob(".job.note", [], "2027-01-09");
    await cron.cancelJob(await cron.addRunOnceJob(".job.note", [], "2027-01-09"));
    for (let count = 0; count < 12; count++) {
      await cron.runNow(active);
      await advance(0);
    }
    await advance(9 * second);
    expect([(await cron.jobs).length, (await cron.status).length]).toEqual([5, 13]);
    await advance(2 * second);
    const ids = async (rows) => (await rows).map(({ id }) => id);
    expect(await ids(cron.jobs)).toEqual([1, failed, running, active]);
    expect(await ids(cron.status)).toEqual([...Array(10).fill(active), failed, 1]);
    expect(await cron.latestRuns(failed)).toMatchObject([{ success: false }]);
    await jump(24 * 3600 * second);
    expect(await ids(cron.jobs)).toEqual([1, running, active]);
    expect(await ids(cron.status)).toEqual([...Array(10).fill(active), 1, 1]);
  });

  test("a named job that has run is not run again, even after cleanStatus", async () => {
    const { cron, advance, seconds } = await create();
    const declare = () => cron.schedule({ name: "load", func: ".job.note", at: at(1) });
    const { id } = await declare();
    await advance(5 * second);
    await cron.cleanStatus();
    expect(await rowOf(cron, id)).toBeUndefined();
    expect((await declare()).id).toBe(id);
    await advance(5 * second);
    expect(seconds()).toEqual([1]);
  });

  test("replacing a named job neither loses nor repeats a run", async () => {
    const { cron, advance, jump, runs, seconds } = await create();
    const declare = (version) => cron.schedule({ name: "poll", func: ".job.note", args: [version], every: 2 * second });
    const first = await declare(1);
    await advance(2 * second);
    expect((await declare(2)).id).toBe(first.id);
    await first.dispose();
    await advance(3 * second);
    await cron.disable();
    await jump(1500);
    await declare(3);
    await cron.enable();
    await advance(2 * second);
    expect(seconds()).toEqual([2, 4, 6, 8]);
    expect(runs.map(({ args }) => args[0])).toEqual([1, 2, 3, 3]);
    expect(runs[0].occurrenceKey).toBe("poll@2027-01-04T08:00:02.000Z");
  });

  test("the highest revision wins, and disposing of it brings back the one before", async () => {
    const { cron, log } = await create();
    const declare = (hour, revision) =>
      cron.schedule({ name: "eod", func: ".job.note", cron: `0 ${hour} * * *`, revision });
    const { id } = await declare(17, 1);
    const newer = await declare(18, 2);
    await declare(16, 0);
    expect(iso(await cron.upcoming(id, 1))).toEqual(["2027-01-04T18:00"]);
    expect(log()).toContain("keeps its higher revision");
    await newer.dispose();
    await newer.dispose();
    expect(iso(await cron.upcoming(id, 1))).toEqual(["2027-01-04T17:00"]);
  });

  test("a cancelled name comes back by a new declaration, not by a disposal", async () => {
    const { cron } = await create();
    const declare = () => cron.schedule({ name: "eod", func: ".job.note", cron: "0 17 * * *" });
    await declare();
    const { id, dispose } = await declare();
    await cron.cancelJob(id);
    await dispose();
    expect(await cron.upcoming(id)).toEqual([]);
    await declare();
    expect(await cron.upcoming(id)).toHaveLength(10);
  });

  test.each([[["2027-12-24"]], [["2027.12.24"]], [".days.list"], [".days.isHoliday"]])(
    "weekdays at 17:00 except %j go from the 23rd to the 27th",
    async (except) => {
      const { cron, advance, namespace, runs } = await create({}, "2027-12-23T16:59:59Z");
      namespace.set(".days.list", ["2027-12-24"]);
      namespace.set(".days.isHoliday", (date) => date === "2027-12-24");
      const { id } = await cron.schedule({ name: "eod", func: ".job.note", cron: "0 17 * * 1-5", except });
      expect(iso(await cron.upcoming(id, 2))).toEqual(["2027-12-23T17:00", "2027-12-27T17:00"]);
      await advance(2 * second);
      expect(runs).toHaveLength(1);
      expect(await rowOf(cron, id)).toMatchObject({ runType: "cron", nextRunTime: new Date("2027-12-27T17:00Z") });
    },
  );

  test("a holiday that is announced after a run was planned still stops it", async () => {
    const { cron, advance, namespace } = await create();
    namespace.set(".days.list", []);
    await cron.addRunOnceJob(".job.note", [], at(1), { except: ".days.list" });
    namespace.set(".days.list", ["2027-01-04"]);
    await advance(second);
    expect(await outcomes(cron)).toEqual(["1 except"]);
  });

  const newYork = "America/New_York";
  const lordHowe = "Australia/Lord_Howe";
  test.each([
    [newYork, "30 2 * * *", "2027-03-14T06:00Z", ["07:00"]],
    [newYork, "30 1 * * *", "2027-11-07T05:00Z", ["05:30"]],
    [
      newYork,
      "*/15 * * * *",
      "2027-11-07T05:20Z",
      ["05:30", "05:45", "06:00", "06:15", "06:30", "06:45", "07:00", "07:15"],
    ],
    [lordHowe, "15 2 * * *", "2027-10-02T15:00Z", ["15:30"]],
    [lordHowe, "45 1 * * *", "2027-04-03T14:00Z", ["14:45"]],
  ])("in %s, '%s' across the change after %s", async (timezone, pattern, start, expected) => {
    const { cron, advance, runs } = await create({}, start);
    await cron.schedule({ name: "job", func: ".job.note", cron: pattern, timezone });
    await advance(2 * hour);
    expect(runs.map((run) => run.expectedStartTime.toISOString().slice(11, 16))).toEqual(expected);
  });

  test("a day keeps the wall clock across a change, and 24 hours do not", async () => {
    const { cron } = await create({ timezone: newYork });
    const days = await cron.addRepeatForeverJob(".job.note", [], "2027-03-13T09:00", { days: 1 });
    const hours = await cron.addRepeatForeverJob(".job.note", [], "2027-03-13T09:00", { hours: 24 });
    expect(iso(await cron.upcoming(days, 2))).toEqual(["2027-03-13T14:00", "2027-03-14T13:00"]);
    expect(iso(await cron.upcoming(hours, 2))).toEqual(["2027-03-13T14:00", "2027-03-14T14:00"]);
    expect(await rowOf(cron, days)).toMatchObject({ interval: { days: 1 }, timezone: newYork });
  });

  test("the first and last times that it accepts are kept to the millisecond", async () => {
    const { cron } = await create({ historicalStartTimes: "allowed" });
    await cron.disable();
    const [startTime, endTime] = [new Date("0001-01-01T00:00:00.001Z"), new Date("9999-12-31T23:59:59.999Z")];
    const id = await cron.addRepeatUntilTimeJob(".job.note", [], startTime, endTime, hour);
    expect(await rowOf(cron, id)).toMatchObject({ startTime, endTime });
  });

  test("bad input is refused with its code and its value, and changes nothing", async () => {
    const { cron, namespace } = await create({ mode: "ticking" });
    namespace.set(".job.limit", 5);
    const eod = { name: "eod", func: ".job.note", cron: "0 17 * * *" };
    await cron.schedule(eod);
    const before = await cron.jobs;
    const once = (func, start, options?) => () => cron.addRunOnceJob(func, [], start, options);
    const every = (interval) => () => cron.addRepeatForeverJob(".job.note", [], at(1), interval);
    const named = (options) => () => cron.schedule({ ...eod, ...options });
    const cases = [
      [once(".job.note", "tomorrow"), "InvalidCronJobTimeException", "tomorrow"],
      [once(".job.note", "2027-02-30T10:00"), "InvalidCronJobTimeException", "2027-02-30"],
      [once(".job.note", "16:35"), "InvalidCronJobTimeException", "16:35"],
      [once(".job.note", new Date(NaN)), "InvalidCronJobTimeException", "Invalid Date"],
      [once(".job.note", t0 - 1001), "InvalidCronJobTimeException", "07:59:58.999"],
      [() => cron.addRepeatUntilTimeJob(".job.note", [], at(9), at(8), 500), "InvalidCronJobTimeException", "08:00:08"],
      [named({ end: at(-5) }), "InvalidCronJobTimeException", "07:59:55"],
      [named({ except: ["24/12/2027"] }), "InvalidCronJobTimeException", "24/12/2027"],
      [every(0), "InvalidCronJobIntervalException", "0"],
      [every(-500), "InvalidCronJobIntervalException", "-500"],
      [every(99), "InvalidCronJobIntervalException", "99"],
      [every("10s"), "InvalidCronJobIntervalException", "10s"],
      [every({ secs: 10 }), "InvalidCronJobIntervalException", "secs"],
      [every(undefined), "InvalidCronJobIntervalException", "undefined"],
      [named({ cron: "61 * * * *" }), "InvalidCronPatternException", "61 * * * *"],
      [named({ cron: "* * *" }), "InvalidCronPatternException", "* * *"],
      [named({ cron: "0 0 30 2 *" }), "InvalidCronPatternException", "0 0 30 2 *"],
      [named({ timezone: "Europe/Lundon" }), "InvalidTimezoneException", "Europe/Lundon"],
      [once(".job.absent", at(1)), "FunctionDoesNotExistException", ".job.absent"],
      [once(".job.limit", at(1)), "ReferenceIsNotAFunctionException", ".job.limit"],
      [once(42, at(1)), "ReferenceIsNotAFunctionException", "42"],
      [named({ func: "job..note" }), "InvalidReferenceException", "job..note"],
      [named({ args: "XLON" }), "InvalidCronJobArgumentsException", "string"],
      [named({ every: 500 }), "InvalidOptionException", "exactly one"],
      [named({ timeZone: "UTC" }), "InvalidOptionException", "timeZone"],
      [named({ name: "" }), "InvalidOptionException", "name"],
      [once(".job.note", at(1), { overlap: "never" }), "InvalidOptionException", "never"],
      [once(".job.note", at(1), { retry: { attempts: 0 } }), "InvalidOptionException", "attempts must be"],
      [() => cron.upcoming(1, -1), "InvalidOptionException", "-1"],
      [() => cron.changeMode("fast"), "InvalidCronModeException", "fast"],
      [() => cron.cancelJob(99), "InvalidCronJobException", "99"],
      [() => cron.cancelJob("2"), "InvalidCronJobException", "'2'"],
      [() => cron.runNow(1.5), "InvalidCronJobException", "1.5"],
      [() => cron.latestRuns(NaN), "InvalidCronJobException", "NaN"],
    ];
    for (const [call, code, shown] of cases) {
      const error = await (async () => call())().catch((thrown) => thrown);
      expect(error, shown).toBeInstanceOf(CronError);
      expect(error).toMatchObject({ code, message: expect.stringContaining(shown) });
    }
    expect(await cron.jobs).toEqual(before);
    expect(cron.mode).toBe("ticking");
  });

  test("close waits for a run in progress, and then nothing can be added", async () => {
    const { cron, advance, releaseAll } = await create();
    await cron.addRepeatForeverJob(".job.hold", [], at(1), second);
    await advance(second);
    const order = [];
    const closing = cron.close().then(() => order.push("closed"));
    await cron.jobs;
    order.push("released");
    releaseAll();
    await closing;
    expect(order).toEqual(["released", "closed"]);
    const add = async () => cron.addRunOnceJob(".job.note", [], at(9));
    await expect(add()).rejects.toMatchObject({ code: "CronClosedException" });
  });

  test("jobs may close their own scheduler", async () => {
    const { cron, jump, namespace } = await create();
    let closed = 0;
    const both = [];
    namespace.set(".job.close", async () => {
      await new Promise((resolve) => both.push(resolve) === 2 && both.forEach((go) => go()));
      await cron.close();
      closed++;
    });
    await Promise.all([1, 2].map(() => cron.addRunOnceJob(".job.close", [], at(1))));
    await jump(second);
    await cron.close();
    expect(closed).toBe(2);
  });
}

describe("in one process", () => suite(localHarness));
describeWith("postgres", "on PostgreSQL", () => suite(useClusterHarness()));
