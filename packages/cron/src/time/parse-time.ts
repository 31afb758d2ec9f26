import { isDate } from "node:util/types";
import { DateTime } from "luxon";
import { CronError, show } from "../errors.js";
import { dateOf, DAY, fromWall } from "./zone.js";

const EARLIEST_TIME = Date.parse("0001-01-01T00:00:00Z");
export const LATEST_TIME = Date.parse("9999-12-31T23:59:59.999Z");

const KDB_DATE = /^(\d{4})\.(\d\d)\.(\d\d)(?:D$|[DT]|$)/;
// A whole date is required: luxon alone would read "16:35" as today, and "1635" as a year.
const ISO_PARTS = /^(\d{4}-?(?:\d\d-?\d\d|W\d\d-?\d|\d{3}))(?:[T ]([\d:]+)(?:[.,](\d+))?(Z|[+-][\d:]+)?)?$/i;

function fromText(text: string, timezone: string): number {
  const iso = text.replace(KDB_DATE, "$1-$2-$3T").replace(/T$/, "");
  const [, date, time = "00:00", fraction, offset = ""] = ISO_PARTS.exec(iso) ?? [];
  if (!date) return NaN;
  // The fraction is added here because luxon would cut it, not round it. Its stand-in lets luxon check its place.
  const whole = DateTime.fromISO(`${date}T${time}${fraction ? ".0" : ""}${offset}`, { zone: "utc" }).toMillis();
  if (Number.isNaN(whole)) return NaN;
  return (offset ? whole : fromWall(whole, timezone)) + Math.round(Number(`0.${fraction ?? 0}e3`));
}

function toMilliseconds(value: unknown, timezone: string): number {
  if (typeof value === "number") return Math.round(value);
  if (isDate(value)) return value.getTime();
  if (DateTime.isDateTime(value)) return Math.round(value.toMillis());
  try {
    return typeof value === "string" ? fromText(value.trim(), timezone) : NaN;
  } catch {
    // The application may have told luxon to throw on invalid dates.
    return NaN;
  }
}

/** Epoch milliseconds. `role` names the value in an error. */
export function parseTime(value: unknown, timezone: string, role: string): number {
  const time = toMilliseconds(value, timezone);
  if (time >= EARLIEST_TIME && time <= LATEST_TIME) return time;
  throw new CronError(
    "InvalidCronJobTimeException",
    `The ${role} ${show(value)} is not a time in the years 1 to 9999. Pass a Date, a luxon DateTime, epoch ` +
      "milliseconds, or text such as '2026-12-25T16:35:00' or '2026.12.25D16:35:00'.",
  );
}

/**
 * The day, such as `2027-12-24`, on which a time falls in `timezone`. A value that stands for a whole day names that
 * day in every zone: `new Date("2027-12-24")` is midnight in UTC, and so still the 23rd in New York.
 */
export function parseDate(value: unknown, timezone: string, role: string): string {
  const time = parseTime(value, timezone, role);
  if (DateTime.isDateTime(value) && value.startOf("day").toMillis() === time) return value.toISODate()!;
  return dateOf(time, isDate(value) && time % DAY === 0 ? "UTC" : timezone);
}
