import { types } from "node:util";
import { messageOf } from "../errors.js";

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === "object" && value !== null;
}

/** Errors from another realm count. */
export function isError(value: unknown): value is Error {
  try {
    return isObject(value) && (value instanceof Error || types.isNativeError(value));
  } catch {
    // A revoked proxy.
    return false;
  }
}

/** The pairs of a collection that keeps them out of its properties. */
export function pairsOf(value: object): [unknown, unknown][] | undefined {
  // Known by tag, because naming the global `Headers` loads all of `fetch`.
  const tag = (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  const isKeyed = types.isMap(value) || tag === "Headers" || tag === "URLSearchParams" || tag === "FormData";
  return isKeyed ? [...(value as Iterable<[unknown, unknown]>)] : undefined;
}

export function unreadable(thrown: unknown): string {
  return `[Unreadable: ${messageOf(thrown)}]`;
}

export function read(object: object, key: PropertyKey): unknown {
  try {
    return Reflect.get(object, key);
  } catch (error) {
    return unreadable(error);
  }
}
