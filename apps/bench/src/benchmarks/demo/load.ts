// The server under load: several large reads at once, a large export, and a large database at rest.
import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Context, Row } from "../../benchmark.js";
import { median, round, wallMs } from "../../measure.js";
import { writeManyPartitions, writeWideTable } from "./database.js";
import { runDemo, type RunningDemo } from "./run-demo.js";

const MINUTES_BETWEEN_CHECKS: Record<string, number> = { "*/5 * * * *": 5, "0 * * * *": 60 };
const format = (count: number) => count.toLocaleString("en-US");

/** Reads a reply without keeping it, and counts one character. `pause` may hold the reader up after each piece. */
async function countIn(url: string, character: string, pause?: (bytes: number) => unknown): Promise<number> {
  const response = await fetch(url, { headers: { "accept-encoding": "identity" } });
  assert.equal(response.status, 200);
  let [count, bytes] = [0, 0];
  const code = character.charCodeAt(0);
  for await (const piece of response.body as AsyncIterable<Uint8Array>) {
    const buffer = Buffer.from(piece.buffer, piece.byteOffset, piece.length);
    for (let at = buffer.indexOf(code); at >= 0; at = buffer.indexOf(code, at + 1)) count++;
    await pause?.((bytes += piece.length));
  }
  return count;
}

async function readAtOnce({ url, usage }: RunningDemo, table: string, readers: number, rows: number) {
  const reads = Array.from({ length: readers }, async () => {
    // The envelope is one more object.
    assert.equal(await countIn(`${url}/api/hdb/v1/rows?table=${table}&limit=${rows}`, "{"), rows + 1);
  });
  let isDone = false;
  const all = Promise.all(reads).finally(() => (isDone = true));
  let longestWait = 0;
  async function probe(): Promise<void> {
    while (!isDone) {
      longestWait = Math.max(longestWait, await wallMs(() => countIn(`${url}/health/live`, "\n")));
      await sleep(10);
    }
  }
  await Promise.all([all, probe()]);
  return { longestWait, peakMb: (await usage()).peakMb };
}

/** The reader stops for a while at the start, and again after every 200 MB, while the server could race ahead. */
async function exportSlowly({ url, usage }: RunningDemo, rows: number, pauseMs: number): Promise<number> {
  let nextPause = 0;
  const pause = (bytes: number) => bytes > nextPause && ((nextPause += 200e6), sleep(pauseMs));
  assert.equal(await countIn(`${url}/api/hdb/v1/export.csv?table=trade`, "\n", pause), rows + 1);
  return (await usage()).peakMb;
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
  const checkMs = await cpuDuring(() => countIn(`${url}/api/hdb/v1/check`, "\n"));
  // A scheduled check inside the window would be counted twice.
  let job = await checkJob();
  while (job.running || Date.parse(job.nextRunTime) < Date.now() + windowMs) job = await sleep(1000).then(checkJob);
  const minutes = MINUTES_BETWEEN_CHECKS[job.schedule]!;
  const restMs = await cpuDuring(() => sleep(windowMs));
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
  async function repeat<Result>(
    what: string,
    dir: string,
    use: (demo: RunningDemo) => Promise<Result>,
    rounds = context.rounds,
  ) {
    context.progress(what);
    const results: Result[] = [];
    while (results.length < rounds) results.push(await runDemo(["--no-auth", "--hdb", dir], use));
    return results;
  }
  const ten = await repeat("ten reads", hdb, (demo) => readAtOnce(demo, "trade", 10, rows));
  // Each of these takes about a minute, so they run once.
  const thirty = await repeat("30 wide reads", wide, (demo) => readAtOnce(demo, "wide", 30, wideRows), 1);
  const exports = await repeat("exporting", hdb, (demo) => exportSlowly(demo, rowCount, tiny ? 50 : 1000), 1);
  const rests = await repeat("resting", many, (demo) => idle(demo, tiny ? 200 : 30_000), 1);

  const peaks = (results: { peakMb: number }[]) => ({ unit: "MB", samples: results.map(({ peakMb }) => peakMb) });
  return [
    {
      work: `Longest wait of /health/live during ten reads of ${format(rows)} rows`,
      unit: "ms",
      samples: ten.map(({ longestWait }) => longestWait),
      target: { atMost: 250 },
    },
    { work: `Peak memory for ten reads of ${format(rows)} rows`, ...peaks(ten), target: { atMost: 500 } },
    {
      work: `Peak memory for 30 reads of ${format(wideRows)} rows by 200 columns`,
      ...peaks(thirty),
      target: { atMost: 500 },
      detail: `/health/live waits ${round(median(thirty.map(({ longestWait }) => longestWait)))} ms at most`,
    },
    {
      work: `Peak memory to export ${format(rowCount)} rows as CSV to a slow reader`,
      unit: "MB",
      samples: exports,
      target: { atMost: 300 },
    },
    {
      work: `Idle CPU with ${format(partitions)} partitions of three tables`,
      unit: "% of a core",
      samples: rests.map(({ percent }) => percent),
      target: { atMost: 2 },
      detail: `with the integrity check, which takes ${round(median(rests.map(({ checkMs }) => checkMs)))} ms every ${rests[0]!.minutes} minutes`,
    },
  ];
}
