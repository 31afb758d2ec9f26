import { isAscii } from "node:buffer";
import { invalidValue, overLimit } from "../errors.js";
import { MAX_INT32 } from "../limits.js";
import { Output } from "../pieces.js";
import { charsToText } from "../text.js";
import { DAYS_PER_400_YEARS, EPOCH_MS, formatDate, formatMonth, formatTimestamp } from "../time/format.js";
import { MS_PER_DAY, NANOS_PER_MS } from "../time/format.js";
import { MAX_LONG, NULL_INT, NULL_LONG, type NumericArray } from "../values/types.js";

// These make the buffers of Arrow's columnar format. Arrow counts time from 1970, and has no infinities: as in DuckDB,
// the greatest count and its negative stand for them.

const EPOCH_DAYS = EPOCH_MS / MS_PER_DAY;
const EPOCH_NANOS = BigInt(EPOCH_MS) * NANOS_PER_MS;
const LAST_TIMESTAMP = MAX_LONG - EPOCH_NANOS - 1n;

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

/** Finds the nulls of a column. `none` is their sentinel. */
export function sentinelValidity(values: NumericArray | string[], none: unknown): Validity {
  const { length } = values;
  const nulls = new Nulls(length);
  if (values instanceof BigInt64Array) {
    const halves = new Int32Array(values.buffer, values.byteOffset, length * 2);
    for (let i = 0; i < length; i++) if (halves[2 * i + 1] === NULL_INT && halves[2 * i] === 0) nulls.add(i);
  } else if (values instanceof Float64Array || values instanceof Float32Array) {
    for (let i = 0; i < length; i++) if (Number.isNaN(values[i])) nulls.add(i);
  } else if (none !== undefined) {
    for (let i = values.indexOf(none as never); i >= 0; i = values.indexOf(none as never, i + 1)) nulls.add(i);
  }
  return nulls;
}

const tooLate = (text: string) => invalidValue(`${text} is outside the range that Arrow can hold`);
const isSpecial = (count: number) => count === NULL_INT || Math.abs(count) === MAX_INT32;

export function timestampNanos(values: BigInt64Array): BigInt64Array {
  const nanos = new BigInt64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const count = values[i]!;
    if (count > -MAX_LONG && count <= LAST_TIMESTAMP) nanos[i] = BigInt.asIntN(64, count + EPOCH_NANOS);
    else if (count === MAX_LONG || count === -MAX_LONG) nanos[i] = count;
    else if (count !== NULL_LONG) throw tooLate(formatTimestamp(count));
  }
  return nanos;
}

export function dateDays(values: Int32Array): Int32Array {
  return values.map((days) => {
    if (isSpecial(days)) return days === NULL_INT ? 0 : days;
    if (days + EPOCH_DAYS >= MAX_INT32) throw tooLate(formatDate(days));
    return days + EPOCH_DAYS;
  });
}

/** The first day of each month. */
export function monthDays(values: Int32Array): Int32Array {
  return values.map((months) => {
    if (isSpecial(months)) return months === NULL_INT ? 0 : months;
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
    return days < 0 ? -MAX_LONG : MAX_LONG;
  });
}

export function durations(values: Int32Array, scale: number): BigInt64Array {
  const counts = new BigInt64Array(values.length);
  const halves = new Int32Array(counts.buffer);
  for (let i = 0; i < values.length; i++) {
    const count = values[i]!;
    if (!isSpecial(count)) {
      halves[2 * i] = count * scale;
      halves[2 * i + 1] = Math.floor((count * scale) / 2 ** 32);
    } else if (count !== NULL_INT) counts[i] = count < 0 ? -MAX_LONG : MAX_LONG;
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

/** The distinct symbols in the order first met, and each item's place among them. A null has place 0. */
export function enumerate(symbols: readonly string[]): { distinct: string[]; indices: Int32Array } {
  const places = new Map<string, number>();
  const indices = new Int32Array(symbols.length);
  for (let i = 0, last = "", place = 0; i < symbols.length; i++) {
    const symbol = symbols[i]!;
    if (symbol === "") continue;
    if (symbol !== last) {
      last = symbol;
      place = places.get(symbol) ?? places.size;
      if (place === places.size) places.set(symbol, place);
    }
    indices[i] = place;
  }
  return { distinct: [...places.keys()], indices };
}
