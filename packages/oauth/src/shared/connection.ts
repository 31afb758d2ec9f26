import { createClient, type ClientOptions, type HttpClient, type TlsOptions } from "@kc/http-client";
import { messageOf, rule, type Rules } from "@kc/internal";
import type { AnyLogger } from "@kc/log";
import { invalidOption } from "./options.js";

/** How issuers and token endpoints are reached. */
export interface ConnectionOptions {
  /** As in @kc/http-client. `{ ca }` trusts a private CA. */
  tls?: TlsOptions;
  /** A proxy's URL, or `false` to go direct. @default from `env` */
  proxy?: string | URL | false;
  /** Allows plain HTTP to other machines, where others can read secrets and forge keys. @default false */
  allowHttp?: boolean;
  /** Where variables are read, and the environment of a `command`. @default process.env */
  env?: Record<string, string | undefined>;
  /** @default the process-wide `log` */
  logger?: AnyLogger;
}

/** The HTTP client checks `tls` and `proxy`. */
export const CONNECTION_RULES: Rules<ConnectionOptions> = {
  tls: rule.anything,
  proxy: rule.anything,
  allowHttp: rule.boolean,
  env: rule.object,
  logger: rule.logger,
};

/** Makes a client for this package's own requests. A bad `tls` or `proxy` is reported as this package's error. */
export function openClient(options: ClientOptions): HttpClient {
  try {
    return createClient(options);
  } catch (cause) {
    throw invalidOption(messageOf(cause), { cause });
  }
}

/** Whether a host name, as `URL` gives it, is this machine's own. */
export function isLoopback(hostname: string): boolean {
  return hostname === "localhost" || hostname === "[::1]" || /^127(\.\d+){3}$/.test(hostname);
}

/** Whether what is sent to the URL would cross a network unprotected. */
export function isInClear(url: string): boolean {
  const { protocol, hostname } = new URL(url);
  return protocol !== "https:" && !isLoopback(hostname);
}
