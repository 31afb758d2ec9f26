import { OAuthError } from "../../shared/errors.js";
import type { Action, Principal, Resource } from "./types.js";

export const SIGNATURE_FAILED = "Token signature verification failed";

/**
 * A 401. The message goes to the caller, and some are KDB.AI's to the letter. The hint is for the operator: it becomes
 * the `cause`, and is logged.
 */
export function rejection(
  message: string,
  hint?: string,
  code: "InvalidTokenException" | "TokenExpiredException" = "InvalidTokenException",
): OAuthError {
  // RFC 6750 allows printable ASCII here, except the quote and the backslash.
  const description = message.replace(/[^ !#-[\]-~]/g, "?");
  const headers = { "www-authenticate": `Bearer error="invalid_token", error_description="${description}"` };
  return new OAuthError(code, message, { statusCode: 401, headers, ...(hint && { cause: hint }) });
}

export function missingField(claim: string, hint?: string): OAuthError {
  return rejection(`Missing field in token: ${claim}`, hint);
}

export function invalidField(claim: string, expected: string): OAuthError {
  return rejection(`Invalid field in token: ${claim}`, `It must be ${expected}`);
}

export function missingToken(): OAuthError {
  const options = { statusCode: 401, headers: { "www-authenticate": "Bearer" } };
  return new OAuthError("MissingTokenException", "Missing bearer token", options);
}

export function expiredToken(expiresAt: Date): OAuthError {
  return rejection("Token has expired", `It expired at ${expiresAt.toISOString()}`, "TokenExpiredException");
}

export function closedError(): OAuthError {
  return new OAuthError("AccessControlClosedException", "Access control has been closed.", { statusCode: 503 });
}

export function denial(action: Action, resource: Resource | undefined): OAuthError {
  const message =
    action === "system_admin"
      ? "requires admin privilege"
      : `No grant allows ${action} on ${describeResource(resource)}`;
  return new OAuthError("AccessDeniedException", message, { statusCode: 403 });
}

function describeResource(resource: Resource | undefined): string {
  if (resource?.database == null) return "an unnamed database";
  const database = `database ${printable(resource.database)}`;
  return resource.table == null ? database : `table ${printable(resource.table)} of ${database}`;
}

export function describeCaller({ subject, tenant }: Principal): string {
  return tenant === "" ? printable(subject) : `${printable(subject)} of ${printable(tenant)}`;
}

/** Another party's text, made fit for a message or a log line: short, and on one line. */
export function printable(text: unknown): string {
  const whole = typeof text === "string" ? text : toJson(text);
  return (whole.length > 300 ? `${whole.slice(0, 300)}...` : whole).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, "?");
}

function toJson(value: unknown): string {
  try {
    return JSON.stringify(value) ?? "nothing";
  } catch {
    // A token's JSON can be nested more deeply than the stack allows.
    return "not printable";
  }
}
