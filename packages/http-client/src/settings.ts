import { log } from "@kc/log";
import { checkOptions, requestRules } from "./check-options.js";
import { invalidOption } from "./errors.js";
import { mergeHeaders, type HeaderSettings } from "./headers.js";
import { mergePairs, type Pair } from "./query.js";
import { defaultRetry, retryPolicy, type RetryPolicy } from "./retry.js";
import { prepareTls, type Tls } from "./tls.js";
import type { RequestOptions } from "./types/options.js";

const bodyOptions = ["body", "json", "form", "file"] as const;

export type BodyOption = Pick<RequestOptions, (typeof bodyOptions)[number]>;

type Defaulted = "timeout" | "maxRedirects" | "decompress" | "throwOnError" | "tenant" | "logger";
type Prepared = "headers" | "query" | "retry" | "tls" | keyof BodyOption;

/** Options that have been checked, merged and given their defaults. */
export interface Settings
  extends Required<Pick<RequestOptions, Defaulted>>, Omit<RequestOptions, Defaulted | Prepared> {
  headers: HeaderSettings;
  query: readonly Pair[];
  content?: BodyOption;
  retry: RetryPolicy;
  tls?: Tls;
}

export const DEFAULT_MAX_BYTES_IN_MEMORY = 256 * 2 ** 20;
export const MAX_HEAD_BYTES = 64 * 1024;

export const defaultSettings: Settings = {
  headers: { "user-agent": "kc-http-client", accept: "*/*" },
  query: [],
  timeout: 30_000,
  retry: defaultRetry,
  maxRedirects: 10,
  decompress: true,
  throwOnError: false,
  tenant: "",
  logger: log,
};

export function applyOptions(
  base: Settings,
  options: RequestOptions | undefined,
  rules: Parameters<typeof checkOptions>[1] = requestRules,
): Settings {
  if (options === undefined) return base;
  checkOptions(options, rules);
  return {
    headers: options.headers ? mergeHeaders(base.headers, options.headers) : base.headers,
    query: options.query ? mergePairs(base.query, options.query, "query") : base.query,
    content: bodyOption(options) ?? base.content,
    responseType: options.responseType ?? base.responseType,
    timeout: options.timeout ?? base.timeout,
    signal: options.signal ?? base.signal,
    retry: options.retry === undefined ? base.retry : retryPolicy(options.retry),
    maxRedirects: options.maxRedirects ?? base.maxRedirects,
    maxResponseBytes: options.maxResponseBytes ?? base.maxResponseBytes,
    decompress: options.decompress ?? base.decompress,
    throwOnError: options.throwOnError ?? base.throwOnError,
    tls: options.tls ? prepareTls(options.tls) : base.tls,
    proxy: options.proxy ?? base.proxy,
    auth: options.auth ?? base.auth,
    tenant: options.tenant ?? base.tenant,
    service: options.service ?? base.service,
    region: options.region ?? base.region,
    logger: options.logger ?? base.logger,
    env: options.env ?? base.env,
    dispatcher: options.dispatcher ?? base.dispatcher,
  };
}

function bodyOption(options: RequestOptions): BodyOption | undefined {
  // `json: null` is a JSON text; `body: null` is no body.
  const given = bodyOptions.filter((name) => (name === "json" ? options.json !== undefined : options[name] != null));
  if (given.length > 1) throw invalidOption(`A request has one body, but ${given.join(" and ")} were given.`);
  return given[0] && { [given[0]]: options[given[0]] };
}
