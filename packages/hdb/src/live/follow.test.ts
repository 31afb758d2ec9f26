import {
  copyFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { concat, encode, k, toJs } from "@kc/kdb";
import { readLog, writeFile, writeSplayed } from "@kc/kdb/disk";
import { TickStream } from "@kc/kdb/ipc";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { testOptions } from "#test-support/options.js";
import { tempDir } from "#test-support/temp.js";
import { startTickerplant } from "#test-support/tickerplant.js";
import { loadDir, writePartition } from "../index.js";
import { databaseOf, realPath, sharedDatabaseOf } from "../testing/databases.js";
import { QUICKLY, range, setUp, ticks, TYPES } from "../testing/live.js";

const HISTORY = { partitions: "2026.01.01" };
const UNAVAILABLE = "LiveDataUnavailableException";
const fails = (work, code, words) =>
  expect(work).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
const widened = (id) => k.table([{ ...toJs(ticks(id))[0], venue: "X" }], { ...TYPES, venue: "symbol" });

describe("today", () => {
  test("is one more partition to every call, from the log and then from the feed", async () => {
    const { plant, follow } = await setUp();
    plant.update("trade", ticks(1));
    plant.update("trade", ticks(2, 3));
    const { db, live, ids, sees } = await follow();
    expect(await ids()).toEqual(["01:0", "02:1,2,3"]);
    plant.update("quote", ticks(4));
    await sees(["02:4"], "quote");

    expect([db.tables.map(({ name }) => name).sort(), db.partitions]).toEqual([
      ["quote", "trade"],
      ["2026.01.01", "2026.01.02"],
    ]);
    expect(await db.count("trade", { where: { sym: "S0" } })).toBe(2);
    expect(toJs(await db.read("trade", { where: { note: { like: "*2" } }, columns: ["note"] }))).toEqual([
      { note: "note 2" },
    ]);
    const scanned = [];
    for await (const batch of db.scan("trade", { from: "2026-01-02" })) scanned.push(...batch.column("id").values);
    expect(scanned).toEqual([1n, 2n, 3n]);
    expect(live.status()).toMatchObject({
      state: "live",
      date: "2026-01-02",
      tables: [
        { name: "trade", rows: 3, updatedAt: expect.any(Date) },
        { name: "quote", rows: 1 },
      ],
      unsaved: [],
    });

    await live.close();
    expect([await ids(), live.status().state, db.partitions]).toEqual([["01:0"], "closed", ["2026.01.01"]]);
  });

  test("gives VWAP by day for last week and today so far, by query and by SQL", async () => {
    const trades = (...rows) =>
      k.table(
        rows.map(([price, size]) => ({ time: "10:00", sym: "VOD", price, size })),
        { time: "timespan", sym: "symbol", price: "float", size: "long" },
      );
    const root = tempDir();
    await writePartition(root, "2026.02.27", { trade: trades([9, 9]) });
    await writePartition(root, "2026.03.05", { trade: trades([1, 1], [3, 3]) });
    const plant = await startTickerplant({ schemas: { trade: trades() }, dir: tempDir(), date: "2026-03-09" });
    onTestFinished(plant.stop);
    plant.update("trade", trades([2, 1], [7, 4]));
    const db = await loadDir(root);
    onTestFinished(() => db.close());
    await db.follow({ port: plant.port });

    const select = { vwap: { wavg: ["size", "price"] } };
    const sql =
      "SELECT date, sum(size * price) / sum(size) AS vwap FROM trade WHERE date >= '2026-03-02' GROUP BY 1 ORDER BY 1";
    const expected = [
      { date: "2026-03-05", vwap: 2.5 },
      { date: "2026-03-09", vwap: 6 },
    ];
    expect(toJs(await db.query("trade", { from: "2026-03-02", by: "date", select }))).toEqual(expected);
    expect(toJs(await db.sql(sql))).toEqual(expected);
  });

  test("is joined into full batches, and a call keeps the state that it began with", async () => {
    const { plant, follow } = await setUp();
    for (let id = 0; id < 70_000; id += 1000) plant.update("quote", ticks(...range(id, id + 1000)));
    const { db, live, has } = await follow();
    const scan = db.scan("quote");
    const batches = [(await scan.next()).value];
    plant.update("quote", ticks(70_000));
    await has({ tables: [{ rows: 0 }, { rows: 70_001 }] });
    for await (const batch of scan) batches.push(batch);
    const lengths = [];
    for await (const { length } of db.scan("quote", { columns: ["id"] })) lengths.push(length);
    expect(lengths).toEqual([65_536, 4465]);
    const all = concat(batches);
    expect(toJs(all.column("note")).join() === toJs(ticks(...range(0, 70_000)).column("note")).join()).toBe(true);
    expect(live.status().bytes).toBeLessThan(70_000 * 60);
  });

  test("has the tickerplant's extra columns, and nulls for those that it lacks", async () => {
    const { note: _, ...types } = { ...TYPES, venue: "symbol" };
    const row = k.table([{ time: 1, sym: "A", id: 1, venue: "X" }], types);
    const { plant, follow } = await setUp({ schemas: { trade: row.slice(0, 0) } });
    plant.update("trade", row);
    const { db } = await follow();
    expect(toJs(await db.read("trade", { columns: ["venue", "note"] }))).toEqual([
      { venue: null, note: "note 0" },
      { venue: "X", note: "" },
    ]);
  });

  test("gives a column that was declared as () the type of its values", async () => {
    const { plant, follow } = await setUp({ schemas: { quote: k.table({ time: [], sym: [], id: [], note: [] }) } });
    plant.update("quote", ticks(1));
    const { db, sees } = await follow();
    plant.update("quote", ticks(2));
    await sees(["02:1,2"], "quote", { where: { sym: ["S1", "S2"] } });
    expect(
      db
        .table("quote")
        .columns.map(({ type }) => type)
        .slice(0, 4),
    ).toEqual(["date", "timespan", "symbol", "long"]);
  });
});

describe("today is an error, and history goes on,", () => {
  test("while the tickerplant is away", async () => {
    const { plant, follow } = await setUp();
    const { db, ids, sees, has } = await follow();
    await plant.stop();
    await has({ state: "away" });
    for (const range of [{}, { from: "2026-01-05" }]) await fails(db.count("trade", range), UNAVAILABLE, "127.0.0.1");
    await fails(db.sql("SELECT count(*) FROM trade"), UNAVAILABLE, "127.0.0.1");
    expect(await ids("trade", HISTORY)).toEqual(["01:0"]);
    expect(await ids("trade", { to: "2026-01-01T12:00" })).toEqual(["01:0"]);
    const restarted = plant.start();
    plant.update("trade", ticks(1));
    await restarted;
    await sees(["01:0", "02:1"]);
  });

  test.each([
    ["away", (plant) => plant.stop()],
    ["failed", (plant) => plant.update("stamped", ticks(1))],
  ])("also for a window of timestamps, while the state is %s", async (state, fault) => {
    const stamped = (...times) => k.table({ time: k.timestamp(times), sym: k.symbol(times.map(() => "A")) });
    const { root, plant, follow } = await setUp({ schemas: { stamped: stamped() } });
    await writePartition(root, "2026.01.01", { stamped: stamped("2026-01-01T10:00", "2026-01-01T15:00") });
    const { db, has } = await follow();
    await fault(plant);
    await has({ state });
    for (const to of ["2026-01-01T23:00", "2026-01-02"])
      expect(await db.count("stamped", { from: "2026-01-01", to })).toBe(2);
    await fails(db.count("stamped", { to: "2026-01-02T10:00" }), UNAVAILABLE, "unavailable");
  });

  test("before a tickerplant that is down at the start has been reached", async () => {
    const { plant, follow } = await setUp();
    plant.update("trade", ticks(1));
    await plant.stop();
    await fails(follow(), "ConnectionFailedException", "127.0.0.1");
    const { db, ids, sees } = await follow({ reconnect: { ...QUICKLY, atStart: true } });
    for (const table of ["trade", "quote"]) await fails(db.count(table), UNAVAILABLE, "127.0.0.1");
    expect(await ids("trade", HISTORY)).toEqual(["01:0"]);
    await plant.start();
    await sees(["01:0", "02:1"]);
  });

  test("until a log that is out of reach is back", async () => {
    const logDir = join(tempDir(), "mount");
    const { plant, follow } = await setUp();
    await fails(follow({ logDir }), "UpdatesMissedException", "mount");
    symlinkSync(plant.dir, logDir);
    const { db, sees, has } = await follow({ logDir });
    rmSync(logDir);
    plant.drop();
    plant.update("trade", ticks(1));
    await has({ state: "failed" });
    await fails(db.count("trade"), UNAVAILABLE, "logDir");
    symlinkSync(plant.dir, logDir);
    await sees(["01:0", "02:1"]);
  });

  test.each([
    ["a row that was never logged", (plant) => (plant.publish("trade", ticks(9)), plant.drop()), "does not hold"],
    ["an update with another column", (plant) => plant.update("trade", widened(9)), "venue"],
    [
      "an update of another type",
      (plant) => plant.update("trade", k.table(toJs(ticks(9)), { sym: "symbol", id: "int" })),
      "int",
    ],
  ])("for one table after %s, until the day is on disk", async (_, fault, words) => {
    const { root, plant, follow } = await setUp();
    const { db, sees, has } = await follow({ save: true });
    fault(plant);
    plant.update("quote", ticks(1));
    await has({ state: "failed" });
    await sees(["02:1"], "quote");
    await fails(db.count("trade"), UNAVAILABLE, words);

    plant.endDay();
    plant.update("trade", ticks(2));
    await sees(["03:2"], "trade", { partitions: "2026.01.03" });
    await expect.poll(() => readdirSync(join(root, "2026.01.02"))).toContain("quote");
    await fails(db.count("trade"), UNAVAILABLE, words);
    await writePartition(root, "2026.01.02", { trade: ticks(9) });
    await sees(["01:0", "02:9", "03:2"]);
  });

  test("past maxBytes, until yesterday has been saved and makes room", async () => {
    const { root, plant, follow } = await setUp();
    const [first, second] = [range(1, 300), range(300, 600)];
    plant.update("trade", ticks(...first));
    const { db, live, sees, has } = await follow({ maxBytes: 120_000 });
    plant.endDay();
    plant.update("trade", ticks(...second));
    await has({ state: "failed" });
    await fails(db.count("trade"), UNAVAILABLE, "maxBytes");
    expect([await db.count("trade", { partitions: "2026.01.02" }), live.status().bytes < 120_000]).toEqual([299, true]);
    await writePartition(root, "2026.01.02", { trade: ticks(...first) });
    await sees(["01:0", `02:${first}`, `03:${second}`]);
  });

  test("where its partition already has more rows than the tickerplant", async () => {
    const { plant, follow } = await setUp({ date: "2026-01-01" });
    const { db } = await follow();
    await fails(db.count("trade"), UNAVAILABLE, "partition has 1 rows");
    plant.update("quote", ticks(1));
    await expect.poll(() => db.count("quote")).toBe(1);
  });

  test("where its partition has other rows, and not where it has a copy of the first ones", async () => {
    const { root, plant, follow } = await setUp();
    plant.update("trade", ticks(2, 1, 3));
    await writePartition(root, "2026.01.02", { trade: ticks(1, 2) });
    const { db, ids, has } = await follow();
    expect(await ids()).toEqual(["01:0", "02:1,2,3"]);
    await writePartition(root, "2026.01.02", { trade: ticks(9) }, { existing: "replace" });
    await has({ state: "failed" });
    await fails(db.count("trade"), UNAVAILABLE, "did not publish");
  });

  test("where its own column called date is not the day", async () => {
    const row = k.table([{ ...toJs(ticks(1))[0], date: "2026-01-01" }], { ...TYPES, date: "date" });
    const { plant, follow } = await setUp({ schemas: { trade: row.slice(0, 0) } });
    plant.update("trade", row);
    await fails((await follow()).db.count("trade"), UNAVAILABLE, "column date");
  });

  test("only briefly after a message that cannot be read", async () => {
    const { plant, follow } = await setUp();
    const { errors, sees } = await follow();
    plant.update("trade", ticks(1));
    for (const socket of plant.subscribers.keys()) socket.write(encode([k.symbol("upd"), k.symbol("trade"), 1]));
    plant.update("trade", ticks(2));
    await sees(["01:0", "02:1,2"]);
    expect(errors).toEqual([expect.stringContaining("4 columns")]);
  });
});

describe("a day that has ended", () => {
  test("stays until each table is whole on disk, with every row and column", async () => {
    const { root, plant, follow } = await setUp({ schemas: { trade: ticks() } });
    plant.update("trade", ticks(1, 2));
    const ends = [];
    const { db, live, errors, ids, has } = await follow({ onEndOfDay: (date) => ends.push(date) });
    plant.endDay();
    await has({ date: "2026-01-03", unsaved: ["2026-01-02"] });
    expect(ends).toEqual(["2026-01-02"]);

    await writePartition(root, "2026.01.02", { trade: ticks(1) });
    await db.refresh();
    expect(await ids()).toEqual(["01:0", "02:1,2"]);
    await expect.poll(() => errors).toEqual([expect.stringContaining("without 1 of its 2 rows")]);
    const narrow = k.table({ sym: k.symbol(["S1", "S2"]), id: [1n, 2n] });
    await writePartition(root, "2026.01.02", { trade: narrow }, { existing: "replace", changeSchema: true });
    await expect.poll(() => errors.at(-1)).toContain("without time, note");
    expect(live.status().unsaved).toEqual(["2026-01-02"]);

    await writePartition(root, "2026.01.02", { trade: ticks(1, 2) }, { existing: "replace", changeSchema: true });
    await has({ unsaved: [], bytes: 0 });
    expect(await ids()).toEqual(["01:0", "02:1,2"]);
  });

  test("is served while q is writing the first partition of its table", async () => {
    const { root, plant, follow } = await setUp();
    plant.update("quote", ticks(1));
    plant.endDay();
    await writeFile(join(root, "2026.01.02", "quote", ".d"), k.symbol(Object.keys(TYPES)));
    const { ids } = await follow();
    expect(await ids("quote", { where: { sym: "S1" } })).toEqual(["02:1"]);
  });

  test("is written with save, parted and with the options given", async () => {
    const { root, plant, follow } = await setUp();
    const { has, errors } = await follow({ save: { compress: { algorithm: "gzip" } } });
    plant.update("trade", ticks(2, 1, 4));
    plant.endDay();
    await has({ date: "2026-01-03", unsaved: [] });
    const db = await loadDir(root);
    onTestFinished(() => db.close());
    const saved = await db.read("trade", { partitions: "2026.01.02", columns: Object.keys(TYPES) });
    expect([toJs(saved), await db.count("quote"), errors]).toEqual([toJs(ticks(1, 4, 2)), 0, []]);
    expect(readFileSync(join(root, "2026.01.02", "trade", "id")).toString("latin1", 0, 8)).toBe("kxzipped");
  });

  test("is saved although it has a column called date, and ints where the database has longs", async () => {
    const rows = (...ids) =>
      k.table(
        ids.map((id) => ({ ...toJs(ticks(id))[0], date: "2026-01-02" })),
        { ...TYPES, id: "int", date: "date" },
      );
    const { plant, follow } = await setUp({ schemas: { trade: rows() } });
    plant.update("trade", rows(1));
    const { ids, has, errors } = await follow({ save: true });
    expect(await ids()).toEqual(["01:0", "02:1"]);
    plant.endDay();
    await has({ date: "2026-01-03", unsaved: [] });
    expect([await ids(), errors]).toEqual([["01:0", "02:1"], []]);
  });

  test("stays, and says why, while it cannot be saved", async () => {
    const { root, plant, follow } = await setUp();
    const { sees, has, errors } = await follow({ save: true });
    writeFileSync(join(root, "2026.01.02"), "");
    plant.update("trade", ticks(1));
    plant.endDay();
    await has({ saveError: expect.any(Error) });
    expect(errors).toContainEqual(expect.stringContaining("2026.01.02"));
    await sees(["01:0", "02:1"]);
    rmSync(join(root, "2026.01.02"));
    await has({ unsaved: [] });
    await sees(["01:0", "02:1"]);
  });

  test("is recovered from its log at a restart, also where only some of it was saved", async () => {
    const { root, plant, follow } = await setUp();
    for (const id of [1, 2]) {
      plant.update("trade", ticks(id));
      plant.update("quote", ticks(10 + id));
      plant.endDay();
    }
    plant.update("trade", ticks(3));
    copyFileSync(plant.logPath(), join(plant.dir, "sym2025.12.01"));
    await writePartition(root, "2026.01.03", { quote: ticks(12) });
    const { ids, live } = await follow();
    expect([await ids(), await ids("quote")]).toEqual([
      ["01:0", "02:1", "03:2", "04:3"],
      ["02:11", "03:12"],
    ]);
    expect(live.status().unsaved).toEqual(["2026-01-02", "2026-01-03"]);

    const saving = await follow({ save: true });
    await saving.has({ unsaved: [] });
    await saving.live.close();
    expect(await saving.ids()).toEqual(["01:0", "02:1", "03:2"]);
  });

  test.each([[[1, 2]], [[1]]])("is whole where %j is saved while a restart looks for the logs", async (saved) => {
    const { root, plant, follow } = await setUp({ schemas: { trade: ticks() } });
    plant.update("trade", ticks(1, 2));
    plant.endDay();
    const spy = vi.spyOn(TickStream.prototype, "loggedDays").mockImplementation(async function () {
      spy.mockRestore();
      await writePartition(root, "2026.01.02", { trade: ticks(...saved) });
      return this.loggedDays();
    });
    expect(await (await follow()).ids()).toEqual(["01:0", "02:1,2"]);
  });

  test("is recovered where its table is short, or an older partition lacks it", async () => {
    const { root, plant, follow } = await setUp();
    for (const id of [1, 3]) {
      plant.update("trade", ticks(id, id + 1));
      plant.endDay();
    }
    await writePartition(root, "2026.01.02", { quote: ticks() });
    rmSync(join(root, "2026.01.02", "trade"), { recursive: true });
    await writePartition(root, "2026.01.03", { trade: ticks(3) });
    const { ids, has } = await follow();
    expect(await ids()).toEqual(["01:0", "02:1,2", "03:3,4"]);
    await writePartition(root, "2026.01.03", { trade: ticks(4) }, { existing: "merge" });
    await has({ unsaved: ["2026-01-02"] });
    expect((await follow()).live.status().unsaved).toEqual(["2026-01-02"]);
  });

  test("is an error at a restart, and never empty, until the tickerplant's logs have been read", async () => {
    const { root, plant, follow } = await setUp();
    plant.update("trade", ticks(1));
    plant.update("quote", ticks(2));
    plant.endDay();
    await writePartition(root, "2026.01.02", { quote: ticks(2) });
    await plant.stop();
    const { db, ids, sees } = await follow({ reconnect: { ...QUICKLY, atStart: true } });
    const day = { partitions: "2026.01.02" };
    await fails(db.count("trade", day), UNAVAILABLE, "127.0.0.1");
    expect([await ids("quote", day), await ids("trade", HISTORY)]).toEqual([["02:2"], ["01:0"]]);
    await plant.start();
    let count;
    while (count === undefined) count = await sleep(1).then(() => db.count("trade", day).catch(() => undefined));
    expect(count).toBe(1);
    await sees(["01:0", "02:1"]);
  });

  test("stays while q has yet to finish its strings, or is sorting it on disk", async () => {
    const { root, plant, follow } = await setUp({ schemas: { trade: ticks() } });
    plant.update("trade", ticks(2, 1));
    const { db, live, has } = await follow();
    const [unsorted, sorted] = [join(tempDir(), "t"), join(tempDir(), "t")];
    await writeSplayed(unsorted, ticks(2, 1), { root });
    await writeSplayed(sorted, ticks(1, 2), { root, parted: "sym" });
    const dir = join(root, "2026.01.02", "trade");
    const copy = (from, ...files) => files.forEach((file) => copyFileSync(join(from, file), join(dir, file)));
    async function expectHeld() {
      await sleep(200);
      const rows = toJs(await db.read("trade", { partitions: "2026.01.02", columns: Object.keys(TYPES) }));
      expect([rows, live.status().unsaved]).toEqual([toJs(ticks(2, 1)), ["2026-01-02"]]);
    }

    plant.endDay();
    cpSync(unsorted, dir, { recursive: true });
    copy(sorted, "time", "id");
    await expectHeld();
    copy(sorted, "sym", "note");
    writeFileSync(join(dir, "note#"), readFileSync(join(sorted, "note#")).subarray(0, -12));
    await expectHeld();
    copy(sorted, "note#");
    await has({ unsaved: [] });
  });

  test("is an error while its log is cut off, and no fault if the tickerplant was down and it has none", async () => {
    const { plant, follow } = await setUp();
    const { db, sees, has } = await follow();
    plant.drop();
    plant.update("trade", ticks(1));
    const log = plant.logPath();
    const stopped = plant.stop();
    renameSync(log, `${log}-whole`);
    writeFileSync(log, readFileSync(`${log}-whole`).subarray(0, -1));
    await stopped;
    plant.endDay();
    plant.endDay();
    await plant.start();
    await has({ state: "live", date: "2026-01-04", unsaved: ["2026-01-02"] });
    await fails(db.count("trade"), UNAVAILABLE, "part of the way");
    renameSync(`${log}-whole`, log);
    await sees(["01:0", "02:1"]);
  });
});

describe("follow refuses", () => {
  test("what would leave today short, and a second tickerplant", async () => {
    const { plant, follow } = await setUp();
    await fails(follow({ replay: false }), "InvalidOptionException", "replay");
    await fails(follow({ syms: "A", save: true }), "InvalidOptionException", "syms");
    await fails((await follow()).db.follow({ port: plant.port }), "InvalidOptionException", "already");
    await fails((await setUp({ dir: undefined })).follow(), "UpdatesMissedException", "chained");
  });

  test("a table that would hide one which is not partitioned", async () => {
    const { plant } = await setUp();
    const db = await loadDir(await databaseOf({ quote: ticks(1) }));
    await fails(db.follow({ port: plant.port }), "InvalidOptionException", "splayed");
    await (await db.follow({ port: plant.port, tables: "trade" })).close();
  });

  test("a database that is not partitioned by date", async () => {
    const db = await loadDir(await databaseOf({ "2026.01/trade": ticks(1) }));
    await fails(db.follow({ port: 1 }), "InvalidOptionException", "month");
  });
});

const unchanged = sharedDatabaseOf({ trade: ticks() });

testOptions("Database.follow", {
  async call(options) {
    const db = await loadDir(unchanged());
    const { port, stop } = await startTickerplant({ schemas: {}, dir: tempDir() });
    await db.follow({ port, ...options }).finally(() => db.close().then(stop));
  },
  valid: { tables: ["trade", ["trade"]], save: [true, {}], "save.domain": ["sym"], maxBytes: [1000], logDir: ["logs"] },
});

describeWith("test data", "a log that kdb+ wrote", () => {
  const NAMES = {
    trade: ["time", "sym", "price", "size", "stop", "cond", "ex", "side"],
    quote: ["time", "sym", "bid", "ask", "bsize", "asize", "mode", "ex", "src"],
  };

  test.each(["testoldlog", "stpnone_20201006204450"])("%s is replayed, queried and saved", async (name) => {
    const updates = { trade: [], quote: [] };
    let count = 0;
    for await (const { values } of readLog(realPath("tplog", name))) {
      const table = toJs(values[1]);
      updates[table].push(k.table(new Map(values[2].values.map((column, i) => [NAMES[table][i], column]))));
      count++;
    }
    const [trade, quote] = [concat(updates.trade), concat(updates.quote)];
    const schemas = { trade: trade.slice(0, 0), quote: quote.slice(0, 0) };
    const [root, dir] = [tempDir(), tempDir()];
    await writePartition(root, "2020.10.05", schemas);
    // The tickerplant takes its count from the header, which q leaves at zero.
    const log = readFileSync(realPath("tplog", name));
    log.writeUInt32LE(count, 4);
    writeFileSync(join(dir, "sym2020.10.06"), log);
    const plant = await startTickerplant({ schemas, dir, date: "2020-10-06" });
    onTestFinished(plant.stop);
    const db = await loadDir(root);
    onTestFinished(() => db.close());
    const live = await db.follow({ port: plant.port, save: true });

    const volumes = new Map();
    for (const { sym, size } of toJs(trade)) volumes.set(sym, (volumes.get(sym) ?? 0) + size);
    const bySymbol = async () => {
      const rows = toJs(await db.query("trade", { by: "sym", select: { volume: { sum: "size" } } }));
      return new Map(rows.map(({ sym, volume }) => [sym, Number(volume)]));
    };
    expect(toJs(await db.read("quote", { columns: NAMES.quote }))).toEqual(toJs(quote));
    expect(await bySymbol()).toEqual(volumes);
    plant.endDay();
    await expect.poll(() => live.status()).toMatchObject({ date: "2020-10-07", unsaved: [] });
    expect([await bySymbol(), await db.count("quote")]).toEqual([volumes, quote.length]);
  });
});
