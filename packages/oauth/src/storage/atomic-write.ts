import { randomBytes } from "node:crypto";
import { open, readdir, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { followLinks } from "./links.js";

type Content = string | Uint8Array | readonly Uint8Array[];

const temporarySuffix = /^[0-9a-f]{12}\.tmp$/;

/**
 * Replaces a file, or a link's destination, so that a reader or a crash sees the old content or the new. It resolves
 * once the change is on disk. The caller holds the file's lock, so any temporary already there is a dead writer's.
 */
export async function writeFileAtomic(path: string, data: Content, mode: number): Promise<void> {
  const target = await followLinks(path);
  const folder = dirname(target);
  const prefix = `.${basename(target)}.`;
  await removeTemporaries(folder, prefix);
  const temporary = join(folder, `${prefix}${randomBytes(6).toString("hex")}.tmp`);
  try {
    await writeSynced(temporary, data, mode);
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  await syncFolder(folder);
}

async function removeTemporaries(folder: string, prefix: string): Promise<void> {
  for (const name of await readdir(folder)) {
    if (name.startsWith(prefix) && temporarySuffix.test(name.slice(prefix.length))) {
      await rm(join(folder, name), { force: true });
    }
  }
}

async function writeSynced(path: string, data: Content, mode: number): Promise<void> {
  const file = await open(path, "wx", mode);
  try {
    // The umask may have narrowed the mode.
    await file.chmod(mode);
    await writeFile(file, data);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Makes a folder's list of names durable. Windows has no such call. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return;
  const folder = await open(path, "r");
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}
