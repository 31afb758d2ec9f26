import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { k, toJs, typeName } from "@kc/kdb";
import { expect } from "vitest";
import { tempDir } from "#test-support/temp.js";

export async function openDuckDb() {
  const instance = await DuckDBInstance.create(":memory:", { threads: "1", autoinstall_known_extensions: "false" });
  const connection = await instance.connect();
  return async (sql) => (await connection.runAndReadAll(sql)).getRows();
}

const TEXT = ["guid", "symbol", "string", "list"];
const FLOATS = ["real", "float", "datetime"];

/** DuckDB holds each value as kdb+ stores it, so that no conversion of ours stands on both sides. */
export const sqlType = (type) => (TEXT.includes(type) ? "varchar" : FLOATS.includes(type) ? "double" : "hugeint");

export function literal(value, type) {
  return value === null ? `null::${sqlType(type)}` : `'${String(value).replaceAll("'", "''")}'::${sqlType(type)}`;
}

/** Makes the table `t`, in which `n` numbers the rows. */
export async function loadRows(sql, types, rows) {
  const columns = Object.entries(types);
  await sql(`create or replace table t (n integer, ${columns.map(([name, type]) => `"${name}" ${sqlType(type)}`)})`);
  const cell = (value) => (value === null ? "" : `"${String(value).replaceAll('"', '""')}"`);
  const path = join(tempDir(), "rows.csv");
  writeFileSync(path, rows.map((row, n) => `${n},${columns.map(([name]) => cell(row[name]))}\n`).join(""));
  await sql(`copy t from '${path}' (header false, auto_detect false, allow_quoted_nulls false)`);
}

/** A column's values as they are stored, with null for a null and a datetime in milliseconds. */
export function storedValues(vector) {
  const type = typeName(vector.type);
  if (type === "list") return toJs(vector);
  const none = type === "boolean" || type === "byte" ? undefined : k[type](null).value;
  const stored = (value) => (type === "datetime" ? Math.round(value * 86_400_000) : value);
  return Array.from(vector.values, (value) => (Object.is(value, none) ? null : stored(value)));
}

export function expectSameRows(table, expected) {
  expect(table.length).toBe(expected.length);
  for (const [index, name] of table.columns.entries()) {
    const vector = table.column(index);
    const theirs = expected.map((row) => (Number.isNaN(row[index]) ? null : row[index]));
    // Sums of floats depend on the order of adding, and integers are bigints on one side only.
    const isClose = (a, b) =>
      vector.type === 9 && Number.isFinite(a) && b !== null && Math.abs(a - Number(b)) <= 1e-9 * Math.abs(a);
    const exact = (value) => (Number.isInteger(value) || typeof value === "boolean" ? BigInt(value) : value);
    const agrees = (a, b) => exact(a) === exact(b) || isClose(a, b);
    const ours = storedValues(vector).map((value, row) => (agrees(value, theirs[row]) ? theirs[row] : value));
    expect(ours, name).toEqual(theirs);
  }
}
