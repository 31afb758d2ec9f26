interface Deadline {
  milliseconds: number;
  onTimeout(): Error;
  signals: readonly (AbortSignal | undefined)[];
}

/**
 * Runs `work` with a signal that aborts at the deadline, or with any of `signals`. It waits for the work to end, so
 * that what the work holds has been freed by the time the caller hears.
 */
export async function withDeadline<T>(deadline: Deadline, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const signals = deadline.signals.filter((signal) => signal !== undefined);
  for (const signal of signals) signal.throwIfAborted();
  const follow = (event: Event) => controller.abort((event.target as AbortSignal).reason);
  for (const signal of signals) signal.addEventListener("abort", follow);
  const timer = setTimeout(() => controller.abort(deadline.onTimeout()), deadline.milliseconds);
  try {
    return await work(controller.signal);
  } catch (error) {
    controller.signal.throwIfAborted();
    throw error;
  } finally {
    clearTimeout(timer);
    for (const signal of signals) signal.removeEventListener("abort", follow);
  }
}

/** Waits for work that cannot be stopped, but no longer than the signal allows. */
export function untilAborted<T>(work: T | Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    Promise.resolve(work).then(resolve, reject);
    signal.throwIfAborted();
    signal.addEventListener("abort", () => reject(signal.reason as Error), { once: true });
  });
}
