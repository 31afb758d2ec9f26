import { KdbError } from "../errors.js";
import { readable } from "../text.js";
import { datetimeToDate, formatDate, formatMinute, formatMonth, formatSecond, formatTime } from "../time/format.js";
import { Timespan, Timestamp } from "../time/nanos.js";
import type { Atom, List, Vector } from "../values/model.js";
import { ENUMERATION, MAX_LONG, NULL_GUID, NULL_INT, NULL_LONG, simpleType, Type } from "../values/types.js";
import type { Raw, SimpleTypeName } from "../values/types.js";

export type Scalar = null | boolean | number | bigint | string | Date | Timestamp | Timespan;
export type ToScalar = (raw: Raw) => Scalar;

const MAX_INT = -NULL_INT - 1;

function temporal<Count extends number | bigint>(none: Count, max: Count, convert: (count: Count) => Scalar) {
  const min = -max;
  return (count: Count) => {
    if (count === none) return null;
    if (count === max) return Infinity;
    return count === min ? -Infinity : convert(count);
  };
}

const float = (value: number) => (Number.isNaN(value) ? null : value);

const CONVERTERS: Record<SimpleTypeName, (raw: never) => Scalar> = {
  boolean: (value: number) => value !== 0,
  guid: (value: string) => (value === NULL_GUID ? null : value),
  byte: (value: number) => value,
  short: (value: number) => (value === -32768 ? null : value),
  int: (value: number) => (value === NULL_INT ? null : value),
  long: (value: bigint) => (value === NULL_LONG ? null : value),
  real: float,
  float,
  char: (value: number) => (value === 32 ? null : String.fromCharCode(value)),
  symbol: (value: string) => (value === "" ? null : readable(value)),
  timestamp: temporal(NULL_LONG, MAX_LONG, (nanos: bigint) => new Timestamp(nanos)),
  month: temporal(NULL_INT, MAX_INT, formatMonth),
  date: temporal(NULL_INT, MAX_INT, formatDate),
  datetime: (days: number) => (Number.isNaN(days) ? null : datetimeToDate(days)),
  timespan: temporal(NULL_LONG, MAX_LONG, (nanos: bigint) => new Timespan(nanos)),
  minute: temporal(NULL_INT, MAX_INT, formatMinute),
  second: temporal(NULL_INT, MAX_INT, formatSecond),
  time: temporal(NULL_INT, MAX_INT, formatTime),
};

export const longAsNumber = temporal(NULL_LONG, MAX_LONG, (value: bigint) => {
  if (Number.isSafeInteger(Number(value))) return Number(value);
  throw new KdbError("UnsafeIntegerException", `The long ${value} is not exact as a number. Use { longs: "bigint" }.`);
}) as ToScalar;

/** The simple type of an atom or of a vector's items. Those of an enumeration are its indices. */
export function scalarType(value: Atom | Exclude<Vector, List>): number {
  if (value.kind === "atom" || value.type !== ENUMERATION) return Math.abs(value.type);
  return value.values instanceof Int32Array ? Type.int : Type.long;
}

export const toScalar = (type: number) => CONVERTERS[simpleType(type).name] as ToScalar;

/** The shortest decimal that reads back as the same real: 1.1, and not 1.100000023841858. */
function shortestReal(value: number): number {
  for (let digits = 6; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** As `toScalar`, for values that will be written as text. */
export function toPrintable(type: number): ToScalar {
  return type === Type.real ? (raw) => float(shortestReal(raw as number)) : toScalar(type);
}

/** Whether values of this type are anybody's text, which needs escaping, as opposed to our own digits. */
export const isFreeText = (type: number) => type === Type.symbol || type === Type.char;

const MAX_REMEMBERED = 10_000;

/** Formats a vector's items by position. Symbols and chars repeat, so each is formatted once. */
export function formatItems(vector: Exclude<Vector, List>, formatter: (type: number) => (raw: Raw) => string) {
  const values: ArrayLike<Raw> = vector.values;
  const format = formatter(scalarType(vector));
  if (!isFreeText(vector.type)) return (i: number) => format(values[i]!);
  const known = new Map<Raw, string>();
  return (i: number) => {
    const raw = values[i]!;
    let text = known.get(raw);
    if (text === undefined) {
      text = format(raw);
      if (known.size < MAX_REMEMBERED) known.set(raw, text);
    }
    return text;
  };
}
