import { readdir, readFile as readText, realpath, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { copyAccess, isExhaustion } from "@kc/internal";
import { invalidOption, KdbError } from "../../errors.js";
import { enumerationsIn } from "../../values/enumerations.js";
import type { Enumeration } from "../../values/model.js";
import { ANYMAP, DICTIONARY, ENUMERATION, NULL_INT, TABLE, Type } from "../../values/types.js";
import { readHead } from "../bytes.js";
import { FIELDS_BYTES, INDEX_64, readLayout } from "../layout.js";
import { openBytes } from "../open-bytes.js";
import { openFile, readFile } from "../read.js";
import { stepsOf } from "./steps.js";

/*
 * A domain that was restored from an old copy is shorter than the indices in use, and new symbols would take the places
 * of the lost ones. Reading all history to find that out would take hours. So each append leaves the domain's count and
 * the time in a hidden file, and while the domain is that long, only tables that have changed since can exceed it.
 */

export const PARTITION = /^(\d{4}\.\d\d(\.\d\d)?|-?\d+)$/;
const RECORD_VERSION = 1;
/** A file system's clock may be this far behind the process's. */
const CLOCK_SLACK_MS = 1000;
/** Older partitions are read whole, the latest written first, up to this many rows. Of the rest, only indexes are. */
const ROW_BUDGET = 2 ** 22;
const MAX_NEIGHBOURS = 1000;

interface CountRecord {
  version: number;
  symbols: number;
  checkedAt: number;
}

/** The `$` makes q's `\l` skip the file. */
const recordPath = (domain: string) => join(dirname(domain), `.${basename(domain)}.count$`);

/** For `.catch`: what is absent or damaged tells nothing of the domain. */
function ignoreUnreadable(error: unknown): undefined {
  if (isExhaustion(error) || isExhaustion((error as Error).cause)) throw error;
}

const namesIn = async (dir: string) => (await readdir(dir).catch(ignoreUnreadable)) ?? [];

/** A record that cannot be written leaves the older one, which is still true. */
export async function recordCount(domain: string, symbols: number): Promise<void> {
  const record: CountRecord = { version: RECORD_VERSION, symbols, checkedAt: Date.now() };
  await writeFile(recordPath(domain), JSON.stringify(record))
    .then(async () => copyAccess(recordPath(domain), await stat(domain)))
    .catch(() => {});
}

async function readRecord(domain: string): Promise<CountRecord | undefined> {
  const record = await readText(recordPath(domain), "utf8")
    .then((text) => JSON.parse(text) as CountRecord | null)
    .catch(ignoreUnreadable);
  return record?.version === RECORD_VERSION ? record : undefined;
}

/** Refuses a domain that some row points past. A count is `undefined` while the file is absent. */
export async function checkDomainCovers(
  domain: string,
  count: number | undefined,
  countAgain: () => Promise<number | undefined>,
  signal: AbortSignal | undefined,
): Promise<void> {
  const record = await readRecord(domain);
  if (record && count !== undefined && count < record.symbols) count = await countAgain();
  // A domain that has shrunk is searched for in all history, since the database may have been rebuilt on purpose.
  const hasShrunk = count === undefined || count < (record?.symbols ?? 0);
  const since = record && !hasShrunk ? record.checkedAt - CLOCK_SLACK_MS : -Infinity;
  let rows = 0;
  for (const [turn, tables] of (await changedTables(dirname(domain), since)).entries()) {
    const readsRows = hasShrunk || rows < ROW_BUDGET;
    for (const path of (await Promise.all(tables.map(filesOf))).flat()) {
      signal?.throwIfAborted();
      const used = await indicesUsed(path, basename(domain), readsRows).catch(ignoreUnreadable);
      if (turn > 0) rows += used?.rows ?? 0;
      if (!used || used.highest < (count ?? 0)) continue;
      // Another writer may have added both the symbols and these rows just now.
      count = await countAgain();
      if (used.highest < (count ?? 0)) continue;
      const fault =
        count === undefined
          ? `It does not exist, and a new one would give ${path} the wrong symbols`
          : `It has ${count} symbols, but ${path} uses ${used.highest + 1}, so more would give its rows the wrong symbols`;
      throw new KdbError("DomainTooShortException", `${fault}. Restore the file that those rows were written with`);
    }
  }
}

async function segmentsOf(root: string): Promise<string[]> {
  const text = (await readText(join(root, "par.txt"), "utf8").catch(ignoreUnreadable)) ?? "";
  const lines = text.split(/[\r\n]+/).map((line) => line.trim().replace(/^"?:?|"$/g, ""));
  return lines.flatMap((line) => (line === "" ? [] : resolve(root, line)));
}

/** Gives the tables of the root and of each partition: the newest partition, and then what was written last. */
async function changedTables(root: string, since: number): Promise<string[][]> {
  const partitions: string[] = [];
  for (const segment of new Set([root, ...(await segmentsOf(root))])) {
    for (const name of await namesIn(segment)) if (PARTITION.test(name)) partitions.push(join(segment, name));
  }
  const rank = (path: string) => Number(basename(path).replaceAll(".", ""));
  const [newest, ...older] = partitions.sort((a, b) => rank(b) - rank(a));
  const changeTime = async (path: string) => (await stat(path).catch(ignoreUnreadable))?.ctimeMs ?? -Infinity;
  const tablesIn = async (dir: string) =>
    (await namesIn(dir)).flatMap((name) => (name.startsWith(".") || PARTITION.test(name) ? [] : join(dir, name)));

  const changed: { tables: string[]; time: number }[] = [];
  for (const dir of older) {
    const tables = await tablesIn(dir);
    const time = Math.max(...(await Promise.all([dir, ...tables.map((table) => join(table, ".d"))].map(changeTime))));
    if (time >= since) changed.push({ tables, time });
  }
  // q appends to the columns of current tables, which changes neither their folder nor their `.d`.
  const current = [...(newest ? await tablesIn(newest) : []), ...(await tablesIn(root))];
  return [current, ...changed.sort((a, b) => b.time - a.time).map(({ tables }) => tables)];
}

/** A splayed table's columns, or else the path itself, which may be a table in one file. */
async function filesOf(table: string): Promise<string[]> {
  const names = await readFile(join(table, ".d")).catch(ignoreUnreadable);
  const listed = names?.kind === "vector" && names.type === Type.symbol ? names.values : undefined;
  return listed ? listed.map((name) => join(table, name)) : [table];
}

async function indicesUsed(path: string, domain: string, readsRows: boolean) {
  const used = { highest: -1, rows: 0 };
  const file = await openFile(path);
  try {
    const isIndices = file.domain === domain;
    const keys = isIndices && (file.attribute === "p" || file.attribute === "g") && (await groupKeys(path));
    if (keys) return { highest: highestIndex(keys), rows: 0 };
    const isNested = file.type === ANYMAP && (await stat(`${path}##`).catch(ignoreUnreadable));
    if (!readsRows || !(isIndices || isNested || file.type === TABLE || file.type === DICTIONARY)) return used;
    used.rows = await file.length();
    for (const [offset, end] of stepsOf(used.rows, isNested ? 4096 : undefined)) {
      for (const found of enumerationsIn(await file.read({ offset, limit: end - offset }))) {
        if (found.domain === domain) used.highest = Math.max(used.highest, highestIndex(found.values));
      }
    }
    return used;
  } finally {
    await file.close();
  }
}

/** The distinct indices that follow the rows of a `p` or `g` column, if it has today's layout. */
async function groupKeys(path: string): Promise<BigInt64Array | undefined> {
  const bytes = await openBytes(path);
  try {
    const layout = readLayout(await readHead(bytes), bytes.size);
    if (layout.kind !== "fixed" || layout.storage !== INDEX_64) return undefined;
    const at = layout.start + (layout.length + 1) * INDEX_64.width;
    const head = at + FIELDS_BYTES <= bytes.size ? await bytes.read(at, FIELDS_BYTES) : undefined;
    if (head?.[2] !== ENUMERATION) return undefined;
    const count = Number(head.readBigUInt64LE(8));
    return new BigInt64Array((await bytes.read(at + FIELDS_BYTES, count * INDEX_64.width)).buffer, 0, count);
  } finally {
    await bytes.close();
  }
}

/** The low word of a 64-bit null is zero, so its high word is looked at too. */
function highestIndex(values: Enumeration["values"]): number {
  const step = values.BYTES_PER_ELEMENT / 4;
  const words = new Int32Array(values.buffer, values.byteOffset, values.length * step);
  let highest = -1;
  for (let at = 0; at < words.length; at += step) {
    if (words[at]! > highest && words[at + step - 1] !== NULL_INT) highest = words[at]!;
  }
  return highest;
}

/** Refuses a domain in a folder that a `par.txt` above it or beside it lists, since readers use the one in that root. */
export async function checkNotInSegment(domain: string): Promise<void> {
  const segment = dirname(domain);
  const neighbours = await namesIn(dirname(segment));
  const roots = neighbours.length > MAX_NEIGHBOURS ? [] : neighbours.map((name) => join(dirname(segment), name));
  for (let dir = segment; dirname(dir) !== dir;) roots.push((dir = dirname(dir)));
  const real = (path: string) => realpath(path).catch(() => path);
  for (const root of roots) {
    const listed = await Promise.all((await segmentsOf(root)).map(real));
    if (listed.length === 0 || !listed.includes(await real(segment))) continue;
    const isShared = (await real(join(root, basename(domain)))) === (await real(domain));
    if (isShared || (await real(root)) === (await real(segment))) continue;
    throw invalidOption(`${segment} is a segment of ${root}, where the domain file belongs. Pass that as the root.`);
  }
}
