import { invalidOption, WebServerError } from "./errors.js";
import { methods, type Access, type Method } from "./types.js";

/** Node's timers take no more. */
const largestLimit = 2 ** 31 - 1;

export function checkLimit(name: string, value: number, least = 1): number {
  if (Number.isInteger(value) && value >= least && value <= largestLimit) return value;
  throw invalidOption(name, value, `a whole number from ${least} to ${largestLimit}`);
}

export function checkFunction<Fn>(name: string, value: Fn): Fn {
  if (typeof value === "function") return value;
  throw invalidOption(name, value, "a function");
}

export function isAccess(value: unknown): value is Access | undefined {
  return value === undefined || value === "public" || typeof value === "function";
}

export function checkAccess(name: string, value: unknown): Access | undefined {
  if (isAccess(value)) return value;
  throw invalidOption(name, value, "'public' or a function");
}

export function isMethodList(value: unknown): value is Method[] {
  return Array.isArray(value) && value.every((method) => methods.includes(method as Method));
}

/** A misspelt `access` or `authenticate` would otherwise leave the door open. */
export function checkNoOthers(owner: string, others: object): void {
  const names = Object.keys(others);
  if (names.length === 0) return;
  throw new WebServerError("InvalidOptionException", `${owner} has no option ${names.join(", ")}. Check the spelling.`);
}
