import { join } from "node:path";
import { mapConcurrently } from "../concurrent.js";
import { FileError, keepFileError } from "../errors.js";
import type { Cache } from "./cache.js";
import { columnOfFile } from "./column.js";
import type { Domains } from "./domains.js";
import { openColumn, readColumnNames, withColumn, type OpenColumn } from "./files.js";
import { blockEnds, type Caller, type OpenPart } from "./part.js";
import { stampOf, unavailable, whileBeingWritten, withSettledFolder } from "./settled.js";
import { holdsColumns, NO_COLUMN_LIST } from "./unserved.js";

/** A column that was cut between two rows can look whole, so a length is taken from at least this many. */
export const WITNESSES = 2;
/** A write that has been silent for longer than this has been given up. */
const WRITE_MS = 60_000;
/** A writer that is overwriting a table is taken to have finished after this much silence. */
const QUIET_MS = 1_000;

type Counted = Pick<OpenColumn, "name" | "path" | "length">;

export async function columnNamesIn(dir: string, { facts }: Cache): Promise<string[] | undefined> {
  const load = async () => ({ names: await readColumnNames(dir) });
  return (await facts.ofFile("names", join(dir, ".d"), load, ({ names = [] }) => 40 * names.length)).names;
}

/** `undefined` if the folder has no columns. It is an error if it has some that no `.d` file lists. */
export async function listedColumns(dir: string, cache: Cache): Promise<string[] | undefined> {
  const names = await columnNamesIn(dir, cache);
  if (names?.length) return names;
  if (await holdsColumns(dir)) throw unavailable(dir, NO_COLUMN_LIST);
  return undefined;
}

/** Opens one version of a table's folder. `undefined` if there is no such folder, or it has no columns. */
export function openFolder(
  dir: string,
  wanted: readonly string[],
  domains: Domains,
  cache: Cache,
  caller: Caller,
): Promise<OpenPart | undefined> {
  const { signal } = caller;

  async function open(names: readonly string[]): Promise<OpenPart> {
    const files: OpenColumn[] = [];
    const close = async () => void (await Promise.all(files.map(({ file }) => file.close())));
    try {
      const needed = names.filter((name) => wanted.includes(name));
      await mapConcurrently(needed, async (name) => files.push(await openColumn(dir, name)));
      const length = await agreedLength(dir, names, files, cache);
      await checkOneVersion(dir, names, files);
      // The domains are loaded within the one version too, because the whole database may be what is replaced.
      const columns = await mapConcurrently(
        files,
        async (each) => [each.name, await columnOfFile(each, domains, cache, caller)] as const,
      );
      return { length, ends: blockEnds(length), columns: new Map(columns), close };
    } catch (error) {
      await close();
      throw error;
    }
  }

  async function openListed(): Promise<OpenPart | undefined> {
    const names = await whileBeingWritten([dir], () => listedColumns(dir, cache), signal);
    if (!names) return undefined;
    const paths = names.map((name) => join(dir, name));
    return whileBeingWritten(paths, () => open(names), signal);
  }

  return withSettledFolder(dir, openListed, { signal, discard: async (opened) => opened?.close() });
}

/**
 * Halfway through an overwrite, old and new columns may have the same length, and only their times tell them apart.
 * Writers leave the `.d` file until last.
 */
async function checkOneVersion(dir: string, names: readonly string[], wanted: readonly OpenColumn[]): Promise<void> {
  const times = wanted.map(({ file }) => file.modifiedAt);
  const newest = Math.max(...times);
  if (newest - Math.min(...times) <= QUIET_MS || Date.now() - newest > WRITE_MS) return;
  const [list, ...columns] = await mapConcurrently([".d", ...names], (name) => stampOf(join(dir, name)));
  if (columns.some((stamp) => stamp && Math.abs(stamp.age) < QUIET_MS && stamp.writtenAt > (list?.writtenAt ?? 0))) {
    throw unavailable(dir, "is being overwritten, so some of its columns are old and some are new. Try again");
  }
}

/** q appends to one column after another, so the last is the one that tells whether it has finished. */
async function agreedLength(dir: string, names: readonly string[], wanted: readonly Counted[], { facts }: Cache) {
  const columns = [...wanted];
  // Damage to a column that nobody asked for is no reason to fail.
  let damage: FileError | undefined;
  for (const [turn, name] of [...names.slice(-1), ...names.slice(0, -1)].entries()) {
    if (turn > 0 && columns.length >= WITNESSES) break;
    if (wanted.some((column) => column.name === name)) continue;
    const path = join(dir, name);
    const found = await facts
      .ofFile("length", path, () => withColumn(dir, name, ({ length }) => ({ length })))
      .catch(keepFileError);
    if (found instanceof FileError) damage ??= found;
    else columns.push({ name, path, length: found.length });
  }
  if (damage && columns.length === 0) throw damage;

  const [longest] = columns.sort((a, b) => b.length - a.length);
  for (const short of columns.filter(({ length }) => length < longest!.length)) {
    const { path } = short;
    const problem = `${path} has ${short.length} rows, but ${longest!.name} has ${longest!.length}`;
    const cause = new FileError(
      "ColumnLengthMismatchException",
      `${problem}: a column is cut short or was not written whole`,
      { path },
    );
    if (await isAppending(longest!, short, names)) {
      throw new FileError("DataUnavailableException", `${problem}: rows are being appended. Try again`, {
        path,
        cause,
      });
    }
    if (wanted.length === 0 || wanted.includes(short)) throw cause;
  }
  return longest?.length ?? 0;
}

/** In an append, the longer column has been written lately, and after the shorter one. */
async function isAppending(long: Counted, short: Counted, names: readonly string[]): Promise<boolean> {
  const [ahead, behind] = await Promise.all([stampOf(long.path), stampOf(short.path)]);
  if (!ahead || !behind || Math.abs(ahead.age) > WRITE_MS) return false;
  const isInOrder = names.indexOf(long.name) < names.indexOf(short.name);
  return ahead.writtenAt > behind.writtenAt || (ahead.writtenAt === behind.writtenAt && isInOrder);
}
