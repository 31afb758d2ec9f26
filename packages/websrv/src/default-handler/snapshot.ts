import { types } from "node:util";
import { isKdbValue, Timespan, Timestamp, toJs, toJson, type KdbValue } from "@kc/kdb";

const MAX_LEVELS = 8;
const MAX_VALUES = 50_000;
const MAX_TEXT_LENGTH = 10_000;
const LEFT_OUT = "…";

/** How many rows, items or keys a value has, if it is a collection. */
export function countOf(value: unknown): number | undefined {
  if (typeof value !== "object" || value === null || types.isProxy(value)) return undefined;
  if (isKdbValue(value)) return "length" in value ? value.length : undefined;
  if (types.isMap(value) || types.isSet(value)) return value.size;
  return Array.isArray(value) || types.isTypedArray(value) ? value.length : Object.keys(value).length;
}

function first<Item>(items: Iterable<Item>, count: number): Item[] {
  const taken = [];
  for (const item of items) if (taken.push(item) === count) break;
  return taken;
}

/** A bounded copy of a value as plain data, made without running its getters, its `toJSON` or a proxy's traps. */
export function snapshot(root: unknown, maxItems: number): unknown {
  let budget = MAX_VALUES;

  function copyKdb(value: KdbValue, level: number): unknown {
    if (value.kind === "atom" || value.kind === "function") return toJs(value) === value ? toJson(value) : toJs(value);
    if (value.kind === "vector" && value.type === 10) return copy(toJs(value.slice(0, MAX_TEXT_LENGTH + 1)), level);
    if (value.kind !== "dictionary") return copy(toJs(value.slice(0, maxItems)), level);
    const [keys, values] = [value.keys, value.values].map((half) =>
      Array.from(toJs(half.slice(0, maxItems)) as object[]),
    );
    const isKeyedTable = value.keys.kind === "table" && value.values.kind === "table";
    if (!isKeyedTable) return copy(new Map(keys!.map((key, i) => [key, values![i]])), level);
    return copy(
      keys!.map((key, i) => ({ ...key, ...values![i] })),
      level,
    );
  }

  function copyProperty(owner: object, key: string | number, level: number): unknown {
    const property = Object.getOwnPropertyDescriptor(owner, key);
    return property && !("value" in property) ? "[getter]" : copy(property?.value, level);
  }

  function copyObject(value: object, level: number): unknown {
    if (isKdbValue(value)) return copyKdb(value, level - 1);
    if (value instanceof Timestamp || value instanceof Timespan) return value.toJSON();
    if (types.isDate(value)) return new Date(value).toJSON();
    if (types.isSet(value)) return first(value, maxItems).map((item) => copy(item, level));
    if (types.isMap(value)) {
      const label = (key: unknown) => (typeof key === "string" ? key : toJson(copy(key, level)));
      return Object.fromEntries(first(value, maxItems).map(([key, item]) => [label(key), copy(item, level)]));
    }
    if (Array.isArray(value) || types.isTypedArray(value)) {
      return Array.from({ length: Math.min(value.length, maxItems) }, (_, i) => copyProperty(value, i, level));
    }
    return Object.fromEntries(first(Object.keys(value), maxItems).map((key) => [key, copyProperty(value, key, level)]));
  }

  function copy(value: unknown, level: number): unknown {
    budget--;
    if (types.isProxy(value)) return "[proxy]";
    if (typeof value === "function") return "[function]";
    if (typeof value === "symbol") return value.toString();
    if (typeof value === "string")
      return value.length > MAX_TEXT_LENGTH ? value.slice(0, MAX_TEXT_LENGTH) + LEFT_OUT : value;
    if (typeof value !== "object" || value === null) return value ?? null;
    return level < MAX_LEVELS && budget > 0 ? copyObject(value, level + 1) : LEFT_OUT;
  }

  return copy(root, 0);
}
