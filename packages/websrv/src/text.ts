import { isPlainObject } from "@kc/internal";
import { isKdbValue, toJson } from "@kc/kdb";
import type { Args } from "./types.js";

/** A value for people to read: text as it is, nothing for a null, and JSON for a structure. */
export function toText(value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return String(value);
  const json = toJson(value);
  if (json === "null") return "";
  return json.startsWith('"') ? (JSON.parse(json) as string) : json;
}

/** A kdb+ table or keyed table, or an array of plain objects. */
export function isTabular(value: unknown): boolean {
  if (!isKdbValue(value)) return Array.isArray(value) && value.length > 0 && value.every(isPlainObject);
  return value.kind === "table" || (value.kind === "dictionary" && value.keys.kind === "table");
}

/** Every key that any row has, in the order first met. */
export function columnsOf(rows: readonly Args[]): string[] {
  const names = new Set<string>();
  for (const row of rows) for (const name of Object.keys(row)) names.add(name);
  return [...names];
}

export function cellsOf(row: Args, columns: readonly string[]): unknown[] {
  return columns.map((name) => (Object.hasOwn(row, name) ? row[name] : undefined));
}
