import { decodeText } from "@kc/internal";
import { isBatches } from "../batches.js";
import { statusError, unsupportedClient, type HttpError } from "../errors.js";
import { parseContentType } from "../http/content-type.js";
import { parseRequestJson } from "../json.js";
import { isReply, isWebResponse, type Reply } from "../reply.js";
import { isServerEvent } from "../server-event.js";
import { toText } from "../text.js";
import type { Call } from "./call.js";
import type { Pipeline } from "./pipeline.js";
import { discard, isStream } from "./sources.js";
import { pumpWhole } from "./stream.js";

const MAX_RESPONSE_BYTES = 16_777_216;
const MAX_DETAIL_LENGTH = 1_000;

async function readBytes(pipeline: Pipeline, call: Call, body: ReadableStream): Promise<Buffer> {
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
  return Buffer.concat(chunks);
}

function parseResult(json: string): unknown {
  try {
    return json === "" ? null : parseRequestJson(json);
  } catch (error) {
    // The fault is the function's, so the caller must not get the 400 of a bad request.
    throw new Error(`The body of the Response cannot be read. ${(error as HttpError).detail}`, { cause: error });
  }
}

/** A message has no status, so a result with the status of an error must reach its caller as an error. */
function refusal(status: number, text: string): HttpError {
  return statusError(status, text.slice(0, MAX_DETAIL_LENGTH) || undefined);
}

async function fromResponse(pipeline: Pipeline, call: Call, { status, headers, body }: Response): Promise<unknown> {
  const bytes = body && (await readBytes(pipeline, call, body));
  const { kind, charset } = parseContentType(headers.get("content-type")) ?? {};
  const isText = bytes && (kind === "json" || kind === "text");
  // An error's body is only its detail, so a fault in it must not hide the status.
  if (status >= 400) throw refusal(status, isText ? new TextDecoder().decode(bytes) : "");
  const text = isText ? decodeText(bytes, charset) : undefined;
  if (text === undefined) return bytes && new Uint8Array(bytes);
  return kind === "json" ? parseResult(text) : text;
}

function fromReply({ status, result }: Reply): unknown {
  if (status < 400) return result;
  discard(result);
  throw refusal(status, isStream(result) || isBatches(result) ? "" : toText(result));
}

/** What a WebSocket or IPC caller gets of a result that was shaped for HTTP. */
export async function forMessage(pipeline: Pipeline, call: Call, result: unknown): Promise<unknown> {
  if (isReply(result)) return forMessage(pipeline, call, fromReply(result));
  if (isServerEvent(result)) return result.data;
  return isWebResponse(result) ? fromResponse(pipeline, call, result) : result;
}
