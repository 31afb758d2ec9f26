// A feed, and an RDB that saves each of the tickerplant's days as q does.
import { spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { concat, k, type Table } from "@kc/kdb";
import { ENUMERATION, vector } from "@kc/kdb/columns";
import { writeFile } from "@kc/kdb/disk";
import { repeat } from "./changes.js";
import type { World } from "./world.js";

const DAY_MS = 15_000;
/** A published row must be in every answer after this. */
const MAX_LAG_MS = 2000;
const Q_STAND_IN = join(import.meta.dirname, "../../../test-support/q-stand-in.py");

export async function keepPublishing(world: World): Promise<void> {
  const { plant, quotes, partitions, findings } = world;
  const q = spawn("python3", [Q_STAND_IN, join(partitions.dir, "sym")], { stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface(q.stdout)[Symbol.asyncIterator]();

  /** As `.Q.en` does, it adds to the sym file in place, under q's lock. */
  async function enumerate(symbols: string[]) {
    const distinct = [...new Set(symbols)];
    q.stdin.write(`${distinct.join(" ")}\n`);
    const positions = JSON.parse((await answers.next()).value as string) as number[];
    const indices = BigInt64Array.from(symbols, (symbol) => BigInt(positions[distinct.indexOf(symbol)]!));
    return vector(ENUMERATION, indices, undefined, "sym");
  }

  /** Each file is written in place and in two halves, so that callers meet a day that is half saved. */
  async function save(date: string, day: Table): Promise<void> {
    const dir = join(partitions.segmentOf(date), date.replaceAll("-", "."), quotes.table);
    const sym = await enumerate(day.column("sym").values as string[]);
    const columns = day.columns.map((name) => [name, name === "sym" ? sym : day.column(name)] as const);
    mkdirSync(dir, { recursive: true });
    for (const [name, value] of [...columns, [".d", k.symbol(day.columns)] as const]) {
      await writeFile(world.scratchFile, value);
      const bytes = readFileSync(world.scratchFile);
      for (const half of [bytes.subarray(0, bytes.length >> 1), bytes.subarray(bytes.length >> 1)]) {
        appendFileSync(join(dir, name), half);
        await sleep(500);
      }
    }
    findings.count("days ended and saved");
  }

  let [updates, endsAt, saving] = [[] as Table[], Date.now() + DAY_MS, Promise.resolve()];
  await repeat(world, 20, async (turn) => {
    if (world.isTickerplantDown) return;
    const rows = quotes.add(plant.today(), turn % 2 === 0 ? 1 : randomInt(2, 100));
    const { length } = quotes;
    plant.update(quotes.table, rows);
    updates.push(rows);
    setTimeout(() => (quotes.settled = length), MAX_LAG_MS);
    findings.count("live rows published", rows.length);
    if (Date.now() < endsAt) return;
    const [date, day] = [plant.today(), concat(updates)];
    plant.endDay();
    [updates, endsAt] = [[], Date.now() + DAY_MS];
    saving = saving.then(() => partitions.write(() => save(date, day)));
  });
  await saving;
  q.stdin.end();
}
