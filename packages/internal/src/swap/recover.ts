import { lstat, readdir, rename } from "node:fs/promises";
import { dirname, join } from "node:path";
import { ignoreAbsent, isAbsent } from "../errors.js";
import { syncPath } from "../atomic-write.js";
import { clearAbandonedLock, isLockFolder } from "../lock/lock.js";
import { discard, hasKnownVersion, isAbandoned, isSwap, isWorkFolder, oldPath, readJournal } from "./work-folder.js";

/**
 * Removes the work folders and locks that dead processes left in `dir`, and returns the targets that got their old
 * content back. One that cannot be recovered goes to `onError`, and does not hold up the others.
 */
export async function recoverFolder(
  dir: string,
  onError: (error: unknown, path: string) => void = () => {},
): Promise<string[]> {
  const restored: string[] = [];
  const names = await readdir(dir).catch((error: unknown) => void (isAbsent(error) || onError(error, dir)));
  for (const name of names?.filter((each) => isWorkFolder(each) || isLockFolder(each)) ?? []) {
    const path = join(dir, name);
    try {
      if (isLockFolder(name)) await clearAbandonedLock(path);
      else restored.push(...(await recoverOperation(path)));
    } catch (error) {
      onError(error, path);
    }
  }
  return restored;
}

async function recoverOperation(work: string): Promise<string[]> {
  if (!hasKnownVersion(work)) throw new Error("a newer version of kc wrote it. Recover with that version");
  if (!(await isAbandoned(work))) return [];
  const restored = isSwap(work) ? await restore(work) : undefined;
  await discard(work);
  return restored === undefined ? [] : [restored];
}

async function restore(work: string): Promise<string | undefined> {
  const journal = await readJournal(work);
  if (!(await lstat(oldPath(work)).catch(ignoreAbsent))) return undefined;
  if (!journal) throw new Error(`its journal is damaged. The previous content is in ${oldPath(work)}`);

  const target = join(dirname(work), journal.target);
  const present = await lstat(target, { bigint: true }).catch(ignoreAbsent);
  if (present && String(present.ino) === journal.incoming) return undefined;
  const conflict = `${target} has been created since. Remove either it or its previous content, ${oldPath(work)}`;
  // A rename replaces a file without complaint, but a folder only if it is empty.
  if (present && !present.isDirectory()) throw new Error(conflict);
  try {
    await rename(oldPath(work), target);
  } catch (cause) {
    // Another `recover` got there first.
    if (isAbsent(cause) && !(await lstat(oldPath(work)).catch(ignoreAbsent))) return undefined;
    throw present ? new Error(conflict, { cause }) : cause;
  }
  await syncPath(dirname(work));
  return target;
}
