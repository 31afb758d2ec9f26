import { randomUUID } from "node:crypto";
import { statusError } from "./errors.js";
import type { Args } from "./types.js";

/** How deeply a request's values may nest, on every transport. */
export const maxDepth = 64;

/** Digits in the longest integer that is kept exact. Converting to a BigInt costs more than linear time. */
const maxDigits = 1_000;

export function isDictionary(value: unknown): value is Args {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/** An integer is a number on every transport, unless a number would round it. */
export function toInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function endOfString(json: string, start: number): number {
  let at = start + 1;
  while (json[at] !== '"') at += json[at] === "\\" ? 2 : 1;
  return at + 1;
}

/** Checks the depth of well-formed JSON, and finds the integers in it that a number would round. */
function findLargeIntegers(json: string): { start: number; end: number }[] {
  const found = [];
  const tokens = /["[\]{}]|-?\d[\d.eE+-]*/g;
  let depth = 0;
  for (let match; (match = tokens.exec(json));) {
    const token = match[0];
    if (token === '"') tokens.lastIndex = endOfString(json, match.index);
    else if (token === "]" || token === "}") depth--;
    else if (token === "[" || token === "{") {
      if (++depth > maxDepth) throw statusError(400, `The JSON nests more than ${maxDepth} deep`);
    } else if (token.length > 15 && !/[.eE]/.test(token) && !Number.isSafeInteger(Number(token))) {
      if (token.length > maxDigits) throw statusError(400, `The JSON has an integer of over ${maxDigits} digits`);
      found.push({ start: match.index, end: tokens.lastIndex });
    }
  }
  return found;
}

/** `JSON.parse`, except that an integer too large for a number becomes a `bigint`. */
export function parseJson(json: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (error) {
    // The parser's own message quotes the text, which may hold a token.
    const position = /at position \d+/.exec((error as Error).message)?.[0];
    throw statusError(400, position ? `The JSON is malformed ${position}` : "The JSON is malformed");
  }
  const integers = findLargeIntegers(json);
  if (integers.length === 0) return value;

  // Node 20 does not show a reviver the source text, so each goes through the parser as a string that no client can guess.
  const mark = randomUUID();
  let marked = "";
  let copied = 0;
  for (const { start, end } of integers) {
    marked += `${json.slice(copied, start)}"${mark}${json.slice(start, end)}"`;
    copied = end;
  }
  return JSON.parse(marked + json.slice(copied), (_, item: unknown) =>
    typeof item === "string" && item.startsWith(mark) ? BigInt(item.slice(mark.length)) : item,
  );
}
