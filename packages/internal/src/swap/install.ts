import { lstatSync, renameSync } from "node:fs";
import { lstat, rename } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { syncPath } from "../atomic-write.js";
import { codeOf, ignoreAbsent, isAbsent, messageOf } from "../errors.js";
import { oldPath, withWorkFolder, writeJournal } from "./work-folder.js";

// An error from `rename` does not say what is on disk. Windows gives EPERM both for a target that is in the way and for
// a source that is open, and NFS can report a failure for a rename that took place. So each step looks before it decides.

/** How often a swap may lose a race with another one for the same target. */
const MAX_SWAPS = 20;

/** Whether a rename may have failed because the target is a folder with content, or of the other kind. */
export function mayBeOccupied(error: unknown): boolean {
  const code = codeOf(error) ?? "";
  return (
    ["ENOTEMPTY", "EEXIST", "EISDIR", "ENOTDIR"].includes(code) || (code === "EPERM" && process.platform === "win32")
  );
}

const inodeAt = (path: string) => lstatSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
const exists = (path: string) => inodeAt(path) !== undefined;
const hasArrived = (from: string, to: string, inode: bigint) => !exists(from) && inodeAt(to) === inode;

/** Renames `from` to `to` and syncs the change. It gives false, with nothing changed, if something is in the way. */
export async function installIfFree(from: string, to: string): Promise<boolean> {
  const { ino } = await lstat(from, { bigint: true });
  try {
    await rename(from, to);
  } catch (error) {
    if (!hasArrived(from, to, ino)) {
      if (mayBeOccupied(error)) return false;
      throw error;
    }
  }
  await confirm(to);
  return true;
}

/**
 * Moves a file or folder over `to`, within one file system. The caller has synced its content. A failure leaves the old
 * content in place, unless its message says otherwise. After a kill, `recoverFolder` leaves the old content or the new.
 */
export async function install(from: string, to: string): Promise<void> {
  if (await installIfFree(from, to)) return;
  const { ino } = await lstat(from, { bigint: true });
  await withWorkFolder(dirname(to), basename(to), async (work) => {
    await writeJournal(work, { target: basename(to), incoming: String(ino) });
    const old = oldPath(work);
    for (let attempt = 1; !exchange(from, to, old, ino); attempt++) {
      await rename(old, join(work, `superseded-${attempt}`)).catch(ignoreAbsent);
      if (attempt === MAX_SWAPS)
        throw Object.assign(new Error("something else keeps creating it"), { syscall: "rename" });
    }
    await confirm(to);
    // If this fails, recovery learns from the journal that `old` is no longer needed.
    await rename(old, join(work, "superseded")).catch(() => {});
  });
}

async function confirm(to: string): Promise<void> {
  await syncPath(dirname(to)).catch((error: unknown) => {
    throw explained(error, "The new content is in place, but may not survive a power cut");
  });
}

/**
 * Gives false if another swap filled the gap between the renames. They are synchronous so that the gap lasts
 * microseconds, however busy the event loop is.
 */
function exchange(from: string, to: string, old: string, inode: bigint): boolean {
  try {
    renameSync(to, old);
  } catch (error) {
    if (!isAbsent(error) && !exists(old)) throw error;
  }
  try {
    renameSync(from, to);
    return true;
  } catch (error) {
    if (hasArrived(from, to, inode)) return true;
    if (mayBeOccupied(error) && exists(to)) return false;
    try {
      if (exists(old)) renameSync(old, to);
    } catch {
      if (exists(old)) throw explained(error, `The old content could not be put back. Run recover() on ${dirname(to)}`);
    }
    throw error;
  }
}

/** The result has no `code`, so that no caller puts the code's usual words in the place of these. */
function explained(cause: unknown, state: string): Error {
  return Object.assign(new Error(`${messageOf(cause)}. ${state}`, { cause }), { syscall: "rename" });
}
