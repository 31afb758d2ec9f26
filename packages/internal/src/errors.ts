import { inspect, types } from "node:util";

const MAX_REASONS = 10;
const MAX_NESTING = 3;
const EXHAUSTION_CODES = ["EMFILE", "ENFILE", "ENOMEM", "Z_MEM_ERROR", "ERR_MEMORY_ALLOCATION_FAILED"];

/** Errors from another realm count. */
export function isError(value: unknown): value is Error {
  try {
    return typeof value === "object" && (value instanceof Error || types.isNativeError(value));
  } catch {
    // A revoked proxy throws.
    return false;
  }
}

/** The `code` of a system, driver or kc error. */
export function codeOf(thrown: unknown): string | undefined {
  const code = (thrown as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** Whether a system error says that nothing is at the path. */
export function isAbsent(error: unknown): boolean {
  const code = codeOf(error);
  return code === "ENOENT" || code === "ENOTDIR" || code === "ELOOP";
}

/** For `.catch`: turns "nothing is there" into `undefined`. */
export function ignoreAbsent(error: unknown): undefined {
  if (!isAbsent(error)) throw error;
}

/** Whether the process or the system has run out of open files or memory. That says nothing about the file in hand. */
export function isExhaustion(error: unknown): boolean {
  // V8 gives a failed allocation no code.
  const { message } = Object(error) as Partial<Error>;
  return EXHAUSTION_CODES.includes(codeOf(error) ?? "") || message === "Array buffer allocation failed";
}

/** What went wrong, in words. It never throws, and is never empty for an error. */
export function messageOf(thrown: unknown): string {
  try {
    return describe(thrown, 0);
  } catch {
    return "unknown error";
  }
}

function describe(thrown: unknown, nesting: number): string {
  if (typeof thrown === "string") return thrown;
  const { message, errors, cause, name } = Object(thrown) as Partial<AggregateError>;
  if (typeof message !== "string") return inspect(thrown, { depth: 1, breakLength: Infinity });
  if (message !== "") return message;
  // A failed connection to several addresses is an AggregateError with no message of its own.
  const reasons: unknown[] = Array.isArray(errors) ? errors : cause === undefined ? [] : [cause];
  if (reasons.length === 0 || nesting === MAX_NESTING) return codeOf(thrown) ?? String(name ?? "Error");
  const shown = reasons.slice(0, MAX_REASONS).map((reason) => describe(reason, nesting + 1));
  if (reasons.length > MAX_REASONS) shown.push(`and ${reasons.length - MAX_REASONS} more`);
  return shown.join("; ");
}
