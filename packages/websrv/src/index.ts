export { batches, type Batches } from "./batches.js";
export { createDefaultHandler, type DefaultHandlerOptions } from "./default-handler/default-handler.js";
export type { ForServer } from "./endpoints/checks.js";
export { defineEndpoint } from "./endpoints/define.js";
export type {
  Deprecation,
  EndpointDefinition,
  EndpointKey,
  EndpointRow,
  Endpoints,
  MethodDefinition,
  MethodFunctions,
} from "./endpoints/types.js";
export type { ErrorEnvelope, SuccessEnvelope } from "./envelope.js";
export {
  HttpError,
  WebServerError,
  type FieldError,
  type HttpErrorOptions,
  type WebServerErrorCode,
} from "./errors.js";
export type { CsvSettings, ReturnTypeDefinition, StreamingReturnType } from "./formats/format.js";
export type { MountedRequest, MountOptions } from "./http/mounts.js";
export type {
  HealthOptions,
  MetricsOptions,
  OpenApiOptions,
  RateLimitOptions,
  ServerOptions,
  WebSocketOptions,
} from "./options.js";
export type { Around, CallInfo } from "./pipeline/call-info.js";
export type { Address, ListenOptions } from "./port/port.js";
export { reply, type Reply, type ReplyOptions } from "./reply.js";
export { createServer, type Server } from "./server.js";
export { serverEvent, type ServerEvent, type ServerEventOptions } from "./server-event.js";
export type { Access, Authenticate, CallerCredentials, Handler, Method, Registration, Transport } from "./types.js";
