import { MAX_DEPTH } from "../limits.js";
import { isKdbValue, type KdbValue } from "./model.js";
import { LIST, simpleType, Type } from "./types.js";

const POINTER_BYTES = 8;
const OBJECT_BYTES = 32;
/** Each item of a general list is an object, and most have a typed array of their own. */
const LIST_ITEM_BYTES = 200;
const GUID_BYTES = 64;

/** Roughly the memory that one item of a vector takes, apart from the content of a general list's. Symbols are shared. */
export function bytesPerItem(type: number): number {
  if (type === LIST) return LIST_ITEM_BYTES;
  return type === Type.guid ? GUID_BYTES : simpleType(type).width || POINTER_BYTES;
}

/**
 * Roughly the bytes of memory that a kdb+ value or plain JavaScript takes. The walk stops once it has passed `limit`,
 * so `sizeOf(value, limit) <= limit` is quick for a value of any size.
 */
export function sizeOf(value: unknown, limit = Infinity): number {
  return measure(value, limit, 0);
}

function measure(value: unknown, limit: number, depth: number): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 0;
  if (depth > MAX_DEPTH) return Infinity;
  if (Array.isArray(value)) return measureAll(value, OBJECT_BYTES + value.length * POINTER_BYTES, limit, depth);
  if (Object.getPrototypeOf(value) !== Object.prototype) {
    if (isKdbValue(value)) return measureKdb(value, limit, depth);
    if (ArrayBuffer.isView(value)) return value.byteLength;
    if (value instanceof Map || value instanceof Set) return measureAll(value, value.size * OBJECT_BYTES, limit, depth);
  }
  let bytes = OBJECT_BYTES;
  for (const key in value) {
    bytes += POINTER_BYTES + measure((value as Record<string, unknown>)[key], limit - bytes, depth + 1);
    if (bytes > limit || bytes === Infinity) break;
  }
  return bytes;
}

function measureAll(items: Iterable<unknown>, bytes: number, limit: number, depth: number): number {
  for (const item of items) {
    if (bytes > limit || bytes === Infinity) break;
    bytes += measure(item, limit - bytes, depth + 1);
  }
  return bytes;
}

function measureKdb(value: KdbValue, limit: number, depth: number): number {
  if (value.kind === "table") return measureKdb(value.flip, limit, depth);
  if (value.kind === "dictionary") return measureAll([value.keys, value.values], 0, limit, depth);
  if (value.kind !== "vector") return 0;
  if (value.type === LIST) return measureAll(value.values, value.length * LIST_ITEM_BYTES, limit, depth);
  return value.type === 20 ? value.values.byteLength : value.length * bytesPerItem(value.type);
}
