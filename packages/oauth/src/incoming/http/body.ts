import type { IncomingMessage } from "node:http";
import { decodeText, messageOf } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";
import { printable } from "../core/printable.js";
import { invalidGrant } from "../grants/parse.js";

const MAX_BODY_BYTES = 16 * 1024 * 1024;

/** The request's JSON, whatever its `content-type` says and whether or not a body parser has been at it. */
export async function readJson(req: IncomingMessage & { body?: unknown }): Promise<unknown> {
  const body = req.readableEnded ? req.body : await readBytes(req);
  if (typeof body !== "string" && !(body instanceof Uint8Array)) return body;
  try {
    return JSON.parse((typeof body === "string" ? body : decodeText(body)).trim());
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
