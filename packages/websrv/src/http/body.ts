import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { statusError, type HttpError } from "../errors.js";
import { isDictionary, parseJson } from "../json.js";
import type { Settings } from "../settings.js";
import type { Args } from "../types.js";
import { parseQuery } from "../url.js";

export function hasBody({ headers }: IncomingMessage): boolean {
  const length = headers["content-length"];
  return length === undefined ? headers["transfer-encoding"] !== undefined : Number(length) > 0;
}

function tooLarge(maxBodyBytes: number): HttpError {
  return statusError(413, `The body is over the limit of ${maxBodyBytes} bytes`);
}

function collect(req: IncomingMessage, { maxBodyBytes, requestTimeout }: Settings): Promise<Buffer> {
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
      if (size > maxBodyBytes) settle(tooLarge(maxBodyBytes));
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
    throw error instanceof RangeError ? tooLarge(maxBodyBytes) : statusError(400, "The body is not valid gzip");
  }
}

function charsetOf(bytes: Buffer, contentType: string): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return /;\s*charset="?([\w-]+)/.exec(contentType)?.[1] ?? "utf-8";
}

function toText(bytes: Buffer, contentType: string): string {
  const charset = charsetOf(bytes, contentType);
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch (error) {
    throw error instanceof RangeError
      ? statusError(415, `The charset ${charset} is not known`)
      : statusError(400, `The body is not valid ${charset}`);
  }
}

function toFields(value: unknown): Args {
  return isDictionary(value) ? value : { body: value };
}

function parse(bytes: Buffer, contentType: string): Args {
  if (bytes.length === 0) return {};
  const type = contentType.split(";", 1)[0]!.trim();
  if (/^application\/(.+\+)?json$/.test(type)) return toFields(parseJson(toText(bytes, contentType)));
  if (type === "application/x-www-form-urlencoded") return parseQuery(toText(bytes, contentType));
  return { body: /^text\/|[/+]xml$/.test(type) ? toText(bytes, contentType) : bytes };
}

/** The fields of a JSON object or a form. Any other body is the one field `body`. */
export async function readBody(req: IncomingMessage & { body?: unknown }, settings: Settings): Promise<Args> {
  if (req.readableEnded) {
    if (req.body !== undefined) return toFields(req.body);
    throw new Error(
      "The request's body has already been read. Put the handler before the body parser, or set req.body.",
    );
  }
  const { headers } = req;
  if (Number(headers["content-length"]) > settings.maxBodyBytes) throw tooLarge(settings.maxBodyBytes);
  const encoding = headers["content-encoding"]?.toLowerCase() ?? "identity";
  const bytes = await expand(await collect(req, settings), encoding, settings.maxBodyBytes);
  return parse(bytes, headers["content-type"]?.toLowerCase() ?? "");
}
