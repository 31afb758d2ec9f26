// Runs docs/questions.md, and checks each answer against a plain loop over the rows that were stored.
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createTempDir } from "#test-support/temp.js";
import { loadDir } from "../packages/hdb/dist/index.js";
import { writeFile, writeSplayed } from "../packages/kdb/dist/disk.js";
import { k, toJson } from "../packages/kdb/dist/index.js";
import { examplesOf, root } from "./workspace.js";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const SYMBOLS = ["AZN", "BARC", "BP", "DGE", "GSK", "HSBA", "LLOY", "NG", "RIO", "SHEL", "ULVR", "VOD"];
const SECTORS = Object.fromEntries(
  SYMBOLS.slice(1).map((sym, index) => [sym, ["Banks", "Energy", "Health"][index % 3]]),
);
const DATES = Array.from({ length: 19 }, (_, index) =>
  new Date(Date.UTC(2026, 1, 23 + index)).toISOString().slice(0, 10),
);
const THE_DAY = "2026-03-09";

let seed = 20;
const random = (below) => (seed = (seed * 48_271) % 2_147_483_647) % below;
const price = () => (9_000 + random(2_000)) / 100;
const instant = (ms, nanos = 0) => `${new Date(ms).toISOString().slice(0, -1)}${String(nanos).padStart(6, "0")}Z`;

/** Rows come round the clock. Every half hour has one on its first nanosecond, and one on its last. Some share a time. */
function ticks(fill) {
  return DATES.flatMap((date) =>
    Array.from({ length: 48 }, (_, half) => Date.parse(date) + half * 30 * MINUTE).flatMap((start) => {
      const inside = [0, 1, 2, 3].map((part) => [start + 1 + part * 7 * MINUTE + random(7 * MINUTE), random(1e6)]);
      return [[start, 0], ...inside, [start + 30 * MINUTE - 1, 999_999]].flatMap(([ms, nanos]) => {
        const row = { date, ms, nanos, time: instant(ms, nanos), sym: SYMBOLS[random(12)] };
        return Array.from({ length: random(8) ? 1 : 3 }, () => ({ ...row, ...fill() }));
      });
    }),
  );
}

const trades = ticks(() => ({ price: price(), size: 1 + random(1_000), ex: "ANQ"[random(3)] }));
const quotes = ticks(() => ({ bid: price(), ask: random(20) ? price() + 20 : null }));
const levels = () => Array.from({ length: random(4) }, price);
const books = ticks(() => ({ bids: levels(), asks: levels() }));
const ofTheDay = (rows) => rows.filter(({ date }) => date === THE_DAY);

const sum = (rows, of) => rows.reduce((total, row) => total + of(row), 0);
const volume = (rows) => ({ volume: sum(rows, ({ size }) => size) });
const prices = (rows) => rows.map((row) => row.price);
const only = (row, ...names) => Object.fromEntries(names.map((name) => [name, row?.[name] ?? null]));

/** Gives one row for each key, in order, with the null key last. */
function grouped(rows, keyOf, summarise) {
  const groups = new Map();
  for (const row of rows) {
    const key = JSON.stringify(keyOf(row));
    groups.set(key, [...(groups.get(key) ?? []), row]);
  }
  return [...groups.keys()].sort().map((key) => ({ ...JSON.parse(key), ...summarise(groups.get(key)) }));
}

const bySym = (rows, summarise) => grouped(ofTheDay(rows), ({ sym }) => ({ sym }), summarise);
const byDateAndSym = (rows, summarise) => grouped(rows, (row) => only(row, "date", "sym"), summarise);

function quantile(values, share) {
  const [sorted, at] = [values.toSorted((a, b) => a - b), (values.length - 1) * share];
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}

/** `local` gives an instant's time on the zone's clock, and `bars` groups trades by a floor of that time. */
function clockIn(timeZone) {
  const format = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "medium" });
  const local = (ms) => Date.parse(`${format.format(ms).replace(" ", "T")}Z`) + (ms % 1000);
  const utc = (wall, guess = 2 * wall - local(wall)) => wall - (local(guess) - guess);
  const bars = (rows, floor) => grouped(rows, ({ ms }) => ({ time: instant(utc(floor(local(ms)))) }), volume);
  return { local, bars };
}

const floorTo =
  (size, origin = 0) =>
  (ms) =>
    ms - ((ms - origin) % size);

const IN_UTC = {
  bars: () =>
    grouped(
      ofTheDay(trades),
      ({ sym, ms }) => ({ sym, time: instant(floorTo(5 * MINUTE)(ms)) }),
      (rows) => ({
        open: rows[0].price,
        high: Math.max(...prices(rows)),
        low: Math.min(...prices(rows)),
        close: rows.at(-1).price,
        ...volume(rows),
      }),
    ),
  vwap: () =>
    byDateAndSym(trades, (rows) => ({ vwap: sum(rows, (row) => row.price * row.size) / volume(rows).volume })),
  lastQuotes: () =>
    grouped(
      quotes.filter(({ time }) => time < "2026-03-09T00:10"),
      ({ sym }) => ({ sym }),
      (rows) => only(rows.at(-1), "bid", "ask"),
    ),
  busiest: () =>
    bySym(trades, volume)
      .sort((a, b) => b.volume - a.volume)
      .slice(0, 10),
  notable: () =>
    ofTheDay(trades).flatMap((row) => (row.size >= 900 || row.ex === "N" ? only(row, "time", "sym", "size") : [])),
  spreads: () =>
    bySym(
      quotes.filter(({ ask }) => ask !== null),
      (rows) => ({ spread: sum(rows, ({ ask, bid }) => ask - bid) / rows.length }),
    ),
  notional: () => bySym(trades, (rows) => ({ notional: sum(rows, (row) => row.price * row.size) })),
  statistics: () =>
    bySym(trades, (rows) => {
      const mean = sum(rows, (row) => row.price) / rows.length;
      const deviation = Math.sqrt(sum(rows, (row) => (row.price - mean) ** 2) / rows.length);
      return { median: quantile(prices(rows), 0.5), p95: quantile(prices(rows), 0.95), deviation };
    }),
  breadth: () =>
    grouped(
      ofTheDay(trades),
      ({ ex }) => ({ ex }),
      (rows) => ({ symbols: new Set(rows.map(({ sym }) => sym)).size }),
    ),
  heavy: () => bySym(trades, volume).filter((row) => row.volume > 12_000),
  secondLevel: () =>
    ofTheDay(books).map(({ time, sym, bids, asks }) => ({ time, sym, bid: bids[1] ?? null, ask: asks[1] ?? null })),
  slippage: () =>
    ofTheDay(trades)
      .sort((a, b) => a.ms - b.ms || a.price - b.price)
      .map((trade) => {
        const { bid, ask } = only(
          ofTheDay(quotes).findLast(({ sym, time }) => sym === trade.sym && time <= trade.time),
          "bid",
          "ask",
        );
        return {
          ...only(trade, "time", "sym", "price"),
          bid,
          ask,
          slip: ask === null ? null : trade.price - (bid + ask) / 2,
        };
      }),
  closes: () =>
    Array.from({ length: 390 }, (_, index) => Date.parse(`${THE_DAY}T13:30Z`) + index * MINUTE).map((start) => {
      const last = ofTheDay(trades).findLast(({ sym, ms }) => sym === "VOD" && ms < start + MINUTE);
      return { minute: instant(start), close: last?.price ?? null };
    }),
  sectors: () => grouped(ofTheDay(trades), ({ sym }) => ({ sector: SECTORS[sym] ?? null }), volume),
  returns() {
    const closes = byDateAndSym(
      trades.filter(({ date }) => date >= "2026-03-02"),
      (rows) => ({ close: rows.at(-1).price }),
    );
    return closes.map(({ date, sym, close }) => {
      const before = closes.findLast((row) => row.sym === sym && row.date < date);
      return { date, sym, return: before ? close / before.close - 1 : null };
    });
  },
  twap: () =>
    bySym(trades, (rows) => {
      const between = (from, to) => to.ms - from.ms + (to.nanos - from.nanos) / 1e6;
      const weighted = sum(
        [...rows.slice(1).entries()],
        ([index, next]) => rows[index].price * between(rows[index], next),
      );
      return { twap: weighted / between(rows[0], rows.at(-1)) };
    }),
};

function inSessions({ local }) {
  const [from, to] = [Date.parse("2026-03-05"), Date.parse("2026-03-12")];
  const isOpen = (wall) => wall >= from && wall < to && wall % DAY >= 9.5 * HOUR && wall % DAY < 16 * HOUR;
  return trades.filter(({ ms }) => isOpen(local(ms)));
}

const IN_A_ZONE = {
  totals: (clock) => clock.bars(inSessions(clock), floorTo(DAY)),
  hourly: (clock) => clock.bars(inSessions(clock), floorTo(HOUR, 9.5 * HOUR)),
  daily: (clock) => clock.bars(trades, floorTo(DAY)),
  weekly: (clock) => clock.bars(trades, floorTo(7 * DAY, Date.parse("2026-01-05"))),
  monthly: (clock) => clock.bars(trades, (wall) => Date.parse(new Date(wall).toISOString().slice(0, 7))),
  profile: ({ local }) =>
    grouped(
      trades.filter(({ date }) => date >= "2026-03-02" && date <= "2026-03-13"),
      ({ ms }) => ({ half_hour: instant(floorTo(30 * MINUTE)(local(ms))).slice(11, -1) }),
      volume,
    ),
};

const examples = examplesOf(join(root, "docs", "questions.md")).map(({ code }) => ({
  code: code.replace(/^import .*$/m, ""),
  answers: [...code.matchAll(/^const (\w+) = await db\./gm)].map(([, name]) => name),
}));

describe("the twenty questions", () => {
  let dir;
  const runs = new Map();

  beforeAll(async () => {
    dir = createTempDir();
    const options = { root: dir.path };
    const lists = (row) => ({ ...row, bids: k.float(row.bids), asks: k.float(row.asks) });
    const tables = {
      trade: [trades, { price: "float", size: "long", ex: "symbol" }],
      quote: [quotes, { bid: "float", ask: "float" }],
      book: [books.map(lists), { bids: "list", asks: "list" }],
    };
    for (const [name, [rows, own]] of Object.entries(tables)) {
      const types = { time: "timestamp", sym: "symbol", ...own };
      const days = DATES.map((day) => [
        day,
        rows.filter(({ date }) => date === day).map((row) => only(row, ...Object.keys(types))),
      ]);
      for (const [day, stored] of days)
        await writeSplayed(join(dir.path, day.replaceAll("-", "."), name), k.table(stored, types), options);
    }
    const [sym, sector] = [k.symbol(Object.keys(SECTORS)), k.symbol(Object.values(SECTORS))];
    await writeFile(join(dir.path, "instrument"), k.dictionary(k.table({ sym }), k.table({ sector })));
  }, 120_000);
  afterAll(() => dir.remove());

  /** Runs the example that gives this answer, with `timeZone` in place of each of the page's zones. */
  async function expectAnswer(name, expected, timeZone = "UTC") {
    const { code, answers } = examples.find((example) => example.answers.includes(name));
    const body = `${code.replace(/America\/New_York|Asia\/Tokyo/g, timeZone)} return { ${answers} };`;
    const program = new (async () => {}).constructor("loadDir", body);
    if (!runs.has(body))
      runs.set(
        body,
        program(() => loadDir(dir.path)),
      );
    const near = (value) => (typeof value === "number" ? expect.closeTo(value, 6) : value);
    expect(expected.length).toBeGreaterThan(1);
    expect(JSON.parse(toJson((await runs.get(body))[name]))).toEqual(
      expected.map((row) => Object.fromEntries(Object.entries(row).map(([column, value]) => [column, near(value)]))),
    );
  }

  test("every answer on the page is checked", () => {
    expect(examples.flatMap(({ answers }) => answers).sort()).toEqual(Object.keys({ ...IN_UTC, ...IN_A_ZONE }).sort());
  });

  test.each(Object.keys(IN_UTC))("%s", (name) => expectAnswer(name, IN_UTC[name]()));

  // The clocks change that week in New York and in St. John's, which like Kolkata is half an hour off.
  describe.each(["America/New_York", "America/St_Johns", "Asia/Kolkata", "Asia/Tokyo"])("in %s", (timeZone) => {
    test.each(Object.keys(IN_A_ZONE))("%s", (name) => expectAnswer(name, IN_A_ZONE[name](clockIn(timeZone)), timeZone));
  });
});
