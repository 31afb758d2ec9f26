// Reads a cron pattern into the values that each field allows.
import { DATE, FieldReader, HOUR, MINUTE, MONTH, SECOND, WEEKDAY } from "./field-values.js";

/** A day of some month. `weekday` is 0 for Sunday. */
export interface Day {
  readonly date: number;
  readonly weekday: number;
  readonly daysInMonth: number;
}

type DayTest = (day: Day) => boolean;

/** Each list is in rising order. */
export interface Fields {
  readonly seconds: readonly number[];
  readonly minutes: readonly number[];
  readonly hours: readonly number[];
  readonly months: readonly number[];
  readonly allowsDay: DayTest;
  readonly allowsYear: (year: number) => boolean;
  /** Why a new job may not have this pattern, though a stored one goes on running by it. */
  readonly objection: string | undefined;
}

const NICKNAMES: Record<string, string | undefined> = {
  "@YEARLY": "0 0 1 1 *",
  "@ANNUALLY": "0 0 1 1 *",
  "@MONTHLY": "0 0 1 * *",
  "@WEEKLY": "0 0 * * 0",
  "@DAILY": "0 0 * * *",
  "@MIDNIGHT": "0 0 * * *",
  "@HOURLY": "0 * * * *",
  "@MINUTELY": "* * * * *",
  "@SECONDLY": "* * * * * *",
  "@WEEKDAYS": "0 0 * * 1-5",
  "@WEEKENDS": "0 0 * * 0,6",
};

const LONG_NAMES =
  /\b(?:(?:SUN|MON|TUES|WEDNES|THURS|FRI|SATUR)DAY|JANUARY|FEBRUARY|MARCH|APRIL|JUNE|JULY|AUGUST|(?:SEPTEM|OCTO|NOVEM|DECEM)BER)\b/g;
export const LAST_YEAR = 9999;
const SHORTEST_MONTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const [SUNDAY, MONDAY, FRIDAY, SATURDAY] = [0, 1, 5, 6];

const isWildcard = (field: string) => field === "*" || field === "?";
const anyOf =
  <Subject>(tests: ((subject: Subject) => boolean)[]) =>
  (subject: Subject) =>
    tests.some((test) => test(subject));

/** Whether the day is the weekday that is nearest to the date `wanted`, within its month. */
function isNearestWeekday({ date, weekday, daysInMonth }: Day, wanted: number): boolean {
  if (wanted > daysInMonth || weekday === SATURDAY || weekday === SUNDAY) return false;
  if (weekday === FRIDAY && (wanted === date + 1 || (wanted === date + 2 && wanted === daysInMonth))) return true;
  if (weekday === MONDAY && (wanted === date - 1 || (wanted === date - 2 && wanted === 1))) return true;
  return wanted === date;
}

function dayOfMonthTest(item: string, reader: FieldReader): DayTest {
  if (item === "L") return ({ date, daysInMonth }) => date === daysInMonth;
  if (item === "LW") return (day) => isNearestWeekday(day, day.daysInMonth);
  if (item.includes("L")) throw new Error(`L and LW stand alone in a day of the month, unlike in ${item}`);
  const isNearest = /^\d+W$/.test(item);
  const dates = reader.values(DATE, isNearest ? item.slice(0, -1) : item);
  return isNearest ? (day) => isNearestWeekday(day, dates[0]!) : ({ date }) => dates.includes(date);
}

function dayOfWeekTest(item: string, reader: FieldReader): DayTest {
  const [, days = item, nth, last] = /^([^#L]+)(?:#0*([1-5])|#?(L))$/.exec(item) ?? [];
  const weekdays = reader.values(WEEKDAY, days);
  return ({ date, weekday, daysInMonth }) =>
    weekdays.includes(weekday) && (last ? date + 7 > daysInMonth : !nth || Math.ceil(date / 7) === Number(nth));
}

function yearTest(item: string): (year: number) => boolean {
  const [isValid, from, to, step] = /^(?:[*?]|(\d{1,4})(?:-(\d{1,4}))?)(?:\/([1-9]\d*))?$/.exec(item) ?? [];
  const [first, last] = [Number(from ?? 0), Number(to ?? (step ? undefined : from) ?? LAST_YEAR)];
  if (!isValid || first > last) throw new Error(`${item} is not a year, or a range of years`);
  return (year) => year >= first && year <= last && (year - first) % Number(step ?? 1) === 0;
}

function splitFields(pattern: string): string[] {
  const text = pattern.toUpperCase().replace(LONG_NAMES, (name) => name.slice(0, 3));
  if (text === "@REBOOT") throw new Error("to run a job at start-up, call addRunOnceJob with the present time");
  const fields = (NICKNAMES[text] ?? text).split(" ");
  if (fields.length >= 5 && fields.length <= 7) return fields.length === 5 ? ["0", ...fields] : fields;
  throw new Error(
    "write five fields (minute, hour, day of month, month, day of week), six with seconds first, or seven with the year last",
  );
}

/** Throws an error that gives the reason, if the pattern cannot be read. */
export function readFields(pattern: string): Fields {
  const [second = "", minute = "", hour = "", date = "", month = "", signedWeekday = "", year = "*"] =
    splitFields(pattern);
  const weekday = signedWeekday.replace(/^\+/, "");
  const reader = new FieldReader(pattern);
  const months = reader.values(MONTH, month);
  reader.lastHashedDate = Math.max(...months.map((each) => SHORTEST_MONTHS[each - 1]!));
  const byDate = anyOf(date.split(",").map((item) => dayOfMonthTest(item, reader)));
  const byWeekday = anyOf(weekday.split(",").map((item) => dayOfWeekTest(item, reader)));
  // As in crontab, a day that is given both ways matches by either. A plus sign asks for both.
  const needsBoth = isWildcard(date) || isWildcard(weekday) || weekday !== signedWeekday;
  return {
    seconds: reader.values(SECOND, second),
    minutes: reader.values(MINUTE, minute),
    hours: reader.values(HOUR, hour),
    months,
    allowsDay: needsBoth ? (day) => byDate(day) && byWeekday(day) : anyOf([byDate, byWeekday]),
    allowsYear: anyOf(year.split(",").map(yearTest)),
    objection: reader.objection,
  };
}
