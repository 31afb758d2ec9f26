import { join } from "node:path";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";

/** Five columns of eight bytes. */
export const bytesPerRow = 40;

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
