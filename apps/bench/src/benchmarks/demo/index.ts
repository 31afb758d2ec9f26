import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Context, Row } from "../../benchmark.js";
import { interleave, median, round, wallMs } from "../../measure.js";
import { bytesPerRow, priceAt, symbolAt, writeDatabase } from "./database.js";

const main = join(import.meta.dirname, "../../../../demo/dist/main.js");
const printPeak = `data:text/javascript,process.on("exit", () => console.log("Peak", process.resourceUsage().maxRSS))`;

/** Starts the demo, lets `use` call it, and stops it. */
async function runDemo(args: string[], use?: (url: string) => Promise<void>) {
  const start = performance.now();
  const child = spawn(process.execPath, ["--import", printPeak, main, "--port", "0", ...args], {
    env: {},
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  let readyMs = NaN;
  let peakMb = NaN;
  for await (const line of createInterface(child.stdout)) {
    const url = /Listening \[ URL: (\S+)/.exec(line)?.[1];
    if (line.startsWith("Peak ")) peakMb = (Number(line.slice("Peak ".length)) * 1024) / 1e6;
    if (!url) continue;
    readyMs = performance.now() - start;
    await Promise.resolve(use?.(url)).finally(() => child.kill());
  }
  assert.deepEqual(await closed, [0, null]);
  return { readyMs, peakMb };
}

async function checkRows(url: string, query: string, rowOf: (index: number) => number): Promise<void> {
  const response = await fetch(`${url}/api/hdb/v1/rows?table=trade&columns=time,sym,price,bid,size&${query}`);
  const { result } = (await response.json()) as { result: { sym: string; price: number }[] };
  assert.deepEqual(
    result.map(({ sym, price }) => [sym, price]),
    Array.from({ length: 1000 }, (_, index) => [symbolAt(rowOf(index)), priceAt(rowOf(index))]),
  );
}

export async function run(context: Context): Promise<Row[]> {
  const [partitions, rows] = context.tiny ? [2, 500_000] : [20, 2_500_000];
  const hdb = join(context.dir, "hdb");
  context.progress("writing the database");
  const names = await writeDatabase(hdb, partitions, rows);

  const requestTimes: number[] = [];
  async function readThreeWays(url: string): Promise<void> {
    const middle = rows / 2;
    const query = `partition=${names.at(-1)}&offset=${middle}`;
    requestTimes.push(await wallMs(() => checkRows(url, query, (index) => middle + index)));
    await checkRows(url, `offset=${partitions * rows - 1000}`, (index) => rows - 1000 + index);
    await checkRows(url, "sym=S7", (index) => index * 500 + 7);
  }

  context.progress("starting the demo");
  let starts = 0;
  const { memory, firstStart } = await interleave(context, {
    memory: async () => (await runDemo(["--no-auth", "--hdb", hdb], readThreeWays)).peakMb,
    firstStart: async () => (await runDemo(["--state", join(context.dir, `state-${starts++}`)])).readyMs,
  });
  return [
    {
      work: `Peak memory serving 1,000 rows of a ${round((partitions * rows * bytesPerRow) / 1e9)} GB database`,
      unit: "MB",
      samples: memory,
      target: { atMost: 200 },
      detail: `the first request takes ${round(median(requestTimes))} ms`,
    },
    {
      work: "First start, sample data and sign-in included",
      unit: "ms",
      samples: firstStart,
      target: { atMost: 2000 },
    },
  ];
}
