import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import type { MaybePromise } from "./maybe-async.js";

export const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"] as const;
export type Method = (typeof METHODS)[number];

export const isMethod = (value: unknown): value is Method => METHODS.includes(value as Method);

export type Transport = "http" | "websocket" | "ipc";

/** A call's values, by parameter name. */
export type Args = Record<string, unknown>;

export interface Registration {
  /** Takes back what was registered. Calling it again does nothing. */
  dispose: () => void;
}

/** What a caller has shown of itself. */
export interface CallerCredentials {
  transport: Transport;
  /** A WebSocket has those of its upgrade. Its last `{ token }`, or the IPC password, is a bearer `authorization`. */
  headers: IncomingHttpHeaders;
  /** From the IPC handshake, or from HTTP Basic authentication. */
  user?: string | undefined;
  /** From the IPC handshake, where it is the bearer token, or from HTTP Basic authentication. */
  password?: string | undefined;
}

/**
 * Returns the caller's principal. Refuses by returning `null`, `undefined` or `false` (401), or by throwing an
 * `HttpError` or any error with a `statusCode` and `expose: true`. Any other error is a 500 that shows nothing.
 */
export type Authenticate<Principal = unknown> = (
  credentials: CallerCredentials,
) => MaybePromise<Principal | null | undefined | false>;

// Declared as a method so that a rule may narrow its parameters to what its schema guarantees.
export type AccessRule<Principal = unknown> = { rule(principal: Principal, args: Args): MaybePromise<boolean> }["rule"];

/**
 * `"public"` needs no principal, and `"authenticated"` takes any. A function needs one too, allows only by returning
 * `true`, and may throw as `authenticate` does.
 */
export type Access<Principal = unknown> = "public" | "authenticated" | AccessRule<Principal>;

export type Next = (error?: unknown) => void;

/** A plain Node request handler, Express application or middleware. Calling `next` passes the request on. */
export type Handler = {
  handle(req: IncomingMessage, res: ServerResponse, next: Next): unknown;
}["handle"];
