import { DataType, type Data, type Table } from "apache-arrow";

/** The members of a kdb+ value that are read here, since this folder depends on no package. */
interface Value {
  kind: string;
  type: number;
  length: number;
  value: number | bigint | string;
  at(index: number): Value;
}

/** One column as apache-arrow reads it. Times are their stored counts, because its getters round them. */
export function arrowCells(table: Table, column: number): unknown[] {
  const vector = table.getChildAt(column)!;
  return vector.data.flatMap((data) => Array.from({ length: data.length }, (_, i) => cellOf(data, i)));
}

function cellOf(data: Data, i: number): unknown {
  const type: unknown = data.type;
  if (!data.getValid(i)) return null;
  const values = data.values as Uint8Array;
  const [start = 0, end = 0] = (data.valueOffsets as Int32Array | undefined)?.subarray(i, i + 2) ?? [];
  if (DataType.isDictionary(type)) return data.dictionary!.get(values[i]!);
  if (DataType.isBool(type)) return ((values[i >> 3]! >> (i & 7)) & 1) === 1;
  if (DataType.isUtf8(type)) return Buffer.from(values.subarray(start, end)).toString();
  if (DataType.isFixedSizeBinary(type)) return Buffer.from(values.subarray(16 * i, 16 * i + 16)).toString("hex");
  if (DataType.isList(type)) return Array.from({ length: end - start }, (_, j) => cellOf(data.children[0]!, start + j));
  if (!DataType.isStruct(type)) return values[i];
  return Object.fromEntries(type.children.map(({ name }, j) => [name, cellOf(data.children[j]!, i)]));
}

const MAX_LONG = 2n ** 63n - 1n;
const MAX_INT = 2 ** 31 - 1;
const MS_TO_2000 = Date.UTC(2000, 0, 1);
const MS_PER_DAY = 86_400_000;

/** What `arrowCells` must give for a kdb+ column of atoms, strings or vectors, worked out one item at a time. */
export function kdbCells(column: Value): unknown[] {
  return Array.from({ length: column.length }, (_, i) => {
    const item = column.at(i);
    if (item.kind === "atom") return atomCell(-item.type, item.value);
    if (item.type !== 10) return kdbCells(item);
    const bytes = Buffer.from(Array.from({ length: item.length }, (_, j) => item.at(j).value as number));
    return Buffer.from(bytes.toString()).equals(bytes) ? bytes.toString() : bytes.toString("latin1");
  });
}

function atomCell(type: number, value: number | bigint | string): unknown {
  if (typeof value === "string") {
    if (type === 11)
      return value.replace(/[\udc80-\udcff]/gu, (c) => String.fromCharCode(c.charCodeAt(0) & 0xff)) || null;
    return /[^0-]/.test(value) ? value.replaceAll("-", "") : null;
  }
  if (typeof value === "bigint") {
    if (value < -MAX_LONG) return null;
    return type === 12 && value !== MAX_LONG && value !== -MAX_LONG ? value + BigInt(MS_TO_2000) * 1_000_000n : value;
  }
  const isInt = type === 6 || type === 13 || type === 14 || type >= 17;
  if (Number.isNaN(value) || (isInt && value < -MAX_INT) || (type === 5 && value === -32768)) return null;
  const isInfinite = Math.abs(value) === (isInt ? MAX_INT : Infinity);
  if (type === 1) return value !== 0;
  if (type === 10) return value === 32 ? null : String.fromCharCode(value);
  if (type < 13) return value;
  if (isInfinite && type > 15) return (BigInt(Math.sign(value)) * MAX_LONG) / (type === 19 ? 1000n : 1_000_000n);
  if (isInfinite) {
    const ms = Date.parse(value < 0 ? "0001-01-01T00:00:00Z" : "9999-12-31T23:59:59.999Z");
    return type === 15 ? BigInt(ms) : Math.floor(ms / MS_PER_DAY);
  }
  if (type === 13) return Date.UTC(2000, value) / MS_PER_DAY;
  if (type === 14) return value + MS_TO_2000 / MS_PER_DAY;
  return BigInt(type === 15 ? MS_TO_2000 + Math.round(value * MS_PER_DAY) : type === 17 ? value * 60 : value);
}
