import { k, typeName } from "@kc/kdb";
import { FileError, show } from "../errors.js";
import type { Grid } from "../kernels/buckets.js";
import type { TimeZone } from "../kernels/time-zone.js";
import {
  hasDateAndTime,
  isFloat,
  isInstant,
  isInteger,
  isNumeric,
  isTimeOfDay,
  MAX_LONG,
  modulo,
} from "../kernels/types.js";
import {
  MS_PER_DAY,
  EPOCH_MS,
  NANOS_PER_DAY,
  NANOS_PER_UNIT,
  physicalType,
  Q,
  type TypedColumn,
} from "../kernels/types.js";
import { invalidOption } from "../options.js";
import { clockOf, instantOf, plainValue } from "./operand.js";

const MONDAY = 2n * NANOS_PER_DAY;
const NANOS_PER_SECOND = 1_000_000_000n;
const AMOUNT = String.raw`(\d{1,18}(?:\.\d{1,9})?)`;
const DURATION = new RegExp(
  `^P(?:${AMOUNT}W)?(?:${AMOUNT}D)?(?:T(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?)?$`,
  "i",
);
const SECONDS_PER_PART = [604_800n, 86_400n, 3_600n, 60n, 1n];
const MONTHS = /^P(?:(\d{1,6})Y)?(?:(\d{1,6})M)?$/i;
/** A plain number is a count of these types' steps. For the finer ones it would be too easy to misread. */
const COUNTED: readonly number[] = [Q.month, Q.date, Q.minute, Q.second];

export const isCalendarStep = (every: unknown) => typeof every === "string" && /^\s*P\d+[WMY]/i.test(every);

function nanosOfDuration(text: string): bigint | undefined {
  const days = /^(\d{1,6})D$/.exec(text)?.[1];
  if (days) return BigInt(days) * NANOS_PER_DAY;
  return DURATION.exec(text)
    ?.slice(1)
    .reduce((sum, amount = "0", part) => {
      const [whole, fraction = ""] = amount.split(".");
      return sum + (BigInt(whole!) * NANOS_PER_SECOND + BigInt(fraction.padEnd(9, "0"))) * SECONDS_PER_PART[part]!;
    }, 0n);
}

function numberOf(value: unknown): number | bigint | undefined {
  if (typeof value === "string" && /^\s*\d+\s*$/.test(value)) return BigInt(value);
  const number = typeof value === "string" ? Number(value) : value;
  if (typeof number === "bigint") return number;
  if (typeof number !== "number" || !Number.isFinite(number)) return undefined;
  return Number.isSafeInteger(number) ? BigInt(number) : number;
}

/** `isDated` says that the column's values are instants, or are counted from their dates. */
function gridOf(every: unknown, type: number, isDated: boolean): Grid | undefined {
  const value = plainValue(every, Q.list);
  const number = numberOf(value);
  const unit = NANOS_PER_UNIT[type] ?? 1n;
  const counted = (count: unknown, origin = 0n) =>
    typeof count === "bigint" && count > 0 && count <= MAX_LONG ? { step: count * unit, origin } : undefined;
  if (isFloat(type)) return number !== undefined && number > 0 ? { fraction: Number(number) } : undefined;
  if (isNumeric(type) || (number !== undefined && COUNTED.includes(type))) return counted(number);
  const text = typeof value === "string" ? value.trim() : "";
  const [, years = 0, rest = 0] = MONTHS.exec(text) ?? [];
  const months = Number(years) * 12 + Number(rest);
  if (type === Q.month) return counted(BigInt(months));
  if (months > 0) return isDated && months <= 12_000 ? { months, origin: 0n } : undefined;
  const nanos = clockOf(value) ?? nanosOfDuration(text);
  if (!nanos || nanos < 0n) return undefined;
  // Every value of the column is already a multiple of a duration that divides its step.
  return counted(
    nanos % unit === 0n ? nanos / unit : unit % nanos === 0n ? 1n : 0n,
    isDated && /^P\d+W$/i.test(text) ? MONDAY : 0n,
  );
}

function withOrigin(
  grid: Grid,
  origin: unknown,
  type: number,
  isDated: boolean,
  zone: TimeZone | undefined,
): Grid | undefined {
  if ("fraction" in grid || isNumeric(type)) return undefined;
  const value = plainValue(origin, Q.list);
  const clock = clockOf(value);
  const local = clock === undefined && isDated ? instantOf(value, zone)?.local : undefined;
  if (type === Q.month) {
    return local === undefined
      ? undefined
      : { ...grid, origin: BigInt(k.month(new Date(EPOCH_MS + Number(local / NANOS_PER_DAY) * MS_PER_DAY)).value) };
  }
  const nanos = clock === undefined ? local : grid.origin + clock;
  if (nanos === undefined || modulo(nanos, NANOS_PER_UNIT[type]!) !== 0n) return undefined;
  // Bars of 65 minutes from 09:30 start at 09:30 on every day.
  const isDaily =
    clock !== undefined && isDated && "step" in grid && grid.step < NANOS_PER_DAY && NANOS_PER_DAY % grid.step !== 0n;
  return { ...grid, origin: nanos, ...(isDaily && { isDaily }) };
}

function expectation(type: number): string {
  if (isNumeric(type)) return isInteger(type) ? "a whole number above 0" : "a number above 0";
  if (type === Q.month) return 'a number of months, such as 3 or "P3M"';
  if (type === Q.date) return 'a whole number of days, weeks or months, such as 7, "P1W" or "P1M",';
  const unit = type === Q.minute ? "minutes" : type === Q.second ? "seconds" : "milliseconds";
  return `a duration${physicalType(type) === "long" ? "" : ` of whole ${unit}`}, such as "00:05" or "PT5M",`;
}

/** `hasDates` says that a column of times of day is counted from its dates. */
export function toGrid(
  every: unknown,
  origin: unknown,
  { name, type }: TypedColumn,
  hasDates: boolean,
  zone: TimeZone | undefined,
): Grid {
  if (!isNumeric(type) && !isInstant(type) && !isTimeOfDay(type)) {
    throw invalidOption(`every needs a column of numbers, dates or times, and ${name} has the type ${typeName(type)}`);
  }
  function attempt(option: string, given: unknown, expected: string, make: () => Grid | undefined): Grid {
    let cause: unknown;
    try {
      const grid = make();
      if (grid) return grid;
    } catch (error) {
      cause = error;
    }
    const problem = `${option} must be ${expected} for the ${typeName(type)} column ${name}, not ${show(given)}`;
    throw new FileError("InvalidOptionException", problem, { cause });
  }
  const isDated = hasDates || isInstant(type);
  const grid = attempt("every", every, expectation(type), () => gridOf(every, type, isDated));
  if (origin === undefined) return grid;
  const kinds = hasDates || hasDateAndTime(type) ? "a time of day or a date" : isDated ? "a date" : "a time of day";
  return attempt("origin", origin, isNumeric(type) ? "left out" : kinds, () =>
    withOrigin(grid, origin, type, isDated, zone),
  );
}
