import type { IncomingMessage, ServerResponse } from "node:http";
import type { Logger } from "@kc/log";
import type { AuthenticatedRequest, CallerCredentials, Middleware } from "../core/types.js";
import { OAuthError } from "../../shared/errors.js";

/** A `principal` that other middleware left on the request counts only if `hasIssued` knows it. */
export function createSignIn<Caller>(
  authenticate: (credentials: CallerCredentials) => Promise<Caller>,
  hasIssued: (value: unknown) => boolean,
) {
  return async <Request extends IncomingMessage>(req: Request & { principal?: unknown }) => {
    if (!hasIssued(req.principal)) req.principal = await authenticate({ headers: req.headers });
    return req as AuthenticatedRequest<Request, Caller>;
  };
}

/** Makes middleware that calls `next` once `check` has passed, and answers a failure itself. */
export function gate<Request extends IncomingMessage>(
  check: (req: Request) => Promise<unknown>,
  logger: Logger,
): Middleware<Request> {
  return (req, res, next) => {
    check(req)
      .then(() => next())
      .catch((error: unknown) => sendFailure(res, error, logger));
  };
}

export function sendJson(res: ServerResponse, statusCode: number, value: unknown, headers: object = {}): void {
  const body = JSON.stringify(value);
  res.writeHead(statusCode, {
    ...headers,
    "content-type": "application/json; charset=utf-8",
    "content-length": Buffer.byteLength(body),
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
  });
  res.end(body);
}

export function sendRefusal(res: ServerResponse, statusCode: number, error: string, headers?: object): void {
  if (res.headersSent) res.destroy();
  else sendJson(res, statusCode, { success: false, statusCode, error }, headers);
}

/** Failures are answered here and never passed to `next`, which outside Express may be the guarded handler itself. */
export function sendFailure(res: ServerResponse, error: unknown, logger: Logger): void {
  if (error instanceof OAuthError && error.statusCode) {
    return sendRefusal(res, error.statusCode, error.message, error.headers);
  }
  logger.error("Access check failed", error);
  sendRefusal(res, 500, "Internal Server Error");
}
