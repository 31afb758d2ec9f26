import { charsToText, readable } from "../text.js";
import { ENUMERATION, LAMBDA, LIST, Type, UNARY, type Raw } from "../values/types.js";
import { toPrintable } from "./scalars.js";

/** The members that are read here. The value classes import this file, so it cannot import their types. */
type Value =
  | { kind: "atom"; type: number; value: Raw }
  | { kind: "dictionary"; keys: Items; values: Items }
  | { kind: "function"; type: number; label: unknown; parts: readonly Value[] }
  | Items;
type Table = { kind: "table"; length: number; columns: readonly string[]; flip: { values: Items } };
type Items = { kind: "vector"; type: number; length: number; values: ArrayLike<Raw | Value> } | Table;

const MAX_ROWS = 10;
const MAX_ITEMS = 50;
const MAX_TEXT_LENGTH = 1000;
/** This bounds the whole, however the value nests. */
const MAX_VALUES = 500;

const more = (count: number, noun: string) => `… ${count} more ${noun}${count === 1 ? "" : "s"}`;
const cut = (text: string, length = text.length) =>
  length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}${more(length - MAX_TEXT_LENGTH, "character")}` : text;

function scalar(type: number, raw: Raw): unknown {
  if (typeof raw === "string" && raw.length > MAX_TEXT_LENGTH) return readable(cut(raw));
  const value = toPrintable(type)(raw);
  return typeof value === "object" && value !== null ? value.toJSON() : value;
}

/** The start of a kdb+ value as plain JavaScript, with a note wherever something is left out. */
export function preview(root: object): unknown {
  let left = MAX_VALUES;

  /** How many of `length` things there is room for, as each is shown. */
  function* shown(length: number, most: number): Generator<number> {
    for (let i = 0; i < Math.min(length, most) && left-- > 0; i++) yield i;
  }

  function array(length: number, noun: "row" | "item", item: (i: number) => unknown): unknown[] {
    const items = Array.from(shown(length, noun === "row" ? MAX_ROWS : MAX_ITEMS), item);
    return items.length < length ? [...items, more(length - items.length, noun)] : items;
  }

  function object(length: number, noun: string, entry: (i: number) => [string, unknown]): object {
    const entries = Array.from(shown(length, MAX_ITEMS), entry);
    if (entries.length < length) entries.push(["…", more(length - entries.length, noun).slice(2)]);
    return Object.fromEntries(entries);
  }

  function row({ columns, flip }: Table, index: number): object {
    const cells = (flip.values as { values: ArrayLike<unknown> }).values;
    return object(columns.length, "column", (i) => [cut(columns[i]!), item(cells[i] as Items, index)]);
  }

  function item(items: Items, i: number): unknown {
    if (items.kind === "table") return row(items, i);
    if (items.type === LIST) return show(items.values[i] as Value);
    const raw = items.values[i] as Raw;
    return scalar(items.type !== ENUMERATION ? items.type : typeof raw === "bigint" ? Type.long : Type.int, raw);
  }

  function dictionary(keys: Items, values: Items): unknown {
    if (keys.kind === "table" && values.kind === "table") {
      return array(keys.length, "row", (i) => ({ ...row(keys, i), ...row(values, i) }));
    }
    // A key that is itself a list or a row has no short name, so such a dictionary is shown as pairs.
    if (keys.kind === "table" || keys.type === LIST) {
      return array(keys.length, "item", (i) => [item(keys, i), item(values, i)]);
    }
    return object(keys.length, "key", (i) => [String(item(keys, i)), item(values, i)]);
  }

  function show(value: Value): unknown {
    switch (value.kind) {
      case "atom":
        return scalar(-value.type, value.value);
      case "dictionary":
        return dictionary(value.keys, value.values);
      case "function":
        if (value.type === LAMBDA) return show(value.parts[0]!);
        return value.type === UNARY && !value.label ? null : "<function>";
      case "table":
        return array(value.length, "row", (i) => row(value, i));
      case "vector":
        if (value.type !== Type.char) return array(value.length, "item", (i) => item(value, i));
        return cut(charsToText((value.values as Uint8Array).subarray(0, MAX_TEXT_LENGTH)), value.length);
    }
  }

  return show(root as Value);
}
