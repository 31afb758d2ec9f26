import { STATUS_CODES, validateHeaderName, validateHeaderValue } from "node:http";
import { inspect } from "node:util";

/** Codes are public API. Messages may be reworded. */
export type WebServerErrorCode =
  "InvalidOptionException" | "InvalidEndpointException" | "ListenFailedException" | "ServerClosedException";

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

export interface HttpErrorOptions extends ErrorOptions {
  /** Shown to the caller as `detail`. */
  detail?: string;
  /** Added to an HTTP response. */
  headers?: Readonly<Record<string, string>>;
}

// A library may have its own copy of this package, and other packages have an `HttpError` whose text must stay private.
const brand = Symbol.for("@kc/websrv.HttpError");

/** Thrown by a function to answer with this status, on any transport. The caller sees the message as `error`. */
export class HttpError extends Error {
  override readonly name = "HttpError";
  readonly statusCode: number;
  readonly detail: string | undefined;
  readonly headers: Readonly<Record<string, string>> | undefined;

  constructor(status: number, message?: string, options: HttpErrorOptions = {}) {
    super(message ?? STATUS_CODES[status] ?? "Error", options);
    if (!isErrorStatus(status)) throw invalidOption("The status", status, "a whole number from 400 to 599");
    if (typeof (options.detail ?? "") !== "string") throw invalidOption("detail", options.detail, "a string");
    for (const [name, value] of Object.entries(options.headers ?? {})) {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    }
    this.statusCode = status;
    this.detail = options.detail;
    this.headers = options.headers;
    Object.defineProperty(this, brand, { value: true });
  }
}

export function isErrorStatus(status: unknown): status is number {
  return Number.isInteger(status) && (status as number) >= 400 && (status as number) <= 599;
}

export function isHttpError(error: unknown): error is HttpError {
  return typeof error === "object" && error !== null && brand in error;
}

/** An error named by its status alone, such as `Not Found`. */
export function statusError(status: number, detail?: string, headers?: HttpErrorOptions["headers"]): HttpError {
  return new HttpError(status, undefined, { detail, headers });
}

export function methodNotAllowed(allowed: readonly string[]): HttpError {
  const allow = allowed.flatMap((method) => (method === "GET" ? [method, "HEAD"] : method)).join(", ");
  return statusError(405, undefined, { allow });
}

/** An error that also names the function behind the endpoint. */
export class HandlerError extends HttpError {
  readonly handler: string | undefined;

  constructor(status: number, message: string | undefined, handler: string | undefined, detail?: string) {
    super(status, message, { detail });
    this.handler = handler;
  }
}

export function messageOf(error: unknown): string {
  const message = typeof error === "string" ? error : (error as Partial<Error> | undefined)?.message;
  return typeof message === "string" ? message : inspect(error, { depth: 1, breakLength: Infinity });
}
