import { STATUS_CODES, type IncomingMessage, type ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { gzip } from "node:zlib";
import { errorEnvelope } from "../envelope.js";
import type { HttpError } from "../errors.js";
import { contentTypes } from "../markup/content-types.js";
import { envelopeUrl } from "../url.js";
import { acceptsGzip } from "./negotiate.js";

/** Bytes. */
const GZIP_THRESHOLD = 2_000;

/** A range counts the bytes as they are sent, so compressing them would make it untrue. */
export function mayGzip(res: ServerResponse): boolean {
  return !res.hasHeader("content-encoding") && !res.hasHeader("content-range");
}

/** Sends a whole response, gzipped when that is worth it and the client accepts it. */
export function send(
  req: IncomingMessage,
  res: ServerResponse,
  status: number,
  contentType: string,
  body: string | Uint8Array,
): void {
  const length = Buffer.byteLength(body);
  // Browsers never take JSON for anything else.
  if (contentType !== contentTypes.json) res.setHeader("x-content-type-options", "nosniff");
  if (length >= GZIP_THRESHOLD) res.appendHeader("vary", "Accept-Encoding");
  const isPlain = length < GZIP_THRESHOLD || !mayGzip(res) || !acceptsGzip(req);
  if (isPlain) return finish(res, status, contentType, body, length);

  gzip(body, (error, compressed) => {
    if (res.headersSent) return;
    if (error) return finish(res, status, contentType, body, length);
    res.setHeader("content-encoding", "gzip");
    finish(res, status, contentType, compressed, compressed.length);
  });
}

function finish(res: ServerResponse, status: number, type: string, body: string | Uint8Array, length: number): void {
  res.writeHead(status, { "content-type": type, "content-length": String(length) });
  res.end(body);
}

export function setHeaders(res: ServerResponse, headers: Readonly<Record<string, string>> | undefined): void {
  for (const name in headers) res.setHeader(name, headers[name]!);
}

export function sendError(req: IncomingMessage, res: ServerResponse, url: string, error: HttpError): void {
  if (res.writableEnded) return;
  // With part of a response gone, only a broken connection tells the client that it is not the whole.
  if (res.headersSent) return void res.destroy();
  if (error.statusCode === 401) res.setHeader("www-authenticate", "Bearer");
  res.removeHeader("content-encoding");
  setHeaders(res, error.headers);
  send(req, res, error.statusCode, contentTypes.json, JSON.stringify(errorEnvelope(url, error)));
}

/** Answers on a socket that has no response object, and closes it. */
export function refuseSocket(socket: Duplex, url: string, error: HttpError): void {
  const body = JSON.stringify(errorEnvelope(envelopeUrl(url), error));
  const headers = {
    ...error.headers,
    "content-type": contentTypes.json,
    "content-length": Buffer.byteLength(body),
    connection: "close",
  };
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  const close = () => void socket.destroy();
  socket.on("error", close);
  socket.end(`HTTP/1.1 ${error.statusCode} ${STATUS_CODES[error.statusCode]}\r\n${lines.join("")}\r\n${body}`, close);
}
