import { invalidValue, overLimit } from "../../errors.js";
import type { Attribute } from "../../values/types.js";
import { inSteps } from "./steps.js";

/** Many more strings than this would not fit in the heap. */
const MAX_DISTINCT = 2 ** 24;
/** Hashing or comparing strings costs much more for each row than copying does. */
const SLOW_STEP = 16_384;
const FIRST_MAP_SIZE = 65_536;

/** Spreads values over 256 maps. */
function shardOf(value: string | number): number {
  if (typeof value === "number") return value & 255;
  let hash = 0;
  for (let at = 0; at < value.length; at++) hash = (hash * 31 + value.charCodeAt(at)) & 255;
  return hash;
}

/** Numbers the values that it is shown, in order of first appearance. */
export class Distinct<T extends string | number> {
  readonly values: T[] = [];
  readonly #first = new Map<T, number>();
  /** Later values are spread out, because one map of a million holds the event loop for 100 ms when it grows. */
  readonly #later: Map<T, number>[] = [];

  codeOf(value: T): number | undefined {
    return this.#first.get(value) ?? (this.#later.length > 0 ? this.#later[shardOf(value)]?.get(value) : undefined);
  }

  /** Gives the number of each item. */
  async add(items: ArrayLike<T>): Promise<Int32Array> {
    const codes = new Int32Array(items.length);
    await inSteps(items.length, (start, end) => this.#addRange(items, codes, start, end), SLOW_STEP);
    return codes;
  }

  #addRange(items: ArrayLike<T>, codes: Int32Array, start: number, end: number): void {
    let previous: T | undefined;
    for (let row = start, code = 0; row < end; row++) {
      const item = items[row]!;
      if (item !== previous) code = this.codeOf((previous = item)) ?? this.#enter(item);
      codes[row] = code;
    }
  }

  #enter(value: T): number {
    if (this.values.length === MAX_DISTINCT) {
      throw overLimit(`There are more than ${MAX_DISTINCT} different symbols. Store such a column as strings`);
    }
    const map =
      this.#first.size < FIRST_MAP_SIZE ? this.#first : (this.#later[shardOf(value)] ??= new Map<T, number>());
    map.set(value, this.values.length);
    return this.values.push(value) - 1;
  }
}

/** Puts each code's entry in `table` in its place, or at the same position of `into`. */
export function translate(codes: Int32Array, table: Int32Array, into = codes): Promise<void> {
  return inSteps(codes.length, (start, end) => {
    for (let row = start; row < end; row++) into[row] = table[codes[row]!]!;
  });
}

/** Refuses a `u` or a `p` that is not true of the rows, since q would then give wrong answers. */
export async function checkAttribute(
  attribute: Attribute | undefined,
  codes: Int32Array,
  count: number,
): Promise<void> {
  if (attribute !== "u" && attribute !== "p") return;
  const seen = new Uint8Array(count);
  await inSteps(codes.length, (start, end) => {
    for (let row = start; row < end; row++) {
      const code = codes[row]!;
      if (seen[code] && (attribute === "u" || code !== codes[row - 1])) {
        const fault = attribute === "u" ? "repeats an earlier value" : "is apart from the other rows with its value";
        throw invalidValue(`It has the ${attribute} attribute, but row ${row} ${fault}`);
      }
      seen[code] = 1;
    }
  });
}

/** Gives where the rows of each code start once they are grouped, and last of all the number of rows. */
export async function groupStarts(codes: Int32Array, count: number): Promise<Int32Array> {
  const starts = new Int32Array(count + 1);
  await inSteps(codes.length, (start, end) => {
    for (let row = start; row < end; row++) starts[codes[row]! + 1]!++;
  });
  for (let code = 0; code < count; code++) starts[code + 1]! += starts[code]!;
  return starts;
}

/** Gives the row numbers in order of code. Rows with the same code keep their order. */
export async function groupedRows(codes: Int32Array, starts: Int32Array): Promise<Int32Array> {
  const next = starts.slice();
  const rows = new Int32Array(codes.length);
  await inSteps(codes.length, (start, end) => {
    for (let row = start; row < end; row++) rows[next[codes[row]!]!++] = row;
  });
  return rows;
}

/** Gives each text's place in ascending order. This is a merge sort because `Array.prototype.sort` cannot pause. */
export async function ranksOf(texts: readonly string[]): Promise<Int32Array> {
  const { length } = texts;
  let [from, to] = [new Int32Array(length), new Int32Array(length)];
  for (let index = 0; index < length; index++) from[index] = index;
  for (let width = 1; width < length; width *= 2, [from, to] = [to, from]) {
    let [left, middle, right, last] = [0, 0, 0, 0];
    const merge = (start: number, end: number) => {
      for (let at = start; at < end; at++) {
        if (at === last) {
          left = at;
          right = middle = Math.min(length, at + width);
          last = Math.min(length, middle + width);
        }
        const takesLeft = right === last || (left < middle && texts[from[left]!]! <= texts[from[right]!]!);
        to[at] = from[takesLeft ? left++ : right++]!;
      }
    };
    await inSteps(length, merge, SLOW_STEP);
  }
  for (let rank = 0; rank < length; rank++) to[from[rank]!] = rank;
  return to;
}
