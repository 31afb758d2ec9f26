// The heavy callers: queries, SQL and exports of the large table, and totals of the tables that grow.
import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { repeat } from "./changes.js";
import type { Outages } from "./findings.js";
import { LEDGER_QUERY, ledgerSql, type Ledger } from "./ledger.js";
import { PARTITION_NAMES } from "./partitions.js";
import { csvLineAt, EXPORTED_COLUMNS, isoDate, timeAt, TOTALS, TOTALS_SQL, totalsOf, TRADES_A_DAY } from "./trades.js";
import type { World } from "./world.js";

type How = { instance?: 0 | 1; isSql?: boolean; signal?: AbortSignal };

export const anyPartition = () => PARTITION_NAMES[randomInt(PARTITION_NAMES.length)]!;

/** Runs one piece of work, which gives its fault if it has one. It may fail only while something that it needs is away. */
export async function attempt(
  world: World,
  what: string,
  work: () => Promise<string | undefined>,
  { needs = [], mayBeBusy = false }: { needs?: Outages[]; mayBeBusy?: boolean } = {},
): Promise<void> {
  const { findings } = world;
  const start = Date.now();
  try {
    const fault = await work();
    if (fault === undefined) findings.count(what);
    else findings.wrong(`One of the ${what} was wrong: ${fault}`);
  } catch (error) {
    if ((error as Error).name === "TimeoutError") findings.count(`${what} abandoned`);
    else if (world.isAnythingAway(start) || needs.some((away) => away.overlaps(start)))
      findings.count("refused in an outage");
    else if (mayBeBusy && String(error).startsWith("Error: 503 ")) findings.count(`${what} turned away`);
    else findings.wrong(`One of the ${what} failed: ${String(error)}`);
  }
}

async function ask(
  world: World,
  endpoint: "query" | "sql",
  token: string,
  json: object,
  { instance, signal }: How = {},
) {
  const reply = await world.instances[instance ?? 0].call(`hdb/v1/${endpoint}`, { token, json, signal });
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

export async function totalsBySymbol(world: World, token: string, how: How = {}) {
  const partition = anyPartition();
  const oldest = world.partitions.versionOf("trade", partition);
  const [start, end] = [randomInt(TRADES_A_DAY / 4), TRADES_A_DAY - randomInt(TRADES_A_DAY / 4)];
  const window = { from: timeAt(partition, start), to: timeAt(partition, end) };
  const groups = await (how.isSql
    ? ask(world, "sql", token, { sql: TOTALS_SQL, params: { ...window, day: isoDate(partition) } })
    : ask(world, "query", token, { table: "trade", ...window, by: ["sym"], select: TOTALS }, how));
  const version = Number(groups[0]?.version);
  return unless(version >= oldest && isDeepStrictEqual(groups, totalsOf(version, start, end)), groups);
}

/** This is the answer that a lost segment would silently cut short. */
export async function rowsByDay(world: World, token: string, partitions?: string[]) {
  const days = await ask(world, "query", token, {
    table: "trade",
    partitions,
    by: ["date"],
    select: { trades: { count: "*" } },
  });
  const expected = (partitions ?? PARTITION_NAMES).map((name) => ({ date: isoDate(name), trades: TRADES_A_DAY }));
  return unless(isDeepStrictEqual(days, expected), days);
}

/** An instance gives the totals of a table that grows, by query and by SQL in turn. */
function keepTotalling(world: World, what: string, ledger: Ledger, instance: 0 | 1, needs: Outages[]) {
  async function total(isSql: boolean) {
    const { table, settled } = ledger;
    const groups = await (isSql
      ? ask(world, "sql", world.tokens.admin, { sql: ledgerSql(table) }, { instance })
      : ask(world, "query", world.tokens.reader, { table, ...LEDGER_QUERY }, { instance }));
    return unless(ledger.areRight(groups, settled), { isSql, settled, groups: groups.slice(-2) });
  }
  return repeat(world, 250, (turn) => attempt(world, what, () => total(turn % 2 === 0), { needs }));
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
    if (!world.isOver) await sleep(++pieces % 200 === 0 ? 3000 : 10);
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
  const { tickerplant, secondInstance } = world.outages;
  const keep = (pauseMs: number, what: string, work: typeof exportSlowly) =>
    repeat(world, pauseMs, () => attempt(world, what, () => work(world, world.tokens.reader)));
  return Promise.all([
    keep(500, "grouped queries", totalsBySymbol),
    keep(500, "counts by day", rowsByDay),
    keep(2000, "SQL statements", () => totalsBySymbol(world, world.tokens.admin, { isSql: true })),
    keep(1000, "exports to a slow reader", exportSlowly),
    keep(1000, "exports to a reader that vanishes", exportAndVanish),
    keepTotalling(world, "totals of merged rows", world.fills, 0, []),
    keepTotalling(world, "totals of live rows", world.quotes, 0, [tickerplant]),
    keepTotalling(world, "totals of live rows", world.quotes, 1, [tickerplant, secondInstance]),
  ]);
}
