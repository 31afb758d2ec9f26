import { isAscii } from "node:buffer";
import { invalidValue, overLimit } from "../errors.js";
import { MAX_INT32 } from "../limits.js";
import { Output } from "../pieces.js";
import { charsToText, readable } from "../text.js";
import { DAYS_PER_400_YEARS, EPOCH_MS, formatDate, formatMonth, formatTimestamp } from "../time/format.js";
import { MS_PER_DAY, NANOS_PER_MS } from "../time/format.js";
import type { Indexed, SymbolVector } from "../values/model.js";
import { MAX_LONG, NULL_INT, NULL_LONG, type NumericArray } from "../values/types.js";

// These make the buffers of Arrow's columnar format, which counts time from 1970 and has no infinities. The furthest
// values that pandas, Polars and DuckDB all read stand for them.

const EPOCH_DAYS = EPOCH_MS / MS_PER_DAY;
const EPOCH_NANOS = BigInt(EPOCH_MS) * NANOS_PER_MS;
const LAST_TIMESTAMP = MAX_LONG - EPOCH_NANOS - 1n;
/** Python's calendar runs from the year 1 to 9999. */
const FIRST_DAY = -719_162;
const LAST_DAY = 2_932_896;
/** DuckDB holds a duration as microseconds. */
const LONGEST_MS = MAX_LONG / 1000n;

const MAX_SCRATCH_BYTES = 4 * 2 ** 20;

export interface Validity {
  nullCount: number;
  /** A bit for each item, set unless it is null. It is empty if none is. */
  validity: Uint8Array;
}

export function bitsOf(length: number, isSet: (i: number) => boolean): Uint8Array {
  const bits = new Uint8Array(Math.ceil(length / 8));
  for (let i = 0; i < length; i++) if (isSet(i)) bits[i >> 3]! |= 1 << (i & 7);
  return bits;
}

class Nulls implements Validity {
  nullCount = 0;
  validity = new Uint8Array(0);
  readonly #length: number;

  constructor(length: number) {
    this.#length = length;
  }

  add(index: number): void {
    if (this.nullCount++ === 0) this.validity = new Uint8Array(Math.ceil(this.#length / 8)).fill(0xff);
    this.validity[index >> 3]! &= ~(1 << (index & 7));
  }
}

export function validityOf(length: number, isNull: (i: number) => boolean): Validity {
  const nulls = new Nulls(length);
  for (let i = 0; i < length; i++) if (isNull(i)) nulls.add(i);
  return nulls;
}

const halvesOf = (longs: BigInt64Array) => new Int32Array(longs.buffer, longs.byteOffset, longs.length * 2);

function nextNullLong(halves: Int32Array, from: number): number {
  for (let at = 2 * from; at < halves.length; at += 2)
    if (halves[at + 1] === NULL_INT && halves[at] === 0) return at / 2;
  return -1;
}

function nextNaN(values: Float64Array | Float32Array, from: number): number {
  for (let i = from; i < values.length; i++) if (Number.isNaN(values[i])) return i;
  return -1;
}

function nullFinder(values: NumericArray | string[], none: unknown): (from: number) => number {
  if (values instanceof Float64Array || values instanceof Float32Array) return (from) => nextNaN(values, from);
  if (!(values instanceof BigInt64Array))
    return (from) => (none === undefined ? -1 : values.indexOf(none as never, from));
  const halves = halvesOf(values);
  return (from) => nextNullLong(halves, from);
}

/** Finds the nulls of a column. `none` is their sentinel. */
export function sentinelValidity(values: NumericArray | string[], none: unknown): Validity {
  const nulls = new Nulls(values.length);
  const next = nullFinder(values, none);
  for (let i = next(0); i >= 0; i = next(i + 1)) nulls.add(i);
  return nulls;
}

let scratch = new ArrayBuffer(0);
let scratchUsed = 0;

/**
 * Room for a converted column, which the caller must fill. It lasts until `reuseScratch`, which is long enough for a
 * record batch to be copied into its message. New memory for each would cost more than the conversion.
 */
function scratchInts(length: number): Int32Array {
  const bytes = 8 * Math.ceil(length / 2);
  if (bytes > MAX_SCRATCH_BYTES - scratchUsed) return new Int32Array(length);
  if (scratch.byteLength === 0) scratch = new ArrayBuffer(MAX_SCRATCH_BYTES);
  return new Int32Array(scratch, (scratchUsed += bytes) - bytes, length);
}

export function reuseScratch(): void {
  scratchUsed = 0;
}

const tooLate = (text: string) => invalidValue(`${text} is outside the range that Arrow can hold`);
const isSpecial = (count: number) => count === NULL_INT || Math.abs(count) === MAX_INT32;

const infiniteDay = (count: number) => (count === NULL_INT ? 0 : count < 0 ? FIRST_DAY : LAST_DAY);

const EPOCH_LOW = Number(BigInt.asIntN(32, EPOCH_NANOS)) | 0;
const EPOCH_HIGH = Number(EPOCH_NANOS >> 32n) | 0;
const LAST_HIGH = Number(LAST_TIMESTAMP >> 32n) | 0;

/** The epoch is added to the two halves of each count, because a bigint for each would take most of the time. */
export function timestampNanos(values: BigInt64Array): BigInt64Array {
  const from = halvesOf(values);
  const to = scratchInts(from.length);
  const nanos = new BigInt64Array(to.buffer, to.byteOffset, values.length);
  for (let at = 0; at < from.length; at += 2) {
    const high = from[at + 1]!;
    if (high === NULL_INT || high >= LAST_HIGH) nanos[at / 2] = distantNanos(values[at / 2]!);
    else {
      const low = from[at]!;
      const sum = (low + EPOCH_LOW) | 0;
      to[at] = sum;
      to[at + 1] = high + EPOCH_HIGH + (((low & EPOCH_LOW) | ((low | EPOCH_LOW) & ~sum)) >>> 31);
    }
  }
  return nanos;
}

function distantNanos(count: bigint): bigint {
  if (count === NULL_LONG) return 0n;
  if (count === MAX_LONG || count === -MAX_LONG) return count;
  if (count > LAST_TIMESTAMP) throw tooLate(formatTimestamp(count));
  return count + EPOCH_NANOS;
}

/** Where the run of equal values that begins at `start` ends. */
function endOfRun(values: Int32Array, start: number): number {
  const value = values[start];
  let end = start + 1;
  while (end < values.length && values[end] === value) end++;
  return end;
}

/** A partition's date is the same in every row, and `fill` is quicker than a loop. */
export function dateDays(values: Int32Array): Int32Array {
  const days = scratchInts(values.length);
  for (let start = 0, end; start < values.length; start = end) {
    const count = values[start]!;
    if (!isSpecial(count) && count + EPOCH_DAYS >= MAX_INT32) throw tooLate(formatDate(count));
    days[start] = isSpecial(count) ? infiniteDay(count) : count + EPOCH_DAYS;
    if ((end = endOfRun(values, start)) > start + 1) days.fill(days[start]!, start, end);
  }
  return days;
}

/** The first day of each month. */
export function monthDays(values: Int32Array): Int32Array {
  return values.map((months) => {
    if (isSpecial(months)) return infiniteDay(months);
    const cycles = Math.floor(months / 4800);
    const days = Date.UTC(2000, months - cycles * 4800) / MS_PER_DAY + cycles * DAYS_PER_400_YEARS;
    if (Math.abs(days) >= MAX_INT32) throw tooLate(formatMonth(months));
    return days;
  });
}

export function datetimeMs(values: Float64Array): BigInt64Array {
  return BigInt64Array.from(values, (days) => {
    if (Number.isNaN(days)) return 0n;
    const ms = EPOCH_MS + Math.round(days * MS_PER_DAY);
    if (Math.abs(ms) < 2 ** 63) return BigInt(ms);
    return BigInt(days < 0 ? FIRST_DAY * MS_PER_DAY : (LAST_DAY + 1) * MS_PER_DAY - 1);
  });
}

/** Each count times `scale`, in a unit of `unitMs` milliseconds. */
export function durations(values: Int32Array, scale: number, unitMs: bigint): BigInt64Array {
  const counts = new BigInt64Array(values.length);
  const halves = halvesOf(counts);
  for (let i = 0; i < values.length; i++) {
    const count = values[i]!;
    if (!isSpecial(count)) {
      halves[2 * i] = count * scale;
      halves[2 * i + 1] = Math.floor((count * scale) / 2 ** 32);
    } else if (count !== NULL_INT) counts[i] = (count < 0 ? -LONGEST_MS : LONGEST_MS) / unitMs;
  }
  return counts;
}

/** Where each item starts, and where the last ends. `add` takes an item and gives the total so far. */
export function offsetsOf(length: number, add: (i: number) => number): Int32Array {
  const offsets = new Int32Array(length + 1);
  for (let i = 0; i < length; i++) {
    const end = add(i);
    if (end > MAX_INT32) throw overLimit("It has over 2 GiB in one batch. Pass smaller batches.");
    offsets[i + 1] = end;
  }
  return offsets;
}

/** Arrow's text must be UTF-8, so other bytes are taken as Latin-1, as they are by `toJs`. */
export function textBuffers(length: number, textAt: (i: number) => string | Uint8Array) {
  const out = new Output();
  const offsets = offsetsOf(length, (i) => {
    const text = textAt(i);
    if (typeof text === "string") out.text(text);
    else if (text.length > 64 && isAscii(text)) out.bytes(text);
    else out.text(charsToText(text));
    return out.position;
  });
  return { offsets, values: out.take() };
}

/** A dictionary's entries. Two symbols that differ only in their encoding read alike, and so share one. */
class Entries {
  readonly places = new Map<string, number>();

  placeOf(symbol: string): number {
    if (symbol === "") return NULL_PLACE;
    const text = readable(symbol);
    let place = this.places.get(text);
    if (place === undefined) this.places.set(text, (place = this.places.size));
    return place;
  }
}

const NULL_PLACE = -1;
/** For each list of names, two more than each name's place in the batch at hand. It is all zero between batches. */
const PLACES = new WeakMap<readonly string[], Int32Array>();

/** Fills in `places` from `start`, and gives the position of the first name that has no place yet. */
function placeKnown(indices: Int32Array, known: Int32Array, places: Int32Array, start: number): number {
  for (let i = start; i < indices.length; i++) {
    const index = indices[i]!;
    const place = index < 0 ? NULL_PLACE : known[index]! - 2;
    if (place < NULL_PLACE) return i;
    places[i] = place;
  }
  return indices.length;
}

function placeIndexed({ indices, names }: Indexed, entries: Entries): Int32Array {
  let known = PLACES.get(names);
  if (!known || known.length < names.length) PLACES.set(names, (known = new Int32Array(names.length)));
  const met: number[] = [];
  const places = scratchInts(indices.length);
  for (let at = 0; (at = placeKnown(indices, known, places, at)) < indices.length;) {
    const index = indices[at]!;
    known[index] = entries.placeOf(names[index]!) + 2;
    met.push(index);
  }
  for (const index of met) known[index] = 0;
  return places;
}

function placeSymbols(symbols: readonly string[], entries: Entries): Int32Array {
  const known = new Map<string, number>();
  const places = new Int32Array(symbols.length);
  for (let i = 0, last = "", place = NULL_PLACE; i < symbols.length; i++) {
    const symbol = symbols[i]!;
    if (symbol !== last) {
      last = symbol;
      const found = known.get(symbol);
      place = found ?? entries.placeOf(symbol);
      if (found === undefined) known.set(symbol, place);
    }
    places[i] = place;
  }
  return places;
}

/** The distinct symbols in the order first met, and each item's place among them. */
export function enumerate(symbols: SymbolVector): { distinct: string[]; indices: Int32Array; nulls: Validity } {
  const entries = new Entries();
  const indices = symbols.indexed ? placeIndexed(symbols.indexed, entries) : placeSymbols(symbols.values, entries);
  const nulls = sentinelValidity(indices, NULL_PLACE);
  // Some readers check the index of a null too.
  if (nulls.nullCount > 0) for (let i = 0; i < indices.length; i++) if (indices[i] === NULL_PLACE) indices[i] = 0;
  return { distinct: [...entries.places.keys()], indices, nulls };
}
