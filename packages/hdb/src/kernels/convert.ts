import { k, type Vector } from "@kc/kdb";
import { Chunk } from "./chunk.js";
import { infinityOf, isInteger, isNumeric, isTimeOfDay, MAX_LONG, NANOS_PER_DAY } from "./types.js";
import { MS_PER_DAY, NANOS_PER_UNIT, NULL_LONG, physicalType, Q } from "./types.js";
import { allocate, nullOf, vectorOf } from "./vectors.js";

/** In each of these lists, a type can hold the values of all those before it. */
const WIDENINGS: readonly (readonly number[])[] = [
  [Q.boolean, Q.byte, Q.short, Q.int, Q.long, Q.float],
  [Q.boolean, Q.byte, Q.short, Q.real, Q.float],
  [Q.minute, Q.second, Q.time, Q.timespan],
  [Q.date, Q.datetime, Q.timestamp],
  [Q.char, Q.symbol, Q.list],
];

/** The narrowest type that holds all of these, if any does. In date partitions, a time of day can be a timestamp. */
export function widest(types: readonly number[], isDated: boolean): number | undefined {
  if (types.every((type) => type === types[0])) return types[0];
  const chain = WIDENINGS.find((each) => types.every((type) => each.includes(type)));
  if (chain) return chain.findLast((type) => types.includes(type));
  if (types.every(isNumeric)) return Q.float;
  return isDated && types.every((type) => isTimeOfDay(type) || type === Q.timestamp) ? Q.timestamp : undefined;
}

/** Whether only the values can tell that a widening is exact. */
export const mayNotFit = (from: number, to: number) =>
  to === Q.float ? from === Q.long : !isNumeric(to) && to !== Q.list && to !== Q.symbol;

/** Gives the values in a wider type, or `undefined` if one does not fit. `day` is the date that times of day count from. */
export function widen(vector: Vector, type: number, day: bigint): Vector | undefined {
  const from = vector.type;
  if (physicalType(type) === "text") {
    const texts =
      from === Q.char
        ? Array.from(vector.values, (byte) => String.fromCharCode(byte).trim())
        : (vector.values as string[]);
    return type === Q.list ? k.list(texts.map((text) => k.string(text))) : vectorOf(type, texts);
  }
  const chunk = new Chunk(vector);
  if (from === Q.real) return vectorOf(type, chunk.numbers);
  if (isInteger(from)) return fromLongs(type, chunk.longs, infinityOf(from));
  const scale = NANOS_PER_UNIT[from]! / NANOS_PER_UNIT[type]!;
  const start = isTimeOfDay(from) && type === Q.timestamp ? day * NANOS_PER_DAY : 0n;
  return fromLongs(type, chunk.longs, infinityOf(from), scale, start);
}

/** Makes a vector of `start + scale * value`, or gives `undefined` if one does not fit. Nulls and infinities stay so. */
export function fromLongs(
  type: number,
  longs: BigInt64Array,
  infinity: bigint,
  scale = 1n,
  start = 0n,
): Vector | undefined {
  const result = allocate(type, longs.length);
  const slots = result.values as unknown[];
  const isLong = physicalType(type) === "long";
  const isFraction = type === Q.real || type === Q.float || type === Q.datetime;
  const [none, limit] = [nullOf(type).values[0], isFraction ? MAX_LONG : infinityOf(type)];
  for (let row = 0; row < longs.length; row++) {
    const stored = longs[row]!;
    const isInfinite = stored === infinity || stored === -infinity;
    const value = isInfinite ? (stored > 0n ? limit : -limit) : start + scale * stored;
    if (stored === NULL_LONG) slots[row] = none;
    else if (isInfinite) slots[row] = isLong ? value : Number(value) * (isFraction ? Infinity : 1);
    else if (value >= limit || value <= -limit) return undefined;
    else if (isLong) slots[row] = value;
    else if (type === Q.float && BigInt(Number(value)) !== value) return undefined;
    else slots[row] = Number(value) / (type === Q.datetime ? MS_PER_DAY : 1);
  }
  return result;
}
