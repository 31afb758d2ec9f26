import type { FieldError, HandlerError, HttpError } from "./errors.js";

export interface SuccessEnvelope<Result = unknown> {
  success: true;
  statusCode: number;
  /** The path that was asked for, with no leading slash and no query. */
  url: string;
  result: Result;
}

export interface ErrorEnvelope {
  success: false;
  statusCode: number;
  url: string;
  error: string;
  detail?: string;
  /** In a 422, each value that is wrong. */
  fields?: readonly FieldError[];
  /** The function's reference or name. */
  handler?: string;
  /** In a 500, the id under which its cause is logged. */
  errorId?: string;
}

export function successEnvelope(url: string, result: unknown, statusCode = 200): SuccessEnvelope {
  // Only `reply` can give a result the status of an error, and the envelope must not call that a success.
  return { success: (statusCode < 400) as true, statusCode, url, result: result ?? null };
}

let latest = { url: "", statusCode: 0, opening: "" };

/** The envelope's JSON up to its result, which a run of calls to one endpoint shares. */
export function envelopeOpening(url: string, statusCode: number): string {
  if (url !== latest.url || statusCode !== latest.statusCode) {
    const quotedUrl = /^[\w./%-]*$/.test(url) ? `"${url}"` : JSON.stringify(url);
    const parts = ['{"success":', statusCode < 400, ',"statusCode":', statusCode, ',"url":', quotedUrl, ',"result":'];
    latest = { url, statusCode, opening: parts.join("") };
  }
  return latest.opening;
}

export function errorEnvelope(url: string, error: HttpError & Partial<HandlerError>): ErrorEnvelope {
  const { statusCode, message, detail, fields, handler, errorId } = error;
  return { success: false, statusCode, url, error: message, detail, fields, handler, errorId };
}
