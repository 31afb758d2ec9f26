import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance, type DuckDBConnection } from "@duckdb/node-api";
import { loadDir } from "@kc/hdb";
import type { Context, Row } from "../../benchmark.js";
import { cpuMs, interleave, ratioRow, round, withVersion } from "../../measure.js";
import { count } from "../kdb/checked.js";
import type { LoadCosts } from "./load-file.js";

/** The build moves this module into a chunk, so it is told where its child's script is. */
type LoadContext = Context & { script: string };

const LIMIT_MB = 2 ** 30 / 1e6;

const quoted = (path: string) => `'${path.replaceAll("'", "''")}'`;

/** One day in order of time, in 500 symbols, a few of which have most of the rows. */
const tradesOf = (rows: number) => `SELECT
    make_timestamp_ns(epoch_ns(TIMESTAMP '2026-01-05 08:00') + row * ${Math.floor(3e13 / rows)}) AS time,
    'SYM' || floor(500 * pow(hash(row) % 1000000 / 1e6, 3))::INT AS sym,
    (5000 + hash(row + 1) % 10000) / 100 AS price,
    (1 + hash(row + 2) % 1000)::BIGINT AS size,
    ['N', 'L', 'O', 'P'][1 + (hash(row + 3) % 4)::INT] AS ex
  FROM range(${rows}) AS rows(row)`;

export async function loadRows(context: LoadContext): Promise<Row[]> {
  const instance = await DuckDBInstance.create(":memory:", { threads: "1" });
  const duck = await instance.connect();
  try {
    return [await speed(context, duck), await memory(context, duck)];
  } finally {
    duck.closeSync();
    instance.closeSync();
  }
}

/** Gives a CSV file, and a function that loads it and checks one symbol's prices and their order. */
async function prepare({ dir, script }: LoadContext, duck: DuckDBConnection, rows: number) {
  const [file, root] = [join(dir, "trades.csv"), join(dir, "loaded")];
  await duck.run(`COPY (${tradesOf(rows)}) TO ${quoted(file)}`);
  const prices = async (from: string) =>
    (await duck.runAndReadAll(`SELECT price FROM ${from} WHERE sym = 'SYM70'`)).getColumnsJS()[0];
  const expected = await prices(`(${tradesOf(rows)})`);

  async function loadOnce(): Promise<LoadCosts> {
    const output = execFileSync(process.execPath, [script, root, file], { encoding: "utf8" });
    const db = await loadDir(root);
    const found = await db.read("trade", { columns: ["price"], where: { sym: "SYM70" } });
    assert.deepEqual([await db.count("trade"), [...found.column(0).values]], [rows, expected]);
    await db.close();
    rmSync(root, { recursive: true });
    return JSON.parse(output) as LoadCosts;
  }
  return { file, loadOnce, prices, expected };
}

async function speed(context: LoadContext, duck: DuckDBConnection): Promise<Row> {
  const rows = context.tiny ? 20_000 : 5_000_000;
  context.progress("load");
  const { file, loadOnce, prices, expected } = await prepare(context, duck, rows);
  const parquet = quoted(join(context.dir, "trades.parquet"));
  const source = `read_csv(${quoted(file)}, types = { time: 'TIMESTAMP_NS' })`;
  const costs = await interleave(
    { ...context, rounds: Math.min(context.rounds, 5) },
    {
      ours: async () => (await loadOnce()).cpuMs,
      async theirs() {
        const cost = await cpuMs(() => duck.run(`COPY (FROM ${source} ORDER BY sym, time) TO ${parquet}`));
        assert.deepEqual(await prices(parquet), expected);
        return cost;
      },
    },
  );
  const peer = `${withVersion("@duckdb/node-api")}, one thread, to sorted Parquet`;
  return ratioRow({ work: `hdb.load of a CSV of ${count(rows)} trades, by CPU time`, peer, ...costs, atLeast: 0.4 });
}

async function memory(context: LoadContext, duck: DuckDBConnection): Promise<Row> {
  const rows = context.tiny ? 20_000 : 50_000_000;
  context.progress("load, larger than its limit");
  const { file, loadOnce } = await prepare(context, duck, rows);
  const { cpuMs, peakBytes } = await loadOnce();
  const detail = `a file of ${round(statSync(file).size / 1e6)} MB, in ${round(cpuMs / 1000)} s of CPU`;
  rmSync(file);
  const work = `hdb.load of one day of ${count(rows)} trades: peak memory, with a limit of 1 GiB`;
  return { work, unit: "MB", samples: [peakBytes / 1e6], target: { atMost: Math.floor(LIMIT_MB) }, detail };
}
