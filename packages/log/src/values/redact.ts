import { inspect, types } from "node:util";
import { isError, isObject, pairsOf, read, unreadable } from "./kinds.js";

/** The keys to mask, in lower case. */
export type Secrets = ReadonlySet<string>;

export const noSecrets: Secrets = new Set();
export const redacted = "[Redacted]";
export const maxDepth = 64;

/** A dotted path, which pino's users will try, masks its last key. */
export function secretsOf(keys: readonly string[]): Secrets {
  const names = keys.flatMap((key) => [key, key.slice(key.lastIndexOf(".") + 1)]);
  return names.length > 0 ? new Set(names.map((name) => name.toLowerCase())) : noSecrets;
}

export function isSecret(key: unknown, secrets: Secrets): boolean {
  return secrets.size > 0 && typeof key === "string" && secrets.has(key.toLowerCase());
}

const label = (text: string) => ({ [inspect.custom]: () => text, toJSON: () => text });
const circular = label("[Circular]");
const tooDeep = label("[Too deep]");

/** The value with its secrets masked. Only the objects on the way to one are copied, and they keep their class. */
export function redact(value: unknown, secrets: Secrets): unknown {
  return secrets.size === 0 || !isObject(value) ? value : new Redaction(secrets).visit(value, 0);
}

class Redaction {
  readonly #results = new Map<object, unknown>();

  constructor(private readonly secrets: Secrets) {}

  visit(value: unknown, depth: number): unknown {
    if (!isObject(value) || ArrayBuffer.isView(value)) return value;
    if (this.#results.has(value)) return this.#results.get(value);
    if (depth > maxDepth) return tooDeep;
    // A reference back must not lead to the original, which still has its secrets.
    this.#results.set(value, circular);
    let result: unknown;
    try {
      result = this.#collection(value, depth + 1) ?? this.#properties(value, depth + 1);
      if (result === value) result = this.#privateState(value, depth + 1);
    } catch (error) {
      result = unreadable(error);
    }
    this.#results.set(value, result);
    return result;
  }

  #member(key: unknown, value: unknown, depth: number): unknown {
    return isSecret(key, this.secrets) ? redacted : this.visit(value, depth);
  }

  #collection(source: object, depth: number): object | undefined {
    const isSet = types.isSet(source);
    const pairs = isSet ? [...source].map((member) => [undefined, member]) : pairsOf(source);
    if (!pairs) return undefined;
    const masked = pairs.map(([key, value]) => [this.visit(key, depth), this.#member(key, value, depth)] as const);
    if (masked.every((pair, index) => pair.every((part, side) => Object.is(part, pairs[index]![side])))) return source;
    return isSet ? new Set(masked.map(([, member]) => member)) : new Map(masked);
  }

  #properties(source: object, depth: number): object {
    const changes: PropertyDescriptorMap = Object.create(null) as PropertyDescriptorMap;
    for (const key of Reflect.ownKeys(source)) {
      const { value, enumerable } = Object.getOwnPropertyDescriptor(source, key) as Descriptor;
      const masked = this.#member(key, value, depth);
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
    return custom.call(source, maxDepth, { ...inspect.defaultOptions, stylize: String }, inspect);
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
  return Object.defineProperties(copy, { ...properties, ...changes });
}
