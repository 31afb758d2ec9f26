import { floorDivide, isRecord } from "@kc/internal";
import { isKdbValue, k, Timestamp, toJs, typeName } from "@kc/kdb";
import type { AtomInput, SimpleTypeName, Timespan, Vector } from "@kc/kdb";
import { show } from "../errors.js";
import { Chunk, Workspace } from "../kernels/chunk.js";
import type { TimeZone } from "../kernels/time-zone.js";
import { hasDateAndTime, isInstant, isInteger, isTimeOfDay, MAX_LONG, modulo, MS_PER_DAY } from "../kernels/types.js";
import { NANOS_PER_DAY, NANOS_PER_MS, NANOS_PER_UNIT, NULL_LONG, physicalType, Q } from "../kernels/types.js";
import type { Key } from "./ranges.js";

const WORKSPACE = new Workspace();
const BARE_MONTH = /^\d{4}[-.]\d\dm?$/;
const BARE_DATE = /^\d{4}[-.]\d\d[-.]\d\d$/;
const ZONED = /[DT ][\d:.]{1,30}[Z+-]/;
/** A `Date` on one of these days, from which JavaScript and q count, is only a time of day. */
const EPOCH_DAYS = [-10_957n, 0n];

/** The first item of a vector of numbers, dates or times. */
export function keyOf(vector: Vector): Key {
  if (physicalType(vector.type) !== "long") return new Chunk(vector.slice(0, 1), WORKSPACE).numbers[0]!;
  return vector.values[0] === NULL_LONG ? NaN : (vector.values[0] as bigint);
}

/** The values that an array, a typed array or a kdb+ vector lists. A kdb+ string is one value, unless chars are wanted. */
export function itemsOf(input: unknown, type: number): ArrayLike<unknown> | undefined {
  if (Array.isArray(input)) return input as unknown[];
  if (ArrayBuffer.isView(input)) return "length" in input ? (input as Uint8Array) : undefined;
  if (!isKdbValue(input) || input.kind !== "vector" || input.type === Q.enumeration) return undefined;
  if (input.type === Q.char && type !== Q.char) return undefined;
  return Array.from({ length: input.length }, (_, index) => input.at(index));
}

/** A kdb+ value of another type than the column's is taken by what it means, and not by what it stores. */
export function plainValue(input: unknown, type: number): AtomInput {
  if (!isKdbValue(input)) return input as AtomInput;
  if (input.kind === "atom" && input.type === -type) return input;
  if (input.kind === "atom" && input.type === -Q.symbol) return input.value;
  const value = toJs(input);
  if (typeof value === "boolean") return Number(value);
  if (input.kind === "atom" || value === null || typeof value === "string") return value as AtomInput;
  throw new Error(`a kdb+ ${input.kind} is not one value`);
}

/** Nanoseconds, if the value is clock text such as `09:30`, or a Timespan. */
export function clockOf(value: AtomInput): bigint | undefined {
  if (typeof value === "string" && /^\s*-?(\d+D)?\d+:\d\d/.test(value)) return k.timespan(value).value;
  // A Timespan is known by its text, since two versions of its package can be loaded at once.
  return isRecord(value) && "nanos" in value ? clockOf((value as Timespan).toString()) : undefined;
}

const isCount = (value: unknown) =>
  typeof value === "bigint" || Number.isFinite(value) || (typeof value === "string" && /^[+-]?\d+$/.test(value.trim()));

function nanosOf(value: AtomInput): bigint | undefined {
  try {
    return k.timestamp(value).value;
  } catch {
    try {
      // A datetime reaches years that a timestamp does not.
      return BigInt(Math.round(k.datetime(value).value * MS_PER_DAY)) * NANOS_PER_MS;
    } catch {
      return undefined;
    }
  }
}

/** Reads an instant as nanoseconds since 2000, on the local clock and in UTC. Text with no zone is local. */
export function instantOf(value: AtomInput, zone: TimeZone | undefined): { local: bigint; utc(): bigint } | undefined {
  // A bare number could count from 1970 or 2000, in any unit.
  const nanos = isCount(value) ? undefined : nanosOf(value);
  if (nanos === undefined || nanos === NULL_LONG) return undefined;
  if (!zone || nanos === MAX_LONG || nanos === -MAX_LONG) return { local: nanos, utc: () => nanos };
  if (typeof value !== "string" || ZONED.test(value.trim()))
    return { local: nanos + zone.periodAt(nanos).offset, utc: () => nanos };
  function utc(): bigint {
    const [first, second] = zone!.instantsOf(nanos!);
    // A time that the clocks skipped is reached at the moment that they jump.
    if (first === undefined) return zone!.periodAt(zone!.firstInstantOf(nanos!)).start;
    if (second === undefined || modulo(nanos!, NANOS_PER_DAY) === 0n) return first;
    const choices = [first, second].map((instant) => String(new Timestamp(instant)).replace(".000000000", ""));
    throw new Error(`the clocks show ${show(value)} twice, since they go back. Write ${choices.join(" or ")}`);
  }
  return { local: nanos, utc };
}

/** A bound within a day would take in or leave out the whole of that day, if it were applied to dates. */
export function checkWholeDay(given: unknown, local: bigint): void {
  if (modulo(local, NANOS_PER_DAY) === 0n || local === MAX_LONG || local === -MAX_LONG) return;
  throw new Error(`${show(given)} has a time of day, and the column has only dates. Give a date alone`);
}

/** A count of `unit`s. What lies between two counts is given as halfway, which compares the same with every count. */
export function countOfUnits(nanos: bigint, unit: bigint): number | bigint {
  return nanos % unit === 0n ? nanos / unit : Number(floorDivide(nanos, unit)) + 0.5;
}

export function toText(input: unknown, type: number): string {
  const value = oneValue(input, type);
  if (type !== Q.list) return k[typeName(type) as "symbol" | "guid"](value).value;
  if (typeof value === "string" || value === null) return value ?? "";
  throw new Error(`a nested column is compared as text, and ${show(value)} is not text`);
}

function oneValue(input: unknown, type: number): AtomInput {
  const value = plainValue(input, type);
  if (itemsOf(value, type)) throw new Error(`${show(value)} is a list, where one value is needed`);
  return value;
}

export interface Comparing {
  type: number;
  zone: TimeZone | undefined;
  /** Whether the column holds moments, as opposed to lengths of time or other things. */
  isMoment: boolean;
}

/** Refuses what has no one meaning beside dates or times. */
function checkTemporal(value: AtomInput, { type, isMoment }: Comparing, isBound: boolean): void {
  const text = typeof value === "string" ? value.trim() : "";
  if (isMoment && isCount(value)) {
    const example = isTimeOfDay(type)
      ? '"09:30"'
      : hasDateAndTime(type)
        ? '"2026-03-05T09:30", or a Date'
        : type === Q.date
          ? '"2026-03-05"'
          : '"2026-03"';
    throw new Error(`${show(value)} is a plain number, which is never a date or a time. Write one such as ${example}`);
  }
  const isPeriod = BARE_MONTH.test(text) ? type !== Q.month : BARE_DATE.test(text) && hasDateAndTime(type) && !isBound;
  if (isInstant(type) && isPeriod) {
    const remedy = BARE_DATE.test(text) ? `For its midnight, write "${text}T00:00"` : "Write days in full";
    throw new Error(
      `${show(text)} stands for many values. ${remedy}. For all of it, give its start as gte and the next one's as lt`,
    );
  }
  const dated =
    isTimeOfDay(type) && !isKdbValue(value) && clockOf(value) === undefined
      ? instantOf(value, undefined)?.local
      : undefined;
  if (
    dated !== undefined &&
    dated !== MAX_LONG &&
    dated !== -MAX_LONG &&
    !EPOCH_DAYS.includes(floorDivide(dated, NANOS_PER_DAY))
  ) {
    throw new Error(
      `${show(value)} has a date, and the column has only times of day. Write one such as "09:30", or use from and to`,
    );
  }
}

/**
 * Converts a value to the form that the column's rows are compared in. `isBound` says that it is only compared for order,
 * so that it need not be exact. Beside instants, a time of day is given as `{ clock }`.
 */
export function toKey(input: unknown, comparing: Comparing, isBound: boolean): Key | { clock: Key } {
  const { type, zone } = comparing;
  if (type === Q.long && (Number.isSafeInteger(input) || typeof input === "bigint"))
    return input === NULL_LONG ? NaN : (input as Key);
  if (type === Q.float && typeof input === "number") return input;
  let value = oneValue(input, type);
  if (isInstant(type) || isTimeOfDay(type)) {
    checkTemporal(value, comparing, isBound);
    const clock = isTimeOfDay(type) || hasDateAndTime(type) ? clockOf(value) : undefined;
    if (clock !== undefined)
      return isTimeOfDay(type)
        ? countOfUnits(clock, NANOS_PER_UNIT[type]!)
        : { clock: countOfUnits(clock, NANOS_PER_UNIT[type]!) };
    const isDayBound = isBound && !hasDateAndTime(type);
    const instant = (zone || isDayBound) && isInstant(type) && !isKdbValue(value) ? instantOf(value, zone) : undefined;
    if (instant && instant.local !== MAX_LONG && instant.local !== -MAX_LONG) {
      if (isDayBound) checkWholeDay(value, instant.local);
      if (zone) value = new Timestamp(hasDateAndTime(type) ? instant.utc() : instant.local);
    }
  }
  try {
    return keyOf(k[typeName(type) as SimpleTypeName]([value]));
  } catch (error) {
    const number = isInteger(type) && type !== Q.boolean ? looseNumber(value) : undefined;
    // A large double may be the rounded form of another long, so it cannot name one.
    if (number === undefined || (type === Q.long && !isBound && Math.abs(number) > Number.MAX_SAFE_INTEGER))
      throw error;
    return number;
  }
}

function looseNumber(value: AtomInput): number | undefined {
  try {
    return k.float(value).value;
  } catch {
    return undefined;
  }
}
