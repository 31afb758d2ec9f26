import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "@kc/internal";
import { FileError } from "../errors.js";

/** Each open column also holds buffers, so their number is bounded even where the system would allow more. */
const MAX_OPEN_FILES = 2_048;
const MAX_WAIT_MS = 60_000;
/** The pauses before each new attempt, when something else in the process has used up the files. */
const RETRY_MS = [10, 50, 200, 500, 1_000];

interface Waiter {
  files: number;
  admit: () => void;
}

// The limit on open files is the process's, so all databases share these.
const waiters = new Set<Waiter>();
let inUse = 0;
let capacity: number | undefined;

/** Half of the process's limit is left to its sockets and other files. Node raises the limit itself off Linux. */
function findCapacity(): number {
  try {
    const limit = Number(/^Max open files\s+(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1]);
    return limit > 0 ? Math.min(MAX_OPEN_FILES, Math.floor(limit / 2)) : MAX_OPEN_FILES;
  } catch (error) {
    return codeOf(error) === "ENOENT" ? MAX_OPEN_FILES : MAX_OPEN_FILES / 4;
  }
}

/** A read that needs more than all of them has them to itself. */
function tryTake(files: number): boolean {
  const fits = inUse === 0 || inUse + files <= (capacity ??= findCapacity());
  if (fits) inUse += files;
  return fits;
}

function giveBack(files: number): void {
  inUse -= files;
  for (const waiter of waiters) if (tryTake(waiter.files)) waiter.admit();
}

function waitFor(files: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    function leave(settle: () => void) {
      waiters.delete(waiter);
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      settle();
    }
    const message = `Other reads have held all ${capacity} files that may be open for ${MAX_WAIT_MS / 1000} seconds. Try again, or end the scans that are no longer needed`;
    const waiter = { files, admit: () => leave(resolve) };
    const abort = () => leave(() => reject(signal!.reason as Error));
    const timer = setTimeout(
      () => leave(() => reject(new FileError("ResourcesExhaustedException", message))),
      MAX_WAIT_MS,
    );
    signal?.addEventListener("abort", abort);
    waiters.add(waiter);
  });
}

/** Runs `open` once there is room for this many more open files. The room is held until the result is closed. */
export async function openInTurn<T extends { close(): Promise<void> }>(
  files: number,
  open: () => Promise<T | undefined>,
  signal: AbortSignal | undefined,
): Promise<T | undefined> {
  for (let attempt = 0; ; attempt++) {
    signal?.throwIfAborted();
    if (!tryTake(files)) await waitFor(files, signal);
    let opened: T | undefined;
    try {
      opened = await open();
      return opened && { ...opened, close: () => opened!.close().finally(() => giveBack(files)) };
    } catch (error) {
      if (codeOf(error) !== "ResourcesExhaustedException" || attempt === RETRY_MS.length) throw error;
    } finally {
      if (!opened) giveBack(files);
    }
    await sleep(RETRY_MS[attempt]);
  }
}
