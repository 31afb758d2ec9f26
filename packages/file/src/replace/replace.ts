import { renameSync } from "node:fs";
import { lstat, rename, stat, unlink } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { codeOf, failedTo, FileError, ignoreAbsent, messageOf, systemError } from "../errors.js";
import { isWithin, toPath } from "../paths.js";
import { destinationOf } from "./destination.js";
import { recoverFolder } from "./recover.js";
import { copyTree, sync, syncTree } from "./sync.js";
import { oldPath, withWorkFolder, writeJournal } from "./work-folder.js";

/** What `rename` answers when the target is a folder with content, or of the other kind. */
const OCCUPIED: unknown[] = [
  "ENOTEMPTY",
  "EEXIST",
  "EISDIR",
  "ENOTDIR",
  ...(process.platform === "win32" ? ["EPERM"] : []),
];

/** How often a swap may lose a race with another one for the same target. */
const MAX_SWAPS = 20;

/**
 * Moves a file or folder over `target`, which need not exist. Links are followed. If the process is killed at any
 * point, the old or the new content is whole on disk, and `recover` puts it in place.
 */
export async function replace(source: string, target: string): Promise<void> {
  const [from, to] = await checkedPaths(toPath(source), toPath(target));
  const folders = [...new Set([dirname(to), dirname(from)])];
  // Someone else's leftovers must not block this call. `recover` and `hdb.check` report them.
  for (const folder of folders) await recoverFolder(folder, () => {});
  try {
    if (!(await moveWithinFileSystem(from, to))) await moveAcrossFileSystems(from, to);
  } catch (cause) {
    throw systemError(cause, `move ${from} over`, to);
  }
}

async function checkedPaths(source: string, target: string): Promise<[string, string]> {
  const sourceStats = await stat(source, { bigint: true }).catch(failedTo("move", source));
  const [from, to] = await Promise.all([destinationOf(source), destinationOf(target)]);
  const targetStats = await stat(to, { bigint: true }).catch(() => undefined);
  const same = targetStats?.dev === sourceStats.dev && targetStats.ino === sourceStats.ino;
  if (same || isWithin(from, to) || isWithin(to, from)) {
    const reason = same ? "they are the same" : "one is inside the other";
    throw new FileError("PathsOverlapException", `Cannot move ${source} over ${target}: ${reason}`, { path: target });
  }
  return [from, to];
}

/** False, with nothing changed, if they are on different file systems. Only a rename can tell: mounts may share a device. */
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

async function install(from: string, to: string): Promise<void> {
  try {
    await rename(from, to);
  } catch (error) {
    if (!OCCUPIED.includes(codeOf(error))) throw error;
    return swap(from, to);
  }
  await sync(dirname(to));
}

async function swap(from: string, to: string): Promise<void> {
  const { ino } = await lstat(from, { bigint: true });
  await withWorkFolder(dirname(to), basename(to), async (work) => {
    await writeJournal(work, { target: basename(to), incoming: String(ino) });
    const old = oldPath(work);
    for (let attempt = 1; ; attempt++) {
      const done = exchange(from, to, old);
      if (done) await sync(dirname(to));
      else if (attempt === MAX_SWAPS) throw new Error("something else keeps creating it");
      await rename(old, join(work, `superseded-${attempt}`)).catch(ignoreAbsent);
      if (done) return;
    }
  });
}

/**
 * False if another `replace` filled the gap between the renames. They are synchronous so that the gap lasts
 * microseconds, however busy the event loop is.
 */
function exchange(from: string, to: string, old: string): boolean {
  let movedAside = false;
  try {
    renameSync(to, old);
    movedAside = true;
  } catch (error) {
    ignoreAbsent(error);
  }
  try {
    renameSync(from, to);
    return true;
  } catch (error) {
    if (OCCUPIED.includes(codeOf(error))) return false;
    if (movedAside) renameSync(old, to);
    throw error;
  }
}
