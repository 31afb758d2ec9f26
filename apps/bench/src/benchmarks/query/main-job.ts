import assert from "node:assert/strict";
import { createWriteStream, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { loadDir, type Database, type QueryOptions } from "@kc/file";
import { k, streamCsv, streamJson, Timestamp, toJs, type Table } from "@kc/kdb";
import { streamArrow } from "@kc/kdb/arrow";
import { writeSplayed, type WriteSplayedOptions } from "@kc/kdb/disk";
import type { Context, Row } from "../../benchmark.js";
import { cpuMs, interleave, ratioRow, wallMs, type Contender } from "../../measure.js";
import { checked, count } from "../kdb/checked.js";
import { openDuckDb, quoted, type DuckDb } from "./duckdb.js";
import { DAY, PARTITION, tradesOf } from "./trades.js";

interface Question {
  work: string;
  options: QueryOptions;
  /** `$` stands for the table. */
  sql: string;
  atLeast: number;
}

const COUNT = { n: { count: "*" } };
const counting = (kind: string, where: QueryOptions["where"], condition: string): Question => ({
  work: `Count by a ${kind} condition`,
  options: { where, select: COUNT },
  sql: `select count(*) from $ where ${condition}`,
  atLeast: 0.6,
});

const QUESTIONS: Question[] = [
  counting("float", { price: { gt: 100 } }, "price > 100"),
  counting("long", { size: { gte: 500 } }, "size >= 500"),
  counting(
    "time",
    { time: { gte: `${DAY}T10:00`, lt: `${DAY}T11:00` } },
    `time >= '${DAY} 10:00' and time < '${DAY} 11:00'`,
  ),
  counting("symbol", { ex: "N" }, "ex = 'N'"),
  {
    work: "VWAP by symbol",
    options: { by: "sym", select: { vwap: { wavg: ["size", "price"] } } },
    sql: "select sym, weighted_avg(price, size) from $ group by sym order by sym",
    atLeast: 0.6,
  },
  {
    work: "Five-minute bars by symbol",
    options: {
      by: ["sym", { column: "time", every: "00:05" }],
      select: {
        open: { first: "price" },
        high: { max: "price" },
        low: { min: "price" },
        close: { last: "price" },
        volume: { sum: "size" },
      },
    },
    // On one thread, first and last follow the order of the file. Dividing is quicker than time_bucket.
    sql: `select sym, epoch_ns(time) // 300000000000 * 300000000000 as bar, first(price), max(price), min(price),
      last(price), coalesce(sum(size), 0) from $ group by all order by all`,
    atLeast: 1,
  },
];

const UNIX_EPOCH = k.timestamp("1970-01-01").value;
const STORED = ["time", "sym", "price", "size", "ex"];
const TYPES = "{ time: 'timestamp_ns', sym: 'varchar', price: 'double', size: 'bigint', ex: 'varchar' }";

function assertSame(ours: Table, theirs: unknown[][]): void {
  assert.equal(ours.length, theirs.length);
  for (const [row, cells] of toJs(ours).entries()) {
    for (const [column, value] of Object.values(cells).entries()) {
      const expected = theirs[row]![column];
      if (typeof value === "number") assert.ok(Math.abs(value - Number(expected)) <= 1e-9 * Math.abs(value));
      else assert.equal(value instanceof Timestamp ? value.nanos - UNIX_EPOCH : value, expected);
    }
  }
}

/** DuckDB gathers its output before it writes, and this buffer lets the file stream do the same. */
const save = (pieces: AsyncIterable<Uint8Array>, path: string) =>
  pipeline(pieces, createWriteStream(path, { highWaterMark: 2 ** 20 }));

/** The same rows for both sides. Without DuckDB, ours are still measured. */
interface Contest {
  context: Context;
  label: string;
  db: Database;
  duck: DuckDb | undefined;
  parquet: string;
  clock: typeof cpuMs;
  hasTargets: boolean;
}

async function compare(
  contest: Contest,
  work: string,
  atLeast: number,
  ours: Contender,
  theirs: Contender,
): Promise<Row> {
  const { context, label, duck, clock, hasTargets } = contest;
  context.progress(`${work}, ${label}`);
  const unit = clock === cpuMs ? "ms of CPU" : "ms elapsed";
  const title = `${work}, ${label}`;
  if (!duck) {
    return {
      work: title,
      peer: "none: DuckDB is not installed",
      unit,
      samples: (await interleave(context, { ours })).ours,
    };
  }
  const costs = await interleave(context, { ours, theirs });
  return ratioRow({ work: title, peer: duck.name, ...costs, unit, atLeast: hasTargets ? atLeast : undefined });
}

async function ask(contest: Contest, { work, options, sql, atLeast }: Question, expected: Table): Promise<Row> {
  const { db, duck, parquet, clock } = contest;
  // With several threads, the first and last rows are those of the least and greatest times.
  const ordered =
    clock === cpuMs
      ? sql
      : sql.replace("first(price)", "arg_min(price, time)").replace("last(price)", "arg_max(price, time)");
  const statement = ordered.replace("$", () => quoted(parquet));
  async function ours() {
    let answer!: Table;
    const cost = await clock(async () => (answer = await db.query("trade", options)));
    assert.deepEqual(answer, expected);
    return cost;
  }
  async function theirs() {
    let answer!: Awaited<ReturnType<DuckDb["run"]>>;
    const cost = await clock(async () => (answer = await duck!.run(statement)));
    assertSame(expected, answer.getRows());
    return cost;
  }
  return compare(contest, work, atLeast, ours, theirs);
}

/** Both sides write a file, which DuckDB then reads back and compares with the source. */
async function exportRows(contest: Contest, format: "JSON" | "CSV", limit: number): Promise<Row> {
  const { context, db, duck, parquet } = contest;
  const path = join(context.dir, "rows.txt");
  const source = `select * from ${quoted(parquet)} limit ${limit}`;
  const digest = async (rows: string) =>
    (await duck!.run(`select count(*), sum(hash(${STORED.join()})) from (${rows})`)).getRows();
  const expected = duck && (await digest(source));

  function contender(write: () => Promise<unknown>): Contender {
    let bytes: number | undefined;
    return async () => {
      const cost = await cpuMs(write);
      if (duck && bytes === undefined) {
        const reader = format === "JSON" ? "read_json" : "read_csv";
        assert.deepEqual(await digest(`from ${reader}(${quoted(path)}, columns = ${TYPES})`), expected);
      }
      assert.equal(statSync(path).size, (bytes ??= statSync(path).size));
      rmSync(path);
      return cost;
    };
  }
  const encode = format === "JSON" ? streamJson : streamCsv;
  const ours = contender(() => save(encode(db.scan("trade", { columns: STORED, limit })), path));
  const theirs = contender(() =>
    duck!.run(`copy (${source}) to ${quoted(path)} (format ${format}${format === "JSON" ? ", array" : ""})`),
  );
  return compare(contest, `${count(limit)} rows as ${format}`, 1, ours, theirs);
}

async function arrowExport({ context, db, label }: Contest, rows: number): Promise<Row> {
  async function total(items: AsyncIterable<{ length: number }>): Promise<number> {
    let sum = 0;
    for await (const { length } of items) sum += length;
    return sum;
  }
  const scan = () => db.scan("trade", { columns: STORED });
  const costs = await interleave(context, {
    ours: () =>
      checked(
        () => total(streamArrow(scan())),
        (bytes) => assert.ok(bytes > 24 * rows),
      ),
    theirs: () =>
      checked(
        () => total(scan()),
        (length) => assert.equal(length, rows),
      ),
  });
  return ratioRow({ work: `Arrow export, ${label}`, peer: "scanning the same columns", ...costs, unit: "ms of CPU" });
}

async function store(root: string, trades: Table, compress?: WriteSplayedOptions["compress"]): Promise<Database> {
  await writeSplayed(join(root, PARTITION, "trade"), trades, { compress });
  return loadDir(root);
}

async function toParquet(duck: DuckDb | undefined, from: string, path: string, compression: string): Promise<string> {
  await duck?.run(`copy (from ${from}) to ${quoted(path)} (format parquet, compression ${compression})`);
  return path;
}

export async function mainJob(context: Context, untidy: boolean): Promise<Row[]> {
  const rows = context.tiny ? 20_000 : 5_000_000;
  const dir = join(context.dir, untidy ? "untidy" : "tidy");
  const [duck, trades] = [await openDuckDb(1), tradesOf(rows, untidy)];
  if (!duck) context.progress("DuckDB is not installed, so nothing is compared with it. Run .ci/install-peers.");
  const db = await store(join(dir, "plain"), trades);
  const csv = join(dir, "trades.csv");
  if (duck) await save(streamCsv([trades]), csv);
  const parquet = await toParquet(
    duck,
    `read_csv(${quoted(csv)}, columns = ${TYPES})`,
    join(dir, "plain.parquet"),
    "uncompressed",
  );

  const label = `${count(rows)} ${untidy ? "unsorted trades with nulls and long floats" : "trades"}`;
  const contest = { context, label, db, duck, parquet, clock: cpuMs, hasTargets: !untidy };
  const answers = new Map<Question, Table>();
  const results: Row[] = [];
  for (const question of QUESTIONS) {
    answers.set(question, await db.query("trade", question.options));
    results.push(await ask(contest, question, answers.get(question)!));
  }
  for (const format of ["JSON", "CSV"] as const) results.push(await exportRows(contest, format, rows / 5));

  if (!untidy) {
    results.push(await arrowExport(contest, rows));
    const gzip = await toParquet(duck, quoted(parquet), join(dir, "gzip.parquet"), "gzip");
    const shared = { context, duck: await openDuckDb(2), parquet: gzip, clock: wallMs, hasTargets: false };
    for (const [algorithm, name] of [
      ["gzip", "gzip"],
      ["ipc", "algorithm 1"],
    ] as const) {
      const compressed = {
        ...shared,
        label: `${label} in ${name}`,
        db: await store(join(dir, algorithm), trades, { algorithm }),
      };
      for (const [question, answer] of answers) results.push(await ask(compressed, question, answer));
    }
  }
  rmSync(dir, { recursive: true });
  return results;
}
