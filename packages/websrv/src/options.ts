import type { IncomingHttpHeaders } from "node:http";
import type { TlsOptions } from "node:tls";
import type { AnyLogger } from "@kc/log";
import type { Namespace } from "@kc/ns";
import type { MaybePromise } from "./maybe-async.js";
import type { ReturnTypeDefinition, StreamingReturnType } from "./formats/format.js";
import type { Around } from "./pipeline/call-info.js";
import type { Access, Authenticate, Handler, Method } from "./types.js";

export interface RateLimitOptions {
  /** How many requests and calls one client may make in a window. */
  limit: number;
  /** The window's length in milliseconds. @default 60_000 */
  window?: number;
  /** Names the client. Behind a proxy, read the header that it sets. @default the remote address */
  key?: (client: { address: string; headers: IncomingHttpHeaders }) => string;
}

export interface WebSocketOptions {
  /** Calls and streams that one connection may have open. @default 100 */
  maxCalls?: number;
  /** Milliseconds that a stream waits for its reader to catch up before it is ended. @default 5_000 */
  maxLag?: number;
}

export interface OpenApiOptions<Principal = unknown> {
  /** @default "/openapi.json" */
  path?: string;
  access?: Access<Principal>;
  /** @default "API" */
  title?: string;
  /** The document's version. @default "1.0.0" */
  version?: string;
  description?: string;
}

export interface MetricsOptions<Principal = unknown> {
  /** @default "/metrics" */
  path?: string;
  access?: Access<Principal>;
  /** More metrics in Prometheus's text format, such as those of your own registry. */
  extra?: () => MaybePromise<string>;
}

export interface HealthOptions {
  /** Liveness is at `<path>/live` and readiness at `<path>/ready`. @default "/health" */
  path?: string;
  /** Asked at each probe: anything but `true` is 503. A server that is closing is never ready. @default always */
  ready?: () => MaybePromise<boolean>;
}

export interface ServerOptions<Principal = unknown, Extra extends string = string> {
  /** The start of every endpoint's URL. May have slashes, or be empty. @default "api" */
  prefix?: string;
  /** What comes before the version's number. @default "v" */
  versionPrefix?: string;
  /** @default "txt" */
  defaultReturnType?: string;
  /** More return types, by name. */
  returnTypes?: Readonly<Record<Extra, ReturnTypeDefinition | StreamingReturnType>>;
  /** Whether a 500 shows the error's message as `detail`. @default false */
  exposeErrors?: boolean;

  /** Which methods `bind` takes over: all of `handlers`, those of them that an endpoint uses, or none. @default "all" */
  handlerBindMode?: "all" | "auto" | "none";
  /** @default GET, POST, PUT, PATCH and DELETE */
  handlers?: readonly Method[];
  /** Whether a URL with no endpoint goes to the default handler instead of getting 404. @default false */
  deferToDefaultIfNoMatch?: boolean;
  /** @default the listener that a bound server had, if any */
  defaultHandler?: Handler;
  /** Who may reach that handler. A server with `authenticate` needs it. */
  defaultHandlerAccess?: Access<Principal>;

  /** Once it is set, every endpoint and mount must state its `access`. */
  authenticate?: Authenticate<Principal>;
  /** Names that `Host` may have on loopback besides loopback's own. `*.example.com` allows subdomains, `*` any. */
  allowedHosts?: readonly string[];
  /** Foreign origins that browsers may call from, such as `https://app.example.com`. `*` allows any, without cookies. */
  cors?: string | readonly string[];
  /** @default no limit */
  rateLimit?: RateLimitOptions;

  /** Runs around every call of an endpoint, on every transport. */
  around?: Around<Principal>;
  /** Whether each request and call is logged when it ends, without its query or arguments. @default false */
  accessLog?: boolean;
  /** Whether each call has an id, from `X-Request-Id` or made here, in its reply and log lines. @default false */
  requestId?: boolean;

  /** Node's TLS options, such as `key` and `cert`. The port then takes TLS only. */
  tls?: TlsOptions;
  /** @default false */
  websocket?: boolean | WebSocketOptions;
  /** Whether `listen` also takes kdb+ IPC connections. @default false */
  ipc?: boolean;
  /** @default false */
  openapi?: boolean | OpenApiOptions<Principal>;
  /** @default false */
  metrics?: boolean | MetricsOptions<Principal>;
  /** @default false */
  health?: boolean | HealthOptions;

  /** The largest request body, WebSocket message or IPC message, in bytes once expanded. @default 1_048_576 */
  maxBodyBytes?: number;
  /** The total of those that are still arriving. @default 128 MiB, or eight times the largest limit of one */
  maxUnfinishedBytes?: number;
  /** The largest HTTP request head or IPC handshake, in bytes. @default 65_536 */
  maxHeaderBytes?: number;
  /** Open connections to the port, of every kind. @default 10_000 */
  maxConnections?: number;
  /** With `authenticate`: the idle IPC and WebSocket connections that may stay without signing in. @default 256 */
  maxAnonymous?: number;
  /** Milliseconds that such a connection may stay idle. @default `requestTimeout` */
  anonymousTimeout?: number;
  /** Milliseconds that a client has to send a whole request, handshake or IPC message. @default 30_000 */
  requestTimeout?: number;
  /** Milliseconds that a client may leave a reply unread before its connection is cut. @default 30_000 */
  writeTimeout?: number;
  /** Milliseconds that an idle HTTP connection stays open: longer than a load balancer's usual minute. @default 75_000 */
  keepAliveTimeout?: number;
  /** Milliseconds between the comments that keep a quiet `sse` stream open. @default 15_000 */
  heartbeat?: number;
  /** Milliseconds that `close` waits for work in flight before it cuts the connections. @default 10_000 */
  closeGrace?: number;

  /** Whether log lines show the user and handle of the request being served. @default true */
  logContext?: boolean;
  /** An @kc/log logger, pino, winston or `console`. @default the process-wide `log` */
  logger?: AnyLogger;
  /** Where references are looked up. @default the process-wide `ns` */
  namespace?: Namespace;
}
