import { mkdir, readdir } from "node:fs/promises";
import { codeOf, prefixOf } from "@kc/internal";
import { failedTo, FileError, systemError, toPath } from "./errors.js";

/** The sorted names of the files and folders in `dir`. */
export async function listFolder(dir: string): Promise<string[]> {
  const path = toPath(dir);
  return (await readdir(path).catch(failedTo("list", path))).sort();
}

/** As `listFolder`, with `dir` in front of each name. */
export async function listFolderPaths(dir: string): Promise<string[]> {
  const prefix = prefixOf(toPath(dir));
  return (await listFolder(dir)).map((name) => prefix + name);
}

/** Creates `dir` and its parents, where they are missing. */
export async function ensureDir(dir: string): Promise<void> {
  const path = toPath(dir);
  try {
    await mkdir(path, { recursive: true });
  } catch (cause) {
    if (codeOf(cause) !== "EEXIST") throw systemError(cause, "create", path);
    throw new FileError("PathIsNotAFolderException", `Cannot create ${path}: a file is in the way`, { path, cause });
  }
}

/** The absolute working directory. */
export function getCwd(): string {
  return process.cwd();
}
