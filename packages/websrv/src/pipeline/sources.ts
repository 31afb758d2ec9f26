import { Readable } from "node:stream";
import { isBatches } from "../batches.js";
import { isReply, isWebResponse } from "../reply.js";

export function isStream(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.asyncIterator in value;
}

/** The text of a Node or web stream is a part of the body, as its bytes are, and not a result of its own. */
export const isByteStream = (source: unknown) => source instanceof Readable || source instanceof ReadableStream;

const ignore = () => {};

export function iterate(source: AsyncIterable<unknown>): AsyncIterator<unknown> {
  // An error that comes before the first read would otherwise end the process. That read still reports it.
  if (source instanceof Readable) source.on("error", ignore);
  if (!(source instanceof ReadableStream)) return source[Symbol.asyncIterator]();
  // Its own iterator would put off a cancel until the read in progress has finished.
  const reader = source.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
  };
}

/** Lets go of a source that will be read no further. Nothing waits for it, since it may be stuck in a read. */
export function release(source: AsyncIterable<unknown>, iterator?: AsyncIterator<unknown>): void {
  if (source instanceof Readable) source.on("error", ignore).destroy();
  Promise.resolve()
    .then(() => (iterator ?? iterate(source)).return?.())
    .catch(ignore);
}

/** Lets go of whatever a result that will not be sent holds open. */
export function discard(result: unknown): void {
  if (isReply(result)) return discard(result.result);
  const source = isBatches(result) ? result.source : isWebResponse(result) ? result.body : result;
  if (isStream(source)) release(source);
}
