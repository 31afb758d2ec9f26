import { copyFile, link, lstat, mkdir, readdir, readlink, stat, symlink } from "node:fs/promises";
import { join } from "node:path";
import { ignoreAbsent } from "../errors.js";
import { copyAccess } from "../access.js";
import { syncPath } from "../atomic-write.js";

/**
 * Readies a table's new folder to replace the old one. It gets whatever the old one holds besides `columns`, which are
 * those of both versions, and it and its files get the old ones' owners and permissions.
 */
export async function carryOver(old: string, staged: string, columns: readonly string[]): Promise<void> {
  const entries = await readdir(old, { withFileTypes: true }).catch(ignoreAbsent);
  if (!entries) return;
  const ofTable = new Set([".d", ...columns.flatMap((name) => [name, `${name}#`, `${name}##`])]);
  for (const entry of entries) {
    const [from, to] = [join(old, entry.name), join(staged, entry.name)];
    if (!ofTable.has(entry.name)) await linkTree(from, to);
    else if (entry.isFile()) await copyAccess(to, await stat(from));
    else if (entry.isDirectory()) {
      throw Object.assign(new Error(`The folder ${from} is where a column should be`), { syscall: "rename" });
    }
  }
  await copyAccess(staged, await stat(old));
  await syncPath(staged);
}

async function linkTree(from: string, to: string): Promise<void> {
  const stats = await lstat(from);
  if (stats.isSymbolicLink()) return symlink(await readlink(from), to);
  if (stats.isDirectory()) {
    await mkdir(to);
    for (const name of await readdir(from)) await linkTree(join(from, name), join(to, name));
    await copyAccess(to, stats);
  } else {
    await link(from, to).catch((error: unknown) => {
      if (!stats.isFile()) throw error;
      return copyFile(from, to);
    });
  }
  if (stats.isDirectory() || stats.isFile()) await syncPath(to);
}
