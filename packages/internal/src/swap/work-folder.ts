import { lstat, mkdir, readFile, rename, rm, utimes, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { ignoreAbsent } from "../errors.js";
import { inheritAccess } from "../access.js";
import { syncPath } from "../atomic-write.js";
import { nodeCrypto } from "../node-modules.js";
import { currentOwner, digest, isAlive, startHeartbeat } from "../owner.js";

/*
 * What is in transit is kept in a folder beside its target, named `.kc-replace.<version>.<owner>.<random>.<subject>.$`.
 * The name appears in one step, so no folder is ever without an owner. The subject is `scratch`, or for a swap a
 * digest of the target's name, which may be too long to include. A swap's folder holds a journal, and `old` from the
 * first rename until the new content is in place. The last part, which may be absent, makes q's `\l` skip the folder.
 */
const PREFIX = ".kc-replace.";
const VERSION = "1";
const SCRATCH = "scratch";

export interface Journal {
  /** The target's name. */
  target: string;
  /** The inode of what is to take its place. */
  incoming: string;
}

export function isWorkFolder(name: string): boolean {
  return name.startsWith(PREFIX);
}

function parse(path: string): { version?: string; owner: string; subject: string } {
  const [version, owner = "", , subject = SCRATCH] = basename(path).slice(PREFIX.length).split(".");
  return { version, owner, subject };
}

function newPath(dir: string, subject: string): string {
  return join(
    dir,
    PREFIX + [VERSION, currentOwner(), nodeCrypto().randomBytes(6).toString("hex"), subject, "$"].join("."),
  );
}

export function hasKnownVersion(path: string): boolean {
  return parse(path).version === VERSION;
}

export function isSwap(path: string): boolean {
  return parse(path).subject !== SCRATCH;
}

export function oldPath(work: string): string {
  return join(work, "old");
}

/** Of the names in one folder, the swaps whose target is not among them. */
export function unfinishedSwaps(names: readonly string[]): string[] {
  const swaps = names.filter((name) => isWorkFolder(name) && hasKnownVersion(name) && isSwap(name));
  if (swaps.length === 0) return swaps;
  const present = new Set(names.map(digest));
  return swaps.filter((name) => !present.has(parse(name).subject));
}

/** Whether it is still there, and its owner is gone. */
export async function isAbandoned(work: string): Promise<boolean> {
  const stats = await lstat(work).catch(ignoreAbsent);
  return stats !== undefined && !isAlive(parse(work).owner, stats.mtimeMs);
}

/** Makes a work folder in `dir`: for a swap of the name `target`, or else for scratch. */
export async function openWorkFolder(dir: string, target?: string): Promise<{ path: string; close(): Promise<void> }> {
  const path = newPath(dir, target === undefined ? SCRATCH : digest(target));
  await mkdir(path);
  // Whoever may write in `dir` must be able to clear up after a kill.
  await inheritAccess(path);
  const stopHeartbeat = startHeartbeat(() => path);
  // A failure to tidy up changes no outcome. A later recovery removes what is left.
  return { path, close: () => (stopHeartbeat(), tidy(path).catch(() => {})) };
}

export async function withWorkFolder<T>(
  dir: string,
  target: string | undefined,
  use: (work: string) => Promise<T>,
): Promise<T> {
  const work = await openWorkFolder(dir, target);
  return use(work.path).finally(() => work.close());
}

async function tidy(work: string): Promise<void> {
  // An `old` that is still there may be the only copy.
  if (await lstat(oldPath(work)).catch(ignoreAbsent)) await disown(work);
  else await remove(work);
}

/** Gives the folder an owner that is never alive, so that `recover` need not wait for this process to end. */
async function disown(work: string): Promise<void> {
  const name = basename(work).replace(parse(work).owner, "nobody");
  await utimes(work, 0, 0);
  await rename(work, join(dirname(work), name));
}

/** Renames before deleting: a half-deleted `old` is then never restored, and a stalled owner can do no more. */
export async function discard(work: string): Promise<void> {
  const trash = newPath(dirname(work), SCRATCH);
  await rename(work, trash).catch(ignoreAbsent);
  await remove(trash);
}

/** The outcome is settled by now. What cannot be deleted is left for a later `recover`. */
async function remove(work: string): Promise<void> {
  await rm(work, { recursive: true, force: true }).catch(() => disown(work));
}

export async function writeJournal(work: string, journal: Journal): Promise<void> {
  const path = join(work, "journal");
  await writeFile(path, JSON.stringify(journal));
  await Promise.all([path, work, dirname(work)].map(syncPath));
}

/** `undefined` if it is missing or cut short, as it is when the owner died before moving anything. */
export async function readJournal(work: string): Promise<Journal | undefined> {
  const text = await readFile(join(work, "journal"), "utf8").catch(ignoreAbsent);
  try {
    const journal = JSON.parse(text ?? "") as Journal;
    return digest(journal.target) === parse(work).subject && basename(journal.target) === journal.target
      ? journal
      : undefined;
  } catch {
    return undefined;
  }
}
