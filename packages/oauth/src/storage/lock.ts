import { closeSync, openSync } from "node:fs";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { OAuthError } from "../errors.js";
import { followLinks } from "./links.js";

const retryMs = 20;

export interface FileLock {
  release(): void;
}

/**
 * Takes the exclusive lock for `path`, waiting up to `waitMs`. Resolves to undefined if it is still held by then, in
 * this process or another.
 *
 * The operating system holds the lock, so it ends the moment its holder dies, and never while the holder is only slow.
 * It is taken on `<path>.lock`, which stays: removing that file would let two processes each lock one of their own.
 */
export async function lockFile(path: string, { waitMs = 0 } = {}): Promise<FileLock | undefined> {
  const { tryLock } = loadLocks();
  const deadline = performance.now() + waitMs;
  let fd: number | undefined = openSync(`${await followLinks(path)}.lock`, "a", 0o600);
  function release(): void {
    if (fd !== undefined) closeSync(fd);
    fd = undefined;
  }

  try {
    // The blocking call could not time out, and would hold one of libuv's four threads.
    while (!tryLock(fd)) {
      if (performance.now() >= deadline) return void release();
      await sleep(retryMs);
    }
  } catch (error) {
    release();
    throw error;
  }
  return { release };
}

interface NativeLocks {
  tryLock: (fd: number) => boolean;
}

/**
 * Loaded on first use, so that all else works on a platform for which the addon has no build. Its version is pinned:
 * 1.6.0 crashes Node 20 as it loads.
 */
function loadLocks(): NativeLocks {
  try {
    const require = createRequire(import.meta.url);
    return require("fs-native-extensions") as NativeLocks;
  } catch (cause) {
    const message = "File locks need fs-native-extensions, which did not load. On Linux it needs glibc, so not Alpine";
    throw new OAuthError("MissingDependencyException", message, { cause });
  }
}
