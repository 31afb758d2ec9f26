import { MAX_INT32 } from "../limits.js";
import type { Output } from "../pieces.js";
import { charsToText } from "../text.js";
import { scalarType, type List, type Vector } from "../values/model.js";
import { NULL_GUID, NULL_INT, Type, type Raw } from "../values/types.js";
import { billionsOf, MINUS, putNineDigits, putNumber, putSign, putWhole } from "./digits.js";
import { restOf, UNWRITTEN } from "./digits.js";
import { shortestReal, toPrintable, type Scalar } from "./scalars.js";
import { putDate, putDatetime, putMinute, putMonth, putSecond, putTime } from "./time-digits.js";
import { putTimespan, putTimestamp } from "./time-digits.js";

/** How a text format writes single values. */
export interface Dialect {
  /** Whether text and times stand between double quotes. */
  readonly quotes: boolean;
  readonly null: string;
  /** Whether a whole float ends in `.0`, so that a reader does not take its column for integers. */
  readonly marksFloats: boolean;
  /** For each byte, whether it can be copied as it is inside text, and whether it can at the start. */
  readonly plain: Uint8Array;
  readonly plainFirst: Uint8Array;
  /** Anybody's text, escaped. */
  text(text: string): string;
  /** A value that needs no escaping. */
  scalar(value: Scalar): string;
}

const QUOTE = 0x22;
/** More than the longest number or time, with its quotes and what the digit writers scribble after it. */
export const CELL_BYTES = 48;
const MAX_SHORT_LENGTH = CELL_BYTES - 2;
/** Node copies longer text faster than a loop does. */
const MAX_LOOPED_LENGTH = 256;
const MAX_REMEMBERED = 10_000;

/** A table for `Dialect.plain`: the printable ASCII characters, except these. */
export function plainExcept(characters: string): Uint8Array {
  const table = new Uint8Array(256).fill(1, 0x20, 0x7f);
  for (const character of characters) table[character.charCodeAt(0)] = 0;
  return table;
}

/** Formats any value, but slowly. The writers below are short cuts for the usual ones. */
export function formatItem(dialect: Dialect, type: number, raw: Raw): string {
  const value = toPrintable(type)(raw);
  const isFreeText = value !== null && (type === Type.symbol || type === Type.char);
  if (isFreeText) return dialect.text(value as string);
  const text = dialect.scalar(value);
  const isFloat = type === Type.float || type === Type.real;
  return isFloat && dialect.marksFloats && /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** Ends a cell whose content began `margin` bytes after `start`. */
function closeCell(view: DataView, start: number, end: number, margin: number): number {
  if (margin) {
    view.setUint8(start, QUOTE);
    view.setUint8(end, QUOTE);
  }
  return end + margin;
}

/** Writes text that needs no escaping, without its quotes. */
function putPlain(view: DataView, at: number, dialect: Dialect, text: string): number {
  const { length } = text;
  for (let i = 0, plain = dialect.plainFirst; i < length; i++, plain = dialect.plain) {
    const code = text.charCodeAt(i);
    if (code > 0x7f || plain[code] === 0) return UNWRITTEN;
    view.setUint8(at + i, code);
  }
  return at + length;
}

/** Writes text that needs no escaping, and tells whether it was such text. */
function copyPlain(out: Output, dialect: Dialect, text: string): boolean {
  if (text.length === 0 || text.length > MAX_LOOPED_LENGTH) return false;
  const margin = dialect.quotes ? 1 : 0;
  const view = out.reserve(text.length + 2);
  const end = putPlain(view, out.position + margin, dialect, text);
  if (end !== UNWRITTEN) out.position = closeCell(view, out.position, end, margin);
  return end !== UNWRITTEN;
}

export function writeText(out: Output, dialect: Dialect, text: string): void {
  if (!copyPlain(out, dialect, text)) out.text(dialect.text(text));
}

/** Writes a char vector as text. */
export function writeChars(out: Output, dialect: Dialect, chars: Uint8Array): void {
  const margin = dialect.quotes ? 1 : 0;
  const view = out.reserve(chars.length + 2);
  const at = out.position + margin;
  for (let i = 0, plain = dialect.plainFirst; i < chars.length; i++, plain = dialect.plain) {
    if (plain[chars[i]!] === 0) return out.text(dialect.text(charsToText(chars)));
    view.setUint8(at + i, chars[i]!);
  }
  out.position = closeCell(view, out.position, at + chars.length, margin);
}

type PutCell = (view: DataView, at: number, cells: Cells, row: number) => number;

const NO_TEXTS: readonly string[] = [];
const NO_INTS = new Int32Array(0);
const NO_FLOATS = new Float64Array(0);
/** A `PutCell` gives this for a null. */
const NULL = -2;

/**
 * Writes the items of a simple vector by position, with no string, object or bigint made for a usual one. It is a class
 * and not a closure for each type, so that a loop over a table's columns makes calls that V8 can inline.
 */
export class Cells {
  readonly type: number;
  readonly dialect: Dialect;
  /** Only one of these has the values. A long is two of the `ints`, and indexed symbols use both `ints` and `texts`. */
  readonly texts = NO_TEXTS;
  readonly ints: Int32Array = NO_INTS;
  readonly floats: Float64Array = NO_FLOATS;
  readonly values: ArrayLike<Raw>;
  readonly #margin: number;
  /** Symbols repeat, so one that needs escaping is escaped once. */
  #escaped: Map<string, Buffer> | undefined;

  constructor(dialect: Dialect, vector: Exclude<Vector, List>) {
    const { indexed } = vector;
    const values = indexed?.indices ?? vector.values;
    this.type = scalarType(vector);
    this.dialect = dialect;
    this.values = values;
    this.#margin = dialect.quotes && (this.type === Type.guid || this.type >= Type.char) ? 1 : 0;
    if (indexed) this.texts = indexed.names;
    if (Array.isArray(values)) this.texts = values;
    else if (values instanceof Float64Array) this.floats = values;
    else if (values instanceof Int32Array) this.ints = values;
    else if (values instanceof BigInt64Array)
      this.ints = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  }

  textAt(row: number): string {
    if (this.ints === NO_INTS) return this.texts[row]!;
    const index = this.ints[row]!;
    return index < 0 ? "" : this.texts[index]!;
  }

  /** Writes a usual item within `CELL_BYTES` of `start`, and gives its end. Any other is `UNWRITTEN`. */
  put(view: DataView, start: number, row: number): number {
    const margin = this.#margin;
    const at = start + margin;
    let end: number;
    switch (this.type) {
      case Type.symbol:
        end = putSymbol(view, at, this, row);
        break;
      case Type.float:
        end = putFloat(view, at, this, row);
        break;
      case Type.long:
      case Type.timespan:
        end = putLong(view, at, this, row);
        break;
      case Type.timestamp:
        end = putInstant(view, at, this, row);
        break;
      default:
        end = PUT_CELL[this.type]!(view, at, this, row);
    }
    if (end >= 0) return closeCell(view, start, end, margin);
    return end === NULL ? putAscii(view, start, this.dialect.null) : UNWRITTEN;
  }

  /** Writes an item that `put` does not. */
  writeUnusual(out: Output, row: number): void {
    const { dialect, type } = this;
    const value = type === Type.symbol ? this.textAt(row) : this.values[row]!;
    if (typeof value !== "string" || value.length > MAX_LOOPED_LENGTH)
      return out.text(formatItem(dialect, type, value));
    if (copyPlain(out, dialect, value)) return;
    const escaped = (this.#escaped ??= new Map<string, Buffer>());
    let bytes = escaped.get(value);
    if (!bytes) {
      bytes = Buffer.from(formatItem(dialect, type, value));
      if (escaped.size < MAX_REMEMBERED) escaped.set(value, bytes);
    }
    out.bytes(bytes);
  }

  write(out: Output, row: number): void {
    const end = this.put(out.reserve(CELL_BYTES), out.position, row);
    if (end === UNWRITTEN) this.writeUnusual(out, row);
    else out.position = end;
  }
}

function putAscii(view: DataView, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}

const putSymbol: PutCell = (view, at, cells, row) => {
  const text = cells.textAt(row);
  if (text.length === 0) return NULL;
  return text.length > MAX_SHORT_LENGTH ? UNWRITTEN : putPlain(view, at, cells.dialect, text);
};

function putFloating(view: DataView, at: number, dialect: Dialect, value: number): number {
  if (Number.isNaN(value)) return NULL;
  const end = putNumber(view, at, value);
  return dialect.marksFloats && end !== UNWRITTEN && Math.floor(value) === value ? putAscii(view, end, ".0") : end;
}

const putFloat: PutCell = (view, at, { floats, dialect }, row) => putFloating(view, at, dialect, floats[row]!);

/** A null and the infinities all have the least or the greatest high half. */
const isExtreme = (high: number) => high === NULL_INT || high === MAX_INT32;
const extremeOf = (high: number, low: number) => (high === NULL_INT && low === 0 ? NULL : UNWRITTEN);

const putLong: PutCell = (view, at, { ints, type }, row) => {
  let low = ints[2 * row]!;
  let high = ints[2 * row + 1]!;
  if (type === Type.long && high === 0 && low >= 0) return putWhole(view, at, low);
  if (isExtreme(high)) return extremeOf(high, low);
  if (high < 0) {
    view.setUint8(at++, MINUS);
    high = low === 0 ? -high : ~high;
    low = -low | 0;
  }
  const billions = billionsOf(high, low);
  const rest = restOf(low, billions);
  if (type === Type.timespan) return putTimespan(view, at, billions, rest);
  return billions === 0 ? putWhole(view, at, rest) : putNineDigits(view, putWhole(view, at, billions), rest);
};

const putInstant: PutCell = (view, at, { ints }, row) => {
  const low = ints[2 * row]!;
  const high = ints[2 * row + 1]!;
  if (isExtreme(high)) return extremeOf(high, low);
  const seconds = billionsOf(high, low);
  return putTimestamp(view, at, seconds, restOf(low, seconds));
};

type Put = (view: DataView, at: number, count: number) => number;

function signed(put: Put): Put {
  return (view, at, count) => put(view, putSign(view, at, count), Math.abs(count));
}

const putInteger: Put = (view, at, value) => putWhole(view, putSign(view, at, value), Math.abs(value));

function intCell(put: Put): PutCell {
  return (view, at, { ints }, row) => {
    const value = ints[row]!;
    return value === NULL_INT ? NULL : Math.abs(value) === MAX_INT32 ? UNWRITTEN : put(view, at, value);
  };
}

const PUT_CELL: Record<number, PutCell> = {
  [Type.boolean]: (view, at, { values }, row) => putAscii(view, at, values[row] ? "true" : "false"),
  [Type.guid]: (view, at, cells, row) => (cells.texts[row] === NULL_GUID ? NULL : putSymbol(view, at, cells, row)),
  [Type.byte]: (view, at, { values }, row) => putWhole(view, at, values[row] as number),
  [Type.short]: (view, at, { values }, row) =>
    values[row] === -32768 ? NULL : putInteger(view, at, values[row] as number),
  [Type.int]: intCell(putInteger),
  [Type.real]: (view, at, { values, dialect }, row) =>
    putFloating(view, at, dialect, shortestReal(values[row] as number)),
  [Type.char]: (view, at, { values, dialect }, row) =>
    values[row] === 32 ? NULL : putPlain(view, at, dialect, String.fromCharCode(values[row] as number)),
  [Type.month]: intCell(putMonth),
  [Type.date]: intCell(putDate),
  [Type.datetime]: (view, at, { floats }, row) =>
    Number.isNaN(floats[row]) ? NULL : putDatetime(view, at, floats[row]!),
  [Type.minute]: intCell(signed(putMinute)),
  [Type.second]: intCell(signed(putSecond)),
  [Type.time]: intCell(signed(putTime)),
};
