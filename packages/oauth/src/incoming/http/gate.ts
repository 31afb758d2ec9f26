import type { IncomingMessage } from "node:http";
import type { Logger } from "@kc/log";
import type { AuthenticatedRequest, CallerCredentials, Middleware } from "../core/types.js";
import { sendFailure } from "./reply.js";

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
