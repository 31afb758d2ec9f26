import assert from "node:assert/strict";
import { createWriteStream, mkdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { loadDir, type Database } from "@kc/hdb";
import { k, streamCsv, streamJson, Timestamp, toJs, type Table } from "@kc/kdb";
import { streamArrow } from "@kc/kdb/arrow";
import { writeSplayed } from "@kc/kdb/disk";
import type { Context, Row } from "../../benchmark.js";
import { cpuMs, interleave, ratioRow, type Contender } from "../../measure.js";
import { checked, count } from "../kdb/checked.js";
import { openDuckDb, quoted, type DuckDb } from "./duckdb.js";
import { BARS, COUNTS, FIVE_MINUTES, LAST_ROWS, ONE_SYMBOL, SYMBOLS, VWAP, type Question } from "./questions.js";
import { PARTITION, tradesOf, type Shape } from "./trades.js";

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

/** The same rows for both sides. */
interface Contest {
  context: Context;
  label: string;
  db: Database;
  duck: DuckDb;
  parquet: string;
}

async function compare(
  contest: Contest,
  work: string,
  atLeast: number | undefined,
  ours: Contender,
  theirs: Contender,
): Promise<Row> {
  const { context, label, duck } = contest;
  context.progress(`${work}, ${label}`);
  const costs = await interleave(context, { ours, theirs });
  return ratioRow({ work: `${work}, ${label}`, peer: duck.name, ...costs, unit: "ms of CPU", atLeast });
}

/** With `isFirst`, each round asks a database that has only just been opened. */
async function ask(
  contest: Contest,
  { work, options, sql }: Question,
  atLeast?: number,
  isFirst = false,
): Promise<Row> {
  const { duck, parquet } = contest;
  const statement = sql.replace("$", () => quoted(parquet));
  const expected = await contest.db.query("trade", options);
  async function ours() {
    const db = isFirst ? await loadDir(contest.db.dir) : contest.db;
    let answer!: Table;
    const cost = await cpuMs(async () => (answer = await db.query("trade", options)));
    assert.deepEqual(answer, expected);
    return cost;
  }
  async function theirs() {
    let answer!: Awaited<ReturnType<DuckDb["run"]>>;
    const cost = await cpuMs(async () => (answer = await duck.run(statement)));
    assertSame(expected, answer.getRows());
    return cost;
  }
  return compare(contest, isFirst ? `${work}, first` : work, atLeast, ours, theirs);
}

/** Both sides write a file, which DuckDB then reads back and compares with the source. */
async function exportRows(contest: Contest, format: "JSON" | "CSV", limit: number): Promise<Row> {
  const { context, db, duck, parquet } = contest;
  const path = join(context.dir, "rows.txt");
  const source = `select * from ${quoted(parquet)} limit ${limit}`;
  const digest = async (rows: string) =>
    (await duck.run(`select count(*), sum(hash(${STORED.join()})) from (${rows})`)).getRows();
  const expected = await digest(source);

  function contender(write: () => Promise<unknown>): Contender {
    let bytes: number | undefined;
    return async () => {
      const cost = await cpuMs(write);
      if (bytes === undefined) {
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
    duck.run(`copy (${source}) to ${quoted(path)} (format ${format}${format === "JSON" ? ", array" : ""})`),
  );
  return compare(contest, `${count(limit)} rows as ${format}`, 1.2, ours, theirs);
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
  return ratioRow({
    work: `Arrow export, ${label}`,
    peer: "scanning the same columns",
    ...costs,
    unit: "ms of CPU",
    atLeast: 0.5,
  });
}

const COMPRESSED = [
  ["gzip", "gzip"],
  ["ipc", "algorithm 1"],
] as const;

/** Writes the day in each form. The rows are let go, or every collection in a round would pay to mark them. */
async function writeDay(dir: string, trades: Table, isCompressedToo: boolean): Promise<void> {
  await save(streamCsv([trades]), join(dir, "trades.csv"));
  await writeSplayed(join(dir, "plain", PARTITION, "trade"), trades);
  for (const [algorithm] of isCompressedToo ? COMPRESSED : []) {
    await writeSplayed(join(dir, algorithm, PARTITION, "trade"), trades, { compress: { algorithm } });
  }
}

async function toParquet(duck: DuckDb, from: string, path: string, compression: string): Promise<string> {
  await duck.run(`copy (from ${from}) to ${quoted(path)} (format parquet, compression ${compression})`);
  return path;
}

/** The targets are for tidy days. The untidy ones show what other data does to them. */
export async function mainJob(context: Context, shape: Shape): Promise<Row[]> {
  const { isParted, isUntidy } = shape;
  const rows = context.tiny ? 20_000 : 5_000_000;
  const dir = join(context.dir, "day");
  const isUsual = isParted && !isUntidy;
  mkdirSync(dir);
  await writeDay(dir, tradesOf(rows, shape), isUsual);
  const [duck, db] = [await openDuckDb(1), await loadDir(join(dir, "plain"))];
  const csv = join(dir, "trades.csv");
  const parquet = await toParquet(
    duck,
    `read_csv(${quoted(csv)}, columns = ${TYPES})`,
    join(dir, "plain.parquet"),
    "uncompressed",
  );

  const label = `${count(rows)} ${isUntidy ? "untidy " : ""}trades, ${isParted ? "parted" : "in order of time"}`;
  const contest = { context, label, db, duck, parquet };
  const parted = new Map([
    [VWAP, 1.5],
    [LAST_ROWS, 3],
    [SYMBOLS, 3],
    [ONE_SYMBOL, 1],
    [FIVE_MINUTES, 1.5],
  ]);
  const targets = isParted ? parted : new Map([VWAP, BARS, ...COUNTS].map((question) => [question, 0.8]));
  const results: Row[] = [];
  for (const [question, atLeast] of targets) results.push(await ask(contest, question, isUntidy ? undefined : atLeast));

  if (isUsual) {
    for (const question of parted.keys()) results.push(await ask(contest, question, undefined, true));
    for (const format of ["JSON", "CSV"] as const) results.push(await exportRows(contest, format, rows / 5));
    results.push(await arrowExport(contest, rows));
    const gzip = await toParquet(duck, quoted(parquet), join(dir, "gzip.parquet"), "gzip");
    for (const [algorithm, name] of COMPRESSED) {
      const compressed = {
        ...contest,
        label: `${label}, in ${name}`,
        parquet: gzip,
        db: await loadDir(join(dir, algorithm)),
      };
      for (const question of parted.keys()) results.push(await ask(compressed, question, 1.5));
      for (const question of algorithm === "gzip" ? parted.keys() : []) {
        results.push(await ask(compressed, question, question === VWAP ? 0.45 : undefined, true));
      }
    }
  }
  rmSync(dir, { recursive: true });
  return results;
}
