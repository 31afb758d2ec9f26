import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeSplayed } from "@kc/kdb/disk";
import type { Context, Row } from "../../benchmark.js";
import { growthRow } from "../../measure.js";
import { count } from "../kdb/checked.js";
import { PARTITION, tradesOf } from "./trades.js";

/** `script` is the path of use-database. */
type Setting = Context & { script: string };

/** Each round is a new process, so nothing is cached. */
function measure({ rounds, script }: Setting, root: string, work: "query" | "export", rows: number) {
  const use = () => execFileSync(process.execPath, [script, root, work, String(rows)], { encoding: "utf8" });
  const results = Array.from({ length: Math.min(rounds, 3) }, () => JSON.parse(use()) as { ms: number; mb: number });
  return { ms: results.map(({ ms }) => ms), mb: results.map(({ mb }) => mb) };
}

function growthRows(work: string, usual: ReturnType<typeof measure>, tenfold: typeof usual): Row[] {
  return [
    growthRow({ work, usual: usual.ms, tenfold: tenfold.ms, unit: "ms of CPU" }),
    growthRow({ work: `peak memory to ${work}`, usual: usual.mb, tenfold: tenfold.mb, unit: "MB" }),
  ];
}

export async function largeDay(context: Setting): Promise<Row[]> {
  const rows = context.tiny ? 10_000 : 5_000_000;
  const root = join(context.dir, "large");
  const [dir, trades] = [join(root, PARTITION, "trade"), tradesOf(rows, { isParted: false, isUntidy: false })];
  await writeSplayed(dir, trades);
  const usual = measure(context, root, "query", rows);
  for (const name of trades.columns) {
    const values = readFileSync(join(dir, name)).subarray(-8 * rows);
    for (let copy = 1; copy < 10; copy++) appendFileSync(join(dir, name), values);
  }
  const [tenfold, { mb }] = [measure(context, root, "query", 10 * rows), measure(context, root, "export", 10 * rows)];
  rmSync(root, { recursive: true });
  return [
    ...growthRows(`query a day of ${count(rows)} trades`, usual, tenfold),
    {
      work: `Peak memory to export ${count(10 * rows)} trades as Arrow`,
      unit: "MB",
      samples: mb,
      target: { atMost: 300 },
    },
  ];
}

export async function yearOfDays(context: Setting): Promise<Row[]> {
  const [days, rows] = context.tiny ? [1, 1_000] : [25, 100_000];
  const root = join(context.dir, "year");
  await writeSplayed(join(root, PARTITION, "trade"), tradesOf(rows, { isParted: true, isUntidy: false }));
  function measureDays(from: number, to: number) {
    for (let day = from; day < to; day++) {
      const name = new Date(Date.UTC(2026, 0, 5 + day)).toISOString().slice(0, 10).replaceAll("-", ".");
      cpSync(join(root, PARTITION), join(root, name), { recursive: true });
    }
    return measure(context, root, "query", to * rows);
  }
  const results = growthRows(
    `query ${days} days of ${count(rows)} trades`,
    measureDays(1, days),
    measureDays(days, 10 * days),
  );
  rmSync(root, { recursive: true });
  return results;
}
