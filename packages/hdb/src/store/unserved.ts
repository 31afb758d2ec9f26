import { join } from "node:path";
import { FileError, keepFileError } from "../errors.js";
import { namesIn } from "../folders.js";
import { withKdbFile } from "./files.js";
import { Q } from "../kernels/types.js";
import { stampOf } from "./settled.js";

/** A folder is taken to hold no kdb+ data once this many of its entries do not. */
const MAX_SAMPLES = 8;

export const ONE_FILE_TABLE =
  "is a table in one file, and a partition's tables must be folders of columns. Write it as a splayed table";
export const DOTTED_NAME =
  "is a table that is not served, because its name has a dot. Rename it, or open it on its own";
export const NO_COLUMN_LIST = "has column files but no .d file to list them: it is still being written, or is damaged";

async function typeOf(path: string): Promise<number | undefined> {
  const type = await withKdbFile(path, (file) => file.type).catch(keepFileError);
  return type instanceof FileError ? undefined : type;
}

/** A keyed table has a dictionary's type. */
export async function isTableFile(path: string): Promise<boolean> {
  const type = await typeOf(path);
  return type === Q.table || type === Q.dictionary;
}

async function someEntry(dir: string, test: (path: string) => Promise<boolean>): Promise<boolean> {
  const names = await namesIn(dir).catch(keepFileError);
  for (const name of names instanceof FileError ? [] : names.slice(0, MAX_SAMPLES)) {
    if (await test(join(dir, name))) return true;
  }
  return false;
}

export async function hasColumnList(dir: string): Promise<boolean> {
  // A folder that cannot be looked into is an error for whoever reads it.
  return (await stampOf(join(dir, ".d")).catch(keepFileError)) !== undefined;
}

export function holdsColumns(dir: string): Promise<boolean> {
  return someEntry(dir, async (path) => ((await typeOf(path)) ?? Q.table) < Q.table);
}

export const holdsTables = (dir: string) => someEntry(dir, hasColumnList);

export function notServed(path: string, reason: string): FileError {
  return new FileError("DataIsNotServedException", `${path} ${reason}`, { path });
}
