const SLICE_MS = 5;

/**
 * Makes a function that long work awaits between its steps. It lets work run for a few milliseconds, and then queues
 * it. One task resumes in each turn of the event loop, so that the turn stays short however many tasks there are.
 */
export function createTimeShare(): () => Promise<void> | undefined {
  const waiting: (() => void)[] = [];
  let sliceEnd = 0;

  function resumeOne(): void {
    sliceEnd = performance.now() + SLICE_MS;
    waiting.shift()!();
    if (waiting.length > 0) setImmediate(resumeOne);
  }

  return () => {
    if (performance.now() < sliceEnd) return undefined;
    return new Promise((resolve) => {
      if (waiting.push(resolve) === 1) setImmediate(resumeOne);
    });
  };
}
