import { types } from "node:util";
import { rule, type Rules } from "@kc/internal";
import { checkDepth } from "../limits.js";
import { checkOptions } from "../options.js";
import { checkBatches, joinText, piecesOf, streamBatches, type Steps } from "../pieces.js";
import { hasToJson, isList, type Row } from "../values/from-js.js";
import { isKdbValue, type KdbValue } from "../values/model.js";
import { writeText } from "./cells.js";
import { JSON_DIALECT, JsonOutput, kdbItems, keyJson, listedItems, writeArray } from "./kdb-json.js";
import { writeKdbJson, type Items } from "./kdb-json.js";

export interface StreamJsonOptions {
  /** Write NDJSON, which has one row on each line, instead of one array. @default false */
  lines?: boolean;
}

const STREAM_RULES: Rules<StreamJsonOptions> = { lines: rule.boolean };
/** How much is left to one call of `JSON.stringify` when writing in pieces: values, and levels below the present one. */
const SMALL = { values: 2000, levels: 4 };

/**
 * JSON for a kdb+ value, or for JavaScript with kdb+ values and bigints anywhere inside. It follows `JSON.stringify`,
 * except that a `Map` is an object, and a `Set` or a typed array is an array.
 *
 * @example
 * toJson({ day: k.date("2026.01.02"), size: 100n }); // {"day":"2026-01-02","size":100}
 */
export function toJson(value: unknown): string {
  if (valuesLeft(value, Infinity, 0, Infinity) >= 0) return JSON.stringify(value) ?? "null";
  return joinText(jsonPieces(value));
}

/** The text of `toJson` as UTF-8, in pieces of about 64 KB. Each piece is written only when it is asked for. */
export function* jsonPieces(value: unknown): Generator<Buffer, void, undefined> {
  const out = new JsonOutput();
  yield* piecesOf(out, write(out, value, 0));
}

/**
 * Writes the rows of a run of batches as one JSON array, or as NDJSON. A batch is a table, a keyed table, an array of
 * rows, or a single row.
 *
 * @example
 * await pipeline(streamJson(db.scan("trade"), { lines: true }), createWriteStream("trade.ndjson"));
 */
export function streamJson(
  batches: KdbValue | Iterable<unknown> | AsyncIterable<unknown>,
  options: StreamJsonOptions = {},
): AsyncGenerator<Buffer, void, undefined> {
  const { lines } = checkOptions("streamJson", options, STREAM_RULES);
  const out = new JsonOutput();
  let hasRows = false;

  function* writeBatch(batch: unknown): Steps {
    const items = itemsOf(out, batch, 0) ?? listedItems(out, 1, () => write(out, batch, 1));
    if (items.length === 0) return;
    if (hasRows && !lines) out.text(",");
    hasRows = true;
    yield* items.write(lines ? "\n" : ",");
    if (lines) out.text("\n");
  }

  if (!lines) out.text("[");
  return streamBatches(out, checkBatches("streamJson", batches), writeBatch, lines ? "" : "]");
}

/**
 * What is left of `budget` after counting the values inside this one. It is negative if they are too many or too deep,
 * or if `JSON.stringify`, which is several times faster than we are, would not give the right text.
 */
function valuesLeft(value: unknown, budget: number, depth: number, deepest: number): number {
  if (typeof value === "string") return budget - 1 - (value.length >> 5);
  if (typeof value !== "object" || value === null) return typeof value === "bigint" ? -1 : budget - 1;
  checkDepth(depth);
  if (depth > deepest) return -1;
  budget--;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length && budget >= 0; i++) budget = valuesLeft(value[i], budget, depth + 1, deepest);
    return budget;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return value instanceof Date ? budget : -1;
  if (hasToJson(value)) return -1;
  for (const key in value) if ((budget = valuesLeft((value as Row)[key], budget, depth + 1, deepest)) < 0) break;
  return budget;
}

function itemsOf(out: JsonOutput, value: unknown, depth: number): Items | undefined {
  if (isKdbValue(value)) return kdbItems(out, value);
  if (!isList(value)) return undefined;
  const items = value instanceof Set ? [...(value as Set<unknown>)] : (value as unknown as ArrayLike<unknown>);
  return listedItems(out, items.length, (i) => write(out, items[i], depth + 1));
}

/** The value that stands for this one in JSON, after any `toJSON`. `undefined` means that it has no JSON. */
function resolve(value: unknown, depth: number): unknown {
  if (typeof value === "function" || typeof value === "symbol") return undefined;
  if (typeof value !== "object" || value === null || isKdbValue(value)) return value;
  checkDepth(depth);
  if (isList(value)) return value;
  if (hasToJson(value)) return resolve(value.toJSON(), depth + 1);
  return types.isBoxedPrimitive(value) ? resolve(value.valueOf(), depth + 1) : value;
}

function write(out: JsonOutput, value: unknown, depth: number): Steps | void {
  return writeResolved(out, resolve(value, depth) ?? null, depth);
}

function writeResolved(out: JsonOutput, value: unknown, depth: number): Steps | void {
  if (typeof value === "string") return writeText(out, JSON_DIALECT, value);
  if (typeof value === "bigint") return out.text(String(value));
  if (isKdbValue(value)) return writeKdbJson(out, value);
  if (valuesLeft(value, SMALL.values, depth, depth + SMALL.levels) >= 0) return out.text(JSON.stringify(value));
  const items = itemsOf(out, value, depth);
  return items ? writeArray(out, items) : writeEntries(out, value as object, depth + 1);
}

function* writeEntries(out: JsonOutput, value: object, depth: number): Steps {
  let separator = "";
  out.text("{");
  for (const [key, given] of value instanceof Map ? (value as Map<unknown, unknown>) : Object.entries(value)) {
    const item = resolve(given, depth);
    if (item === undefined) continue;
    out.text(separator);
    if (typeof key === "string") writeText(out, JSON_DIALECT, key);
    else out.text(keyJson(out, (inner) => write(inner, key, depth)));
    out.text(":");
    separator = ",";
    const steps = writeResolved(out, item, depth);
    if (steps) yield* steps;
    if (out.isFull) yield;
  }
  out.text("}");
}
