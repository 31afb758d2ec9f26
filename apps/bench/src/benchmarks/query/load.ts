import assert from "node:assert/strict";
import { lutimesSync } from "node:fs";
import { join } from "node:path";
import { loadDir, type Database, type QueryOptions } from "@kc/hdb";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";
import type { Context, Row } from "../../benchmark.js";
import { cpuMs, growthRow, interleave, ratioRow } from "../../measure.js";
import { linkFolder } from "../file/fixtures.js";
import { checked, count } from "../kdb/checked.js";

/** The plain scan is the same question of a copy that has no attribute. */
export async function manySymbols(context: Context): Promise<Row[]> {
  const [symbols, rows] = context.tiny ? [10_000, 20_000] : [1_000_000, 2_000_000];
  const root = join(context.dir, "symbols");
  const domain = k.symbol(Array.from({ length: symbols }, (_, index) => `S${String(index).padStart(7, "0")}`));
  await writeSplayed(join(root, "names"), k.table({ sym: domain }));
  // The partition has every second symbol, so half of those that are asked for are not in it.
  const sym = domain.take(new Uint32Array(rows).map((_, row) => 2 * Math.floor((row * symbols) / (2 * rows))));
  await writeSplayed(join(root, "2026.01.05", "parted"), k.table({ sym: k.parted(sym) }));
  await writeSplayed(join(root, "2026.01.05", "plain"), k.table({ sym }));
  const db = await loadDir(root);
  const wanted = Array.from(
    { length: 400 },
    (_, index) => domain.values[index * (symbols / 400 - 1 + ((symbols / 400) % 2))]!,
  );
  const matches = 200 * ((2 * rows) / symbols);
  const counter = (table: string) => () =>
    checked(
      () => db.count(table, { where: { sym: wanted } }),
      (found) => assert.equal(found, matches),
    );
  const costs = await interleave(context, { ours: counter("parted"), theirs: counter("plain") }, 10);
  const work = `400 symbols in one p partition over a domain of ${count(symbols)}`;
  // A tenth is noise.
  return [ratioRow({ work, peer: "a plain scan", ...costs, unit: "ms of CPU", atLeast: 0.9 })];
}

export async function manyPartitions(context: Context): Promise<Row[]> {
  const partitions = context.tiny ? 10 : 3_000;
  const root = join(context.dir, "partitions");
  const tables = ["trade", "quote", "order"];
  await writeSplayed(join(root, "0", "trade"), k.table({ sym: k.symbol(["A", "B"]), price: [1, 2] }));
  for (let partition = 0; partition < partitions; partition++) {
    const folder = join(root, String(partition));
    for (const table of tables.slice(partition === 0 ? 1 : 0))
      linkFolder(join(root, "0", "trade"), join(folder, table));
    lutimesSync(folder, 1e9, 1e9);
  }

  const countAll = (db: Database) =>
    checked(
      () => Promise.all(tables.map((table) => db.count(table))),
      (counts) => assert.deepEqual(counts, [2 * partitions, 2 * partitions, 2 * partitions]),
    );
  const db = await loadDir(root);
  const { refresh, again } = await interleave(context, {
    refresh: () => cpuMs(() => db.refresh()),
    again: () => countAll(db),
  });
  const { first } = await interleave(
    { ...context, rounds: Math.min(context.rounds, 3) },
    { first: async () => countAll(await loadDir(root)) },
  );
  const size = `${count(partitions)} partitions of three tables`;
  return [
    { work: `Refresh ${size}`, unit: "ms of CPU", samples: refresh },
    { work: `First count of ${size}`, unit: "ms of CPU", samples: first },
    { work: `Later count of ${size}`, unit: "ms of CPU", samples: again },
  ];
}

export async function manyGroups(context: Context): Promise<Row[]> {
  const usual = context.tiny ? 1_000 : 100_000;
  const root = join(context.dir, "groups");
  async function grouper(groups: number) {
    const id = new BigInt64Array(2 * groups).map((_, row) => BigInt((row * 7919) % groups));
    await writeSplayed(join(root, `t${groups}`), k.table({ id, price: new Float64Array(2 * groups).fill(1) }));
    const db = await loadDir(root);
    const options: QueryOptions = { by: "id", select: { total: { sum: "price" } } };
    return () =>
      checked(
        () => db.query(`t${groups}`, options),
        ({ length }) => assert.equal(length, groups),
      );
  }
  const costs = await interleave(context, { usual: await grouper(usual), tenfold: await grouper(10 * usual) });
  return [growthRow({ work: `sum ${count(usual)} groups`, ...costs })];
}
