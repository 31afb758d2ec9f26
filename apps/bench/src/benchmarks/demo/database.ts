import { cpSync } from "node:fs";
import { join } from "node:path";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";

/** Five columns of eight bytes. */
export const BYTES_PER_ROW = 40;

export const priceAt = (row: number) => row / 4;
export const symbolAt = (row: number) => `S${row % 500}`;

/** Writes a table `trade` with no attribute to help a search, and returns the partitions' names. */
export async function writeDatabase(dir: string, partitions: number, rows: number): Promise<string[]> {
  const counting = BigInt64Array.from({ length: rows }, (_, row) => BigInt(row));
  const prices = Float64Array.from({ length: rows }, (_, row) => priceAt(row));
  const table = k.table({
    time: k.timespan(counting),
    sym: k.symbol(Array.from({ length: rows }, (_, row) => symbolAt(row))),
    price: prices,
    bid: prices,
    size: counting,
  });
  const names = Array.from({ length: partitions }, (_, day) => `2026.01.${String(day + 1).padStart(2, "0")}`);
  for (const name of names) await writeSplayed(join(dir, name, "trade"), table, { root: dir });
  return names;
}

/** Writes a splayed table `wide` of prices. */
export async function writeWideTable(dir: string, rows: number, columns: number): Promise<void> {
  const prices = Float64Array.from({ length: rows }, (_, row) => priceAt(row));
  const table = k.table(Object.fromEntries(Array.from({ length: columns }, (_, column) => [`c${column}`, prices])));
  await writeSplayed(join(dir, "wide"), table, { root: dir });
}

/** Writes one day of three small tables, and copies it to the following days. */
export async function writeManyPartitions(dir: string, partitions: number): Promise<void> {
  const dayAt = (day: number) => new Date(Date.UTC(2015, 0, 1 + day)).toISOString().slice(0, 10).replaceAll("-", ".");
  const table = k.table({ time: k.timespan([0n]), sym: k.symbol(["S0"]), price: k.float([1]), size: k.long([1n]) });
  const first = join(dir, dayAt(0));
  for (const name of ["trade", "quote", "depth"]) await writeSplayed(join(first, name), table, { root: dir });
  for (let day = 1; day < partitions; day++) cpSync(first, join(dir, dayAt(day)), { recursive: true });
}
