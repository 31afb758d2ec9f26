// kdb+ columns as DuckDB's vectors. Nulls become SQL's nulls, and every other value goes exactly or is an error.
import { isUtf8 } from "node:buffer";
import type { Vector as DuckVector } from "@duckdb/node-bindings";
import { concat, toJson, typeName, type KdbValue, type SimpleTypeName, type Vector } from "@kc/kdb";
import { EPOCH_MS, isGenericNull, LIST, MAX_INT, MAX_LONG, MS_PER_DAY, NULL_INT } from "@kc/kdb/columns";
import { NULL_LONG, readable, simpleType, Type, type NumericArray } from "@kc/kdb/columns";
import { Scratch } from "../kernels/chunk.js";
import type { DuckDb } from "./duckdb.js";
import { EPOCH_DAYS, EPOCH_NANOS, INLINE_BYTES, isEmpty, isText, NANOS_PER_UNIT, TEXT_BYTES } from "./types.js";
import { Unfit, type Shape } from "./types.js";

const LAST_TIMESTAMP = MAX_LONG - EPOCH_NANOS - 1n;
const LEAVE_OUT = "Leave out that column or those rows";

/** DuckDB copies a chunk at once, and new memory for each would cost more than converting it. */
const CONVERTED = new Scratch();

const outOfRange = (type: string) => new Unfit(`a ${type} that is outside the range of SQL`, LEAVE_OUT);
const isSpecial = (count: number) => count === NULL_INT || count === MAX_INT || count === -MAX_INT;

function timestamps(values: BigInt64Array): BigInt64Array {
  const nanos = CONVERTED.longs(values.length);
  for (let i = 0; i < values.length; i++) {
    const count = values[i]!;
    if (count > -MAX_LONG && count <= LAST_TIMESTAMP) nanos[i] = BigInt.asIntN(64, count + EPOCH_NANOS);
    else if (count === MAX_LONG || count === -MAX_LONG || count === NULL_LONG) nanos[i] = count;
    else throw outOfRange("timestamp");
  }
  return nanos;
}

function dates(values: Int32Array): Int32Array {
  const days = CONVERTED.ints(values.length);
  for (let i = 0; i < values.length; i++) {
    const count = values[i]!;
    if (isSpecial(count)) days[i] = count;
    else if (count + EPOCH_DAYS < MAX_INT) days[i] = count + EPOCH_DAYS;
    else throw outOfRange("date");
  }
  return days;
}

/** A month is its first day. */
function months(values: Int32Array): Int32Array {
  return values.map((count) => {
    const days = isSpecial(count) ? count : Date.UTC(2000, count) / MS_PER_DAY;
    if (Number.isNaN(days)) throw outOfRange("month");
    return days;
  });
}

function datetimes(values: Float64Array): BigInt64Array {
  return BigInt64Array.from(values, (days) => {
    if (!Number.isFinite(days)) return days < 0 ? -MAX_LONG : MAX_LONG;
    const ms = EPOCH_MS + Math.round(days * MS_PER_DAY);
    if (!Number.isSafeInteger(ms)) throw outOfRange("datetime");
    return BigInt(ms) * 1000n;
  });
}

const clocks = (type: keyof typeof NANOS_PER_UNIT) => (values: Int32Array) => {
  const [micros, unit] = [CONVERTED.longs(values.length), NANOS_PER_UNIT[type] / 1000n];
  for (let i = 0; i < values.length; i++) micros[i] = BigInt.asIntN(64, BigInt(values[i]!) * unit);
  return micros;
};

/** DuckDB holds a UUID as a little-endian integer whose top bit is flipped. */
function guids(values: string[]): Uint8Array {
  const bytes = Buffer.from(values.toReversed().join("").replaceAll("-", ""), "hex").reverse();
  for (let at = 15; at < bytes.length; at += 16) bytes[at]! ^= 0x80;
  return bytes;
}

/** The other types are stored alike on both sides. */
const TO_SQL: Partial<Record<SimpleTypeName, (values: never) => NumericArray>> = {
  guid: guids,
  timestamp: timestamps,
  month: months,
  date: dates,
  datetime: datetimes,
  minute: clocks("minute"),
  second: clocks("second"),
  time: clocks("time"),
};

function nullsOf({ type, values }: Vector): number[] {
  const none = simpleType(type).null;
  const nulls = [];
  if (values instanceof BigInt64Array) {
    const halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    for (let i = 0; i < values.length; i++) if (halves[2 * i + 1] === NULL_INT && halves[2 * i] === 0) nulls.push(i);
  } else if (values instanceof Float64Array || values instanceof Float32Array) {
    for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) nulls.push(i);
  } else if (none !== undefined) {
    for (let i = values.indexOf(none as never); i >= 0; i = values.indexOf(none as never, i + 1)) nulls.push(i);
  }
  return nulls;
}

function setData({ bindings }: DuckDb, target: DuckVector, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
  if (byteLength > 0) bindings.copy_data_to_vector(target, 0, buffer as ArrayBuffer, byteOffset, byteLength);
}

function setNulls({ bindings }: DuckDb, target: DuckVector, length: number, nulls: readonly number[]): void {
  if (nulls.length === 0) return;
  const bits = new Uint8Array(Math.ceil(length / 8)).fill(0xff);
  for (const row of nulls) bits[row >> 3]! &= ~(1 << (row & 7));
  bindings.vector_ensure_validity_writable(target);
  bindings.copy_data_to_vector_validity(target, 0, bits.buffer, 0, bits.length);
}

type Text = string | Uint8Array;

/** SQL's text is UTF-8, so other bytes are taken as Latin-1, as they are by `toJs`. */
function utf8(text: Text): Uint8Array {
  if (typeof text === "string") return Buffer.from(readable(text));
  return isUtf8(text) ? text : Buffer.from(Buffer.from(text).toString("latin1"));
}

/** Short ASCII, which most symbols are, is laid out here. A call into DuckDB for each row is ten times slower. */
function setTexts(duck: DuckDb, target: DuckVector, texts: readonly Text[]): void {
  const bytes = new Uint8Array(texts.length * TEXT_BYTES);
  const others: number[] = [];
  for (let row = 0, at = 0; row < texts.length; row++, at += TEXT_BYTES) {
    const text = texts[row]!;
    let codes = text.length > INLINE_BYTES ? 0x80 : 0;
    for (let i = 0; i < text.length && codes < 0x80; i++) {
      codes |= bytes[at + 4 + i] = typeof text === "string" ? text.charCodeAt(i) : text[i]!;
    }
    if (codes < 0x80) bytes[at] = text.length;
    else others.push(row);
  }
  setData(duck, target, bytes);
  let last: Text | undefined, encoded!: Uint8Array;
  for (const row of others) {
    if (texts[row] !== last) encoded = utf8((last = texts[row]!));
    duck.bindings.vector_assign_string_element_len(target, row, encoded);
  }
}

const unlike = (found: KdbValue, { item, depth }: Shape) =>
  new Unfit(`${typeName(found.type)} values, where its newest rows have ${item}${"[]".repeat(depth)}`, LEAVE_OUT);

function textOf(row: KdbValue, shape: Shape): Text {
  if (isGenericNull(row)) return "";
  if (shape.item === "json") return toJson(row);
  if (isEmpty(row)) return "";
  if (!isText(row)) throw unlike(row, shape);
  return row.kind === "atom" ? String.fromCharCode(row.value as number) : ((row as Vector).values as Uint8Array);
}

function setLists(duck: DuckDb, target: DuckVector, rows: readonly KdbValue[], shape: Shape): void {
  const entries = new Uint32Array(4 * rows.length);
  const filled: Vector[] = [];
  let total = 0;
  for (const [i, row] of rows.entries()) {
    entries[4 * i] = total;
    if (isGenericNull(row) || isEmpty(row)) continue;
    if (row.kind !== "vector") throw unlike(row, shape);
    total += entries[4 * i + 2] = row.length;
    filled.push(row);
  }
  setData(duck, target, entries);
  duck.bindings.list_vector_reserve(target, total);
  duck.bindings.list_vector_set_size(target, total);
  if (total === 0) return;
  setVector(duck, duck.bindings.list_vector_get_child(target), concat(filled), { ...shape, depth: shape.depth - 1 });
}

/** Fills a fresh vector that has the SQL type of `shape`, and room for the rows. */
export function setVector(duck: DuckDb, target: DuckVector, rows: Vector, shape: Shape): void {
  const { item, depth } = shape;
  if (depth > 0 || item === "string" || item === "json") {
    if (rows.type !== LIST) throw unlike(rows, shape);
    if (depth > 0) setLists(duck, target, rows.values, shape);
    else {
      const texts = rows.values.map((row) => textOf(row, shape));
      setTexts(duck, target, texts);
    }
    const nulls = [...rows.values.keys()].filter((i) => isGenericNull(rows.values[i]!));
    return setNulls(duck, target, rows.length, nulls);
  }

  if (rows.type !== Type[item]) throw unlike(rows, shape);
  if (rows.type === Type.symbol) setTexts(duck, target, rows.values);
  else if (rows.type === Type.char) setTexts(duck, target, Buffer.from(rows.values).toString("latin1").split(""));
  else setData(duck, target, TO_SQL[item]?.(rows.values as never) ?? (rows.values as NumericArray));
  setNulls(duck, target, rows.length, nullsOf(rows));
}
