import { rmSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { k } from "@kc/kdb";
import { writeFile } from "@kc/kdb/disk";
import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { check, loadDir } from "../index.js";
import { databaseOf, rewrite, trades } from "../testing/databases.js";
import { flatEnumeration, nestedEnumeration } from "../testing/enumerations.js";
import { expectFailure, run, script } from "../testing/helpers.js";

async function problemsOf(root, options) {
  const problems = await check(root, options);
  for (const { message, path, kind } of problems) if (!kind.startsWith("missing")) expect(message).toContain(path);
  return problems.map(({ kind, path }) => `${relative(root, path)} ${kind}`);
}

test("partitions are compared with one another", async () => {
  const root = await databaseOf({
    "1/trade": k.table({ sym: k.symbol(["A"]) }),
    "2/trade": trades("A"),
    "2/quote": trades("A"),
    "3/trade": trades("A"),
    "3/quote": trades(),
    "4/trade": k.table({ sym: k.symbol(["A"]), size: k.int([1]) }),
    "4/quote": trades("A"),
  });
  expect(await problemsOf(root)).toEqual([
    "1/quote missing-table",
    "1/trade/size missing-column",
    "4/trade/size type-change",
  ]);
});

test("the column whose length differs from most is the one reported", async () => {
  const root = await databaseOf({ t: [{ a: 1, b: 1, c: 1 }] });
  await writeFile(join(root, "t", "a"), [1, 2]);
  expect(await check(root)).toMatchObject([{ kind: "length-mismatch", table: "t", column: "a" }]);
});

test("odd folders are reported", async () => {
  const odd = {
    "lost+found/x": "",
    "2026.12.24.bak/trade/x": "",
    "2026.12.25/trade/sym": "",
    "2026.12.24/trade.old/x": "",
    README: "fine",
  };
  expect(await problemsOf(await databaseOf({ "2026.12.24/trade": trades("A") }, odd))).toEqual([
    "2026.12.24.bak unexpected-entry",
    "2026.12.24/trade.old unexpected-entry",
    "2026.12.25/trade incomplete-table",
    "lost+found unexpected-entry",
  ]);
});

test("segments that are missing, and partitions where .Q.par would not look", async () => {
  const root = await databaseOf(
    { "a/0/t": trades("A"), "a/1/t": trades("A"), "b/4/t": trades("A"), "7/t": trades("A") },
    { "par.txt": "a\nb\nc" },
  );
  expect(await problemsOf(root)).toEqual(["7 unexpected-entry", "a/1 wrong-segment", "c missing-segment"]);
});

test("a sym file that is cut off in what was appended is reported with the rows that need it", async () => {
  const root = await databaseOf({ "1/t": trades("AA"), "2/t": trades("BB") });
  rewrite(join(root, "sym"), (bytes) => bytes.subarray(0, -1));
  expect(await problemsOf(root)).toEqual(["2/t/sym index-out-of-range", "sym stray-bytes"]);
});

test("only a deep check compares early rows with their domain", async () => {
  const root = await databaseOf({ t: k.table({ sym: k.symbol(Array(70_000).fill("A")) }) });
  rewrite(join(root, "t", "sym"), (bytes) => bytes.fill(9, 4096, 4097));
  expect(await check(root)).toEqual([]);
  expect(await check(root, { deep: true })).toMatchObject([{ kind: "index-out-of-range", column: "sym", count: 1 }]);
});

test("a folder that is no database is an error, and a signal ends a check", async () => {
  await expectFailure(check(tempDir({ notes: "text" })), "FolderIsNotADatabaseException");
  await expect(check(await databaseOf({ t: trades("A") }), { signal: AbortSignal.abort("enough") })).rejects.toBe(
    "enough",
  );
});

test("stray bytes after a list of symbols are reported, and its whole symbols are used", async () => {
  const root = await databaseOf({ "1/t": trades("A", "B") });
  for (const path of ["sym", "1/t/.d"]) rewrite(join(root, path), (bytes) => Buffer.concat([bytes, Buffer.from("\n")]));
  expect(await problemsOf(root)).toEqual(["1/t/.d stray-bytes", "sym stray-bytes"]);
  expect((await (await loadDir(root)).read("t")).column("sym").values).toEqual(["A", "B"]);
});

test("enumerations in nested columns and single files are compared with their domain", async () => {
  const root = await databaseOf({ t: trades("A", "B") });
  await nestedEnumeration(join(root, "nested"), [0, 2, 3]);
  flatEnumeration(join(root, "flat"), [1, 2]);
  expect(await check(root)).toMatchObject([
    { kind: "index-out-of-range", path: join(root, "flat"), count: 1 },
    { kind: "index-out-of-range", table: "nested", column: "a", count: 2 },
  ]);
  rmSync(join(root, "t"), { recursive: true });
  rmSync(join(root, "sym"));
  expect(await problemsOf(root)).toEqual(["flat unserved-data", "sym missing-domain"]);
  rmSync(join(root, "flat"));
  expect(await problemsOf(root)).toEqual(["sym missing-domain"]);
});

test("data that is not served is named, with the reason", async () => {
  const root = await databaseOf({ "1/trade": trades("A"), ".dqe.results": trades("A"), loose: trades("A") });
  await writeFile(join(root, "1", "quote"), trades("A"));
  rmSync(join(root, "loose", ".d"));
  expect(await problemsOf(root)).toEqual([
    ".dqe.results unserved-data",
    "1/quote unserved-data",
    "loose incomplete-table",
  ]);
});

test("running out of open files is an error of its own, and never damage", async () => {
  const root = await databaseOf({
    "1/t": [{ a: "text", b: 1, c: k.symbol("A") }],
    "2/t": [{ a: "more", b: 2, c: k.symbol("B") }],
  });
  const limited = ["-c", 'ulimit -n 64; exec "$@"', "sh", process.execPath, script("starved-check"), root];
  expect(new Set(JSON.parse((await run("sh", limited)).stdout))).toEqual(
    new Set(["ResourcesExhaustedException", "clean"]),
  );
});

test("a sym file in a segment is reported, unless it is a link to the root's", async () => {
  const root = await databaseOf({ "a/0/t": trades("A"), "b/1/t": trades("A") }, { "par.txt": "a\nb" });
  await writeFile(join(root, "a", "sym"), k.symbol(["B"]));
  symlinkSync(join(root, "sym"), join(root, "b", "sym"));
  expect(await problemsOf(root)).toEqual(["a/sym domain-in-segment"]);
});

test("a deep check reports times that are out of order, between partitions or within a parted symbol", async () => {
  const at = (...days) => k.timestamp(days.map((day) => day && `2026-01-0${day}`));
  const root = await databaseOf({
    "1/t": k.table({ sym: k.parted(k.symbol(["A", "A", "B"])), time: at(2, 3, 1) }),
    "2/t": k.table({ sym: k.symbol(["A", "A", "A"]), time: at(5, 2, null) }),
    "3/t": k.table({ sym: k.symbol(["A"]), time: at(4) }),
    "4/t": k.table({ sym: k.parted(k.symbol(["A", "A"])), time: at(7, 6) }),
  });
  expect([await problemsOf(root), await problemsOf(root, { deep: true })]).toEqual([
    [],
    ["3/t/time times-out-of-order", "4/t/time times-out-of-order"],
  ]);
});
