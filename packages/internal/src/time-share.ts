const SLICE_MS = 5;

/**
 * Makes a function that long work awaits between its steps. It lets work run for a few milliseconds, and then queues
 * it. One task resumes in each turn of the event loop, so that the turn stays short however many tasks there are.
 * Owners take turns, so one with many tasks does not delay the others more than one with a single task does.
 */
export function createTimeShare(): (owner?: string | void) => Promise<void> | undefined {
  const waiting = new Map<string | void, (() => void)[]>();
  let sliceEnd = 0;

  function resumeOne(): void {
    sliceEnd = performance.now() + SLICE_MS;
    const [owner, tasks] = waiting.entries().next().value!;
    waiting.delete(owner);
    tasks.shift()!();
    if (tasks.length > 0) waiting.set(owner, tasks);
    if (waiting.size > 0) setImmediate(resumeOne);
  }

  return (owner) => {
    if (performance.now() < sliceEnd) return undefined;
    return new Promise((resolve) => {
      if (waiting.size === 0) setImmediate(resumeOne);
      (waiting.get(owner) ?? waiting.set(owner, []).get(owner)!).push(resolve);
    });
  };
}
