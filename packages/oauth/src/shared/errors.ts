/** The codes of errors from credentials for outgoing requests. */
export type OutgoingErrorCode =
  | "InvalidOptionException"
  | "InvalidDomainException"
  | "InvalidCredentialsException"
  | "CredentialsNotFoundException"
  | "CredentialsClosedException"
  | "TokenUnavailableException"
  | "InvalidTokenResponseException"
  | "SignInRequiredException"
  | "SigningFailedException"
  | "LoginFailedException"
  | "LoginTimeoutException"
  | "InvalidConfigFileException"
  | "ConfigFileWriteFailedException";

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
  /** `pg` is not installed, or cannot load inside a bundle. */
  | "MissingDependencyException";

/** Codes are public API. Messages may be reworded, except the rejection texts that ACCESS-CONTROL.md lists. */
export type OAuthErrorCode = "InvalidOptionException" | OutgoingErrorCode | IncomingErrorCode;

interface OAuthErrorOptions extends ErrorOptions {
  statusCode?: number;
  headers?: Readonly<Record<string, string>>;
}

/**
 * Every failure of this package, in both directions.
 *
 * @example
 * if (error instanceof OAuthError && error.statusCode) res.writeHead(error.statusCode, error.headers).end(error.message);
 */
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
