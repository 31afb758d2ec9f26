import { types } from "node:util";
import { isError, isObject, pairsOf, read, unreadable } from "./kinds.js";
import { isSecret, maxDepth, redacted, type Secrets } from "./redact.js";
import { toText } from "./text.js";

const maxValues = 100_000;
const truncated = "[Truncated]";

/**
 * Plain data that pino can write whole, with secrets masked. `JSON.stringify` would turn an error or a `Map` into
 * `{}`. A BigInt is left to pino, which writes its digits. Never throws.
 */
export function toJson(value: unknown, secrets: Secrets): unknown {
  return typeof value === "string" || typeof value === "number" ? value : new Conversion(secrets).visit(value);
}

class Conversion {
  readonly #ancestors: object[] = [];
  #valuesLeft = maxValues;

  constructor(private readonly secrets: Secrets) {}

  visit(value: unknown): unknown {
    this.#valuesLeft--;
    if (typeof value === "symbol") return value.toString();
    if (!isObject(value)) return typeof value === "function" ? undefined : value;
    if (this.#ancestors.includes(value)) return "[Circular]";
    if (this.#ancestors.length > maxDepth) return "[Too deep]";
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
    const { toJSON } = value as { toJSON?: unknown };
    const own: unknown = typeof toJSON === "function" ? toJSON.call(value) : value;
    if (own !== value) return this.visit(own);
    return this.#record(pairsOf(value) ?? propertyPairs(value, Object.keys(value)));
  }

  #list(members: Iterable<unknown>): unknown[] {
    const list = [];
    for (const member of members) {
      if (this.#valuesLeft <= 0) return [...list, truncated];
      list.push(this.visit(member));
    }
    return list;
  }

  #record(pairs: [unknown, unknown][]): object {
    const converted: [string, unknown][] = [];
    for (const [key, value] of pairs) {
      const isFull = this.#valuesLeft <= 0;
      const json = isFull ? truncated : isSecret(key, this.secrets) ? redacted : this.visit(value);
      converted.push([toText(key, this.secrets), json]);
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
