import { lockFile, type FileLock } from "@kc/internal";
import { KdbError } from "../../errors.js";

/** This is twice the time after which a silent holder on another machine loses its lock. */
const LOCK_WAIT_MS = 60_000;

export async function whileLocked<T>(
  path: string,
  signal: AbortSignal | undefined,
  work: (lock: FileLock) => Promise<T>,
): Promise<T> {
  const lock = await lockFile(path, { waitMs: LOCK_WAIT_MS, signal });
  if (!lock) {
    const reason = `Another writer has held its lock for ${LOCK_WAIT_MS / 1000} seconds. Resume or end that process`;
    throw new KdbError("TimeoutException", reason);
  }
  return work(lock).finally(() => lock.release());
}
