import assert from "node:assert/strict";
import { readFile as readBytes } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { decode, encode, k, type Table, type Vector } from "@kc/kdb";
import { readFile, writeFile } from "@kc/kdb/disk";
import type { Context, Row } from "../../benchmark.js";
import { growthRow, interleave, ratioRow, withVersion } from "../../measure.js";
import { checked, count } from "./checked.js";

// node-q's codec has no declarations, and is not exported from its entry.
const require = createRequire(import.meta.url);
const codec = require("node-q/lib/c.js") as {
  deserialize(message: Buffer, nanos2date: boolean, flipTables: boolean): Record<string, unknown[]>;
  serialize(value: unknown): Buffer;
};
const typed = require("node-q") as Record<"timestamps" | "symbols" | "floats" | "ints", (values: unknown[]) => unknown>;

function trades(rows: number) {
  const column = <T>(cell: (row: number) => T) => Array.from({ length: rows }, (_, row) => cell(row));
  return {
    sym: column((row) => `SYM${(row * 7919) % 500}`),
    price: column((row) => 100 + (row % 9973) / 100),
    size: column((row) => row % 1000),
  };
}

async function decoding(context: Context): Promise<Row> {
  const rows = context.tiny ? 1000 : 1_000_000;
  const data = trades(rows);
  const time = BigInt64Array.from(data.size, (_, row) => BigInt(row) * 1_000_000n);
  const message = encode(k.table({ time, ...data }, { time: "timestamp", sym: "symbol", size: "int" }));
  function check(column: (name: string) => ArrayLike<unknown>): void {
    assert.equal(column("time").length, rows);
    for (const [name, cells] of Object.entries(data)) {
      const found = column(name);
      assert.ok(cells.every((cell, row) => found[row] === cell));
    }
  }
  const costs = await interleave(context, {
    ours: () =>
      checked(
        () => decode(message) as Table,
        (table) => check((name) => table.column(name).values),
      ),
    // As columns, and with timestamps left as numbers: its fastest settings.
    theirs: () =>
      checked(
        () => codec.deserialize(message, false, false),
        (columns) => check((name) => columns[name]!),
      ),
  });
  return ratioRow({ work: `Decode ${count(rows)} rows to columns`, peer: withVersion("node-q"), ...costs, atLeast: 7 });
}

/** The rows are sent as a dictionary of columns, because node-q cannot encode a table. */
async function encoding(context: Context): Promise<Row[]> {
  const rows = context.tiny ? 1000 : 100_000;
  const { sym, price, size } = trades(rows);
  const time = size.map((_, row) => new Date(Date.UTC(2000, 0, 1) + row));
  const ourColumns = () => ({ sym: k.symbol(sym), price: k.float(price), size: k.int(size) });
  const theirColumns = () => ({ sym: typed.symbols(sym), price: typed.floats(price), size: typed.ints(size) });

  async function compare(how: string, ours: () => unknown, theirs: () => unknown): Promise<Row> {
    const expected = encode(ours());
    const check = (message: Buffer) => assert.ok(message.equals(expected));
    const costs = await interleave(context, {
      ours: () => checked(() => encode(ours()), check),
      theirs: () => checked(() => codec.serialize(theirs()), check),
    });
    return ratioRow({ work: `Encode ${count(rows)} rows${how}`, peer: withVersion("node-q"), ...costs });
  }

  const [ours, theirs] = [ourColumns(), theirColumns()];
  const [ourTime, theirTime] = [k.timestamp(time), typed.timestamps(time)];
  return [
    await compare(
      " of typed columns",
      () => ({ time: ourTime, ...ours }),
      () => ({ time: theirTime, ...theirs }),
    ),
    // Timestamps are most of node-q's cost, so these show the rest.
    await compare(
      " of typed columns, no timestamps",
      () => ours,
      () => theirs,
    ),
    await compare(" of plain arrays, no timestamps", ourColumns, theirColumns),
  ];
}

async function reading(context: Context): Promise<Row[]> {
  const rows = context.tiny ? 10_000 : 10_000_000;
  async function columnOf(length: number) {
    const path = join(context.dir, String(length));
    const values = new Int32Array(length);
    for (let row = 0; row < length; row++) values[row] = row;
    await writeFile(path, values);
    const read = () =>
      checked(
        () => readFile(path),
        (column) => assert.equal((column as Vector).values.at(-1), length - 1),
      );
    return { path, read };
  }
  const [usual, tenfold] = [await columnOf(rows), await columnOf(rows * 10)];
  const costs = await interleave(context, {
    ours: usual.read,
    theirs: () =>
      checked(
        () => readBytes(usual.path),
        (bytes) => assert.equal(bytes.readInt32LE(bytes.length - 4), rows - 1),
      ),
  });
  const growth = await interleave(context, { usual: usual.read, tenfold: tenfold.read });
  return [
    ratioRow({ work: `Read a plain column of ${count(rows)} rows`, peer: "fs.readFile", ...costs }),
    growthRow({ work: `read a column of ${count(rows)} rows`, ...growth }),
  ];
}

export async function run(context: Context): Promise<Row[]> {
  const rows = [];
  for (const measure of [decoding, encoding, reading]) {
    context.progress(measure.name);
    rows.push(await measure(context));
  }
  return rows.flat();
}
