import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Context, Row } from "../../benchmark.js";
import { median, round } from "../../measure.js";
import { count } from "../kdb/checked.js";
import { loadRows } from "./load.js";
import type { Costs } from "./write-day.js";

/** Each of the five columns takes eight bytes a row, in memory and on disk. */
const ROW_BYTES = 40;
const FORMS = { uncompressed: [], "algorithm 1": ["ipc"], gzip: ["gzip"] };

export async function run(context: Context): Promise<Row[]> {
  const rows = context.tiny ? 20_000 : 10_000_000;
  const root = join(context.dir, "hdb");
  const script = fileURLToPath(new URL("write-day.js", import.meta.url));
  const work = `writePartition of ${count(rows)} unsorted trades`;
  const all: Costs[] = [];

  const times = Object.entries(FORMS).map(([form, algorithm]): Row => {
    context.progress(form);
    const costs = Array.from({ length: Math.min(context.rounds, 5) }, () => {
      const output = execFileSync(process.execPath, [script, root, String(rows), ...algorithm], { encoding: "utf8" });
      rmSync(root, { recursive: true });
      return JSON.parse(output) as Costs;
    });
    all.push(...costs);
    const detail = `${round(median(costs.map(({ cpuMs }) => cpuMs / 1000)))} s of CPU`;
    return { work: `${work}, ${form}`, unit: "s", samples: costs.map(({ wallMs }) => wallMs / 1000), detail };
  });

  const peaks = all.map(({ peakBytes }) => peakBytes);
  return [
    ...times,
    {
      work: `${work}: peak memory of the process, against the table's ${round((rows * ROW_BYTES) / 1e6)} MB`,
      unit: "×",
      samples: peaks.map((peak) => peak / (rows * ROW_BYTES)),
      target: { atMost: 3 },
      detail: `${round(median(peaks) / 1e6)} MB`,
    },
    {
      work: `${work}: longest wait of the event loop`,
      unit: "ms",
      samples: all.map(({ longestWaitMs }) => longestWaitMs),
      target: { atMost: 100 },
    },
    ...(await loadRows({ ...context, script: fileURLToPath(new URL("load-file.js", import.meta.url)) })),
  ];
}
