import type { IncomingMessage } from "node:http";
import type { Logger } from "@kc/log";
import { invalidOption } from "../checks.js";
import { checkAction } from "../decider.js";
import type { AccessControl, AuthenticatedRequest, Middleware, Principal } from "../types.js";
import { findGrantRoute, serveGrantRoute } from "./grant-routes.js";
import { sendFailure, sendRefusal } from "./reply.js";

type Handlers = Pick<AccessControl, "middleware" | "guard" | "grantsHandler">;

export function createHandlers(
  access: Pick<AccessControl, "authenticate" | "authorize" | "requireAdmin" | "grants">,
  hasIssued: (value: unknown) => value is Principal,
  logger: Logger,
): Handlers {
  /** A `principal` that other middleware left on the request counts only if it came from `verify`. */
  async function signIn<Request extends IncomingMessage>(req: Request & { principal?: unknown }) {
    if (!hasIssued(req.principal)) req.principal = await access.authenticate({ headers: req.headers });
    return req as AuthenticatedRequest<Request>;
  }

  function gate<Request extends IncomingMessage>(check: (req: Request) => Promise<unknown>): Middleware<Request> {
    return (req, res, next) => {
      check(req)
        .then(() => next())
        .catch((error: unknown) => sendFailure(res, error, logger));
    };
  }

  return {
    middleware: gate(signIn),

    guard(action, resource) {
      checkAction(action);
      if (!resource && action !== "system_admin") {
        throw invalidOption(`A guard for ${action} needs { database, table }, or a function that returns it.`);
      }
      return gate(async (request) => {
        const req = await signIn(request);
        access.authorize(req.principal, action, typeof resource === "function" ? await resource(req) : resource);
      });
    },

    grantsHandler(req, res, next) {
      const route = findGrantRoute(req);
      if (!route) return next ? next() : sendRefusal(res, 404, "Not Found");
      signIn(req)
        .then(({ principal }) => {
          access.requireAdmin(principal);
          return serveGrantRoute(access.grants, route, principal, req, res);
        })
        .catch((error: unknown) => sendFailure(res, error, logger));
    },
  };
}
