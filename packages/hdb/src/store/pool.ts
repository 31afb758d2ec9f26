import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "@kc/internal";
import { FileError } from "../errors.js";
import type { Caller } from "./part.js";

/**
 * Shares out something of which there is a fixed amount. One principal gets up to half, and all large takers together
 * leave an eighth, so that small ones still get through.
 */
export class Pool {
  readonly capacity: number;
  readonly #small: number;
  readonly #held = new Map<string | undefined, number>();
  #total = 0;

  constructor(capacity: number, small: number) {
    this.capacity = capacity;
    this.#small = small;
  }

  /** Changes what a taker holds, if that fits. One that is alone may have more than its share, and less always fits. */
  resize(principal: string | undefined, from: number, to: number): boolean {
    const [others, own] = [this.#total - from, (this.#held.get(principal) ?? 0) - from];
    const reserve = to <= this.#small ? this.capacity / 8 : 0;
    const fitsAll = others === 0 || others + to <= (this.capacity * 7) / 8 + reserve;
    const fitsOwn = principal === undefined || own === 0 || own + to <= this.capacity / 2 + reserve;
    // A small taker is not kept out by one that was let past the limit for being alone.
    const isOverdrawn =
      reserve > 0 && [...this.#held.values()].some((held) => held > (this.capacity * 7) / 8) && own < reserve;
    if (to > from && !(fitsOwn && (fitsAll || isOverdrawn))) return false;
    this.#total = others + to;
    if (own + to === 0) this.#held.delete(principal);
    else this.#held.set(principal, own + to);
    return true;
  }
}

/** Each open column also holds buffers, so their number is bounded even where the system would allow more. */
const MAX_OPEN_FILES = 2_048;
const FEW_FILES = 24;
const MAX_WAIT_MS = 60_000;
/** The pauses before each new attempt, when something else in the process has used up the files. */
const RETRY_MS = [10, 50, 200, 500, 1_000];

// The limit on open files is the process's, so all databases share these.
const waiters = new Set<() => void>();
let files: Pool | undefined;

/** Half of the process's limit is left to its sockets and other files. Node raises the limit itself off Linux. */
function findCapacity(): number {
  try {
    const limit = Number(/^Max open files\s+(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1]);
    return limit > 0 ? Math.min(MAX_OPEN_FILES, Math.floor(limit / 2)) : MAX_OPEN_FILES;
  } catch (error) {
    return codeOf(error) === "ENOENT" ? MAX_OPEN_FILES : MAX_OPEN_FILES / 4;
  }
}

function waitUntil(tryTake: () => boolean, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    function leave(error?: Error) {
      waiters.delete(waiter);
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      if (error === undefined) resolve();
      else reject(error);
    }
    const message = `Other reads have held the files that may be open for ${MAX_WAIT_MS / 1000} seconds. Try again, or end the scans that are no longer needed`;
    const waiter = () => void (tryTake() && leave());
    const abort = () => leave(signal!.reason as Error);
    const timer = setTimeout(() => leave(new FileError("ResourcesExhaustedException", message)), MAX_WAIT_MS);
    signal?.addEventListener("abort", abort);
    waiters.add(waiter);
  });
}

/** Runs `open` once there is room for this many more open files. The room is held until the result is closed. */
export async function openInTurn<T extends { close(): Promise<void> }>(
  count: number,
  open: () => Promise<T | undefined>,
  { signal, principal }: Caller,
): Promise<T | undefined> {
  const pool = (files ??= new Pool(findCapacity(), FEW_FILES));
  const tryTake = () => pool.resize(principal, 0, count);
  function giveBack(): void {
    pool.resize(principal, count, 0);
    for (const waiter of waiters) waiter();
  }
  for (let attempt = 0; ; attempt++) {
    signal?.throwIfAborted();
    if (!tryTake()) await waitUntil(tryTake, signal);
    let opened: T | undefined;
    try {
      opened = await open();
      return opened && { ...opened, close: () => opened!.close().finally(giveBack) };
    } catch (error) {
      if (codeOf(error) !== "ResourcesExhaustedException" || attempt === RETRY_MS.length) throw error;
    } finally {
      if (!opened) giveBack();
    }
    await sleep(RETRY_MS[attempt]);
  }
}
