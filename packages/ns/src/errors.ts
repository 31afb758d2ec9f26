/** Codes are public API. Messages may be reworded. */
export type NamespaceErrorCode =
  | "InvalidReferenceException"
  | "InvalidArgumentException"
  | "ReferenceDoesNotExistException"
  | "ReferenceIsNotANamespaceException"
  | "FunctionDoesNotExistException"
  | "ReferenceIsNotAFunctionException"
  | "MissingFunctionArgumentException";

export class NamespaceError extends Error {
  override readonly name = "NamespaceError";
  readonly code: NamespaceErrorCode;
  /** With `MissingFunctionArgumentException`: every parameter that had no value. */
  declare readonly missing?: readonly string[];

  constructor(code: NamespaceErrorCode, message: string, options: ErrorOptions & { missing?: readonly string[] } = {}) {
    super(message, options);
    this.code = code;
    if (options.missing) this.missing = options.missing;
  }
}
