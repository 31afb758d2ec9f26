import { isReadable, PassThrough, Readable } from "node:stream";
import { hasMethod, messageOf } from "@kc/internal";
import { HttpClientError } from "./errors.js";
import type { Lifetime } from "./lifetime.js";
import type { FormDataStream } from "./types/options.js";

export type Chunks = AsyncIterable<Uint8Array | string>;

export function unreadableBody(problem: string, options?: ErrorOptions): HttpClientError {
  return new HttpClientError("InvalidRequestBodyException", `The request's body cannot be read: ${problem}.`, options);
}

/** A generator does not show that it has run, so those that a request has begun to read are remembered. */
const startedIterators = new WeakSet<Chunks>();

/** Whether a stream has been read already, so that it would now pass for an empty body. */
export function isSpent(stream: Chunks): boolean {
  if (stream instanceof Readable) return stream.readableEnded;
  if (!(stream instanceof ReadableStream)) return startedIterators.has(stream);
  // These two take a web stream too, though their types do not say so.
  const web = stream as unknown as Readable;
  return Readable.isDisturbed(web) && !isReadable(web);
}

/** The chunks of the caller's stream. Its failure is told apart from the connection's, which has other remedies. */
export async function* checkedChunks(stream: Chunks): Chunks {
  if (hasMethod(stream, "next")) startedIterators.add(stream);
  try {
    for await (const chunk of stream) {
      if (typeof chunk === "string" || ArrayBuffer.isView(chunk)) yield chunk;
      else throw new TypeError(`its stream gave a value of type ${typeof chunk}, where bytes or text are needed`);
    }
  } catch (cause) {
    throw unreadableBody(messageOf(cause), { cause });
  }
}

export async function* extendingTimeout(chunks: Chunks, lifetime: Lifetime): Chunks {
  for await (const chunk of chunks) {
    lifetime.throwIfAborted();
    lifetime.restartTimeout();
    yield chunk;
  }
}

export function isFormDataStream(body: unknown): body is FormDataStream {
  return hasMethod(body, "getBoundary") && hasMethod(body, "pipe");
}

/** The whole form, unless one of its parts is a stream. */
export function bytesOfForm(form: FormDataStream): Buffer | undefined {
  try {
    return form.getBuffer();
  } catch {
    return undefined;
  }
}

/** The form's length, if all of its streams can tell theirs. Ask before it starts to flow. */
export function lengthOfForm(form: FormDataStream): Promise<number | undefined> {
  return new Promise((resolve) => form.getLength((error, length) => resolve(error ? undefined : length)));
}

type Part = { source?: Partial<Readable> } | null;

/** The package's streams are of Node's oldest kind, which cannot be iterated. */
export function streamOfForm(form: FormDataStream): Readable {
  const stream = new PassThrough();
  form.on("error", (error) => stream.destroy(error));
  form.pipe(stream);
  // The package has no way to close its parts, so a request that fails would leave their files open.
  const parts = form as { _currentStream?: Part; _streams?: Part[] };
  stream.on("close", () =>
    [parts._currentStream, ...(parts._streams ?? [])].forEach((part) => part?.source?.destroy?.()),
  );
  return stream;
}
