import { rule, type Rules } from "@kc/internal";
import { ItemBudget } from "../limits.js";
import { checkOptions, MAX_ITEMS_RULE } from "../options.js";
import { charsToText, readable } from "../text.js";
import { asTable, columnsOf, isGenericNull, isKdbValue, scalarType } from "../values/model.js";
import type { Atom, Dictionary, KdbValue, Table, Vector } from "../values/model.js";
import { LIST, Type, type Raw } from "../values/types.js";
import { longAsNumber, toScalar, type ToScalar } from "./scalars.js";

export interface ToJsOptions {
  /** With `number`, a long that a number cannot hold exactly is an error. @default "bigint" */
  longs?: "bigint" | "number";
  /**
   * The most JavaScript values to make. Each array, row, key and cell counts as one, and so does a whole string. A
   * larger value is refused before any of it is converted. @default no limit
   */
  maxItems?: number;
}

const RULES: Rules<ToJsOptions> = { longs: rule.oneOf("bigint", "number"), maxItems: MAX_ITEMS_RULE };

type Scalars = (type: number) => ToScalar;
type Entries = Record<string, unknown>;

const withLongsAsNumbers: Scalars = (type) => (type === Type.long ? longAsNumber : toScalar(type));

/**
 * A kdb+ value as plain JavaScript. Anything else is returned as it is.
 *
 * @example
 * toJs(k.table({ sym: k.symbol(["VOD"]), size: [100n] })); // [{ sym: "VOD", size: 100n }]
 */
export function toJs(value: Table, options?: ToJsOptions): Record<string, unknown>[];
export function toJs(value: unknown, options?: ToJsOptions): unknown;
export function toJs(value: unknown, options?: ToJsOptions): unknown {
  // `values.map(toJs)` passes an index here.
  if (options === undefined || typeof options === "number") return isKdbValue(value) ? convert(value, toScalar) : value;
  const { longs, maxItems = Infinity } = checkOptions("toJs", options, RULES);
  if (!isKdbValue(value)) return value;
  if (maxItems !== Infinity) charge(value, new ItemBudget(maxItems));
  return convert(value, longs === "number" ? withLongsAsNumbers : toScalar);
}

function charge(value: KdbValue, budget: ItemBudget): void {
  budget.spend(1);
  if (value.kind === "dictionary") {
    chargeItems(value.keys, budget);
    chargeItems(value.values, budget);
  } else if (value.kind === "table" || (value.kind === "vector" && value.type !== Type.char)) {
    chargeItems(value, budget);
  }
}

function chargeItems(items: Vector | Table, budget: ItemBudget): void {
  if (items.type === LIST) return items.values.forEach((item) => charge(item, budget));
  budget.spend(items.length);
  if (items.kind === "table") for (const column of columnsOf(items)) chargeItems(column, budget);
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

function items(vector: Vector | Table, scalars: Scalars): unknown[] {
  if (vector.kind === "table") return rows(vector, scalars);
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
  const filled = new Set<string>();
  for (const [index, column] of columnsOf(table).entries()) {
    const name = table.columns[index]!;
    if (filled.has(name)) continue;
    filled.add(name);
    const cells = items(column, scalars);
    for (let i = 0; i < cells.length; i++) result[i]![name] = cells[i];
  }
  return result;
}

/** KX's c.js writes an object's keys as a general list of symbols, which q reads as a symbol vector. */
function symbolsIn(keys: Vector | Table): readonly string[] | undefined {
  if (keys.type === Type.symbol) return keys.values;
  if (keys.type !== LIST || !keys.values.every((key) => key.type === -Type.symbol)) return undefined;
  return keys.values.map((key) => (key as Atom).value as string);
}

function dictionary(value: Dictionary, scalars: Scalars): unknown {
  const keyed = asTable(value);
  if (keyed) return rows(keyed, scalars);
  const { keys } = value;
  const values = items(value.values, scalars);
  const names = symbolsIn(keys)?.map(readable);
  const entries = new Map<unknown, unknown>();
  for (const [i, key] of (names ?? items(keys, scalars)).entries()) {
    // q finds the first of repeated keys.
    if (!entries.has(key)) entries.set(key, values[i]);
  }
  return names || keys.length === 0 ? Object.fromEntries(entries) : entries;
}
