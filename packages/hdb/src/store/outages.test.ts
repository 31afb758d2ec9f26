import { mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadDir } from "../index.js";
import { databaseOf, trades } from "../testing/databases.js";
import { expectFailure, run, script } from "../testing/helpers.js";

const segmented = () =>
  databaseOf({ "a/2026.01.01/t": trades("A"), "b/2026.01.02/t": trades("B", "C") }, { "par.txt": "a\nb\n" });

test.each(["gone", "empty"])("a segment that is %s fails the reads that need it, until it is back", async (state) => {
  const root = await segmented();
  const [segment, away] = [join(root, "b"), join(root, ".away")];
  const db = await loadDir(root);
  expect(await db.count("t")).toBe(3);
  renameSync(segment, away);
  if (state === "empty") mkdirSync(segment);
  await db.refresh();

  expect(db.unavailable).toMatchObject([{ path: segment }]);
  for (const method of ["count", "read", "query"]) await expectFailure(db[method]("t"), "DataUnavailableException");
  expect(await db.count("t", { to: "2026-01-02" })).toBe(1);

  rmSync(segment, { recursive: true, force: true });
  renameSync(away, segment);
  expect(await db.count("t")).toBe(3);
  await db.refresh();
  expect(db.unavailable).toEqual([]);
});

test("a par.txt that goes away is an outage too, and not an empty database", async () => {
  const root = await segmented();
  const [par, away] = [join(root, "par.txt"), join(root, ".away")];
  const db = await loadDir(root);
  renameSync(par, away);
  for (let refreshes = 0; refreshes < 2; refreshes++) {
    await db.refresh();
    expect(db.unavailable).toMatchObject([{ path: par }]);
    expect([db.partitions, await db.count("t")]).toEqual([["2026.01.01", "2026.01.02"], 3]);
  }
  renameSync(away, par);
  await db.refresh();
  expect([db.unavailable, await db.count("t")]).toEqual([[], 3]);
});

test("a segment that was never there fails all but reads of named partitions", async () => {
  const root = await segmented();
  rmSync(join(root, "b"), { recursive: true });
  const db = await loadDir(root);
  await expectFailure(db.read("t"), "DataUnavailableException", join(root, "b"));
  expect(await db.count("t", { partitions: "2026.01.01" })).toBe(1);
});

test("reads take turns when the process may open few files", async () => {
  const row = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`c${index}`, index]));
  const root = await databaseOf({ t: [row, row] });
  const limited = ["-c", 'ulimit -n 128; exec "$@"', "sh", process.execPath, script("crowded-reads"), root];
  expect(JSON.parse((await run("sh", limited)).stdout)).toEqual(Array(30).fill(2));
});
