import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { kdb, loadDir, tree } from "@kc/file";
import type { Vector } from "@kc/kdb";
import { readFile, writeFile } from "@kc/kdb/disk";
import fastGlob from "fast-glob";
import { fdir } from "fdir";
import type { Context, Row } from "../../benchmark.js";
import { growthRow, interleave, ratioRow, withVersion } from "../../measure.js";
import { checked, count } from "../kdb/checked.js";
import { writeDatabase, writeTree } from "./fixtures.js";

/** The larger sizes take seconds a round. */
const withFewRounds = (context: Context) => ({ ...context, rounds: Math.min(context.rounds, 5) });

async function listing(context: Context): Promise<Row[]> {
  const files = context.tiny ? 1000 : 100_000;
  const [dir, large] = [join(context.dir, "tree"), join(context.dir, "large")];
  writeTree(dir, files);
  mkdirSync(large);
  for (let copy = 0; copy < 10; copy++) symlinkSync(dir, join(large, String(copy)));

  const expected = await tree(dir);
  assert.equal(expected.length, files);
  const lister = (list: () => Promise<string[]>) => () => checked(list, (paths) => assert.deepEqual(paths, expected));
  const ours = lister(() => tree(dir));
  const costs = await interleave(context, {
    ours,
    fdir: lister(async () => (await new fdir().withBasePath().crawl(dir).withPromise()).sort()),
    "fast-glob": lister(async () => (await fastGlob(`${dir}/**`, { dot: true, unique: false })).sort()),
  });
  const growth = await interleave(withFewRounds(context), {
    usual: ours,
    tenfold: () =>
      checked(
        () => tree(large),
        (paths) => assert.equal(paths.length, files * 10),
      ),
  });
  const work = `tree of ${count(files)} files`;
  const versus = (peer: "fdir" | "fast-glob", atLeast?: number) =>
    ratioRow({ work, peer: `${withVersion(peer)}, then sorted`, ours: costs.ours, theirs: costs[peer], atLeast });
  return [versus("fdir", 1), versus("fast-glob"), growthRow({ work, ...growth })];
}

async function headers(context: Context): Promise<Row[]> {
  const length = context.tiny ? 100_000 : 10_000_000;
  const paths = { plain: join(context.dir, "plain"), compressed: join(context.dir, "compressed") };
  const prices = new Float64Array(length).map((_, row) => 100 + ((row * 7919) % 1009) / 100);
  await writeFile(paths.plain, prices);
  await writeFile(paths.compressed, prices, { compress: { algorithm: "gzip", level: 1 } });

  // One call is too short for the clock.
  const calls = context.tiny ? 5 : 200;
  const rows = [];
  for (const [form, path] of Object.entries(paths)) {
    async function summaries() {
      for (let call = 1; call < calls; call++) await kdb.getSummary(path);
      return kdb.getSummary(path);
    }
    const costs = await interleave(context, {
      ours: async () => (await checked(summaries, (summary) => assert.equal(summary.length, length))) / calls,
      theirs: () =>
        checked(
          () => readFile(path),
          (column) => assert.equal((column as Vector).length, length),
        ),
    });
    const work = `getSummary of a ${form} column of ${(length * 8) / 1e6} MB`;
    rows.push(ratioRow({ work, peer: "reading it whole", ...costs, atLeast: 200 }));
  }
  return rows;
}

async function partitions(context: Context): Promise<Row[]> {
  const usual = context.tiny ? 5 : 500;
  async function opener(size: number) {
    const root = join(context.dir, `partitions-${size}`);
    await writeDatabase(root, size, 100);
    const readLast = async () => (await loadDir(root)).read("trade", { partitions: size - 1 });
    return () => checked(readLast, (table) => assert.equal(table.length, 100));
  }
  const costs = await interleave(withFewRounds(context), {
    usual: await opener(usual),
    tenfold: await opener(usual * 10),
  });
  return [growthRow({ work: `open ${usual} partitions and read one`, ...costs })];
}

async function memory(context: Context): Promise<Row[]> {
  const [parts, rows] = context.tiny ? [2, 100_000] : [25, 2_500_000];
  const root = join(context.dir, "database");
  await writeDatabase(root, parts, rows);
  const script = fileURLToPath(new URL("serve-rows.js", import.meta.url));
  const serve = () => Number(execFileSync(process.execPath, [script, root], { encoding: "utf8" }));
  const { samples } = await interleave(withFewRounds(context), { samples: serve });
  const work = `Peak memory to serve 1,000 rows from a database of ${count((parts * rows * 32) / 1e6)} MB`;
  return [{ work, unit: "MB", samples }];
}

export async function run(context: Context): Promise<Row[]> {
  const rows = [];
  for (const measure of [listing, headers, partitions, memory]) {
    context.progress(measure.name);
    rows.push(...(await measure(context)));
  }
  return rows;
}
