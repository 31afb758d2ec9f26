import { STATUS_CODES } from "node:http";
import { charsetOf, decodeText } from "@kc/internal";
import { HttpError, unsupportedClient } from "../errors.js";
import { parseRequestJson } from "../json.js";
import { isReply, isWebResponse } from "../reply.js";
import { toText } from "../text.js";
import type { Call } from "./call.js";
import type { Pipeline } from "./pipeline.js";
import { discard, isStream } from "./sources.js";
import { pumpWhole } from "./stream.js";

const MAX_RESPONSE_BYTES = 16_777_216;
const MAX_DETAIL_LENGTH = 1_000;

async function readResponse(pipeline: Pipeline, call: Call, { body, headers }: Response): Promise<unknown> {
  if (!body) return null;
  const chunks: Uint8Array[] = [];
  let size = 0;
  await pumpWhole(pipeline, call, body, async (items) => {
    for await (const chunk of items as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > MAX_RESPONSE_BYTES) {
        throw unsupportedClient(`The result is a Response of over ${MAX_RESPONSE_BYTES} bytes. Read it over HTTP`);
      }
      chunks.push(chunk);
    }
  });
  const bytes = Buffer.concat(chunks);
  const type = headers.get("content-type") ?? "";
  if (!/^text\/|[/+](json|xml)\s*(;|$)/i.test(type)) return new Uint8Array(bytes);
  const text = decodeText(bytes, { charset: charsetOf(type) });
  return /[/+]json\s*(;|$)/i.test(type) ? parseRequestJson(text) : text;
}

/** A message has no status, so a result with the status of an error must reach its caller as an error. */
function unlessRefused(status: number, result: unknown): unknown {
  if (status < 400) return result;
  discard(result);
  const detail = isStream(result) ? "" : toText(result).slice(0, MAX_DETAIL_LENGTH);
  throw new HttpError(status, STATUS_CODES[status], { detail: detail || undefined });
}

/** What a WebSocket or IPC caller gets of a result that was shaped for HTTP. */
export async function forMessage(pipeline: Pipeline, call: Call, result: unknown): Promise<unknown> {
  if (isReply(result)) return unlessRefused(result.status, result.result);
  return isWebResponse(result) ? unlessRefused(result.status, await readResponse(pipeline, call, result)) : result;
}
