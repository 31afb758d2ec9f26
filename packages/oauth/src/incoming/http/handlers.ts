import type { Logger } from "@kc/log";
import { invalidOption } from "../../shared/options.js";
import type { AccessControl } from "../core/types.js";
import { checkAction } from "../grants/parse.js";
import { createSignIn, gate, sendFailure, sendRefusal } from "./gate.js";
import { findGrantRoute, serveGrantRoute } from "./grant-routes.js";

type Handlers = Pick<AccessControl, "middleware" | "guard" | "grantsHandler">;

export function createHandlers(
  access: Pick<AccessControl, "authenticate" | "authorize" | "requireAdmin" | "grants">,
  hasIssued: (value: unknown) => boolean,
  logger: Logger,
): Handlers {
  const signIn = createSignIn(access.authenticate, hasIssued);

  return {
    middleware: gate(signIn, logger),

    guard(action, resource) {
      checkAction(action);
      if (!resource && action !== "system_admin") {
        throw invalidOption(`A guard for ${action} needs { database, table }, or a function that returns it.`);
      }
      return gate(async (request) => {
        const req = await signIn(request);
        access.authorize(req.principal, action, typeof resource === "function" ? await resource(req) : resource);
      }, logger);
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
