import { readdir, type Dirent } from "node:fs";
import { opendir, realpath, stat } from "node:fs/promises";
import { join, sep } from "node:path";
import { promisify } from "node:util";
import { isAbsent, prefixOf, rule, type Rules } from "@kc/internal";
import { failedTo, keepFileError, systemError, toPath, type FileError } from "./errors.js";
import { checkOptions } from "./options.js";

export interface TreeOptions {
  /** Called for each folder or link below `dir` that cannot be read, which is then skipped. By default that throws. */
  onError?: (error: FileError, path: string) => void;
  signal?: AbortSignal;
}

const RULES: Rules<TreeOptions> = { onError: rule.func, signal: rule.signal };

interface Folder {
  path: string;
  /** With links resolved, to recognise a loop. */
  real: string;
  parent?: Folder;
}

/** The most entries of one folder that `walk` holds, and so the most that it can sort. */
const WALK_BATCH = 50_000;

// Cheaper per call than the one in fs/promises.
const readFolder = promisify(readdir);

/**
 * Gives every file below `dir`, sorted, with `dir` in front.
 *
 * @example
 * await tree("hdb"); // [ 'hdb/2026.01.05/trade/.d', …, 'hdb/sym' ]
 */
export async function tree(dir: string, options: TreeOptions = {}): Promise<string[]> {
  options = checkOptions("tree", options, RULES);

  /** Runs of paths, which are joined only once, at the end. */
  async function list(folder: Folder): Promise<string[][]> {
    let entries: Dirent[] = [];
    try {
      entries = await readFolder(folder.path, { withFileTypes: true });
    } catch (error) {
      skip(error, folder, options);
    }
    const parts = await arrange(folder, entries, options);
    return (await Promise.all(parts.map(async (part) => (Array.isArray(part) ? [part] : list(part))))).flat();
  }

  return concatenate(await list(await rootFolder(dir)));
}

/** `flat` is much slower on this many items. */
function concatenate(runs: readonly string[][]): string[] {
  const paths = new Array<string>(runs.reduce((sum, run) => sum + run.length, 0));
  let at = 0;
  for (const run of runs) for (let index = 0; index < run.length; index++) paths[at++] = run[index]!;
  return paths;
}

/** The files of `tree`, one at a time, in memory that does not grow with their number. */
export async function* walk(dir: string, options: TreeOptions = {}): AsyncGenerator<string, void, undefined> {
  options = checkOptions("walk", options, RULES);

  async function* visit(folder: Folder): AsyncGenerator<string, void, undefined> {
    for await (const entries of batchesOf(folder, options)) {
      for (const part of await arrange(folder, entries, options)) {
        if (!Array.isArray(part)) yield* visit(part);
        else {
          for (const path of part) {
            options.signal?.throwIfAborted();
            yield path;
          }
        }
      }
    }
  }
  yield* visit(await rootFolder(dir));
}

async function rootFolder(dir: string): Promise<Folder> {
  const path = toPath(dir);
  return { path, real: await realpath(path).catch(failedTo("list", path)) };
}

async function* batchesOf(folder: Folder, options: TreeOptions): AsyncGenerator<Dirent[]> {
  let batch: Dirent[] = [];
  try {
    for await (const entry of await opendir(folder.path, { bufferSize: 512 })) {
      if (batch.push(entry) < WALK_BATCH) continue;
      yield batch;
      batch = [];
    }
  } catch (error) {
    skip(error, folder, options);
  }
  yield batch;
}

/** Runs of a folder's files, and between them the folders to descend into, in the order of their full paths. */
async function arrange(parent: Folder, entries: Dirent[], options: TreeOptions): Promise<(string[] | Folder)[]> {
  options.signal?.throwIfAborted();
  const prefix = prefixOf(parent.path);
  const { names, others } = separateFiles(entries);
  const folders = new Map<string, Folder>();
  for (const entry of others) {
    const { name } = entry;
    const path = prefix + name;
    let real: string | undefined;
    try {
      if (entry.isDirectory()) real = join(parent.real, name);
      else if (entry.isSymbolicLink() && (await stat(path)).isDirectory()) real = await realpath(path);
    } catch (error) {
      skip(error, { path, parent }, options);
      continue;
    }
    if (real === undefined) names.push(name);
    else if (!isBeingWalked(real, parent)) {
      // With its separator, a folder's name sorts where the paths of its files do.
      names.push(name + sep);
      folders.set(name + sep, { path, real, parent });
    }
  }
  return toRuns(prefix, names.sort(), folders);
}

// These two loops see every file, and are optimised sooner outside an async function.
function separateFiles(entries: readonly Dirent[]): { names: string[]; others: Dirent[] } {
  const names: string[] = [];
  const others: Dirent[] = [];
  for (const entry of entries) {
    if (entry.isFile()) names.push(entry.name);
    else others.push(entry);
  }
  return { names, others };
}

function toRuns(prefix: string, names: readonly string[], folders: Map<string, Folder>): (string[] | Folder)[] {
  if (folders.size === 0) return [names.map((name) => prefix + name)];
  const parts: (string[] | Folder)[] = [];
  for (const name of names) {
    const [folder, last] = [folders.get(name), parts.at(-1)];
    if (!folder && Array.isArray(last)) last.push(prefix + name);
    else parts.push(folder ?? [prefix + name]);
  }
  return parts;
}

function isBeingWalked(real: string, folder: Folder | undefined): boolean {
  return folder !== undefined && (folder.real === real || isBeingWalked(real, folder.parent));
}

/** Returns if the walk can go on without this path. */
function skip(cause: unknown, { path, parent }: Omit<Folder, "real">, { onError }: TreeOptions): void {
  if (parent && isAbsent(cause)) return;
  const error = keepFileError(systemError(cause, "list", path));
  if (!parent || !onError) throw error;
  onError(error, path);
}
