import { cpSync, mkdirSync, renameSync, rmdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "#test-support/temp.js";
import { k } from "@kc/kdb";
import { writeFile, writeSplayed } from "@kc/kdb/disk";
import { expect, onTestFinished, test } from "vitest";
import { start, useSample } from "./testing/start.js";

const startOnSample = useSample();

/** A database in `hdb`, whose two days are in the folders `first` and `second`. */
async function writeDays(first, second, rowCount = 2) {
  const dir = tempDir();
  const root = join(dir, "hdb");
  const table = k.table({ sym: k.symbol(Array(rowCount).fill("VOD")), price: new Float64Array(rowCount) });
  mkdirSync(root);
  await writeSplayed(join(dir, first, "2026.01.01", "trade"), table, { root });
  await writeSplayed(join(dir, second, "2026.01.02", "trade"), table, { root });
  if (first !== "hdb") writeFileSync(join(root, "par.txt"), `${join(dir, first)}\n${join(dir, second)}\n`);
  return { dir, root };
}

test("a library's stray rejection or throw is logged with its name, and the service carries on", async () => {
  const cwd = tempDir({
    "libs/hasty.ts": `const warm = async () => { throw new Error("cache is cold"); };
      export function init() { warm(); }`,
    "libs/terse.js": `export function init() { Promise.reject("no stack"); }`,
    "libs/timed.js": `export function init() { setTimeout(() => { throw new Error("tick failed"); }); }`,
  });
  const demo = await startOnSample(["--no-auth", "--libs", "libs"], { cwd });
  await expect.poll(demo.output).toMatch(/Library: hasty \].*\s*.*cache is cold/);
  await expect.poll(demo.output).toMatch(/Library: terse \].*no stack/);
  await expect.poll(demo.output).toMatch(/Library: timed \].*\s*.*tick failed/);
  expect((await demo.call("hdb/v1/rows?table=instrument")).result).toHaveLength(4);
});

test.each([
  { loss: "a segment goes away", folders: ["one", "two"], lost: "two", leavesFolder: false },
  { loss: "a segment becomes an empty mount point", folders: ["one", "two"], lost: "two", leavesFolder: true },
  { loss: "the database becomes an empty mount point", folders: ["hdb", "hdb"], lost: "hdb", leavesFolder: true },
  { loss: "the database goes away", folders: ["hdb", "hdb"], lost: "hdb", leavesFolder: false },
])("when $loss, reads that need it are 503 until it is back", async ({ folders, lost, leavesFolder }) => {
  const { dir, root } = await writeDays(...folders);
  const demo = await start(["--no-auth", "--hdb", root]);
  const refresh = () => demo.call("admin/v1/jobs/run", { json: { job: "hdb-refresh" } });
  const ready = async () => (await refresh(), (await demo.request("health/ready")).status);
  const reads = ["rows?table=trade", "query?table=trade&by=sym", "export.csv?table=trade", "tables", "partitions"];
  const replies = () => Promise.all(reads.map((read) => demo.request(`api/hdb/v1/${read}`)));
  expect((await demo.call("hdb/v1/tables")).result[0].rows).toBe(4);

  renameSync(join(dir, lost), join(dir, "away"));
  if (leavesFolder) mkdirSync(join(dir, lost));
  await expect.poll(ready).toBe(503);
  for (const reply of await replies()) {
    expect(reply.status, reply.url).toBe(503);
    expect(await reply.text()).not.toContain(dir);
  }
  if (lost === "two") expect((await demo.call("hdb/v1/rows?table=trade&date=2026.01.01")).result).toHaveLength(2);
  expect(demo.output().match(/Part of the database is unavailable/g)).toHaveLength(1);

  if (leavesFolder) rmdirSync(join(dir, lost));
  renameSync(join(dir, "away"), join(dir, lost));
  await expect.poll(ready).toBe(200);
  expect((await replies()).map(({ status }) => status)).toEqual(reads.map(() => 200));
  expect((await demo.call("hdb/v1/rows?table=trade")).result).toHaveLength(4);
  await expect.poll(demo.output).toContain("available again");
});

test("a segment that is missing from the start is not taken for an empty one", async () => {
  const { dir, root } = await writeDays("one", "two");
  rmSync(join(dir, "two"), { recursive: true });
  const demo = await start(["--no-auth", "--hdb", root]);
  expect((await demo.call("hdb/v1/rows?table=trade")).statusCode).toBe(503);
  expect((await demo.request("health/ready")).status).toBe(503);
});

test("no reply has an absolute path, and damage part-way breaks an export", async () => {
  const { dir, root } = await writeDays("disk one", "disk two", 100_000);
  truncateSync(join(dir, "disk two", "2026.01.02", "trade", "price"), 5);
  const cwd = tempDir({ "libs/broken.ts": "export const = ;" });
  const demo = await start(["--no-auth", "--hdb", root, "--libs", "libs"], { cwd });
  const text = async (path, json) => (await demo.request(`api/${path}`, { json })).text();

  await text("admin/v1/jobs/run", { job: "hdb-check" });
  await expect.poll(() => text("admin/v1/jobs/runs?job=hdb-check")).toContain("problems");
  const day = "table=trade&partition=2026.01.02";
  const reads = [
    `rows?${day}`,
    `query?${day}&limit=1`,
    `export.csv?${day}`,
    `summary?${day}`,
    "check",
    "check?table=trade",
  ];
  for (const path of [...reads.map((read) => `hdb/v1/${read}`), "admin/v1/jobs/runs?job=hdb-check"]) {
    expect(await text(path), path).toContain("2026.01.02/trade/price");
    expect(await text(path), path).not.toContain(dir);
  }
  expect(await text("hdb/v1/tables")).not.toContain(dir);
  for (const reply of [
    await text("admin/v1/libraries"),
    await text("admin/v1/libraries/reload", { library: "broken" }),
  ]) {
    expect(reply).toContain("broken.ts");
    expect(reply).not.toContain(cwd);
  }
  await expect(text("hdb/v1/export.csv?table=trade")).rejects.toThrow("terminated");
});

test("while q is appending, a read gets whole rows or a 503", async () => {
  const { root } = await writeDays("hdb", "hdb");
  const demo = await start(["--no-auth", "--hdb", root]);
  await writeFile(join(root, "2026.01.02", "trade", "price"), k.float([0, 0, 5]));
  const { statusCode, result } = await demo.call("hdb/v1/rows?table=trade");
  expect(statusCode === 200 ? result.length : statusCode).toBeOneOf([4, 503]);
});

test("one user's slow downloads of a wide table keep no one else waiting", async () => {
  const root = tempDir();
  const values = new Float64Array(40_000).map((_, row) => row + 0.123456789);
  await writeSplayed(
    join(root, "wide"),
    k.table(Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`c${at}`, values]))),
  );
  const main = join(import.meta.dirname, "..", "dist", "main.js");
  const demo = await start(["--hdb", root], {
    command: ["sh", "-c", 'ulimit -n 1024 && exec "$@"', "sh", process.execPath, main],
  });
  const [greedy, token] = [await demo.token("quants", "viewer"), await demo.token("risk", "viewer")];
  const readers = new AbortController();
  onTestFinished(() => readers.abort());
  const headers = { authorization: `Bearer ${greedy}`, "accept-encoding": "identity" };
  const unread = Array.from({ length: 10 }, () =>
    fetch(`${demo.url}/api/hdb/v1/export?table=wide`, { headers, signal: readers.signal }),
  );
  expect((await Promise.any(unread)).status).toBe(200);
  for (const path of [
    "export.csv?table=wide&limit=2",
    "rows?table=wide&limit=2",
    "query?table=wide&orderBy=c0&limit=1",
    "tables",
  ]) {
    const reply = await demo.request(`api/hdb/v1/${path}`, { token });
    expect([reply.status, await reply.text()], path).toEqual([200, expect.stringContaining("c199")]);
  }
});

test("rows looks for a value with a comma only in the partition that it reads", async () => {
  const root = tempDir();
  await writeSplayed(join(root, "2026.01.01", "t"), k.table({ note: ["a,b", "a", "c"] }), { root });
  await writeSplayed(join(root, "2026.01.02", "t"), k.table({ note: ["a", "b", "c"] }), { root });
  const demo = await start(["--no-auth", "--hdb", root]);
  const notesOn = async (day) =>
    (await demo.call(`hdb/v1/rows?table=t&partition=${day}&note=a,b`)).result.map(({ note }) => note);
  expect([await notesOn("2026.01.01"), await notesOn("2026.01.02")]).toEqual([["a,b"], ["a", "b"]]);
});

test("a large database is looked over less often", async () => {
  const root = tempDir();
  await writeSplayed(join(root, "1", "t0"), k.table({ price: k.float([1]) }), { root });
  for (let table = 1; table < 30; table++)
    cpSync(join(root, "1", "t0"), join(root, "1", `t${table}`), { recursive: true });
  for (let partition = 2; partition <= 34; partition++)
    cpSync(join(root, "1", "t0"), join(root, `${partition}`, "t0"), { recursive: true });
  const demo = await start(["--no-auth", "--hdb", root]);
  const schedules = Object.fromEntries(
    (await demo.call("admin/v1/jobs")).result.map(({ job, schedule }) => [job, schedule]),
  );
  expect(schedules).toMatchObject({ "hdb-refresh": "every 15 s", "hdb-check": "0 * * * *" });
  await demo.call("admin/v1/jobs/run", { json: { job: "self-probe" } });
  await expect
    .poll(async () => (await demo.call("admin/v1/jobs/runs?job=self-probe")).result[0]?.result)
    .toMatchObject({ endpoint: "console/v1/me", statusCode: 200 });
});

test("each reply has a request id, which --access-log writes with the call", async () => {
  const [quiet, logging] = await Promise.all([
    startOnSample(["--no-auth"]),
    startOnSample(["--no-auth", "--access-log"]),
  ]);
  const idOf = async (demo) => (await demo.request("api/hdb/v1/partitions")).headers.get("x-request-id");
  const [quietId, id] = [await idOf(quiet), await idOf(logging)];
  await expect
    .poll(() =>
      logging
        .output()
        .split("\n")
        .find((line) => line.includes(id)),
    )
    .toContain("hdb/v1/partitions");
  await quiet.stop();
  expect(quietId).toMatch(/^[\w-]{8,}$/);
  expect(quiet.output()).not.toContain(quietId);
});
