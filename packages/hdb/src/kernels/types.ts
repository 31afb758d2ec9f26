import {
  ANYMAP,
  DICTIONARY,
  ENUMERATION,
  LIST,
  MAX_INT,
  MAX_LONG,
  NANOS_PER_DAY,
  NANOS_PER_MS,
  TABLE,
  Type,
} from "@kc/kdb/columns";

export {
  EPOCH_MS,
  MAX_INT,
  MAX_LONG,
  MS_PER_DAY,
  NANOS_PER_DAY,
  NANOS_PER_MS,
  NULL_INT,
  NULL_LONG,
} from "@kc/kdb/columns";

/** q's type numbers. */
export const Q = {
  ...Type,
  list: LIST,
  enumeration: ENUMERATION,
  anymap: ANYMAP,
  table: TABLE,
  dictionary: DICTIONARY,
} as const;

export interface TypedColumn {
  name: string;
  type: number;
}

export const TWO_32 = 2 ** 32;

/** q takes two floats for equal if they differ by no more than this fraction of their size. */
export const TOLERANCE = 2 ** -43;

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

export const isFloat = (type: number) => type === Q.real || type === Q.float;

/** The form in which the kernels compare a type's values. */
export function physicalType(type: number): "double" | "long" | "text" {
  if (type === Q.long || type === Q.timestamp || type === Q.timespan) return "long";
  return type === Q.list || type === Q.guid || type === Q.symbol ? "text" : "double";
}

/** What a type's positive infinity is as a long. */
export function infinityOf(type: number): bigint {
  return type === Q.short ? 32767n : physicalType(type) === "long" || type === Q.datetime ? MAX_LONG : BigInt(MAX_INT);
}

/** The remainder that is never negative. */
export const modulo = (value: bigint, step: bigint) => ((value % step) + step) % step;

/** q orders text by its UTF-8 bytes. That differs from JavaScript's order only in where surrogates go. */
export function compareBytewise(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    if (a.charCodeAt(at) !== b.charCodeAt(at)) return a.codePointAt(at)! - b.codePointAt(at)!;
  }
  return a.length - b.length;
}
