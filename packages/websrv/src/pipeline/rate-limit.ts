import type { IncomingHttpHeaders } from "node:http";
import { statusError } from "../errors.js";
import type { RateLimitOptions } from "../options.js";

const MAX_CLIENTS = 100_000;

/** Counts one request, and throws 429 if it is one too many. */
export type RateLimit = (address: string | undefined, headers: IncomingHttpHeaders) => void;

export function createRateLimit(options: RateLimitOptions): RateLimit {
  const { limit, window = 60_000, key = ({ address }) => address } = options;

  // Clients are kept in two generations, so that forgetting the old ones takes no scan and no timer.
  let recent = new Map<string, { count: number; endsAt: number }>();
  let older: typeof recent = new Map();
  let turnsAt = 0;

  return (address = "", headers) => {
    const now = performance.now();
    if (now >= turnsAt || recent.size >= MAX_CLIENTS) {
      older = recent;
      recent = new Map();
      turnsAt = now + window;
    }
    const client = key({ address, headers });
    let usage = recent.get(client) ?? older.get(client);
    if (!usage || usage.endsAt <= now) usage = { count: 0, endsAt: now + window };
    recent.set(client, usage);
    if (++usage.count <= limit) return;
    const retryAfter = String(Math.ceil((usage.endsAt - now) / 1000));
    throw statusError(429, `The limit is ${limit} requests in ${window} ms`, { "retry-after": retryAfter });
  };
}
