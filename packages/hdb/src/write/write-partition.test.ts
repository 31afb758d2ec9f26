import { existsSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { k, toJs } from "@kc/kdb";
import { readCompression, readFile, writeFile, writeSplayed } from "@kc/kdb/disk";
import { expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { tempDir } from "#test-support/temp.js";
import { check, writePartition, kdb, loadDir } from "../index.js";
import { copyOf, realPath, trades } from "../testing/databases.js";
import { contentOf, expectFailure, otherFileSystem } from "../testing/helpers.js";

const DAY = "2026.01.05";
const columnOf = async (root, table, name) => toJs((await (await loadDir(root)).read(table)).column(name));

test("tables are sorted stably, parted, enumerated and compressed, and other tables stay", async () => {
  const root = join(tempDir(), "new", "hdb");
  const trade = k.table({ size: k.int([1, 2, 3, 4]), sym: k.symbol(["VOD", "BP", "VOD", "BP"]) });
  await writePartition(root, DAY, { trade: trades("OLD"), news: [{ id: 2 }, { id: 1 }] });
  await writePartition(`:${root}`, new Date("2026-01-05T12:00Z"), new Map([["trade", trade]]), {
    compress: { algorithm: "gzip", level: 9, blockSize: 8192 },
    existing: "replace",
  });
  expect([await columnOf(root, "trade", "size"), await columnOf(root, "news", "id")]).toEqual([
    [2n, 4n, 1n, 3n],
    [2, 1],
  ]);
  expect((await readFile(join(root, DAY, "trade", ".d"))).values).toEqual(["sym", "size"]);
  expect((await readFile(join(root, "sym"))).values).toEqual(["OLD", "VOD", "BP"]);
  expect(await kdb.getAttribute(join(root, DAY, "trade", "sym"))).toBe("p");
  expect(await readCompression(join(root, DAY, "trade", "size"))).toMatchObject({
    algorithm: 2,
    level: 9,
    blockSize: 8192,
  });
  expect([await check(root, { deep: true }), readdirSync(root)]).toEqual([[], [".sym.count$", DAY, "sym"]]);
});

test("another column, no column and another domain can be chosen, and an empty table is parted too", async () => {
  const root = tempDir();
  const table = k.table({ sym: k.symbol(["b", "a"]), ex: k.symbol(["N", "L"]) });
  await writePartition(root, 1, { t: table, none: table.slice(0, 0) }, { parted: "ex", domain: "names" });
  await writePartition(root, 1, { u: table }, { parted: false, domain: "names" });
  expect([await columnOf(root, "t", "ex"), await columnOf(root, "u", "ex")]).toEqual([
    ["L", "N"],
    ["N", "L"],
  ]);
  expect([await kdb.getAttribute(join(root, "1", "none", "ex")), readdirSync(root)]).toEqual([
    "p",
    [".names.count$", "1", "names"],
  ]);
});

test("par.txt places a new partition, and one that is in another segment is written where it is", async () => {
  const root = tempDir({ "par.txt": "a\r\nb\r\n" });
  for (const partition of [0, 1]) await writePartition(root, partition, { t: trades("A") });
  expect(["a", "b"].map((segment) => readdirSync(join(root, segment)))).toEqual([["0"], ["1"]]);
  renameSync(join(root, "b", "1"), join(root, "a", "1"));
  await writePartition(root, 1, { t: trades("B") }, { existing: "replace" });
  expect(await columnOf(root, "t", "sym")).toEqual(["A", "B"]);
  await writeSplayed(join(root, "b", "1", "t"), trades("C"), { root });
  await expectFailure(
    writePartition(root, 1, { t: trades("D") }),
    "InvalidPartitionException",
    join(root, "a", "1", "t"),
  );
});

test("a lost segment or domain is not made again", async () => {
  const root = tempDir({ "par.txt": "a\nb" });
  await writePartition(root, 0, { t: trades("A") });
  rmSync(join(root, "b"), { recursive: true });
  await expectFailure(writePartition(root, 1, { t: trades("B") }), "DataUnavailableException", join(root, "b"));
  rmSync(join(root, "sym"));
  await expectFailure(writePartition(root, 2, { t: trades("B") }), "DomainFileMissingException", "wrong symbols");
  expect(readdirSync(root).sort()).toEqual([".sym.count$", "a", "par.txt"]);
});

test("a lost domain is not made again when only old partitions use it", async () => {
  const root = tempDir();
  await writePartition(root, 0, { t: trades("A") });
  rmSync(join(root, "sym"));
  for (const partition of [1, 2, 3]) await writePartition(root, partition, { prices: [{ price: 1 }] });
  await expectFailure(writePartition(root, 4, { t: trades("B") }), "DomainFileMissingException", join("0", "t"));
  expect(existsSync(join(root, "sym"))).toBe(false);
});

test("a table that is a link to another file system, or one file, is replaced", async () => {
  const [root, elsewhere] = [tempDir(), otherFileSystem()];
  await writeFile(join(root, "1", "flat"), trades("A"));
  await writeSplayed(join(elsewhere, "t"), trades("A"), { root });
  symlinkSync(join(elsewhere, "t"), join(root, "1", "t"));
  await writePartition(root, 1, { t: trades("B", "C"), flat: trades("D") }, { existing: "replace" });
  expect([await kdb.getLength(join(elsewhere, "t")), await columnOf(root, "flat", "sym")]).toEqual([2, ["D"]]);
});

const keyed = k.dictionary(trades("A"), k.table([{ a: 1 }]));

test.each([
  [DAY, {}, {}, "InvalidArgumentException", "by name"],
  [DAY, trades("A"), {}, "InvalidArgumentException", "no name"],
  [DAY, { "../t": trades("A") }, {}, "InvalidArgumentException", "../t"],
  [DAY, { "t.new": trades("A") }, {}, "InvalidArgumentException", "t.new"],
  ["2026.01", { t: trades("A") }, {}, "InvalidPartitionException", "by date"],
  ["soon", { t: trades("A") }, {}, "InvalidPartitionException", "soon"],
  [DAY, { t: trades("A"), u: keyed }, {}, "InvalidTableException", "no keys"],
  [DAY, { t: trades("A"), u: 5 }, {}, "InvalidTableException", "table u"],
  [DAY, { t: trades("A", "A"), u: [{ sym: "text" }] }, {}, "InvalidTableException", '"symbol"'],
  [DAY, { t: [{ date: k.date("2026.01.06"), a: 1 }] }, {}, "InvalidTableException", "values other than"],
  [DAY, { t: [{ date: 20260105, a: 1 }] }, {}, "InvalidTableException", "column date"],
  [DAY, { t: [{ "a/b": 1 }] }, {}, "InvalidTableException", "a/b"],
  [DAY, { u: k.table({ a: k.grouped(k.int([1])) }) }, {}, "InvalidTableException", join(DAY, "u", "a")],
  [DAY, { t: trades("A") }, { parted: "ticker" }, "ColumnDoesNotExistException", "sym, size"],
  [DAY, { t: trades("A") }, { types: { Size: "long" } }, "ColumnDoesNotExistException", "Size"],
  [DAY, { t: trades("A") }, { types: { size: "int" } }, "InvalidTableException", "changeSchema"],
  [DAY, { t: trades("A") }, { domain: "names" }, "InvalidTableException", "changeSchema"],
  [DAY, { t: trades("A") }, { parted: "size" }, "InvalidTableException", "long"],
  [DAY, { t: trades("A") }, { compress: { algorithm: "rar" } }, "InvalidOptionException", "gzip"],
])("refusal %# changes nothing", async (partition, tables, options, code, words) => {
  const root = tempDir();
  await writePartition(root, DAY, { t: trades("A") });
  const before = contentOf(root);
  await expectFailure(writePartition(root, partition, tables, { existing: "replace", ...options }), code, words);
  expect(contentOf(root)).toEqual(before);
});

test("indices from some other domain are refused, and a signal gives up the write", async () => {
  const root = tempDir();
  await writePartition(root, 1, { t: trades("A") });
  const t = k.table({ sym: await readFile(join(root, "1", "t", "sym")) });
  await expectFailure(writePartition(root, 2, { t }), "InvalidTableException", "indices");
  const controller = new AbortController();
  const writing = writePartition(root, 2, { t: trades("A") }, { signal: controller.signal });
  controller.abort("enough");
  await expect(writing).rejects.toBe("enough");
  expect(existsSync(join(root, "2"))).toBe(false);
});

describeWith("test data", "a partition from kdb+", () => {
  test("is the same, byte for byte, after it is read and written back", async () => {
    const root = copyOf("monthly-hdb");
    const xmonthly = await (await loadDir(root)).read("xmonthly", { partitions: "2000.03" });
    rmSync(join(root, "2000.03"), { recursive: true });
    await writePartition(root, "2000.03", { xmonthly });
    expect(contentOf(join(root, "2000.03"))).toEqual(contentOf(realPath("monthly-hdb", "2000.03")));
    expect(readFileSync(join(root, "sym"))).toEqual(readFileSync(realPath("monthly-hdb", "sym")));
  });
});
