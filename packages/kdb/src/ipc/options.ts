import { MAX_TIMER_MS, rule, type Rules } from "@kc/internal";
import { checkInteger, resolveLimits } from "../limits.js";
import { FLAG, LIMIT_RULES, orNull } from "../options.js";
import type { ConnectOptions, ReconnectOptions, RequestOptions } from "./types.js";

const WAIT = rule.integer(1, MAX_TIMER_MS);
const TIMEOUT = rule.either(WAIT, rule.oneOf(Infinity));
const SIGNAL = rule.alsoCalled(orNull(rule.signal), "abortSignal");

const RECONNECT = rule.options<ReconnectOptions>({
  delay: rule.alsoCalled(WAIT, "initialDelay", "minDelay", "interval"),
  maxDelay: WAIT,
  atStart: rule.alsoCalled(rule.boolean, "initial", "lazy"),
});

/** A setting of TLS at the top level would otherwise leave the password to be sent in clear. */
const TLS_NAMES = ["ssl", "useTLS", "useSSL", "secure", "tlsOptions", "ca", "cert", "rejectUnauthorized"];

export const CONNECT_RULES: Rules<ConnectOptions> = {
  host: rule.alsoCalled(rule.text, "hostname"),
  port: rule.required(rule.integer(1, 65_535)),
  user: rule.alsoCalled(rule.string, "username"),
  password: rule.alsoCalled(rule.either(rule.string, rule.func), "pass", "passwd", "pwd", "token"),
  tls: rule.alsoCalled(rule.either(FLAG, rule.object), ...TLS_NAMES),
  timeout: rule.alsoCalled(TIMEOUT, "socketTimeout", "connectTimeout", "connectionTimeout"),
  compress: rule.alsoCalled(FLAG, "compression", "zip"),
  reconnect: rule.alsoCalled(rule.either(FLAG, RECONNECT), "autoReconnect", "retry", "reconnectionAttempts"),
  oneAtATime: rule.alsoCalled(rule.boolean, "serial", "sequential"),
  maxQueuedBytes: rule.integer(1),
  onConnect: rule.func,
  onError: rule.func,
  signal: SIGNAL,
  ...LIMIT_RULES,
};

export const REQUEST_RULES: Rules<RequestOptions> = { timeout: orNull(TIMEOUT), signal: SIGNAL };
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
    maxQueuedBytes,
    reconnect: reconnect ? resolveDelays(reconnect === true ? {} : reconnect) : undefined,
  };
}

function resolveDelays({ delay = 100, maxDelay = Math.max(delay, 10_000), atStart = false }: ReconnectOptions) {
  return { delay, maxDelay: checkInteger("reconnect.maxDelay", maxDelay, delay, MAX_TIMER_MS), atStart };
}
