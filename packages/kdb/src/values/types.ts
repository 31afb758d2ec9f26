import { malformed, unsupported } from "../errors.js";

/** The q types that have atoms and vectors. */
export const Type = {
  boolean: 1,
  guid: 2,
  byte: 4,
  short: 5,
  int: 6,
  long: 7,
  real: 8,
  float: 9,
  char: 10,
  symbol: 11,
  timestamp: 12,
  month: 13,
  date: 14,
  datetime: 15,
  timespan: 16,
  minute: 17,
  second: 18,
  time: 19,
} as const;

export const LIST = 0;
export const ENUMERATION = 20;
export const ANYMAP = 77;
export const TABLE = 98;
export const DICTIONARY = 99;
export const LAMBDA = 100;
export const UNARY = 101;

export type SimpleTypeName = keyof typeof Type;
export type TypeName = SimpleTypeName | "list" | "enumeration" | "table" | "dictionary" | "function";
export type Attribute = "s" | "u" | "p" | "g";
/** An item as kdb+ stores it: temporal types are counts, a char is its byte, and nulls are their sentinels. */
export type Raw = number | bigint | string;
export type NumericArray = Uint8Array | Int16Array | Int32Array | BigInt64Array | Float32Array | Float64Array;

export const NULL_INT = -(2 ** 31);
export const MAX_INT = 2 ** 31 - 1;
export const NULL_LONG = -(2n ** 63n);
export const MAX_LONG = 2n ** 63n - 1n;
export const NULL_GUID = "00000000-0000-0000-0000-000000000000";

export interface NumericArrayConstructor {
  new (length: number): NumericArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): NumericArray;
  readonly BYTES_PER_ELEMENT: number;
}

export interface Storage {
  /** Bytes per item; 0 for symbols, which vary. */
  readonly width: number;
  /** Absent where items are strings. */
  readonly array?: NumericArrayConstructor;
  readonly null?: Raw;
  readonly infinity?: number | bigint;
}

export interface SimpleType extends Storage {
  readonly type: number;
  readonly name: SimpleTypeName;
}

const U8 = { width: 1, array: Uint8Array };
const I32 = { width: 4, array: Int32Array, null: NULL_INT, infinity: MAX_INT };
const I64 = { width: 8, array: BigInt64Array, null: NULL_LONG, infinity: MAX_LONG };
const F64 = { width: 8, array: Float64Array, null: NaN, infinity: Infinity };

const STORAGE: Record<SimpleTypeName, Storage> = {
  boolean: U8,
  guid: { width: 16, null: NULL_GUID },
  byte: U8,
  short: { width: 2, array: Int16Array, null: -32768, infinity: 32767 },
  int: I32,
  long: I64,
  real: { width: 4, array: Float32Array, null: NaN, infinity: Infinity },
  float: F64,
  char: { ...U8, null: 32 },
  symbol: { width: 0, null: "" },
  timestamp: I64,
  month: I32,
  date: I32,
  datetime: F64,
  timespan: I64,
  minute: I32,
  second: I32,
  time: I32,
};

export const SIMPLE_TYPE_NAMES = Object.keys(Type) as SimpleTypeName[];

const BY_NUMBER: SimpleType[] = [];
for (const name of SIMPLE_TYPE_NAMES) BY_NUMBER[Type[name]] = { type: Type[name], name, ...STORAGE[name] };

/** The facts about an atom's or a simple vector's type. */
export function simpleType(type: number): SimpleType {
  const found = BY_NUMBER[Math.abs(type)];
  if (!found) throw unsupported(`Type ${type} is not a kdb+ type that can be read here`);
  return found;
}

export const isEnumerationType = (type: number) => type >= ENUMERATION && type < ANYMAP;

/** The name of a q type number. An atom has the name of its vector, and a nested column is a `list`. */
export function typeName(type: number): TypeName {
  if (type >= LAMBDA) return "function";
  if (type === DICTIONARY) return "dictionary";
  if (type === TABLE) return "table";
  if (type === LIST || type >= ANYMAP) return "list";
  return isEnumerationType(type) ? "enumeration" : simpleType(type).name;
}

const ATTRIBUTES = [undefined, "s", "u", "p", "g"] as const;

export function attributeOf(byte: number): Attribute | undefined {
  if (byte >= ATTRIBUTES.length) throw malformed(`${byte} is not an attribute`);
  return ATTRIBUTES[byte];
}

export const attributeByte = (attribute: Attribute | undefined) => ATTRIBUTES.indexOf(attribute);
