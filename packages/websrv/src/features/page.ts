import type { IncomingMessage, ServerResponse } from "node:http";
import { methodNotAllowed } from "../errors.js";
import { send } from "../http/respond.js";
import type { MaybePromise } from "../maybe-async.js";
import type { Handler } from "../types.js";
import { pathOf } from "../url.js";

export function checkIsRead({ method }: IncomingMessage): void {
  if (method !== "GET" && method !== "HEAD") throw methodNotAllowed(["GET"]);
}

/** A handler for documents that are made afresh at each GET, by their paths below the mount. */
export function servePages(contentType: string, pages: Record<`/${string}`, () => MaybePromise<string>>): Handler {
  return async (req, res: ServerResponse, next) => {
    const render = pages[pathOf(req.url ?? "/") as `/${string}`];
    if (!render) return next();
    checkIsRead(req);
    res.setHeader("cache-control", "no-store");
    send(req, res, 200, contentType, await render());
  };
}
