import { floorDivide } from "@kc/internal";
import { typeName } from "@kc/kdb";
import { invalidOption } from "../options.js";
import { Chunk, Scratch } from "./chunk.js";
import { fromLongs } from "./convert.js";
import { isNullAt } from "./longs.js";
import type { TimeZone } from "./time-zone.js";
import { EPOCH_MS, infinityOf, MAX_LONG, modulo, NANOS_PER_DAY, NANOS_PER_MS } from "./types.js";
import { NANOS_PER_UNIT, NULL_LONG, physicalType, Q, TOLERANCE } from "./types.js";
import { halvesOf, vectorOf } from "./vectors.js";

/** Where buckets start. For dates and times, all amounts are nanoseconds on the local clock. */
export type Grid =
  /** With `isDaily`, the steps are counted anew from the origin's time of each day. */
  { step: bigint; origin: bigint; isDaily?: boolean } | { months: number; origin: bigint } | { fraction: number };

/** From `start` up to `end`, buckets begin at `base` and at every `step` from it. */
interface Stretch {
  start: bigint;
  end: bigint;
  base: bigint;
  step: bigint;
}

const ALWAYS = { start: -(2n ** 128n), end: 2n ** 128n };
/** A `Date` reaches this many days from 2000, and more. */
const CALENDAR_DAYS = 90_000_000n;

const floorIn = ({ base, step }: Stretch, value: bigint) => value - modulo(value - base, step);
const greatest = (...values: bigint[]) => values.reduce((a, b) => (a > b ? a : b));
const least = (...values: bigint[]) => values.reduce((a, b) => (a < b ? a : b));
const dateOf = (nanos: bigint) => new Date(EPOCH_MS + Number(floorDivide(nanos, NANOS_PER_MS)));

/** A day that the month lacks becomes its last. */
export function addMonths(nanos: bigint, months: number): bigint {
  const date = dateOf(nanos);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  date.setUTCDate(Math.min(day, date.getUTCDate()));
  return BigInt(date.getTime() - EPOCH_MS) * NANOS_PER_MS + modulo(nanos, NANOS_PER_MS);
}

export function monthsBetween(from: bigint, to: bigint): number {
  const [a, b] = [dateOf(from), dateOf(to)];
  const months = (b.getUTCFullYear() - a.getUTCFullYear()) * 12 + b.getUTCMonth() - a.getUTCMonth();
  return addMonths(from, months) > to ? months - 1 : months;
}

function localStretch(grid: Exclude<Grid, { fraction: number }>, value: bigint): Stretch {
  if ("months" in grid) {
    if (greatest(value, -value) > CALENDAR_DAYS * NANOS_PER_DAY)
      throw invalidOption("every met a date that is in no calendar");
    const months = Math.floor(monthsBetween(grid.origin, value) / grid.months) * grid.months;
    const [start, end] = [addMonths(grid.origin, months), addMonths(grid.origin, months + grid.months)];
    return { start, end, base: start, step: end - start };
  }
  if (!grid.isDaily) return { ...ALWAYS, base: grid.origin, step: grid.step };
  const start = value - modulo(value - grid.origin, NANOS_PER_DAY);
  return { start, end: start + NANOS_PER_DAY, base: start, step: grid.step };
}

/**
 * Lays the grid over the local clock. When the clocks go back, buckets shorter than a day are repeated with the hour, and
 * longer ones take it in. A start that the clocks skip is read by the clocks of before.
 */
function zonedStretch(grid: Exclude<Grid, { fraction: number }>, zone: TimeZone, instant: bigint): Stretch {
  const period = zone.periodAt(instant);
  const { offset, before } = period;
  const floor = (local: bigint) => floorIn(localStretch(grid, local), local);
  const cellOf = (shift: bigint) => {
    const stretch = localStretch(grid, instant + shift);
    const start = floorIn(stretch, instant + shift);
    return { stretch, start: start - shift, end: least(start + stretch.step, stretch.end) - shift };
  };
  const cell = cellOf(offset);
  const isShort = cell.stretch.step < NANOS_PER_DAY;
  if (isShort && cell.start >= period.start) {
    const { start, end, base, step } = cell.stretch;
    const first = greatest(start - offset, period.start + modulo(base - offset - period.start, step));
    return { start: first, end: least(end - offset, period.end), base: base - offset, step };
  }

  // What is left is one bucket, or the part of one that lies in this period.
  let [start, end] = [greatest(cell.start, period.start), least(cell.end, period.end)];
  let base = isShort ? floor(period.start + before - 1n) - before : zone.firstInstantOf(cell.start + offset);
  if (isShort && offset > before) {
    const earlier = cellOf(before);
    [base, start, end] = [earlier.start, greatest(start, earlier.start), least(end, earlier.end)];
  } else if (base > instant) [base, end] = [zone.firstInstantOf(floor(cell.start + offset - 1n)), base];
  return { start: greatest(start, base), end, base, step: end - base };
}

/** Times or dates as whole counts of `unit` nanoseconds, or else plain integers. */
export interface Counts {
  longs: BigInt64Array;
  unit: bigint;
  infinity: bigint;
}

/**
 * Runs a kernel over the counts. It stops at each one outside the stretch that `state` holds, and is then given that
 * count's. The state stays in a typed array, where V8 works on it without making bigints.
 */
function inStretches(find: (nanos: bigint) => Stretch) {
  const byDay = new Map<bigint, BigInt64Array>();
  return ({ longs, unit, infinity }: Counts, kernel: (state: BigInt64Array, row: number) => number) => {
    for (let row = 0; row < longs.length;) {
      const value = longs[row]!;
      const day = (value * unit) / NANOS_PER_DAY;
      let state = byDay.get(day);
      if (!state || value < state[0]! || value > state[1]!) {
        const { start, end, base, step } =
          value >= infinity || value <= -infinity ? { start: 0n, end: 0n, base: 0n, step: unit } : find(value * unit);
        const [first, last] = [
          greatest(-floorDivide(-start, unit), 1n - infinity),
          least(floorDivide(end - 1n, unit), infinity - 1n),
        ];
        const steps = least(-floorDivide(-step, unit), MAX_LONG);
        state = BigInt64Array.of(first, last, modulo(-floorDivide(-base, unit), steps), steps, infinity, -infinity);
        if (byDay.size === 65_536) byDay.clear();
        byDay.set(day, state);
      }
      row = kernel(state, row);
    }
  };
}

/** Writes how far each count lies past the start of its bucket. Nulls and infinities become those of a long. */
function writeRemainders(values: BigInt64Array, state: BigInt64Array, row: number, result: BigInt64Array): number {
  const [first, last, base, step] = [state[0]!, state[1]!, state[2]!, state[3]!];
  for (const halves = halvesOf(values); row < values.length; row++) {
    const value = values[row]!;
    if (isNullAt(halves, row)) result[row] = value;
    else if (value >= first && value <= last) {
      const remainder = value % step;
      const behind = (remainder < 0n ? remainder + step : remainder) - base;
      result[row] = behind < 0n ? behind + step : behind;
    } else if (value >= state[4]!) result[row] = MAX_LONG;
    else if (value <= state[5]!) result[row] = -MAX_LONG;
    else break;
  }
  return row;
}

/** Gives the time of day of instants on the local clock, in their own unit. */
export function clockReader(zone: TimeZone | undefined): (instants: Counts) => BigInt64Array {
  const scratch = new Scratch();
  const run = inStretches((instant) => {
    const { start, end, offset } = zone?.periodAt(instant) ?? { ...ALWAYS, offset: 0n };
    return { start, end, base: -offset, step: NANOS_PER_DAY };
  });
  return (instants) => {
    const result = scratch.longs(instants.longs.length);
    run(instants, (state, row) => writeRemainders(instants.longs, state, row, result));
    return result;
  };
}

interface Cuts {
  count: number;
  starts: BigInt64Array;
  ends: Uint32Array;
  /** These are the least and the greatest count in the bucket at hand. */
  bucket: BigInt64Array;
}

function endOfBucket(values: BigInt64Array, halves: Int32Array, row: number, bucket: BigInt64Array): number {
  if (isNullAt(halves, row++)) {
    while (row < values.length && isNullAt(halves, row)) row++;
    return row;
  }
  const first = bucket[0]!;
  const last = bucket[1]!;
  while (row < values.length && !isNullAt(halves, row) && values[row]! >= first && values[row]! <= last) row++;
  return row;
}

/** Cuts rows into runs of one bucket. A null and each infinity are buckets of their own. It gives -1 for an overflow. */
function cutBuckets(values: BigInt64Array, state: BigInt64Array, row: number, cuts: Cuts): number {
  const { starts, ends, bucket } = cuts;
  const [first, last, base, step] = [state[0]!, state[1]!, state[2]!, state[3]!];
  const halves = halvesOf(values);
  for (; row < values.length; ends[cuts.count++] = row = endOfBucket(values, halves, row, bucket)) {
    const value = values[row]!;
    if (isNullAt(halves, row)) starts[cuts.count] = value;
    else if (value >= first && value <= last) {
      const remainder = value % step;
      const ahead = (remainder < 0n ? remainder + step : remainder) - base;
      const behind = ahead < 0n ? ahead + step : ahead;
      if (value <= behind + state[5]!) return -1;
      const start = value - behind;
      starts[cuts.count] = start;
      bucket[0] = start < first ? first : start;
      bucket[1] = start > last - step ? last : start + step - 1n;
    } else if (value >= state[4]! || value <= state[5]!) starts[cuts.count] = bucket[0] = bucket[1] = value;
    else break;
  }
  return row;
}

/** Gives the start of each count's bucket, as runs of the given type. They last until the next call. */
export function bucketer(grid: Exclude<Grid, { fraction: number }>, zone: TimeZone | undefined, type: number) {
  const [starts, ends] = [new Scratch(), new Scratch()];
  const run = inStretches((value) => (zone ? zonedStretch(grid, zone, value) : localStretch(grid, value)));
  const belowRange = () => invalidOption(`every floors a value to below the lowest ${typeName(type)}`);
  return (counts: Counts): Chunk => {
    const { longs, unit, infinity } = counts;
    const cuts = {
      count: 0,
      starts: starts.longs(longs.length),
      ends: ends.rows(longs.length),
      bucket: new BigInt64Array(2),
    };
    run(counts, (state, row) => {
      const next = cutBuckets(longs, state, row, cuts);
      if (next < 0) throw belowRange();
      return next;
    });
    const [found, scale] = [cuts.starts.subarray(0, cuts.count), unit / (NANOS_PER_UNIT[type] ?? 1n)];
    const values =
      physicalType(type) === "long" && scale === 1n ? vectorOf(type, found) : fromLongs(type, found, infinity, scale);
    if (!values) throw belowRange();
    return new Chunk({ values, ends: cuts.ends.subarray(0, cuts.count) });
  };
}

export function countsOf(chunk: Chunk): Counts {
  return { longs: chunk.longs, unit: NANOS_PER_UNIT[chunk.type] ?? 1n, infinity: infinityOf(chunk.type) };
}

/** Counts times of day from their dates, which are one for each row or one for all. */
export function addDates(times: Chunk, dates: BigInt64Array, scratch: Scratch): Counts {
  const { longs, unit, infinity } = countsOf(times);
  const lastDate = least(MAX_LONG / (NANOS_PER_DAY / unit) - 1n, infinityOf(Q.date));
  const state = BigInt64Array.of(NANOS_PER_DAY / unit, infinity, -infinity, -lastDate, lastDate);
  return { longs: addDays(longs, dates, state, scratch.longs(longs.length)), unit, infinity: MAX_LONG };
}

function addDays(
  times: BigInt64Array,
  dates: BigInt64Array,
  state: BigInt64Array,
  result: BigInt64Array,
): BigInt64Array {
  const [perDay, above, below, firstDate, lastDate] = [state[0]!, state[1]!, state[2]!, state[3]!, state[4]!];
  const stride = dates.length === 1 ? 0 : 1;
  const [timeHalves, dateHalves] = [halvesOf(times), halvesOf(dates)];
  for (let row = 0; row < times.length; row++) {
    const time = times[row]!;
    const date = dates[stride * row]!;
    if (isNullAt(timeHalves, row) || isNullAt(dateHalves, stride * row)) result[row] = NULL_LONG;
    else if (time > below && time < above && date < lastDate && date > firstDate)
      result[row] = BigInt.asIntN(64, time + date * perDay);
    else result[row] = time >= above || date >= lastDate ? MAX_LONG : -MAX_LONG;
  }
  return result;
}

/** Floors floats to multiples of a step as they are written, so that with a step of 0.1, 0.3 is in the bucket 0.3. */
export function floorFloats({ type, numbers }: Chunk, step: number): Chunk {
  const decimals =
    Array.from({ length: 16 }, (_, digits) => 10 ** digits).find(
      (scale) => Math.round(step * scale) / scale === step,
    ) ?? 1;
  const whole = decimals === 1 ? step : Math.round(step * decimals);
  const floored = new Float64Array(numbers.length);
  for (let row = 0; row < numbers.length; row++) {
    const value = numbers[row]!;
    const nearest = (Math.round(value / step) * whole) / decimals;
    const isOnIt =
      type === Q.real ? Math.fround(nearest) === value : Math.abs(nearest - value) <= TOLERANCE * Math.abs(value);
    // Adding zero turns a negative zero into a plain one.
    floored[row] = (isOnIt ? nearest : (Math.floor(value / step) * whole) / decimals) + 0;
  }
  return new Chunk(vectorOf(type, type === Q.real ? new Float32Array(floored) : floored));
}
