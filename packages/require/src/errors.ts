import { inspect } from "node:util";

/** Codes are public API. Messages may be reworded. */
export type RequireErrorCode =
  | "InvalidOptionException"
  | "LibraryDoesNotExistException"
  | "LibraryLoadException"
  | "LibraryInitFailedException"
  | "UnknownLibraryException"
  | "RequireReinitialiseAssertionError"
  | "LibraryCycleException"
  | "LibraryInUseException"
  | "LoaderUnavailableException"
  | "MissingDependencyException";

interface Details {
  library?: string;
  file?: string | undefined;
  line?: number | undefined;
  chain?: readonly string[];
}

export class RequireError extends Error {
  override readonly name = "RequireError";
  readonly code: RequireErrorCode;
  declare readonly library?: string;
  /** Where a load or an `init` failed, as far as that is known. */
  declare readonly file?: string;
  declare readonly line?: number;
  /** With a cycle or a timeout: the libraries involved, each waiting for the next. */
  declare readonly chain?: readonly string[];

  constructor(code: RequireErrorCode, message: string, options: ErrorOptions & Details = {}) {
    const { cause, ...details } = options;
    super(message, "cause" in options ? { cause } : undefined);
    this.code = code;
    Object.assign(this, details);
  }
}

export function invalidOption(name: string, value: unknown, remedy: string): RequireError {
  return new RequireError("InvalidOptionException", `${name} is ${inspect(value, { depth: 0 })}. ${remedy}.`);
}
