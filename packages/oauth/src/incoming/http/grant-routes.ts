import type { IncomingMessage, ServerResponse } from "node:http";
import { unescape } from "node:querystring";
import { charsetOf, decodeText, messageOf } from "@kc/internal";
import { printable } from "../core/refusals.js";
import type { GrantInput, Grants, Principal } from "../core/types.js";
import { OAuthError } from "../../shared/errors.js";
import { invalidGrant } from "../grants/parse.js";
import { sendJson, sendRefusal } from "./gate.js";

const MAX_BODY_BYTES = 16 * 1024 * 1024;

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

/** The request's JSON, whatever its `content-type` says and whether or not a body parser has been at it. */
async function readJson(req: IncomingMessage & { body?: unknown }): Promise<unknown> {
  const body = req.readableEnded ? req.body : await readBytes(req);
  if (typeof body !== "string" && !(body instanceof Uint8Array)) return body;
  try {
    return JSON.parse(
      (typeof body === "string" ? body : decodeText(body, charsetOf(req.headers["content-type"] ?? ""))).trim(),
    );
  } catch (cause) {
    throw invalidGrant(`The body must be a JSON array of grants: ${printable(messageOf(cause))}.`);
  }
}

async function readBytes(req: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    // Destroying the request would take the socket, and the refusal with it.
    for await (const chunk of req.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > MAX_BODY_BYTES) break;
      chunks.push(chunk);
    }
  } catch (cause) {
    throw invalidGrant("The body was cut short.", { cause });
  }
  if (size <= MAX_BODY_BYTES) return Buffer.concat(chunks);
  req.resume();
  const message = `The body is over ${MAX_BODY_BYTES} bytes. Send the grants in several requests.`;
  throw new OAuthError("GrantLimitException", message, { statusCode: 413 });
}
