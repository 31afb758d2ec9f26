import { formatDate } from "../../time/format.js";
import { TickStream, type SubscribeOptions } from "./stream.js";
import type { Update } from "./updates.js";

/** The updates of a tickerplant, for one loop to read. Leaving the loop closes the subscription. */
export interface Subscription extends AsyncIterable<Update> {
  /** False once closed, and while waiting to connect. */
  readonly connected: boolean;
  /** Disconnects, and ends the loop. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** An update that waits for the loop. The stream goes on once the loop has finished with it. */
interface Offer {
  update: Update;
  taken(): void;
}

async function* updatesOf(stream: TickStream, options: SubscribeOptions): AsyncGenerator<Update, void, undefined> {
  let next!: { resolve(offer: Offer | void): void; reject(error: unknown): void };
  const nextOffer = () => new Promise<Offer | void>((resolve, reject) => (next = { resolve, reject }));
  let coming = nextOffer();
  const running = stream.run({
    update: (update) => new Promise((taken) => next.resolve({ update, taken })),
    endOfDay: (day) => options.onEndOfDay?.(formatDate(day)),
    gap: ({ error }) => (options.onGap ? options.onGap(error) : Promise.reject(error)),
  });
  const ended = running.then(
    () => next.resolve(),
    (error) => next.reject(error),
  );

  let offer;
  try {
    while ((offer = await coming)) {
      if (!stream.signal.aborted) yield offer.update;
      coming = nextOffer();
      offer.taken();
    }
  } finally {
    await stream.close();
    if (offer) {
      // The loop was left, and the stream may still hold a log open.
      next = { resolve: (later) => later?.taken(), reject() {} };
      offer.taken();
      await ended;
    }
  }
}

/**
 * Follows a kdb+tick tickerplant. It catches up from the tickerplant's log at the start and after each lost
 * connection, so that every row is given once, and the rows of each table in order.
 *
 * @example
 * for await (const { table, rows } of await subscribe({ port: 5010, tables: "trade" })) console.log(table, rows);
 */
export async function subscribe(options: SubscribeOptions): Promise<Subscription> {
  const stream = new TickStream(options, "subscribe");
  await stream.start();
  const updates = updatesOf(stream, options);
  const close = () => stream.close();
  return {
    get connected() {
      return stream.connected;
    },
    close,
    [Symbol.asyncDispose]: close,
    [Symbol.asyncIterator]: () => updates,
  };
}
