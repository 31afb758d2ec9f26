import { OAuthError } from "../errors.js";

export function invalidOption(message: string): OAuthError {
  return new OAuthError("InvalidOptionException", message);
}

/** A misspelt option would otherwise fall back to a default that may be laxer. */
export function checkNoOthers(owner: string, others: object): void {
  const names = Object.keys(others);
  if (names.length > 0) throw invalidOption(`${owner} has no option ${names.join(", ")}. Check the spelling.`);
}

export function checkWholeNumber(name: string, value: number, least: number): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw invalidOption(`${name} is ${String(value)}. Give a whole number, ${least} or more.`);
}

/** Another party's text, made fit for a message or a log line: short, and on one line. */
export function printable(text: unknown): string {
  const whole = typeof text === "string" ? text : toJson(text);
  return (whole.length > 300 ? `${whole.slice(0, 300)}...` : whole).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, "?");
}

function toJson(value: unknown): string {
  try {
    return JSON.stringify(value) ?? "nothing";
  } catch {
    // A token's JSON can be nested more deeply than the stack allows.
    return "not printable";
  }
}
