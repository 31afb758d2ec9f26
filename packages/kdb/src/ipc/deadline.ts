import { KdbError } from "../errors.js";

export interface Deadline {
  timeout: number;
  signal?: AbortSignal;
}

/** Settles as `work` does, unless time runs out or the signal aborts first. `what` completes "Timed out …". */
export function withDeadline<T>(work: Promise<T>, { timeout, signal }: Deadline, what: string): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  let abort: () => void;
  return new Promise<T>((resolve, reject) => {
    work.then(resolve, reject);
    abort = () => reject(signal?.reason as Error);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    if (timeout === Infinity) return;
    timer = setTimeout(
      () => reject(new KdbError("TimeoutException", `Timed out after ${timeout} ms ${what}`)),
      timeout,
    );
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  });
}
