import { DAYS_PER_400_YEARS, EPOCH_MS, MS_PER_DAY, NANOS_PER_DAY, NANOS_PER_MS, NANOS_PER_SECOND } from "./format.js";
import { nanosKind, type Timespan, type Timestamp } from "./nanos.js";

const INSTANT = /^(\d{4}|[+-]\d{6,9})[-.](\d\d)(?:m|[-.](\d\d)(?:D|[DT ]([\d:.]+)(?:Z|([+-]\d\d):?(\d\d)?)?)?)?$/;
const CLOCK = /^(-)?(?:(\d{1,9})D)?(\d{1,10}):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?$/;

function parseClock(text: string): bigint | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, minus, days = 0, hours, minutes, seconds = 0, fraction = ""] = match;
  const whole = ((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds);
  const nanos = BigInt(whole) * NANOS_PER_SECOND + BigInt(fraction.padEnd(9, "0"));
  return minus ? -nanos : nanos;
}

function daysOf(year: number, month: number, day: number): number | undefined {
  const cycles = Math.floor((year - 2000) / 400);
  const date = new Date(Date.UTC(year - cycles * 400, month - 1, day));
  if (date.getUTCMonth() !== month - 1) return undefined;
  return (date.getTime() - EPOCH_MS) / MS_PER_DAY + cycles * DAYS_PER_400_YEARS;
}

function parseInstant(text: string): bigint | undefined {
  const match = INSTANT.exec(text);
  if (!match) return undefined;
  const [, year, month, day = 1, clock = "00:00", zoneHours = "+00", zoneMinutes = "00"] = match;
  const days = daysOf(Number(year), Number(month), Number(day));
  const time = parseClock(clock);
  const zone = parseClock(`${zoneHours.replace("+", "")}:${zoneMinutes}`);
  if (days === undefined || time === undefined || zone === undefined || time >= NANOS_PER_DAY) return undefined;
  return BigInt(days) * NANOS_PER_DAY + time - zone;
}

/** Nanoseconds since 2000, from a `Date`, a `Timestamp`, or ISO 8601 or q text. Text with no zone is UTC. */
export function instantOf(input: unknown): bigint | undefined {
  if (typeof input === "string") return parseInstant(input.trim());
  if (nanosKind(input) === "timestamp") return (input as Timestamp).nanos;
  if (!(input instanceof Date) || Number.isNaN(input.getTime())) return undefined;
  return BigInt(input.getTime() - EPOCH_MS) * NANOS_PER_MS;
}

/** Nanoseconds, from a `Timespan`, clock text, or the UTC time of day of a `Date`. */
export function spanOf(input: unknown): bigint | undefined {
  if (typeof input === "string") return parseClock(input.trim());
  if (nanosKind(input) === "timespan") return (input as Timespan).nanos;
  const instant = instantOf(input);
  return instant === undefined ? undefined : ((instant % NANOS_PER_DAY) + NANOS_PER_DAY) % NANOS_PER_DAY;
}

export function monthOfDay(days: number): number {
  const cycles = Math.floor(days / DAYS_PER_400_YEARS);
  const date = new Date(EPOCH_MS + (days - cycles * DAYS_PER_400_YEARS) * MS_PER_DAY);
  return (date.getUTCFullYear() + cycles * 400 - 2000) * 12 + date.getUTCMonth();
}
