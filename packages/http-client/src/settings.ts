import { adaptLogger, type Rule } from "@kc/internal";
import { log, type Logger } from "@kc/log";
import { checkOptions, REQUEST_RULES } from "./check-options.js";
import { invalidOption } from "./errors.js";
import { mergeHeaders, type HeaderSettings } from "./headers.js";
import { mergePairs, type Pair } from "./query.js";
import { DEFAULT_RETRY, retryPolicy, type RetryPolicy } from "./retry.js";
import { prepareTls, type Tls } from "./tls.js";
import type { RequestOptions } from "./types/options.js";
import { checkBaseUrl } from "./url.js";

const BODY_OPTIONS = ["body", "json", "form", "file"] as const;

export type BodyOption = Pick<RequestOptions, (typeof BODY_OPTIONS)[number]>;

type Defaulted = "timeout" | "maxRedirects" | "decompress" | "tenant";
type Prepared = "baseUrl" | "logger" | "headers" | "query" | "retry" | "tls" | keyof BodyOption;

/** Options that have been checked, merged and given their defaults. */
export interface Settings
  extends Required<Pick<RequestOptions, Defaulted>>, Omit<RequestOptions, Defaulted | Prepared> {
  baseUrl?: string;
  logger: Logger;
  headers: HeaderSettings;
  query: readonly Pair[];
  /** The fields that the client adds to every request. They may be credentials. */
  clientQuery: readonly Pair[];
  content?: BodyOption;
  retry: RetryPolicy;
  tls?: Tls;
}

export const DEFAULT_MAX_BYTES_IN_MEMORY = 256 * 2 ** 20;
export const MAX_HEAD_BYTES = 64 * 1024;

export const DEFAULT_SETTINGS: Settings = {
  headers: { "user-agent": "kc-http-client", accept: "*/*" },
  query: [],
  clientQuery: [],
  timeout: 30_000,
  retry: DEFAULT_RETRY,
  maxRedirects: 10,
  decompress: true,
  tenant: "",
  logger: log,
};

export function applyOptions(
  owner: string,
  base: Settings,
  given: RequestOptions | undefined,
  rules: Readonly<Record<string, Rule>> = REQUEST_RULES,
): Settings {
  if (given === undefined) return base;
  const options = checkOptions(owner, given, rules);
  return {
    baseUrl: options.baseUrl === undefined ? base.baseUrl : checkBaseUrl(options.baseUrl),
    headers: options.headers ? mergeHeaders(base.headers, options.headers) : base.headers,
    query: options.query ? mergePairs(base.query, options.query, "query") : base.query,
    clientQuery: base.clientQuery,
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
    onRequest: inTurn(base.onRequest, options.onRequest),
    onResponse: inTurn(base.onResponse, options.onResponse),
    logger: options.logger ? adaptLogger(options.logger) : base.logger,
    env: options.env ?? base.env,
    dispatcher: options.dispatcher ?? base.dispatcher,
  };
}

type Hook<Args extends unknown[]> = ((...args: Args) => unknown) | undefined;

/** A request's hook runs after the client's, so that a client's tracing sees every request. */
function inTurn<Args extends unknown[]>(first: Hook<Args>, second: Hook<Args>): Hook<Args> {
  if (!first || !second) return first ?? second;
  return async (...args) => {
    await first(...args);
    await second(...args);
  };
}

function bodyOption(options: RequestOptions): BodyOption | undefined {
  const given = BODY_OPTIONS.filter((name) => options[name] !== undefined);
  if (given.length > 1) throw invalidOption(`A request has one body, but ${given.join(" and ")} were given.`);
  return given[0] && { [given[0]]: options[given[0]] };
}
