/** Codes are public API. Messages may be reworded. */
export type KdbErrorCode =
  | "InvalidOptionException"
  | "InvalidValueException"
  | "UnsafeIntegerException"
  | "ColumnDoesNotExistException"
  | "MalformedDataException"
  | "TruncatedDataException"
  | "UnsupportedFormatException"
  | "LimitExceededException"
  | "RemoteException"
  | "FileDoesNotExistException"
  | "FileAccessException"
  | "FileIsNotKdbDataException"
  | "FileIsEncryptedException"
  | "DomainTooShortException"
  | "FileChangedException"
  | "ConnectionFailedException"
  | "AccessDeniedException"
  | "ConnectionLostException"
  | "ConnectionClosedException"
  | "TimeoutException"
  | "UpdatesMissedException"
  | "MissingDependencyException";

export class KdbError extends Error {
  override readonly name = "KdbError";
  readonly code: KdbErrorCode;
  /** The file at fault, if there is one. */
  declare readonly path?: string;
  /** For a log that is cut off or damaged: how many messages are whole, and the byte at which they end. */
  declare readonly intact?: { readonly messages: number; readonly bytes: number };

  constructor(code: KdbErrorCode, message: string, options: ErrorOptions & Pick<KdbError, "path" | "intact"> = {}) {
    super(message, options);
    this.code = code;
    if (options.path !== undefined) this.path = options.path;
    if (options.intact) this.intact = options.intact;
  }
}

export const malformed = (message: string) => new KdbError("MalformedDataException", message);
export const truncated = (message: string) => new KdbError("TruncatedDataException", message);
export const unsupported = (message: string) => new KdbError("UnsupportedFormatException", message);
export const invalidValue = (message: string) => new KdbError("InvalidValueException", message);
export const invalidOption = (message: string) => new KdbError("InvalidOptionException", message);
export const overLimit = (message: string) => new KdbError("LimitExceededException", message);

export const hasCode = (error: unknown, code: KdbErrorCode): error is KdbError =>
  error instanceof KdbError && error.code === code;

/** Runs `work`, and names the column in any `KdbError` that it throws. */
export function inColumn<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw cause instanceof KdbError ? new KdbError(cause.code, `Column ${name}: ${cause.message}`, { cause }) : cause;
  }
}

/** A short rendering of a caller's value, for an error message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Object.prototype.toString.call(value);
  return String(value);
}
