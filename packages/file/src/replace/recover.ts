import { lstat, readdir, rename } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { failedTo, FileError, ignoreAbsent, isAbsent, messageOf } from "../errors.js";
import { toPath } from "../paths.js";
import { destinationOf } from "./destination.js";
import { sync } from "./sync.js";
import { discard, hasKnownVersion, isAbandoned, isWorkFolder, oldPath, readJournal } from "./work-folder.js";

/**
 * Cleans up after each `replace` of something in `dir` that was killed, and leaves running ones alone. A target that
 * was absent gets its old content back. Returns the absolute paths of those targets.
 */
export async function recover(dir: string): Promise<string[]> {
  const path = resolve(toPath(dir));
  const entries = await readdir(path, { withFileTypes: true }).catch(failedTo("recover", path));
  // A target that is a link was being replaced where it leads.
  const folders = new Set([path]);
  for (const link of entries.filter((entry) => entry.isSymbolicLink())) {
    folders.add(await destinationOf(join(path, link.name)).then(dirname, () => path));
  }
  const restored: string[] = [];
  const failures: FileError[] = [];
  for (const folder of folders) restored.push(...(await recoverFolder(folder, (error) => failures.push(error))));
  if (failures[0]) throw failures[0];
  return restored.sort();
}

/** One operation that cannot be recovered does not hold up the others. */
export async function recoverFolder(dir: string, onError: (error: FileError) => void): Promise<string[]> {
  const restored: string[] = [];
  for (const name of (await readdir(dir).catch(() => [])).filter(isWorkFolder)) {
    const work = join(dir, name);
    try {
      const target = await recoverOperation(work);
      if (target !== undefined) restored.push(target);
    } catch (cause) {
      const message = `Cannot recover ${work}: ${messageOf(cause)}`;
      onError(new FileError("RecoveryFailedException", message, { path: work, cause }));
    }
  }
  return restored;
}

async function recoverOperation(work: string): Promise<string | undefined> {
  if (!hasKnownVersion(work)) throw new Error("a newer version of @kc/file wrote it. Recover with that version");
  if (!(await isAbandoned(work))) return undefined;
  const restored = await restore(work);
  await discard(work);
  return restored;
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
  await sync(dirname(work));
  return target;
}
