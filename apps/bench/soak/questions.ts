// The heavy callers: grouped queries of the large table, and exports of it.
import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { repeat } from "./changes.js";
import { PARTITION_NAMES } from "./partitions.js";
import { csvLineAt, EXPORTED_COLUMNS, isoDate, timeAt, TOTALS, totalsOf, TRADES_A_DAY } from "./trades.js";
import type { World } from "./world.js";

const anyPartition = () => PARTITION_NAMES[randomInt(PARTITION_NAMES.length)]!;

/** Runs one piece of work on the first instance. It may fail only while something that it needs is away. */
async function attempt(world: World, what: string, work: (token: string) => Promise<string | undefined>) {
  const start = Date.now();
  const { database, provider, segment } = world.outages;
  try {
    const fault = await work(world.tokens.reader);
    if (fault === undefined) world.findings.count(what);
    else world.findings.wrong(`One of the ${what} was wrong: ${fault}`);
  } catch (error) {
    if ([database, provider, segment].some((away) => away.overlaps(start)))
      world.findings.count(`${what}, refused in an outage`);
    else world.findings.wrong(`One of the ${what} failed: ${String(error)}`);
  }
}

async function query(world: World, token: string, json: object): Promise<Record<string, unknown>[]> {
  const reply = await world.instances[0].call("hdb/v1/query", { token, json: { table: "trade", ...json } });
  if (!reply.success) throw new Error(`${reply.statusCode} ${reply.detail}`);
  return reply.result as Record<string, unknown>[];
}

async function startExport(world: World, token: string, format: string, partition: string) {
  const window = `from=${isoDate(partition)}&to=${timeAt(partition, TRADES_A_DAY).toISOString()}`;
  const path = `api/hdb/v1/export.${format}?table=trade&${window}&columns=${EXPORTED_COLUMNS}`;
  const response = await world.instances[0].request(path, { token });
  if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
  return response.body!;
}

const unless = (isRight: boolean, got: unknown) => (isRight ? undefined : JSON.stringify(got).slice(0, 200));

async function totalsBySymbol(world: World, token: string) {
  const partition = anyPartition();
  const oldest = world.partitions.versionOf("trade", partition);
  const [start, end] = [randomInt(TRADES_A_DAY / 4), TRADES_A_DAY - randomInt(TRADES_A_DAY / 4)];
  const window = { from: timeAt(partition, start), to: timeAt(partition, end) };
  const groups = await query(world, token, { ...window, by: ["sym"], select: TOTALS });
  const version = Number(groups[0]?.version);
  return unless(version >= oldest && isDeepStrictEqual(groups, totalsOf(version, start, end)), groups);
}

/** This is the answer that a lost segment would silently cut short. */
async function rowsByDay(world: World, token: string) {
  const days = await query(world, token, { by: ["date"], select: { trades: { count: "*" } } });
  const expected = PARTITION_NAMES.map((name) => ({ date: isoDate(name), trades: TRADES_A_DAY }));
  return unless(isDeepStrictEqual(days, expected), days);
}

/** Reads a whole day with pauses, and checks that it has each row once, all of one version. */
async function exportSlowly(world: World, token: string) {
  const partition = anyPartition();
  const oldest = world.partitions.versionOf("trade", partition);
  const seen = new Uint8Array(TRADES_A_DAY);
  let version: number | undefined;
  let rest = "";
  let pieces = 0;
  for await (const piece of await startExport(world, token, "csv", partition)) {
    const lines = (rest + Buffer.from(piece).toString("latin1")).split(/\r?\n/);
    rest = lines.pop()!;
    for (const line of lines) {
      if (line === EXPORTED_COLUMNS && version === undefined) continue;
      const row = parseInt(line);
      version ??= Number(line.split(",")[1]);
      if (version < oldest || seen[row] !== 0 || line !== csvLineAt(row, version)) return line;
      seen[row] = 1;
    }
    await sleep(++pieces % 200 === 0 ? 3000 : 10);
  }
  return unless(rest === "" && !seen.includes(0), `it ended without row ${seen.indexOf(0)}`);
}

async function exportAndVanish(world: World, token: string) {
  const format = ["csv", "arrow", "ndjson"][randomInt(3)]!;
  const reader = (await startExport(world, token, format, anyPartition())).getReader();
  const { done } = await reader.read();
  await sleep(randomInt(2000));
  await reader.cancel();
  return unless(!done, `an empty ${format} file`);
}

export function askAndJudge(world: World): Promise<unknown> {
  const keep = (pauseMs: number, what: string, work: typeof rowsByDay) =>
    repeat(world, pauseMs, () => attempt(world, what, (token) => work(world, token)));
  return Promise.all([
    keep(500, "grouped queries", totalsBySymbol),
    keep(500, "counts by day", rowsByDay),
    keep(1000, "exports to a slow reader", exportSlowly),
    keep(1000, "exports to a reader that vanishes", exportAndVanish),
  ]);
}
