// A result goes through the endpoint's `result` schema, so that a field which the schema does not name is never sent.
import { createTimeShare, isPlainObject, parseJson } from "@kc/internal";
import { isKdbValue, k, toJs, toJson, type Table } from "@kc/kdb";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { isBatches } from "../batches.js";
import { isSmall, slicesOf } from "../formats/size.js";
import { isTable } from "../formats/tables.js";
import { isHtml } from "../markup/html.js";
import { andThen, attempt, type MaybePromise } from "../maybe-async.js";
import { isReply, isWebResponse } from "../reply.js";
import { isServerEvent } from "../server-event.js";
import type { Args } from "../types.js";
import { choicesOf, describeOutput, type JsonSchema } from "./json-schema.js";
import { isStream } from "./sources.js";
import { stepsOf } from "./text-values.js";

const MAX_PLACES_SHOWN = 10;

const isStandard = (schema: object): schema is StandardSchemaV1 => "~standard" in schema;
const outputOf = (schema: object) => (isStandard(schema) ? describeOutput(schema) : (schema as JsonSchema));
const project = (table: Table, columns: readonly string[]) =>
  k.table(new Map(columns.map((name) => [name, table.column(name)])));
const jsonFormOf = (value: unknown) => parseJson(toJson(value), { maxDigits: Infinity });

/** Keeps only the properties that plain JSON Schema names, unless it allows others. */
function prune(root: JsonSchema, schemas: readonly unknown[], given: unknown): unknown {
  if (typeof given !== "object" || given === null) return given;
  const choices = schemas.flatMap((schema) => choicesOf(root, schema));
  if (!choices.some(({ properties, items, additionalProperties }) => properties ?? items ?? additionalProperties)) {
    return given;
  }
  const value = Array.isArray(given) || (isPlainObject(given) && !("toJSON" in given)) ? given : jsonFormOf(given);
  if (Array.isArray(value)) {
    const itemSchemas = choices.map((choice) => choice.items ?? choice);
    return value.map((item) => prune(root, itemSchemas, item));
  }
  if (!isPlainObject(value)) return value;
  const entries = Object.entries(value).flatMap(([name, item]) => {
    const schemaOf = ({ properties = {}, additionalProperties }: JsonSchema) =>
      Object.hasOwn(properties, name) ? properties[name] : additionalProperties;
    const named = choices.map(schemaOf).filter(Boolean);
    return named.length > 0 ? [[name, prune(root, named, item)]] : [];
  });
  return Object.fromEntries(entries);
}

/** A table keeps its q types if the schema has only dropped columns of it. */
function asTable(schema: object, table: Table, rows: Args[], output: unknown): unknown {
  if (!Array.isArray(output) || output.length !== rows.length || !output.every(isPlainObject)) return output;
  const describeRow = () => {
    const root = outputOf(schema);
    return choicesOf(root, root.items)[0]?.properties ?? {};
  };
  const names = Object.keys(output[0] ?? describeRow());
  const isKept = (row: Args, i: number) =>
    Object.keys(row).length === names.length && names.every((name) => name in row && row[name] === rows[i]![name]);
  const columns = names.filter((name) => table.columns.includes(name));
  if (columns.length === 0 || !output.every(isKept)) return output;
  return project(table, columns);
}

/** The messages are left out, since they may quote the values. */
function mismatch(issues: readonly StandardSchemaV1.Issue[], firstRow: number): Error {
  const places = issues.slice(0, MAX_PLACES_SHOWN).map((issue) => {
    const steps = stepsOf(issue).map((step, i) => (i === 0 && firstRow > 0 ? Number(step) + firstRow : step));
    return ["result", ...steps].join(".");
  });
  return new Error(`The function's result does not fit the endpoint's result schema, at ${places.join(", ")}`);
}

function checkAtOnce(schema: object, value: unknown, firstRow = 0): MaybePromise<unknown> {
  const finish = (input: unknown, output: unknown) =>
    isTable(value) ? asTable(schema, value, input as Args[], output) : output;
  const plain = isKdbValue(value) ? toJs(value) : value;
  if (!isStandard(schema)) return finish(plain, prune(schema as JsonSchema, [schema], plain));

  const standard = schema["~standard"];
  return andThen(standard.validate(plain), (result) => {
    if (!result.issues) return finish(plain, result.value);
    // A schema may describe what the caller gets, in which a timestamp is text and a long is a number.
    const json = jsonFormOf(value);
    return andThen(standard.validate(json), (second) => {
      if (second.issues) throw mismatch(result.issues, firstRow);
      return finish(json, second.value);
    });
  });
}

/** Whether a schema is known to ask nothing of a list but that each row fits. */
function isRowByRow(schema: object): boolean {
  const { type, minItems, maxItems, prefixItems } = outputOf(schema);
  return type === "array" && (minItems ?? maxItems ?? prefixItems) === undefined;
}

/** Checks many rows a slice at a time, between which other callers get a turn. */
async function checkInSlices(schema: object, rows: Table | unknown[]): Promise<unknown> {
  const shareTime = createTimeShare();
  const parts: unknown[] = [];
  let firstRow = 0;
  for (const slice of slicesOf(rows)) {
    parts.push(await checkAtOnce(schema, slice, firstRow));
    firstRow += (slice as typeof rows).length;
    await shareTime();
  }
  const [first] = parts;
  const isAlike = (part: unknown) => isTable(part) && part.columns.join("\0") === (first as Table).columns.join("\0");
  if (isTable(first) && parts.every(isAlike)) return project(rows as Table, first.columns);
  return parts.flatMap((part) => toJs(part));
}

/** Gives the schema's output for one value: a whole result, an item of a stream, or a batch of rows. */
export function checkValue(schema: object, value: unknown): MaybePromise<unknown> {
  if (value instanceof Uint8Array || isHtml(value)) return value;
  if (isServerEvent(value)) return andThen(checkValue(schema, value.data), (data) => ({ ...value, data }));
  if ((Array.isArray(value) || isTable(value)) && !isSmall(value) && isRowByRow(schema)) {
    // The function may go on changing its list.
    return checkInSlices(schema, isTable(value) ? value : (value.slice() as unknown[]));
  }
  return checkAtOnce(schema, value);
}

/** Checks whatever a function returned. The items of a stream and of batches are checked as they are read. */
export function checkResult(schema: object, returned: unknown): MaybePromise<unknown> {
  if (isStream(returned) || isBatches(returned) || isWebResponse(returned)) return returned;
  if (!isReply(returned)) return checkValue(schema, returned);
  const check = () => checkResult(schema, returned.result);
  const isResult = returned.status < 300 && returned.status !== 204 && returned.status !== 205;
  return andThen(isResult ? check() : attempt(check, () => returned.result), (result) => ({ ...returned, result }));
}
