// Compares patterns with croner, and with cron-parser, whose reading stored patterns must keep.
import { CronExpressionParser } from "cron-parser";
import { Cron as Croner } from "croner";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { day, hour } from "../testing/fixture.js";
import { checkPattern, nextMatch } from "./pattern.js";
import { instantsOf, toWall } from "./zone.js";

type Next = (after: number) => number;

const ours = (pattern: string, zone: string): Next => (
  checkPattern(pattern),
  (after) => nextMatch(pattern, after, zone)
);

function croner(pattern: string, timezone: string): Next {
  const job = new Croner(pattern, { timezone });
  return (after) => job.nextRun(new Date(after))?.getTime() ?? Infinity;
}

function cronParser(pattern: string, tz: string, from: number): Next {
  const expression = CronExpressionParser.parse(pattern, { tz, currentDate: from, hashSeed: pattern });
  return () => expression.next().getTime();
}

function timesOf(next: Next, from: number, until: number, most = Infinity): number[] {
  const times = [];
  for (let time = next(from); time < until && times.push(time) < most;) time = next(time);
  return times;
}

const NEW_YEAR = Date.parse("2027-01-04T08:00Z");
const firstTimes = (next: Next, count = 30) => timesOf(next, NEW_YEAR, Infinity, count).map((time) => new Date(time));

test.each([
  ...["0 9 * * SAT-SUN", "0 9 * * sun-sun", "0 9 * * MON-SUN/2", "0 0 * * 0,7", "0 0 * * 5-7", "0 0 * * 1-5,3,FRI"],
  ...["@midnight", "@MIDNIGHT", "@Hourly", "0,0,*/20 9 * * *", "0 9-12,11-14 * jan,1-2 *", "? 9 ? * ?"],
  ...["0 17 LW * *", "0 17 lw * *", "0 17 l * *", "0 17 L,LW * *", "0 9 1W * *", "0 9 15W * MON", "0 9 31W * *"],
  ...[
    "0 9 1W,15W,LW * *",
    "0 9 30W * *",
    "0 9 2W * *",
    "0 9 * * FRI#L",
    "0 9 * * 5l",
    "0 9 * * 5-6#L",
    "0 9 * * MON-FRIL",
  ],
  ...["0 9 * * 1#1,5#3", "0 9 * * 1-5#1", "0 9 * * SUN#5", "0 9 13 * +FRI", "0 9 1-7 * +MON-FRI", "0 9 29 2 +MON"],
  ...["0 0 9 1 1 * 2028", "0 0 9 1 1 * */2", "0 0 9 1 1 * 2028-2040/4,2051", "0 0 9 * * * *"],
])("%j means what it does to croner", (pattern) => {
  expect(firstTimes(ours(pattern, "UTC"))).toEqual(firstTimes(croner(pattern, "UTC")));
});

test.each([
  ["0 9 * * FRI-MON", "0 9 * * 5,6,0,1"],
  ["0 9 * * 6-0", "0 9 * * 6,0"],
  ["0 9 * * 7-2", "0 9 * * 0,1,2"],
  ["0 22-2 * * *", "0 22,23,0,1,2 * * *"],
  ["50-10/7 21-3/2 * * *", "50,57,4 21,23,1,3 * * *"],
  ["0 9 30-2 * *", "0 9 30,31,1,2 * *"],
  ["0 9 * * THU-TUE/2", "0 9 * * 4,6,1"],
  ["0 9 1 NOV-FEB *", "0 9 1 11,12,1,2 *"],
  ["0 9 * March,october Monday-Wednesday", "0 9 * 3,10 1-3"],
])("%j, which both rivals refuse, is %j", (pattern, plain) => {
  expect(firstTimes(ours(pattern, "UTC"))).toEqual(firstTimes(croner(plain, "UTC")));
});

test.each([
  ["@reboot", "addRunOnceJob"],
  ...[
    "*/90 * * * *",
    "*/61 * * * * *",
    "0 */36 * * *",
    "0 0 */31 * *",
    "0 0 1 */18 *",
    "0 0 * * */14",
    "H/90 * * * *",
  ].map((pattern) => [pattern, "use every"]),
  ["0 0 28-3/2 * *", "differ in length"],
  ["*/0 * * * *", "step"],
  ["60 * * * *", "0 to 59"],
  ["0 0 L-2 * *", "stand alone"],
  ["0 0 1-5W * *", "1-5W"],
  ["0 0 * * L", "L is not a value"],
  ["0 0 * * 5#6", "#"],
  ["0 0 1,,2 * *", "empty"],
  ["0 0 31 2,4 *", "no date"],
  ["0 0 0 29 2 * 2027", "no date"],
  ["0 0 0 * * * 27-26", "not a year"],
  ["0 0 * * * /usr/bin/backup", "not a cron pattern"],
  [`${"1,".repeat(600)}1 * * * *`, "longer"],
])("%j is refused", (pattern, reason) => {
  const refusal = { code: "InvalidCronPatternException", message: expect.stringContaining(reason) };
  expect(() => checkPattern(pattern)).toThrow(expect.objectContaining(refusal));
});

test("a stored pattern whose step is too long for its field keeps its meaning", () => {
  expect(nextMatch("*/90 * * * *", NEW_YEAR + 1, "UTC")).toBe(NEW_YEAR + day / 24);
});

test("every range of months has just its own months", () => {
  const months = Array.from({ length: 12 }, (_, index) => index + 1);
  for (const first of months) {
    for (const last of months) {
      const times = timesOf(ours(`0 0 9 ${first}-${last} *`, "UTC"), NEW_YEAR, NEW_YEAR + 365 * day);
      const isWithin = (month) => (first <= last ? month >= first && month <= last : month >= first || month <= last);
      expect(times.map((time) => new Date(time).getUTCMonth() + 1)).toEqual(months.filter(isWithin));
    }
  }
});

test("any pattern that cron-parser reads keeps its meaning", () => {
  function field(min: number, max: number, ...others: string[]) {
    const value = fc.integer({ min, max });
    const range = fc.tuple(value, value).map((ends) => ends.sort((a, b) => a - b).join("-"));
    const hashed = fc.oneof(
      fc.constant("H"),
      range.map((ends) => `H(${ends})`),
    );
    const base = fc.oneof(value.map(String), range, hashed, fc.constantFrom("*", "?", ...others));
    const item = fc.tuple(base, fc.constantFrom("", "", "", "/2", "/7")).map((parts) => parts.join(""));
    return fc.oneof(fc.constant("*"), fc.array(item, { minLength: 1, maxLength: 2 }).map(String));
  }
  const weekday = field(0, 7, "SUN", "thu", "mon-fri", "sun-tue", "5L", "7L", "friL", "2#2", "SUN#5", "H#1");
  const fields = fc.tuple(
    field(0, 59),
    field(0, 59),
    field(0, 23),
    field(1, 31, "L"),
    field(1, 12, "feb", "JAN-MAR"),
    weekday,
  );
  let compared = 0;
  const property = fc.property(fields, fc.boolean(), (all, withSeconds) => {
    const pattern = all.slice(withSeconds ? 0 : 1).join(" ");
    // Leaps of a day reach the fields that whole days of runs would hide.
    const starts = Array.from({ length: 6 }, (_, n) => NEW_YEAR + n * 9.37 * day);
    let expected: number[];
    try {
      expected = starts.map((from) => cronParser(pattern, "UTC", from)(from));
    } catch {
      return;
    }
    compared++;
    expect(starts.map(ours(pattern, "UTC"))).toEqual(expected);
  });
  fc.assert(property, { seed: 15, numRuns: rounds(300, 5000) });
  expect(compared).toBeGreaterThan(100);
});

const CHANGES = [
  ["America/New_York", "2027-03-14T07:00Z"],
  ["America/New_York", "2027-11-07T06:00Z"],
  ["Europe/London", "2027-03-28T01:00Z"],
  ["Europe/London", "2027-10-31T01:00Z"],
  ["Australia/Lord_Howe", "2027-10-02T15:30Z"],
  ["Australia/Lord_Howe", "2027-04-03T15:00Z"],
  ["America/Santiago", "2018-08-12T04:00Z"],
  ["America/Santiago", "2018-05-13T03:00Z"],
];
const PATTERNS = [
  ...["30 * * * *", "0 * * * *", "*/15 * * * *", "10,50 * * * *", "15 0-23 * * *", "20 45 * * * *", "0 */2 * * *"],
  ...["30 1-23/2 * * *", "0 0 * * *", "30 0 * * *", "0 1 * * *", "30 1 * * *", "45 1 * * *", "0 2 * * *", "15 2 * * *"],
  ...["30 2 * * *", "0 3 * * *", "30 23 * * *", "30 1,2 * * *", "0 0-3 * * *", "30 0-3 * * *", "*/20 2 * * *"],
  ...["*/20 1 * * *", "30 2,14 * * *", "30 2 * * SUN", "35 16 * * 1-5", "0 17 * * 0,6", "@daily", "@hourly", "@weekly"],
];

describe.each(CHANGES.slice(0, rounds(2, CHANGES.length)))("in %s around %s", (zone, changeText) => {
  const change = Date.parse(changeText);
  const [from, until] = [change - 5 * hour - 1, change + 26 * hour];
  const isForward = toWall(change, zone) > toWall(change - 1, zone) + 1;
  const isSecondPass = (time: number) => instantsOf(toWall(time, zone), zone)[1] === time;
  const matchesClock = (pattern: string, time: number) =>
    croner(pattern, "UTC")(toWall(time, zone) - 1) === toWall(time, zone);

  /** Why only one side has this time, or undefined if there is no good reason. */
  function explain(pattern: string, rival: string, time: number, isOurs: boolean): string | undefined {
    if (isOurs && matchesClock(pattern, time)) return `${rival} misses a time that the clock shows`;
    if (isOurs && isForward && time === change) return "we make up a skipped time of day at the end of the gap";
    if (!isOurs && isSecondPass(time)) return "we run a repeated time of day once";
    if (!isOurs && !matchesClock(pattern, time)) return `${rival} runs when the clock shows a time that does not match`;
    return undefined;
  }

  test("every difference from the rivals has a reason", async () => {
    const clock = (time: number) => new Date(time).toISOString().slice(8, 16).replace("T", " ");
    const rows = [`| Pattern | Our first runs (day and time, UTC) | Differences |`, "| --- | --- | --- |"];
    for (const pattern of PATTERNS) {
      const times = timesOf(ours(pattern, zone), from, until);
      const notes = Object.entries({ croner, "cron-parser": cronParser }).flatMap(([rival, read]) => {
        let theirs: number[];
        try {
          theirs = timesOf(read(pattern, zone, from), from, until);
        } catch (error) {
          return `${rival} fails: ${error.message}.`;
        }
        const differing = [
          ...times.filter((time) => !theirs.includes(time)),
          ...theirs.filter((time) => !times.includes(time)),
        ];
        const reasons = differing.map((time) => explain(pattern, rival, time, times.includes(time)));
        expect(reasons, `${pattern} against ${rival}`).not.toContain(undefined);
        return [...new Set(reasons)].map((reason) => {
          const those = differing.filter((_, index) => reasons[index] === reason);
          return `${rival} ${times.includes(those[0]) ? "lacks" : "adds"} ${those.map(clock).join(", ")}: ${reason}.`;
        });
      });
      const near = times.filter((time) => time >= change - hour).slice(0, 4);
      rows.push(`| \`${pattern}\` | ${near.map(clock).join(", ")} | ${notes.join(" ")} |`);
    }
    const name = `${zone.split("/")[1]}-${isForward ? "forward" : "back"}`.toLowerCase();
    await expect(`${rows.join("\n")}\n`).toMatchFileSnapshot(`../../samples/daylight-saving/${name}.txt`);
  });
});

test("30 * * * * in New York has no extra run when the clocks go forward", () => {
  const times = timesOf(ours("30 * * * *", "America/New_York"), Date.parse("2027-03-14T06:00Z"), Infinity, 3);
  expect(times.map((time) => new Date(time).toISOString().slice(11, 16))).toEqual(["06:30", "07:30", "08:30"]);
});
