import { createHash } from "node:crypto";
import { inspect } from "node:util";
import { isPlainObject } from "@kc/internal";
import { CronError } from "../errors.js";

const MAX_LENGTH = 65_536;

/** In ASCII, which a database of any encoding can store. */
export function toJson(value: unknown, replacer?: (key: string, value: unknown) => unknown): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, replacer).replace(/[\u0080-\uffff]/g, escape);
}

function badArguments(problem: string, remedy: string, options?: ErrorOptions): CronError {
  return new CronError("InvalidCronJobArgumentsException", `The arguments ${problem}. ${remedy}.`, options);
}

/** Refuses what JSON would silently turn into something else. It reads the holder, to see a value before `toJSON`. */
function onlyJson(this: Record<string, unknown>, key: string): unknown {
  const value = this[key];
  const isScalar = value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
  if (isScalar || Array.isArray(value) || isPlainObject(value)) return value;
  if (value === undefined && !Array.isArray(this)) return value;
  const kind = typeof value === "object" ? value.constructor.name : typeof value;
  throw badArguments(
    `are not JSON: ${inspect(key)} holds ${typeof value === "number" ? value : `a value of type ${kind}`}`,
    "Pass text, finite numbers, booleans, null, arrays and plain objects, with a date or a bigint as text",
  );
}

/** A copy of the arguments, as a run will get them. */
export function checkArguments(args: readonly unknown[]): unknown[] {
  let json: string;
  try {
    json = toJson(args, onlyJson);
  } catch (cause) {
    if (cause instanceof CronError) throw cause;
    throw badArguments("cannot be written as JSON", "Pass values that do not contain themselves", { cause });
  }
  if (json.length <= MAX_LENGTH) return JSON.parse(json) as unknown[];
  throw badArguments(`are ${json.length} bytes of JSON, and the limit is ${MAX_LENGTH}`, "Pass a key to the data");
}

function withSortedKeys(_key: string, value: unknown): unknown {
  return isPlainObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/** The same for jobs that have the same function and deeply equal arguments. */
export function signatureOf({ func, args }: { func: unknown; args: readonly unknown[] }): Buffer {
  return createHash("sha256")
    .update(JSON.stringify([func, args], withSortedKeys))
    .digest();
}

function resultPart(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  return value instanceof Map || value instanceof Set ? [...value] : value;
}

/** What a job returned, as JSON. It never fails: a run that has happened must be recorded. */
export function toStoredResult(result: unknown): string | null {
  if (result === undefined) return null;
  try {
    const json = toJson(result, resultPart);
    return json.length <= MAX_LENGTH ? json : toJson(`${json.slice(0, 1000)}… (${json.length} bytes of JSON)`);
  } catch {
    return toJson(inspect(result, { customInspect: false, breakLength: Infinity }).slice(0, 1000));
  }
}

/** A failure keeps its shape, however long its message is. */
export function toStoredFailure(result: unknown): string {
  return toJson(result, (_key, value) => (typeof value === "string" ? value.slice(0, 5000) : value));
}
