import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { DuckDBInstance } from "@duckdb/node-api";
import { tableFromIPC } from "apache-arrow";
import ts from "typescript";
import { describe, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { arrowCells } from "#test-support/arrow.js";
import { tempDir } from "#test-support/temp.js";
import { writePartition } from "../packages/hdb/dist/index.js";
import { k, toCsv, toJs } from "../packages/kdb/src/index.js";
import { open, serveTickerplant } from "../packages/kdb/src/testing/server.js";
import { examplesOf, root } from "./workspace.js";

const page = join(root, "docs", "recipes.md");
/** Each example begins with a comment that names its file. */
const sources = new Map(examplesOf(page).map(({ code }) => [/^\/\/ (\S+)/.exec(code)[1], code]));

const TYPES = { time: "timespan", sym: "symbol", price: "float", size: "long" };
const trades = (...rows) =>
  k.table(
    rows.map(([time, sym, price, size]) => ({ time, sym, price, size })),
    TYPES,
  );

/** A folder with the page's files, which can import every package, as the demo does. */
function project() {
  const dir = tempDir();
  symlinkSync(join(root, "apps", "demo", "node_modules"), join(dir, "node_modules"), "junction");
  for (const [name, code] of sources) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), code);
  }
  return dir;
}

function start(dir, name, { args = [], env = {} } = {}) {
  const compilerOptions = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ES2022 };
  writeFileSync(join(dir, `${name}.mjs`), ts.transpileModule(sources.get(name), { compilerOptions }).outputText);
  const child = spawn(process.execPath, [`${name}.mjs`, ...args], { cwd: dir, env: { ...process.env, ...env } });
  let errors = "";
  child.stderr.on("data", (chunk) => (errors += chunk));
  const ended = once(child, "close").then(([code]) => ({ code, errors }));
  onTestFinished(async () => void (child.kill(), await ended));
  const url = new Promise((resolve) => {
    createInterface(child.stdout).on("line", (line) => line.startsWith("http") && resolve(line));
  });
  const listening = () => Promise.race([url, ended.then(({ errors }) => Promise.reject(new Error(errors)))]);
  return { ended, listening };
}

test("every program on the page is run below", () => {
  expect([...sources.keys()]).toEqual(["vwap.ts", "live.ts", "libs/ticks.ts", "bars.ts"]);
});

test("the service starts before its tickerplant, answers over history and today, and saves the day", async () => {
  const dir = project();
  await writePartition(join(dir, "hdb"), "2026.01.01", { trade: trades(["09:30", "VOD", 70, 1]) });
  const plant = await serveTickerplant({ schemas: { trade: trades() } });
  plant.update("trade", trades(["09:30", "VOD", 71, 1], ["09:31", "BP", 4.5, 2], ["09:32", "VOD", 73, 3]));
  await plant.stop();
  const url = await start(dir, "vwap.ts", { env: { PORT: "0", TICK_PORT: String(plant.port) } }).listening();
  const get = (more = "") => fetch(`${url}/api/trades/v1/vwap.csv?sym=VOD&sym=BP&from=2026-01-01${more}`);
  expect([(await get()).status, (await get("&to=2026-01-01T23:00")).status]).toEqual([503, 200]);

  await plant.start();
  const expected = "date,sym,vwap\n2026-01-01,VOD,70.0\n2026-01-02,BP,4.5\n2026-01-02,VOD,72.5\n";
  await expect.poll(async () => (await get()).text()).toBe(expected);
  plant.endDay();
  await expect.poll(() => existsSync(join(dir, "hdb", "2026.01.02", "trade"))).toBe(true);
  const q = await open({ port: Number(new URL(url).port) });
  expect(toCsv(await q.call("api/trades/v1/vwap", k.symbol(["VOD", "BP"]), "2026-01-01"))).toBe(expected);
});

test("a WebSocket client gets each live row once, across a reload and a restart of the tickerplant", async () => {
  const plant = await serveTickerplant({ schemas: { trade: trades() } });
  const dir = project();
  const url = await start(dir, "live.ts", { env: { PORT: "0", TICK_PORT: String(plant.port) } }).listening();
  const socket = new WebSocket(url.replace("http", "ws"));
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  const sizes = { 1: [], 2: [] };
  socket.on("message", (text) => {
    const { id, result } = JSON.parse(text);
    sizes[id].push(...(result ?? []).map(({ size }) => size));
  });

  let sent = 0;
  const publish = () => plant.update("trade", trades(["09:30", "BP", 1, -1], ["09:30", "VOD", 1, ++sent]));
  async function follow(id, relativeUrl) {
    const call = JSON.parse(/```json\n(.*?)```/s.exec(readFileSync(page, "utf8"))[1]);
    socket.send(JSON.stringify({ ...call, id, url: call.url.replace("trades", relativeUrl) }));
    await expect.poll(() => (publish(), sizes[id].length)).toBeGreaterThan(0);
  }

  await follow(1, "trades");
  writeFileSync(join(dir, "libs", "ticks.ts"), sources.get("libs/ticks.ts").replace('"trades" }', '"edited" }'));
  await expect.poll(async () => (publish(), (await fetch(`${url}/api/ticks/v1/edited`)).status)).toBe(422);
  await follow(2, "edited");
  await plant.stop();
  const restarted = plant.start();
  publish();
  await restarted;
  for (const got of Object.values(sizes)) {
    await expect.poll(() => got).toEqual(Array.from({ length: sent - got[0] + 1 }, (_, i) => got[0] + i));
  }
});

describe("the bars", () => {
  test("are read by Apache Arrow and by DuckDB", async () => {
    const dir = project();
    const trade = trades(
      ["09:30", "@ES#", 2, 1],
      ["09:34", "@ES#", 3, 2],
      ["09:35", "@ES#", 1, 4],
      ["09:31", "BP", 5, 8],
    );
    await writePartition(join(dir, "hdb"), "2026.01.02", { trade });
    expect(await start(dir, "bars.ts").ended).toEqual({ code: 0, errors: "" });

    const bars = tableFromIPC(readFileSync(join(dir, "bars.arrows")));
    const column = (name) => arrowCells(bars, bars.schema.names.indexOf(name));
    expect(column("time")).toEqual(toJs(k.timespan(["09:30", "09:35", "09:30"])).map(({ nanos }) => nanos));
    expect(["sym", "open", "close", "volume"].map(column)).toEqual([
      ["@ES#", "@ES#", "BP"],
      [2, 1, 5],
      [3, 1, 5],
      [3n, 4n, 8n],
    ]);

    const duckdb = await DuckDBInstance.create();
    onTestFinished(() => duckdb.closeSync());
    const sql = /```sql\n(.*?)```/s.exec(readFileSync(page, "utf8"))[1].replace("bars.csv", join(dir, "bars.csv"));
    const result = await (await duckdb.connect()).runAndReadAll(sql);
    expect(result.getRows().map(String)).toEqual(["@ES#,3,7", "BP,5,8"]);
  });
});
