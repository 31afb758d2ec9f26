import Denque from "denque";
import { withDeadline } from "./deadline.js";

/** Roughly what it costs to hold a message, beyond its bytes. */
const OVERHEAD_BYTES = 128;

/** The messages that a server pushed and nobody has taken yet. It outlives any one socket. */
export class Inbox {
  bytes = 0;
  readonly #messages = new Denque<Buffer>();
  #arrival: { promise: Promise<void>; announce(): void } | undefined;
  #end: { error: Error | undefined } | undefined;

  put(message: Buffer): void {
    this.#messages.push(message);
    this.bytes += message.length + OVERHEAD_BYTES;
    this.#announce();
  }

  /** What is queued can still be taken. After that, `take` throws the error, or gives nothing. */
  end(error?: Error): void {
    this.#end ??= { error };
    this.#announce();
  }

  async take(signal?: AbortSignal): Promise<Buffer | undefined> {
    signal?.throwIfAborted();
    while (this.#messages.length === 0) {
      if (this.#end?.error) throw this.#end.error;
      if (this.#end) return undefined;
      await withDeadline(this.#nextArrival(), { timeout: Infinity, signal }, "");
    }
    const message = this.#messages.shift()!;
    this.bytes -= message.length + OVERHEAD_BYTES;
    return message;
  }

  #nextArrival(): Promise<void> {
    if (!this.#arrival) {
      let announce!: () => void;
      const promise = new Promise<void>((resolve) => (announce = resolve));
      this.#arrival = { promise, announce };
    }
    return this.#arrival.promise;
  }

  #announce(): void {
    this.#arrival?.announce();
    this.#arrival = undefined;
  }
}
