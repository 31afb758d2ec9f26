import type { Readable } from "node:stream";
import type { DownloadOptions, RawOptions, RequestBody, RequestOptions } from "./options.js";
import type { DownloadResult, HttpResponse } from "./response.js";

/**
 * The path of a string is sent as written, `..` and `//` included; only what cannot stand in a URL (spaces,
 * non-ASCII) is percent-encoded. A `URL` has already resolved its dot segments.
 */
export type Url = string | URL;

/** `Body` is the caller's word for what the server sends: nothing checks it. */
export interface Call<Leading extends unknown[]> {
  (...args: [...Leading, options: RequestOptions & { responseType: "text" }]): Promise<HttpResponse<string>>;
  (...args: [...Leading, options: RequestOptions & { responseType: "bytes" }]): Promise<HttpResponse<Buffer>>;
  (...args: [...Leading, options: RequestOptions & { responseType: "stream" }]): Promise<HttpResponse<Readable>>;
  <Body = unknown>(...args: [...Leading, options?: RequestOptions]): Promise<HttpResponse<Body>>;
}

export interface HttpClient {
  get: Call<[url: Url]>;
  head: Call<[url: Url]>;
  post: Call<[url: Url]>;
  put: Call<[url: Url]>;
  patch: Call<[url: Url]>;
  delete: Call<[url: Url]>;
  send: Call<[method: string, url: Url]>;
  /** GETs the body as text, like q's `.Q.hg`. */
  hg(this: void, url: Url, options?: RequestOptions): Promise<string>;
  /** POSTs `body` and gives the reply's body as text, like q's `.Q.hp`. */
  hp(this: void, url: Url, contentType: string, body: RequestBody, options?: RequestOptions): Promise<string>;
  /** Sends the text untouched on a connection of its own, and gives the whole response, with its chunks joined. */
  raw(this: void, origin: Url, requestText: string, options?: RawOptions): Promise<string>;
  /** Streams to a file that appears only when complete. Any status but 2xx is an `HttpStatusException`. */
  download(this: void, url: Url, path: string | URL, options?: DownloadOptions): Promise<DownloadResult>;
  /**
   * Lets the requests in flight finish, ends any response stream that is still open, and closes the pooled
   * connections. A later request opens new ones.
   */
  close(this: void): Promise<void>;
  /** Closes the client, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}
