import type { Dispatcher } from "undici";
import { invalidOption } from "./errors.js";
import { joinRepeated } from "./headers.js";
import type { ResponseHeaders } from "./types/response.js";

/** How much of a body waits here for its reader before the socket is paused. */
const HIGH_WATER_BYTES = 256 * 1024;

const discarded = new Error("The rest of the response is not needed");

/**
 * One request on the wire. A small response arrives whole before anyone looks at it, so it costs one promise and no
 * stream; a larger one is pulled through `read`.
 */
export class Attempt implements Dispatcher.DispatchHandler {
  statusCode = 0;
  statusMessage = "";
  headers!: ResponseHeaders;
  /** Whether the last byte has arrived. */
  complete = false;

  readonly #isHead: boolean;
  readonly #translate: (error: Error) => Error;
  #controller: Dispatcher.DispatchController | undefined;
  #chunks: Buffer[] = [];
  #queuedBytes = 0;
  #receivedBytes = 0;
  #failure: { error: Error } | undefined;
  #wake: (() => void) | undefined;
  #onSettled: (() => void) | undefined;

  /** `translate` turns undici's errors into ours. */
  constructor(method: string, translate: (error: Error) => Error) {
    this.#isHead = method === "HEAD";
    this.#translate = translate;
  }

  /** Resolves when there is news. Wait for the head with this, then call `throwIfFailed`. */
  changed(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve));
  }

  /** Calls back once nothing more will arrive. */
  onSettled(callback: () => void): void {
    if (this.complete || this.#failure) callback();
    else this.#onSettled = callback;
  }

  throwIfFailed(): void {
    if (this.#failure) throw this.#failure.error;
  }

  failedWith(error: unknown): boolean {
    return this.#failure !== undefined && this.#failure.error === error;
  }

  /** Removes what has arrived of the body. */
  take(): Buffer {
    const chunks = this.#chunks;
    this.#chunks = [];
    this.#queuedBytes = 0;
    return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
  }

  /** The first bytes of the body, or all that there are. They stay here for the reader. */
  async peek(length: number): Promise<Buffer> {
    while (this.#queuedBytes < length && !this.complete && !this.#failure) await this.changed();
    return Buffer.concat(this.#chunks, Math.min(length, this.#queuedBytes));
  }

  async *read(): AsyncGenerator<Buffer> {
    for (;;) {
      if (this.#queuedBytes > 0) yield this.take();
      else if (this.complete) return;
      else {
        this.throwIfFailed();
        const changed = this.changed();
        this.#controller?.resume();
        await changed;
      }
    }
  }

  /** Gives up the connection, unless the response is complete. */
  discard(): void {
    this.abort(discarded);
  }

  abort(error: Error): void {
    if (this.complete || this.#failure) return;
    this.#failure = { error };
    this.#controller?.abort(discarded);
    this.#settle();
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.#controller = controller;
    if (this.#failure) controller.abort(discarded);
  }

  onResponseStart(
    _: unknown,
    statusCode: number,
    headers: Record<string, string | string[] | undefined>,
    statusMessage = "",
  ): void {
    if (statusCode < 200) return;
    this.statusCode = statusCode;
    this.statusMessage = statusMessage;
    this.headers = joinRepeated(headers);
    // These have no body, even with a content-length, which undici would report as a mismatch.
    if (this.#isHead || statusCode === 204 || statusCode === 304) this.complete = true;
    this.#wake?.();
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    if (this.complete || chunk.length === 0) return;
    this.#chunks.push(chunk);
    this.#queuedBytes += chunk.length;
    this.#receivedBytes += chunk.length;
    // Paused on the last byte, undici would take the server's closing of the idle connection for a cut-off body.
    if (this.#queuedBytes >= HIGH_WATER_BYTES && this.#receivedBytes !== Number(this.headers["content-length"])) {
      controller.pause();
    }
    this.#wake?.();
  }

  onResponseEnd(): void {
    this.complete = true;
    this.#settle();
  }

  onResponseError(_: unknown, error: Error): void {
    if (this.complete || this.#failure) return;
    this.#failure = { error: this.#translate(error) };
    this.#settle();
  }

  /** Only a dispatcher of undici 6 or older calls this, as it refuses a handler of today's form. */
  onError(cause: Error): void {
    this.abort(invalidOption("dispatcher must be one of undici 7 or later.", { cause }));
  }

  #settle(): void {
    this.#wake?.();
    this.#onSettled?.();
  }
}
