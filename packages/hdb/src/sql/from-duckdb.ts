// DuckDB's results as kdb+ columns. A value is given exactly, or it is an error that names its column.
import type { DuckDBDataChunk, DuckDBResult, DuckDBType, DuckDBTypeId } from "@duckdb/node-api";
import type { Vector as DuckVector } from "@duckdb/node-bindings";
import { concat, k, type ColumnType, type KdbValue, type SimpleTypeName, type Table, type Vector } from "@kc/kdb";
import { EPOCH_MS, list, MAX_INT, MAX_LONG, MS_PER_DAY, NANOS_PER_DAY, NANOS_PER_MS } from "@kc/kdb/columns";
import { simpleType, sizeOf, tableOf, Type, vector, type NumericArray } from "@kc/kdb/columns";
import type { DuckDb } from "./duckdb.js";
import { EPOCH_DAYS, EPOCH_NANOS, INLINE_BYTES, inColumn, NANOS_PER_UNIT, TEXT_BYTES, Unfit } from "./types.js";

const BATCH_ROWS = 65_536;
const BATCH_BYTES = 4 * 2 ** 20;
const MAX_SHARED_SYMBOLS = 100_000;

type Reader = (source: DuckVector, length: number) => Vector;
/** It may change the buffer, in which each null is zero. */
type Convert = (buffer: ArrayBuffer) => NumericArray | string[];

/** A type whose values have one width. The first of the kdb+ types that it can become is the default. */
interface Fixed {
  width: number;
  to: Partial<Record<SimpleTypeName, Convert>>;
}

const outOfRange = (type: string) => new Unfit(`a value that is outside the range of a kdb+ ${type}`);
const tooFine = (type: string) => new Unfit(`a value that is finer than a kdb+ ${type}`);

/** kdb+ takes the least value of an integer type for its null. */
function withoutSentinel<Values extends NumericArray>(values: Values, type: SimpleTypeName): Values {
  if (values.includes(simpleType(Type[type]).null as never)) throw outOfRange(type);
  return values;
}

function toLong(value: bigint, type = "long"): bigint {
  if (value > MAX_LONG || value < -MAX_LONG) throw outOfRange(type);
  return value;
}

function hugeIntegers(buffer: ArrayBuffer, isSigned = true): bigint[] {
  const low = new BigUint64Array(buffer);
  const high = isSigned ? new BigInt64Array(buffer) : low;
  return Array.from({ length: low.length / 2 }, (_, i) => (high[2 * i + 1]! << 64n) | low[2 * i]!);
}

const longs = (values: Iterable<bigint>) => BigInt64Array.from(values, (value) => toLong(value));

function dates(buffer: ArrayBuffer): Int32Array {
  const values = new Int32Array(buffer);
  for (let i = 0; i < values.length; i++) {
    const days = values[i]!;
    if (days === MAX_INT || days === -MAX_INT) continue;
    if (days - EPOCH_DAYS <= -MAX_INT) throw outOfRange("date");
    values[i] = days - EPOCH_DAYS;
  }
  return values;
}

function months(buffer: ArrayBuffer): Int32Array {
  return new Int32Array(buffer).map((days) => {
    if (Math.abs(days) === MAX_INT) return days;
    const date = new Date(days * MS_PER_DAY);
    if (date.getUTCDate() !== 1) throw tooFine("month");
    return (date.getUTCFullYear() - 2000) * 12 + date.getUTCMonth();
  });
}

/** `unit` is the nanoseconds in one count since 1970. */
function instants(unit: bigint): Fixed {
  const [least, greatest] = [(EPOCH_NANOS - MAX_LONG + 1n) / unit, (EPOCH_NANOS + MAX_LONG - 1n) / unit];
  const most = greatest < MAX_LONG ? greatest : MAX_LONG - 1n;
  function timestamp(buffer: ArrayBuffer) {
    const values = new BigInt64Array(buffer);
    for (let i = 0; i < values.length; i++) {
      const count = values[i]!;
      if (count >= least && count <= most) values[i] = BigInt.asIntN(64, count * unit - EPOCH_NANOS);
      else if (count !== MAX_LONG && count !== -MAX_LONG) throw outOfRange("timestamp");
    }
    return values;
  }
  const datetime = (buffer: ArrayBuffer) =>
    Float64Array.from(new BigInt64Array(buffer), (count) => {
      if (count === MAX_LONG || count === -MAX_LONG) return Number(count) * Infinity;
      if ((count * unit) % NANOS_PER_MS) throw tooFine("datetime");
      return (Number((count * unit) / NANOS_PER_MS) - EPOCH_MS) / MS_PER_DAY;
    });
  return { width: 8, to: { timestamp, datetime } };
}

/** `unit` is the nanoseconds in one count since midnight. */
function clocks(unit: bigint): Fixed {
  const coarse = (type: keyof typeof NANOS_PER_UNIT) => (buffer: ArrayBuffer) => {
    const [counts, step] = [new BigInt64Array(buffer), Number(NANOS_PER_UNIT[type] / unit)];
    const values = new Int32Array(counts.length);
    for (let i = 0; i < counts.length; i++) {
      const count = Number(counts[i]) / step;
      if (Math.abs(count) > MAX_INT) throw outOfRange(type);
      if (!Number.isInteger(count)) throw tooFine(type);
      values[i] = count;
    }
    return values;
  };
  const timespan = (buffer: ArrayBuffer) =>
    unit === 1n
      ? new BigInt64Array(buffer)
      : new BigInt64Array(buffer).map((count) => toLong(count * unit, "timespan"));
  return { width: 8, to: { timespan, time: coarse("time"), second: coarse("second"), minute: coarse("minute") } };
}

function intervals(buffer: ArrayBuffer): BigInt64Array {
  const [halves, micros] = [new Int32Array(buffer), new BigInt64Array(buffer)];
  return BigInt64Array.from({ length: micros.length / 2 }, (_, i) => {
    if (halves[4 * i]) throw new Unfit("an interval of months, which has no fixed length");
    return toLong(BigInt(halves[4 * i + 1]!) * NANOS_PER_DAY + micros[2 * i + 1]! * 1000n, "timespan");
  });
}

/** DuckDB holds a UUID as a little-endian integer whose top bit is flipped. */
function guids(buffer: ArrayBuffer): string[] {
  return Array.from({ length: buffer.byteLength / 16 }, (_, i) => {
    const bytes = Buffer.from(buffer, 16 * i, 16).reverse();
    bytes[0]! ^= 0x80;
    return bytes.toString("hex").replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  });
}

function decimals(digits: number, scale: number): Fixed {
  const array = digits <= 4 ? Int16Array : digits <= 9 ? Int32Array : digits <= 18 ? BigInt64Array : undefined;
  const integers = (buffer: ArrayBuffer) => (array ? [...new array(buffer)].map(BigInt) : hugeIntegers(buffer));
  const long = (buffer: ArrayBuffer) => longs(integers(buffer));
  const float = (buffer: ArrayBuffer) => Float64Array.from(integers(buffer), (value) => Number(`${value}e-${scale}`));
  return { width: array?.BYTES_PER_ELEMENT ?? 16, to: scale === 0 ? { long } : { float } };
}

function enumerated(names: readonly string[]): Fixed {
  const array = names.length < 2 ** 8 ? Uint8Array : names.length < 2 ** 16 ? Uint16Array : Uint32Array;
  const symbol = (buffer: ArrayBuffer) => Array.from(new array(buffer), (index) => names[index]!);
  return { width: array.BYTES_PER_ELEMENT, to: { symbol } };
}

const FIXED: Partial<Record<keyof typeof DuckDBTypeId, Fixed>> = {
  SQLNULL: { width: 4, to: { int: (buffer) => new Int32Array(buffer) } },
  BOOLEAN: { width: 1, to: { boolean: (buffer) => new Uint8Array(buffer) } },
  UTINYINT: { width: 1, to: { byte: (buffer) => new Uint8Array(buffer) } },
  TINYINT: { width: 1, to: { short: (buffer) => Int16Array.from(new Int8Array(buffer)) } },
  SMALLINT: { width: 2, to: { short: (buffer) => withoutSentinel(new Int16Array(buffer), "short") } },
  USMALLINT: { width: 2, to: { int: (buffer) => Int32Array.from(new Uint16Array(buffer)) } },
  INTEGER: { width: 4, to: { int: (buffer) => withoutSentinel(new Int32Array(buffer), "int") } },
  UINTEGER: { width: 4, to: { long: (buffer) => BigInt64Array.from(new Uint32Array(buffer), BigInt) } },
  BIGINT: { width: 8, to: { long: (buffer) => withoutSentinel(new BigInt64Array(buffer), "long") } },
  UBIGINT: { width: 8, to: { long: (buffer) => longs(new BigUint64Array(buffer)) } },
  HUGEINT: { width: 16, to: { long: (buffer) => longs(hugeIntegers(buffer)) } },
  UHUGEINT: { width: 16, to: { long: (buffer) => longs(hugeIntegers(buffer, false)) } },
  FLOAT: { width: 4, to: { real: (buffer) => new Float32Array(buffer) } },
  DOUBLE: { width: 8, to: { float: (buffer) => new Float64Array(buffer) } },
  UUID: { width: 16, to: { guid: guids } },
  DATE: { width: 4, to: { date: dates, month: months } },
  TIME: clocks(1000n),
  TIME_NS: clocks(1n),
  INTERVAL: { width: 16, to: { timespan: intervals } },
  TIMESTAMP_S: instants(1_000_000_000n),
  TIMESTAMP_MS: instants(NANOS_PER_MS),
  TIMESTAMP: instants(1000n),
  TIMESTAMP_TZ: instants(1000n),
  TIMESTAMP_NS: instants(1n),
  TIMESTAMP_TZ_NS: instants(1n),
};

/** The bindings give a copy, so it is ours to keep. */
const dataOf = ({ bindings }: DuckDb, source: DuckVector, bytes: number) =>
  bytes === 0 ? new ArrayBuffer(0) : (bindings.vector_get_data(source, bytes).buffer as ArrayBuffer);

function nullsOf({ bindings }: DuckDb, source: DuckVector, length: number): number[] {
  const bits = length === 0 ? null : (bindings.vector_get_validity(source, Math.ceil(length / 8)) as Uint8Array | null);
  const nulls = [];
  for (let i = 0; bits && i < length; i++) if (!(bits[i >> 3]! & (1 << (i & 7)))) nulls.push(i);
  return nulls;
}

/** Gives the rows' bytes, and which rows are null. DuckDB leaves anything in a null's place, so that is cleared. */
function rowsOf(duck: DuckDb, source: DuckVector, length: number, width: number) {
  const [buffer, nulls] = [dataOf(duck, source, length * width), nullsOf(duck, source, length)];
  const bytes = new Uint8Array(buffer);
  for (const row of nulls) bytes.fill(0, row * width, (row + 1) * width);
  return { buffer, nulls };
}

function fixedReader(duck: DuckDb, { width, to }: Fixed, wanted: ColumnType | undefined): Reader {
  const name = (wanted && wanted in to ? wanted : Object.keys(to)[0]) as SimpleTypeName;
  const { type, null: none } = simpleType(Type[name]);
  return (source, length) => {
    const { buffer, nulls } = rowsOf(duck, source, length, width);
    if (none === undefined && nulls.length > 0) {
      throw new Unfit(`a null, which a kdb+ ${name} cannot be`, "Use coalesce, or cast it to smallint");
    }
    const values = to[name]!(buffer);
    for (const row of nulls) (values as unknown[])[row] = none;
    return vector(type, values);
  };
}

/** A row that is missing from a general list is q's `::`. */
function withNulls(items: KdbValue[], nulls: readonly number[]): Vector {
  const none = k.list([null]).values[0]!;
  for (const row of nulls) items[row] = none;
  return list(items);
}

/** Each row has its length, and then its bytes if they are few, or else a pointer to them. */
function textsOf(duck: DuckDb, source: DuckVector, length: number) {
  const { buffer, nulls } = rowsOf(duck, source, length, TEXT_BYTES);
  const [words, bytes] = [new Int32Array(buffer), Buffer.from(buffer)];
  function bytesAt(row: number): Buffer {
    const [at, size] = [row * TEXT_BYTES, words[4 * row]!];
    if (size <= INLINE_BYTES) return bytes.subarray(at + 4, at + 4 + size);
    return duck.bindings.get_data_from_pointer(buffer, at + 8, size) as Buffer;
  }
  function textAt(row: number): string {
    const [at, size] = [row * TEXT_BYTES + 4, words[4 * row]!];
    return size <= INLINE_BYTES ? bytes.toString("utf8", at, at + size) : bytesAt(row).toString();
  }
  function repeats(row: number): boolean {
    for (let at = 4 * row; at < 4 * row + 4; at++) if (words[at] !== words[at - 4]) return false;
    return true;
  }
  return { nulls, bytesAt, textAt, repeats };
}

function symbolReader(duck: DuckDb): Reader {
  const shared = new Map<string, string>();
  function share(text: string): string {
    const known = shared.get(text);
    if (known !== undefined) return known;
    if (text.includes("\0")) throw new Unfit("a zero byte, which a symbol cannot have");
    if (shared.size < MAX_SHARED_SYMBOLS) shared.set(text, text);
    return text;
  }
  return (source, length) => {
    const { textAt, repeats } = textsOf(duck, source, length);
    const values = new Array<string>(length);
    for (let i = 0; i < length; i++) values[i] = i > 0 && repeats(i) ? values[i - 1]! : share(textAt(i));
    return vector(Type.symbol, values);
  };
}

function charReader(duck: DuckDb): Reader {
  return (source, length) => {
    const { textAt } = textsOf(duck, source, length);
    const values = new Uint8Array(length);
    for (let i = 0; i < length; i++) {
      const text = textAt(i) || " ";
      if (text.length > 1 || text > "\xff") throw new Unfit("text that is not one kdb+ char");
      values[i] = text.charCodeAt(0);
    }
    return vector(Type.char, values);
  };
}

function bytesReader(duck: DuckDb, type: number): Reader {
  return (source, length) => {
    const { nulls, bytesAt } = textsOf(duck, source, length);
    const rows = Array.from({ length }, (_, i) => vector(type, new Uint8Array(bytesAt(i))));
    return withNulls(rows, nulls);
  };
}

function listReader(duck: DuckDb, readItems: Reader): Reader {
  return (source, length) => {
    const { buffer, nulls } = rowsOf(duck, source, length, 16);
    const entries = new Uint32Array(buffer);
    const items = readItems(duck.bindings.list_vector_get_child(source), duck.bindings.list_vector_get_size(source));
    const rows = Array.from({ length }, (_, i) => items.slice(entries[4 * i], entries[4 * i]! + entries[4 * i + 2]!));
    return withNulls(rows, nulls);
  };
}

function readerOf(duck: DuckDb, type: DuckDBType, wanted: ColumnType | undefined): Reader {
  const ids = duck.api.DuckDBTypeId;
  switch (type.typeId) {
    case ids.VARCHAR:
      if (wanted === "symbol") return symbolReader(duck);
      return wanted === "char" ? charReader(duck) : bytesReader(duck, Type.char);
    case ids.BLOB:
      return bytesReader(duck, Type.byte);
    case ids.LIST:
      return listReader(duck, readerOf(duck, type.valueType, wanted));
    case ids.DECIMAL:
      return fixedReader(duck, decimals(type.width, type.scale), wanted);
    case ids.ENUM:
      return fixedReader(duck, enumerated(type.values), wanted);
  }
  const fixed = FIXED[ids[type.typeId] as keyof typeof ids];
  if (fixed) return fixedReader(duck, fixed, wanted);
  throw new Unfit(`the type ${type.toString()}, which kdb+ lacks`, "Select its parts, or cast it to a list or to text");
}

/** As in q, a name that comes again gets a number. */
function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  return names.map((name, index) => {
    if (names.indexOf(name) === index) return name;
    let number = 1;
    while (taken.has(name + number)) number++;
    taken.add(name + number);
    return name + number;
  });
}

export interface ResultOptions {
  /** The kdb+ type for each column or its items, where its SQL type could become several. Others are ignored. */
  types?: readonly (ColumnType | undefined)[];
  fetch?: () => Promise<DuckDBDataChunk | null>;
}

/** Gives a result in batches. One with no rows gives a single empty table, so that its columns are known. */
export async function* tablesOf(
  duck: DuckDb,
  result: DuckDBResult,
  { types = [], fetch = () => result.fetchChunk() }: ResultOptions = {},
): AsyncGenerator<Table, void, undefined> {
  const names = distinctNames(result.columnNames());
  const readers = names.map((name, i) => inColumn(name, () => readerOf(duck, result.columnType(i), types[i])));
  function toTable({ chunk, rowCount }: DuckDBDataChunk): Table {
    const read = (i: number) => readers[i]!(duck.bindings.data_chunk_get_vector(chunk, i), rowCount);
    const columns = names.map((name, i) => inColumn(name, () => read(i)));
    return tableOf(names, columns);
  }

  let [held, rows, bytes, isEmpty] = [[] as Table[], 0, 0, true];
  for (let chunk; (chunk = await fetch()) && chunk.rowCount > 0; isEmpty = false) {
    const table = toTable(chunk);
    held.push(table);
    rows += table.length;
    bytes += sizeOf(table);
    if (rows < BATCH_ROWS && bytes < BATCH_BYTES) continue;
    yield concat(held);
    [held, rows, bytes] = [[], 0, 0];
  }
  if (isEmpty) yield toTable(duck.api.DuckDBDataChunk.create(result.columnTypes(), 0));
  else if (rows > 0) yield concat(held);
}
