import { appendFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { k, toJs, toJson } from "@kc/kdb";
import { readFile, readHeader, writeFile } from "@kc/kdb/disk";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { check, fill, loadDir, writePartition } from "../index.js";
import { createPace } from "../pace.js";
import { copyOf, databaseOf, rewrite, trades } from "../testing/databases.js";
import { contentOf, expectFailure } from "../testing/helpers.js";
import { convert, Inexact } from "./convert.js";

const TYPES = { time: "time", sym: "symbol", size: "long" };
const row = (time, sym, size = 1, more = {}) => ({ time, sym, price: 1.5, size, ...more });
const day = (...rows) => k.table(rows, TYPES);
const MERGE = { existing: "merge" };

async function stored(root, partition, table = "trade") {
  const dir = join(root, String(partition), table);
  const domain = (name) => readFile(join(root, name));
  const read = async (name) => [name, await readFile(join(dir, name), { domain })];
  return k.table(new Map(await Promise.all((await readFile(join(dir, ".d"))).values.map(read))));
}
const cells = async (root, partition, name, table) =>
  JSON.parse(toJson((await stored(root, partition, table)).column(name)));

/** Each column's name, type, attribute, domain and compression, in order. */
async function layoutOf(dir) {
  const describeColumn = async (name) => {
    const { type, attribute, domain, compression } = await readHeader(join(dir, name));
    const { algorithm, level, blockSize } = compression ?? {};
    return [name, type >= 77 ? 0 : type, attribute, domain, algorithm, level, blockSize];
  };
  return Promise.all((await readFile(join(dir, ".d"))).values.map(describeColumn));
}

async function oneDay(options) {
  const root = tempDir();
  await writePartition(root, 1, { trade: day(row("10:00", "VOD")) }, options);
  return root;
}

describe("rows fit the table", () => {
  test("by name, with its types, layout and order of rows", async () => {
    const root = await oneDay({ compress: { algorithm: "gzip", level: 2 }, domain: "names" });
    const rows = [
      { size: 3, price: 2n, sym: "VOD", time: "11:00:00" },
      { size: k.int(5), price: null, sym: "VOD", time: "09:00:00.250" },
      { size: 7n, price: 1, sym: "BP", time: "12:00" },
    ];
    await writePartition(root, 2, { trade: rows });
    expect(toJs(await stored(root, 2)).map(({ size, price }) => [Number(size), price])).toEqual([
      [7, 1],
      [5, null],
      [3, 2],
    ]);
    expect(await layoutOf(join(root, "2", "trade"))).toEqual(await layoutOf(join(root, "1", "trade")));
  });

  test.each([
    [{ time: "10:00", sym: "A", px: 1, size: 1 }, "no column px, and the new rows lack the column price"],
    [row("10:00", "A", 1.5), "column size"],
    [row("10:00", "A", 2 ** 53), "column size"],
    [row("10:00:00.0001", "A"), "column time"],
    [row(36_000_000, "A"), "column time"],
    [row(new Date(), "A"), "column time"],
    [row("2026-01-05T10:00", "A"), "column time"],
    [row("10:00", 700), "column sym"],
    [row("10:00", "A", 1, { price: 2n ** 53n + 1n }), "column price"],
  ])("or row %# is refused by column", async (bad, words) => {
    const root = await oneDay();
    const before = contentOf(root);
    await expectFailure(writePartition(root, 2, { trade: [bad] }), "InvalidTableException", words, "changeSchema");
    expect(contentOf(root)).toEqual(before);
  });

  test("unless the schema is to change, and then what fits still follows the table", async () => {
    const root = await oneDay();
    const trade = [{ venue: "L", time: "10:00", sym: "A", size: 1.5 }];
    await writePartition(root, 2, { trade }, { changeSchema: true, types: { venue: "symbol" } });
    const layout = (await layoutOf(join(root, "2", "trade"))).map(([name, type]) => `${name} ${type}`);
    expect(layout).toEqual(["sym 20", "time 19", "size 9", "venue 20"]);
  });

  test("or the older layout of the partition that they replace", async () => {
    const old = k.table({ size: k.int([1]), note: ["a"], sym: k.grouped(k.symbol(["A"])) });
    const root = await databaseOf({ "1/trade": old, "2/trade": trades("B") });
    const before = await layoutOf(join(root, "1", "trade"));
    await expectFailure(
      writePartition(root, 1, { trade: trades("A") }, { existing: "replace" }),
      "InvalidTableException",
      "column note",
    );
    const trade = await (await loadDir(root)).read("trade", { partitions: 1 });
    await writePartition(root, 1, { trade }, { existing: "replace" });
    expect(await layoutOf(join(root, "1", "trade"))).toEqual(before);
    await writePartition(root, 1, { trade }, { existing: "replace", types: { size: "long" } });
    expect((await layoutOf(join(root, "1", "trade")))[0].slice(0, 2)).toEqual(["size", 7]);
  });

  test("and a compression that cannot be written needs a choice", async () => {
    const root = await oneDay({ compress: { algorithm: "ipc" } });
    rewrite(join(root, "1", "trade", "size"), (bytes) => bytes.fill(5, bytes.length - 44, bytes.length - 43));
    await expectFailure(writePartition(root, 2, { trade: [] }), "InvalidTableException", "algorithm 5");
    await writePartition(root, 2, { trade: [] }, { compress: false });
    expect((await stored(root, 2)).columns).toEqual(["sym", "time", "price", "size"]);
  });

  test("a conversion that is allowed can be undone", async () => {
    const pace = createPace();
    const counts = fc.oneof(
      fc.integer({ min: -3000, max: 3000 }),
      fc.constantFrom(0, 60_000, null, Infinity, -Infinity),
    );
    const kinds = [
      ["short", "int", "long", "real", "float"],
      ["timestamp", "datetime", "date", "month"],
      ["timespan", "time", "second", "minute"],
    ];
    const pairs = kinds.flatMap((kind) => kind.flatMap((from) => kind.map((to) => [from, to])));
    const property = fc.asyncProperty(fc.constantFrom(...pairs), counts, async ([from, to], count) => {
      const given = k[from]([from === "short" && count === 60_000 ? 1 : count]);
      const converted = await convert(given, { type: to }, pace).catch(
        (error) => void expect(error).toBeInstanceOf(Inexact),
      );
      if (converted) expect((await convert(converted, { type: from }, pace)).values).toEqual(given.values);
    });
    await fc.assert(property, { seed: 24, numRuns: rounds(500, 5000) });
    expect((await convert(k.date(["2026-03-01", null]), { type: "month" }, pace)).values).toEqual(
      k.month(["2026-03", null]).values,
    );
  });
});

describe("a table that has rows", () => {
  test("is not written unless the caller says how", async () => {
    const root = await oneDay();
    const trade = [row("09:00", "VOD", 2)];
    await expectFailure(writePartition(root, 1, { trade }), "PartitionHasRowsException", "1 rows", '"merge"');
    await writePartition(root, 1, { trade: [...trade, row("10:00", "VOD", 3), row("11:00", "BP", 4)] }, MERGE);
    expect(await cells(root, 1, "size")).toEqual([4, 2, 1, 3]);
    await writePartition(root, 1, { trade }, { existing: "replace" });
    expect(await cells(root, 1, "size")).toEqual([2]);
  });

  test("loses no row to merges at once, even when the partition is new", async () => {
    const root = await oneDay();
    const sizes = [1, 2, 3, 4, 5];
    await Promise.all(sizes.map((size) => writePartition(root, 2, { trade: [row(`1${size}:00`, "A", size)] }, MERGE)));
    expect(await cells(root, 2, "size")).toEqual(sizes);
  });

  test("takes only one of two plain writes at once", async () => {
    const root = await oneDay();
    const outcomes = await Promise.allSettled(
      [1, 2].map(() => writePartition(root, 2, { trade: [row("10:00", "A")] })),
    );
    expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(["PartitionHasRowsException", undefined]);
  });

  test("keeps every column in a merge that changes the schema", async () => {
    const root = await oneDay();
    const trade = [{ time: "11:00", sym: "VOD", size: 2.5, note: "late" }];
    await writePartition(root, 1, { trade }, { ...MERGE, changeSchema: true });
    const columns = await Promise.all(["price", "size", "note"].map((name) => cells(root, 1, name)));
    expect(columns).toEqual([
      [1.5, null],
      [1, 2.5],
      ["", "late"],
    ]);
  });

  test("is not merged if it is damaged, or points past its domain", async () => {
    const root = await oneDay();
    await writeFile(join(root, "sym"), k.symbol([]));
    await expectFailure(writePartition(root, 1, { trade: [] }, MERGE), "DomainMismatchException");
    await writeFile(join(root, "1", "trade", "size"), k.long([1, 2]));
    await expectFailure(writePartition(root, 1, { trade: [] }, MERGE), "ColumnLengthMismatchException");
    await expectFailure(writePartition(root, 1, { trade: trades() }), "PartitionHasRowsException", "cannot be read");
  });
});

test("a restored sym file takes no new symbols", async () => {
  const root = await oneDay();
  const saved = readFileSync(join(root, "sym"));
  await writePartition(root, 2, { trade: [row("10:00", "IBM")] });
  writeFileSync(join(root, "sym"), saved);
  await expectFailure(writePartition(root, 3, { trade: [row("10:00", "MSFT")] }), "DomainMismatchException", "Restore");
});

test("part of a symbol that a killed writer left hinders no reader, and the next write cuts it off", async () => {
  const root = await oneDay();
  await writePartition(root, 2, { trade: [row("10:00", "IBM")] });
  appendFileSync(join(root, "sym"), "MS");
  expect(toJs((await (await loadDir(root)).read("trade")).column("sym"))).toEqual(["VOD", "IBM"]);
  expect(await check(root)).toMatchObject([{ kind: "stray-bytes", count: 2 }]);
  await writePartition(root, 2, { trade: [row("10:00", "MSFT")] }, MERGE);
  expect([await cells(root, 2, "sym"), await check(root)]).toEqual([["IBM", "MSFT"], []]);
});

describe("missing tables and columns", () => {
  test("a new partition gets empty copies, which can then be written", async () => {
    const root = await oneDay({ compress: { algorithm: "gzip" } });
    await writePartition(root, 2, { news: [{ text: "a" }] });
    expect(await layoutOf(join(root, "2", "trade"))).toEqual(await layoutOf(join(root, "1", "trade")));
    await writePartition(root, 3, { trade: [row("10:00", "A")] });
    await expectFailure(writePartition(root, 3, { news: [{ text: 5 }] }), "InvalidTableException", "string");
    await writePartition(root, 3, { news: [{ text: "b" }] });
    expect((await check(root)).map(({ kind, partition }) => [kind, partition])).toEqual([["missing-table", "1"]]);
  });

  test("fill adds them to old partitions, and rewrites nothing", async () => {
    const length = 70_000;
    const more = {
      ex: k.symbol(["L"]),
      note: ["a"],
      bids: [[1, 2]],
      id: k.guid([null]),
      flag: [true],
      any: [{ a: 1 }],
    };
    const root = await databaseOf({
      "1/trade": k.table({ size: new BigInt64Array(length), own: new Int16Array(length) }),
      "2/trade": k.table({ ...more, size: [1n] }),
      "2/quote": trades("A"),
    });
    const { ino, mtimeMs } = statSync(join(root, "1", "trade", "size"));
    expect(await fill(root)).toEqual([
      { partition: "1", table: "quote", isNew: true, columns: ["sym", "size"] },
      { partition: "1", table: "trade", isNew: false, columns: Object.keys(more) },
    ]);
    const filled = await stored(root, 1);
    expect([filled.length, filled.columns]).toEqual([length, [...Object.keys(more), "size", "own"]]);
    expect(toJson(filled.slice(-1))).toBe(
      '[{"ex":null,"note":"","bids":[],"id":null,"flag":false,"any":[],"size":0,"own":0}]',
    );
    expect(statSync(join(root, "1", "trade", "size"))).toMatchObject({ ino, mtimeMs });
    expect([await fill(root), readdirSync(join(root, "1"))]).toEqual([[], ["quote", "trade"]]);
  });

  test("fill finishes what a killed one began, and writes over no other file", async () => {
    const root = await databaseOf({ "1/t": [{ a: 1 }], "2/t": [{ a: 1, b: 2 }] });
    await writeFile(join(root, "1", "t", "b"), k.float([7]));
    await expectFailure(fill(root), "InvalidTableException", join("1", "t", "b"));
    await writeFile(join(root, "1", "t", "b"), k.float([null]));
    expect((await fill(root)).map(({ columns }) => columns)).toEqual([["b"]]);
  });
});

describeWith("test data", "each partition from kdb+ that is read and written back", () => {
  const names = ["anymap", "appended", "empty", "flights", "gzip", "ipc-compressed", "monthly", "sorted"];
  test.each([...names.map((name) => `${name}-hdb`), "../order-book/hdb"])("is the same in %s", async (name) => {
    const root = copyOf(name);
    const db = await loadDir(root);
    const sorted = (table) => toJson(table).slice(2, -2).split("},{").sort().join();
    for (const partition of db.partitions) {
      for (const table of readdirSync(join(root, partition))) {
        const read = async () => (await loadDir(root)).read(table, { partitions: partition });
        const [rows, layout] = [await read(), await layoutOf(join(root, partition, table))];
        await writePartition(root, partition, { [table]: rows }, { existing: "replace" });
        expect(await layoutOf(join(root, partition, table))).toEqual(layout);
        expect(sorted(await read()) === sorted(rows)).toBe(true);
      }
    }
  });
});
