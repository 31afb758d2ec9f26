// Real pandas, Polars and DuckDB read what we export.
import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { k, streamCsv, toJs, toJson, typeName } from "@kc/kdb";
import { streamArrow } from "@kc/kdb/arrow";
import { expect, test } from "vitest";
import { describeWith, programPath } from "#test-support/needs.js";
import { tempDir } from "#test-support/temp.js";
import { loadDir, streamParquet } from "../index.js";
import { everyType, realDatabases } from "../testing/every-type.js";

const WRITERS = { csv: streamCsv, arrows: streamArrow, parquet: streamParquet };
const COMPARED_ROWS = 300;
const [DAY, EPOCH] = [86_400_000_000_000n, 946_684_800_000_000_000n];

/** Each type's stored value in nanoseconds, from 1970 if it is an instant. */
const NANOS = {
  timestamp: (count) => count + EPOCH,
  month: (count) => BigInt(Date.UTC(2000, count)) * 1_000_000n,
  date: (count) => BigInt(count) * DAY + EPOCH,
  datetime: (days) => BigInt(Math.round(days * 86_400_000)) * 1_000_000n + EPOCH,
  timespan: (count) => count,
  minute: (count) => BigInt(count) * 60_000_000_000n,
  second: (count) => BigInt(count) * 1_000_000_000n,
  time: (count) => BigInt(count) * 1_000_000n,
};
/** Parquet has no durations, so DuckDB, which ignores the file's Arrow schema, gives counts of these. */
const DURATION_UNITS = { timespan: 1n, minute: 1_000_000_000n, second: 1_000_000_000n, time: 1_000_000n };

function timeAgrees(type, stored, cell, { format, reader }) {
  // A reader that does not know a column of CSV for times leaves it as text.
  if (format === "csv" && typeof cell === "string")
    return (
      Object.is(k[type](cell).value, stored) ||
      (type === "datetime" && NANOS.datetime(k.datetime(cell).value) === NANOS.datetime(stored))
    );
  const isCount = format === "parquet" && reader === "duckdb" && type in DURATION_UNITS;
  const nanos = isCount ? BigInt(cell.integer) * DURATION_UNITS[type] : BigInt(cell.nanos);
  // An infinity is far beyond any real time, on its own side.
  if (stored === k[type](Infinity).value) return nanos > EPOCH + 200n * 365n * DAY;
  if (stored === k[type](-Infinity).value) return nanos < -200n * 365n * DAY;
  // DuckDB's intervals, and the times that it finds in CSV, stop at microseconds.
  const isCoarse = reader === "duckdb" && (format === "csv" || (format === "arrows" && type === "timespan"));
  const gap = nanos - NANOS[type](stored);
  return isCoarse ? gap > -1000n && gap < 1000n : gap === 0n;
}

/** Whether a reader's cell is the kdb+ value. */
function agrees(value, cell, context) {
  const [type, plain] = [typeName(value.type), toJs(value)];
  if (plain === null) return cell === null || (context.format === "csv" && cell === "");
  if (typeof plain === "string" && !(type in NANOS) && !["real", "float"].includes(type)) {
    if (context.format !== "csv" || typeof cell === "string") return cell === plain || isJsonOf(value, cell);
    // CSV has no types, so a reader takes text that looks like a number for one.
    return cell === null ? plain.trim() === "" : Number(cell.integer ?? cell.float) === Number(plain);
  }
  if (value.kind !== "atom") {
    if (!Array.isArray(cell)) return isJsonOf(value, cell);
    return (
      cell.length === value.length &&
      cell.every((item, i) => value.kind === "table" || agrees(value.at(i), item, context))
    );
  }
  if (cell === null) return false;
  if (type in NANOS) return timeAgrees(type, value.value, cell, context);
  if (typeof cell === "boolean") return cell === plain;
  if (cell.integer !== undefined) return cell.integer === String(value.value);
  // pandas makes floats of integers that have a null among them. In CSV, a reader may leave infinities as text.
  const number = Number(cell.float ?? cell);
  if (type === "real") return Math.fround(number) === value.value;
  return number === Number(value.value);
}

function isJsonOf(value, cell) {
  return typeof cell === "string" && JSON.stringify(JSON.parse(cell)) === JSON.stringify(JSON.parse(toJson(value)));
}

/** `sources` gives each table's batches by its name. The result lists every disagreement. */
async function faultsOf(sources) {
  const dir = tempDir();
  const expected = {};
  for (const [name, { batches, first, rows }] of Object.entries(sources)) {
    for (const [format, write] of Object.entries(WRITERS)) {
      await writeFile(join(dir, `${name}.${format}`), write(batches()));
      for (const reader of ["pandas", "polars", "duckdb"])
        expected[`${name}.${format} ${reader}`] = { first, rows, format, reader };
    }
  }
  const script = join(import.meta.dirname, "..", "testing", "readers.py");
  const { stdout } = await promisify(execFile)(programPath("python"), [script, dir, String(COMPARED_ROWS)], {
    maxBuffer: 2 ** 28,
  });
  const found = JSON.parse(stdout);

  return Object.entries(expected).flatMap(([file, { first, rows, ...context }]) => {
    const { error, rows: length, columns } = found[file];
    if (error) return [`${file}: ${error}`];
    if (length !== rows || Object.keys(columns).join() !== first.columns.join())
      return [`${file}: ${length} rows of ${Object.keys(columns)}`];
    return first.columns.flatMap((name) => {
      const row = columns[name].findIndex((cell, i) => !agrees(first.column(name).at(i), cell, context));
      return row < 0
        ? []
        : [
            `${file}: ${name}[${row}] is ${JSON.stringify(columns[name][row])}, not ${toJson(first.column(name).at(row))}`,
          ];
    });
  });
}

describeWith("python", "pandas, Polars and DuckDB", () => {
  test("read every type's nulls and infinities, and a table with no rows", { timeout: 120_000 }, async () => {
    const [all, none] = [everyType(), everyType().slice(0, 0)];
    const sources = {
      all: { batches: () => [all.slice(0, 5), all.slice(5)], first: all, rows: all.length },
      none: { batches: () => none, first: none, rows: 0 },
    };
    expect(await faultsOf(sources)).toEqual([]);
  });
});

describeWith(["python", "test data"], "pandas, Polars and DuckDB", () => {
  test("read every table of every real database", { timeout: 300_000 }, async () => {
    const sources = {};
    for (const [folder, dir] of realDatabases()) {
      const db = await loadDir(dir);
      for (const { name } of db.tables) {
        const [first, rows] = [await db.read(name, { limit: COMPARED_ROWS }), await db.count(name)];
        sources[`${folder}-${name}`] = { batches: () => db.scan(name), first, rows };
      }
    }
    expect(Object.keys(sources).length).toBeGreaterThanOrEqual(20);
    expect(await faultsOf(sources)).toEqual([]);
  });
});
