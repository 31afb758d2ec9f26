import { charsToText } from "../text.js";
import { nanosKind } from "../time/nanos.js";
import { cellOf, isRow, isTypedArray, keysOfRows } from "../values/from-js.js";
import { asTable, asVector, isKdbValue, type KdbValue, type Vector } from "../values/model.js";
import { LIST, Type, type Raw } from "../values/types.js";
import { formatItems, isFreeText, scalarType, toPrintable, type Scalar } from "./scalars.js";
import { toJson } from "./to-json.js";

const FORMULA = /^(\s*[=+\-@]|[\t\r])/;
const NUMBER = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i;
const NEEDS_QUOTES = /[",;\t\r\n]/;

/** A spreadsheet would run text that looks like a formula. A leading apostrophe makes it show the text. */
function textCell(text: string): string {
  const safe = FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function scalarCell(value: Scalar): string {
  if (typeof value !== "object") return Number.isNaN(value) ? "" : String(value);
  return value?.toJSON() ?? "";
}

function formatter(type: number): (raw: Raw) => string {
  const convert = toPrintable(type);
  return isFreeText(type) ? (raw) => textCell(scalarCell(convert(raw))) : (raw) => scalarCell(convert(raw));
}

function cell(value: unknown): string {
  if (typeof value === "string") return textCell(value);
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean") return scalarCell(value);
  if (nanosKind(value)) return scalarCell(value as Scalar);
  if (isKdbValue(value)) {
    if (value.kind === "atom") return formatter(scalarType(value))(value.value);
    if (value.kind === "vector" && value.type === Type.char) return textCell(charsToText(value.values));
  }
  const json = toJson(value);
  if (json === "null") return "";
  return textCell(json.startsWith('"') ? (JSON.parse(json) as string) : json);
}

/** A lone empty cell is quoted, because readers skip blank lines. */
const line = (cells: string[]) => `${cells.join(",") || '""'}\n`;

type Cells = (row: number) => string;

const cellsOf = (vector: Vector): Cells =>
  vector.type === LIST ? (row) => cell(vector.values[row]) : formatItems(vector, formatter);

function grid(header: string[] | undefined, length: number, columns: Cells[]): string {
  if (columns.length === 0) return "";
  const lines = header ? [line(header)] : [];
  for (let row = 0; row < length; row++) lines.push(line(columns.map((cells) => cells(row))));
  return lines.join("");
}

function kdbCsv(value: KdbValue): string {
  const table = asTable(value);
  if (table) {
    const columns = table.columns.map((_, i) => cellsOf(table.column(i)));
    return grid(table.columns.map(textCell), table.length, columns);
  }
  if (value.kind === "dictionary") {
    const across = (cells: Cells) => line(Array.from({ length: value.length }, (_, i) => cells(i)));
    return value.length ? across(cellsOf(asVector(value.keys))) + across(cellsOf(asVector(value.values))) : "";
  }
  if (value.kind !== "vector" || value.type === Type.char) return line([cell(value)]);
  return grid(undefined, value.length, [cellsOf(value)]);
}

/**
 * CSV for a table, a keyed table or an array of objects, with a header line. A dictionary or an object is one row, an
 * array of arrays has no header, and any other list is one column. A nested value is written as JSON.
 */
export function toCsv(value: unknown): string {
  if (isKdbValue(value)) return kdbCsv(value);
  if (value instanceof Map) return toCsv([[...value.keys()], [...value.values()]]);
  const isList = Array.isArray(value) || isTypedArray(value) || value instanceof Set;
  const rows = isList ? Array.from(value as Iterable<unknown>) : [value];
  if (!rows.every(isRow)) return rows.map((row) => line(Array.isArray(row) ? row.map(cell) : [cell(row)])).join("");
  const names = keysOfRows(rows);
  const columns = names.map((name) => (row: number) => cell(cellOf(rows[row]!, name)));
  return grid(names.map(textCell), rows.length, columns);
}
