import { readlink, realpath } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { codeOf } from "../errors.js";

/** The real path of a file that need not exist yet, though its folder must. */
export async function followLinks(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
  const folder = await realpath(dirname(path));
  const destination = await readlink(path).catch(() => undefined);
  return destination === undefined ? join(folder, basename(path)) : followLinks(resolve(folder, destination));
}
