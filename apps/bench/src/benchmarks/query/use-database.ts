// Queries or exports a database in a process of its own, and prints its CPU time in ms and its peak memory in MB.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { loadDir } from "@kc/hdb";
import { streamArrow } from "@kc/kdb/arrow";
import { cpuMs } from "../../measure.js";
import { VWAP } from "./questions.js";

const [root, work, rows] = process.argv.slice(2);
const db = await loadDir(root!);

async function query(): Promise<void> {
  const select = { ...VWAP.options.select, close: { last: "price" }, n: { count: "*" } };
  const counts = (await db.query("trade", { by: "sym", select })).column("n").values as BigInt64Array;
  assert.equal(
    counts.reduce((sum, count) => sum + count),
    BigInt(rows!),
  );
}

async function exportRows(): Promise<void> {
  let bytes = 0;
  for await (const { length } of streamArrow(db.scan("trade"))) bytes += length;
  assert.ok(bytes > 24 * Number(rows));
}

const ms = await cpuMs(work === "query" ? query : exportRows);
// On Linux, maxRSS starts from the size of the parent that forked.
const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
const kib = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
console.log(JSON.stringify({ ms, mb: (kib * 1024) / 1e6 }));
