import type { RequestOptions, RetryOptions } from "./types/options.js";

export type RetryPolicy = Required<RetryOptions>;

export const DEFAULT_RETRY: RetryPolicy = {
  limit: 2,
  methods: ["GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE"],
  statusCodes: [429, 502, 503, 504],
  delay: 200,
  maxDelay: 30_000,
};

export function retryPolicy(option: NonNullable<RequestOptions["retry"]>): RetryPolicy {
  if (option === true) return DEFAULT_RETRY;
  if (typeof option !== "object") return { ...DEFAULT_RETRY, limit: option || 0 };
  return {
    limit: option.limit ?? DEFAULT_RETRY.limit,
    methods: option.methods?.map((method) => method.toUpperCase()) ?? DEFAULT_RETRY.methods,
    statusCodes: option.statusCodes ?? DEFAULT_RETRY.statusCodes,
    delay: option.delay ?? DEFAULT_RETRY.delay,
    maxDelay: option.maxDelay ?? DEFAULT_RETRY.maxDelay,
  };
}

/** Milliseconds to wait when `retries` have been made already, or undefined when the server asks for too long. */
export function retryDelay(policy: RetryPolicy, retries: number, retryAfter: string | undefined): number | undefined {
  const asked = parseRetryAfter(retryAfter?.trim() ?? "");
  if (asked > policy.maxDelay) return undefined;
  const backoff = Math.min(policy.delay * 2 ** retries, policy.maxDelay);
  return Math.ceil(Math.max(asked, backoff * (1 - Math.random() / 2)));
}

/** Seconds or a date. Anything else asks for no wait. */
function parseRetryAfter(value: string): number {
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  // One of HTTP's three date formats leaves out the zone, which is always GMT.
  const date = Date.parse(value.endsWith("GMT") ? value : `${value} GMT`);
  return Number.isNaN(date) ? 0 : date - Date.now();
}
