import { types } from "node:util";
import { createOptionChecker, hasMethod, isRecord, rule, type Rules } from "@kc/internal";
import { invalidOption } from "./errors.js";
import type { DownloadOptions, RequestOptions, RetryOptions, TlsOptions } from "./types/options.js";

/** Unknown names are refused, because a misspelt `timeout` would otherwise be found only in an outage. */
export const checkOptions = createOptionChecker(invalidOption);

const { matching } = rule;

const isAddress = (value: unknown) => typeof value === "string" || value instanceof URL;

const COUNT = rule.integer(0, Infinity);
const DURATION = rule.duration(0, Infinity);
const PEM_TEXT = matching((value) => typeof value === "string" || types.isUint8Array(value), "PEM text");
const FIELDS = matching(
  (value) => isRecord(value) && (value instanceof URLSearchParams || !(Symbol.iterator in value)),
  "a plain object or URLSearchParams",
);

const RETRY_RULES: Rules<RetryOptions> = {
  limit: COUNT,
  methods: rule.listOf(rule.string, "a list of methods"),
  statusCodes: rule.listOf(COUNT, "a list of status codes"),
  delay: DURATION,
  maxDelay: DURATION,
};

const TLS_RULES: Rules<TlsOptions> = {
  ca: rule.either(PEM_TEXT, rule.listOf(PEM_TEXT, "a list of it")),
  cert: PEM_TEXT,
  key: PEM_TEXT,
  passphrase: rule.string,
};

export const REQUEST_RULES: Rules<RequestOptions> = {
  baseUrl: matching(isAddress, "a URL"),
  headers: rule.object,
  query: FIELDS,
  body: rule.anything,
  json: rule.nullable(rule.anything),
  form: FIELDS,
  file: matching(isAddress, "a path"),
  responseType: rule.oneOf("text", "bytes", "json", "stream"),
  timeout: DURATION,
  signal: rule.signal,
  retry: rule.either(COUNT, rule.oneOf(true, false), rule.options(RETRY_RULES)),
  maxRedirects: COUNT,
  maxResponseBytes: rule.number(0, Infinity, "a number of bytes"),
  decompress: rule.boolean,
  throwOnError: rule.boolean,
  tls: rule.options(TLS_RULES),
  proxy: matching((value) => value === false || isAddress(value), "a URL or false"),
  auth: matching(
    (value) => value === false || hasMethod(value, "authorize"),
    "an object with an authorize method, or false",
  ),
  tenant: rule.string,
  service: rule.string,
  region: rule.string,
  onRequest: rule.func,
  onResponse: rule.func,
  logger: rule.logger,
  env: rule.object,
  dispatcher: rule.withMethods("an undici Dispatcher", "dispatch"),
};

export const DOWNLOAD_RULES: Rules<DownloadOptions> = {
  ...REQUEST_RULES,
  onProgress: rule.func,
};
