import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { spawnDemo, startDemo } from "#test-support/demo.js";
import { describeWith, sharedPath } from "#test-support/needs.js";
import { tempDir } from "#test-support/temp.js";
import { tree } from "@kc/file";
import { decode, toJs } from "@kc/kdb";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { start } from "./testing/start.js";

const disk = (...parts) => sharedPath("kdb", "disk", ...parts);

const serve = (dir) => start(["--no-auth", "--hdb", dir]);

function copyOfMonthly() {
  const dir = tempDir();
  cpSync(disk("monthly-hdb"), dir, { recursive: true });
  return dir;
}

async function fingerprint(dir) {
  const digest = (file) => createHash("sha256").update(readFileSync(file)).digest("hex");
  return (await tree(dir)).map((file) => [file, statSync(file).mtimeMs, digest(file)]);
}

describeWith("test data", "real databases", () => {
  const expected = JSON.parse(readFileSync(disk("expected.json"), "utf8"));

  const sound = readdirSync(disk()).filter((name) => name.endsWith("-hdb") && name !== "short-sym-hdb");

  test.each(sound)("%s is served whole", async (name) => {
    const demo = await serve(disk(name));
    const listed = (await demo.call("hdb/v1/tables")).result;
    const stored = Object.entries(expected.tables).filter(([path]) => path.startsWith(`${name}/`));
    expect(stored).not.toEqual([]);
    for (const [path, { columns, rows }] of stored) {
      const [, partition, table] = path.split("/");
      const last = Math.max(0, rows - 500);
      const { result } = await demo.call(`hdb/v1/rows?table=${table}&partition=${partition}&offset=${last}`);
      expect(result).toHaveLength(rows - last);
      if (rows > 0) expect(Object.keys(result[0]).slice(1)).toEqual(columns);
      const total = stored.reduce((sum, [other, { rows }]) => sum + (other.endsWith(`/${table}`) ? rows : 0), 0);
      expect(listed).toContainEqual(expect.objectContaining({ name: table, kind: "partitioned", rows: total }));
    }
  });

  test("short-sym-hdb refuses the symbols that it has lost, by name, and serves its other columns", async () => {
    const demo = await serve(disk("short-sym-hdb"));
    const { statusCode, detail } = await demo.call("hdb/v1/rows?table=flights");
    expect([statusCode, detail]).toEqual([500, expect.stringMatching(/^2020.11.14.flights.* past the end/)]);
    expect((await demo.call("hdb/v1/rows?table=flights&columns=time")).result).toHaveLength(1718);
  });

  test("gzip-hdb equals its published CSV, which has seven digits", async () => {
    const demo = await serve(disk("gzip-hdb"));
    const [header, ...lines] = readFileSync(disk("csv", "Daily.csv"), "utf8").trim().split(/\r?\n/);
    const { result } = await demo.call(`hdb/v1/rows?table=Daily&limit=100000&columns=${header}`);
    const matches = (value, cell) =>
      typeof value === "number"
        ? cell !== "" && Math.abs(value - cell) <= Math.abs(value) * 1e-6
        : (value ?? "") === cell;
    const differing = lines.filter((line, row) => {
      const values = Object.values(result[row]);
      return !line.split(",").every((cell, column) => matches(values[column], cell));
    });
    expect(result).toHaveLength(5408);
    expect(differing).toEqual([]);
  });

  describe("monthly-hdb", () => {
    let demo;
    beforeAll(async () => void (demo = await startDemo(["--no-auth", "--hdb", disk("monthly-hdb")])));
    afterAll(() => demo.stop());
    const query = "table=xmonthly&partition=2000.03&columns=sym,bidprice&limit=5";

    test("gives the same rows as JSON, CSV and a q table", async () => {
      const { result } = await demo.call(`hdb/vlatest/rows?${query}`);
      expect(result.map(({ bidprice }) => bidprice)).toEqual(
        expected.files["monthly-hdb/2000.03/xmonthly/bidprice"].first,
      );
      const csv = await (await demo.request(`api/hdb/v1/rows.csv?${query}`)).text();
      expect(csv.trim().split(/\r?\n/)).toEqual(["sym,bidprice", ...result.map((row) => `${row.sym},${row.bidprice}`)]);
      const hex = await (await demo.request(`api/hdb/v1/rows.kdb?${query}`)).text();
      expect(toJs(decode(Buffer.from(hex, "hex"))).result).toEqual(result);
    });

    test("filters by symbol, pages across partitions, and takes empty parameters as absent", async () => {
      const all = (await demo.call("hdb/v1/rows?table=xmonthly&partition=&columns=&sym=&offset=&limit=")).result;
      expect(all).toHaveLength(150);
      const { sym } = all[0];
      const { result } = await demo.call(`hdb/v1/rows?table=xmonthly&sym=${sym}&offset=8&limit=7`);
      expect(result).toEqual(all.filter((row) => row.sym === sym).slice(8, 15));
    });

    test("describes its partitions and columns, and finds no problem", async () => {
      expect((await demo.call("hdb/v1/partitions")).result).toEqual([1, 2, 3, 4, 5].map((month) => `2000.0${month}`));
      expect((await demo.call("hdb/v1/summary?table=xmonthly&partition=2000.03")).result).toContainEqual(
        expect.objectContaining({ name: "sym", type: 20, attribute: "p", length: 30, domain: "sym" }),
      );
      expect((await demo.call("hdb/v1/check")).result).toMatchObject({ ok: true, problems: [] });
    });

    test.each([
      ["rows?table=nope", 404, /nope.*xmonthly/],
      ["rows?table=../sym", 404, /xmonthly/],
      ["summary?table=nope", 404, /xmonthly/],
      ["rows?table=xmonthly&columns=sym,nope", 422, /nope.*bidprice/],
      ["rows?table=xmonthly&partition=1999.01", 404, /1999\.01/],
      ["rows?table=xmonthly&partition=soon", 422, /soon/],
      ["rows?table=xmonthly&limit=100001", 422, /limit.*100000/],
      ["rows?table=xmonthly&limit=many", 422, /limit/],
      ["rows?table=xmonthly&offset=-1", 422, /offset/],
      ["rows", 422, /table/],
    ])("%s is a %i that names the cause", async (request, statusCode, cause) => {
      expect(await demo.call(`hdb/v1/${request}`)).toMatchObject({ statusCode, detail: expect.stringMatching(cause) });
    });
  });

  test("a damaged column is named, the rest is served, and nothing is written", async () => {
    const dir = copyOfMonthly();
    truncateSync(join(dir, "2000.01/xmonthly/bidprice"), 101);
    writeFileSync(join(dir, "2000.02/xmonthly/askprice"), "these are notes, not a column\n");
    const before = await fingerprint(dir);
    const demo = await serve(dir);
    const read = (partition) => demo.call(`hdb/v1/rows?table=xmonthly&partition=${partition}`);

    expect(await read("2000.01")).toMatchObject({ statusCode: 500, detail: expect.stringContaining("bidprice") });
    expect(await read("2000.02")).toMatchObject({ statusCode: 500, detail: expect.stringContaining("askprice") });
    expect((await read("2000.03")).result).toHaveLength(30);
    const { problems } = (await demo.call("hdb/v1/check")).result;
    expect(problems.map(({ column }) => column)).toEqual(expect.arrayContaining(["bidprice", "askprice"]));
    await demo.stop();
    expect(await fingerprint(dir)).toEqual(before);
  });

  test("a missing sym file is named, and columns that do not need it are served", async () => {
    const dir = copyOfMonthly();
    rmSync(join(dir, "sym"));
    const demo = await serve(dir);
    expect((await demo.call("hdb/v1/rows?table=xmonthly")).detail).toMatch(/\bsym\b/);
    expect((await demo.call("hdb/v1/rows?table=xmonthly&columns=bidprice")).result).toHaveLength(150);
  });

  test("a new partition appears without a restart", async () => {
    const dir = copyOfMonthly();
    const demo = await serve(dir);
    cpSync(join(dir, "2000.05"), join(dir, "incoming"), { recursive: true });
    renameSync(join(dir, "incoming"), join(dir, "2000.06"));
    await expect.poll(async () => (await demo.call("hdb/v1/partitions")).result).toContain("2000.06");
    expect((await demo.call("hdb/v1/rows?table=xmonthly&partition=2000.06")).result).toHaveLength(30);
  });
});

test("a folder that is no database stops the start, by name", async () => {
  const dir = tempDir({ "notes.txt": "hello" });
  const { exited, output } = spawnDemo(["--no-auth", "--hdb", dir]);
  expect(await exited).toBe(1);
  expect(output()).toMatch(new RegExp(`^kc-demo: .*${dir}.*database`, "m"));
});
