import type { ResponseHeaders } from "./response.js";

/** Puts credentials on requests. It is asked afresh for each retry and each redirect hop. */
export interface Auth {
  /**
   * States that `authorize` decides from `request.origin` which hosts may have credentials. Only then is it asked after
   * a redirect to another origin, or for an origin other than that of `baseUrl`. @default false
   */
  readonly anyOrigin?: boolean;
  /** Called just before an attempt is sent. What it throws reaches the caller unchanged. */
  authorize(request: AuthRequest): void | Promise<void>;
  /**
   * Called after a 401, with the very object that `authorize` was given for the refused attempt, so a `WeakMap` can
   * recall which token it carried. `true` asks for one more try, which a request gets once at most.
   */
  onUnauthorized?(request: AuthRequest, response: { readonly headers: ResponseHeaders }): boolean | Promise<boolean>;
}

/** One attempt, as it will be on the wire. */
export interface AuthRequest {
  /** Upper case. */
  readonly method: string;
  /** `https://host`, with the port unless it is the scheme's default. */
  readonly origin: string;
  /** Path and query exactly as sent: percent-encoded, with `..` and `//` kept. Sign this. A signer may respell it. */
  path: string;
  /** The address with dot segments resolved, as most servers will understand it. Changing it has no effect. */
  readonly url: URL;
  /**
   * Every header to be sent but `connection`, `transfer-encoding` and `proxy-authorization`, with `host`,
   * `content-type` and `content-length` among them. Names are lower case. Assign to it to add one.
   */
  readonly headers: Record<string, string>;
  /** Undefined when the request has none. */
  readonly body: AuthBody | undefined;
  /** The `tenant` option, or `""`. */
  readonly tenant: string;
  readonly service: string | undefined;
  readonly region: string | undefined;
  /** Aborts when the caller's signal does, and at the timeout. */
  readonly signal: AbortSignal;
  /** Sets a query parameter in `path`, for this attempt alone. It never shows in `response.url`, logs or errors. */
  setSecretQuery(name: string, value: string): void;
}

export interface AuthBody {
  /** In bytes. Undefined for a stream with no `content-length` header. */
  readonly length: number | undefined;
  /** The whole body, when it is in memory. */
  readonly bytes: Uint8Array | undefined;
  /** SHA-256 as lower-case hex. A `file` is read once for it. Undefined for a stream, which cannot be read twice. */
  sha256(): Promise<string | undefined>;
}
