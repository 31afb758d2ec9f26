import type { IncomingMessage } from "node:http";
import type { Readable } from "node:stream";
import { createGunzip, type Gunzip } from "node:zlib";
import { decodeText, isPlainObject } from "@kc/internal";
import { statusError, tooLarge, type HttpError } from "../errors.js";
import { parseRequestJson } from "../json.js";
import type { UnfinishedBodies } from "../port/unfinished.js";
import type { Args } from "../types.js";
import { decodeEscapes } from "../url.js";
import { parseContentType } from "./content-type.js";

/** What a chunk costs in memory besides its bytes. */
const CHUNK_COST = 256;

interface Limits {
  maxBodyBytes: number;
  requestTimeout: number;
  unfinished: UnfinishedBodies;
  owner: string | undefined;
}

export interface RequestBody {
  /** The body once it is expanded. Another server's body parser may not have kept it. */
  bytes: Buffer | undefined;
  /** What that parser made of it. */
  parsed?: unknown;
}

/** How a call takes the text of a form, or the fields that another server's parser has made of it. */
interface FormReader {
  read(form: string, decode: (field: string) => string): Args;
  note(fields: Args): Args;
}

/** The fields of a JSON object or a form, or else the body as one value. */
export type ParsedBody = { fields: Args } | { fields?: undefined; value: unknown };

export function hasBody({ headers }: IncomingMessage): boolean {
  const length = headers["content-length"];
  return length === undefined ? headers["transfer-encoding"] !== undefined : Number(length) > 0;
}

/** A compressed body is expanded as it arrives, so that the limits count what it really takes. */
function collect(req: IncomingMessage, gunzip: Gunzip | undefined, limits: Limits): Promise<Buffer> {
  const { maxBodyBytes, requestTimeout, unfinished, owner } = limits;
  const source: Readable = gunzip ? req.pipe(gunzip) : req;
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const timer = setTimeout(() => {
      settle(statusError(408, `The body did not arrive within ${requestTimeout} ms`, { connection: "close" }));
    }, requestTimeout);
    const held = unfinished.open(maxBodyBytes, () => {
      settle(statusError(503, "Too many bodies are arriving at once", { "retry-after": "1", connection: "close" }));
    });

    function settle(error?: HttpError): void {
      clearTimeout(timer);
      held.hold(0);
      // What is left of a refused body flows away unread, so that a client still sending can get the answer.
      source.off("data", onData).off("end", settle);
      req.off("close", onClose);
      if (gunzip) req.unpipe(gunzip).resume();
      gunzip?.destroy();
      if (error) reject(error);
      else resolve(Buffer.concat(chunks, size));
      chunks.length = 0;
    }
    function onData(chunk: Buffer): void {
      size += chunk.length;
      if (size > maxBodyBytes) settle(tooLarge("body", maxBodyBytes));
      else held.hold(size + chunks.push(chunk) * CHUNK_COST, owner);
    }
    function onClose(): void {
      if (!gunzip || !req.readableEnded)
        settle(statusError(400, "The connection closed before the whole body arrived"));
    }
    gunzip?.on("error", () => settle(statusError(400, "The body is not valid gzip")));
    source.on("data", onData).on("end", settle);
    if (req.destroyed) onClose();
    else req.on("close", onClose);
  });
}

function decodeBytes(bytes: Buffer, charset = "utf-8"): string {
  try {
    return decodeText(bytes, charset);
  } catch (error) {
    throw error instanceof RangeError
      ? statusError(415, `The charset ${charset} is not known`)
      : statusError(400, `The body is not valid ${charset}`);
  }
}

const toParsed = (value: unknown): ParsedBody => (isPlainObject(value) ? { fields: value } : { value });

/** A field's characters and its escapes are both bytes of the form's charset. */
function decodeField(field: string, charset: string): string {
  if (/%(?![\da-f]{2})/i.test(field)) throw statusError(400, "A percent escape is malformed");
  const bytes = field.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return decodeBytes(Buffer.from(bytes, "latin1"), charset);
}

export function parseBody({ headers }: IncomingMessage, { bytes, parsed }: RequestBody, form: FormReader): ParsedBody {
  const type = parseContentType(headers["content-type"]);
  if (parsed !== undefined)
    return toParsed(type?.kind === "form" && isPlainObject(parsed) ? form.note(parsed) : parsed);
  if (!bytes?.length) return { fields: {} };
  if (!type) throw statusError(415, "The Content-Type is not one media type, such as application/json");
  const { kind, charset } = type;
  if (kind === "bytes") return { value: bytes };
  if (kind === "form" && charset && !/^utf-?8$/i.test(charset)) {
    return { fields: form.read(bytes.toString("latin1"), (field) => decodeField(field, charset)) };
  }
  const text = decodeBytes(bytes, charset);
  if (kind === "text") return { value: text };
  // `curl -d` labels JSON as a form, and no form begins like this.
  if (kind === "json" || /^\s*\{\s*"/.test(text)) return toParsed(parseRequestJson(text));
  return { fields: form.read(text, decodeEscapes) };
}

export async function readBody(
  req: IncomingMessage & { body?: unknown; rawBody?: unknown },
  limits: Limits,
): Promise<RequestBody> {
  if (req.readableEnded) {
    const bytes = [req.rawBody, req.body].find((kept) => Buffer.isBuffer(kept));
    if (req.body !== undefined || bytes) return { bytes, parsed: req.body };
    throw new Error(
      "The request's body has already been read. Put the handler before the body parser, or set req.body.",
    );
  }
  const { headers } = req;
  if (Number(headers["content-length"]) > limits.maxBodyBytes) throw tooLarge("body", limits.maxBodyBytes);
  const encoding = headers["content-encoding"]?.toLowerCase() ?? "identity";
  if (encoding !== "identity" && encoding !== "gzip")
    throw statusError(415, "The only Content-Encoding understood is gzip");
  return { bytes: await collect(req, encoding === "gzip" ? createGunzip() : undefined, limits) };
}
