// Writes one day of trades, checks it, and prints what that cost. It has a process to itself, so that the peak is its own.
import assert from "node:assert/strict";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { hdb, loadDir } from "@kc/file";
import { k } from "@kc/kdb";
import type { CompressOptions } from "@kc/kdb/disk";
import { cpuMs, wallMs } from "../../measure.js";

export interface Costs {
  wallMs: number;
  cpuMs: number;
  longestWaitMs: number;
  peakBytes: number;
}

const SYMBOLS = 500;
const [root, size, algorithm] = process.argv.slice(2) as [string, string, CompressOptions["algorithm"]?];
const rows = Number(size);

let seed = 1;
const random = (below: number) => (seed = (seed * 48_271) % 2_147_483_647) % below;
const picks = (below: number) => new Int32Array(rows).map(() => random(below));
const trade = k.table({
  time: k.timestamp(new BigInt64Array(rows).map((_, row) => BigInt(row * 2_000_000 + random(2_000_000)))),
  sym: k.symbol(Array.from({ length: SYMBOLS }, (_, index) => `SYM${index}`)).take(picks(SYMBOLS)),
  price: new Float64Array(rows).map(() => (5000 + random(10_000)) / 100),
  size: new BigInt64Array(rows).map(() => BigInt(1 + random(1000))),
  ex: k.symbol(["N", "L", "O", "P"]).take(picks(4)),
});

const delay = monitorEventLoopDelay({ resolution: 1 });
delay.enable();
const write = () => hdb.writePartition(root, "2026.01.05", { trade }, { compress: algorithm && { algorithm } });
let wall = 0;
const cpu = await cpuMs(async () => (wall = await wallMs(write)));
delay.disable();
const { maxRSS } = process.resourceUsage();

const [symbols, prices]: ArrayLike<unknown>[] = [trade.column("sym").values, trade.column("price").values];
const expected: unknown[] = [];
for (let row = 0; row < rows; row++) if (symbols![row] === "SYM7") expected.push(prices![row]);
const written = await (await loadDir(root)).read("trade", { columns: ["price"], where: { sym: "SYM7" } });
assert.deepEqual([...written.column(0).values], expected);
console.log(
  JSON.stringify({
    wallMs: wall,
    cpuMs: cpu,
    longestWaitMs: delay.max / 1e6,
    peakBytes: maxRSS * 1024,
  } satisfies Costs),
);
