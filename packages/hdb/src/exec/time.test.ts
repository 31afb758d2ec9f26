import { k, toJson } from "@kc/kdb";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { loadDir } from "../index.js";
import { databaseOf, rewrite } from "../testing/databases.js";
import { expectFailure } from "../testing/helpers.js";

const COUNT = { n: { count: "*" } };
const open = async (tables) => loadDir(await databaseOf(tables));
const rowsOf = async (table) => JSON.parse(toJson(await table).replaceAll(":00.000000000Z", "Z")).map(Object.values);
const ticks = (times, rest = {}) =>
  k.table({ time: k.timestamp(times), price: k.float(times.map((_, row) => row)), ...rest });

describe("the time column", () => {
  const times = ["2026-01-02T09:59", "2026-01-02T15:59"];

  test.each(["Time", "TIME", "stamp"])("may be called %s", async (name) => {
    const db = await open({ "2026.01.02/t": k.table({ [name]: k.time(["09:59", "15:59"]), price: [1, 2] }) });
    expect(db.timeColumn("t")).toBe(name);
    expect(await rowsOf(db.query("t", { to: "2026-01-02T10:00", select: { p: { last: "price" } } }))).toEqual([[1]]);
  });

  test("is not chosen among several", async () => {
    const db = await open({
      "2026.01.02/t": k.table({ sent: k.timestamp(times), seen: k.timestamp(times), a: [1, 1] }),
    });
    expect(db.timeColumn("t")).toBeUndefined();
    for (const options of [{ from: "2026-01-02" }, { by: "a" }, { select: { a: { first: "a" } } }]) {
      await expectFailure(db.query("t", options), "InvalidOptionException", "sent, seen", "timeColumn");
    }
    expect(await db.count("t", { from: "2026-01-02T10:00", timeColumn: "seen" })).toBe(1);
    expect(await rowsOf(db.query("t", { by: "a", select: COUNT }))).toEqual([[1, 2]]);
  });

  test("of dates takes no bound that has a time of day", async () => {
    const db = await open({ "2026.01.02/t": [{ close: 1 }] });
    await expectFailure(db.count("t", { to: "2026-01-02T10:00" }), "InvalidOptionException", "time of day", "date");
    expect(await db.count("t", { from: "2026-01-02", to: "2026-01-03", timeZone: "Asia/Tokyo" })).toBe(1);
  });

  test("orders first and last, with stored order for ties and on request", async () => {
    const time = ["2026-01-02T21:00", "2026-01-02T21:00", "2026-01-02T09:00", null, "2026-01-02T15:00"];
    const db = await open({ "2026.01.02/t": ticks(time) });
    const select = { open: { first: "price" }, close: { last: "price" } };
    expect(await rowsOf(db.query("t", { select }))).toEqual([[2, 1]]);
    expect(await rowsOf(db.query("t", { select, timeColumn: null }))).toEqual([[0, 4]]);
  });

  test("of times of day counts from a stored column of dates", async () => {
    const table = k.table({
      date: k.date(["2026-01-05", "2026-01-02"]),
      time: k.time(["09:00", "16:00"]),
      price: [1, 2],
    });
    expect(await rowsOf((await open({ t: table })).query("t", { select: { p: { last: "price" } } }))).toEqual([[1]]);
  });
});

describe("sessions that cross partitions", () => {
  const week = {
    "2026.01.01/t": ticks(["2026-01-01T10:00"]),
    "2026.01.02/t": ticks(["2026-01-02T10:00"]),
    "2026.01.03/t": ticks([]),
    "2026.01.04/other": ticks([]),
    "2026.01.05/t": ticks(["2026-01-02T21:00", "2026-01-05T10:00"]),
    "2026.01.06/t": ticks(["2026-01-05T21:00"]),
    "2026.01.07/t": ticks(["2026-01-06T21:00"]),
  };
  const damaged = async (day) => {
    const root = await databaseOf(week);
    rewrite(`${root}/2026.01.0${day}/t/time`, () => "damaged");
    return loadDir(root);
  };

  test("Friday night is found in Monday's partition", async () => {
    const [db, night] = [await damaged(7), { from: "2026-01-02T20:00", to: "2026-01-03" }];
    expect([await db.count("t", night), await db.count("t", { ...night, partitions: "2026.01.05" })]).toEqual([1, 1]);
  });

  test("a time of day past midnight is found on the next day", async () => {
    const db = await open({ "2026.01.02/t": k.table({ time: k.timespan(["23:00", "25:00"]) }) });
    expect(await db.count("t", { from: "2026-01-03" })).toBe(1);
  });

  test("the newest rows and a last price as of a time open no more of history than they need", async () => {
    const db = await damaged(1);
    const newest = await rowsOf(db.query("t", { columns: ["time"], orderBy: { desc: "time" }, limit: 2 }));
    expect(newest).toEqual([["2026-01-06T21:00Z"], ["2026-01-05T21:00Z"]]);
    const asOf = { to: "2026-01-05T12:00", where: { price: 1 }, select: { at: { last: "time" } } };
    expect(await rowsOf(db.query("t", asOf))).toEqual([["2026-01-05T10:00Z"]]);
    await expectFailure(db.query("t", { ...asOf, where: { price: 7 } }), "FileIsNotKdbDataException");
  });
});

test.each([
  [{ where: { time: { gte: 1773014400000 } } }, "plain number"],
  [{ where: { time: [k.long(5)] } }, "plain number"],
  [{ where: { date: { lte: 20260305 } } }, '"2026-03-05"'],
  [{ where: { date: "20260305" } }, "plain number"],
  [{ where: { date: "2026-03" } }, "gte"],
  [{ where: { date: { lt: "2026-03-05T12:00" } } }, "time of day"],
  [{ where: { date: { gte: new Date("2026-03-05") } }, timeZone: "Asia/Tokyo" }, "time of day"],
  [{ where: { time: "2026-03-05" } }, "2026-03-05T00:00"],
  [{ where: { clock: { gte: "2026-03-05T10:00" } } }, "from and to"],
  [{ where: { levels: "1" } }, "not text"],
  [{ where: { or: { price: 1 } } }, "array"],
  [{ where: { or: Array(1001).fill({}) } }, "1000 alternatives"],
  [{ from: "2026-03-06", to: "2026-03-05" }, "after"],
  [{ from: "2026-11-01T01:30", timeZone: "America/New_York" }, "2026-11-01T05:30:00Z or 2026-11-01T06:30:00Z"],
  [{ timeZone: "America/Gotham" }, "America/Gotham"],
  [{ timeZone: "BST" }, "IANA"],
  [{ by: { column: "price", every: 1, origin: "09:30" } }, "origin must be left out"],
  [{ by: { column: "time", origin: "09:30" } }, "no every"],
])("call %# is refused", async (options, mention) => {
  const db = await open({
    "2026.03.05/t": ticks(["2026-03-05T10:00"], { clock: k.time(["10:00"]), levels: k.list([k.long([1, 2])]) }),
  });
  await expectFailure(
    db.query("t", options),
    options.where ? "InvalidWhereException" : "InvalidOptionException",
    mention,
  );
});

test.each(["float", "real"])("a %s falls in the bucket that it is written as", async (type) => {
  const db = await open({ t: k.table({ price: k[type]([0.3, 0.7, 100.1, 0.39, -0.7]) }) });
  const result = await db.query("t", { by: { column: "price", every: 0.1 }, select: COUNT });
  expect(result.column("price").values).toEqual(k[type]([-0.7, 0.3, 0.7, 100.1]).values);
});

describe("exchange time", () => {
  const timeZone = "America/New_York";
  const bars = async (db, key, options) =>
    (await rowsOf(db.query("t", { by: { column: "time", ...key }, columns: [], ...options }))).flat();

  test.each(["timestamp", "datetime", "time", "minute", "timespan"])(
    "09:30 in New York moves with the clocks in a %s",
    async (type) => {
      const isDated = type === "timestamp" || type === "datetime";
      const day = (date) =>
        k.table({
          time: k[type](["13:29", "13:30", "14:29", "14:30"].map((time) => (isDated ? `${date}T${time}` : time))),
        });
      const db = await open({ "2026.03.06/t": day("2026-03-06"), "2026.03.09/t": day("2026-03-09") });
      const where = { time: { gte: "09:30", lt: "16:00" } };
      expect((await rowsOf(db.query("t", { where, timeZone, by: "date", select: COUNT }))).map(([, n]) => n)).toEqual([
        1, 3,
      ]);
      expect(await db.count("t", { where: { time: { gte: "16:00", lt: "09:30" } }, timeZone })).toBe(4);
      expect(await db.count("t", { from: "2026-03-06T09:30", to: "2026-03-09T09:30", timeZone })).toBe(2);
      const starts = await bars(db, { every: "PT1H", origin: "09:30" }, { where, timeZone });
      expect(starts.map((text) => text.slice(0, 16))).toEqual([
        "2026-03-06T14:30",
        "2026-03-09T13:30",
        "2026-03-09T14:30",
      ]);
    },
  );

  test.each([
    [{ every: "P1W" }, undefined, ["2026-01-26T00:00Z", "2026-03-09T00:00Z"]],
    [{ every: "P1W" }, timeZone, ["2026-01-26T05:00Z", "2026-03-02T05:00Z"]],
    [{ every: "P1M" }, timeZone, ["2026-01-01T05:00Z", "2026-03-01T05:00Z"]],
    [{ every: "P1Y", origin: "2025-02-15" }, undefined, ["2025-02-15T00:00Z", "2026-02-15T00:00Z"]],
    [{ every: "P1M", origin: "2000-01-31" }, undefined, ["2026-01-31T00:00Z", "2026-02-28T00:00Z"]],
    [{ every: "P1D", origin: "17:00" }, timeZone, ["2026-01-31T22:00Z", "2026-03-08T21:00Z"]],
    [{ every: "PT65M", origin: "00:30" }, undefined, ["2026-02-01T01:35Z", "2026-03-09T01:35Z"]],
  ])("%j in %s", async (key, timeZone, expected) => {
    expect(await bars(await open({ t: ticks(["2026-02-01T02:00", "2026-03-09T02:00"]) }), key, { timeZone })).toEqual(
      expected,
    );
  });

  test("with no zone, times of day go round midnight by the clock, and make no weeks", async () => {
    const db = await open({
      "2026.03.06/t": k.table({ time: k.timespan(["-00:30", "00:30", "12:00", "23:00", "24:30", "26:00"]) }),
    });
    expect(await db.count("t", { where: { time: { gte: "22:00", lt: "01:00" } } })).toBe(4);
    await expectFailure(bars(db, { every: "P1W" }), "InvalidOptionException", "timeZone");
  });

  test("dates fall in weeks from Monday and in months, and a number stays as xbar", async () => {
    const db = await open({ "2026.03.04/t": [{ a: 1 }] });
    const starts = await Promise.all(
      ["P1W", "P1M", 7].map((every) => bars(db, { column: "date", every }, { timeZone })),
    );
    expect(starts.flat()).toEqual(["2026-03-02", "2026-03-01", "2026-02-28"]);
  });

  // The clocks change by half an hour on Lord Howe Island, and at midnight in Havana and Santiago.
  test.each([
    [timeZone, "2026-03-07", "2026-10-31"],
    ["Asia/Kolkata", "2026-03-07", "2026-10-31"],
    ["Australia/Lord_Howe", "2026-04-03", "2026-10-02"],
    ["America/Havana", "2026-03-07", "2026-10-31"],
    ["America/Santiago", "2026-04-04", "2026-09-05"],
  ])("in %s, buckets and times of day agree with the clock that Intl shows", async (timeZone, ...days) => {
    const instants = days.flatMap((day) =>
      Array.from({ length: 288 }, (_, quarter) => Date.parse(day) + quarter * 900_000),
    );
    const format = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "short" });
    const shown = new Map(instants.map((ms) => [ms, format.format(ms).split(" ")]));
    const shuffled = instants.map((_, at) => instants[(at * 35) % instants.length]);
    const db = await open({ t: ticks(shuffled.map((ms) => new Date(ms))) });
    const startsOf = async (key) =>
      (await bars(db, key, { timeZone })).map(Date.parse).filter((ms) => shown.has(ms - 900_000));
    const inner = instants.filter((ms) => shown.has(ms - 900_000));

    expect(await startsOf({ every: "P1D" })).toEqual(
      inner.filter((ms) => shown.get(ms)[0] !== shown.get(ms - 900_000)[0]),
    );
    expect(await startsOf({ every: "00:30" })).toEqual(inner.filter((ms) => /[03]0$/.test(shown.get(ms)[1])));
    // A start that the clocks skip adds one of its own.
    const hourly = inner.filter((ms) => shown.get(ms)[1].endsWith(":15"));
    const found = await startsOf({ every: "PT1H", origin: "09:15" });
    expect([found.filter((ms) => hourly.includes(ms)), found.length - hourly.length <= 1]).toEqual([hourly, true]);

    const clock = fc.constantFrom(...new Set([...shown.values()].map(([, time]) => time)));
    const property = fc.asyncProperty(clock, clock, async (gte, lt) => {
      const passes = ([, time]) => (gte > lt ? time >= gte || time < lt : time >= gte && time < lt);
      expect(await db.count("t", { where: { time: { gte, lt } }, timeZone })).toBe(
        [...shown.values()].filter(passes).length,
      );
    });
    await fc.assert(property, { seed: 1, numRuns: rounds(10, 100) });
  });
});
