import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { lockFile } from "@kc/internal";
import { k } from "@kc/kdb";
import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { databaseOf, trades } from "../testing/databases.js";

const COMMAND = join(import.meta.dirname, "../../bin/kc-hdb.js");
const CSV = "date,sym,size\n2026-01-05,VOD,1\n2026-01-06,BP,9007199254740993\n";

const start = (...args) => spawn(process.execPath, [COMMAND, ...args], { stdio: ["ignore", "pipe", "pipe"] });

async function endOf(child) {
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  // A slow machine also gets lines of progress.
  return { code, stdout: stdout.replaceAll("\r", ""), stderr: stderr.replace(/^.*\(\d+ s\)\n/gm, "") };
}

const run = (...args) => endOf(start(...args));
const success = (stdout) => ({ code: 0, stdout, stderr: "" });

test("a file is loaded, listed, queried and exported", async () => {
  const dir = tempDir({ "trades.csv": CSV });
  const [root, file] = [join(dir, "hdb"), join(dir, "trades.csv")];
  expect(await run("load", root, "trade", file)).toEqual(success("partition,rows\n2026.01.05,1\n2026.01.06,1\n"));
  const again = await run("load", root, "trade", file);
  expect(again).toEqual({ code: 1, stdout: "", stderr: expect.stringContaining('--existing "merge"') });
  expect(await run("tables", root)).toEqual(success("table,kind,rows,columns\ntrade,partitioned,2,date sym size\n"));
  const statement = "SELECT sym, size FROM trade WHERE sym <> $sym";
  expect(await run("sql", root, statement, "--param", "sym=X", "--format", "table")).toEqual(
    success("sym              size\n---  ----------------\nVOD                 1\nBP   9007199254740993\n"),
  );
  const out = join(dir, "out.jsonl");
  expect(await run("export", root, "trade", out, "--where", '{"sym":"VOD"}', "--columns", "size")).toEqual(success(""));
  expect(readFileSync(out, "utf8")).toBe('{"size":1}\n');
  expect((await run("export", root, "trades", out)).code).toBe(1);
  expect([readFileSync(out, "utf8"), readdirSync(dir)]).toEqual(['{"size":1}\n', ["hdb", "out.jsonl", "trades.csv"]]);
});

test("a table goes exactly through a pipe", async () => {
  const [from, to] = [await databaseOf({ "2026.01.05/trade": k.table({ sym: k.symbol(["=A"]) }) }), tempDir()];
  const script = '"$0" "$1" export "$2" trade --no-guard | "$0" "$1" load "$3" trade -';
  const piped = await endOf(spawn("sh", ["-c", script, process.execPath, COMMAND, from, to]));
  expect(piped).toEqual(success("partition,rows\n2026.01.05,1\n"));
  expect(await run("export", to, "trade")).toEqual(success("date,sym\n2026-01-05,'=A\n"));
});

test("check fails until fill has mended the database", async () => {
  const root = await databaseOf({ "1/trade": trades("A"), "2/trade": trades("A"), "2/news": [{ id: 1 }] });
  expect(await run("check", root)).toMatchObject({ code: 1, stdout: expect.stringContaining("missing-table") });
  expect(await run("fill", root)).toEqual(success("partition,table,added\n1,news,an empty table\n"));
  expect(await run("check", root, "--deep")).toEqual(success("kind,message\n"));
});

test.each([
  [["--help"], 0, /export ROOT TABLE/],
  [["load", "--help"], 0, /--date-order ORDER/],
  [["lod"], 2, /but load is/],
  [["sql", "."], 2, /STATEMENT is missing/],
  [["check", ".", "--depth"], 2, /--depth/],
  [["load", ".", "t", "f", "--existing", "append"], 2, /--existing must be/],
  [["export", ".", "t", "out.xlsx"], 2, /not a format/],
])("kc-hdb %j ends with %i", async (args, code, words) => {
  expect(await run(...args)).toMatchObject({ code, [code ? "stderr" : "stdout"]: expect.stringMatching(words) });
});

test("a reader that stops early ends the export in silence", async () => {
  const child = start("export", await databaseOf({ t: k.table({ n: new Int32Array(1_000_000) }) }), "t");
  await once(child.stdout, "data");
  child.stdout.destroy();
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, "close")]);
  expect([code, stderr.includes("kc-hdb")]).toEqual([141, false]);
});

test("a load that waits shows progress, and Ctrl-C leaves the database as it was", async () => {
  const root = await databaseOf({ "2026.01.01/trade": trades("VOD", "BP") });
  const before = readdirSync(root);
  const lock = await lockFile(join(root, "2026.01.05"));
  const child = start("load", root, "trade", join(tempDir({ "trades.csv": CSV }), "trades.csv"));
  expect(String(await once(child.stderr, "data"))).toMatch(/\(\d+ s\)/);
  child.kill("SIGINT");
  const [code] = await once(child, "close");
  await lock.release();
  expect([code, readdirSync(root)]).toEqual([130, before]);
});
