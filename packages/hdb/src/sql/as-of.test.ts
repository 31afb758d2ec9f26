import { k, toJs } from "@kc/kdb";
import { describe, expect, test } from "vitest";
import { loadDir } from "../index.js";
import { sharedDatabaseOf } from "../testing/databases.js";

let seed = 7;
const random = (below) => (seed = (seed * 48_271) % 2_147_483_647) % below;
const rowsOf = (length) =>
  Array.from({ length }, (_, id) => ({ id, sym: "CAB"[random(3)], time: 1 + random(40), bid: random(3) }));
const [trades, quotes] = [rowsOf(200), rowsOf(3_000)];
const parted = quotes.toSorted((a, b) => b.sym.localeCompare(a.sym) || a.time - b.time);
const types = { id: "int", sym: "symbol", time: "int", bid: "int" };

/** Gives the quote that a loop finds for each trade. */
function prevailing(matches = (t, q) => q.sym === t.sym && q.time <= t.time) {
  const sorted = quotes.toSorted((a, b) => a.time - b.time);
  return trades.map((t) => sorted.findLast((q) => matches(t, q))?.id ?? null);
}

describe.each([
  ["in no order", quotes],
  ["parted", parted],
])("among rows %s that have one time, an as-of join", (_, stored) => {
  const root = sharedDatabaseOf({ trade: k.table(trades, types), quote: k.table(stored, types) });
  const sql = async (text, params?, sqlThreads?) => (await loadDir(root(), { sqlThreads })).sql(text, { params });
  const ids = async (...args) => toJs((await sql(...args)).column(0));
  const ON = "on t.sym = q.sym and t.time >= q.time";

  test.each([
    `select q.id from trade t asof left join quote q ${ON} order by t.id`,
    "select quote.id from trade asof left join quote using (sym, time) order by trade.id",
    `with q as (from quote) select q.id from trade t asof left join q ${ON} order by t.id`,
    "select n from trade asof left join (select id n, sym s, time as t from quote) on t <= time and sym = s order by id",
    "select n from trade asof left join quote q(n, s, t) on sym = s and time >= t order by id",
    `select q.s.id from trade t asof left join (select s from quote s) q on t.sym = s.sym and t.time >= s.time order by t.id`,
    `select q.id from trade t asof left join trade u using (sym, time) asof left join quote q ${ON} order by t.id`,
  ])("takes the last, as aj does: %s", async (text) => expect(await ids(text)).toEqual(prevailing()));

  test("does so for few rows, with parameters, and on several threads", async () => {
    const text = `select q.id from (from trade order by id limit ?) t asof left join (from quote where bid < ?) q ${ON} order by t.id limit ?`;
    expect(await ids(text, [9, 3, 5], 2)).toEqual(prevailing().slice(0, 5));
  });

  test("chooses among the rows that its condition lets through, by the values that it compares", async () => {
    const text = (on) => `select q.id from trade t asof left join quote q ${on} order by t.id`;
    const positive = prevailing((t, q) => q.sym === t.sym && q.time <= t.time && q.bid > 0);
    expect(await ids(text(`${ON} and q.bid > 0`))).toEqual(positive);
    const last = (t) => stored.findLast((q) => Math.floor(q.time / 10) === t.bid).id;
    expect(await ids(text("on t.bid >= q.time // 10"))).toEqual(trades.map(last));
  });

  test("finds the right time in a side that depends on an outer query, and so has no stored order", async () => {
    const inner = "select q.time from (select t.time) asof join (from quote where sym = t.sym) q using (time)";
    const times = prevailing().map((id) => quotes[id].time);
    expect(await ids(`select (${inner}) from trade t order by id`)).toEqual(times);
  });

  test("takes the first if it looks ahead", async () => {
    const sorted = quotes.toSorted((a, b) => a.time - b.time);
    const next = trades.map((t) => sorted.find((q) => q.sym === t.sym && q.time > t.time)?.id ?? null);
    const text = "select q.id from trade t asof left join quote q on t.sym = q.sym and q.time > t.time order by t.id";
    expect(await ids(text)).toEqual(next);
  });

  test("adds no column, and is refused if it would have to show the others", async () => {
    const { columns } = await sql("from trade asof join quote using (sym, time)");
    expect(columns).toEqual(["id", "sym", "time", "bid", "id1", "bid1"]);
    for (const kind of ["right", "full"]) {
      await expect(sql(`from trade t asof ${kind} join quote q ${ON}`)).rejects.toThrow(/^Invalid SQL: .*one time/);
    }
  });
});
