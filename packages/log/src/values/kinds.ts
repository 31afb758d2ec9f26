import { types } from "node:util";
import { isError, messageOf } from "@kc/internal";

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === "object" && value !== null;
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

/** A serializer may be there to hide something, so if it throws, only an error is written without it. */
export function serialized(serializer: (value: unknown) => unknown, value: unknown): unknown {
  try {
    return serializer(value);
  } catch (error) {
    return isError(value) ? value : unreadable(error);
  }
}
