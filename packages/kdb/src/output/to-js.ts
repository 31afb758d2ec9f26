import { invalidOption, show } from "../errors.js";
import { charsToText, readable } from "../text.js";
import { asTable, asVector, isGenericNull, isKdbValue } from "../values/model.js";
import type { Dictionary, KdbValue, Table, Vector } from "../values/model.js";
import { LIST, Type, type Raw } from "../values/types.js";
import { longAsNumber, scalarType, toScalar, type ToScalar } from "./scalars.js";

export interface ToJsOptions {
  /** With `number`, a long that a number cannot hold exactly is an error. @default "bigint" */
  longs?: "bigint" | "number";
}

type Scalars = (type: number) => ToScalar;
type Entries = Record<string, unknown>;

const withLongsAsNumbers: Scalars = (type) => (type === Type.long ? longAsNumber : toScalar(type));

/** A kdb+ value as plain JavaScript. Anything else is returned as it is. */
export function toJs(value: Table, options?: ToJsOptions): Record<string, unknown>[];
export function toJs(value: unknown, options?: ToJsOptions): unknown;
export function toJs(value: unknown, { longs = "bigint" }: ToJsOptions = {}): unknown {
  if (longs !== "bigint" && longs !== "number") throw invalidOption(`longs is ${show(longs)}. Use bigint or number.`);
  return isKdbValue(value) ? convert(value, longs === "number" ? withLongsAsNumbers : toScalar) : value;
}

function convert(value: KdbValue, scalars: Scalars): unknown {
  switch (value.kind) {
    case "atom":
      return scalars(scalarType(value))(value.value);
    case "vector":
      return value.type === Type.char ? charsToText(value.values) : items(value, scalars);
    case "table":
      return rows(value, scalars);
    case "dictionary":
      return dictionary(value, scalars);
    case "function":
      return isGenericNull(value) ? null : value;
  }
}

function items(vector: Vector, scalars: Scalars): unknown[] {
  if (vector.type === LIST) return vector.values.map((item) => convert(item, scalars));
  const toItem = scalars(scalarType(vector));
  const values: ArrayLike<Raw> = vector.values;
  const result = new Array<unknown>(values.length);
  for (let i = 0; i < values.length; i++) result[i] = toItem(values[i]!);
  return result;
}

function rows(table: Table, scalars: Scalars): Entries[] {
  // Copying a template gives every row one shape, and makes a column called `__proto__` an ordinary property.
  const template: Entries = Object.fromEntries(table.columns.map((name) => [name, null]));
  const result = Array.from({ length: table.length }, () => ({ ...template }));
  for (const name of Object.keys(template)) {
    const cells = items(table.column(name), scalars);
    for (let i = 0; i < cells.length; i++) result[i]![name] = cells[i];
  }
  return result;
}

function dictionary(value: Dictionary, scalars: Scalars): unknown {
  const keyed = asTable(value);
  if (keyed) return rows(keyed, scalars);
  const keys = asVector(value.keys);
  const values = items(asVector(value.values), scalars);
  const entries = new Map<unknown, unknown>();
  for (const [i, key] of (keys.type === Type.symbol ? keys.values.map(readable) : items(keys, scalars)).entries()) {
    // q finds the first of repeated keys.
    if (!entries.has(key)) entries.set(key, values[i]);
  }
  return keys.type === Type.symbol || keys.length === 0 ? Object.fromEntries(entries) : entries;
}
