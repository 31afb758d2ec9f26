/** Enough to keep Node's thread pool busy, and far below any limit on open files. */
const CONCURRENCY = 16;

/** Maps a few items at a time, keeping their order. After a failure it starts no more, and lets the rest end first. */
export async function mapConcurrently<T, R>(items: readonly T[], map: (item: T) => Promise<R>): Promise<R[]> {
  const results = new Array<R>(items.length);
  let next = 0;
  let failure: { index: number; error: unknown } | undefined;

  async function work(): Promise<void> {
    while (!failure && next < items.length) {
      const index = next++;
      try {
        results[index] = await map(items[index]!);
      } catch (error) {
        fail(index, error);
      }
    }
  }
  // The earliest item's error wins, so that the same input always gives the same error.
  function fail(index: number, error: unknown): void {
    if (!failure || index < failure.index) failure = { index, error };
  }

  await Promise.all(Array.from({ length: Math.min(CONCURRENCY, items.length) }, work));
  if (failure) throw failure.error;
  return results;
}
