import { log } from "@kc/log";
import { ns } from "@kc/ns";
import { checkAccess, checkFunction, checkLimit, checkNoOthers, isMethodList } from "./check.js";
import { invalidOption, WebServerError } from "./errors.js";
import type { ServerOptions } from "./options.js";
import { createReturnTypes } from "./formats/return-types.js";
import { methods } from "./types.js";
import { toPathPrefix } from "./url.js";

/** The options, checked and with their defaults filled in. */
export type Settings = Readonly<ReturnType<typeof toSettings>>;

function feature<Options extends object>(name: string, option: boolean | Options | undefined): Options | undefined {
  if (option === undefined || typeof option === "boolean") return option ? ({} as Options) : undefined;
  if (typeof option === "object" && option !== null) return option;
  throw invalidOption(name, option, "true, false or an object of options");
}

function toWebSocketSettings(option: ServerOptions["websocket"]) {
  const given = feature("websocket", option);
  if (!given) return undefined;
  const { maxCalls = 100, maxLag = 5_000, ...others } = given;
  checkNoOthers("websocket", others);
  return { maxCalls: checkLimit("websocket.maxCalls", maxCalls), maxLag: checkLimit("websocket.maxLag", maxLag) };
}

export function toSettings({
  prefix = "api",
  versionPrefix = "v",
  defaultReturnType = "txt",
  returnTypes: extraReturnTypes = {},
  env = process.env,
  exposeErrors = env.NODE_ENV !== "production",
  handlerBindMode = "all",
  handlers = methods,
  deferToDefaultIfNoMatch = false,
  defaultHandler,
  defaultHandlerAccess,
  authenticate,
  allowedHosts = [],
  cors = [],
  rateLimit,
  tls,
  websocket,
  ipc = false,
  openapi,
  metrics,
  health,
  maxBodyBytes = 1_048_576,
  maxHeaderBytes = 65_536,
  maxConnections = 10_000,
  requestTimeout = 30_000,
  writeTimeout = 30_000,
  keepAliveTimeout = 75_000,
  closeGrace = 10_000,
  logContext = true,
  logger = log,
  namespace = ns,
  ...others
}: ServerOptions) {
  checkNoOthers("createServer", others);
  const returnTypes = createReturnTypes(extraReturnTypes);
  if (!returnTypes.has(defaultReturnType)) {
    throw invalidOption("defaultReturnType", defaultReturnType, `one of ${[...returnTypes.keys()].join(", ")}`);
  }
  if (typeof versionPrefix !== "string" || !/^[\w.~-]*$/.test(versionPrefix)) {
    throw invalidOption("versionPrefix", versionPrefix, "letters, digits and _ . ~ - only");
  }
  if (!["all", "auto", "none"].includes(handlerBindMode)) {
    throw invalidOption("handlerBindMode", handlerBindMode, "'all', 'auto' or 'none'");
  }
  if (!isMethodList(handlers)) throw invalidOption("handlers", handlers, `a list out of ${methods.join(", ")}`);
  if (tls !== undefined && !((tls?.key && tls.cert) || tls?.pfx || tls?.SNICallback)) {
    throw new WebServerError("InvalidOptionException", "tls has no certificate. Pass key and cert, or pfx.");
  }
  return {
    /** `/api`, or the empty text. */
    apiRoot: toPathPrefix("prefix", prefix),
    versionPrefix,
    defaultReturnType,
    returnTypes,
    exposeErrors,
    handlerBindMode,
    handlers,
    deferToDefaultIfNoMatch,
    defaultHandler: defaultHandler === undefined ? undefined : checkFunction("defaultHandler", defaultHandler),
    defaultHandlerAccess: checkAccess("defaultHandlerAccess", defaultHandlerAccess),
    authenticate: authenticate === undefined ? undefined : checkFunction("authenticate", authenticate),
    allowedHosts: [allowedHosts].flat(),
    cors: [cors].flat(),
    rateLimit,
    tls,
    websocket: toWebSocketSettings(websocket),
    ipc,
    openapi: feature("openapi", openapi),
    metrics: feature("metrics", metrics),
    health: feature("health", health),
    maxBodyBytes: checkLimit("maxBodyBytes", maxBodyBytes),
    maxHeaderBytes: checkLimit("maxHeaderBytes", maxHeaderBytes),
    maxConnections: checkLimit("maxConnections", maxConnections),
    requestTimeout: checkLimit("requestTimeout", requestTimeout),
    writeTimeout: checkLimit("writeTimeout", writeTimeout),
    keepAliveTimeout: checkLimit("keepAliveTimeout", keepAliveTimeout),
    closeGrace: checkLimit("closeGrace", closeGrace, 0),
    logContext,
    logger,
    namespace,
  };
}
