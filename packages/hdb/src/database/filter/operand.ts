import { floorDivide, isRecord } from "@kc/internal";
import { isKdbValue, k, toJs, typeName } from "@kc/kdb";
import type { AtomInput, Raw, SimpleTypeName, Timespan } from "@kc/kdb";
import { show } from "../../errors.js";
import { Cells, Workspace } from "../columns/cells.js";
import { compareBytewise, hasDateAndTime, isInteger, isTimeOfDay, laneOf } from "../../kernels/types.js";
import { NANOS_PER_UNIT, NULL_LONG, Q } from "../../kernels/types.js";

/** A value in the form that its column's rows are compared in. A null is NaN, unless the column is text. */
export type Key = Raw;

const WORKSPACE = new Workspace();

/** As in q, a null is less than everything else. A bigint and a number compare exactly. */
export function compareKeys(a: Key, b: Key): number {
  if (typeof a === "string" || typeof b === "string") return compareBytewise(a as string, b as string);
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(b)) - Number(Number.isNaN(a));
}

export function keyAt(cells: Cells, row: number): Key | undefined {
  const lane = laneOf(cells.type);
  if (lane !== "long") return lane === "text" ? cells.texts[row] : cells.numbers[row];
  const value = cells.vector.values[row] as bigint;
  return value === NULL_LONG ? NaN : value;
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

/** A time of day that is compared with a column of instants, in nanoseconds. */
export function timeOfDayIn(input: unknown, type: number): number | undefined {
  const nanos = hasDateAndTime(type) ? clockOf(plainValue(input, type)) : undefined;
  return nanos === undefined ? undefined : Number(nanos);
}

/** A count of `unit`s. What lies between two counts is given as halfway, which compares the same with every count. */
export function countOfUnits(nanos: bigint, unit: bigint): number | bigint {
  return nanos % unit === 0n ? nanos / unit : Number(floorDivide(nanos, unit)) + 0.5;
}

/** `isBound` says that the value is only compared for order, so that it need not be exact. */
export function toKey(input: unknown, type: number, isBound: boolean): Key {
  const value = plainValue(input, type);
  if (itemsOf(value, type)) throw new Error(`${show(value)} is a list, where one value is needed`);
  if (type === Q.list) {
    if (typeof value === "string" || value === null) return value ?? "";
    throw new Error(`a nested column is compared as text, and ${show(value)} is not text`);
  }
  const nanos = isTimeOfDay(type) ? clockOf(value) : undefined;
  if (nanos !== undefined) return countOfUnits(nanos, NANOS_PER_UNIT[type]!);
  try {
    return keyAt(new Cells(k[typeName(type) as SimpleTypeName]([value]), WORKSPACE), 0)!;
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
