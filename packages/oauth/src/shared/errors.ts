/** Codes are public API. Messages may be reworded, except the rejection texts that ACCESS-CONTROL.md lists. */
export type OAuthErrorCode =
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
  | "ConfigFileWriteFailedException"
  | "MissingTokenException"
  | "InvalidTokenException"
  | "TokenExpiredException"
  | "IssuerUnavailableException"
  | "AccessDeniedException"
  | "AccessControlClosedException"
  | "InvalidGrantException"
  | "GrantLimitException"
  | "GrantStoreLockedException"
  | "GrantStoreDamagedException"
  | "GrantStoreVersionException"
  | "GrantStoreUnavailableException"
  | "MissingDependencyException";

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
  /** Marks an error with a `statusCode` as a refusal, in the way that Express, Koa and @kc/websrv know. */
  declare readonly expose?: true;
  /** Headers for that answer, such as `www-authenticate`. */
  declare readonly headers?: Readonly<Record<string, string>>;

  constructor(code: OAuthErrorCode, message: string, options: OAuthErrorOptions = {}) {
    super(message, options);
    this.code = code;
    if (options.statusCode !== undefined) Object.assign(this, { statusCode: options.statusCode, expose: true });
    if (options.headers) this.headers = options.headers;
  }
}
