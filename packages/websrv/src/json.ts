import { JsonLimitError, parseJson } from "@kc/internal";
import { statusError } from "./errors.js";

/** How deeply a request's values may nest, on every transport. */
export const MAX_DEPTH = 64;

/** Digits in the longest integer that is kept exact. Converting to a BigInt costs more than linear time. */
const MAX_DIGITS = 1_000;

/** An integer is a number on every transport, unless a number would round it. */
export function toInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** Where a value should begin and none does. V8 gives no position for that fault, and gives one for every other. */
function findMissingValue(json: string): number {
  const tokens = /[ \t\r\n]+|[[\]{}:,]|"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|true|false|null/y;
  for (let at = 0, previous = ":"; ; at = tokens.lastIndex) {
    const first = tokens.exec(json)?.[0][0];
    if (first === undefined) return at;
    if ("[:,".includes(previous) && "]}:,".includes(first) && previous + first !== "[]") return at;
    if (first > " ") previous = first;
  }
}

/** The parser's own message quotes the text, which may hold a token, so only the place is taken from it. */
function describePlace(json: string, message: string): string {
  const stated = message.endsWith("is not valid JSON") ? undefined : /JSON at position (\d+)/.exec(message)?.[1];
  const position = stated === undefined ? findMissingValue(json) : Number(stated);
  const lines = json.slice(0, position).split("\n");
  return `position ${position} (line ${lines.length}, column ${lines.at(-1)!.length + 1})`;
}

/** `JSON.parse` within the server's limits, except that an integer too large for a number becomes a `bigint`. */
export function parseRequestJson(json: string): unknown {
  try {
    return parseJson(json, { maxDigits: MAX_DIGITS, maxDepth: MAX_DEPTH });
  } catch (error) {
    if (error instanceof JsonLimitError) throw statusError(400, `The JSON ${error.message}`);
    throw statusError(400, `The JSON is malformed at ${describePlace(json, (error as Error).message)}`);
  }
}
