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
 * of the lost ones. Any old row may hold the highest index, and reading all history for each append would take hours. So
 * each append leaves the domain's count and the time in a hidden file. While the domain is that long, only files that
 * have changed since can exceed it, and so no file is read twice.
 */

export const PARTITION = /^(\d{4}\.\d\d(\.\d\d)?|-?\d+)$/;
const RECORD_VERSION = 1;
/** A file system's clock may be this far behind the process's. */
const CLOCK_SLACK_MS = 1000;
const MAX_NEIGHBOURS = 1000;

interface CountRecord {
  version: number;
  symbols: number;
  checkedAt: number;
  /** This is the domain file's own time of change. */
  changedAt: number;
}

/** The `$` makes q's `\l` skip the file. */
const recordPath = (domain: string) => join(dirname(domain), `.${basename(domain)}.count$`);

/** For `.catch`: what is absent or damaged tells nothing of the domain. */
function ignoreUnreadable(error: unknown): undefined {
  if (isExhaustion(error) || isExhaustion((error as Error).cause)) throw error;
}

const namesIn = async (dir: string) => (await readdir(dir).catch(ignoreUnreadable)) ?? [];

const changeTime = async (path: string) => (await stat(path).catch(ignoreUnreadable))?.ctimeMs ?? -Infinity;

/** A record that cannot be written leaves the older one, which is still true. */
export async function recordCount(domain: string, symbols: number): Promise<void> {
  const changedAt = await changeTime(domain);
  const record: CountRecord = { version: RECORD_VERSION, symbols, checkedAt: Date.now(), changedAt };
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
  // q appends to a column in place, which changes no folder. That can lose a symbol only if the domain has changed too.
  const isUntouched = record?.changedAt === (await changeTime(domain));
  for await (const path of changedFiles(dirname(domain), since, isUntouched)) {
    signal?.throwIfAborted();
    const highest = (await highestUsed(path, basename(domain), signal).catch(ignoreUnreadable)) ?? -1;
    // Another writer may have added both the symbols and these rows just now.
    if (highest < (count ?? 0) || highest < ((count = await countAgain()) ?? 0)) continue;
    const fault =
      count === undefined
        ? `It does not exist, and a new one would give ${path} the wrong symbols`
        : `It has ${count} symbols, but ${path} uses ${highest + 1}, so more would give its rows the wrong symbols`;
    throw new KdbError("DomainTooShortException", `${fault}. Restore the file that those rows were written with`);
  }
  signal?.throwIfAborted();
}

async function segmentsOf(root: string): Promise<string[]> {
  const text = (await readText(join(root, "par.txt"), "utf8").catch(ignoreUnreadable)) ?? "";
  const lines = text.split(/[\r\n]+/).map((line) => line.trim().replace(/^"?:?|"$/g, ""));
  return lines.flatMap((line) => (line === "" ? [] : resolve(root, line)));
}

/** Gives the columns, and the tables in one file, that may have changed. The root and the newest partition come first. */
async function* changedFiles(root: string, since: number, trustsFolders: boolean): AsyncGenerator<string> {
  const partitions: string[] = [];
  for (const segment of new Set([root, ...(await segmentsOf(root))])) {
    for (const name of await namesIn(segment)) if (PARTITION.test(name)) partitions.push(join(segment, name));
  }
  const rank = (path: string) => Number(basename(path).replaceAll(".", ""));
  const hasChanged = async (path: string) => (await changeTime(path)) >= since;

  for (const [turn, dir] of [root, ...partitions.sort((a, b) => rank(b) - rank(a))].entries()) {
    // A folder that is moved into place keeps the times of its files. The root changes with every lock.
    const isMoved = turn > 0 && (await hasChanged(dir));
    for (const name of await namesIn(dir)) {
      if (name.startsWith(".") || PARTITION.test(name)) continue;
      const table = join(dir, name);
      const isNew = isMoved || (await hasChanged(table));
      if (!isNew && trustsFolders && turn > 1) continue;
      const files = await filesOf(table);
      const changed = await Promise.all(files.map(async (path) => isNew || hasChanged(path)));
      yield* files.filter((_, at) => changed[at]);
    }
  }
}

/** A splayed table's columns, or else the path itself, which may be a table in one file. */
async function filesOf(table: string): Promise<string[]> {
  const names = await readFile(join(table, ".d")).catch(ignoreUnreadable);
  const listed = names?.kind === "vector" && names.type === Type.symbol ? names.values : undefined;
  return listed ? listed.map((name) => join(table, name)) : [table];
}

async function highestUsed(path: string, domain: string, signal: AbortSignal | undefined): Promise<number> {
  let highest = -1;
  const file = await openFile(path);
  try {
    const isIndices = file.domain === domain;
    const keys = isIndices && (file.attribute === "p" || file.attribute === "g") && (await groupKeys(path));
    if (keys) return highestIndex(keys);
    const isNested = file.type === ANYMAP && (await stat(`${path}##`).catch(ignoreUnreadable));
    if (!(isIndices || isNested || file.type === TABLE || file.type === DICTIONARY)) return highest;
    for (const [offset, end] of stepsOf(await file.length(), isNested ? 4096 : undefined)) {
      if (signal?.aborted) break;
      for (const found of enumerationsIn(await file.read({ offset, limit: end - offset }))) {
        if (found.domain === domain) highest = Math.max(highest, highestIndex(found.values));
      }
    }
    return highest;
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
