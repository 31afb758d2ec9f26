import type { HttpResponse } from "./types/response.js";

/** Codes are public API. Messages may be reworded. */
export type HttpClientErrorCode =
  | "InvalidOptionException"
  | "InvalidUrlException"
  | "HttpConnectionFailedException"
  | "HttpTimeoutException"
  | "HttpStatusException"
  | "InvalidContentEncodingException"
  | "InvalidRequestBodyException"
  | "InvalidResponseBodyException"
  | "ResponseTooLargeException"
  | "TooManyRedirectsException"
  | "FileAccessException"
  | "ClientClosedException";

interface Details extends ErrorOptions {
  statusCode?: number;
  text?: string;
  response?: HttpResponse;
}

/** `text` and `response` are not enumerable: a body may hold a token, and errors get logged whole. */
export class HttpClientError extends Error {
  override readonly name = "HttpClientError";
  readonly code: HttpClientErrorCode;
  /** The response's status, when the error is about a response. */
  declare readonly statusCode?: number;
  /** With `InvalidResponseBodyException`: the body as text. */
  declare readonly text?: string;
  /** With `HttpStatusException`: the whole response. */
  declare readonly response?: HttpResponse;

  constructor(code: HttpClientErrorCode, message: string, options: Details = {}) {
    super(message, options);
    this.code = code;
    if (options.statusCode !== undefined) this.statusCode = options.statusCode;
    Object.defineProperties(this, { text: { value: options.text }, response: { value: options.response } });
  }
}

export function invalidOption(message: string, options?: ErrorOptions): HttpClientError {
  return new HttpClientError("InvalidOptionException", message, options);
}

export function fileError(action: string, path: string | URL, problem: string | Error): HttpClientError {
  const [reason, options] = typeof problem === "string" ? [problem] : [problem.message, { cause: problem }];
  return new HttpClientError("FileAccessException", `Cannot ${action} ${String(path)}: ${reason}.`, options);
}

export function tooLarge(request: string, limit: number, statusCode?: number): HttpClientError {
  const message = `The response to ${request} is over ${limit} bytes. Raise maxResponseBytes, or stream it.`;
  return new HttpClientError("ResponseTooLargeException", message, { statusCode });
}
