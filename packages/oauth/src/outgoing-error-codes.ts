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
