import type { ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { onceEnded } from "../http/response-end.js";

/** Milliseconds that a request already on its way has to arrive, before its connection is taken to be idle. */
const LINGER = 50;

type Work = Duplex | ServerResponse;

/** Keeps the list of what `close` has to wait for. */
export class Shutdown {
  isClosing = false;
  /** Each with the function that asks it to finish its work and end. */
  readonly #open = new Map<Work, (() => void) | undefined>();
  #isDraining = false;
  #onEmpty: (() => void) | undefined;

  /** A second call replaces `drain`, as when a connection turns out to be a WebSocket. */
  track(socket: Duplex, drain: () => void): void {
    if (socket.closed) return;
    if (!this.#open.has(socket)) socket.once("close", () => this.#forget(socket));
    this.#open.set(socket, drain);
    if (this.#isDraining) setImmediate(drain);
  }

  /** For a request on another server's connection. That server decides how long more may arrive. */
  trackResponse(res: ServerResponse): void {
    if (this.isClosing) return;
    this.#open.set(res, undefined);
    onceEnded(res, () => this.#forget(res));
  }

  /** Resolves when everything has ended, with the number of things that had to be cut. */
  async close(grace: number): Promise<number> {
    this.isClosing = true;
    if (this.#open.size === 0) return 0;
    let cut = 0;
    const emptied = new Promise<void>((resolve) => (this.#onEmpty = resolve));
    const timer = setTimeout(() => {
      cut = this.#open.size;
      for (const work of this.#open.keys()) ("req" in work ? work.req.socket : work).destroy();
    }, grace);
    await Promise.race([sleep(Math.min(LINGER, grace), undefined, { ref: false }), emptied]);
    // Timers run before sockets are read, and a busy process may have left some unread for the whole wait.
    await nextTurn();
    this.#isDraining = true;
    for (const drain of [...this.#open.values()]) drain?.();
    await emptied;
    clearTimeout(timer);
    return cut;
  }

  #forget(work: Work): void {
    this.#open.delete(work);
    if (this.#open.size === 0) this.#onEmpty?.();
  }
}
