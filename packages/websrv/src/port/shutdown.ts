import type { EventEmitter } from "node:events";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";

/** Milliseconds that a request already on its way has to arrive, before its connection is taken to be idle. */
const linger = 50;

/** A connection or a response, which emits `close` when it is over. */
type Closable = EventEmitter & { destroy(): unknown };

/** Keeps the list of what `close` has to wait for. */
export class Shutdown {
  isClosing = false;
  /** Each with the function that asks it to finish its work and end. */
  readonly #open = new Map<Closable, (() => void) | undefined>();
  #isDraining = false;
  #onEmpty: (() => void) | undefined;

  /** A second call replaces `drain`, as when a connection turns out to be a WebSocket. */
  track(item: Closable, drain?: () => void): void {
    if (!this.#open.has(item)) {
      item.once("close", () => {
        this.#open.delete(item);
        if (this.#open.size === 0) this.#onEmpty?.();
      });
    }
    this.#open.set(item, drain);
    if (this.#isDraining && drain) setImmediate(drain);
  }

  /** Resolves when everything has ended, with the number of things that had to be cut. */
  async close(grace: number): Promise<number> {
    this.isClosing = true;
    if (this.#open.size === 0) return 0;
    let cut = 0;
    const emptied = new Promise<void>((resolve) => (this.#onEmpty = resolve));
    const timer = setTimeout(() => {
      cut = this.#open.size;
      for (const item of this.#open.keys()) item.destroy();
      // A response queued behind another on the same connection never says that it has closed.
      setImmediate(() => this.#onEmpty?.());
    }, grace);
    await sleep(Math.min(linger, grace));
    // Timers run before sockets are read, and a busy process may have left some unread for the whole wait.
    await nextTurn();
    this.#isDraining = true;
    for (const drain of [...this.#open.values()]) drain?.();
    await emptied;
    clearTimeout(timer);
    return cut;
  }
}
