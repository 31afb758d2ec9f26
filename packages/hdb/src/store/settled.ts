import { stat as statWithCallback, type Dirent } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, hasJustChanged, isAbandoned, isAbsent, readJournal, unfinishedSwaps } from "@kc/internal";
import { mapConcurrently } from "../concurrent.js";
import { failedTo, FileError, systemError } from "../errors.js";
import { compareText } from "../paths.js";

/** Milliseconds to wait for a folder that is being replaced, or a file that is being appended to. */
const PATIENCE = 2_000;

/** Gives a test for a loop. It passes at once the first time, then after ever longer pauses, until patience runs out. */
function attempts(signal?: AbortSignal): () => Promise<boolean> {
  // Only the pauses count, so that a process that was busy elsewhere still gets all its attempts.
  let waited = 0;
  let pause = 0;
  return async () => {
    if (waited >= PATIENCE) return false;
    if (pause > 0) await sleep(pause);
    signal?.throwIfAborted();
    waited += pause;
    pause = Math.min(pause * 2 + 1, 100);
    return true;
  };
}

export interface Stamp {
  /** Differs once the path has been replaced or written to. Inodes are reused, hence the time. */
  id: string;
  isFolder: boolean;
  isFile: boolean;
  size: number;
  /** Milliseconds since it was last written to. */
  age: number;
  writtenAt: number;
  /** If so, another change might leave `id` as it is. */
  hasJustChanged: boolean;
}

/** `undefined` if nothing is there. This is all that a cached count costs, so it avoids the slower fs/promises. */
export function stampOf(path: string): Promise<Stamp | undefined> {
  return new Promise((resolve, reject) => {
    statWithCallback(path, (error, stats) => {
      if (error) return isAbsent(error) ? resolve(undefined) : reject(systemError(error, "open", path));
      const { dev, ino, size, ctimeMs, mtimeMs } = stats;
      const id = `${dev}:${ino}:${size}:${ctimeMs}`;
      resolve({
        id,
        isFolder: stats.isDirectory(),
        isFile: stats.isFile(),
        size,
        age: Date.now() - mtimeMs,
        writtenAt: mtimeMs,
        hasJustChanged: hasJustChanged(stats),
      });
    });
  });
}

export interface Listing {
  entries: Dirent[];
  /** Names that are absent because a `replace` stopped between its two renames. */
  displaced: string[];
}

/** A folder's sorted entries at a moment when nothing in it was between two renames. */
export async function settledListing(dir: string, signal?: AbortSignal): Promise<Listing> {
  let listing: Listing | undefined;
  for (const mayTry = attempts(signal); await mayTry();) {
    const before = await stampOf(dir);
    const entries = await readdir(dir, { withFileTypes: true }).catch((error: unknown) =>
      isAbsent(error) ? undefined : failedTo("list", dir)(error),
    );
    if (!entries) continue;
    const swaps = unfinishedSwaps(entries.map(({ name }) => name)).map((name) => join(dir, name));
    const journals = await Promise.all(swaps.map(readJournal));
    const displaced = journals.flatMap((journal) => journal?.target ?? []);
    listing = { entries: entries.sort((a, b) => compareText(a.name, b.name)), displaced };
    const running = (await Promise.all(swaps.map(isAbandoned))).includes(false);
    if (!running && before?.id === (await stampOf(dir))?.id) break;
  }
  if (listing) return listing;
  throw unavailable(dir, "is gone. If it was removed, call refresh(). If a replace was killed, run recover()");
}

/**
 * Runs `use` on one version of a table's folder: again, if the folder was replaced meanwhile, and later, if it is
 * absent for a moment. `undefined` means that its parent really has no such folder.
 */
export async function withSettledFolder<T>(
  dir: string,
  use: (stamp: Stamp) => Promise<T>,
  { signal, discard }: { signal?: AbortSignal; discard?: (result: T) => Promise<void> } = {},
): Promise<T | undefined> {
  for (const mayTry = attempts(signal); await mayTry();) {
    const before = await stampOf(dir);
    if (!before) {
      if (await isMissingForGood(dir, signal)) return undefined;
      continue;
    }
    if (!before.isFolder) return undefined;
    const [outcome] = await Promise.allSettled([use(before)]);
    const unchanged = before.id === (await stampOf(dir).catch(() => undefined))?.id;
    if (outcome.status === "rejected") {
      if (unchanged) throw outcome.reason;
    } else if (unchanged) return outcome.value;
    else await discard?.(outcome.value);
  }
  throw unavailable(dir, "keeps changing, or is a link that leads nowhere");
}

async function isMissingForGood(dir: string, signal?: AbortSignal): Promise<boolean> {
  const { entries, displaced } = await settledListing(dirname(dir), signal);
  if (displaced.includes(basename(dir))) throw unavailable(dir, "is absent after an unfinished replace. Run recover()");
  return !entries.some(({ name }) => name === basename(dir));
}

export function unavailable(path: string, reason: string): FileError {
  return new FileError("DataUnavailableException", `${path} ${reason}`, { path });
}

const SIGNS_OF_WRITING: unknown[] = [
  "FileIsTruncatedException",
  "ColumnLengthMismatchException",
  "DataUnavailableException",
];

/**
 * q writes in place, one file after another. So if `use` finds something unfinished, and one of `paths` has just been
 * written to, it is tried again.
 */
export async function whileBeingWritten<T>(
  paths: readonly string[],
  use: () => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  let failure: unknown;
  for (const mayTry = attempts(signal); await mayTry();) {
    try {
      return await use();
    } catch (error) {
      failure = error;
      const stamps = SIGNS_OF_WRITING.includes(codeOf(error)) ? await mapConcurrently(paths, stampOf) : [];
      if (!stamps.some((stamp) => stamp && Math.abs(stamp.age) < PATIENCE)) break;
    }
  }
  throw failure;
}
