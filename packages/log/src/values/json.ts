import { types } from "node:util";
import { isError } from "@kc/internal";
import { isObject, pairsOf, read, unreadable } from "./kinds.js";
import { REDACTED, type Mask } from "./mask.js";
import { MAX_DEPTH } from "./rewrite.js";
import { standInFor } from "./stand-in.js";
import { toText } from "./text.js";

const MAX_VALUES = 100_000;
const TRUNCATED = "[Truncated]";

/**
 * Plain data that pino can write whole, with the values of secret keys hidden. Secrets inside its strings are left for
 * `scrubJson`. `JSON.stringify` would turn an error or a `Map` into `{}`. Never throws.
 */
export function toJson(value: unknown, mask: Mask): unknown {
  if (typeof value === "string") return mask.search(value);
  return typeof value === "number" ? value : new Conversion(mask).visit(value);
}

/** A result of `toJson`, without the values that `mask` has hidden anywhere in the record. */
export function scrubJson(json: unknown, mask: Mask): unknown {
  if (typeof json === "string") return mask.scrub(json);
  if (typeof json === "number" || typeof json === "bigint") return mask.scrub(`${json}`) === REDACTED ? REDACTED : json;
  if (Array.isArray(json)) return json.map((member) => scrubJson(member, mask));
  if (!isObject(json)) return json;
  return Object.fromEntries(Object.entries(json).map(([key, value]) => [mask.scrubKey(key), scrubJson(value, mask)]));
}

class Conversion {
  readonly #mask: Mask;
  readonly #ancestors: object[] = [];
  #valuesLeft = MAX_VALUES;

  constructor(mask: Mask) {
    this.#mask = mask;
  }

  visit(value: unknown): unknown {
    this.#valuesLeft--;
    if (typeof value === "string") return this.#mask.search(value);
    // A number has the same digits, and keeps pino on its fast path.
    if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
    if (typeof value === "symbol") return value.toString();
    if (!isObject(value)) return typeof value === "function" ? undefined : value;
    if (this.#ancestors.includes(value)) return "[Circular]";
    if (this.#ancestors.length > MAX_DEPTH) return "[Too deep]";
    this.#ancestors.push(value);
    try {
      return this.#object(value);
    } catch (error) {
      return unreadable(error);
    } finally {
      this.#ancestors.pop();
    }
  }

  #object(value: object): unknown {
    if (isError(value)) return this.#record(errorPairs(value));
    if (Array.isArray(value) || types.isSet(value) || types.isTypedArray(value)) return this.#list(value);
    if (types.isRegExp(value)) return String(value);
    const standIn = standInFor(value);
    if (standIn !== value) return this.visit(standIn);
    const { toJSON } = value as { toJSON?: unknown };
    const own: unknown = typeof toJSON === "function" ? toJSON.call(value) : value;
    if (own !== value) return this.visit(own);
    return this.#record(pairsOf(value) ?? propertyPairs(value, Object.keys(value)));
  }

  #list(members: Iterable<unknown>): unknown[] {
    const list = [];
    for (const member of members) {
      if (this.#valuesLeft <= 0) return [...list, TRUNCATED];
      list.push(this.visit(member));
    }
    return list;
  }

  #record(pairs: [unknown, unknown][]): object {
    const converted: [string, unknown][] = [];
    for (const [key, value] of pairs) {
      const isFull = this.#valuesLeft <= 0;
      const json = isFull ? TRUNCATED : this.#mask.covers(key) ? this.#mask.hide(value) : this.visit(value);
      converted.push([this.#mask.search(toText(key, this.#mask)), json]);
      if (isFull) break;
    }
    return Object.fromEntries(converted);
  }
}

function propertyPairs(object: object, keys: string[]): [string, unknown][] {
  return keys.map((key) => [key, read(object, key)]);
}

/** `type`, `message` and `stack` are the names that pino's tools look for. */
function errorPairs(error: Error): [string, unknown][] {
  const hidden = ["message", "stack", "cause", "errors"].filter((key) => key in error);
  const type = error.name === "Error" ? error.constructor.name : error.name;
  return [["type", type], ...propertyPairs(error, [...new Set([...hidden, ...Object.keys(error)])])];
}
