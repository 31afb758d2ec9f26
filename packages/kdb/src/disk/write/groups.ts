import { invalidValue, overLimit } from "../../errors.js";
import { encodeText } from "../../text.js";
import type { SymbolVector } from "../../values/model.js";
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

/** A column of symbols: its distinct values as byte strings, and each row's number among them. */
export interface Coded {
  values: string[];
  codes: Int32Array;
}

export async function codeSymbols(column: SymbolVector): Promise<Coded> {
  const { indexed } = column;
  const given = new Distinct<string | number>();
  const codes = await given.add(indexed?.indices ?? column.values);
  const texts = new Array<string>(given.values.length);
  const convert = (start: number, end: number) => {
    for (let code = start; code < end; code++) {
      const value = given.values[code]!;
      const symbol = typeof value === "string" ? value : (indexed!.names[value] ?? "");
      if (symbol.includes("\0")) throw invalidValue("A symbol cannot contain a zero byte");
      texts[code] = /^[ -~]*$/.test(symbol) ? symbol : encodeText(symbol).toString("latin1");
    }
  };
  await inSteps(texts.length, convert, SLOW_STEP);
  // Two indices, or two spellings, may stand for the same bytes.
  const distinct = new Distinct<string>();
  const merged = await distinct.add(texts);
  if (distinct.values.length < texts.length) await translate(codes, merged);
  return { values: distinct.values, codes };
}

/** Puts each code's entry in `table` in its place. */
export function translate(codes: Int32Array, table: Int32Array): Promise<void> {
  return inSteps(codes.length, (start, end) => {
    for (let row = start; row < end; row++) codes[row] = table[codes[row]!]!;
  });
}

export function falseAttribute(attribute: Attribute, row: number): Error {
  const fault = attribute === "u" ? "repeats an earlier value" : "is apart from the other rows with its value";
  return invalidValue(`It has the ${attribute} attribute, but row ${row} ${fault}`);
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
      if (seen[code] && (attribute === "u" || code !== codes[row - 1])) throw falseAttribute(attribute, row);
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
