import type { ConnectionOptions as TlsOptions } from "node:tls";
import type { Limits } from "../limits.js";
import type { KdbValue } from "../values/model.js";

export interface ReconnectOptions {
  /** Milliseconds before the first attempt. Each failure doubles it. @default 100 */
  delay?: number;
  /** The most milliseconds between attempts. @default 10_000 */
  maxDelay?: number;
  /**
   * Start even while q is down: if the first attempt cannot reach it, resolve anyway and keep trying. A server that
   * refuses the credentials is still an error. @default false
   */
  atStart?: boolean;
}

export interface ConnectOptions extends Limits {
  /** @default "127.0.0.1" */
  host?: string;
  port: number;
  user?: string;
  /** A function is called before every handshake, so it can renew a bearer token. */
  password?: string | (() => string | Promise<string>);
  /** `true`, or options for `tls.connect`. */
  tls?: boolean | TlsOptions;
  /** Milliseconds allowed for connecting, handshake included, and for each call. `Infinity` for no limit. @default 30_000 */
  timeout?: number;
  /** Compress large messages. @default as q does: unless the server is on loopback */
  compress?: boolean;
  /** Connect again when an open connection is lost. Nothing is sent twice. @default false */
  reconnect?: boolean | ReconnectOptions;
  /**
   * Send each `sync` call only once the one before it has been answered. Replies carry no id, and a gateway that defers
   * its replies may answer a later call first. `false` saves round trips to a server that answers in order. @default true
   */
  oneAtATime?: boolean;
  /** The most bytes held for `messages()`, and the most that wait to be sent. @default 64 MiB */
  maxQueuedBytes?: number;
  /** Runs after every handshake: the place to subscribe. If it throws, that attempt to connect has failed. */
  onConnect?: (connection: Connection) => unknown;
  /** Told of each lost connection, and of each failed attempt to connect again. */
  onError?: (error: Error) => void;
  /** Gives up the first attempt to connect. */
  signal?: AbortSignal;
}

export interface RequestOptions {
  /** Milliseconds, or `Infinity`. The server carries on with a query that has timed out. @default the connection's */
  timeout?: number;
  signal?: AbortSignal;
}

export interface Connection {
  /** False once closed or lost, and while waiting to connect. */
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
  [Symbol.asyncDispose](): Promise<void>;
}
