import { invalidValue, show } from "../errors.js";
import { checkDepth } from "../limits.js";
import { encodeText } from "../text.js";
import { nanosKind } from "../time/nanos.js";
import { Atom, Dictionary, GENERIC_NULL, isKdbValue, list, tableOf, vector } from "./model.js";
import type { KdbValue, Table, Vector } from "./model.js";
import { toRaw, toVector } from "./raw.js";
import { simpleType, Type } from "./types.js";

export type Row = Record<string, unknown>;

/** Unsigned and 8-bit arrays widen to the next q type that holds them. */
const TYPED_ARRAYS: Record<string, number> = {
  Uint8Array: Type.byte,
  Uint8ClampedArray: Type.byte,
  Int8Array: Type.short,
  Int16Array: Type.short,
  Uint16Array: Type.int,
  Int32Array: Type.int,
  Uint32Array: Type.long,
  BigInt64Array: Type.long,
  BigUint64Array: Type.long,
  Float32Array: Type.real,
  Float64Array: Type.float,
};

export const isTypedArray = (value: unknown): value is NodeJS.TypedArray =>
  ArrayBuffer.isView(value) && !(value instanceof DataView);

export const isList = (value: unknown): value is Iterable<unknown> =>
  Array.isArray(value) || isTypedArray(value) || value instanceof Set;

export const hasToJson = (value: object): value is { toJSON(): unknown } =>
  typeof (value as { toJSON?: unknown }).toJSON === "function";

/** An object that stands for nothing but its own properties. */
export function isRow(value: unknown): value is Row {
  return Object.prototype.toString.call(value) === "[object Object]" && !isKdbValue(value) && !hasToJson(value as Row);
}

/** A row's own value, so that a column called `constructor` is not found on the prototype. */
export const cellOf = (row: Row, name: string) => (Object.hasOwn(row, name) ? row[name] : undefined);

export const chars = (text: string) => vector(Type.char, encodeText(text));
export const symbolsOf = (names: readonly unknown[]) => toVector(simpleType(Type.symbol), names);

/** The vector type that holds `value` as an item, if there is one. */
function itemType(value: unknown): number | undefined {
  if (typeof value === "number") return Type.float;
  if (typeof value === "bigint") return Type.long;
  if (typeof value === "boolean") return Type.boolean;
  if (typeof value !== "object") return undefined;
  if (isKdbValue(value)) return value.kind === "atom" ? -value.type : undefined;
  const kind = value instanceof Date ? "timestamp" : nanosKind(value);
  return kind && Type[kind];
}

export function fromJs(value: unknown, depth = 0): KdbValue {
  if (isKdbValue(value)) return value;
  if (value == null) return GENERIC_NULL;
  if (typeof value === "string") return chars(value);
  const type = itemType(value);
  if (type) return new Atom(-type, toRaw(simpleType(type), value));

  checkDepth(depth);
  if (Array.isArray(value)) return tableOfLikeRows(value, depth + 1) ?? vectorOf(value, depth + 1);
  if (isTypedArray(value)) return toVector(simpleType(TYPED_ARRAYS[value[Symbol.toStringTag]] ?? Type.float), value);
  if (value instanceof Set) return fromJs([...value], depth);
  if (value instanceof Map) return dictionaryOf([...(value as Map<unknown, unknown>)], depth + 1);
  if (typeof value === "object" && hasToJson(value)) return fromJs(value.toJSON(), depth + 1);
  if (!isRow(value)) throw invalidValue(`kdb+ has no form for ${show(value)}`);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return dictionaryOf(entries, depth + 1);
}

export const listOf = (items: readonly unknown[], depth: number) =>
  list(Array.from(items, (item) => fromJs(item, depth)));

/** As in q, atoms of one type make a simple vector. `null` among them becomes that type's null, if it has one. */
export function vectorOf(items: readonly unknown[], depth: number): Vector {
  const number = itemType(items.find((item) => item != null));
  if (number === undefined) return listOf(items, depth);
  const type = simpleType(number);
  for (const item of items) {
    if (item == null ? type.null === undefined : itemType(item) !== number) return listOf(items, depth);
  }
  return toVector(type, items);
}

function dictionaryOf(entries: [unknown, unknown][], depth: number): Dictionary {
  const keys = entries.map(([key]) => key);
  const values = entries.map(([, value]) => value);
  return new Dictionary(
    keys.every((key) => typeof key === "string") ? symbolsOf(keys) : vectorOf(keys, depth),
    // Entries are unrelated, so a null one does not take its neighbours' type.
    values.includes(null) ? listOf(values, depth) : vectorOf(values, depth),
  );
}

function tableOfLikeRows(rows: readonly unknown[], depth: number): Table | undefined {
  const names = isRow(rows[0]) ? Object.keys(rows[0]) : [];
  if (names.length === 0) return undefined;
  for (const row of rows) {
    if (!isRow(row)) return undefined;
    const keys = Object.keys(row);
    if (keys.length !== names.length || !names.every((name, i) => name === keys[i] || Object.hasOwn(row, name))) {
      return undefined;
    }
  }
  const cells = (name: string) => (rows as Row[]).map((row) => row[name]);
  const columns = names.map((name) => vectorOf(cells(name), depth));
  return tableOf(symbolsOf(names).values as string[], columns);
}

/** Every key that any row has, in the order first met. */
export function keysOfRows(rows: readonly Row[]): string[] {
  const names = new Set<string>();
  for (const row of rows) for (const name of Object.keys(row)) names.add(name);
  return [...names];
}
