import { floorDivide } from "@kc/internal";
import { invalidValue, show } from "../errors.js";
import { MS_PER_DAY, NANOS_PER_DAY, NANOS_PER_MS, NANOS_PER_SECOND } from "../time/format.js";
import { instantOf, monthOfDay, spanOf } from "../time/parse.js";
import { isGenericNull, isKdbValue, vector, type Vector } from "./model.js";
import { MAX_INT, MAX_LONG, NULL_LONG, type Raw, type SimpleType, type SimpleTypeName } from "./types.js";

/** Gives `undefined` for input that does not fit. */
type Parse<T = Raw> = (input: unknown) => T | undefined;

const INTEGER = /^\s*[+-]?\d{1,19}\s*$/;
const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;
const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const NULL_TEXT = /^(0N[ghijepmdznuvt]?|0n|)$/;
const INFINITY_TEXT = /^-?(Infinity|0W[hijepmdznuvt]?|0w)$/;
const BOOLEANS = new Map<unknown, number>([
  ...[false, 0, "false", "0", "0b"].map((form) => [form, 0] as const),
  ...[true, 1, "true", "1", "1b"].map((form) => [form, 1] as const),
]);

const isNumeric = (input: unknown) => typeof input === "number" || typeof input === "bigint";

function integer(min: number, max: number): Parse<number> {
  return (input) => {
    const value = isNumeric(input) || (typeof input === "string" && INTEGER.test(input)) ? Number(input) : NaN;
    return Number.isInteger(value) && value >= min && value <= max ? value : undefined;
  };
}

const byte = integer(0, 255);
const int = integer(-(2 ** 31), 2 ** 31 - 1);

const long: Parse<bigint> = (input) => {
  const exact = Number.isSafeInteger(input) || (typeof input === "string" && INTEGER.test(input));
  const value = exact ? BigInt(input as number | string) : input;
  return typeof value === "bigint" && value >= NULL_LONG && value <= MAX_LONG ? value : undefined;
};

const float: Parse<number> = (input) =>
  isNumeric(input) || (typeof input === "string" && DECIMAL.test(input)) ? Number(input) : undefined;

/** A number is the stored count itself. Anything else is read as nanoseconds, which `count` turns into units. */
function temporal(stored: Parse, nanosOf: Parse<bigint>, count: (nanos: bigint) => number | bigint): Parse {
  return (input) => {
    if (isNumeric(input)) return stored(input);
    const nanos = nanosOf(input);
    return nanos === undefined ? undefined : stored(count(nanos));
  };
}

/** No count of days or months in q's calendar, which ends with the year 9999, is larger than these. */
const MAX_DAYS = 2_921_939;
const MAX_MONTHS = 95_999;

/** Refuses numbers such as `Date.now()` and 20260305, which would be stored as quite another instant than was meant. */
function instant(name: SimpleTypeName, unit: string, max: number, parse: Parse): Parse {
  return (input) => {
    const isCount = typeof input === "number" || (typeof input === "bigint" && name !== "timestamp");
    const size = isCount ? Math.abs(Number(input)) : 0;
    const isSentinel =
      size === Infinity || ((name === "date" || name === "month") && size >= MAX_INT && size <= 2 ** 31);
    if (!(size > max) || isSentinel) return parse(input);
    const exact = name === "timestamp" ? "a bigint" : "a typed array";
    throw invalidValue(
      `${show(input)} is not a valid ${name}, because a number counts ${unit} from 2000. ` +
        `Pass a Date, text such as "2026-03-05", or ${exact} of counts.`,
    );
  };
}

const per = (unit: bigint) => (nanos: bigint) => floorDivide(nanos, unit);
const days = per(NANOS_PER_DAY);
const months = (nanos: bigint) => monthOfDay(Number(days(nanos)));
const fractionalDays = (nanos: bigint) => Number(floorDivide(nanos, NANOS_PER_MS)) / MS_PER_DAY;

const PARSERS: Record<SimpleTypeName, Parse> = {
  boolean: (input) => BOOLEANS.get(input),
  guid: (input) => (typeof input === "string" && GUID.test(input) ? input.toLowerCase() : undefined),
  byte,
  short: integer(-32768, 32767),
  int,
  long,
  real: (input) => {
    const value = float(input);
    return value === undefined ? undefined : Math.fround(value);
  },
  float,
  char: (input) => (typeof input === "string" ? byte(input.length === 1 && input.charCodeAt(0)) : byte(input)),
  symbol: (input) => (typeof input === "string" && !input.includes("\0") ? input : undefined),
  timestamp: instant("timestamp", "nanoseconds", MAX_DAYS, temporal(long, instantOf, per(1n))),
  month: instant("month", "months", MAX_MONTHS, temporal(int, instantOf, months)),
  date: instant("date", "days", MAX_DAYS, temporal(int, instantOf, days)),
  datetime: instant("datetime", "days", MAX_DAYS, temporal(float, instantOf, fractionalDays)),
  timespan: temporal(long, spanOf, per(1n)),
  minute: temporal(int, spanOf, per(60n * NANOS_PER_SECOND)),
  second: temporal(int, spanOf, per(NANOS_PER_SECOND)),
  time: temporal(int, spanOf, per(NANOS_PER_MS)),
};

function nullOrInfinity(type: SimpleType, input: unknown): Raw | undefined {
  if (input == null || Number.isNaN(input)) return type.null;
  if (isKdbValue(input)) {
    if (input.kind === "atom" && input.type === -type.type) return input.value;
    return isGenericNull(input) ? type.null : undefined;
  }
  const text = typeof input === "string" || typeof input === "number" ? String(input) : undefined;
  if (text === undefined) return undefined;
  if (NULL_TEXT.test(text)) return type.null;
  if (type.infinity === undefined || !INFINITY_TEXT.test(text)) return undefined;
  return text.startsWith("-") ? -type.infinity : type.infinity;
}

/** What kdb+ stores for `input` as this type. */
export function toRaw(type: SimpleType, input: unknown): Raw {
  const raw = PARSERS[type.name](input) ?? nullOrInfinity(type, input);
  if (raw === undefined) throw invalidValue(`${show(input)} is not a valid ${type.name}`);
  return raw;
}

/** A typed array of the right kind is used as it is; anything else is converted item by item. */
export function toVector(type: SimpleType, items: ArrayLike<unknown>): Vector {
  if (type.array && type.name !== "boolean" && items instanceof type.array) return vector(type.type, items);
  const values = type.array ? new type.array(items.length) : new Array<string>(items.length);
  const slots: Record<number, Raw> = values;
  const parse = PARSERS[type.name];
  for (let i = 0; i < items.length; i++) slots[i] = parse(items[i]) ?? toRaw(type, items[i]);
  return vector(type.type, values);
}
