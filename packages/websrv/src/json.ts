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

/** `JSON.parse` within the server's limits, except that an integer too large for a number becomes a `bigint`. */
export function parseRequestJson(json: string): unknown {
  try {
    return parseJson(json, { maxDigits: MAX_DIGITS, maxDepth: MAX_DEPTH });
  } catch (error) {
    if (error instanceof JsonLimitError) throw statusError(400, `The JSON ${error.message}`);
    // The parser's own message quotes the text, which may hold a token.
    const position = /at position \d+/.exec((error as Error).message)?.[0];
    throw statusError(400, position ? `The JSON is malformed ${position}` : "The JSON is malformed");
  }
}
