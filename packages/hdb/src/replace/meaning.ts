import { lstat } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import type { Enumeration } from "@kc/kdb";
import type { KdbFile } from "@kc/kdb/disk";
import { mapConcurrently } from "../concurrent.js";
import { Q } from "../kernels/types.js";
import { stampOf } from "../store/settled.js";
import { failedTo, FileError, show } from "../errors.js";
import { namesIn } from "../folders.js";
import { newestColumnUsing, partitionsIn } from "../write/placement.js";
import { eachIndex, enumerationsOf, ignoreDamage } from "../store/enumerations.js";
import { isFileName, openKdbFile, readKdbFile, symbolsIn } from "../store/files.js";
import { afterMove, domainAbove, rootListing, rootsOf } from "./domain-search.js";

/** Each path is given as the caller reached it and then with its links followed, since a domain may be above either. */
interface Move {
  sources: [given: string, real: string];
  targets: [given: string, real: string];
  root: string | undefined;
}

/** Says why an index would change its meaning, or gives `undefined` if it would not. */
type Objection = (index: number) => string | undefined;

/** A general list that is larger is probably a log, which holds no enumerations and is slow to read. */
const MAX_LIST_BYTES = 16 * 2 ** 20;
/** For each file that is moved, this many of a segment's partitions are searched for a column with the same domain. */
const RECENT_PARTITIONS = 3;

/**
 * Refuses a move that would make an enumerated column read as other symbols. A source with no domain above it is taken
 * to have been written against the target's.
 */
export async function checkSymbolsKeepMeaning(move: Move): Promise<void> {
  const from = move.sources[1];
  const comparisons = new Map<string, Promise<Objection | undefined>>();

  async function objectionFor(inner: string, name: string): Promise<Objection | undefined> {
    if (!isFileName(name)) return undefined;
    const [given, real] = move.sources.map((source) => dirname(join(source, inner)));
    const before = (await domainAbove(given!, name)) ?? (given === real ? undefined : await domainAbove(real!, name));
    if (before === undefined) return undefined;
    const after = await domainAfter(move, inner, name, before);
    if (after === undefined) return undefined;
    const key = `${before}\0${after}`;
    if (!comparisons.has(key)) comparisons.set(key, compare(before, after));
    return comparisons.get(key);
  }

  async function checkFile(file: KdbFile, path: string): Promise<void> {
    const objections = new Map<string, Objection | undefined>();
    const objectionTo = async (name: string) => {
      if (!objections.has(name)) objections.set(name, await objectionFor(relative(from, path), name));
      return objections.get(name);
    };
    if (file.domain !== undefined && !(await objectionTo(file.domain))) return;
    const enumerations = enumerationsOf(file, path);
    for (let next; (next = (await enumerations.next().catch(ignoreDamage))?.value as Enumeration | undefined);) {
      const objection = await objectionTo(next.domain);
      if (!objection) continue;
      eachIndex(next, (index) => {
        const reason = objection(index);
        if (reason !== undefined) throw mismatch(path, reason);
      });
    }
  }

  async function visit(path: string): Promise<string[]> {
    const stats = await lstat(path).catch(failedTo("move", path));
    if (stats.isDirectory()) return dataNames(await namesIn(path)).map((name) => join(path, name));
    const file = stats.isFile() ? await openKdbFile(path).catch(ignoreDamage) : undefined;
    try {
      if (file && (file.type !== Q.list || stats.size <= MAX_LIST_BYTES)) await checkFile(file, path);
    } finally {
      await file?.close();
    }
    return [];
  }

  for (let level = [from]; level.length > 0;) level = (await mapConcurrently(level, visit)).flat();
}

/**
 * Gives the names in a folder that may hold enumerations. It leaves out hidden files and a nested column's other files.
 * It leaves out names with a suffix such as `.csv` too, except in a table's folder, where they may be columns.
 */
function dataNames(names: readonly string[]): string[] {
  const isTable = names.includes(".d");
  return names.filter((name) => !/^\.|#$/.test(name) && (isTable || !/\.[a-z]\w*$/i.test(name)));
}

function mismatch(path: string, reason: string): FileError {
  const remedy = "Write the table with the database's root, as hdb.writePartition does, or move its domain in first";
  return new FileError("DomainMismatchException", `Cannot move ${path}: ${reason}. ${remedy}`, { path });
}

/** Gives the present path of the domain that a reader would use after the move, or `undefined` if there will be none. */
async function domainAfter({ sources, targets, root }: Move, inner: string, name: string, before: string) {
  let user: string | undefined;
  for (const target of new Set(targets)) {
    const view = afterMove(sources[1], target);
    const near = await rootsOf(dirname(join(target, inner)), view);
    const listing = root ?? (await rootListing(near[0], view, [dirname(before)]));
    for (const path of (listing === undefined ? near : [listing]).map((each) => view(join(each, name)))) {
      if ((await stampOf(path))?.isFile) return path;
    }
    if (root !== undefined) continue;
    user ??= await newestColumnUsing(name, await partitionsIn(view(near[0])), { most: RECENT_PARTITIONS });
  }
  if (user === undefined) return undefined;
  const reason = `it has its own domain, ${before}, and the one that ${user} uses is elsewhere`;
  throw mismatch(join(sources[1], inner), `${reason}, so they cannot be compared unless { root } names that database`);
}

/** Gives `undefined` if every index keeps its meaning, so that no rows need to be read. */
async function compare(before: string, after: string): Promise<Objection | undefined> {
  if ((await stampOf(before))?.id === (await stampOf(after))?.id) return undefined;
  const old = symbolsIn(await readKdbFile(before)) ?? [];
  const fresh = symbolsIn(await readKdbFile(after)) ?? [];
  const isKept = (index: number) => index >= old.length || old[index] === fresh[index];
  if (old.every((_, index) => isKept(index))) return undefined;
  return (index) => {
    if (isKept(index)) return undefined;
    const read = fresh[index] === undefined ? "a null" : show(fresh[index]);
    return `its symbol ${show(old[index])} in ${before} would read as ${read} under ${after}`;
  };
}
