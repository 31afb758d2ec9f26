import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { charsetOf, decodeText, isPlainObject } from "@kc/internal";
import { statusError, tooLarge, type HttpError } from "../errors.js";
import { parseRequestJson } from "../json.js";
import type { Args } from "../types.js";
import { decodeEscapes } from "../url.js";

interface Limits {
  maxBodyBytes: number;
  requestTimeout: number;
}

export interface RequestBody {
  /** The body once it is expanded. Another server's body parser may not have kept it. */
  bytes: Buffer | undefined;
  /** What that parser made of it. */
  parsed?: unknown;
}

type ReadForm = (form: string, decode: (field: string) => string) => Args;

export function hasBody({ headers }: IncomingMessage): boolean {
  const length = headers["content-length"];
  return length === undefined ? headers["transfer-encoding"] !== undefined : Number(length) > 0;
}

function collect(req: IncomingMessage, { maxBodyBytes, requestTimeout }: Limits): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const timer = setTimeout(() => {
      settle(statusError(408, `The body did not arrive within ${requestTimeout} ms`, { connection: "close" }));
    }, requestTimeout);

    function settle(error?: HttpError): void {
      clearTimeout(timer);
      // What is left of a refused body flows away unread, so that a client still sending can get the answer.
      req.off("data", onData).off("end", settle).off("close", onClose);
      if (error) reject(error);
      else resolve(Buffer.concat(chunks, size));
    }
    function onData(chunk: Buffer): void {
      size += chunk.length;
      if (size > maxBodyBytes) settle(tooLarge("body", maxBodyBytes));
      else chunks.push(chunk);
    }
    function onClose(): void {
      settle(statusError(400, "The connection closed before the whole body arrived"));
    }
    if (req.destroyed) onClose();
    else req.on("data", onData).on("end", settle).on("close", onClose);
  });
}

async function expand(bytes: Buffer, encoding: string, maxBodyBytes: number): Promise<Buffer> {
  if (encoding === "identity") return bytes;
  if (encoding !== "gzip") throw statusError(415, "The only Content-Encoding understood is gzip");
  try {
    return await promisify(gunzip)(bytes, { maxOutputLength: maxBodyBytes });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge("body", maxBodyBytes) : statusError(400, "The body is not valid gzip");
  }
}

function decodeBytes(bytes: Buffer, contentType: string): string {
  const charset = charsetOf(contentType) ?? "utf-8";
  try {
    return decodeText(bytes, charset);
  } catch (error) {
    throw error instanceof RangeError
      ? statusError(415, `The charset ${charset} is not known`)
      : statusError(400, `The body is not valid ${charset}`);
  }
}

function toFields(value: unknown): Args {
  return isPlainObject(value) ? value : { body: value };
}

/** A client that sets the header twice sends both values. As in the Fetch standard, the last one counts. */
function mediaTypeOf(contentType: string): string {
  const values = contentType.replace(/"[^"]*"/g, "").split(",");
  return values.map((value) => value.split(";", 1)[0]!.trim()).findLast((type) => /^[^/*]+\/[^/*]+$/.test(type)) ?? "";
}

/** Escapes are UTF-8 whatever the form claims, unless they cannot be: then they are bytes of its charset. */
function decodeFormField(field: string, contentType: string): string {
  try {
    return decodeEscapes(field);
  } catch (error) {
    if (/%(?![\da-f]{2})/i.test(field) || /^utf-?8$/.test(charsetOf(contentType) ?? "utf-8")) throw error;
    return field.replace(/(%[\da-f]{2})+/gi, (run) =>
      decodeBytes(Buffer.from(run.replaceAll("%", ""), "hex"), contentType),
    );
  }
}

/** The fields of a JSON object or a form. Any other body is the one field `body`. */
export function parseBody({ headers }: IncomingMessage, { bytes, parsed }: RequestBody, readForm: ReadForm): Args {
  if (parsed !== undefined) return toFields(parsed);
  if (!bytes?.length) return {};
  const contentType = headers["content-type"]?.toLowerCase() ?? "";
  const type = contentType === "application/json" ? contentType : mediaTypeOf(contentType);
  if (/^application\/(.+\+)?json$/.test(type)) return toFields(parseRequestJson(decodeBytes(bytes, contentType)));
  if (type !== "application/x-www-form-urlencoded") {
    return { body: /^text\/|[/+]xml$/.test(type) ? decodeBytes(bytes, contentType) : bytes };
  }
  const text = decodeBytes(bytes, contentType);
  // `curl -d` labels JSON as a form, and no form begins like this.
  if (/^\s*\{\s*"/.test(text)) return toFields(parseRequestJson(text));
  return readForm(text, (field) => decodeFormField(field, contentType));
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
  return { bytes: await expand(await collect(req, limits), encoding, limits.maxBodyBytes) };
}
