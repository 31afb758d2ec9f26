import type { OutgoingErrorCode } from "./outgoing-error-codes.js";

/** The codes of errors from access control. */
type IncomingErrorCode =
  /** 401: the request has no bearer token. */
  | "MissingTokenException"
  /** 401: the token is malformed, untrusted, wrongly signed, not yet valid or lacks a claim. */
  | "InvalidTokenException"
  /** 401: the token's `exp` has passed. */
  | "TokenExpiredException"
  /** 503: the issuer cannot be reached, and none of its keys is recent enough to use. */
  | "IssuerUnavailableException"
  /** 403: no grant allows the action, or it is for system administrators only. */
  | "AccessDeniedException"
  /** 503: `close()` has been called. */
  | "AccessControlClosedException"
  /** 400: a grant, or the body that holds it, is malformed. The message names the field. */
  | "InvalidGrantException"
  /** 413: the request body is too large, or the store would pass `maxGrants`. */
  | "GrantLimitException"
  /** Another process has the grants folder open. */
  | "GrantStoreLockedException"
  /** The stored grants cannot be read. They are left untouched. */
  | "GrantStoreDamagedException"
  /** A newer release wrote the grants file or schema. */
  | "GrantStoreVersionException"
  /** 503: the store is out of reach or cannot be written, as on a full disk. */
  | "GrantStoreUnavailableException"
  /** `pg` is not installed, or file locks cannot be loaded on this platform. */
  | "MissingDependencyException";

/** Codes are public API. Messages may be reworded, except the rejection texts that ACCESS-CONTROL.md lists. */
export type OAuthErrorCode = "InvalidOptionException" | OutgoingErrorCode | IncomingErrorCode;

interface OAuthErrorOptions extends ErrorOptions {
  statusCode?: number;
  headers?: Readonly<Record<string, string>>;
}

export class OAuthError extends Error {
  override readonly name = "OAuthError";
  readonly code: OAuthErrorCode;
  /** The HTTP status to answer with. An error that has one has a message that is safe to show the caller. */
  declare readonly statusCode?: number;
  /** Headers for that answer, such as `www-authenticate`. */
  declare readonly headers?: Readonly<Record<string, string>>;

  constructor(code: OAuthErrorCode, message: string, options: OAuthErrorOptions = {}) {
    super(message, options);
    this.code = code;
    if (options.statusCode !== undefined) this.statusCode = options.statusCode;
    if (options.headers) this.headers = options.headers;
  }
}

/** What went wrong, in words. A failed connection to several addresses has a code but an empty message. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.message || (codeOf(error) ?? error.name);
}

/** The `code` of a system, driver or kc error. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}
