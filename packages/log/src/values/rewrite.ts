import { inspect, types } from "node:util";
import { isError } from "@kc/internal";
import { isObject, pairsOf, read, unreadable } from "./kinds.js";
import type { Mask } from "./mask.js";
import { standInFor } from "./stand-in.js";

export const MAX_DEPTH = 64;

const label = (text: string) => ({ [inspect.custom]: () => text, toJSON: () => text });
const CIRCULAR = label("[Circular]");
const TOO_DEEP = label("[Too deep]");

/** The value as `inspect` may see it: with its secrets masked, and with stand-ins. A list shows `maxItems` members. */
export function forText(value: unknown, mask: Mask, maxItems: number): unknown {
  return new Rewrite(mask, maxItems).visit(value, 0);
}

/** The value with its secrets masked. A serializer is written for a real request, so it gets the request itself. */
export function forSerializer(value: unknown, mask: Mask): unknown {
  try {
    if (!isObject(value) || standInFor(value) !== value) return value;
  } catch (error) {
    return unreadable(error);
  }
  return new Rewrite(mask, Infinity).visit(value, 0);
}

/** Only the objects on the way to a change are copied, and they keep their class. */
class Rewrite {
  readonly #mask: Mask;
  readonly #maxItems: number;
  /** Whether the result goes to `inspect`, which sees more than other code can. */
  readonly #hidesOpaque: boolean;
  readonly #results = new Map<object, unknown>();

  constructor(mask: Mask, maxItems: number) {
    this.#mask = mask;
    this.#maxItems = maxItems;
    this.#hidesOpaque = maxItems !== Infinity;
  }

  visit(value: unknown, depth: number): unknown {
    // A string is searched before `inspect` escapes it, which would hide where a key or its value ends.
    if (typeof value === "string") return this.#mask.search(value);
    if (typeof value === "function") return this.#hidesOpaque ? withoutProperties(value) : value;
    if (!isObject(value) || ArrayBuffer.isView(value)) return value;
    if (this.#results.has(value)) return this.#results.get(value);
    if (depth > MAX_DEPTH) return TOO_DEEP;
    // A reference back must not lead to the original, which still has its secrets.
    this.#results.set(value, CIRCULAR);
    let result: unknown;
    try {
      result = this.#object(value, depth + 1);
    } catch (error) {
      result = unreadable(error);
    }
    this.#results.set(value, result);
    return result;
  }

  #object(source: object, depth: number): unknown {
    const standIn = standInFor(source);
    if (standIn !== source) return this.visit(standIn, depth);
    if (this.#hidesOpaque && isOpaque(source)) return label(`${String(read(source, Symbol.toStringTag))} { <hidden> }`);
    if (Array.isArray(source) && source.length > this.#maxItems) return this.#head(source, depth);
    const result = this.#collection(source, depth) ?? this.#properties(source, depth);
    return result === source ? this.#privateState(source, depth) : result;
  }

  #member(key: unknown, value: unknown, depth: number): unknown {
    return this.#mask.covers(key) ? this.#mask.hide(value) : this.visit(value, depth);
  }

  /** The members that will not be shown are not read. */
  #head(source: unknown[], depth: number): unknown[] {
    const head = source.slice(0, this.#maxItems).map((member) => this.visit(member, depth));
    head.length = source.length;
    return head;
  }

  #collection(source: object, depth: number): object | undefined {
    const isSet = types.isSet(source);
    const isNative = isSet || types.isMap(source);
    const pairs = isNative ? source.entries() : pairsOf(source);
    if (!pairs) return undefined;
    const head: [unknown, unknown][] = [];
    // Properties added to a collection are printed too, so a copy goes without them.
    let isSame = Object.keys(source).length === 0;
    for (const [key, value] of pairs) {
      if (isNative && head.length === this.#maxItems) break;
      const newKey = this.visit(key, depth);
      const newValue = isSet ? newKey : this.#member(key, value, depth);
      head.push([newKey, newValue]);
      isSame &&= Object.is(newKey, key) && Object.is(newValue, value);
    }
    if (isSame) return source;
    // The rest is counted, but never shown.
    const all = isNative ? head.concat([...source.entries()].slice(head.length)) : head;
    return isSet ? new Set(all.map(([member]) => member)) : new Map(all);
  }

  #properties(source: object, depth: number): object {
    const changes: PropertyDescriptorMap = Object.create(null) as PropertyDescriptorMap;
    for (const key of Reflect.ownKeys(source)) {
      const { value, enumerable } = Object.getOwnPropertyDescriptor(source, key) as Descriptor;
      // A getter is called only for a secret key, since the record may hold its value elsewhere too.
      const masked = this.#member(key, this.#mask.covers(key) ? read(source, key) : value, depth);
      if (!Object.is(masked, value)) changes[key] = { value: masked, enumerable, writable: true, configurable: true };
    }
    return Reflect.ownKeys(changes).length > 0 ? copyWith(source, changes) : source;
  }

  /** Private fields cannot be copied, so an object that would print a secret from one gives way to a plain one. */
  #privateState(source: object, depth: number): unknown {
    const shown = shownBy(source);
    if (!isObject(shown) || shown === source) return source;
    const masked = this.visit(shown, depth);
    return masked === shown ? source : masked;
  }
}

/** `inspect` can see what these hold, but no other code can, so a secret in one could not be masked. */
function isOpaque(value: object): boolean {
  return types.isPromise(value) || types.isMapIterator(value) || types.isSetIterator(value);
}

function withoutProperties(func: { name: string }): unknown {
  try {
    return Object.keys(func).length === 0 ? func : label(`[Function: ${func.name}]`);
  } catch (error) {
    return unreadable(error);
  }
}

/** What an object prints in place of its own properties, if anything. */
function shownBy(source: object): unknown {
  const { [inspect.custom]: custom, [Symbol.toStringTag]: tag } = source as Record<symbol, unknown>;
  if (typeof custom !== "function") return undefined;
  // Those of `fetch` print as finished text, and after Node 20 their headers are private.
  if (tag === "Request" || tag === "Response") {
    const names = [tag === "Request" ? "method" : "status", "url", "headers"];
    return Object.fromEntries(names.map((name) => [name, read(source, name)]));
  }
  try {
    return custom.call(source, MAX_DEPTH, { ...inspect.defaultOptions, stylize: String }, inspect);
  } catch {
    return undefined;
  }
}

type Descriptor = { value?: unknown; enumerable?: boolean };

function copyWith(source: object, changes: PropertyDescriptorMap): object {
  const properties: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(source);
  // An error's stack can be an accessor that answers only for the original.
  if (isError(source)) properties.stack = { value: read(source, "stack"), writable: true, configurable: true };
  const copy: object = Array.isArray(source) ? [] : isError(source) ? new Error() : {};
  Object.setPrototypeOf(copy, Object.getPrototypeOf(source) as object | null);
  Object.defineProperties(copy, { ...properties, ...changes });
  // A way of printing that reads private fields fails on the copy, which then prints its properties.
  const cannotPrint = inspect.custom in copy && shownBy(copy) === undefined;
  return cannotPrint ? Object.defineProperty(copy, inspect.custom, { value: undefined }) : copy;
}
