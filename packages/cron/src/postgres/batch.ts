const MAX_BATCH = 1000;

interface Call<Item, Result> {
  item: Item;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/**
 * Gathers the calls of one turn of the event loop, and those made while a batch is on its way, into one statement.
 * `send` returns a result for each item, in order.
 */
export function batched<Item, Result>(send: (items: Item[]) => Promise<Result[]>): (item: Item) => Promise<Result> {
  const waiting: Call<Item, Result>[] = [];
  let busy = false;

  async function sendWaiting(): Promise<void> {
    const calls = waiting.splice(0, MAX_BATCH);
    try {
      const results = await send(calls.map(({ item }) => item));
      calls.forEach(({ resolve }, index) => resolve(results[index]!));
    } catch (error) {
      // Those behind fail too, or each batch in turn would wait for a database that is away.
      for (const { reject } of [...calls, ...waiting.splice(0)]) reject(error);
    }
    busy = false;
    if (waiting.length > 0) sendSoon();
  }

  function sendSoon(): void {
    if (!busy) setImmediate(() => void sendWaiting());
    busy = true;
  }

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, resolve, reject });
      sendSoon();
    });
}
