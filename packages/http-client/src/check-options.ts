import { types } from "node:util";
import { createOptionChecker, hasMethod, isRecord, rule, type Rules } from "@kc/internal";
import { invalidOption } from "./errors.js";
import type { DownloadOptions, RequestOptions, RetryOptions, TlsOptions } from "./types/options.js";

/** Unknown names are refused, because a misspelt `timeout` would otherwise be found only in an outage. */
export const checkOptions = createOptionChecker({ invalid: invalidOption, unknownNames: "refuse" });

const { alsoCalled, matching } = rule;

const isAddress = (value: unknown) => typeof value === "string" || value instanceof URL;

const COUNT = rule.integer(0, Infinity);
const DURATION = rule.duration(0, Infinity);
const PEM_TEXT = matching((value) => typeof value === "string" || types.isUint8Array(value), "PEM text");
const FIELDS = matching(
  (value) => isRecord(value) && (value instanceof URLSearchParams || !(Symbol.iterator in value)),
  "a plain object or URLSearchParams",
);

const RETRY_RULES: Rules<RetryOptions> = {
  limit: alsoCalled(COUNT, "retries", "maxRetries", "attempts", "count"),
  methods: rule.listOf(rule.string, "a list of methods"),
  statusCodes: alsoCalled(rule.listOf(COUNT, "a list of status codes"), "statuses"),
  delay: alsoCalled(DURATION, "minTimeout", "retryDelay"),
  maxDelay: alsoCalled(DURATION, "maxTimeout", "backoffLimit", "maxRetryAfter"),
};

const TLS_RULES: Rules<TlsOptions> = {
  ca: alsoCalled(rule.either(PEM_TEXT, rule.listOf(PEM_TEXT, "a list of it")), "certificateAuthority"),
  cert: alsoCalled(PEM_TEXT, "certificate"),
  key: PEM_TEXT,
  passphrase: alsoCalled(rule.string, "password"),
};

export const REQUEST_RULES: Rules<RequestOptions> = {
  baseUrl: alsoCalled(matching(isAddress, "a URL"), "prefixUrl", "prefix", "origin"),
  headers: rule.object,
  query: alsoCalled(FIELDS, "params", "searchParams", "qs"),
  body: rule.anything,
  json: alsoCalled(rule.anything, "data"),
  form: FIELDS,
  file: matching(isAddress, "a path"),
  responseType: rule.oneOf("text", "bytes", "json", "stream"),
  timeout: DURATION,
  signal: rule.signal,
  retry: alsoCalled(rule.either(COUNT, rule.oneOf(true, false), rule.options(RETRY_RULES)), "retries", "maxRetries"),
  maxRedirects: alsoCalled(COUNT, "maxRedirections", "followRedirect", "followRedirects", "redirect"),
  maxResponseBytes: alsoCalled(rule.number(0, Infinity, "a number of bytes"), "maxContentLength", "maxResponseSize"),
  decompress: rule.boolean,
  throwOnError: alsoCalled(rule.boolean, "throwHttpErrors", "validateStatus"),
  tls: alsoCalled(rule.options(TLS_RULES), "ssl", "https"),
  proxy: matching((value) => value === false || isAddress(value), "a URL or false"),
  auth: matching(
    (value) => value === false || hasMethod(value, "authorize"),
    "an object with an authorize method, or false",
  ),
  tenant: rule.string,
  service: rule.string,
  region: rule.string,
  onRequest: alsoCalled(rule.func, "beforeRequest", "hooks", "interceptors"),
  onResponse: alsoCalled(rule.func, "afterResponse"),
  logger: alsoCalled(rule.logger, "log"),
  env: rule.object,
  dispatcher: alsoCalled(rule.withMethods("an undici Dispatcher", "dispatch"), "agent", "httpAgent", "httpsAgent"),
};

export const DOWNLOAD_RULES: Rules<DownloadOptions> = {
  ...REQUEST_RULES,
  onProgress: alsoCalled(rule.func, "onDownloadProgress"),
};
