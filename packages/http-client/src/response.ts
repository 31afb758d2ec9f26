import { Readable } from "node:stream";
import type { Attempt } from "./attempt.js";
import { decompress, parseCodings } from "./decompress.js";
import { HttpClientError, tooLarge } from "./errors.js";
import type { Exchange } from "./exchange.js";
import { formatOf, parseBody, parseKdbMessage, type BodyFormat } from "./parse-body.js";
import { DEFAULT_MAX_BYTES_IN_MEMORY } from "./settings.js";
import { statusDetailOf } from "./status.js";
import type { HttpResponse } from "./types/response.js";

/** How much is kept of an error's body when the caller expected to stream. */
const MAX_ERROR_BYTES = 2 ** 20;

function toResponse<Body>(attempt: Attempt, exchange: Exchange, body: Body): HttpResponse<Body> {
  const { statusCode, statusType, statusDetail, headers, url } = exchange.headOf(attempt);
  return { statusCode, statusType, statusDetail, headers, body, url };
}

export function readResponse(attempt: Attempt, exchange: Exchange): HttpResponse | Promise<HttpResponse> {
  const { responseType, throwOnError, maxResponseBytes } = exchange.settings;
  if (throwOnError && attempt.statusCode >= 400) return rejectStatus(attempt, exchange);
  if (responseType === "stream") return toResponse(attempt, exchange, handOverStream(attempt, exchange));

  const limit = maxResponseBytes ?? DEFAULT_MAX_BYTES_IN_MEMORY;
  const isAtHand = attempt.complete && !isEncoded(attempt, exchange);
  if (!isAtHand)
    return collect(attempt, exchange, limit).then((bytes) => respond(bytes, responseType, limit, attempt, exchange));

  const bytes = attempt.take();
  if (bytes.length > limit) throw tooLarge(exchange.describe(), limit, attempt.statusCode);
  return respond(bytes, responseType, limit, attempt, exchange);
}

export function readSuccess(attempt: Attempt, exchange: Exchange): HttpResponse | Promise<HttpResponse> {
  return attempt.statusCode < 300 ? readResponse(attempt, exchange) : rejectStatus(attempt, exchange);
}

function respond(bytes: Buffer, format: BodyFormat | undefined, limit: number, attempt: Attempt, exchange: Exchange) {
  const body = parse(bytes, format, limit, attempt, exchange);
  if (body instanceof Promise) return body.then((value: unknown) => toResponse(attempt, exchange, value));
  return toResponse(attempt, exchange, body);
}

/** The status is the news here, so a body that cannot be read or parsed does not hide it. */
export async function rejectStatus(attempt: Attempt, exchange: Exchange): Promise<never> {
  const { responseType, maxResponseBytes = DEFAULT_MAX_BYTES_IN_MEMORY } = exchange.settings;
  const streaming = responseType === "stream";
  const limit = streaming ? Math.min(maxResponseBytes, MAX_ERROR_BYTES) : maxResponseBytes;
  let body: unknown;
  try {
    body = await parse(
      await collect(attempt, exchange, limit),
      streaming ? undefined : responseType,
      limit,
      attempt,
      exchange,
    );
  } catch (error) {
    exchange.lifetime.throwIfAborted();
    body = (error as HttpClientError).text ?? "";
  }
  const response = toResponse(attempt, exchange, body);
  const { statusCode } = response;
  const message = `${exchange.describe()} was answered with ${statusCode} ${statusDetailOf(statusCode)}`.trimEnd();
  throw new HttpClientError("HttpStatusException", `${message}.`, { statusCode, response });
}

function isEncoded({ headers }: Attempt, { decodes }: Exchange): boolean {
  return decodes && parseCodings(headers["content-encoding"]).length > 0;
}

/** The size that the body will have, when the headers tell. */
export function expectedBytes(attempt: Attempt, exchange: Exchange): number | undefined {
  const length = attempt.headers["content-length"];
  return length === undefined || isEncoded(attempt, exchange) ? undefined : Number(length);
}

/** The body, decompressed and held to `limit`. */
async function* readBody(attempt: Attempt, exchange: Exchange, limit: number): AsyncGenerator<Buffer> {
  const { statusCode, headers } = attempt;
  const refuse = () => tooLarge(exchange.describe(), limit, statusCode);
  if (!attempt.complete && (expectedBytes(attempt, exchange) ?? 0) > limit) throw refuse();

  const codings = exchange.decodes ? parseCodings(headers["content-encoding"]) : [];
  let total = 0;
  for await (const chunk of decompress(attempt.read(), codings, exchange.describe(), statusCode)) {
    exchange.lifetime.throwIfAborted();
    total += chunk.length;
    if (total > limit) throw refuse();
    yield chunk;
  }
}

async function collect(attempt: Attempt, exchange: Exchange, limit: number): Promise<Buffer> {
  const chunks = [];
  for await (const chunk of readBody(attempt, exchange, limit)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** The body for a reader who sets the pace: only the time spent waiting for the server counts as silence. */
export async function* streamBody(attempt: Attempt, exchange: Exchange): AsyncGenerator<Buffer> {
  const { lifetime, settings } = exchange;
  const waitForServer = () => {
    lifetime.waitingForReader = false;
    lifetime.restartTimeout();
  };
  waitForServer();
  for await (const chunk of readBody(attempt, exchange, settings.maxResponseBytes ?? Infinity)) {
    lifetime.waitingForReader = true;
    yield chunk;
    waitForServer();
  }
}

/** Errors surface only on a read, so a stream that is never touched cannot crash the process. */
function handOverStream(attempt: Attempt, exchange: Exchange): Readable {
  const { lifetime, session } = exchange;
  exchange.handedOver = true;
  lifetime.waitingForReader = true;
  attempt.onSettled(() => lifetime.end());
  session.handOver(lifetime);

  const chunks = streamBody(attempt, exchange);
  return new Readable({
    read() {
      chunks.next().then(
        (next) => this.push(next.done ? null : next.value),
        (error: Error) => this.destroy(error),
      );
    },
    destroy(error, callback) {
      attempt.discard();
      void chunks.return(undefined);
      callback(error);
    },
  });
}

/** Gives a promise only for a kdb+ message. */
function parse(bytes: Buffer, asked: BodyFormat | undefined, limit: number, attempt: Attempt, exchange: Exchange) {
  const { statusCode, headers } = attempt;
  const contentType = headers["content-type"] ?? "";
  const format = asked ?? (contentType === "" && bytes.length === 0 ? "text" : formatOf(contentType));
  const refuse = (cause: unknown): never => {
    // JSON.parse quotes the text in its message, and the text may be a token.
    const [reason, options] = cause instanceof SyntaxError ? [""] : [`: ${(cause as Error).message}`, { cause }];
    const message =
      `The ${statusCode} response to ${exchange.describe()} cannot be read as ${format}${reason}. ` +
      "The error's text property has the body.";
    const text = bytes.toString("utf8", 0, DEFAULT_MAX_BYTES_IN_MEMORY);
    throw new HttpClientError("InvalidResponseBodyException", message, { ...options, statusCode, text });
  };
  if (format === "kdb-ipc" && bytes.length > 0) return parseKdbMessage(bytes, limit).catch(refuse);
  try {
    return parseBody(bytes, format, contentType);
  } catch (cause) {
    return refuse(cause);
  }
}
