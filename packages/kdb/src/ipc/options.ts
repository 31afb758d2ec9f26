import { MAX_TIMER_MS, rule, type Rules } from "@kc/internal";
import { checkInteger, resolveLimits } from "../limits.js";
import { LIMIT_RULES } from "../options.js";
import type { ConnectOptions, ReconnectOptions, RequestOptions } from "./types.js";

const WAIT = rule.integer(1, MAX_TIMER_MS);
const TIMEOUT = rule.either(WAIT, rule.oneOf(Infinity));
const SIGNAL = rule.signal;

const RECONNECT = rule.options<ReconnectOptions>({
  delay: WAIT,
  maxDelay: WAIT,
  atStart: rule.boolean,
});

export const CONNECT_RULES: Rules<ConnectOptions> = {
  host: rule.text,
  port: rule.required(rule.integer(1, 65_535)),
  user: rule.string,
  password: rule.either(rule.string, rule.func),
  tls: rule.either(rule.boolean, rule.object),
  timeout: TIMEOUT,
  compress: rule.boolean,
  reconnect: rule.either(rule.boolean, RECONNECT),
  oneAtATime: rule.boolean,
  maxQueuedBytes: rule.integer(1),
  onConnect: rule.func,
  onError: rule.func,
  signal: SIGNAL,
  ...LIMIT_RULES,
};

export const REQUEST_RULES: Rules<RequestOptions> = { timeout: TIMEOUT, signal: SIGNAL };
export const MESSAGES_RULES: Rules<Pick<RequestOptions, "signal">> = { signal: SIGNAL };

export type Settings = ReturnType<typeof resolveOptions>;

/** Fills in the defaults of options that have been checked. */
export function resolveOptions(options: ConnectOptions) {
  const { host = "127.0.0.1", port, user = "", timeout = 30_000, maxQueuedBytes = 64 * 2 ** 20, reconnect } = options;
  return {
    ...options,
    host,
    user,
    address: host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`,
    limits: resolveLimits(options),
    timeout,
    oneAtATime: options.oneAtATime ?? true,
    maxQueuedBytes,
    reconnect: reconnect ? resolveDelays(reconnect === true ? {} : reconnect) : undefined,
  };
}

function resolveDelays({ delay = 100, maxDelay = Math.max(delay, 10_000), atStart = false }: ReconnectOptions) {
  return { delay, maxDelay: checkInteger("reconnect.maxDelay", maxDelay, delay, MAX_TIMER_MS), atStart };
}
