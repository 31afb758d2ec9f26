import { FileError, show } from "../../errors.js";
import { invalidOption } from "../../options.js";
import { isInteger, isNumeric, laneOf, MAX_LONG, NANOS_PER_DAY, NANOS_PER_UNIT, Q } from "../../kernels/types.js";
import { typeOfColumn } from "../../kernels/vectors.js";
import { clockOf, plainValue } from "../filter/operand.js";
import type { ColumnInfo } from "../../types.js";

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

function stepOf(input: unknown, type: number): number | bigint | undefined {
  const value = plainValue(input, Q.list);
  const number = numberOf(value);
  if (isNumeric(type) || (number !== undefined && COUNTED.includes(type))) {
    return typeof number === "bigint" || type === Q.real || type === Q.float ? number : undefined;
  }
  const text = typeof value === "string" ? value.trim() : "";
  if (type === Q.month) {
    const [, years = 0, months = 0] = MONTHS.exec(text) ?? [];
    return Number(years) * 12 + Number(months);
  }
  const nanos = clockOf(value) ?? nanosOfDuration(text);
  const unit = NANOS_PER_UNIT[type]!;
  if (!nanos || nanos < 0n) return undefined;
  // Every value of the column is already a multiple of a duration that divides its step.
  return nanos % unit === 0n ? nanos / unit : unit % nanos === 0n ? 1n : undefined;
}

function expectation(type: number): string {
  if (isNumeric(type)) return isInteger(type) ? "a whole number above 0" : "a number above 0";
  if (type === Q.month) return 'a number of months, such as 3 or "P3M"';
  if (type === Q.date) return 'a whole number of days, such as 7 or "P7D"';
  const unit = type === Q.minute ? "minutes" : type === Q.second ? "seconds" : "milliseconds";
  return `a fixed duration${laneOf(type) === "long" ? "" : ` of whole ${unit}`}, such as "00:05" or "PT5M",`;
}

/** The width of a bucket, in the column's own units. */
export function toStep(every: unknown, column: ColumnInfo): number | bigint {
  const type = typeOfColumn(column);
  if (!isNumeric(type) && type !== Q.month && NANOS_PER_UNIT[type] === undefined) {
    throw invalidOption(
      `every needs a column of numbers, dates or times, and ${column.name} has the type ${column.type}`,
    );
  }
  let cause: unknown;
  try {
    const step = stepOf(every, type);
    if (step !== undefined && step > 0 && step <= MAX_LONG) return step;
  } catch (error) {
    cause = error;
  }
  const problem = `every must be ${expectation(type)} for the ${column.type} column ${column.name}, not ${show(every)}`;
  throw new FileError("InvalidOptionException", problem, { cause });
}
