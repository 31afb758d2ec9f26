import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { loadDir, writePartition, type Database, type QueryOptions } from "@kc/hdb";
import { k, toJs } from "@kc/kdb";
import { createServer } from "@kc/websrv";
import type { Context, Row } from "../../benchmark.js";
import { startChild } from "../../child.js";
import { cpuMs, interleave, median, ratioRow, round, wallMs } from "../../measure.js";
import { count } from "../kdb/checked.js";

type Child = Awaited<ReturnType<typeof startChild>>;

const DAY = "2026.01.05";
const COLUMNS = ["time", "sym", "price", "size"];
/** Each column takes eight bytes a row on disk. */
const ROW_BYTES = 8 * COLUMNS.length;
const QUESTIONS: Record<string, QueryOptions> = {
  "VWAP by symbol": { by: "sym", select: { vwap: { wavg: ["size", "price"] } } },
  "bars by symbol": {
    by: ["sym", { column: "time", every: "00:05" }],
    select: { open: { first: "price" }, high: { max: "price" }, close: { last: "price" }, volume: { sum: "size" } },
  },
};

function heldBytes(): number {
  globalThis.gc!();
  globalThis.gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function following(context: Context, db: Database, plant: Child): Promise<Row[]> {
  const updates = context.tiny ? 10_000 : 1_000_000;
  const rates = [];
  const ratios = [];
  await plant.ask("empty");
  for (let turn = 0; turn < Math.min(context.rounds, 5); turn++) {
    const before = heldBytes();
    const live = await db.follow({ port: plant.greeting });
    const ms = await cpuMs(async () => {
      await plant.ask(updates);
      while (live.status().tables[0]!.rows < updates) await sleep(10);
    });
    assert.equal(await db.count("trade", { partitions: DAY }), updates);
    rates.push((1000 * updates) / ms);
    ratios.push((heldBytes() - before) / (updates * ROW_BYTES));
    await live.close();
  }
  const work = `Following ${count(updates)} one-row updates`;
  return [
    { work, unit: "updates per CPU second", samples: rates, target: { atLeast: 100_000 } },
    { work: `${work}: memory, against the bytes of the columns`, unit: "×", samples: ratios, target: { atMost: 1.5 } },
  ];
}

/** It leaves the database following the whole log. */
async function catchingUp(context: Context, db: Database, plant: Child, rows: number): Promise<Row[]> {
  const server = createServer();
  const { url } = await server.listen({ port: 0 });
  const seconds = [];
  const waits = [];
  const cpu: number[] = [];
  await plant.ask("logged");
  for (let turn = 0, live; turn < Math.min(context.rounds, 3); turn++) {
    await live?.close();
    await plant.ask(`${url}/health/live`);
    const [start, before] = [performance.now(), process.cpuUsage()];
    live = await db.follow({ port: plant.greeting });
    seconds.push((performance.now() - start) / 1000);
    const { user, system } = process.cpuUsage(before);
    cpu.push((user + system) / 1e6);
    waits.push(await plant.ask("stop"));
    assert.equal(await db.count("trade", { partitions: DAY }), rows);
  }
  await server.close();
  const work = `Catching up on a log of ${count(rows)} one-row updates`;
  return [
    { work, unit: "s", samples: seconds, detail: `${round(median(cpu))} s of CPU` },
    { work: `${work}: longest wait of /health/live`, unit: "ms", samples: waits, target: { atMost: 250 } },
  ];
}

async function querying(context: Context, live: Database, rows: number): Promise<Row[]> {
  const root = join(context.dir, "saved");
  const trade = await live.read("trade", { partitions: DAY, columns: COLUMNS });
  await writePartition(root, DAY, { trade }, { parted: false });
  const disk = await loadDir(root);
  const results = [];
  for (const [name, question] of Object.entries(QUESTIONS)) {
    const ask = (db: Database) => db.query("trade", { partitions: DAY, ...question });
    const text = async (db: Database) =>
      JSON.stringify(toJs(await ask(db)), (_, value: unknown) =>
        typeof value === "number" ? value.toPrecision(10) : typeof value === "bigint" ? String(value) : value,
      );
    assert.equal(await text(live), await text(disk));
    const costs = await interleave(
      context,
      { ours: () => wallMs(() => ask(live)), theirs: () => wallMs(() => ask(disk)) },
      3,
    );
    const work = `${count(rows)} live rows: ${name}`;
    results.push(ratioRow({ work, peer: "the same rows on disk, not parted", ...costs, atLeast: 1 }));
  }
  await disk.close();
  return results;
}

export async function run(context: Context): Promise<Row[]> {
  const rows = context.tiny ? 20_000 : 5_000_000;
  const root = join(context.dir, "hdb");
  const trade = k.table({ time: k.timespan(["09:30"]), sym: k.symbol(["S000"]), price: [1], size: [1n] });
  await writePartition(root, "2026.01.02", { trade });
  const plant = await startChild(new URL("tickerplant.js", import.meta.url), [
    join(context.dir, `sym${DAY}`),
    String(rows),
  ]);
  const db = await loadDir(root);
  try {
    context.progress("following");
    const results = await following(context, db, plant);
    context.progress("catching up");
    results.push(...(await catchingUp(context, db, plant, rows)));
    context.progress("querying");
    return [...results, ...(await querying(context, db, rows))];
  } finally {
    await db.close();
    plant.stop();
  }
}
