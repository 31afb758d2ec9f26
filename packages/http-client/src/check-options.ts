import { invalidOption } from "./errors.js";
import type { DownloadOptions, RequestOptions, RetryOptions, TlsOptions } from "./types/options.js";

type Rule = readonly [test: (value: unknown) => boolean, expected: string];
type Rules<Options> = Record<keyof Options, Rule>;

const isString = (value: unknown) => typeof value === "string";
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isAmount = (value: unknown) => typeof value === "number" && value >= 0;
const isCount = (value: unknown) => isAmount(value) && Number.isInteger(value);
const isPem = (value: unknown) => isString(value) || value instanceof Uint8Array;
const has = (value: unknown, method: string) => isObject(value) && typeof value[method] === "function";
const listOf = (test: Rule[0]) => (value: unknown) => Array.isArray(value) && value.every(test);

const anything: Rule = [() => true, "anything"];
const string: Rule = [isString, "a string"];
const boolean: Rule = [(value) => typeof value === "boolean", "true or false"];
const object: Rule = [isObject, "an object"];
const count: Rule = [isCount, "a whole number, 0 or more"];
const duration: Rule = [isAmount, "a number of milliseconds, 0 or more"];
const pem: Rule = [isPem, "PEM text"];
const fields: Rule = [
  (value) => isObject(value) && (value instanceof URLSearchParams || !(Symbol.iterator in value)),
  "a plain object or URLSearchParams",
];

export const requestRules: Rules<RequestOptions> = {
  headers: object,
  query: fields,
  body: anything,
  json: anything,
  form: fields,
  file: [(value) => isString(value) || value instanceof URL, "a path"],
  responseType: [
    (value) => value === "text" || value === "bytes" || value === "json" || value === "stream",
    '"text", "bytes", "json" or "stream"',
  ],
  timeout: duration,
  signal: [(value) => has(value, "addEventListener"), "an AbortSignal"],
  retry: [(value) => typeof value === "boolean" || isCount(value) || isObject(value), "a count, false or an object"],
  maxRedirects: count,
  maxResponseBytes: [isAmount, "a number of bytes, 0 or more"],
  decompress: boolean,
  throwOnError: boolean,
  tls: object,
  proxy: [(value) => value === false || isString(value) || value instanceof URL, "a URL or false"],
  auth: [(value) => value === false || has(value, "authorize"), "an object with an authorize method, or false"],
  tenant: string,
  service: string,
  region: string,
  logger: [(value) => has(value, "debug") && has(value, "isLoggingAt"), "a logger with debug and isLoggingAt"],
  env: object,
  dispatcher: [(value) => has(value, "dispatch"), "an undici Dispatcher"],
};

export const downloadRules: Rules<DownloadOptions> = {
  ...requestRules,
  onProgress: [(value) => typeof value === "function", "a function"],
};

export const retryRules: Rules<RetryOptions> = {
  limit: count,
  methods: [listOf(isString), "a list of methods"],
  statusCodes: [listOf(isCount), "a list of status codes"],
  delay: duration,
  maxDelay: duration,
};

export const tlsRules: Rules<TlsOptions> = {
  ca: [(value) => isPem(value) || listOf(isPem)(value), "PEM text, or a list of it"],
  cert: pem,
  key: pem,
  passphrase: string,
};

/** Refuses unknown names too: a misspelt `timeout` would otherwise be found only in an outage. */
export function checkOptions(options: unknown, rules: Record<string, Rule>, prefix = ""): void {
  if (!isObject(options)) throw invalidOption(`The options must be an object, not ${describeValue(options)}.`);
  for (const name of Object.keys(options)) {
    const value = options[name];
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      throw invalidOption(`There is no option ${prefix}${name}. The options are ${Object.keys(rules).join(", ")}.`);
    }
    const [test, expected] = rules[name]!;
    if (!test(value)) throw invalidOption(`${prefix}${name} must be ${expected}, not ${describeValue(value)}.`);
  }
}

/** Text is never shown, since it may be a secret in the wrong place. */
function describeValue(value: unknown): string {
  if (value == null || typeof value === "number" || typeof value === "boolean") return String(value);
  if (Array.isArray(value)) return "that list";
  return `that ${typeof value}`;
}
