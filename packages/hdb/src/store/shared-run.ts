interface Run<T> {
  result: Promise<T>;
  controller: AbortController;
  callers: number;
}

/**
 * Runs `work` for many callers, one run at a time. Those who call during a run share the next, which starts after all
 * of them, so nobody gets a result from before their call. A run is aborted once all of its callers have left.
 */
export function shareRuns<T>(work: (signal: AbortSignal) => Promise<T>): (signal?: AbortSignal) => Promise<T> {
  let running: Promise<unknown> = Promise.resolve();
  let next: Run<T> | undefined;

  function plan(): Run<T> {
    const controller = new AbortController();
    const result = running.then(() => {
      if (next?.controller === controller) next = undefined;
      controller.signal.throwIfAborted();
      return work(controller.signal);
    });
    running = result.catch(() => {});
    return { result, controller, callers: 0 };
  }

  return async (signal) => {
    signal?.throwIfAborted();
    if (!next || next.controller.signal.aborted) next = plan();
    const run = next;
    run.callers++;
    return new Promise<T>((resolve, reject) => {
      function leave() {
        if (--run.callers === 0) run.controller.abort();
        reject(signal!.reason as Error);
      }
      signal?.addEventListener("abort", leave);
      run.result.finally(() => signal?.removeEventListener("abort", leave)).then(resolve, reject);
    });
  };
}
