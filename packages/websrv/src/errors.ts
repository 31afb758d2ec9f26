import { randomUUID } from "node:crypto";
import { STATUS_CODES, validateHeaderName, validateHeaderValue } from "node:http";
import { inspect } from "node:util";
import { createOptionChecker, messageOf, rule, type Rules } from "@kc/internal";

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

/** What is wrong with one value of a request. */
export interface FieldError {
  /** The value's name or path, such as `legs.0.size`. It is empty for a fault of the values as a whole. */
  name: string;
  message: string;
}

export interface HttpErrorOptions extends ErrorOptions {
  /** Shown to the caller as `detail`. */
  detail?: string;
  /** Shown to the caller as `fields`. */
  fields?: readonly FieldError[];
  /** Added to an HTTP response. */
  headers?: Readonly<Record<string, string>>;
}

const FIELD = rule.options<FieldError>({ name: rule.required(rule.string), message: rule.required(rule.string) });

const HTTP_ERROR_RULES: Rules<HttpErrorOptions> = {
  detail: rule.string,
  fields: rule.listOf(FIELD, "a list of { name, message }"),
  headers: rule.object,
  cause: rule.anything,
};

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
  readonly fields: readonly FieldError[] | undefined;
  readonly headers: Readonly<Record<string, string>> | undefined;

  constructor(status: number, message?: string, options: HttpErrorOptions = {}) {
    super(message ?? STATUS_CODES[status] ?? "Error", options);
    if (!isErrorStatus(status)) throw invalidOption("The status", status, "a whole number from 400 to 599");
    const { detail, fields, headers } = checkOptions("HttpError", options, HTTP_ERROR_RULES);
    for (const [name, value] of Object.entries(headers ?? {})) {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    }
    this.statusCode = status;
    this.detail = detail;
    this.fields = fields;
    this.headers = headers;
    Object.defineProperty(this, BRAND, { value: true });
  }
}

function isErrorStatus(status: unknown): status is number {
  return Number.isInteger(status) && (status as number) >= 400 && (status as number) <= 599;
}

export function isHttpError(error: unknown): error is HttpError {
  return typeof error === "object" && error !== null && BRAND in error;
}

/**
 * The answer that an error stands for, if it was made as a refusal. Other packages mark theirs with `expose`, as
 * http-errors does. A `statusCode` alone is not enough, since a client's error has that of the server which it called.
 */
export function toRefusal(error: unknown): HttpError | undefined {
  if (isHttpError(error)) return error;
  const { expose, statusCode, headers } = (error ?? {}) as Partial<HttpError> & { expose?: unknown };
  if (expose !== true || !isErrorStatus(statusCode)) return undefined;
  return new HttpError(statusCode, messageOf(error) || undefined, { headers });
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

const MAX_FIELDS = 100;
const MAX_FIELDS_IN_DETAIL = 10;

/** A name or a message may repeat what the caller sent, so each is cut short. */
const shorten = (text: string, length: number) => (text.length > length ? `${text.slice(0, length)}…` : text);

/** A 422. `describe` makes its detail from the first few fields. */
export function fieldsError(title: string, all: readonly FieldError[], describe: (first: FieldError[]) => string) {
  const fields = all
    .slice(0, MAX_FIELDS)
    .map(({ name, message }) => ({ name: shorten(name, 100), message: shorten(message, 1_000) }));
  return new HttpError(422, title, { detail: describe(fields.slice(0, MAX_FIELDS_IN_DETAIL)), fields });
}

export function invalidParameter(fields: readonly FieldError[]): HttpError {
  const line = ({ name, message }: FieldError) => (name ? `${name}: ${message}` : message);
  return fieldsError("Invalid Parameter", fields, (first) => first.map(line).join("; "));
}

export function tooLarge(what: "body" | "message", maxBytes: number): HttpError {
  return statusError(413, `The ${what} is over the limit of ${maxBytes} bytes`);
}

/** An error that also names the function behind the endpoint. */
export class HandlerError extends HttpError {
  readonly handler: string | undefined;
  /** A 500 has this, and so has the line that logs its cause. */
  readonly errorId: string | undefined;

  constructor(status: number, message: string | undefined, handler: string | undefined, options?: HttpErrorOptions) {
    super(status, message, options);
    this.handler = handler;
    this.errorId = status === 500 ? randomUUID() : undefined;
  }
}
