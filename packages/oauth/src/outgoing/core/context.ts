import { setMaxListeners } from "node:events";
import type { HttpClient } from "@kc/http-client";
import { adaptLogger } from "@kc/internal";
import { log, type Logger } from "@kc/log";
import { OAuthError } from "../../shared/errors.js";
import { openClient } from "../../shared/connection.js";
import type { CredentialsOptions } from "../types/credentials.js";

export const MAX_REPLY_BYTES = 1024 * 1024;

/** What the registrations and sign-ins of one `createCredentials` share. */
export class Context {
  readonly renewEarly: number;
  readonly timeout: number;
  readonly allowHttp: boolean;
  readonly env: Record<string, string | undefined>;
  readonly logger: Logger;
  readonly http: HttpClient;
  readonly #closing = new AbortController();
  readonly #running = new Set<Promise<unknown>>();

  constructor(options: CredentialsOptions) {
    const { renewEarly = 300_000, timeout = 30_000, tls, proxy, env = process.env } = options;
    const logger = adaptLogger(options.logger ?? log);
    this.renewEarly = renewEarly;
    this.timeout = timeout;
    this.allowHttp = options.allowHttp ?? false;
    this.env = env;
    this.logger = logger;
    setMaxListeners(0, this.signal);
    this.http = openClient({
      ...{ tls, proxy, env, logger, timeout, maxResponseBytes: MAX_REPLY_BYTES },
      // A redirect would carry the form, and the secrets in it, to whoever it named.
      maxRedirects: 0,
      retry: { methods: ["GET", "POST", "PUT"] },
      // Renewals are rare, so a kept connection would only be a stale one.
      headers: { accept: "application/json", connection: "close" },
    });
  }

  /** Aborts on `close()`. */
  get signal(): AbortSignal {
    return this.#closing.signal;
  }

  /** Makes `close()` wait for the work. */
  track<T>(work: Promise<T>): Promise<T> {
    const forget = () => this.#running.delete(work);
    this.#running.add(work);
    work.then(forget, forget);
    return work;
  }

  async close(): Promise<void> {
    const message = "These credentials have been closed. Call createCredentials for new ones.";
    this.#closing.abort(new OAuthError("CredentialsClosedException", message));
    await Promise.allSettled(this.#running);
    await this.http.close();
  }
}
