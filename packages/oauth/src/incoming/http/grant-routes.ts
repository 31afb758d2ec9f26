import type { IncomingMessage, ServerResponse } from "node:http";
import { unescape } from "node:querystring";
import { printable } from "../core/printable.js";
import type { GrantInput, Grants, Principal } from "../core/types.js";
import { readJson } from "./body.js";
import { sendJson, sendRefusal } from "./reply.js";

export interface GrantRoute {
  /** Undefined for the collection. */
  id: string | undefined;
}

/**
 * KDB.AI's path under any prefix, or what follows a mount point that ends in `/grants`. Routers move the part that
 * they have matched from `url` to `baseUrl`, or keep the whole in `originalUrl`.
 */
export function findGrantRoute(req: IncomingMessage & { baseUrl?: string; originalUrl?: string }) {
  const pathOf = (url = "") => url.split("?", 1)[0]!;
  const match = req.baseUrl?.endsWith("/grants")
    ? /^(?:\/([^/]+))?\/?$/.exec(pathOf(req.url))
    : /\/api\/v2\/admin\/grants(?:\/([^/]+))?\/?$/.exec(pathOf(req.originalUrl ?? req.url));
  return match ? { id: match[1] && unescape(match[1]) } : undefined;
}

export async function serveGrantRoute(
  grants: Grants,
  { id }: GrantRoute,
  by: Principal,
  req: IncomingMessage,
  res: ServerResponse,
): Promise<void> {
  const [changeMethod, read, change] =
    id === undefined
      ? ["POST", () => grants.list(), async () => grants.add((await readJson(req)) as GrantInput[], { by })]
      : ["DELETE", () => grants.get(id), () => grants.remove(id, { by })];
  const allowed = ["GET", "HEAD", changeMethod];
  if (!allowed.includes(req.method ?? "")) {
    return sendRefusal(res, 405, "Method Not Allowed", { allow: allowed.join(", ") });
  }
  const result = await (req.method === changeMethod ? change() : read());
  if (result) sendJson(res, 200, result);
  else sendRefusal(res, 404, `No grant has the id ${printable(id)}`);
}
