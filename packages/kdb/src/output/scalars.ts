import { KdbError } from "../errors.js";
import { MAX_INT32 } from "../limits.js";
import { readable } from "../text.js";
import { datetimeToDate, formatDate, formatMinute, formatMonth, formatSecond, formatTime } from "../time/format.js";
import { Timespan, Timestamp } from "../time/nanos.js";
import { MAX_LONG, NULL_GUID, NULL_INT, NULL_LONG, simpleType, Type } from "../values/types.js";
import type { Raw, SimpleTypeName } from "../values/types.js";
import { POWERS_OF_TEN } from "./digits.js";

export type Scalar = null | boolean | number | bigint | string | Date | Timestamp | Timespan;
export type ToScalar = (raw: Raw) => Scalar;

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
  month: temporal(NULL_INT, MAX_INT32, formatMonth),
  date: temporal(NULL_INT, MAX_INT32, formatDate),
  datetime: (days: number) => (Number.isNaN(days) ? null : datetimeToDate(days)),
  timespan: temporal(NULL_LONG, MAX_LONG, (nanos: bigint) => new Timespan(nanos)),
  minute: temporal(NULL_INT, MAX_INT32, formatMinute),
  second: temporal(NULL_INT, MAX_INT32, formatSecond),
  time: temporal(NULL_INT, MAX_INT32, formatTime),
};

export const longAsNumber = temporal(NULL_LONG, MAX_LONG, (value: bigint) => {
  if (Number.isSafeInteger(Number(value))) return Number(value);
  throw new KdbError("UnsafeIntegerException", `The long ${value} is not exact as a number. Use { longs: "bigint" }.`);
}) as ToScalar;

export const toScalar = (type: number) => CONVERTERS[simpleType(type).name] as ToScalar;

/** The shortest decimal that reads back as the same real: 1.1, and not 1.100000023841858. */
export function shortestReal(value: number): number {
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 1e12) return Math.sign(value) * shortestUsualReal(size);
  if (size === 0 || !Number.isFinite(size)) return value;
  for (let digits = 6; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** In this range, arithmetic rounds a real to so many digits exactly as `toPrecision` does, and far sooner. */
function shortestUsualReal(size: number): number {
  let least = 9;
  while (size * 10_000 >= POWERS_OF_TEN[10 - least]!) least--;
  for (let places = least; places <= least + 3; places++) {
    const scale = POWERS_OF_TEN[Math.abs(places)]!;
    const short = places < 0 ? Math.round(size / scale) * scale : Math.round(size * scale) / scale;
    if (Math.fround(short) === size) return short;
  }
  return size;
}

const printableReal: ToScalar = (raw) => float(shortestReal(raw as number));

/** As `toScalar`, for values that will be written as text. */
export function toPrintable(type: number): ToScalar {
  return type === Type.real ? printableReal : toScalar(type);
}
