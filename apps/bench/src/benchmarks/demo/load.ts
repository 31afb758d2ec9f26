// The server under load: several large reads at once, a large export in each format, and a large database at rest.
import assert from "node:assert/strict";
import { readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DuckDBConnection } from "@duckdb/node-api";
import { tableFromIPC } from "@uwdata/flechette";
import type { Context, Row } from "../../benchmark.js";
import { median, round, wallMs } from "../../measure.js";
import { writeManyPartitions, writeWideTable } from "./database.js";
import { runDemo, type RunningDemo } from "./run-demo.js";

const MINUTES_BETWEEN_CHECKS: Record<string, number> = { "*/5 * * * *": 5, "0 * * * *": 60 };
const format = (count: number) => count.toLocaleString("en-US");

type Pieces = AsyncIterable<Uint8Array>;

async function get(url: string): Promise<Pieces> {
  const response = await fetch(url, { headers: { "accept-encoding": "identity" } });
  assert.equal(response.status, 200);
  return response.body as Pieces;
}

/** Reads a reply without keeping it, and counts one character. */
async function countIn(pieces: Pieces, character: string): Promise<number> {
  let count = 0;
  const code = character.charCodeAt(0);
  for await (const piece of pieces) {
    const buffer = Buffer.from(piece.buffer, piece.byteOffset, piece.length);
    for (let at = buffer.indexOf(code); at >= 0; at = buffer.indexOf(code, at + 1)) count++;
  }
  return count;
}

/** The longest wait of the health check while `work` lasts, and the server's peak of memory. */
async function watch({ url, usage }: RunningDemo, work: Promise<unknown>) {
  let isDone = false;
  let longestWait = 0;
  async function probe(): Promise<void> {
    while (!isDone) {
      longestWait = Math.max(longestWait, await wallMs(async () => countIn(await get(`${url}/health/live`), "\n")));
      await sleep(10);
    }
  }
  await Promise.all([work.finally(() => (isDone = true)), probe()]);
  return { longestWait, ...(await usage()) };
}

function readAtOnce(demo: RunningDemo, table: string, readers: number, rows: number) {
  const reads = Array.from({ length: readers }, async () => {
    // The envelope is one more object.
    assert.equal(await countIn(await get(`${demo.url}/api/hdb/v1/rows?table=${table}&limit=${rows}`), "{"), rows + 1);
  });
  return watch(demo, Promise.all(reads));
}

/** The reader stops at the start, and again each time that the bytes have grown fourfold, so the server could race ahead. */
async function* slowly(pieces: Pieces, pauseMs: number): Pieces {
  let [bytes, nextPause] = [0, 0];
  for await (const piece of pieces) {
    yield piece;
    if ((bytes += piece.length) < nextPause) continue;
    nextPause = Math.max(20e6, 4 * bytes);
    await sleep(pauseMs);
  }
}

/** How many rows an export holds. A binary format is saved first, and counted by its own reader. */
const ROWS_IN: Record<string, (pieces: Pieces, path: string) => Promise<number>> = {
  CSV: async (pieces) => (await countIn(pieces, "\n")) - 1,
  NDJSON: (pieces) => countIn(pieces, "\n"),
  Arrow: async (pieces, path) => (await writeFile(path, pieces), tableFromIPC(await readFile(path)).numRows),
  async Parquet(pieces, path) {
    await writeFile(path, pieces);
    const connection = await DuckDBConnection.create();
    const counted = await connection.runAndReadAll("select count(price) from read_parquet($1)", [path]);
    connection.closeSync();
    return Number(counted.value(0, 0));
  },
};

async function exportSlowly({ dir, tiny }: Context, demo: RunningDemo, name: string, rows: number) {
  const saved = join(dir, "export");
  const reply = get(`${demo.url}/api/hdb/v1/export.${name.toLowerCase()}?table=trade`);
  const counted = reply.then((pieces) => ROWS_IN[name]!(slowly(pieces, tiny ? 50 : 1000), saved));
  const watched = await watch(demo, counted);
  assert.equal(await counted, rows);
  await rm(saved, { force: true });
  return watched;
}

type Job = { job: string; schedule: string; nextRunTime: string; running: boolean };

/** The share of a core at rest, with one integrity check spread over the time between two. */
async function idle({ url, usage }: RunningDemo, windowMs: number) {
  async function cpuDuring(work: () => unknown): Promise<number> {
    const before = await usage();
    await work();
    return (await usage()).cpuMs - before.cpuMs;
  }
  async function checkJob() {
    const { result } = (await (await fetch(`${url}/api/admin/v1/jobs`)).json()) as { result: Job[] };
    return result.find(({ job }) => job === "hdb-check")!;
  }
  // The first runs of the jobs load and compile their code, which belongs to the start.
  await sleep(windowMs);
  // A scheduled check inside the window would be counted twice.
  let job = await checkJob();
  while (job.running || Date.parse(job.nextRunTime) < Date.now() + windowMs) job = await sleep(1000).then(checkJob);
  const minutes = MINUTES_BETWEEN_CHECKS[job.schedule]!;
  const restMs = await cpuDuring(() => sleep(windowMs));
  // The check comes last, or collecting its garbage would be counted as rest.
  const checkMs = await cpuDuring(async () => {
    await fetch(`${url}/api/admin/v1/jobs/run`, { method: "POST", body: new URLSearchParams({ job: job.job }) });
    while ((await checkJob()).running) await sleep(500);
  });
  return { percent: 100 * (restMs / windowMs + checkMs / (minutes * 60_000)), checkMs, minutes };
}

/** `hdb` holds `rowCount` rows of trade. */
export async function measureLoad(context: Context, hdb: string, rowCount: number): Promise<Row[]> {
  const { tiny } = context;
  const [rows, wideRows, partitions] = tiny ? [10_000, 200, 10] : [100_000, 100_000, 3000];
  const [wide, many] = [join(context.dir, "wide"), join(context.dir, "many")];
  await writeWideTable(wide, wideRows, 200);
  await writeManyPartitions(many, partitions);

  /** Each round has a server of its own, since a peak of memory never falls. */
  async function repeat<Result>(what: string, dir: string, use: (demo: RunningDemo) => Promise<Result>, rounds = 1) {
    context.progress(what);
    const results: Result[] = [];
    while (results.length < rounds) results.push(await runDemo(["--no-auth", "--hdb", dir, "--timeout", "600"], use));
    return results;
  }
  const ten = await repeat(
    "ten reads",
    hdb,
    (demo) => readAtOnce(demo, "trade", 10, rows),
    Math.min(5, context.rounds),
  );
  // The others take a minute or so each, so they run once.
  const thirty = await repeat("30 wide reads", wide, (demo) => readAtOnce(demo, "wide", 30, wideRows));
  const exports = [];
  for (const name of Object.keys(ROWS_IN)) {
    const results = await repeat(`exporting ${name}`, hdb, (demo) => exportSlowly(context, demo, name, rowCount));
    exports.push({ name, results });
  }
  const rests = await repeat("resting", many, (demo) => idle(demo, tiny ? 200 : 30_000));

  const peaks = (results: { peakMb: number }[]) => ({ unit: "MB", samples: results.map(({ peakMb }) => peakMb) });
  const longest = (results: { longestWait: number }[]) => Math.max(...results.map(({ longestWait }) => longestWait));
  const others = [{ name: "30 wide reads", results: thirty }, ...exports];
  const waits = { unit: "ms", target: { atMost: 250 } };
  return [
    {
      work: `Longest wait of /health/live during ten reads of ${format(rows)} rows`,
      ...waits,
      samples: ten.map(({ longestWait }) => longestWait),
    },
    {
      work: "Longest wait of /health/live during the wide reads and the exports",
      ...waits,
      samples: [longest(others.flatMap(({ results }) => results))],
      detail: others.map(({ name, results }) => `${name} ${round(longest(results))}`).join(", "),
    },
    { work: `Peak memory for ten reads of ${format(rows)} rows`, ...peaks(ten), target: { atMost: 500 } },
    {
      work: `Peak memory for 30 reads of ${format(wideRows)} rows by 200 columns`,
      ...peaks(thirty),
      target: { atMost: 500 },
      detail: `${round(thirty[0]!.cpuMs / 1000)} s of CPU`,
    },
    ...exports.map(({ name, results }) => ({
      work: `Peak memory to export ${format(rowCount)} rows as ${name} to a slow reader`,
      ...peaks(results),
      target: { atMost: 300 },
      detail: `${round(results[0]!.cpuMs / 1000)} s of CPU`,
    })),
    {
      work: `Idle CPU with ${format(partitions)} partitions of three tables`,
      unit: "% of a core",
      samples: rests.map(({ percent }) => percent),
      target: { atMost: 2 },
      detail: `with the integrity check, which takes ${round(median(rests.map(({ checkMs }) => checkMs)))} ms every ${rests[0]!.minutes} minutes`,
    },
  ];
}
