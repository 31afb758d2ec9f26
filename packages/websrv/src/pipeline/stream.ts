import { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { MaybePromise } from "../maybe-async.js";
import type { Call } from "./call.js";
import type { Pipeline } from "./pipeline.js";

/** Milliseconds between checks of a quiet stream's token and access. */
const recheckInterval = 1_000;
/** A source that never waits would otherwise keep the event loop from every other caller. */
const itemsPerTurn = 32;

export function isStream(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.asyncIterator in value;
}

function iterate(source: AsyncIterable<unknown>): AsyncIterator<unknown> {
  if (!(source instanceof ReadableStream)) return source[Symbol.asyncIterator]();
  // Its own iterator would put off a cancel until the read in progress has finished.
  const reader = source.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
  };
}

/** Lets go of a source that will be read no further. Nothing waits for it, since it may be stuck in a read. */
export function release(source: AsyncIterable<unknown>, iterator = iterate(source)): void {
  const ignore = () => {};
  if (source instanceof Readable) source.on("error", ignore).destroy();
  Promise.resolve()
    .then(() => iterator.return?.())
    .catch(ignore);
}

/**
 * Hands each item of a call's stream to `send`, for as long as the caller stays and is allowed. Resolves at the end
 * of the stream, when the call is aborted or when `send` returns false, and rejects with whatever else stopped it.
 */
export async function pump(
  pipeline: Pipeline,
  call: Call,
  source: AsyncIterable<unknown>,
  send: (item: unknown) => MaybePromise<boolean>,
): Promise<void> {
  const { signal } = call;
  const iterator = iterate(source);
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;

  async function forward(): Promise<void> {
    for (let count = 1; !stopped; count++) {
      const step = await iterator.next();
      if (step.done || stopped) return;
      await pipeline.recheck(call);
      if (stopped || !(await send(step.value))) return;
      if (count % itemsPerTurn === 0) await nextTurn();
    }
  }

  try {
    if (signal.aborted) return;
    await new Promise<void>((resolve, reject) => {
      signal.addEventListener("abort", () => resolve());
      const recheck = () => void pipeline.recheck(call).then(() => stopped || timer?.refresh(), reject);
      timer = setTimeout(recheck, recheckInterval);
      forward().then(resolve, reject);
    });
  } finally {
    stopped = true;
    clearTimeout(timer);
    call.abort();
    release(source, iterator);
  }
}
