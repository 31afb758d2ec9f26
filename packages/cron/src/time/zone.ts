// A "wall time" is what the clocks of a zone show, written as the epoch milliseconds at which UTC shows the same.
// Calendar arithmetic on wall times never meets daylight saving, which is dealt with here alone.
import { LRUCache } from "lru-cache";
import { Info } from "luxon";
import { CronError, show } from "../errors.js";

export const DAY = 86_400_000;

/** Each zone keeps the offsets that it has given, because Intl takes longer over one than the rest of planning a run. */
function loadZone(timezone: string) {
  const zone = Info.normalizeZone(timezone);
  const memoMethod = (instant: number) => Math.round(zone.offset(instant) * 60_000);
  return { isValid: zone.isValid, offsets: new LRUCache<number, number>({ max: 500, memoMethod }) };
}

const zones = new LRUCache<string, ReturnType<typeof loadZone>>({ max: 1000, memoMethod: (name) => loadZone(name) });

export function checkTimezone(timezone: unknown): string {
  if (typeof timezone === "string" && zones.memo(timezone.trim()).isValid) return timezone.trim();
  const message = `${show(timezone)} is not a time zone. As timezone, pass an IANA name such as 'Europe/London', or 'UTC'.`;
  throw new CronError("InvalidTimezoneException", message);
}

export function offsetAt(instant: number, timezone: string): number {
  const { isValid, offsets } = zones.memo(timezone);
  // A stored job can name a zone that another machine knows and this one does not.
  if (!isValid) checkTimezone(timezone);
  const midnight = Math.floor(instant / DAY) * DAY;
  const offset = offsets.memo(midnight);
  // No zone changes its clocks and back again within a day.
  return offset === offsets.memo(midnight + DAY) ? offset : offsets.memo(instant);
}

export function toWall(instant: number, timezone: string): number {
  return instant + offsetAt(instant, timezone);
}

/** The first instant after `from` that has another offset. There must be one by `to`. */
export function changeBetween(from: number, to: number, timezone: string): number {
  const offset = offsetAt(from, timezone);
  while (to - from > 1) {
    const middle = Math.floor((from + to) / 2);
    if (offsetAt(middle, timezone) === offset) from = middle;
    else to = middle;
  }
  return to;
}

/** When the clocks show `wall`: twice if it repeats, earlier first, and the end of the gap if it is skipped. */
export function instantsOf(wall: number, timezone: string): [number, ...number[]] {
  const byOldOffset = wall - offsetAt(wall - DAY, timezone);
  const byNewOffset = wall - offsetAt(wall + DAY, timezone);
  if (byOldOffset === byNewOffset) return [byOldOffset];
  const [first, ...others] = [byOldOffset, byNewOffset].filter((instant) => toWall(instant, timezone) === wall);
  return [first ?? changeBetween(byNewOffset, byOldOffset, timezone), ...others];
}

export function fromWall(wall: number, timezone: string): number {
  return instantsOf(wall, timezone)[0];
}

/** `2027-12-24` */
export function dateOf(instant: number, timezone: string): string {
  return new Date(toWall(instant, timezone)).toISOString().slice(0, 10);
}

export function startOfNextDay(instant: number, timezone: string): number {
  return fromWall((Math.floor(toWall(instant, timezone) / DAY) + 1) * DAY, timezone);
}
