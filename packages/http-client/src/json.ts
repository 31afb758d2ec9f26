// Both directions leave the work to the native JSON functions, and carry each large integer through them as a marked
// string. A parser written in JavaScript is several times slower, and differs on repeated keys and on `__proto__`.
import { randomUUID } from "node:crypto";

/** Converting digits to a bigint takes more than linear time. */
const MAX_DIGITS = 4096;

/** Random and never sent, so no real string begins with it. */
const mark = randomUUID().slice(-17);
const markedInteger = new RegExp(`"${mark}(-?\\d+)"`, "g");

/** Like `JSON.parse`, but an integer beyond `Number.MAX_SAFE_INTEGER` becomes a bigint. */
export function parseJson(text: string): unknown {
  const marked = /\d{16}/.test(text) ? markLargeIntegers(text) : text;
  const value: unknown = JSON.parse(marked);
  return marked.length === text.length ? value : reviveMarked(value);
}

function markLargeIntegers(text: string): string {
  // A string's opening quote, or a whole integer that is neither part of another number nor in a key's place.
  const token = /"|(?<![\d.eE+-])-?[1-9]\d{15,}(?![\d.eE]|\s*:)/g;
  let marked = "";
  let copied = 0;
  for (let match; (match = token.exec(text));) {
    const [found] = match;
    if (found === '"') {
      token.lastIndex = endOfString(text, token.lastIndex);
    } else if (!Number.isSafeInteger(Number(found))) {
      if (found.length > MAX_DIGITS) throw new RangeError(`an integer has more than ${MAX_DIGITS} digits`);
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

/** A loop, since a reviver overflows the stack on deep nesting. */
function reviveMarked(value: unknown): unknown {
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
    const text = JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? mark + item : item));
    return text.replace(markedInteger, "$1");
  }
}
