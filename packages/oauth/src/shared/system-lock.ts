import { closeSync, openSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";

const RETRY_MS = 20;

/**
 * Takes the operating system's lock on `path`, as version 1.0 does, and resolves to the function that frees it. The file
 * stays, since removing it would let two processes each lock one of their own. Without the optional addon the lock
 * cannot be taken, so this only waits until nobody else holds it. It resolves to undefined at the deadline.
 */
export async function takeSystemLock(path: string, deadline: number): Promise<(() => void) | undefined> {
  const tryLock = loadAddon()?.tryLock;
  if (!tryLock) return (await retry(async () => !(await isListedAsLocked(path)), deadline)) ? () => {} : undefined;

  const fd = openSync(path, "a", 0o600);
  let isOpen = true;
  function unlock(): void {
    if (isOpen) closeSync(fd);
    isOpen = false;
  }
  try {
    // The blocking call could not time out, and would hold one of libuv's four threads.
    return (await retry(() => tryLock(fd), deadline)) ? unlock : void unlock();
  } catch (error) {
    unlock();
    throw error;
  }
}

async function retry(attempt: () => boolean | Promise<boolean>, deadline: number): Promise<boolean> {
  while (!(await attempt())) {
    if (performance.now() >= deadline) return false;
    await sleep(RETRY_MS);
  }
  return true;
}

/** Linux lists each lock by its file's device and inode. Elsewhere, and for a file that is absent, this gives false. */
async function isListedAsLocked(path: string): Promise<boolean> {
  try {
    const { dev, ino } = await stat(path, { bigint: true });
    const [major, minor] = [(dev >> 8n) & 0xfffn, (dev & 0xffn) | ((dev >> 12n) & 0xfff00n)];
    const hex = (part: bigint) => part.toString(16).padStart(2, "0");
    return (await readFile("/proc/locks", "latin1")).includes(` ${hex(major)}:${hex(minor)}:${ino} `);
  } catch {
    return false;
  }
}

interface Addon {
  tryLock: (fd: number) => boolean;
}

let addon: Addon | null | undefined;

/** Its version is pinned, because 1.6.0 crashes Node 20 as it loads. */
function loadAddon(): Addon | null {
  if (addon !== undefined) return addon;
  try {
    // A CommonJS bundle has no `import.meta.url`, so the addon is looked for beside the program.
    const require = createRequire(import.meta.url || process.argv[1]!);
    return (addon = require("fs-native-extensions") as Addon);
  } catch {
    return (addon = null);
  }
}
