import { types } from "node:util";
import { checkDepth } from "../limits.js";
import { hasToJson, isTypedArray, type Row } from "../values/from-js.js";
import { isKdbValue } from "../values/model.js";
import { kdbJson, keyJson } from "./kdb-json.js";

/**
 * JSON for a kdb+ value, or for JavaScript with kdb+ values and bigints anywhere inside. It follows `JSON.stringify`,
 * but that a `Map` is an object, and a `Set` or a typed array is an array.
 */
export function toJson(value: unknown): string {
  return (isOrdinary(value, 0) ? JSON.stringify(value) : write(value, 0)) ?? "null";
}

/** Whether `JSON.stringify`, which is several times faster, gives the right text. */
function isOrdinary(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "bigint";
  checkDepth(depth);
  if (Array.isArray(value)) return value.every((item) => isOrdinary(item, depth + 1));
  if (Object.getPrototypeOf(value) !== Object.prototype) return value instanceof Date;
  if (hasToJson(value)) return false;
  for (const key in value) if (!isOrdinary((value as Row)[key], depth + 1)) return false;
  return true;
}

function write(value: unknown, depth: number): string | undefined {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (isKdbValue(value)) return kdbJson(value);

  checkDepth(depth);
  if (Array.isArray(value) || isTypedArray(value) || value instanceof Set) {
    return `[${Array.from(value as Iterable<unknown>, (item) => write(item, depth + 1) ?? "null").join(",")}]`;
  }
  if (hasToJson(value)) return write(value.toJSON(), depth + 1);
  if (types.isBoxedPrimitive(value)) return write(value.valueOf(), depth + 1);

  let text = "";
  for (const [key, item] of value instanceof Map ? (value as Map<unknown, unknown>) : Object.entries(value)) {
    const json = write(item, depth + 1);
    if (json !== undefined) text += `${text && ","}${keyJson(write(key, depth + 1) ?? "null")}:${json}`;
  }
  return `{${text}}`;
}
