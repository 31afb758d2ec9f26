import type { Stream } from "node:stream";
import type { AnyLogger } from "@kc/log";
import type { Dispatcher } from "undici";
import type { Auth } from "./auth.js";
import type { HookRequest, HookResponse } from "./hooks.js";
import type { DownloadProgress } from "./response.js";

type Scalar = string | number | bigint | boolean;

/** A list repeats its name, a `Date` is written as ISO 8601, and `null` or `undefined` leaves the name out. */
export type Fields = Record<string, Scalar | Date | readonly (Scalar | Date)[] | null | undefined> | URLSearchParams;

/** A list is joined into one header. `null` or `undefined` removes a header that the client would have sent. */
export type RequestHeaders = Record<string, Scalar | readonly string[] | null | undefined> | Headers;

/** What is used of a form made by the `form-data` package. */
export interface FormDataStream extends Pick<Stream, "pipe"> {
  getBoundary(): string;
  getBuffer(): Buffer;
  getLength(callback: (error: unknown, length: number) => void): void;
  on(event: "error", listener: (error: Error) => void): unknown;
}

/** A stream can be sent only once, so it is never retried or sent on to a redirect. */
export type RequestBody =
  | string
  | Uint8Array
  | ArrayBuffer
  | URLSearchParams
  | FormData
  | FormDataStream
  | Blob
  | AsyncIterable<Uint8Array | string>;

export type ResponseType = "text" | "bytes" | "json" | "stream";

type Pem = string | Buffer;

export interface TlsOptions {
  /** The certificates to trust, as PEM text, in place of Node's own. */
  ca?: Pem | Pem[];
  /** A client certificate, as PEM text. It is shown only to the origin that was asked, never to a redirect's. */
  cert?: Pem;
  /** The private key of `cert`. */
  key?: Pem;
  /** Decrypts `key`. */
  passphrase?: string;
}

export interface RetryOptions {
  /** Further attempts after the first. @default 2 */
  limit?: number;
  /** @default ["GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE"] */
  methods?: readonly string[];
  /** @default [429, 502, 503, 504] */
  statusCodes?: readonly number[];
  /** Milliseconds before the first retry. It doubles each time, and up to half is taken off at random. @default 200 */
  delay?: number;
  /** The longest wait, in milliseconds. A response whose `Retry-After` asks for more is returned. @default 30_000 */
  maxDelay?: number;
}

/** Each option can be given to a client or to one request. `headers`, `query` and the hooks add up; the others replace. */
export interface RequestOptions {
  /**
   * Comes before every URL that has no scheme. Its path is kept, whether or not that URL begins with a slash.
   * The client's credentials go to this origin alone.
   */
  baseUrl?: string | URL;
  headers?: RequestHeaders;
  /** Added to the URL's own query. */
  query?: Fields;
  /** Sent as it is. Give one of `body`, `json`, `form` and `file` at most. */
  body?: RequestBody;
  /** Sent as `application/json`. A `bigint` keeps every digit. */
  json?: unknown;
  /** Sent as `application/x-www-form-urlencoded`. */
  form?: Fields;
  /** The path of a file to stream as the body, with its `content-length`. */
  file?: string | URL;
  /** How to read the body. @default by `Content-Type` */
  responseType?: ResponseType;
  /**
   * Milliseconds for the whole exchange, with its retries and redirects. While a body streams in either direction,
   * the longest silence. 0 or `Infinity` waits for ever. @default 30_000
   */
  timeout?: number;
  /** Aborting it rejects the request with the signal's reason. */
  signal?: AbortSignal;
  /** A number is the `limit`, and `false` is none. @default 2 */
  retry?: number | boolean | RetryOptions;
  /** With 0, a redirect is returned like any other response. @default 10 */
  maxRedirects?: number;
  /** Counted after decompression. @default 256 MiB in memory; no limit for a stream or a download */
  maxResponseBytes?: number;
  /** Whether to ask for compression and undo it. `false` gives the bytes as the server sent them. @default true */
  decompress?: boolean;
  /** Whether a 4xx or 5xx rejects, with `HttpStatusException`. @default false, but true for `hg` and `hp` */
  throwOnError?: boolean;
  tls?: TlsOptions;
  /** A proxy's URL, used whatever `NO_PROXY` says, or `false` to go direct. @default from `env` */
  proxy?: string | URL | false;
  /** `false` turns off the client's `auth` for a request. */
  auth?: Auth | false;
  /** Whose credentials `auth` should use. @default "" */
  tenant?: string;
  /** For an `auth` that signs: the cloud service, where the host name does not tell. */
  service?: string;
  /** For an `auth` that signs: the cloud region, where the host name does not tell. */
  region?: string;
  /** Called and awaited before every attempt, retries and redirects included. What it throws reaches the caller. */
  onRequest?: (request: HookRequest) => unknown;
  /** Called and awaited when any attempt gets a response. `request` is the very object that `onRequest` was given. */
  onResponse?: (response: HookResponse, request: HookRequest) => unknown;
  /** Gets each attempt, retry and redirect, at debug level. @default the process-wide `log` */
  logger?: AnyLogger;
  /** Where `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY` are read. @default process.env */
  env?: Record<string, string | undefined>;
  /**
   * Makes the connections in place of the client, so `tls`, `proxy` and `env` do not apply. Its owner closes it.
   * @default undici's global dispatcher, if that is a `MockAgent`
   */
  dispatcher?: Pick<Dispatcher, "dispatch">;
}

export type ClientOptions = RequestOptions;

export interface DownloadOptions extends Omit<RequestOptions, "responseType" | "throwOnError"> {
  /** Called as each piece of the body arrives. */
  onProgress?: (progress: DownloadProgress) => void;
}

export type RawOptions = Pick<RequestOptions, "timeout" | "signal" | "maxResponseBytes" | "tls">;
