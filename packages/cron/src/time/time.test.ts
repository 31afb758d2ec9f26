import fc from "fast-check";
import { expect, test } from "vitest";
import { createLocal, day, hour, minute } from "../testing/fixture.js";

const seeded = { seed: 20270314, numRuns: 200 };

function upcoming(options, count: number): string[] {
  const { cron } = createLocal({ historicalStartTimes: "allowed" });
  const { id } = cron.schedule({ name: "job", func: ".job.note", ...options });
  return cron.upcoming(id, count).map((date) => date.toISOString().slice(0, 16));
}

test("a monthly job comes back to the 31st after a short month", () => {
  expect(upcoming({ start: "2027-01-31T12:00", every: "P1M" }, 3)).toEqual([
    "2027-01-31T12:00",
    "2027-02-28T12:00",
    "2027-03-31T12:00",
  ]);
});

test("a daily interval at 02:30 runs right after the gap, then at 02:30 again", () => {
  expect(upcoming({ start: "2027.03.13D02:30", every: { days: 1 }, timezone: "America/New_York" }, 3)).toEqual([
    "2027-03-13T07:30",
    "2027-03-14T07:00",
    "2027-03-15T06:30",
  ]);
});

test.each([
  ["0 0 29 2 *", "2028-02-29T00:00"],
  ["0 12 L * *", "2027-01-31T12:00"],
  ["0 12 * * 5#3", "2027-01-15T12:00"],
  [" 30\t16 * *  SUN\r\n", "2027-01-10T16:30"],
  ["@monthly", "2027-02-01T00:00"],
])("the pattern %j first matches at %s", (cron, expected) => {
  expect(upcoming({ cron }, 1)).toEqual([expected]);
});

test("any time and any timespan read back from their kdb+ and ISO text", () => {
  const { cron } = createLocal({ historicalStartTimes: "allowed", mode: "tickless" });
  const times = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });
  fc.assert(
    fc.property(times, fc.integer({ min: 1, max: 400 * day }), (startTime, interval) => {
      const iso = startTime.toISOString();
      const kdb = `${iso.slice(0, -1).replaceAll("-", ".").replace("T", "D")}000000`;
      const timespan = `${Math.floor(interval / day)}D${new Date(interval).toISOString().slice(11, -1)}000000`;
      cron.addRepeatForeverJob(".job.note", [], kdb, timespan);
      cron.addRepeatForeverJob(".job.note", [], iso, `PT${interval / 1000}S`);
      expect(cron.jobs.slice(-2)).toMatchObject([
        { startTime, interval },
        { startTime, interval },
      ]);
    }),
    seeded,
  );
});

const changes = [
  ["America/New_York", "2027-03-14T07:00Z"],
  ["America/New_York", "2027-11-07T06:00Z"],
  ["Europe/London", "2027-10-31T01:00Z"],
  ["Australia/Lord_Howe", "2027-04-03T15:00Z"],
  ["Australia/Lord_Howe", "2027-10-02T15:30Z"],
  ["America/Santiago", "2018-08-12T04:00Z"],
  ["America/Santiago", "2018-05-13T03:00Z"],
  ["Pacific/Apia", "2011-12-30T10:00Z"],
];

test.each(changes)("in %s around %s, patterns agree with someone who watches the clock", (timezone, change) => {
  const format = new Intl.DateTimeFormat("sv", { timeZone: timezone, dateStyle: "short", timeStyle: "short" });
  const step = 15 * minute;
  const first = Date.parse(change) - 30 * hour;
  const instants = Array.from({ length: 240 }, (_, n) => first + n * step);
  const walls = instants.map((instant) => Date.parse(`${format.format(instant).replace(" ", "T")}Z`));
  const hours = fc.option(fc.uniqueArray(fc.constantFrom(23, 0, 1, 2, 3, 12), { minLength: 1 }), { freq: 3 });
  const minutes = fc.uniqueArray(fc.constantFrom(0, 15, 30, 45), { minLength: 1 });

  fc.assert(
    fc.property(hours, minutes, fc.integer({ min: 1, max: 130 }), (hours, minutes, from) => {
      const matches = (wall) =>
        minutes.includes(new Date(wall).getUTCMinutes()) && (hours?.includes(new Date(wall).getUTCHours()) ?? true);
      const expected = instants.filter((_, n) => {
        if (n < from) return false;
        if (!hours) return matches(walls[n]);
        // Otherwise it runs when the clock first reaches or passes a time that matches.
        for (let wall = Math.max(...walls.slice(0, n)) + step; wall <= walls[n]; wall += step) {
          if (matches(wall)) return true;
        }
        return false;
      });
      const cron = `${minutes} ${hours ?? "*"} * * *`;
      expect(upcoming({ cron, timezone, start: instants[from], end: instants.at(-1) }, 300)).toEqual(
        expected.map((instant) => new Date(instant).toISOString().slice(0, 16)),
      );
    }),
    { ...seeded, numRuns: 15 },
  );
});
