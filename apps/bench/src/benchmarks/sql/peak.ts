// Does one large piece of work in a process of its own, and reports that process's peak memory and longest stall.
import assert from "node:assert/strict";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout } from "node:timers/promises";
import { loadDir, streamParquet } from "@kc/hdb";
import { toJs } from "@kc/kdb";
import { slippage } from "./ticks.js";

const [root, name] = process.argv.slice(2) as [string, keyof typeof WORK];
const db = await loadDir(root);
const rows = await db.count("trade");

const WORK = {
  async aggregate() {
    const text = "select sym, count(*) as n, stddev(price), sum(price * size), max(time) from trade group by sym";
    const groups = toJs(await db.sql(text));
    assert.equal(Number(groups.reduce((sum, { n }) => sum + (n as bigint), 0n)), rows);
  },
  async sort() {
    let seen = 0;
    for await (const batch of db.scanSql("from trade order by price")) seen += batch.length;
    assert.equal(seen, rows);
  },
  async joins() {
    const days = db.partitions.slice(0, 4).map((day) => `'${day.replaceAll(".", "-")}'`);
    const of = (table: string, day: string) => `(from ${table} where date = ${day})`;
    const answers = await Promise.all(days.map((day) => db.sql(slippage(of("trade", day), of("quote", day)))));
    for (const answer of answers) assert.deepEqual(toJs(answer), toJs(answers[0]!));
  },
  async parquet() {
    let bytes = 0;
    for await (const piece of streamParquet(db.scan("trade"))) {
      // The reader stalls at the start, when a writer with no backpressure would run ahead.
      if (bytes === 0) await setTimeout(rows / 10_000);
      bytes += piece.length;
    }
    assert.ok(bytes > 4 * rows);
  },
};

let peak = 0;
const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
const timer = setInterval(sample, 5);
const delays = monitorEventLoopDelay();
delays.enable();
await WORK[name]();
clearInterval(timer);
process.on("message", (question) => process.send!(question === "stall" ? delays.max / 1e6 : sample() / 1e6));
process.send!(0);
