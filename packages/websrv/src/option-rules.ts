import { MAX_TIMER_MS, rule, type Rule, type Rules } from "@kc/internal";
import { ACCESS, LIMIT, METHOD_LIST, NAMESPACE } from "./check.js";
import { checkOptions, WebServerError } from "./errors.js";
import type {
  HealthOptions,
  MetricsOptions,
  OpenApiOptions,
  RateLimitOptions,
  ServerOptions,
  WebSocketOptions,
} from "./options.js";

const feature = <Options>(fields: Rules<Options>) => rule.either(rule.boolean, rule.options<Options>(fields));

const TEXTS = rule.listOf(rule.string, "a list of strings");

const NODE_TLS_OPTIONS = `ALPNCallback ALPNProtocols SNICallback allowHalfOpen allowPartialTrustChain ca cert ciphers
  clientCertEngine crl dhparam ecdhCurve enableTrace handshakeTimeout highWaterMark honorCipherOrder keepAlive
  keepAliveInitialDelay key maxVersion minVersion noDelay passphrase pauseOnConnect pfx privateKeyEngine
  privateKeyIdentifier pskCallback pskIdentityHint secureContext secureOptions secureProtocol sessionIdContext
  sessionTimeout sigalgs ticketKeys`;

/** Node checks these values itself, but ignores a misspelt name, and takes `requestCert: "true"` for false. */
const TLS_RULES: Record<string, Rule> = {
  ...Object.fromEntries(NODE_TLS_OPTIONS.split(/\s+/).map((name) => [name, rule.anything])),
  requestCert: rule.boolean,
  rejectUnauthorized: rule.boolean,
};

const SERVER_RULES: Rules<ServerOptions> = {
  prefix: rule.string,
  versionPrefix: rule.matching((text) => typeof text === "string" && /^[\w.~-]*$/.test(text), "letters, digits, _.~-"),
  defaultReturnType: rule.text,
  returnTypes: rule.object,
  exposeErrors: rule.boolean,
  handlerBindMode: rule.oneOf("all", "auto", "none"),
  handlers: METHOD_LIST,
  deferToDefaultIfNoMatch: rule.boolean,
  defaultHandler: rule.func,
  defaultHandlerAccess: ACCESS,
  authenticate: rule.func,
  allowedHosts: TEXTS,
  cors: rule.either(rule.string, TEXTS),
  rateLimit: rule.options<RateLimitOptions>({ limit: rule.required(LIMIT), window: LIMIT, key: rule.func }),
  around: rule.func,
  accessLog: rule.boolean,
  requestId: rule.boolean,
  tls: rule.options(TLS_RULES),
  websocket: feature<WebSocketOptions>({ maxCalls: LIMIT, maxLag: LIMIT }),
  ipc: rule.boolean,
  openapi: feature<OpenApiOptions>({
    path: rule.string,
    access: ACCESS,
    title: rule.string,
    version: rule.string,
    description: rule.string,
  }),
  metrics: feature<MetricsOptions>({ path: rule.string, access: ACCESS, extra: rule.func }),
  health: feature<HealthOptions>({ path: rule.string, ready: rule.func }),
  maxBodyBytes: LIMIT,
  maxUnfinishedBytes: rule.integer(1),
  maxHeaderBytes: LIMIT,
  maxConnections: LIMIT,
  maxAnonymous: LIMIT,
  anonymousTimeout: LIMIT,
  requestTimeout: LIMIT,
  writeTimeout: LIMIT,
  keepAliveTimeout: LIMIT,
  heartbeat: LIMIT,
  closeGrace: rule.integer(0, MAX_TIMER_MS),
  logContext: rule.boolean,
  logger: rule.logger,
  namespace: NAMESPACE,
};

export function checkServerOptions(options: ServerOptions): ServerOptions {
  const checked = checkOptions("createServer", options, SERVER_RULES);
  const { tls } = checked;
  if (tls && !((tls.key && tls.cert) || tls.pfx || tls.SNICallback)) {
    throw new WebServerError("InvalidOptionException", "tls has no certificate. Pass key and cert, or pfx.");
  }
  return checked;
}
