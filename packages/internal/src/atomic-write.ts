import { open, readlink, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { codeOf } from "./errors.js";
import { nodeCrypto } from "./node-modules.js";

export type Content = string | Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

interface AtomicWriteOptions {
  /** The file's permissions. By default it keeps those of the file that it replaces. */
  mode?: number;
  /** The folder for the temporary file, on the same file system. By default it is the file's own. */
  temporaryFolder?: string;
}

/** A file's name can have 255 bytes, and the temporary file's name is longer than its target's. */
const MAX_STEM_LENGTH = 64;
/** What a file system answers when it cannot sync this kind of thing, or when we may move it but not open it. */
const CANNOT_SYNC = ["EINVAL", "ENOTSUP", "EISDIR", "EPERM", "EACCES"];

/**
 * Replaces a file, or a link's destination, so that a reader or a crash sees the old content or the new. It resolves
 * once the change is on disk. If `content` throws, the file stays as it was.
 */
export async function writeFileAtomic(path: string, content: Content, options: AtomicWriteOptions = {}): Promise<void> {
  const target = await followLinks(path);
  const folder = dirname(target);
  const name = basename(target);
  const prefix = `.${name.slice(0, MAX_STEM_LENGTH)}.`;
  const mode = options.mode ?? (await stat(target).catch(() => undefined))?.mode;
  const temporary = join(
    options.temporaryFolder ?? folder,
    `${prefix}${nodeCrypto().randomBytes(6).toString("hex")}.tmp`,
  );
  try {
    await writeSynced(temporary, content, mode);
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw error;
  }
  await syncPath(folder);
}

/** Creates a file that must not exist yet, and flushes it to the disk. */
export async function writeSynced(path: string, content: Content, mode?: number): Promise<void> {
  const file = await open(path, "wx", mode);
  try {
    // The umask may have narrowed the mode.
    if (mode !== undefined) await file.chmod(mode);
    await writeFile(file, content);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Flushes a file's content, or a folder's list of names, to the disk. */
export async function syncPath(path: string): Promise<void> {
  try {
    const handle = await open(path, "r");
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!CANNOT_SYNC.includes(codeOf(error) ?? "")) throw error;
  }
}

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
