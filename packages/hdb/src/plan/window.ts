import { messageOf } from "@kc/internal";
import { show } from "../errors.js";
import { addMonths, monthsBetween } from "../kernels/buckets.js";
import { hasDateAndTime, isTimeOfDay, MAX_LONG, NANOS_PER_UNIT, Q } from "../kernels/types.js";
import { invalidOption } from "../options.js";
import type { CountOptions } from "../types.js";
import { checkWholeDay, countOfUnits, instantOf, plainValue } from "./operand.js";
import { above, below, intersect, type Key, type Ranges } from "./ranges.js";
import type { Scope } from "./scope.js";
import type { Predicate } from "./where.js";

/** Nanoseconds since 2000. `to` is just outside the window. */
export interface Window {
  from?: bigint;
  to?: bigint;
}

function keyOfInstant(nanos: bigint, type: number): Key {
  if (nanos === MAX_LONG || nanos === -MAX_LONG) return nanos;
  if (type !== Q.month) return countOfUnits(nanos, NANOS_PER_UNIT[type]!);
  const month = monthsBetween(0n, nanos);
  return month + (addMonths(0n, month) === nanos ? 0 : 0.5);
}

/** The values of a type that lie in the window, if they count from the instant `zero`. A null is in no window. */
export function windowRanges({ from, to }: Window, type: number, zero = 0n): Ranges {
  const start = above(from === undefined ? NaN : keyOfInstant(from - zero, type), type, from !== undefined);
  return to === undefined ? start : intersect(start, below(keyOfInstant(to - zero, type), type, false));
}

/** `undefined` if the options have neither bound. */
export function toWindow(scope: Scope, options: CountOptions): { window: Window; predicate: Predicate } | undefined {
  if (options.from === undefined && options.to === undefined) return undefined;
  const { name: table } = scope.table;
  const time = scope.time("from and to");
  if (!time)
    throw invalidOption(`from and to need a timeColumn of dates or times, and this call on table ${table} has none`);
  const { name: column, type } = time;
  if (isTimeOfDay(type) && scope.partitionColumn !== "date") {
    const problem = `holds times of day, and table ${table} has no date partitions to count them from`;
    throw invalidOption(`from and to cannot apply to the timeColumn ${column}, which ${problem}. Filter it with where`);
  }

  function boundOf(option: "from" | "to"): bigint | undefined {
    const given = options[option];
    if (given === undefined) return undefined;
    try {
      const instant = instantOf(plainValue(given, Q.timestamp), scope.zone);
      if (!instant) throw new Error(`${show(given)} is neither`);
      if (hasDateAndTime(type) || isTimeOfDay(type)) return instant.utc();
      checkWholeDay(given, instant.local);
      return instant.local;
    } catch (error) {
      throw invalidOption(
        `${option} must be a date or an instant, such as 2026-12-24 or 2026-12-24T09:30: ${messageOf(error)}`,
      );
    }
  }
  const window = { from: boundOf("from"), to: boundOf("to") };
  if (window.from !== undefined && window.to !== undefined && window.from > window.to) {
    throw invalidOption(
      `from is ${show(options.from)}, which is after to, ${show(options.to)}. Give the earlier one as from`,
    );
  }
  const predicate: Predicate = isTimeOfDay(type)
    ? { kind: "window", column, ...window }
    : { kind: "range", column, ranges: windowRanges(window, type) };
  return { window, predicate };
}
