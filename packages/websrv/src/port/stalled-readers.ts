import type { Duplex } from "node:stream";

interface Handle {
  bytesWritten?: number;
  writeQueueSize?: number;
  /** Under TLS, the TCP handle. */
  _parent?: Handle;
}

/**
 * How many bytes the system has taken, if more are waiting. A socket's own counters stand still until a whole write has
 * gone, which would make a slow reader of one large reply look dead. `socket.setTimeout` reads the same field.
 */
export function progressOf(socket: Duplex & { _handle?: Handle | null }): number | undefined {
  const { bytesWritten = 0, writeQueueSize = 0 } = socket._handle?._parent ?? socket._handle ?? {};
  return writeQueueSize > 0 ? bytesWritten - writeQueueSize : undefined;
}

/** Cuts the connections whose client has stopped reading. One timer serves them all, and a request costs nothing. */
export class StalledReaders {
  readonly #writeTimeout: number;
  readonly #sockets = new Map<Duplex, { progress: number | undefined; since: number }>();
  #timer: NodeJS.Timeout | undefined;

  constructor(writeTimeout: number) {
    this.#writeTimeout = writeTimeout;
  }

  watch(socket: Duplex): void {
    if (socket.destroyed || this.#sockets.has(socket)) return;
    this.#sockets.set(socket, { progress: undefined, since: 0 });
    this.#timer ??= setInterval(() => this.#sweep(), Math.min(1_000, this.#writeTimeout / 4)).unref();
    socket.once("close", () => {
      this.#sockets.delete(socket);
      if (this.#sockets.size > 0) return;
      clearInterval(this.#timer);
      this.#timer = undefined;
    });
  }

  #sweep(): void {
    const now = performance.now();
    for (const [socket, last] of this.#sockets) {
      const progress = progressOf(socket);
      if (progress === undefined || progress !== last.progress) Object.assign(last, { progress, since: now });
      else if (now - last.since >= this.#writeTimeout) socket.destroy();
    }
  }
}
