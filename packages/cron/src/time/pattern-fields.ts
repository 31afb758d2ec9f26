// Reads a cron pattern into the values that each field allows. cron-parser reads each item of a list. What it refuses
// and crontab or croner accept is dealt with here: repeated values, ranges that wrap, W, #, + and years.
import { CronExpressionParser } from "cron-parser";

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
}

const FIELD_NAMES = ["second", "minute", "hour", "dayOfMonth", "month", "dayOfWeek"] as const;
type FieldName = (typeof FIELD_NAMES)[number];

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
const [SUNDAY, MONDAY, FRIDAY, SATURDAY] = [0, 1, 5, 6];

const isWildcard = (field: string) => field === "*" || field === "?";
const anyOf =
  <Subject>(tests: ((subject: Subject) => boolean)[]) =>
  (subject: Subject) =>
    tests.some((test) => test(subject));

class FieldReader {
  readonly #pattern: string;
  /** A hashed day (H) is picked from the days that these months have. */
  months = "*";

  constructor(pattern: string) {
    this.#pattern = pattern;
  }

  list(name: FieldName, field: string): number[] {
    return [...new Set(field.split(",").flatMap((item) => this.item(name, item)))].sort((a, b) => a - b);
  }

  item(name: FieldName, item: string): number[] {
    if (item === "") throw new Error("a list has an empty item");
    const [, from, to, step = ""] = /^(\w+)-(\w+)(\/\d+)?$/.exec(item) ?? [];
    if (from && to && (name === "dayOfWeek" || name === "month")) {
      const [first, last] = [this.#expand(name, from)[0]!, this.#expand(name, to)[0]!];
      // Sunday is 7 at the end of a range. Weeks and years go round, so FRI-MON and NOV-FEB are ranges too.
      if (first > last && last === SUNDAY) return this.#expand(name, `${first}-7${step}`);
      const [least, most] = name === "month" ? [1, 12] : [0, 6];
      const startsAtLastSunday = name === "dayOfWeek" && from === "7" && to !== "7";
      const wraps = !step && (first > last || startsAtLastSunday);
      if (wraps && first === SUNDAY) return this.#expand(name, `0-${last}`);
      if (wraps) return [...this.#expand(name, `${first}-${most}`), ...this.#expand(name, `${least}-${last}`)];
    }
    return this.#expand(name, item);
  }

  #expand(name: FieldName, item: string): number[] {
    // The day of the week is restricted, so that cron-parser does not judge one day of the month alone.
    const others = { second: "0", minute: "0", hour: "0", dayOfMonth: "1", month: this.months, dayOfWeek: "0" };
    const pattern = FIELD_NAMES.map((each) => (each === name ? item : others[each])).join(" ");
    // Without a seed, each instance would pick its own time for a hashed field.
    const { values } = CronExpressionParser.parse(pattern, { tz: "UTC", hashSeed: this.#pattern }).fields[name];
    return (values as number[]).map((value) => (name === "dayOfWeek" ? value % 7 : value));
  }
}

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
  const dates = reader.item("dayOfMonth", isNearest ? item.slice(0, -1) : item);
  return isNearest ? (day) => isNearestWeekday(day, dates[0]!) : ({ date }) => dates.includes(date);
}

function dayOfWeekTest(item: string, reader: FieldReader): DayTest {
  const [, days = item, nth, last] = /^([^#]+?)(?:#0*([1-5])|#?(L))$/.exec(item) ?? [];
  const weekdays = reader.item("dayOfWeek", days);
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
  const months = reader.list("month", month);
  reader.months = months.join();
  const byDate = anyOf(date.split(",").map((item) => dayOfMonthTest(item, reader)));
  const byWeekday = anyOf(weekday.split(",").map((item) => dayOfWeekTest(item, reader)));
  // As in crontab, a day that is given both ways matches by either. A plus sign asks for both.
  const needsBoth = isWildcard(date) || isWildcard(weekday) || weekday !== signedWeekday;
  return {
    seconds: reader.list("second", second),
    minutes: reader.list("minute", minute),
    hours: reader.list("hour", hour),
    months,
    allowsDay: needsBoth ? (day) => byDate(day) && byWeekday(day) : anyOf([byDate, byWeekday]),
    allowsYear: anyOf(year.split(",").map(yearTest)),
  };
}
