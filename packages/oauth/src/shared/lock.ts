import { followLinks, lockFile as takeLock, type FileLock } from "@kc/internal";
import { takeSystemLock } from "./system-lock.js";

/**
 * Takes the exclusive lock for `path`, waiting up to `waitMs`. It resolves to undefined if the lock is still held by
 * then, in this process or another. It also respects the lock that version 1.0 knows.
 */
export async function lockFile(path: string, { waitMs = 0 } = {}): Promise<FileLock | undefined> {
  const deadline = performance.now() + waitMs;
  const lock = await takeLock(path, { waitMs });
  if (!lock) return undefined;
  let unlock: (() => void) | undefined;
  try {
    unlock = await takeSystemLock(`${await followLinks(path)}.lock`, deadline);
  } finally {
    if (!unlock) await lock.release();
  }
  return unlock && { ...lock, release: () => (unlock(), lock.release()) };
}
