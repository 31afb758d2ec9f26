import { constants } from "node:fs";
import { chmod, copyFile, lstat, mkdir, readdir, readlink, symlink, utimes } from "node:fs/promises";
import { join } from "node:path";
import { syncPath } from "@kc/internal";
import { FileError } from "../errors.js";

export async function syncTree(path: string): Promise<void> {
  const stats = await lstat(path);
  if (stats.isDirectory()) for (const name of await readdir(path)) await syncTree(join(path, name));
  if (stats.isDirectory() || stats.isFile()) await syncPath(path);
}

/**
 * Copies with modes, times and links as they are, and syncs each piece. Unlike `fs.cp` it never creates a missing
 * parent, so a copy whose work folder was taken away fails, where it would otherwise carry on with half the files.
 */
export async function copyTree(from: string, to: string): Promise<void> {
  const stats = await lstat(from);
  if (stats.isSymbolicLink()) return symlink(await readlink(from), to);
  if (stats.isDirectory()) {
    await mkdir(to, 0o700);
    for (const name of await readdir(from)) await copyTree(join(from, name), join(to, name));
    await chmod(to, stats.mode);
  } else if (stats.isFile()) {
    await copyFile(from, to, constants.COPYFILE_EXCL);
  } else {
    const message = `Cannot copy ${from} to another file system: it is not a file, a folder or a link`;
    throw new FileError("PathIsNotAFileException", message, { path: from });
  }
  await utimes(to, stats.atime, stats.mtime);
  await syncPath(to);
}
