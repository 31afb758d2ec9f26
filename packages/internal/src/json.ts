// Both directions leave the work to the native JSON functions, and carry each large integer through them as a marked
// string. A parser written in JavaScript is several times slower, and differs on repeated keys and on `__proto__`.
import { nodeCrypto } from "./node-modules.js";

interface JsonLimits {
  /** The most digits in an integer. Converting digits to a bigint takes more than linear time. */
  maxDigits: number;
  /** How deeply arrays and objects may nest. By default there is no limit. */
  maxDepth?: number;
}

/** Its message completes "The JSON …". */
export class JsonLimitError extends RangeError {}

/** The mark is random and never leaves this file, so no real string begins with it. */
const newMark = () => nodeCrypto().randomUUID().slice(-17);

/** Like `JSON.parse`, but an integer beyond `Number.MAX_SAFE_INTEGER` becomes a bigint. */
export function parseJson(text: string, { maxDigits, maxDepth }: JsonLimits): unknown {
  if (maxDepth !== undefined) checkDepth(text, maxDepth);
  if (!/\d{16}/.test(text)) return JSON.parse(text);
  const mark = newMark();
  const marked = markLargeIntegers(text, mark, maxDigits);
  if (marked.length === text.length) return JSON.parse(text);
  try {
    return reviveMarked(JSON.parse(marked), mark);
  } catch (error) {
    // The fault's position must be the one in the caller's own text.
    JSON.parse(text);
    throw error;
  }
}

function checkDepth(text: string, maxDepth: number): void {
  const token = /["[\]{}]/g;
  let depth = 0;
  for (let match; (match = token.exec(text));) {
    const [found] = match;
    if (found === '"') token.lastIndex = endOfString(text, token.lastIndex);
    else if (found === "]" || found === "}") depth--;
    else if (++depth > maxDepth) throw new JsonLimitError(`nests more than ${maxDepth} deep`);
  }
}

function markLargeIntegers(text: string, mark: string, maxDigits: number): string {
  // This finds a string's opening quote, or a whole integer that is neither part of a number nor in a key's place.
  const token = /"|(?<![\d.eE+-])-?[1-9]\d{15,}(?![\d.eE]|\s*:)/g;
  let marked = "";
  let copied = 0;
  for (let match; (match = token.exec(text));) {
    const [found] = match;
    if (found === '"') {
      token.lastIndex = endOfString(text, token.lastIndex);
    } else if (!Number.isSafeInteger(Number(found))) {
      if (found.length > maxDigits) throw new JsonLimitError(`has an integer of over ${maxDigits} digits`);
      marked += `${text.slice(copied, match.index)}"${mark}${found}"`;
      copied = token.lastIndex;
    }
  }
  return marked + text.slice(copied);
}

function endOfString(text: string, from: number): number {
  for (let quote = text.indexOf('"', from); quote !== -1; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text[quote - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
  return text.length;
}

/** This is a loop because a reviver overflows the stack on deep nesting. */
function reviveMarked(value: unknown, mark: string): unknown {
  const root = { value };
  const pending: Record<string, unknown>[] = [root];
  for (let holder; (holder = pending.pop());) {
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      const item = holder[key];
      if (typeof item === "string" && item.startsWith(mark)) holder[key] = BigInt(item.slice(mark.length));
      else if (typeof item === "object" && item) pending.push(item as Record<string, unknown>);
    }
  }
  return root.value;
}

/** Like `JSON.stringify`, but a bigint is written as its digits. */
export function stringifyJson(value: unknown): string | undefined {
  try {
    return JSON.stringify(value);
  } catch {
    // A replacer is slow, so only values that need one pay for it. Any other failure happens again here.
    const mark = newMark();
    const text = JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? mark + item : item));
    return text.replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1");
  }
}
