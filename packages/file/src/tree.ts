import { readdir, type Dirent } from "node:fs";
import { opendir, realpath, stat } from "node:fs/promises";
import { join, sep } from "node:path";
import { promisify } from "node:util";
import { failedTo, FileError, isAbsent, show, systemError } from "./errors.js";
import { prefixOf, toPath } from "./paths.js";

export interface TreeOptions {
  /** Called for each folder or link below `dir` that cannot be read, which is then skipped. By default that throws. */
  onError?: (error: FileError, path: string) => void;
  signal?: AbortSignal;
}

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

/** Every file below `dir`, sorted, with `dir` in front. */
export async function tree(dir: string, options: TreeOptions = {}): Promise<string[]> {
  type Nested = string | Nested[];

  async function list(folder: Folder): Promise<Nested[]> {
    let entries: Dirent[] = [];
    try {
      entries = await readFolder(folder.path, { withFileTypes: true });
    } catch (error) {
      skip(error, folder, options);
    }
    const items: (string | Folder | Nested[])[] = await arrange(folder, entries, options);
    const below: Promise<unknown>[] = [];
    items.forEach((item, index) => {
      if (typeof item !== "string") below.push(list(item as Folder).then((files) => (items[index] = files)));
    });
    await Promise.all(below);
    return items as Nested[];
  }

  const files: string[] = [];
  const collect = (item: Nested): unknown => (typeof item === "string" ? files.push(item) : item.forEach(collect));
  collect(await list(await rootFolder(dir, options)));
  return files;
}

/** The files of `tree`, one at a time, in memory that does not grow with their number. */
export async function* walk(dir: string, options: TreeOptions = {}): AsyncGenerator<string, void, undefined> {
  async function* visit(folder: Folder): AsyncGenerator<string, void, undefined> {
    for await (const entries of batchesOf(folder, options)) {
      for (const item of await arrange(folder, entries, options)) {
        options.signal?.throwIfAborted();
        if (typeof item === "string") yield item;
        else yield* visit(item);
      }
    }
  }
  yield* visit(await rootFolder(dir, options));
}

async function rootFolder(dir: string, { onError }: TreeOptions): Promise<Folder> {
  if (onError !== undefined && typeof onError !== "function") {
    throw new FileError("InvalidOptionException", `onError must be a function, not ${show(onError)}`);
  }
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

/** The paths of a folder's files, and the folders to descend into, in the order of their full paths. */
async function arrange(parent: Folder, entries: Dirent[], options: TreeOptions): Promise<(string | Folder)[]> {
  options.signal?.throwIfAborted();
  const prefix = prefixOf(parent.path);
  const names: string[] = [];
  const folders = new Map<string, Folder>();
  for (const entry of entries) {
    const { name } = entry;
    let real: string | undefined;
    if (entry.isDirectory()) real = join(parent.real, name);
    else if (entry.isSymbolicLink()) {
      const path = prefix + name;
      try {
        if ((await stat(path)).isDirectory()) real = await realpath(path);
      } catch (error) {
        skip(error, { path, parent }, options);
        continue;
      }
    }
    if (real === undefined) names.push(name);
    else if (!isBeingWalked(real, parent)) {
      // With its separator, a folder's name sorts where the paths of its files do.
      names.push(name + sep);
      folders.set(name + sep, { path: prefix + name, real, parent });
    }
  }
  return names.sort().map((name) => (name.endsWith(sep) ? folders.get(name)! : prefix + name));
}

function isBeingWalked(real: string, folder: Folder | undefined): boolean {
  return folder !== undefined && (folder.real === real || isBeingWalked(real, folder.parent));
}

/** Returns if the walk can go on without this path. */
function skip(cause: unknown, { path, parent }: Omit<Folder, "real">, { onError }: TreeOptions): void {
  if (parent && isAbsent(cause)) return;
  const error = systemError(cause, "list", path);
  if (!parent || !onError) throw error;
  onError(error, path);
}
