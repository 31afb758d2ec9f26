import { floorDivide } from "@kc/internal";

export const MS_PER_DAY = 86_400_000;
export const NANOS_PER_MS = 1_000_000n;
export const NANOS_PER_SECOND = 1_000_000_000n;
export const NANOS_PER_DAY = 86_400n * NANOS_PER_SECOND;
/** kdb+ counts from the start of 2000. */
export const EPOCH_MS = Date.UTC(2000, 0, 1);
/** The calendar repeats every 400 years, which lets `Date` work out days far beyond its own range. */
export const DAYS_PER_400_YEARS = 146_097;

const pad = (value: number, digits: number) => String(value).padStart(digits, "0");
const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => pad(value, 2));
const two = (value: number) => TWO_DIGITS[value] ?? String(value);
const sign = (count: number | bigint) => (count < 0 ? "-" : "");

function formatYear(year: number): string {
  return year >= 0 && year <= 9999 ? pad(year, 4) : (year < 0 ? "-" : "+") + pad(Math.abs(year), 6);
}

export function formatMonth(months: number): string {
  const years = Math.floor(months / 12);
  return `${formatYear(2000 + years)}-${two(months - years * 12 + 1)}`;
}

// Neighbouring rows nearly always fall on the same day.
let lastDate = { days: NaN, text: "" };

export function formatDate(days: number): string {
  if (days !== lastDate.days) {
    const cycles = Math.floor(days / DAYS_PER_400_YEARS);
    const date = new Date(EPOCH_MS + (days - cycles * DAYS_PER_400_YEARS) * MS_PER_DAY);
    const year = formatYear(date.getUTCFullYear() + cycles * 400);
    lastDate = { days, text: `${year}-${two(date.getUTCMonth() + 1)}-${two(date.getUTCDate())}` };
  }
  return lastDate.text;
}

export function formatMinute(minutes: number): string {
  const size = Math.abs(minutes);
  return `${sign(minutes)}${two(Math.floor(size / 60))}:${two(size % 60)}`;
}

export function formatSecond(seconds: number): string {
  const size = Math.abs(seconds);
  return `${sign(seconds)}${formatMinute(Math.floor(size / 60))}:${two(size % 60)}`;
}

export function formatTime(ms: number): string {
  const size = Math.abs(ms);
  return `${sign(ms)}${formatSecond(Math.floor(size / 1000))}.${pad(size % 1000, 3)}`;
}

export function formatTimespan(nanos: bigint): string {
  const size = nanos < 0n ? -nanos : nanos;
  return `${sign(nanos)}${formatSecond(Number(size / NANOS_PER_SECOND))}.${pad(Number(size % NANOS_PER_SECOND), 9)}`;
}

export function formatTimestamp(nanos: bigint): string {
  const days = floorDivide(nanos, NANOS_PER_DAY);
  return `${formatDate(Number(days))}T${formatTimespan(nanos - days * NANOS_PER_DAY)}Z`;
}

/** A q datetime as a `Date`, or as an infinity where no `Date` reaches. */
export function datetimeToDate(days: number): Date | number {
  const date = new Date(EPOCH_MS + Math.round(days * MS_PER_DAY));
  return Number.isNaN(date.getTime()) ? days * Infinity : date;
}
