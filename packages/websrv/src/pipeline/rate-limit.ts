import type { IncomingHttpHeaders } from "node:http";
import { LRUCache } from "lru-cache";
import { statusError } from "../errors.js";
import type { RateLimitOptions } from "../options.js";

const MAX_CLIENTS = 100_000;

/** Counts one request, and throws 429 if it is one too many. */
export type RateLimit = (address: string | undefined, headers: IncomingHttpHeaders) => void;

export function createRateLimit(options: RateLimitOptions): RateLimit {
  const { limit, window = 60_000, key = ({ address }) => address } = options;
  const clients = new LRUCache<string, { count: number; endsAt: number }>({ max: MAX_CLIENTS });

  return (address = "", headers) => {
    const now = performance.now();
    const client = key({ address, headers });
    let usage = clients.get(client);
    if (!usage || usage.endsAt <= now) clients.set(client, (usage = { count: 0, endsAt: now + window }));
    if (++usage.count <= limit) return;
    const retryAfter = String(Math.ceil((usage.endsAt - now) / 1000));
    throw statusError(429, `The limit is ${limit} requests in ${window} ms`, { "retry-after": retryAfter });
  };
}
