import { messageOf } from "@kc/internal";
import { LRUCache } from "lru-cache";
import { CronError, show } from "../errors.js";
import { LAST_YEAR, readFields, type Fields } from "./pattern-fields.js";
import { changeBetween, DAY, instantsOf, offsetAt, toWall } from "./zone.js";

const parsed = new LRUCache<string, Fields>({ max: 1000, memoMethod: (pattern) => readFields(pattern) });
const MAX_LENGTH = 1024;
/** The calendar repeats after this many years, so a pattern that has not matched by then never will. */
const CALENDAR_CYCLE = 400;

/** The first second of the day that matches, at or after the second `from`. */
function firstSecondFrom({ hours, minutes, seconds }: Fields, from: number): number | undefined {
  for (const hour of hours) {
    if ((hour + 1) * 3600 <= from) continue;
    for (const minute of minutes) {
      const start = hour * 3600 + minute * 60;
      if (start + seconds.at(-1)! >= from) return start + seconds.find((second) => start + second >= from)!;
    }
  }
  return undefined;
}

/** Unlike `Date.UTC`, this does not take the years 0 to 99 for 1900 to 1999. */
const startOfMonth = (year: number, month: number) => new Date(0).setUTCFullYear(year, month - 1);

function firstInMonth(fields: Fields, year: number, month: number, after: number): number | undefined {
  const start = startOfMonth(year, month);
  const daysInMonth = (startOfMonth(year, month + 1) - start) / DAY;
  const firstWeekday = new Date(start).getUTCDay();
  for (let date = Math.max(1, Math.floor((after - start) / DAY) + 1); date <= daysInMonth; date++) {
    if (!fields.allowsDay({ date, weekday: (firstWeekday + date - 1) % 7, daysInMonth })) continue;
    const midnight = start + (date - 1) * DAY;
    const second = firstSecondFrom(fields, Math.floor((after - midnight) / 1000) + 1);
    if (second !== undefined) return midnight + second * 1000;
  }
  return undefined;
}

/** The first wall time after `wall` that matches, or `Infinity`. */
function nextWall(fields: Fields, wall: number): number {
  const from = new Date(wall);
  const [firstYear, firstMonth] = [from.getUTCFullYear(), from.getUTCMonth() + 1];
  for (let year = firstYear, searched = 0; year <= LAST_YEAR && searched <= CALENDAR_CYCLE; year++) {
    if (!fields.allowsYear(year)) continue;
    searched++;
    for (const month of fields.months) {
      const time = year > firstYear || month >= firstMonth ? firstInMonth(fields, year, month, wall) : undefined;
      if (time !== undefined) return time;
    }
  }
  return Infinity;
}

/** The pattern with single spaces. */
export function checkPattern(value: unknown): string {
  const pattern = typeof value === "string" ? value.trim().split(/\s+/).join(" ") : "";
  try {
    if (pattern.length > MAX_LENGTH) throw new Error(`it is longer than ${MAX_LENGTH} characters`);
    const fields = parsed.memo(pattern);
    if (fields.objection) throw new Error(fields.objection);
    if (nextWall(fields, 0) === Infinity) throw new Error("it matches no date");
    return pattern;
  } catch (cause) {
    const message = `${show(value)} is not a cron pattern: ${messageOf(cause)}.`;
    throw new CronError("InvalidCronPatternException", message, { cause });
  }
}

/** The first match once the clocks have gone back, if they do so within a day of `after`. */
function nextAfterClocksGoBack(fields: Fields, after: number, timezone: string): number {
  const offset = offsetAt(after + DAY, timezone);
  if (offset >= offsetAt(after, timezone)) return Infinity;
  const change = changeBetween(after, after + DAY, timezone);
  const time = nextWall(fields, change + offset - 1) - offset;
  return time < change + DAY ? time : Infinity;
}

/** A pattern for every hour matches whenever the clocks show it: twice in a repeated hour, and never in a gap. */
function nextHourlyMatch(fields: Fields, after: number, timezone: string): number {
  const repeated = nextAfterClocksGoBack(fields, after, timezone);
  for (let wall = nextWall(fields, toWall(after, timezone)); wall < Infinity; wall = nextWall(fields, wall)) {
    const instants = instantsOf(wall, timezone);
    const shown = toWall(instants[0], timezone);
    // The wall time is skipped, so the search goes on from the end of the gap.
    if (shown !== wall) wall = shown - 1;
    else if (instants.at(-1)! > after)
      return Math.min(
        instants.find((instant) => instant > after)!,
        repeated,
      );
  }
  return repeated;
}

/**
 * The first match that is later than `after`, or `Infinity`. A time of day that daylight saving skips matches at the
 * end of the gap, and one that repeats matches the first time only.
 */
export function nextMatch(pattern: string, after: number, timezone: string): number {
  const fields = parsed.memo(pattern);
  if (fields.hours.length === 24) return nextHourlyMatch(fields, after, timezone);
  for (let wall = nextWall(fields, toWall(after, timezone)); wall < Infinity; wall = nextWall(fields, wall)) {
    const [first] = instantsOf(wall, timezone);
    if (first > after) return first;
  }
  return Infinity;
}
