import type { ConnectionOptions as TlsOptions } from "node:tls";
import { invalidOption, show } from "../errors.js";
import { checkInteger, MAX_INT32, resolveLimits, type Limits } from "../limits.js";
import type { Connection } from "./connection.js";

export interface ReconnectOptions {
  /** Milliseconds before the first attempt. Each failure doubles it. @default 100 */
  delay?: number;
  /** The most milliseconds between attempts. @default 10_000 */
  maxDelay?: number;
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
  /** The most bytes held for `messages()`, and the most that wait to be sent. @default 64 MiB */
  maxQueuedBytes?: number;
  /** Runs after every handshake: the place to subscribe. If it throws, that attempt to connect has failed. */
  onConnect?: (connection: Connection) => unknown;
  /** Told of each lost connection, and of each failed attempt to connect again. */
  onError?: (error: Error) => void;
  /** Gives up the first attempt to connect. */
  signal?: AbortSignal;
}

export type Settings = ReturnType<typeof resolveOptions>;

export function checkTimeout(timeout: number): number {
  return timeout === Infinity ? timeout : checkInteger("timeout", timeout, 1, MAX_INT32);
}

export function resolveOptions(options: ConnectOptions) {
  if (typeof options !== "object" || options === null) throw invalidOption("connect takes an object, such as { port }");
  const { host = "127.0.0.1", user = "", timeout = 30_000, maxQueuedBytes = 64 * 2 ** 20, reconnect } = options;
  if (typeof host !== "string" || host === "") throw invalidOption(`host is ${show(host)}. Pass a name or an address.`);
  for (const name of ["onConnect", "onError"] as const) {
    if (options[name] !== undefined && typeof options[name] !== "function") {
      throw invalidOption(`${name} is ${show(options[name])}. Pass a function.`);
    }
  }
  const port = checkInteger("port", options.port, 1, 65_535);
  return {
    ...options,
    host,
    user,
    address: host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`,
    limits: resolveLimits(options),
    timeout: checkTimeout(timeout),
    maxQueuedBytes: checkInteger("maxQueuedBytes", maxQueuedBytes, 1),
    reconnect: reconnect ? resolveDelays(reconnect === true ? {} : reconnect) : undefined,
  };
}

function resolveDelays({ delay = 100, maxDelay = Math.max(delay, 10_000) }: ReconnectOptions) {
  return {
    delay: checkInteger("reconnect.delay", delay, 1, MAX_INT32),
    maxDelay: checkInteger("reconnect.maxDelay", maxDelay, delay, MAX_INT32),
  };
}
