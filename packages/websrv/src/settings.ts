import { adaptLogger, RepeatLog } from "@kc/internal";
import { log, type Logger } from "@kc/log";
import { ns } from "@kc/ns";
import { invalidOption } from "./errors.js";
import { createReturnTypes } from "./formats/return-types.js";
import { checkServerOptions } from "./option-rules.js";
import type { ServerOptions } from "./options.js";
import { createRegister } from "./registration.js";
import { METHODS } from "./types.js";
import { toPathPrefix } from "./url.js";

/** The options, checked and with their defaults filled in. */
export type Settings = Readonly<ReturnType<typeof toSettings>>;

function feature<Options extends object>(option: boolean | Options | undefined): Options | undefined {
  return option === true ? ({} as Options) : option || undefined;
}

export function toSettings(given: ServerOptions) {
  const options = checkServerOptions(given);
  const { defaultReturnType = "txt", logContext = true, exposeErrors = false } = options;
  const returnTypes = createReturnTypes(options.returnTypes ?? {});
  if (!returnTypes.has(defaultReturnType)) {
    throw invalidOption("defaultReturnType", defaultReturnType, `one of ${[...returnTypes.keys()].join(", ")}`);
  }
  const logger: Logger = adaptLogger(options.logger ?? log);
  const websocket = feature(options.websocket);
  return {
    /** `/api`, or the empty text. */
    apiRoot: toPathPrefix("prefix", options.prefix ?? "api"),
    versionPrefix: options.versionPrefix ?? "v",
    defaultReturnType,
    returnTypes,
    exposeErrors,
    handlerBindMode: options.handlerBindMode ?? "all",
    handlers: options.handlers ?? METHODS,
    deferToDefaultIfNoMatch: options.deferToDefaultIfNoMatch ?? false,
    defaultHandler: options.defaultHandler,
    defaultHandlerAccess: options.defaultHandlerAccess,
    authenticate: options.authenticate,
    allowedHosts: options.allowedHosts ?? [],
    cors: [options.cors ?? []].flat(),
    rateLimit: options.rateLimit,
    around: options.around,
    accessLog: options.accessLog ?? false,
    requestId: options.requestId ?? false,
    tls: options.tls,
    websocket: websocket && { maxCalls: websocket.maxCalls ?? 100, maxLag: websocket.maxLag ?? 5_000 },
    ipc: options.ipc ?? false,
    openapi: feature(options.openapi),
    metrics: feature(options.metrics),
    health: feature(options.health),
    maxBodyBytes: options.maxBodyBytes ?? 1_048_576,
    maxUnfinishedBytes: options.maxUnfinishedBytes,
    maxHeaderBytes: options.maxHeaderBytes ?? 65_536,
    maxConnections: options.maxConnections ?? 10_000,
    maxAnonymous: options.maxAnonymous ?? 256,
    anonymousTimeout: options.anonymousTimeout ?? options.requestTimeout ?? 30_000,
    requestTimeout: options.requestTimeout ?? 30_000,
    writeTimeout: options.writeTimeout ?? 30_000,
    keepAliveTimeout: options.keepAliveTimeout ?? 75_000,
    heartbeat: options.heartbeat ?? 15_000,
    closeGrace: options.closeGrace ?? 10_000,
    logContext,
    logger,
    /** The logs of what any caller can cause at will. */
    repeats: {
      authentication: new RepeatLog(logger, "Authentication failed"),
      asyncCall: new RepeatLog(logger, "Async IPC call failed"),
      closed: new RepeatLog(logger, "Connection closed"),
    },
    register: createRegister(),
    namespace: options.namespace ?? ns,
  };
}
