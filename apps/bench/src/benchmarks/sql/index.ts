import assert from "node:assert/strict";
import { copyFileSync, mkdirSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { loadDir, streamParquet } from "@kc/hdb";
import { toJs } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";
import type { Context, Row } from "../../benchmark.js";
import { startChild } from "../../child.js";
import { interleave, ratioRow } from "../../measure.js";
import { linkFolder } from "../file/fixtures.js";
import { checked, count } from "../kdb/checked.js";
import { openDuckDb, quoted } from "../query/duckdb.js";
import { slippage, ticksOf } from "./ticks.js";

const TABLES = { trade: ["price"], quote: ["bid", "ask"] };
const CPU = "ms of CPU";

const partitionOf = (day: number) =>
  new Date(Date.UTC(2026, 0, 5 + day)).toISOString().slice(0, 10).replaceAll("-", ".");

/** A database whose days are all links to the one in `from`. */
function repeatDay(from: string, days: number): string {
  const root = `${from}-${days}`;
  mkdirSync(root);
  copyFileSync(join(from, "sym"), join(root, "sym"));
  for (let day = 0; day < days; day++) {
    for (const table of Object.keys(TABLES))
      linkFolder(join(from, partitionOf(0), table), join(root, partitionOf(day), table));
  }
  return root;
}

async function asOfJoin(context: Context, root: string, rows: number): Promise<Row> {
  const [db, duck] = [await loadDir(root), await openDuckDb(1)];
  // DuckDB reads a file that it wrote itself, with its own row groups and encodings.
  async function toParquet(table: string): Promise<string> {
    const [draft, path] = [join(context.dir, "draft.parquet"), quoted(join(context.dir, `${table}.parquet`))];
    await writeFile(draft, streamParquet(db.scan(table)));
    await duck.run(`copy (from ${quoted(draft)}) to ${path} (compression uncompressed)`);
    return path;
  }
  const theirSql = slippage(await toParquet("trade"), await toParquet("quote"));
  const expected = (await duck.run(theirSql)).getRows();
  function assertSame(answer: unknown[][]): void {
    assert.equal(answer.length, expected.length);
    for (const [row, [sym, slip]] of answer.entries()) {
      assert.ok(sym === expected[row]![0] && Math.abs(Number(slip) - Number(expected[row]![1])) < 1e-9);
    }
  }
  const costs = await interleave(context, {
    ours: () =>
      checked(
        () => db.sql(slippage("trade", "quote")),
        (table) => assertSame(toJs(table).map(Object.values)),
      ),
    theirs: () =>
      checked(
        () => duck.run(theirSql),
        (result) => assertSame(result.getRows()),
      ),
  });
  const work = `sql: each trade joined as of its quote, ${count(rows)} of each`;
  return ratioRow({ work, peer: `${duck.name}, over Parquet`, ...costs, unit: CPU, atLeast: 0.7 });
}

async function oneDayOfMany(context: Context, root: string): Promise<Row> {
  const days = context.tiny ? 5 : 250;
  const [one, many] = [await loadDir(root), await loadDir(repeatDay(root, days))];
  const text = "select median(price) as price, count(*) as n from trade where date = $day and sym = $sym";
  const options = { params: { day: "2026-01-05", sym: "S010" } };
  const expected = toJs(await one.sql(text, options));
  assert.equal(Number(expected[0]!.n), await one.count("trade", { where: { sym: "S010" } }));
  const ask = (db: typeof one) => () =>
    checked(
      () => db.sql(text, options),
      (table) => assert.deepEqual(toJs(table), expected),
    );
  const costs = await interleave(context, { ours: ask(many), theirs: ask(one) }, context.tiny ? 1 : 10);
  const work = `sql: one symbol on one day of ${days}`;
  return ratioRow({ work, peer: "the same in a database of one day", ...costs, unit: CPU, atLeast: 0.7 });
}

/** Each of these is long, so it runs once. */
async function underLoad(context: Context, root: string, rows: number): Promise<Row[]> {
  const tenDays = repeatDay(root, 10);
  const [all, gibibyte] = [count(10 * rows), Math.round(2 ** 30 / 1e6)];
  const results: Row[] = [];
  for (const [name, work, atMost] of [
    ["aggregate", `sql: statistics by symbol over ${all} rows`, gibibyte],
    ["sort", `scanSql: ${all} rows sorted by price`, gibibyte],
    ["joins", `sql: four as-of joins at once, of ${count(rows)} rows to as many`, gibibyte],
    ["parquet", `Parquet export of ${all} rows, to a reader that stalls`, 300],
  ] as const) {
    context.progress(work);
    const child = await startChild(new URL("peak.js", import.meta.url), [tenDays, name]);
    results.push(
      { work: `Peak memory, ${work}`, unit: "MB", samples: [await child.ask("peak")], target: { atMost } },
      { work: `Longest stall, ${work}`, unit: "ms", samples: [await child.ask("stall")], target: { atMost: 250 } },
    );
    child.stop();
  }
  return results;
}

export async function run(context: Context): Promise<Row[]> {
  const rows = context.tiny ? 20_000 : 5_000_000;
  const root = join(context.dir, "hdb");
  for (const [index, [table, prices]] of Object.entries(TABLES).entries()) {
    await writeSplayed(join(root, partitionOf(0), table), ticksOf(rows, prices, index + 1), { root });
  }
  context.progress("as-of join");
  return [
    await asOfJoin(context, root, rows),
    await oneDayOfMany(context, root),
    ...(await underLoad(context, root, rows)),
  ];
}
