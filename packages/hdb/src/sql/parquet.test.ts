import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { k } from "@kc/kdb";
import { expect, onTestFinished, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { streamParquet } from "../index.js";

const ROWS = 50_000;

const batch = (index) =>
  k.table({
    n: k.long(BigInt64Array.from({ length: ROWS }, (_, row) => BigInt(index * ROWS + row))),
    sym: k.symbol(Array.from({ length: ROWS }, (_, row) => (row === 0 ? null : `S${index}`))),
  });

/** Gives batches for ever, or fails at one, and records how far it was read. */
function source(failAt = Infinity) {
  const state = { given: 0, isClosed: false };
  async function* batches() {
    try {
      while (state.given < failAt) yield batch(state.given++);
      throw new Error("the disk is gone");
    } finally {
      state.isClosed = true;
    }
  }
  return { state, pieces: streamParquet(batches()) };
}

async function ask(batches, sql) {
  const path = join(tempDir(), "rows.parquet");
  await writeFile(path, streamParquet(batches));
  const instance = await DuckDBInstance.create();
  onTestFinished(() => instance.closeSync());
  return (await (await instance.connect()).runAndReadAll(sql, { path })).getRows();
}

test("batches with their own symbols make one file of several row groups", async () => {
  const sql = `select count(*), sum(n), count(sym), count_if(sym = 'S' || n // ${ROWS}),
    (select num_row_groups from parquet_file_metadata($path)) from read_parquet($path)`;
  const batches = Array.from({ length: 6 }, (_, index) => batch(index));
  expect(await ask(batches, sql)).toEqual([[300_000n, 44_999_850_000n, 299_994n, 299_994n, 2n]]);
});

test("a table with no rows keeps its columns", async () => {
  expect(
    await ask(batch(0).slice(0, 0), "select column_name, column_type from (describe from read_parquet($path))"),
  ).toEqual([
    ["n", "BIGINT"],
    ["sym", "VARCHAR"],
  ]);
});

test.each([0, 7])("a source that fails at batch %i gives its error, and no file that looks whole", async (failAt) => {
  const written = [];
  async function write() {
    for await (const piece of source(failAt).pieces) written.push(piece);
  }
  await expect(write()).rejects.toThrow("the disk is gone");
  expect(Buffer.concat(written).subarray(4).includes("PAR1")).toBe(false);
});

test("it reads only as far as its reader needs, and closes its source when it is left", async () => {
  const { state, pieces } = source();
  await pieces.next();
  for (let turn = 0; turn < 200; turn++) await new Promise(setImmediate);
  await pieces.return();
  expect(state.given).toBeLessThan(25);
  expect(state.isClosed).toBe(true);
});

test("what is no table is refused", async () => {
  expect(() => streamParquet("trade")).toThrow(/takes a table/);
  await expect(streamParquet([k.long([1])]).next()).rejects.toThrow(/holds tables/);
  await expect(streamParquet([]).next()).rejects.toThrow(/no columns/);
});
