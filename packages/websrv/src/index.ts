export { createDefaultHandler, type DefaultHandlerOptions } from "./default-handler/default-handler.js";
export type { Deprecation, EndpointDefinition, EndpointKey, EndpointRow, Endpoints } from "./endpoints/types.js";
export type { ErrorEnvelope, SuccessEnvelope } from "./envelope.js";
export { HttpError, WebServerError, type HttpErrorOptions, type WebServerErrorCode } from "./errors.js";
export type { ReturnTypeDefinition } from "./formats/return-types.js";
export type { MountedRequest, MountOptions } from "./http/mounts.js";
export type {
  HealthOptions,
  MetricsOptions,
  OpenApiOptions,
  RateLimitOptions,
  ServerOptions,
  WebSocketOptions,
} from "./options.js";
export type { Address, ListenOptions } from "./port/port.js";
export { createServer, type Server } from "./server.js";
export type { Access, Authenticate, CallerCredentials, Handler, Method, Registration, Transport } from "./types.js";
