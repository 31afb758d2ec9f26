// A query, a form and a path hold only text. This file reads it as the values that an endpoint describes.
import { isPlainObject } from "@kc/internal";
import type { DefaultType } from "@kc/ns";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { invalidParameter } from "../errors.js";
import { parseRequestJson, toInteger } from "../json.js";
import type { Args } from "../types.js";
import { choicesOf, describeSchema, typesOf, type JsonSchema } from "./json-schema.js";

function parseOrKeep(text: string): unknown {
  try {
    return parseRequestJson(text);
  } catch {
    return text;
  }
}

function toNumber(text: string): number | bigint {
  // An integer that a number would round stays a bigint, for the schema to refuse.
  return /^-?\d{16,1000}$/.test(text) ? toInteger(BigInt(text)) : Number(text);
}

function convert(root: JsonSchema, schemas: readonly unknown[], value: unknown): unknown {
  const choices = schemas.flatMap((schema) => choicesOf(root, schema));
  if (Array.isArray(value)) {
    const schemasAt = (i: number) => choices.map(({ prefixItems, items }) => (prefixItems as unknown[])?.[i] ?? items);
    return value.map((item, i) => convert(root, schemasAt(i), item));
  }
  if (isPlainObject(value)) {
    const schemasOf = (key: string) => choices.map((choice) => choice.properties?.[key] ?? choice.additionalProperties);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, convert(root, schemasOf(key), item)]));
  }
  if (typeof value !== "string") return value;
  const types = typesOf(choices);
  const isNumeric = types.has("number") || types.has("integer");
  if (isNumeric && /^-?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(value)) return toNumber(value);
  if (types.has("boolean") && /^(true|false)$/i.test(value)) return value.length === 4;
  if (types.has("null") && !types.has("string") && (value === "" || value === "null")) return null;
  if ((types.has("object") && value[0] === "{") || (types.has("array") && value[0] === "[")) {
    const parsed = parseOrKeep(value);
    if (parsed !== value) return parsed;
  }
  const lists = choices.filter(({ type }) => [type].flat().includes("array"));
  if (lists.length === 0) return value;
  // A schema can be its own item, so one level of list is all that a single text becomes.
  const itemSchemas = lists.flatMap(({ items }) => scalarsOf(root, items));
  return [convert(root, itemSchemas, value)];
}

const scalarsOf = (root: JsonSchema, schema: unknown) => choicesOf(root, schema).filter(({ type }) => type !== "array");

/** The values with those of `names` converted to the types that the schema describes for them. */
export function fromText(schema: StandardSchemaV1, values: Args, names: readonly string[]): Args {
  const root = describeSchema(schema);
  const objects = choicesOf(root, root);
  const converted = { ...values };
  for (const name of names) {
    const described = objects.map(({ properties, additionalProperties }) => properties?.[name] ?? additionalProperties);
    converted[name] = convert(root, described, values[name]);
  }
  return converted;
}

/** The names in an issue's path. */
export function stepsOf({ path = [] }: StandardSchemaV1.Issue): string[] {
  return path.map((step) => String(typeof step === "object" ? step.key : step));
}

/** A time must have its zone, and the day must exist: `Date` would guess at both. */
function toDate(text: string): Date | string {
  const day = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d:\d\d))?$/.exec(text)?.[1];
  return day && new Date(day).toJSON()?.startsWith(day) ? new Date(text) : text;
}

/** JSON has no bigint and no date, so those are made from any request's values. Other types are made only from text. */
function toExpected(expected: string, value: unknown, isText: boolean): unknown {
  if (expected === "bigint" && Number.isSafeInteger(value)) return BigInt(value as number);
  if (typeof value !== "string") return value;
  if (expected === "date") return toDate(value);
  if (!isText) return value;
  if (expected === "bigint") return /^-?\d{1,1000}$/.test(value) ? BigInt(value) : value;
  return convert({}, [{ type: expected }], value);
}

const HINTS: Partial<Record<DefaultType, string>> = {
  number: "one number",
  bigint: "one whole number",
  boolean: "true or false",
  object: "a JSON object",
};

/** Reads text as the type of its parameter's default, since "false" is true to JavaScript, and "2" + 1 is "21". */
export function likeDefault(name: string, text: unknown, type: DefaultType): unknown {
  const refuse = (message: string) => invalidParameter([{ name, message }]);
  if (type === "unknown") {
    if (typeof text !== "string" || convert({}, [{ type: ["number", "boolean"] }], text) === text) return text;
    throw refuse("The endpoint needs params to say whether this is text, since its default does not show a type");
  }
  if (type === "array" || type.endsWith("[]")) {
    const items = toExpected("array", text, true);
    if (!Array.isArray(items)) throw refuse("Expected a list");
    return type === "array" ? items : items.map((item) => likeDefault(name, item, type.slice(0, -2) as DefaultType));
  }
  if (!HINTS[type]) return text;
  const value = toExpected(type, text, true);
  if (type === "object" ? isPlainObject(value) : typeof value === type) return value;
  throw refuse(`Expected ${HINTS[type]}`);
}

/**
 * Converts values to the types that a schema's issues say it expected. That serves valibot, which offers no JSON
 * Schema, and the bigints and dates that JSON lacks. `names` are those that came as text.
 */
export function fromIssues(issues: readonly StandardSchemaV1.Issue[], values: Args, names: readonly string[]): Args {
  // A list has an issue for each of its items, so it is copied for the first and changed in place for the others.
  const copies = new Set<object>();

  function replaceAt(value: unknown, [step, ...rest]: readonly string[], change: (value: unknown) => unknown): unknown {
    if (step === undefined) return change(value);
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, step)) return value;
    const item = replaceAt((value as Args)[step], rest, change);
    if (item === (value as Args)[step]) return value;
    const copy = copies.has(value) ? value : Array.isArray(value) ? value.slice() : { ...value };
    copies.add(copy);
    (copy as Args)[step] = item;
    return copy;
  }

  const wanted = new Set(names);
  let converted = values;
  for (const issue of issues) {
    const { expected } = issue as { expected?: unknown };
    const path = stepsOf(issue);
    if (typeof expected !== "string") continue;
    const change = (value: unknown) => toExpected(expected.toLowerCase(), value, wanted.has(path[0]!));
    converted = replaceAt(converted, path, change) as Args;
  }
  return converted;
}
