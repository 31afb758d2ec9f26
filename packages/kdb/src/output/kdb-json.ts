import { overLimit } from "../errors.js";
import { joinText, Output, piecesOf, type Steps } from "../pieces.js";
import { readable } from "../text.js";
import { asTable, columnsOf, isGenericNull, itemAt, scalarType, symbols } from "../values/model.js";
import type { Dictionary, KdbValue, Table, Vector } from "../values/model.js";
import { LAMBDA, LIST, Type } from "../values/types.js";
import { Cells, formatItem, plainExcept, writeChars, type Dialect } from "./cells.js";
import { writeItem, writeRows, type Column } from "./rows.js";

const PLAIN = plainExcept('"\\');
/** Each key inside a key is escaped once more, which doubles its backslashes. */
const MAX_KEY_NESTING = 4;

export const JSON_DIALECT: Dialect = {
  quotes: true,
  null: "null",
  marksFloats: false,
  plain: PLAIN,
  plainFirst: PLAIN,
  text: (text) => JSON.stringify(text),
  scalar(value) {
    if (typeof value === "string") return `"${value}"`;
    if (typeof value === "object") return value === null ? "null" : `"${value.toJSON()}"`;
    // JSON has no infinities, and `null` would make them look like missing values.
    return value === Infinity || value === -Infinity ? `"${value}"` : String(value);
  },
};

export class JsonOutput extends Output {
  /** See `RowWriter.keepsShape`. */
  static readonly keepsShapes = [new JsonOutput(), new Cells(JSON_DIALECT, symbols([]))];

  /** How many keys this text is inside. */
  keyNesting = 0;
}

/** What goes inside a JSON array, or on the lines of NDJSON. */
export interface Items {
  length: number;
  /** The separator is one ASCII character. */
  write(separator: string): Steps;
}

/** A JSON key must be a string, so any other key becomes the string of its JSON. */
export function keyJson(outer: JsonOutput, write: (out: JsonOutput) => Steps | void): string {
  if (outer.keyNesting > MAX_KEY_NESTING) {
    throw overLimit(`JSON cannot be written for keys that nest more than ${MAX_KEY_NESTING} levels inside other keys`);
  }
  const out = new JsonOutput();
  out.keyNesting = outer.keyNesting + 1;
  const json = joinText(piecesOf(out, write(out)));
  return json.startsWith('"') ? json : JSON.stringify(json);
}

export function listedItems(out: JsonOutput, length: number, column: Column): Items {
  return { length, write: (separator) => writeItems(out, length, column, separator.charCodeAt(0)) };
}

function* writeItems(out: JsonOutput, length: number, column: Column, separator: number): Steps {
  for (let i = 0; i < length; i++) {
    if (i > 0) out.byte(separator);
    const steps = writeItem(out, column, i);
    if (steps) yield* steps;
    if (out.isFull) yield;
  }
}

export function* writeArray(out: JsonOutput, items: Items): Steps {
  out.text("[");
  yield* items.write(",");
  out.text("]");
}

function columnOf(out: JsonOutput, items: Vector | Table): Column {
  if (items.kind === "vector" && items.type !== LIST) return new Cells(JSON_DIALECT, items);
  return (i) => writeKdbJson(out, itemAt(items, i));
}

function rowsOf(out: JsonOutput, table: Table): Items {
  const { length } = table;
  const labels = table.columns.map((name, i) => `${i ? "," : "{"}${JSON.stringify(name)}:`);
  const columns = columnsOf(table).map((column) => columnOf(out, column));
  return { length, write: (separator) => writeRows(out, columns, length, { labels, ending: "}", separator }) };
}

/** The rows or items of a value whose JSON is an array. */
export function kdbItems(out: JsonOutput, value: KdbValue): Items | undefined {
  const table = asTable(value);
  if (table) return rowsOf(out, table);
  if (value.kind !== "vector" || value.type === Type.char) return undefined;
  return listedItems(out, value.length, columnOf(out, value));
}

function* writeDictionary(out: JsonOutput, { keys, values }: Dictionary): Steps {
  const column = columnOf(out, values);
  const seen = new Set<string>();
  out.text("{");
  for (let i = 0; i < keys.length; i++) {
    const label =
      keys.type === Type.symbol
        ? JSON.stringify(readable(keys.values[i]!))
        : keyJson(out, (inner) => writeKdbJson(inner, itemAt(keys, i)));
    // q finds the first of repeated keys.
    if (seen.has(label)) continue;
    out.text(`${seen.size > 0 ? "," : ""}${label}:`);
    seen.add(label);
    const steps = writeItem(out, column, i);
    if (steps) yield* steps;
    if (out.isFull) yield;
  }
  out.text("}");
}

export function writeKdbJson(out: JsonOutput, value: KdbValue): Steps | void {
  if (value.kind === "atom") return out.text(formatItem(JSON_DIALECT, scalarType(value), value.value));
  if (value.kind === "function") {
    if (value.type === LAMBDA) return writeKdbJson(out, value.parts[0]!);
    return out.text(isGenericNull(value) ? "null" : '"<function>"');
  }
  if (value.type === Type.char) return writeChars(out, JSON_DIALECT, value.values);
  const items = kdbItems(out, value);
  return items ? writeArray(out, items) : writeDictionary(out, value as Dictionary);
}
