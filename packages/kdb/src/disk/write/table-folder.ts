import { chmod, copyFile, link, lstat, mkdir, readdir, readlink, rmdir, stat, symlink } from "node:fs/promises";
import { dirname, join } from "node:path";
import { createFolders, followLinks, ignoreAbsent, install, installIfFree } from "@kc/internal";
import { recoverFolder, syncPath, withWorkFolder } from "@kc/internal";
import { hasCode, KdbError } from "../../errors.js";
import { Type } from "../../values/types.js";
import { readFile } from "../read.js";
import { whileLocked } from "./locked.js";

/** Has `fill` write a table into a hidden folder, and then puts that folder in the place of `dir`. */
export async function replaceTableFolder(
  dir: string,
  columns: readonly string[],
  signal: AbortSignal | undefined,
  fill: (staging: string) => Promise<void>,
): Promise<void> {
  const created = await createFolders(dirname(dir));
  try {
    const target = await followLinks(dir);
    const parent = dirname(target);
    // What a killed writer left may be taking the room that this table needs.
    await recoverFolder(parent);
    const old = await stat(target).catch(ignoreAbsent);
    if (old && !old.isDirectory()) throw inTheWay("A file is where the table's folder should be");
    await withWorkFolder(parent, undefined, async (work) => {
      const staging = join(work, "new");
      await mkdir(staging);
      if (old) await chmod(staging, old.mode);
      await fill(staging);
      await syncPath(staging);
      signal?.throwIfAborted();
      if (!old && (await installIfFree(staging, target))) return;
      await whileLocked(target, signal, async () => {
        // The lock's last holder may have been killed between its two renames.
        await recoverFolder(parent);
        await keepOtherFiles(target, staging, columns);
        await syncPath(staging);
        await install(staging, target);
      });
    });
  } catch (error) {
    // q cannot load a database that has an empty partition.
    for (const folder of created) await rmdir(folder).catch(() => {});
    throw error;
  }
}

const inTheWay = (reason: string) => new KdbError("FileAccessException", reason);

/** Gives the new folder whatever the old one holds besides its table, and the new columns the old ones' permissions. */
async function keepOtherFiles(old: string, staging: string, columns: readonly string[]): Promise<void> {
  const entries = await readdir(old, { withFileTypes: true }).catch(ignoreAbsent);
  if (!entries) return;
  const names = [...columns, ...(await listedColumns(old))];
  const ofTable = new Set([".d", ...names.flatMap((name) => [name, `${name}#`, `${name}##`])]);
  for (const entry of entries) {
    const [from, to] = [join(old, entry.name), join(staging, entry.name)];
    if (!ofTable.has(entry.name)) await linkTree(from, to);
    else if (entry.isDirectory()) throw inTheWay(`The folder ${from} is where a column should be`);
    else if (entry.isFile()) await chmod(to, (await stat(from)).mode).catch(ignoreAbsent);
  }
}

/** A table whose `.d` file is missing or damaged can still be replaced. */
async function listedColumns(dir: string): Promise<readonly string[]> {
  const names = await readFile(join(dir, ".d")).catch((error: unknown) => {
    if (hasCode(error, "FileAccessException")) throw error;
  });
  return names?.kind === "vector" && names.type === Type.symbol ? names.values : [];
}

async function linkTree(from: string, to: string): Promise<void> {
  const stats = await lstat(from);
  if (stats.isSymbolicLink()) return symlink(await readlink(from), to);
  if (stats.isDirectory()) {
    await mkdir(to);
    for (const name of await readdir(from)) await linkTree(join(from, name), join(to, name));
    await chmod(to, stats.mode);
  } else {
    await link(from, to).catch((error: unknown) => {
      if (!stats.isFile()) throw error;
      return copyFile(from, to);
    });
  }
  if (stats.isDirectory() || stats.isFile()) await syncPath(to);
}
