import { STATUS_CODES, validateHeaderName, validateHeaderValue } from "node:http";
import { inspect } from "node:util";
import { createOptionChecker, rule, type Rules } from "@kc/internal";

/** Codes are public API. Messages may be reworded. */
export type WebServerErrorCode =
  "InvalidOptionException" | "InvalidEndpointException" | "ListenFailedException" | "ServerClosedException";

/** A mistake in setting up a server, an endpoint or a reply. `code` says which kind. */
export class WebServerError extends Error {
  override readonly name = "WebServerError";
  readonly code: WebServerErrorCode;

  constructor(code: WebServerErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function invalidOption(name: string, value: unknown, wanted: string): WebServerError {
  return new WebServerError("InvalidOptionException", `${name} is ${inspect(value)}. Pass ${wanted}.`);
}

export const checkOptions = createOptionChecker((message) => new WebServerError("InvalidOptionException", message));

export interface HttpErrorOptions extends ErrorOptions {
  /** Shown to the caller as `detail`. */
  detail?: string;
  /** Added to an HTTP response. */
  headers?: Readonly<Record<string, string>>;
}

const HTTP_ERROR_RULES: Rules<HttpErrorOptions> = { detail: rule.string, headers: rule.object, cause: rule.anything };

// A library may have its own copy of this package, and other packages have an `HttpError` whose text must stay private.
const BRAND = Symbol.for("@kc/websrv.HttpError");

/**
 * Thrown by a function to answer with this status, on any transport. The caller sees the message as `error`.
 *
 * @example
 * ```ts
 * throw new HttpError(404, "Unknown Order", { detail: "There is no order 7" });
 * ```
 */
export class HttpError extends Error {
  override readonly name = "HttpError";
  readonly statusCode: number;
  readonly detail: string | undefined;
  readonly headers: Readonly<Record<string, string>> | undefined;

  constructor(status: number, message?: string, options: HttpErrorOptions = {}) {
    super(message ?? STATUS_CODES[status] ?? "Error", options);
    if (!isErrorStatus(status)) throw invalidOption("The status", status, "a whole number from 400 to 599");
    checkOptions("HttpError", options, HTTP_ERROR_RULES);
    for (const [name, value] of Object.entries(options.headers ?? {})) {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    }
    this.statusCode = status;
    this.detail = options.detail;
    this.headers = options.headers;
    Object.defineProperty(this, BRAND, { value: true });
  }
}

export function isErrorStatus(status: unknown): status is number {
  return Number.isInteger(status) && (status as number) >= 400 && (status as number) <= 599;
}

export function isHttpError(error: unknown): error is HttpError {
  return typeof error === "object" && error !== null && BRAND in error;
}

/** An error named by its status alone, such as `Not Found`. */
export function statusError(status: number, detail?: string, headers?: HttpErrorOptions["headers"]): HttpError {
  return new HttpError(status, undefined, { detail, headers });
}

export function methodNotAllowed(allowed: readonly string[]): HttpError {
  const allow = allowed.flatMap((method) => (method === "GET" ? [method, "HEAD"] : method)).join(", ");
  return statusError(405, undefined, { allow });
}

/** 499 is the usual mark of a client that left before the answer. */
export function callerLeft(): HttpError {
  return new HttpError(499, "Client Closed Request");
}

export function unsupportedClient(detail: string): HttpError {
  return new HttpError(406, "Unsupported Client", { detail });
}

export function invalidParameter(detail: string): HttpError {
  return new HttpError(422, "Invalid Parameter", { detail });
}

export function tooLarge(what: "body" | "message", maxBytes: number): HttpError {
  return statusError(413, `The ${what} is over the limit of ${maxBytes} bytes`);
}

/** An error that also names the function behind the endpoint. */
export class HandlerError extends HttpError {
  readonly handler: string | undefined;

  constructor(status: number, message: string | undefined, handler: string | undefined, options?: HttpErrorOptions) {
    super(status, message, options);
    this.handler = handler;
  }
}
