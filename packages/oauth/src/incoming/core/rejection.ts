import { OAuthError } from "../../shared/errors.js";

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
