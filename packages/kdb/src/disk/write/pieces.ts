import { invalidValue } from "../../errors.js";
import { vector, type Vector } from "../../values/model.js";
import { asBuffer, encodeText } from "../../text.js";
import { ANYMAP, attributeByte, NULL_INT, type Attribute, type NumericArray } from "../../values/types.js";
import { checkMessageBytes, MAX_INT32 } from "../../limits.js";
import { serialise, type Sink } from "../../wire/write-object.js";
import { HEAD_BYTES } from "../bytes.js";
import { FIELDS_BYTES, Magic, MAPPED } from "../layout.js";
import { stepsOf } from "./steps.js";

/** A file's bytes, which are made as they are written, so that no second copy of a column is ever whole in memory. */
export type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** One file of a value: what its name adds to the value's, and its content, which can be taken once. */
export interface Image {
  suffix: "" | "#";
  pieces: Pieces;
}

/** The row numbers in the order in which they are written. Without it, the rows keep their order. */
export type Order = Int32Array | undefined;

/** A column that is written as its rows arrive, so that it need not fit in memory. */
export interface ColumnBatches {
  /** q's type number. The rows of a list must be atoms or vectors of numbers, times or text. */
  type: number;
  length: number;
  attribute?: Attribute | undefined;
  /** For an enumeration, this is the name of its domain. */
  domain?: string | undefined;
  batches: Iterable<Vector> | AsyncIterable<Vector>;
}

const OBJECT_STEP = 8192;

export function inBatches(column: Vector, order: Order): ColumnBatches {
  const { type, attribute, domain, values } = column;
  function* batches(): Generator<Vector> {
    for (const [start, end] of stepsOf(values.length, Array.isArray(values) ? OBJECT_STEP : undefined)) {
      const rows = order?.subarray(start, end);
      if (!rows) yield column.slice(start, end);
      else yield Array.isArray(values) ? column.take(rows) : vector(type, gather(values, rows), undefined, domain);
    }
  }
  return { type, attribute, domain, length: values.length, batches: batches() };
}

/** The same column, which fails if its batches are not what its header will say. */
export function counted(column: ColumnBatches): ColumnBatches {
  async function* batches(): AsyncGenerator<Vector> {
    let rows = 0;
    for await (const batch of column.batches) {
      if (batch.type !== column.type) throw invalidValue(`A batch has type ${batch.type} instead of ${column.type}`);
      rows += batch.length;
      yield batch;
    }
    if (rows !== column.length) throw invalidValue(`Its batches have ${rows} rows instead of ${column.length}`);
  }
  return { ...column, batches: batches() };
}

export const inOneBuffer = (write: (sink: Sink) => void) =>
  serialise(write, (size) => checkMessageBytes(size, MAX_INT32));

/** The 16 bytes before a vector's values. */
export function fields(lead: [number, number], type: number, attribute: Attribute | undefined, count: number): Buffer {
  const bytes = Buffer.alloc(FIELDS_BYTES);
  bytes.set([...lead, type, attributeByte(attribute)]);
  bytes.writeBigUInt64LE(BigInt(count), 8);
  return bytes;
}

export function pagedHead(type: number, attribute: Attribute | undefined, count: number, domain = ""): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  head.set([Magic.paged, MAPPED]);
  head.set(encodeText(domain), FIELDS_BYTES);
  head.set(fields([Magic.paged, Number(type === ANYMAP)], type, attribute, count), HEAD_BYTES - FIELDS_BYTES);
  return head;
}

/** Copies the items at `rows`. They move as integers, which keeps a NaN's bits and makes no bigint. */
function gather(values: NumericArray, rows: Int32Array): NumericArray {
  const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT: width } = values;
  const Word = width === 1 ? Uint8Array : width === 2 ? Int16Array : Int32Array;
  const from = new Word(buffer as ArrayBuffer, byteOffset, byteLength / Word.BYTES_PER_ELEMENT);
  const to = new Word((rows.length * width) / Word.BYTES_PER_ELEMENT);
  if (width < 8) for (let at = 0; at < rows.length; at++) to[at] = from[rows[at]!]!;
  else gatherPairs(from as Int32Array, to as Int32Array, rows);
  return new (values.constructor as new (buffer: ArrayBuffer) => NumericArray)(to.buffer);
}

function gatherPairs(from: Int32Array, to: Int32Array, rows: Int32Array): void {
  for (let at = 0; at < rows.length; at++) {
    const word = rows[at]! * 2;
    to[at * 2] = from[word]!;
    to[at * 2 + 1] = from[word + 1]!;
  }
}

export function* itemPieces(values: NumericArray): Generator<Uint8Array, void> {
  for (const [start, end] of stepsOf(values.length)) yield asBuffer(values.subarray(start, end));
}

/** Gives 32-bit integers as 64-bit ones. A null stays a null. */
export function* longPieces(values: Int32Array): Generator<Uint8Array, void> {
  for (const [start, end] of stepsOf(values.length)) yield asBuffer(widen(values.subarray(start, end)));
}

function widen(values: Int32Array): Int32Array {
  const words = new Int32Array(values.length * 2);
  for (let at = 0; at < values.length; at++) {
    const value = values[at]!;
    words[at * 2] = value === NULL_INT ? 0 : value;
    words[at * 2 + 1] = value === NULL_INT ? value : value >> 31;
  }
  return words;
}
