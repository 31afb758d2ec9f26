import { inspect } from "node:util";

/** Codes are public API. Messages may be reworded. */
export type CronErrorCode =
  | "InvalidOptionException"
  | "InvalidCronModeException"
  | "InvalidCronJobException"
  | "InvalidCronJobTimeException"
  | "InvalidCronJobIntervalException"
  | "InvalidCronJobArgumentsException"
  | "InvalidCronPatternException"
  | "InvalidTimezoneException"
  | "InvalidReferenceException"
  | "FunctionDoesNotExistException"
  | "ReferenceIsNotAFunctionException"
  | "CronClosedException"
  | "CronJobTimeoutException"
  | "CronJobCancelledException"
  | "CronJobTakenOverException"
  | "MissingDependencyException"
  | "DatabaseUnavailableException"
  | "DatabaseException"
  | "UnsupportedSchemaVersionException";

export class CronError extends Error {
  override readonly name = "CronError";
  readonly code: CronErrorCode;

  constructor(code: CronErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A value as a message shows it: on one line, and short. */
export function show(value: unknown): string {
  return inspect(value, { depth: 1, breakLength: Infinity, maxStringLength: 120, maxArrayLength: 10 });
}

export function invalidOption(name: string, value: unknown, remedy: string): CronError {
  return new CronError("InvalidOptionException", `The option ${name} is ${show(value)}. Pass ${remedy}.`);
}

export function unknownJob(id: unknown): CronError {
  return new CronError(
    "InvalidCronJobException",
    `No job has the id or name ${show(id)}. Pass one that is listed in jobs.`,
  );
}

export function closedError(): CronError {
  return new CronError("CronClosedException", "The scheduler is closed. Create a new one.");
}

export function cancelledError(id: number): CronError {
  return new CronError("CronJobCancelledException", `Job ${id} was cancelled.`);
}
