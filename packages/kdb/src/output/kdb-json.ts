import { charsToText, readable } from "../text.js";
import { asTable, asVector, isGenericNull } from "../values/model.js";
import type { Dictionary, KdbFunction, KdbValue, Table, Vector } from "../values/model.js";
import { LAMBDA, LIST, Type, type Raw } from "../values/types.js";
import { formatItems, isFreeText, scalarType, toPrintable, type Scalar } from "./scalars.js";

function scalarJson(value: Scalar): string {
  if (typeof value === "string") return `"${value}"`;
  if (typeof value === "object") return value === null ? "null" : `"${value.toJSON()}"`;
  // JSON has no infinities, and `null` would make them look like missing values.
  return value === Infinity || value === -Infinity ? `"${value}"` : String(value);
}

function formatter(type: number): (raw: Raw) => string {
  const convert = toPrintable(type);
  return isFreeText(type) ? (raw) => JSON.stringify(convert(raw)) : (raw) => scalarJson(convert(raw));
}

function itemsOf(vector: Vector): (i: number) => string {
  return vector.type === LIST ? (i) => kdbJson(vector.values[i]!) : formatItems(vector, formatter);
}

function array(length: number, item: (i: number) => string): string {
  const items = new Array<string>(length);
  for (let i = 0; i < length; i++) items[i] = item(i);
  return `[${items.join(",")}]`;
}

function tableJson(table: Table): string {
  const labels = table.columns.map((name, i) => `${i ? "," : "{"}${JSON.stringify(name)}:`);
  const cells = table.columns.map((_, i) => itemsOf(table.column(i)));
  return array(table.length, (row) => {
    let text = "";
    for (let i = 0; i < cells.length; i++) text += labels[i]! + cells[i]!(row);
    return `${text}}`;
  });
}

/** A JSON key must be a string, so any other key becomes the string of its JSON. */
export const keyJson = (json: string) => (json.startsWith('"') ? json : JSON.stringify(json));

function dictionaryJson(dictionary: Dictionary): string {
  const keyed = asTable(dictionary);
  if (keyed) return tableJson(keyed);
  const keys = asVector(dictionary.keys);
  const key = keys.type === Type.symbol ? (i: number) => JSON.stringify(readable(keys.values[i]!)) : itemsOf(keys);
  const value = itemsOf(asVector(dictionary.values));
  const entries = new Map<string, string>();
  for (let i = 0; i < keys.length; i++) {
    const label = keyJson(key(i));
    if (!entries.has(label)) entries.set(label, `${label}:${value(i)}`);
  }
  return `{${[...entries.values()].join(",")}}`;
}

function functionJson(value: KdbFunction): string {
  if (isGenericNull(value)) return "null";
  return value.type === LAMBDA ? kdbJson(value.parts[0]!) : '"<function>"';
}

export function kdbJson(value: KdbValue): string {
  switch (value.kind) {
    case "atom":
      return formatter(scalarType(value))(value.value);
    case "vector":
      return value.type === Type.char ? JSON.stringify(charsToText(value.values)) : array(value.length, itemsOf(value));
    case "table":
      return tableJson(value);
    case "dictionary":
      return dictionaryJson(value);
    case "function":
      return functionJson(value);
  }
}
