import { open, stat, type FileHandle } from "node:fs/promises";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { lockFile, messageOf, type FileLock } from "@kc/internal";
import { KdbError } from "../../errors.js";

/** This is twice the time after which a silent holder on another machine loses its lock. */
const LOCK_WAIT_MS = 60_000;
const RETRY_MS = 10;

type TryLock = (fd: number) => boolean;

function timedOut(holder: string): KdbError {
  const reason = `${holder} has held its lock for ${LOCK_WAIT_MS / 1000} seconds. Resume or end that process`;
  return new KdbError("TimeoutException", reason);
}

/** Takes the lock that every kc writer takes, which needs no addon. */
export async function whileLocked<T>(
  path: string,
  signal: AbortSignal | undefined,
  work: (lock: FileLock) => Promise<T>,
): Promise<T> {
  const lock = await lockFile(path, { waitMs: LOCK_WAIT_MS, signal });
  if (!lock) throw timedOut("Another writer");
  return work(lock).finally(() => lock.release());
}

function cannotLock(cause: unknown): KdbError {
  const reason =
    `Adding symbols needs q's lock on the file, which cannot be taken here (${messageOf(cause).split("\n")[0]}). ` +
    "It needs the addon fs-native-extensions, which has no build for Alpine. " +
    "If no q process writes to this database, pass noQWriters: true";
  return new KdbError("MissingDependencyException", reason, { cause });
}

/** Node has no `fcntl`. The addon's lock belongs to one open file, and conflicts with the kind that q takes. */
export function loadQLock(): TryLock {
  try {
    // A CommonJS bundle has no `import.meta.url`, so the addon is looked for beside the program.
    const require = createRequire(import.meta.url || process.argv[1]!);
    return (require("fs-native-extensions") as { tryLock: TryLock }).tryLock;
  } catch (cause) {
    throw cannotLock(cause);
  }
}

/** Opens a file for appending in place, with q's lock on it until it is closed. */
export async function openLocked(path: string, tryLock: TryLock, signal: AbortSignal | undefined): Promise<FileHandle> {
  // The call that waits could not be given up, and would hold one of Node's four threads.
  for (const deadline = performance.now() + LOCK_WAIT_MS; performance.now() < deadline; await sleep(RETRY_MS)) {
    signal?.throwIfAborted();
    const handle = await open(path, "r+");
    try {
      // A lock on a file that has just been renamed away protects nothing.
      if (attempt(tryLock, handle) && (await handle.stat()).ino === (await stat(path)).ino) return handle;
    } catch (error) {
      await handle.close();
      throw error;
    }
    await handle.close();
  }
  throw timedOut("Another program, such as q,");
}

function attempt(tryLock: TryLock, { fd }: FileHandle): boolean {
  try {
    return tryLock(fd);
  } catch (cause) {
    throw cannotLock(cause);
  }
}
