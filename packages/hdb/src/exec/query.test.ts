import { renameSync } from "node:fs";
import { join } from "node:path";
import { k, toJson } from "@kc/kdb";
import { writeFile } from "@kc/kdb/disk";
import { describe, expect, test } from "vitest";
import { loadDir } from "../index.js";
import { databaseOf, rewrite, sharedDatabaseOf, trades } from "../testing/databases.js";
import { expectFailure } from "../testing/helpers.js";

const COUNT = { n: { count: "*" } };
const rowsOf = async (table) => JSON.parse(toJson(await table)).map(Object.values);

function tradesOn(day, sym, price, size) {
  const time = k.timestamp(sym.map((_, row) => `${day}T09:3${3 * row}`));
  return k.table({ time, sym: k.symbol(sym), price: k.float(price), size: k.long(size) });
}

const twoDaysRoot = sharedDatabaseOf({
  "2026.01.02/t": tradesOn("2026-01-02", ["B", "A", "B"], [10, 5, null], [1, 2, 3]),
  "2026.01.05/t": tradesOn("2026-01-05", ["A", "B"], [7, 20], [null, 3]),
});
const twoDays = (options) => loadDir(twoDaysRoot(), options);

describe("query", () => {
  test.each([
    [
      { by: "sym", select: { vwap: { wavg: ["size", "price"] }, n: { count: "price" }, volume: { sum: "size" } } },
      [
        ["A", 5, 2, 2],
        ["B", 17.5, 2, 7],
      ],
    ],
    [
      { where: { sym: "B" }, by: { column: "time", every: "00:05" }, select: { close: { last: "price" } } },
      [
        ["2026-01-02T09:30:00.000000000Z", 10],
        ["2026-01-02T09:35:00.000000000Z", null],
        ["2026-01-05T09:30:00.000000000Z", 20],
      ],
    ],
    [
      { by: "sym", to: "2026-01-05T09:33", columns: ["date", "size"] },
      [
        ["A", "2026-01-05", null],
        ["B", "2026-01-02", 3],
      ],
    ],
    [{ by: "sym", columns: [] }, [["A"], ["B"]]],
    [{ orderBy: { desc: "size" }, columns: ["date"], limit: 2 }, [["2026-01-02"], ["2026-01-05"]]],
    [{ where: { sym: "C" }, select: { ...COUNT, a: { sum: "price" }, b: { max: "time" } } }, [[0, 0, null]]],
    [{ where: { sym: "C" }, by: "sym", select: COUNT }, []],
  ])("%j", async (options, expected) => {
    expect(await rowsOf((await twoDays()).query("t", options))).toEqual(expected);
  });

  test.each([
    [{ by: "ticker" }, "ColumnDoesNotExistException", ["ticker", "for by", "date, time, sym"]],
    [{ groupBy: "sym" }, "InvalidOptionException", ["no option groupBy", "by, select"]],
    [{ by: { column: "time", every: 5 } }, "InvalidOptionException", ["every", '"00:05"', "not 5"]],
    [{ by: { column: "time", every: "P1M1D" } }, "InvalidOptionException", ["a duration", "P1M1D"]],
    [{ by: { column: "size", every: 2.5 } }, "InvalidOptionException", ["a whole number", "size"]],
    [{ by: { column: "sym", every: 1 } }, "InvalidOptionException", ["sym has the type symbol"]],
    [{ select: { a: { mean: "price" } } }, "InvalidOptionException", ["select.a", "Did you mean avg?"]],
    [{ select: { a: { sum: "sym" } } }, "InvalidOptionException", ["select.a", "price, size"]],
    [{ select: { a: { wavg: "price" } } }, "InvalidOptionException", ["[weight, value]"]],
    [{ by: "sym", select: { sym: { last: "sym" } } }, "InvalidOptionException", ["two columns called sym"]],
    [{ select: COUNT, columns: ["sym"] }, "InvalidOptionException", ["columns and select"]],
    [{ by: "sym", select: COUNT, orderBy: "price" }, "ColumnDoesNotExistException", ["orderBy", "sym, n"]],
    [{ orderBy: { price: "desc" } }, "InvalidOptionException", ["{ desc: name }"]],
    [{ from: "2026-02-30" }, "InvalidOptionException", ["from", "2026-02-30"]],
    [{ to: 1767225600000 }, "InvalidOptionException", ["to must be a date or an instant"]],
    [{ from: "2026-01-01", timeColumn: "price" }, "InvalidOptionException", ["price", "date, time"]],
    [{ where: { sym: { eq: "A" } } }, "InvalidWhereException", ["sym", "in, notIn, ne, like"]],
    [{ maxRows: 4 }, "ResultTooLargeException", ["maxRows"]],
    [{ by: "time" }, "ResultTooLargeException", ["maxGroups"]],
  ])("%j is refused", async (options, code, mentions) => {
    await expectFailure((await twoDays({ maxGroups: 4 })).query("t", options), code, ...mentions);
  });

  test.each([
    ["read", { by: "sym" }],
    ["read", { orderBy: "sym" }],
    ["read", { columns: ["sym"], select: COUNT }],
    ["count", { by: "sym" }],
    ["count", { select: COUNT }],
  ])("%s with %j points to it", async (method, options) => {
    await expectFailure((await twoDays())[method]("t", options), "InvalidOptionException", "call query");
  });

  test("groups that span batches add up, in any order of the rows", async () => {
    const rows = 200_000;
    const id = new BigInt64Array(rows).map((_, row) => BigInt(row < rows / 2 ? row % 4 : (4 * row) / rows >= 3));
    const size = new BigInt64Array(rows).map((_, row) => 2n ** 45n + BigInt(row));
    const db = await loadDir(await databaseOf({ t: k.table({ id, size }) }));
    const select = { total: { sum: "size" }, open: { first: "size" }, top: { max: "size" } };
    const result = await db.query("t", { by: "id", select });
    const groups = [0n, 1n, 2n, 3n].map((key) => size.filter((_, row) => id[row] === key));
    expect(["total", "open", "top"].map((name) => [...result.column(name).values])).toEqual([
      groups.map((group) => group.reduce((sum, value) => sum + value)),
      groups.map((group) => group[0]),
      groups.map((group) => group.at(-1)),
    ]);
  });

  test.each([
    ["falls", (row) => -Math.floor(row / 7)],
    ["rises", (row) => Math.floor(row / 7)],
    ["repeats", (row) => (row * 7919) % 1000],
  ])("the top rows of a key that %s keep their order among ties", async (_, keyOf) => {
    const row = new Float64Array(150_000).map((_, at) => at);
    const db = await loadDir(await databaseOf({ t: k.table({ row, key: row.map(keyOf) }) }));
    const top = await db.query("t", { orderBy: { desc: "key" }, offset: 3, limit: 20 });
    expect([...top.column("row").values]).toEqual([...row].sort((a, b) => keyOf(b) - keyOf(a)).slice(3, 23));
  });

  test("a column that could not be read on opening is refused until a refresh finds its type", async () => {
    const root = await databaseOf({ t: [{ sym: k.symbol("A"), price: 1.5 }] });
    const [path, away] = [join(root, "t", "price"), join(root, ".away")];
    renameSync(path, away);
    const db = await loadDir(root);
    renameSync(away, path);
    for (const options of [
      { by: "sym" },
      { by: "price" },
      { select: { top: { max: "price" } } },
      { orderBy: "price" },
    ]) {
      await expectFailure(db.query("t", options), "DataUnavailableException", "price", "refresh()");
    }
    await db.refresh();
    expect(await rowsOf(db.query("t", { by: "sym" }))).toEqual([["A", 1.5]]);
  });

  test("a null among strings is a null to conditions, keys and aggregates", async () => {
    const db = await loadDir(await databaseOf({ t: [{ note: "b" }, { note: null }, { note: "a" }] }));
    const query = (options) => rowsOf(db.query("t", options));
    expect(await query({ where: { note: null } })).toEqual([[null]]);
    expect(await query({ where: { note: { ne: null } } })).toEqual([["b"], ["a"]]);
    expect(await query({ by: "note" })).toEqual([[null], ["a"], ["b"]]);
    expect(await query({ orderBy: { desc: "note" } })).toEqual([["b"], ["a"], [null]]);
    expect(await query({ select: { n: { count: "note" }, least: { min: "note" } } })).toEqual([[2, "a"]]);
  });

  test("the distinct values of a parted column are those of its index", async () => {
    const day = (...syms) => k.table({ sym: k.parted(k.symbol(syms)), size: syms.map((_, row) => row) });
    const db = await loadDir(await databaseOf({ "1/t": day("C", "C", "", "A", "A"), "2/t": day("B", "B", "A") }));
    const distinct = (options) => rowsOf(db.query("t", { by: "sym", columns: [], ...options }));
    expect((await distinct()).flat()).toEqual([null, "A", "B", "C"]);
    expect((await distinct({ where: { size: 1 } })).flat()).toEqual(["B", "C"]);
    expect((await distinct({ by: ["int", "sym"], where: { sym: { like: "[AB]" } } })).join(" ")).toBe("1,A 2,A 2,B");
  });

  test("a symbol that the domain holds twice matches by both of its indices", async () => {
    const root = await databaseOf({ t: trades("A", "B", "C") });
    await writeFile(join(root, "sym"), k.symbol(["A", "B", "A"]));
    const db = await loadDir(root);
    const counts = await Promise.all(["A", "B", "C"].map((sym) => db.count("t", { where: { sym } })));
    expect(counts).toEqual([2, 1, 0]);
  });
});

describe("from and to", () => {
  const days = (table) =>
    databaseOf(Object.fromEntries([1, 2, 3, 4, 5].map((day) => [`2026.01.0${day}/t`, table(day)])));
  const damage = (root, day) => rewrite(join(root, `2026.01.0${day}`, "t", "time"), () => "damaged");

  test.each(["time", "timespan", "minute", "second"])("count a %s from its partition's date", async (type) => {
    const root = await days(() => k.table({ time: k[type](["00:00", "09:30", "23:59", null]) }));
    const db = await loadDir(root);
    expect(await db.count("t", { from: "2026-01-02T09:30:00.0001", to: "2026-01-04T09:30" })).toBe(5);
    expect(await db.count("t", { from: "2026-01-02", to: "2026-01-05" })).toBe(9);
    for (const day of [1, 5]) damage(root, day);
    expect(await db.count("t", { from: "2026-01-03", to: "2026-01-04" })).toBe(3);
  });

  test("find a timestamp in the next day's partition, and open none past one that lies outside", async () => {
    const root = await days((day) => k.table({ time: k.timestamp([new Date(Date.UTC(2026, 0, day, -2))]) }));
    damage(root, 1);
    expect(await rowsOf((await loadDir(root)).read("t", { from: "2026-01-03", to: "2026-01-04" }))).toEqual([
      ["2026-01-04", "2026-01-03T22:00:00.000000000Z"],
    ]);
  });

  test("look in every partition for another timeColumn, and in every int partition", async () => {
    const expiry = k.timestamp(["2030-01-01"]);
    const dated = await loadDir(await days((day) => k.table({ time: k.timestamp([`2026-01-0${day}`]), expiry })));
    expect(await dated.count("t", { from: "2030-01-01", timeColumn: "expiry" })).toBe(5);
    const numbered = await loadDir(await databaseOf({ "1/t": k.table({ expiry }), "20/t": k.table({ expiry }) }));
    expect(await numbered.count("t", { from: "2030-01-01" })).toBe(2);
  });

  test("apply to the partition's month when no column holds instants", async () => {
    const db = await loadDir(await databaseOf({ "2026.01/t": [{ a: 1 }], "2026.02/t": [{ a: 2 }] }));
    expect(await rowsOf(db.read("t", { from: "2026-01-02", to: "2026-02-02" }))).toEqual([["2026-02", 2]]);
  });
});
