import type { k, SimpleTypeName } from "@kc/kdb";

type SimpleTypeNumbers = { [Name in SimpleTypeName]: ReturnType<(typeof k)[Name]>["type"] };

/** q's type numbers. @kc/kdb does not export its table, so the compiler checks this one against its declarations. */
export const Q = {
  list: 0,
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
  enumeration: 20,
  anymap: 77,
  table: 98,
  dictionary: 99,
} as const satisfies SimpleTypeNumbers & Record<string, number>;

export const NULL_INT = -(2 ** 31);
export const MAX_INT = 2 ** 31 - 1;
export const NULL_LONG = -(2n ** 63n);
export const MAX_LONG = 2n ** 63n - 1n;
export const TWO_32 = 2 ** 32;

/** kdb+ counts from the start of 2000. */
export const EPOCH_MS = Date.UTC(2000, 0, 1);
export const MS_PER_DAY = 86_400_000;
export const NANOS_PER_MS = 1_000_000n;
export const NANOS_PER_DAY = 86_400_000_000_000n;

/** The nanoseconds in one step of each temporal type that has even steps. A datetime is handled in milliseconds. */
export const NANOS_PER_UNIT: Readonly<Partial<Record<number, bigint>>> = {
  [Q.timestamp]: 1n,
  [Q.date]: NANOS_PER_DAY,
  [Q.datetime]: NANOS_PER_MS,
  [Q.timespan]: 1n,
  [Q.minute]: 60_000_000_000n,
  [Q.second]: 1_000_000_000n,
  [Q.time]: NANOS_PER_MS,
};

export const isInteger = (type: number) => type === Q.boolean || (type >= Q.byte && type <= Q.long);
export const isNumeric = (type: number) => isInteger(type) || type === Q.real || type === Q.float;
export const isInstant = (type: number) => type >= Q.timestamp && type <= Q.datetime;
export const isTimeOfDay = (type: number) => type >= Q.timespan && type <= Q.time;
export const hasDateAndTime = (type: number) => type === Q.timestamp || type === Q.datetime;

/** How a type's values are compared: as doubles, as pairs of 32-bit halves, or as strings. */
export type Lane = "number" | "long" | "text";

export function laneOf(type: number): Lane {
  if (type === Q.long || type === Q.timestamp || type === Q.timespan) return "long";
  return type === Q.list || type === Q.guid || type === Q.symbol ? "text" : "number";
}

export const highHalf = (value: bigint) => Number(value >> 32n);
/** The half is signed, as an Int32Array holds it. */
export const lowHalf = (value: bigint) => Number(BigInt.asIntN(32, value));

export function isFiniteLong(low: number, high: number): boolean {
  return high === MAX_INT ? low !== -1 : high !== NULL_INT || low >>> 1 !== 0;
}

/** q orders text by its UTF-8 bytes. That differs from JavaScript's order only in where surrogates go. */
export function compareBytewise(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    if (a.charCodeAt(at) !== b.charCodeAt(at)) return a.codePointAt(at)! - b.codePointAt(at)!;
  }
  return a.length - b.length;
}
