import { setTimeout as sleep } from "node:timers/promises";
import { KdbError } from "../errors.js";
import { k } from "../values/k.js";
import type { KdbValue } from "../values/model.js";
import { decode } from "../wire/message.js";
import { withDeadline } from "./deadline.js";
import { dial } from "./dial.js";
import { Inbox } from "./inbox.js";
import { checkTimeout, resolveOptions, type ConnectOptions, type ReconnectOptions } from "./options.js";
import { Session } from "./session.js";

export interface RequestOptions {
  /** Milliseconds, or `Infinity`. The server carries on with a query that has timed out. @default the connection's */
  timeout?: number;
  signal?: AbortSignal;
}

export interface Connection {
  /** False once closed or lost, and while connecting again. */
  readonly connected: boolean;
  /** Sends q text, or any value, and gives the reply. A q error rejects with `RemoteException`. */
  sync(value: unknown, options?: RequestOptions): Promise<KdbValue>;
  /** Sends a message that gets no reply. Resolves once the operating system has it. */
  async(value: unknown, options?: RequestOptions): Promise<void>;
  /** `sync` of the list `(fn; args…)`. `fn` is a name or q text. With no arguments it gets `::`, as q's `f[]` does. */
  call(fn: string | KdbValue, ...args: unknown[]): Promise<KdbValue>;
  /**
   * What the server pushes, from the handshake on and across reconnections. Each message is given once. It ends
   * after `close`, and throws when the connection is lost for good. Leaving the loop leaves the connection open.
   */
  messages(options?: { signal?: AbortSignal }): AsyncGenerator<KdbValue, void, undefined>;
  /** Rejects unanswered queries, sends what `async` was given, and disconnects. */
  close(): Promise<void>;
}

/** Connects to a kdb+ process. Resolves after the handshake and `onConnect`. */
export async function connect(options: ConnectOptions): Promise<Connection> {
  const settings = resolveOptions(options);
  const { address, limits } = settings;
  const inbox = new Inbox();
  const closing = new AbortController();
  const closed = () => new KdbError("ConnectionClosedException", `The connection to ${address} has been closed`);
  let session = new Session(await dial(settings, settings.signal), settings, inbox);

  function request<T>(start: () => Promise<T>, what: string, { timeout, signal }: RequestOptions = {}): Promise<T> {
    const deadline = { timeout: checkTimeout(timeout ?? settings.timeout), signal };
    signal?.throwIfAborted();
    if (closing.signal.aborted) throw closed();
    return withDeadline(start(), deadline, `waiting for ${address} to ${what}`);
  }

  const connection: Connection = {
    get connected() {
      return !session.failure;
    },
    sync: async (value, options) => decode(await request(() => session.query(value), "answer", options), limits),
    async: async (value, options) => request(() => session.send(value), "read a message", options),
    call: async (fn, ...args) => connection.sync(k.list([fn, ...(args.length > 0 ? args : [null])])),
    async *messages({ signal } = {}) {
      for (let message; (message = await inbox.take(signal));) {
        session.regulate();
        yield decode(message, limits);
      }
    },
    close() {
      closing.abort();
      inbox.end();
      return session.close(closed());
    },
  };

  async function greet(): Promise<void> {
    try {
      await settings.onConnect?.(connection);
    } catch (cause) {
      const message = `The connection to ${address} was dropped, because onConnect failed`;
      await session.close(new KdbError("ConnectionLostException", message, { cause }));
      throw cause;
    }
  }

  async function reconnect({ delay, maxDelay }: Required<ReconnectOptions>): Promise<void> {
    const { signal } = closing;
    for (let wait = delay; !signal.aborted; wait = Math.min(wait * 2, maxDelay)) {
      try {
        // The jitter keeps the clients of a restarted server from arriving together.
        await sleep(wait * (1 - Math.random() / 4), undefined, { signal });
        session = new Session(await dial(settings, signal), settings, inbox);
        return await (signal.aborted ? session.close(closed()) : greet());
      } catch (error) {
        if (!signal.aborted) settings.onError?.(error as Error);
      }
    }
  }

  async function supervise(): Promise<void> {
    while (!closing.signal.aborted) {
      const failure = await session.closed;
      if (closing.signal.aborted) return;
      settings.onError?.(failure);
      // After a refused or unread message, connecting again would hide the gap and meet the same fate.
      if (!settings.reconnect || failure.code !== "ConnectionLostException") return inbox.end(failure);
      await reconnect(settings.reconnect);
    }
  }

  await greet();
  supervise().catch((error: Error) => inbox.end(error));
  return connection;
}
