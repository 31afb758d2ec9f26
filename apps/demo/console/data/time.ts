// The server gives times in UTC. These functions place them on an axis, and write them on a zone's clock.
import type { Row, TimeColumns } from "./table.js";

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

const formats = new Map<string, Intl.DateTimeFormat>();

/** Such as `-05:00`. An unknown zone throws. */
export function offsetAt(ms: number, timeZone: string): string {
  if (!formats.has(timeZone))
    formats.set(timeZone, new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }));
  return formats.get(timeZone)!.format(ms).split("GMT")[1] || "+00:00";
}

/** NaN for a null or an infinity. */
function clockToMs(value: unknown): number {
  const [, sign, hours, minutes, seconds = 0] = /^([+-]?)(\d+):(\d+)(?::([\d.]+))?$/.exec(String(value)) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * 60_000 + Number(seconds) * 1000);
}

/** Such as `2026-12-18T04:00:00.000`, on the zone's clock. */
export function localText(ms: number, timeZone = "UTC"): string {
  return new Date(ms + clockToMs(offsetAt(ms, timeZone))).toISOString().slice(0, -1);
}

/** The shortest text that means this instant in the zone. The hour that a zone repeats needs its offset. */
export function boundText(ms: number, timeZone = "UTC"): string {
  const isRepeated = offsetAt(ms - HOUR, timeZone) !== offsetAt(ms + HOUR, timeZone);
  return localText(ms, timeZone).replace(/(:00)?\.000$/, "") + (isRepeated ? offsetAt(ms, timeZone) : "");
}

const isInstantText = (value: unknown): value is string => typeof value === "string" && value.endsWith("Z");
const calendarToMs = (value: unknown) => (typeof value === "string" ? Date.parse(value) : NaN);

/** Milliseconds since 1970, or since midnight if the table has only a time of day. NaN for a null or an infinity. */
export function timeOf(row: Row, { calendar, clock }: Pick<TimeColumns, "calendar" | "clock">): number {
  const time = clock && row[clock.name];
  if (isInstantText(time)) return Date.parse(time);
  return (calendar ? calendarToMs(row[calendar.name]) : 0) + (time === undefined ? 0 : clockToMs(time));
}

/** An instant, or a time of day on `date`, on the zone's clock. It keeps every digit, and ends in its offset. */
export function inZone(text: string, timeZone: string, date?: unknown): string {
  const fraction = /\.\d+/.exec(text)?.[0] ?? "";
  // A time before midnight counts backwards, so its digits are not the clock's.
  if (text.startsWith("-") && fraction) return `${text}Z`;
  const whole = text.replace(fraction, "");
  const ms = isInstantText(text) ? Date.parse(whole) : calendarToMs(date) + clockToMs(whole);
  return Number.isNaN(ms) ? text : localText(ms, timeZone).slice(0, -4) + fraction + offsetAt(ms, timeZone);
}
