import { lstat, rename, stat, unlink } from "node:fs/promises";
import { dirname, join } from "node:path";
import { codeOf, install, messageOf, withWorkFolder } from "@kc/internal";
import { FileError, systemError } from "../errors.js";
import { copyTree, syncTree } from "./sync.js";

/** Moves a file or folder over another. Both paths are real, and neither is inside the other. */
export async function moveOver(from: string, to: string): Promise<void> {
  try {
    if (!(await moveWithinFileSystem(from, to))) await moveAcrossFileSystems(from, to);
  } catch (cause) {
    throw systemError(cause, `move ${from} over`, to);
  }
}

/**
 * Gives false, with nothing changed, if they are on different file systems. Only a rename can tell, since two mounts may
 * share a device.
 */
async function moveWithinFileSystem(from: string, to: string): Promise<boolean> {
  const [source, folder] = await Promise.all([stat(from), stat(dirname(to))]);
  // The old content is about to go, so the new one must survive a power cut.
  if (source.dev === folder.dev) await syncTree(from);
  try {
    await install(from, to);
    return true;
  } catch (error) {
    if (codeOf(error) === "EXDEV") return false;
    throw error;
  }
}

async function moveAcrossFileSystems(from: string, to: string): Promise<void> {
  await withWorkFolder(dirname(to), undefined, async (work) => {
    await copyTree(from, join(work, "new"));
    await install(join(work, "new"), to);
  });
  try {
    if (!(await lstat(from)).isDirectory()) return await unlink(from);
    // Deleted in place, half a source could be left for a retry to put over the whole target.
    await withWorkFolder(dirname(from), undefined, (work) => rename(from, join(work, "source")));
  } catch (cause) {
    const message = `${to} was replaced, but ${from} could not be removed: ${messageOf(cause)}`;
    throw new FileError("FileSystemException", message, { path: from, cause });
  }
}
