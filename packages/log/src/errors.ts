import { inspect } from "node:util";

/** Codes are public API. Messages may be reworded. */
export type LogErrorCode =
  "InvalidOptionException" | "InvalidLogLevelException" | "InvalidLogPatternException" | "LogDestinationException";

export class LogError extends Error {
  override readonly name = "LogError";
  readonly code: LogErrorCode;

  constructor(code: LogErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function invalidOption(name: string, value: unknown, remedy: string): LogError {
  return new LogError("InvalidOptionException", `${name} is ${inspect(value, { depth: 1 })}. ${remedy}.`);
}
