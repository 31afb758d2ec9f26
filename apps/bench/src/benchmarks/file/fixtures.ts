import { linkSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";

/** Gives `to` the files of `from` as hard links, which are made far faster than copies and read the same. */
export function linkFolder(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from)) linkSync(join(from, name), join(to, name));
}

/** Files in folders of 100, ten folders to a parent. */
export function writeTree(dir: string, files: number): void {
  const first = join(dir, "0", "0");
  mkdirSync(first, { recursive: true });
  for (let file = 0; file < 100; file++) writeFileSync(join(first, `column${file}`), "");
  for (let folder = 1; folder < files / 100; folder++) {
    linkFolder(first, join(dir, String(Math.floor(folder / 10)), String(folder % 10)));
  }
}

/** Integer partitions that each hold the same trades, 32 bytes to a row. `price` is the row's number. */
export async function writeDatabase(root: string, partitions: number, rows: number): Promise<void> {
  const names = Array.from({ length: 100 }, (_, index) => `SYM${index}`);
  const price = new Float64Array(rows).map((_, row) => row);
  const sym = k.symbol(names).take(price.map((row) => Math.floor((row * names.length) / rows)));
  const first = join(root, "0", "trade");
  const longs = new BigInt64Array(rows);
  await writeSplayed(first, k.table({ time: k.timestamp(longs), sym, price, size: longs }));
  for (let partition = 1; partition < partitions; partition++)
    linkFolder(first, join(root, String(partition), "trade"));
}
