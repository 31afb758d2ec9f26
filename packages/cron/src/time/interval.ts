import { DateTime, Duration } from "luxon";
import { CronError, show } from "../errors.js";
import { DAY, fromWall, toWall } from "./zone.js";

/** An interval that keeps the wall clock. Units that are zero are left out. */
export interface CalendarStep {
  readonly months?: number;
  readonly days?: number;
  readonly milliseconds?: number;
}

/** A number is fixed milliseconds. */
export type Step = number | CalendarStep;

const AVERAGE_MONTH = 30.436875 * DAY;
const LONGEST_STEP = 12_000 * AVERAGE_MONTH;
const KDB_TIMESPAN = /^(?:(\d+)D|(?=\d\d:))(?:(\d\d)(?::([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)?)?$/;

function fromDuration(duration: Duration): Step {
  const { years, quarters, weeks, hours, minutes, seconds } = duration;
  const months = years * 12 + quarters * 3 + duration.months;
  const allDays = weeks * 7 + duration.days;
  const days = Math.floor(allDays);
  const fixed = (allDays - days) * DAY + ((hours * 60 + minutes) * 60 + seconds) * 1000 + duration.milliseconds;
  const milliseconds = Math.round(fixed);
  if (!Number.isInteger(months) || months < 0 || days < 0 || milliseconds < 0) return NaN;
  if (months === 0 && days === 0) return milliseconds;
  return Object.fromEntries(Object.entries({ months, days, milliseconds }).filter(([, count]) => count !== 0));
}

function fromText(text: string): Step {
  const timespan = KDB_TIMESPAN.exec(text);
  if (!timespan) {
    // luxon cuts a fraction of a second to milliseconds, so it is taken out and rounded with the rest.
    const fraction = /[.,](\d+)S$/.exec(text)?.[1] ?? "0";
    const duration = Duration.fromISO(text.replace(/[.,]\d+S$/, "S"));
    return text.includes("-") ? NaN : fromDuration(duration.plus(Number(`0.${fraction}e3`)));
  }
  const [, days = 0, hours = 0, minutes = 0, seconds = 0] = timespan;
  return ((+days * 24 + +hours) * 60 + +minutes) * 60_000 + Math.round(Number(`${seconds}e3`));
}

function toStep(value: unknown): Step {
  if (typeof value === "number") return Math.round(value);
  try {
    if (typeof value === "string") return fromText(value.trim());
    return fromDuration(Duration.isDuration(value) ? value : Duration.fromObject(value as object));
  } catch {
    return NaN;
  }
}

/** Milliseconds, taking a day as 24 hours and a month at its average. */
export function lengthOf(step: Step): number {
  if (typeof step === "number") return step;
  return (step.months ?? 0) * AVERAGE_MONTH + (step.days ?? 0) * DAY + (step.milliseconds ?? 0);
}

/** `role` names the value in an error. */
export function parseInterval(value: unknown, role: string, shortest = 1): Step {
  const step = toStep(value);
  if (lengthOf(step) >= shortest && lengthOf(step) <= LONGEST_STEP) return step;
  throw new CronError(
    "InvalidCronJobIntervalException",
    `The ${role} ${show(value)} is not a length of time from ${shortest} ms to 1,000 years. Pass milliseconds, ` +
      "a luxon Duration, an object such as { seconds: 10 }, or text such as 'PT10S' or '0D00:00:10'.",
  );
}

/** Always counted from the start, so that the 31st comes back after a short month, and 02:30 after a day without it. */
export function addSteps(start: number, step: Step, count: number, timezone: string): number {
  if (typeof step === "number") return start + count * step;
  if (count === 0) return start;
  const { months = 0, days = 0, milliseconds = 0 } = step;
  const wall = DateTime.fromMillis(toWall(start, timezone), { zone: "utc" });
  return (
    fromWall(wall.plus({ months: months * count, days: days * count }).toMillis(), timezone) + milliseconds * count
  );
}

/** The first `start + n × step` that is later than `after`. */
export function nextStep(start: number, step: Step, after: number, timezone: string): number {
  if (after < start) return start;
  let count = Math.floor((after - start) / lengthOf(step));
  // For a calendar step the estimate can be one too many, so the search begins before it.
  if (typeof step !== "number") count = Math.max(0, count - 1);
  for (; ; count++) {
    const time = addSteps(start, step, count, timezone);
    if (time > after) return time;
  }
}
