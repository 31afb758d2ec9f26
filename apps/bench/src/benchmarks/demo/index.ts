import assert from "node:assert/strict";
import { join } from "node:path";
import type { Context, Row } from "../../benchmark.js";
import { interleave, median, round, wallMs } from "../../measure.js";
import { BYTES_PER_ROW, priceAt, symbolAt, writeDatabase } from "./database.js";
import { measureLoad } from "./load.js";
import { runDemo, type RunningDemo } from "./run-demo.js";

async function checkRows(url: string, query: string, rowOf: (index: number) => number): Promise<void> {
  const response = await fetch(
    `${url}/api/hdb/v1/rows?table=trade&columns=time,sym,price,bid,size&limit=1000&${query}`,
  );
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
  async function readThreeWays({ url, usage }: RunningDemo): Promise<number> {
    const middle = rows / 2;
    const query = `partition=${names.at(-1)}&offset=${middle}`;
    requestTimes.push(await wallMs(() => checkRows(url, query, (index) => middle + index)));
    await checkRows(url, `offset=${partitions * rows - 1000}`, (index) => rows - 1000 + index);
    await checkRows(url, "sym=S7", (index) => index * 500 + 7);
    return (await usage()).peakMb;
  }

  context.progress("starting the demo");
  let starts = 0;
  const { memory, firstStart } = await interleave(context, {
    memory: () => runDemo(["--no-auth", "--hdb", hdb], readThreeWays),
    firstStart: () => runDemo(["--state", join(context.dir, `state-${starts++}`)], ({ readyMs }) => readyMs),
  });
  return [
    {
      work: `Peak memory serving 1,000 rows of a ${round((partitions * rows * BYTES_PER_ROW) / 1e9)} GB database`,
      unit: "MB",
      samples: memory,
      detail: `the first request takes ${round(median(requestTimes))} ms`,
    },
    {
      work: "First start, sample data and sign-in included",
      unit: "ms",
      samples: firstStart,
    },
    ...(await measureLoad(context, hdb, partitions * rows)),
  ];
}
