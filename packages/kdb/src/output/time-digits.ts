import { DAYS_PER_400_YEARS, MS_PER_DAY } from "../time/format.js";
import { MINUS, POINT, putDigits, putNineDigits, putWhole, twoDigits, UNWRITTEN } from "./digits.js";

// These write the same text as time/format.ts, as bytes. A count of time is never negative here.

const COLON = 0x3a;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;
const SECONDS_PER_DAY = 86_400;
/** The days, counted from 2000, on which the years of four digits begin and end. */
const FIRST_DAY = -5 * DAYS_PER_400_YEARS;
const END_DAY = 20 * DAYS_PER_400_YEARS;

function putField(view: DataView, at: number, separator: number, value: number, digits: number): number {
  view.setUint8(at, separator);
  return putDigits(view, at + 1, value, digits);
}

export function putMonth(view: DataView, at: number, months: number): number {
  const count = months + 2000 * 12;
  if (count < 0 || count >= 10_000 * 12) return UNWRITTEN;
  return putField(view, putDigits(view, at, (count / 12) | 0, 4), MINUS, (count % 12) + 1, 2);
}

/** The text of the date last written. Neighbouring rows nearly always fall on the same day. */
const LAST_DATE = new DataView(new ArrayBuffer(16));
let lastDays: number | undefined;

/** Years are counted from March, which puts the leap day last, and from 400 years early, which keeps them positive. */
function rememberDate(days: number): void {
  const count = days - FIRST_DAY + DAYS_PER_400_YEARS - 60;
  const centuries = ((4 * count + 3) / DAYS_PER_400_YEARS) | 0;
  const inCentury = count - ((centuries * DAYS_PER_400_YEARS) >> 2);
  const years = ((4 * inCentury + 3) / 1461) | 0;
  const inYear = inCentury - ((years * 1461) >> 2);
  const months = ((5 * inYear + 2) / 153) | 0;
  const end = putMonth(LAST_DATE, 0, (centuries * 100 + years - 2400) * 12 + months + 2);
  putField(LAST_DATE, end, MINUS, inYear - (((153 * months + 2) / 5) | 0) + 1, 2);
  lastDays = days;
}

export function putDate(view: DataView, at: number, days: number): number {
  if (days !== lastDays) {
    if (!(days >= FIRST_DAY && days < END_DAY)) return UNWRITTEN;
    rememberDate(days | 0);
  }
  view.setInt32(at, LAST_DATE.getInt32(0, true), true);
  view.setInt32(at + 4, LAST_DATE.getInt32(4, true), true);
  view.setInt32(at + 8, LAST_DATE.getInt32(8, true), true);
  return at + 10;
}

export function putMinute(view: DataView, at: number, minutes: number): number {
  const hours = (minutes / 60) | 0;
  const end = hours < 100 ? putDigits(view, at, hours, 2) : putWhole(view, at, hours);
  return putField(view, end, COLON, minutes - hours * 60, 2);
}

export function putSecond(view: DataView, at: number, seconds: number): number {
  if (seconds < SECONDS_PER_DAY) return putClock(view, at, seconds | 0);
  const minutes = (seconds / 60) | 0;
  return putField(view, putMinute(view, at, minutes), COLON, (seconds - minutes * 60) | 0, 2);
}

/** A time of day is eight bytes, which are written as two words. */
function putClock(view: DataView, at: number, seconds: number): number {
  const minutes = (seconds / 60) | 0;
  const middle = twoDigits(minutes % 60);
  view.setInt32(at, twoDigits((minutes / 60) | 0) | (COLON << 16) | (middle << 24), true);
  view.setInt32(at + 4, (middle >> 8) | (COLON << 8) | (twoDigits(seconds - minutes * 60) << 16), true);
  return at + 8;
}

export function putTime(view: DataView, at: number, ms: number): number {
  const seconds = (ms / 1000) | 0;
  return putField(view, putSecond(view, at, seconds), POINT, ms - seconds * 1000, 3);
}

export function putTimespan(view: DataView, at: number, seconds: number, nanos: number): number {
  const point = putSecond(view, at, seconds);
  view.setUint8(point, POINT);
  return putNineDigits(view, point + 1, nanos);
}

export function putTimestamp(view: DataView, start: number, seconds: number, nanos: number): number {
  const days = Math.floor(seconds / SECONDS_PER_DAY) | 0;
  const at = putDate(view, start, days);
  view.setUint8(at, LETTER_T);
  const end = putTimespan(view, at + 1, (seconds - days * SECONDS_PER_DAY) | 0, nanos);
  view.setUint8(end, LETTER_Z);
  return end + 1;
}

export function putDatetime(view: DataView, start: number, count: number): number {
  const ms = Math.round(count * MS_PER_DAY);
  const days = Math.floor(ms / MS_PER_DAY);
  const at = putDate(view, start, days);
  if (at === UNWRITTEN) return at;
  view.setUint8(at, LETTER_T);
  const end = putTime(view, at + 1, (ms - days * MS_PER_DAY) | 0);
  view.setUint8(end, LETTER_Z);
  return end + 1;
}
