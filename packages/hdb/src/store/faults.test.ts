import {
  appendFileSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { k, streamCsv, toJs, typeName } from "@kc/kdb";
import { openFile, readSymbolFile, writeFile } from "@kc/kdb/disk";
import { describe, expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { loadDir } from "../index.js";
import { databaseOf, overwrite, rewrite, trades } from "../testing/databases.js";
import { collect, expectFailure } from "../testing/helpers.js";
import { Pool } from "./pool.js";

const numbered = (length, add = 0) =>
  k.table({ a: new Float64Array(length).map((_, row) => row + add), b: new Float64Array(length).fill(add) });
const threeDays = () => databaseOf(Object.fromEntries([1, 2, 3].map((day) => [`2026.01.0${day}/t`, trades("A")])));

describe("rows that cannot be served fail the reads that could need them", () => {
  const misname = (name) => (root) => renameSync(join(root, "2026.01.02"), join(root, name));

  test.each([
    ["a folder with dashes", misname("2026-01-02"), "DataIsNotServedException"],
    ["a folder of digits", misname("20260102"), "DataIsNotServedException"],
    ["a lost .d", (root) => rmSync(join(root, "2026.01.02/t/.d")), "DataUnavailableException"],
    [
      "a .d that lists nothing",
      (root) => writeFile(join(root, "2026.01.02/t/.d"), k.symbol([])),
      "DataUnavailableException",
    ],
    [
      "a broken link",
      (root) => (misname(".away")(root), symlinkSync("nowhere", join(root, "2026.01.02"))),
      "DataUnavailableException",
    ],
  ])("%s", async (_, damage, code) => {
    const root = await threeDays();
    await damage(root);
    const db = await loadDir(root);
    for (const options of [{}, { partitions: "2026.01.02" }, { from: "2026-01-02" }])
      await expectFailure(db.count("t", options), code);
    const skipped = [];
    expect(await db.count("t", { onError: (_, partition) => skipped.push(partition) })).toBe(2);
    expect([skipped, await db.count("t", { where: { date: "2026-01-03" } })]).toEqual([["2026.01.02"], 1]);
  });

  test("a table that vanishes from a partition, until a refresh", async () => {
    const root = await threeDays();
    const db = await loadDir(root);
    rmSync(join(root, "2026.01.02/t"), { recursive: true });
    await expectFailure(db.count("t"), "DataUnavailableException", "refresh");
    await db.refresh();
    expect(await db.count("t")).toBe(2);
  });

  test.each([
    ["a damaged column", (dir) => rewrite(join(dir, "time"), () => "damaged"), "FileIsNotKdbDataException"],
    [
      "a table in one file",
      (dir) => (rmSync(dir, { recursive: true }), writeFile(dir, trades("A"))),
      "DataIsNotServedException",
    ],
  ])("%s in the day before a window, which its session may run into", async (_, damage, code) => {
    const day = (time) => k.table({ time: k.timespan([time]) });
    const root = await databaseOf({ "2026.01.01/t": day("25:00"), "2026.01.02/t": day("10:00") });
    await damage(join(root, "2026.01.01/t"));
    const db = await loadDir(root);
    await expectFailure(db.count("t", { from: "2026-01-02" }), code, "2026.01.01");
    expect(await db.count("t", { from: "2026-01-02", partitions: "2026.01.02" })).toBe(1);
  });
});

test("with onError, a partition that is damaged late in the day counts not at all", async () => {
  const notes = (length) => k.table({ note: Array(length).fill("text"), one: new Int32Array(length).fill(1) });
  const root = await databaseOf({ "1/t": notes(3), "2/t": notes(5_000), "3/t": notes(4) });
  rewrite(join(root, "2/t/note#"), (bytes) => bytes.subarray(0, -100));
  const db = await loadDir(root);
  const skipped = [];
  const options = { where: { note: { like: "t*" } }, onError: (_, partition) => skipped.push(partition) };
  expect([
    await db.count("t", options),
    (await db.read("t", options)).length,
    (await db.query("t", { ...options, orderBy: "one" })).length,
    toJs(await db.query("t", { ...options, select: { n: { avg: "one" }, all: { sum: "one" } } }))[0].all,
    (await collect(db.scan("t", options))).reduce((sum, { length }) => sum + length, 0),
  ]).toEqual([7, 7, 7, 7n, 7]);
  expect(skipped).toEqual(Array(5).fill("2"));
});

describe("files that change in place", () => {
  test.each([2_000, 3_000, 1_500])("fail a scan if they are overwritten with %i rows", async (length) => {
    const root = await databaseOf({ t: numbered(2_000) });
    const scan = (await loadDir(root)).scan("t", { batchSize: 600 });
    await scan.next();
    overwrite(await databaseOf({ t: numbered(length, 7) }), root);
    await expectFailure(collect(scan), "DataUnavailableException", "overwritten");
  });

  test("are waited for while some columns are old and some are new", async () => {
    const [root, next] = [await databaseOf({ t: numbered(2) }), await databaseOf({ t: numbered(2, 7) })];
    const db = await loadDir(root);
    const copy = (name) => writeFileSync(join(root, "t", name), readFileSync(join(next, "t", name)));
    copy("a");
    const reading = db.read("t");
    await db.read("t", { columns: ["a"] });
    await db.read("t", { columns: ["b"] });
    copy("b");
    expect(toJs(await reading)).toEqual(toJs(numbered(2, 7)));
  });

  test("leave a scan its rows if they are appended to", async () => {
    const root = await databaseOf({ t: numbered(2_000) });
    const scan = (await loadDir(root)).scan("t", { batchSize: 600 });
    await scan.next();
    for (const name of ["a", "b"]) appendFileSync(join(root, "t", name), Float64Array.of(1));
    expect((await collect(scan)).map(({ length }) => length)).toEqual([600, 600, 200]);
  });

  test("are waited for while q has yet to write their .d file", async () => {
    const root = await threeDays();
    const db = await loadDir(root);
    const [list, away] = [join(root, "2026.01.02/t/.d"), join(tempDir(), ".d")];
    renameSync(list, away);
    setTimeout(() => renameSync(away, list), 200);
    expect(await db.count("t")).toBe(3);
  });

  test("are unavailable, and not damaged, during a slow append", async () => {
    const root = await databaseOf({ t: k.table({ a: [1], b: [1], c: [1] }) });
    const db = await loadDir(root);
    const began = new Date(Date.now() - 3_000);
    for (const path of [join(root, "t/a"), join(root, "t/b")]) {
      appendFileSync(path, Float64Array.of(2));
      utimesSync(path, began, began);
    }
    for (const call of [db.count("t"), db.read("t", { columns: ["a", "b"] })].map((each) =>
      expectFailure(each, "DataUnavailableException", "appended"),
    ))
      await call;
    appendFileSync(join(root, "t/c"), Float64Array.of(2));
    expect(await db.count("t")).toBe(2);
  });

  test("are noticed by the cache even if their size and time stay", async () => {
    const root = await databaseOf({ t: numbered(10_000) });
    const path = join(root, "t/a");
    const isSettled = async () => {
      const file = await openFile(path);
      await file.close();
      return file.version !== undefined;
    };
    await expect.poll(isSettled).toBe(true);
    const db = await loadDir(root);
    const count = () => db.count("t", { where: { a: { lt: 0 } } });
    expect([await count(), await count()]).toEqual([0, 0]);
    rewrite(path, (bytes) => (bytes.writeDoubleLE(-1, 16 + 8 * 5_000), bytes));
    expect(await count()).toBe(1);
  });

  test.each([10, 200_000])(
    "a domain of %i symbols grows in place, and is read anew if it is rewritten",
    async (length) => {
      const path = join(tempDir(), "sym");
      await writeFile(path, k.symbol(Array.from({ length }, (_, index) => `S${index}`)));
      const first = await readSymbolFile(path);
      appendFileSync(path, "NEW\0HAL");
      const second = await readSymbolFile(path, first);
      appendFileSync(path, "F\0");
      const third = await readSymbolFile(path, second);
      expect([third.symbols === first.symbols, third.symbols.slice(length), third.end]).toEqual([
        true,
        ["NEW", "HALF"],
        statSync(path).size,
      ]);
      writeFileSync(path, `${readFileSync(path, "latin1").replace("S5\0", "OTHER\0")}MORE\0`, "latin1");
      expect([(await readSymbolFile(path, third)).symbols[5], third.symbols[5]]).toEqual(["OTHER", "S5"]);
    },
  );
});

describe("a column whose type changes", () => {
  const days = async (...columns) =>
    loadDir(await databaseOf(Object.fromEntries(columns.map((v, at) => [`2026.01.0${at + 1}/t`, k.table({ v })]))));

  test.each([
    [k.int([5, null, Infinity]), k.long([7]), k.long([5, null, Infinity, 7])],
    [k.long([2n ** 40n]), k.short([7]), k.long([2n ** 40n, 7])],
    [k.long([5, null]), k.real([0.5]), k.float([5, null, 0.5])],
    [k.minute(["09:30"]), k.timespan(["10:00"]), k.timespan(["09:30", "10:00"])],
    [k.time(["09:30"]), k.timestamp(["2026-01-02T10:00"]), k.timestamp(["2026-01-01T09:30", "2026-01-02T10:00"])],
    [k.symbol(["A"]), k.list([k.string("bc")]), k.list([k.string("A"), k.string("bc")])],
  ])("is widened in every kind of call (%#)", async (before, after, joined) => {
    const db = await days(before, after);
    const [read, batches] = [await db.read("t"), await collect(db.scan("t"))];
    expect([read, ...batches].map((table) => typeName(table.column("v").type))).toEqual(
      Array(3).fill(typeName(joined.type)),
    );
    expect([toJs(read.column("v")), batches.flatMap((batch) => toJs(batch.column("v")))]).toEqual([
      toJs(joined),
      toJs(joined),
    ]);
    expect(await db.count("t", { where: { v: joined.at(0) } })).toBe(1);
  });

  test.each([
    [k.symbol(["A"]), k.long([7]), "symbol in 2026.01.01 and long in 2026.01.02"],
    [k.float([0.5]), k.long([2n ** 53n + 1n]), "2026.01.02"],
  ])("is refused before the first batch if no type holds it (%#)", async (before, after, mention) => {
    const db = await days(before, after);
    for (const call of [() => db.scan("t").next(), () => db.read("t", { onError() {} })]) {
      await expectFailure(call(), "ColumnTypeChangedException", "Column v", mention);
    }
    expect(toJs((await db.read("t", { partitions: "2026.01.01" })).column("v"))).toEqual(toJs(before));
  });
});

test("a named partition gives a column that the newest has dropped", async () => {
  const db = await loadDir(await databaseOf({ "1/t": [{ a: 1, old: 2 }], "2/t": [{ a: 3 }] }));
  expect(toJs(await db.read("t", { partitions: 1 }))).toEqual([{ int: 1n, a: 1, old: 2 }]);
});

test("a scan that matches nothing still has its columns", async () => {
  const db = await loadDir(await threeDays());
  expect(
    Buffer.concat(await collect(streamCsv(db.scan("t", { where: { sym: "Z" } }))))
      .toString()
      .trim(),
  ).toBe("date,sym,size");
});

describe("limits", () => {
  test("count the strings and the running values that groups hold", async () => {
    const id = new Int32Array(500).map((_, row) => row);
    const db = await loadDir(await databaseOf({ t: k.table({ id, note: Array(500).fill("x".repeat(4_000)) }) }), {
      maxResultBytes: 1e6,
    });
    const select = Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`m${at}`, { max: "id" }]));
    for (const options of [{}, { select }])
      await expectFailure(db.query("t", { by: "id", ...options }), "ResultTooLargeException", "maxResultBytes");
    expect((await db.query("t", { by: "id", select: { m: { max: "id" } } })).length).toBe(500);
  });

  test("a pool gives a principal half, and keeps room for small takers", () => {
    const pool = new Pool(800, 10);
    const take = (principal, amount) => pool.resize(principal, 0, amount);
    expect([take("ann", 300), take("ann", 200), take("ann", 100), take("ann", 10)]).toEqual([true, false, true, true]);
    expect([take("bo", 300), take("bo", 290), take("cy", 11), take("cy", 10)]).toEqual([false, true, false, true]);
    expect([pool.resize("ann", 300, 0), take("cy", 200)]).toEqual([true, true]);
  });

  test("one principal's open scans of a wide table leave files for another's", async () => {
    const row = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`c${index}`, index]));
    const db = await loadDir(await databaseOf({ t: [row, row] }));
    const controller = new AbortController();
    const scans = Array.from({ length: 25 }, () =>
      db.scan("t", { batchSize: 1, principal: "ann", signal: controller.signal }),
    );
    const firsts = Promise.allSettled(scans.map((scan) => scan.next()));
    expect((await db.read("t", { principal: "bo" })).length).toBe(2);
    controller.abort();
    await firsts;
    await Promise.all(scans.map((scan) => scan.return()));
  });
});
