import { toJson } from "@kc/kdb";
import type { HandlerError, HttpError } from "./errors.js";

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
  /** The function's reference or name. */
  handler?: string;
}

export function successEnvelope(url: string, result: unknown): SuccessEnvelope {
  return { success: true, statusCode: 200, url, result: result ?? null };
}

/** The envelope's JSON, written directly so that only the result has to be walked. */
export function successJson(result: unknown, url: string): string {
  const quotedUrl = /^[\w./%-]*$/.test(url) ? `"${url}"` : JSON.stringify(url);
  return `{"success":true,"statusCode":200,"url":${quotedUrl},"result":${toJson(result)}}`;
}

export function errorEnvelope(url: string, error: HttpError & Partial<HandlerError>): ErrorEnvelope {
  const { statusCode, message, detail, handler } = error;
  return { success: false, statusCode, url, error: message, detail, handler };
}
