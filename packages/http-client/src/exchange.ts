import type { Dispatcher } from "undici";
import { Attempt } from "./attempt.js";
import { PendingRequest } from "./auth-request.js";
import { connectionError, isTransient } from "./connection-errors.js";
import { HttpClientError, invalidOption } from "./errors.js";
import { normalizeHeaders } from "./headers.js";
import { nextHop, wireHeaders, type Hop } from "./hop.js";
import type { Lifetime } from "./lifetime.js";
import { createPayload } from "./payload.js";
import { chooseProxy } from "./proxy.js";
import { withQuery } from "./query.js";
import { retryDelay } from "./retry.js";
import type { Session } from "./session.js";
import type { Settings } from "./settings.js";
import { statusDetailOf, statusTypeOf } from "./status.js";
import type { Url } from "./types/client.js";
import type { HookRequest, HookResponse } from "./types/hooks.js";
import { globalMock, loadUndici } from "./undici.js";
import { describeRequest, parseUrl, underBase } from "./url.js";

/** Reads the final response. If it fails because the connection did, the request may be retried. */
export type Reader<Result> = (attempt: Attempt, exchange: Exchange) => Result | Promise<Result>;

/** One call, through all its redirects, retries and its second try after a 401. */
export class Exchange {
  readonly settings: Settings;
  readonly lifetime: Lifetime;
  readonly session: Session;
  /** Set by a reader whose stream outlives the call. The stream then ends the lifetime. */
  handedOver = false;
  /** Whether the content encodings of the current response are to be undone. A reader may say no. */
  decodes = false;

  readonly #dispatcher: Settings["dispatcher"];
  readonly #secrets: string[] = [];
  #hop: Hop;
  #attempts = 0;
  #redirects = 0;
  #retries = 0;
  #reauthorized = false;

  constructor(session: Session, settings: Settings, method: string, url: Url) {
    const { site, path, authorization } = parseUrl(underBase(settings.baseUrl, url));
    const target = { site, path: withQuery(path, settings.query), authorization };
    this.#hop = {
      method: checkMethod(method),
      target,
      headers: settings.headers,
      payload: undefined,
      tls: settings.tls,
      auth: settings.auth,
      onRequest: settings.onRequest,
    };
    this.session = session;
    this.settings = settings;
    this.#dispatcher = settings.dispatcher ?? globalMock();
    // The time that loading takes must not count against the first request's timeout.
    if (!this.#dispatcher) loadUndici();
    this.lifetime = session.begin(settings);
    this.lifetime.describe = () => this.describe();
  }

  get url(): string {
    return this.#hop.target.site.origin + this.#hop.target.path;
  }

  describe(): string {
    return describeRequest(this.#hop.method, this.#hop.target);
  }

  headOf({ statusCode, statusMessage, headers }: Attempt): HookResponse {
    const statusDetail = statusDetailOf(statusCode, statusMessage);
    return { statusCode, statusType: statusTypeOf(statusCode), statusDetail, headers, url: this.url };
  }

  async run<Result>(read: Reader<Result>): Promise<Result> {
    const { lifetime, settings } = this;
    const { onResponse } = settings;
    try {
      if (settings.content) {
        const payload = createPayload(settings.content, lifetime);
        this.#hop = { ...this.#hop, payload: payload instanceof Promise ? await lifetime.race(payload) : payload };
      }
      for (;;) {
        const { auth, onRequest } = this.#hop;
        this.decodes = settings.decompress;
        let headers = wireHeaders(this.#hop, settings.decompress);
        const hooked = (onRequest || onResponse) && this.#hookRequest(headers);
        if (hooked) {
          await lifetime.race(onRequest?.(hooked));
          headers = normalizeHeaders(hooked.headers);
        }
        const request = auth ? new PendingRequest(this.#hop, headers, settings, lifetime, this.#secrets) : undefined;
        const authorizing = request && auth && auth.authorize(request);
        if (authorizing) await lifetime.race(authorizing);

        const attempt = new Attempt(this.#hop.method, (error) => this.#translate(error));
        let delay: number | undefined;
        try {
          await this.#send(attempt, request?.path ?? this.#hop.target.path, headers);
          if (attempt.statusCode === 0) attempt.throwIfFailed();
          this.#log("HTTP response received [ Request: {} ] [ Status: {} ]", attempt.statusCode);
          if (hooked && onResponse) await lifetime.race(onResponse(this.headOf(attempt), hooked));
          if (this.#follow(attempt)) continue;
          if (request && attempt.statusCode === 401 && (await this.#mayReauthorize(request, attempt))) continue;
          delay = this.#delayAfterResponse(attempt);
          if (delay === undefined) return await read(attempt, this);
        } catch (error) {
          // A hook may make requests of its own, and their failures are no reason to send this one again.
          delay = attempt.failedWith(error) ? this.#delayAfterError(error) : undefined;
          if (delay === undefined) throw error;
        } finally {
          if (!this.handedOver) attempt.discard();
        }
        this.#retries++;
        this.#log("HTTP request will be retried [ Request: {} ] [ Wait: {} ms ]", delay);
        await lifetime.sleep(delay);
      }
    } finally {
      if (!this.handedOver) lifetime.end();
    }
  }

  #hookRequest(headers: Record<string, string>): HookRequest {
    return { method: this.#hop.method, url: this.url, headers, attempt: ++this.#attempts };
  }

  /** Resolves when the response's head has arrived, or the attempt has failed. */
  #send(attempt: Attempt, path: string, headers: Record<string, string>): Promise<void> {
    const { method, target, payload, tls } = this.#hop;
    const proxy = this.#proxy();
    if (proxy && !target.site.secure) {
      path = target.site.origin + path;
      if (proxy.authorization) headers = { ...headers, "proxy-authorization": proxy.authorization };
    }
    // A MockAgent matches a body only when it is text.
    const text = this.#dispatcher && payload?.text;
    // undici takes an async iterable as a body, though its types do not say so. Its timeouts give way to ours.
    const body = (text ?? payload?.open()) as Dispatcher.DispatchOptions["body"];
    const options = { origin: target.site.origin, path, method, headers, body, headersTimeout: 0, bodyTimeout: 0 };

    this.lifetime.interruptWith((reason) => attempt.abort(reason));
    const answered = attempt.changed();
    (this.#dispatcher ?? this.session.route(tls, proxy)).dispatch(options, attempt);
    return answered;
  }

  #proxy() {
    return this.#dispatcher ? undefined : chooseProxy(this.#hop.target.site, this.settings);
  }

  #translate(error: Error): Error {
    return connectionError(this.describe(), error, this.#proxy()?.site);
  }

  /** Moves to the next hop, if the response is a redirect to follow. */
  #follow({ statusCode, headers }: Attempt): boolean {
    const { maxRedirects, clientQuery } = this.settings;
    const next = maxRedirects > 0 && nextHop(this.#hop, statusCode, headers.location, this.#secrets, clientQuery);
    if (!next) return false;
    if (++this.#redirects > maxRedirects) {
      const message = `${this.describe()} redirects again after ${maxRedirects} redirects. Look for a loop, or raise maxRedirects.`;
      throw new HttpClientError("TooManyRedirectsException", message, { statusCode });
    }
    this.#hop = next;
    return true;
  }

  async #mayReauthorize(request: PendingRequest, { headers }: Attempt): Promise<boolean> {
    const { auth } = this.#hop;
    if (!auth || !auth.onUnauthorized || this.#reauthorized) return false;
    // It is told even when the body cannot be sent again, so that the next request has a fresh token.
    this.#reauthorized = await this.lifetime.race(auth.onUnauthorized(request, { headers }));
    return this.#reauthorized && this.#hop.payload?.repeatable !== false;
  }

  #delayAfterResponse({ statusCode, headers }: Attempt): number | undefined {
    return this.settings.retry.statusCodes.includes(statusCode) ? this.#delay(headers["retry-after"]) : undefined;
  }

  #delayAfterError(error: unknown): number | undefined {
    if (!isTransient(error)) return undefined;
    this.#log("HTTP connection failed [ Request: {} ] [ Error: {} ]", error.message);
    return this.#delay(undefined);
  }

  /** The wait before a retry, or undefined when there is to be none. */
  #delay(retryAfter: string | undefined): number | undefined {
    const { retry } = this.settings;
    const { method, payload } = this.#hop;
    if (this.#retries >= retry.limit || !retry.methods.includes(method) || payload?.repeatable === false)
      return undefined;
    const delay = retryDelay(retry, this.#retries, retryAfter);
    // The failure in hand tells the caller more than a timeout would.
    return delay !== undefined && delay < this.lifetime.remaining ? delay : undefined;
  }

  #log(message: string, detail: string | number): void {
    const { logger } = this.settings;
    if (logger.isLoggingAt("debug")) logger.debug(message, this.describe(), detail);
  }
}

function checkMethod(method: string): string {
  const name = typeof method === "string" && /^[\w-]+$/.test(method) ? method.toUpperCase() : undefined;
  if (name === undefined) throw invalidOption("The method must be a word such as GET. Call send(method, url).");
  if (name === "CONNECT") throw invalidOption("CONNECT is not supported. Use the proxy option, or raw().");
  return name;
}
