import { k, toJs, typeName } from "@kc/kdb";
import { describe, expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { loadDir } from "../index.js";
import { databaseOf, sharedDatabaseOf } from "../testing/databases.js";
import { everyType, realDatabases } from "../testing/every-type.js";

const typesOf = (table) => table.columns.map((name) => typeName(table.column(name).type));
const stored = ({ type, values }) => [type, type === 0 ? values.map(stored) : [...values]];

describe("SQL and kdb+ types", () => {
  const root = sharedDatabaseOf({ t: everyType(), "2026.01.02/p": k.table({ sym: k.symbol(["A", "B"]) }) });
  const sql = async (text, options?) => (await loadDir(root())).sql(text, options);

  test.each([undefined, "Asia/Kolkata"])(
    "every null and infinity comes back as stored, in zone %s",
    async (timeZone) => {
      expect(stored((await sql("from t", { timeZone })).flip.values)).toEqual(stored(everyType().flip.values));
    },
  );

  test("no rows still give every column its type", async () => {
    const none = await sql("from t where false");
    expect([none.length, none.columns, typesOf(none)]).toEqual([0, everyType().columns, typesOf(everyType())]);
  });

  test("SQL sees each kdb+ null as its own, and no other value", async () => {
    const table = everyType();
    const [counts] = toJs(await sql("select count(columns(*)) from t"));
    const present = (name) => BigInt(toJs(table).filter((row) => row[name] !== null).length);
    expect(counts).toEqual(Object.fromEntries(table.columns.map((name) => [name, present(name)])));
  });

  test.each([
    ["c_timestamp", "2026-01-04 09:30:00.000000001"],
    ["c_timestamp", "-infinity"],
    ["c_datetime", "2026-01-04 09:30:00.001"],
    ["c_date", "1999-12-31"],
    ["c_month", "2025-12-01"],
    ["c_timespan", "09:30:00.000000001"],
    ["c_time", "23:59:59.999"],
    ["c_second", "09:34:59"],
    ["c_minute", "09:34"],
    ["c_long", "9007199254740993"],
    ["c_guid", "00112233-4455-6677-8899-aabbccddeeff"],
    ["c_symbol", "😀"],
    ["c_symbol", "VOD 261218C00100000"],
    ["c_string", "more than twelve bytes, é"],
    ["c_char", "z"],
    ["c_floats", "[1.5, NULL, inf]"],
  ])("SQL reads a value of %s as %s", async (column, text) => {
    const rows = toJs(await sql(`select distinct ${column} as value from t where ${column} = '${text}'`));
    expect(rows).toHaveLength(1);
    const given = everyType().column(column);
    const index = toJs(everyType()).findIndex((row) => String(row[column]) === String(rows[0].value));
    const params = { value: given.at(index) };
    expect(toJs(await sql(`select $value = '${text}' as same`, { params }))).toEqual([{ same: true }]);
  });

  test.each([
    ["select c_symbol as s, max(c_month), first(c_time) from t group by 1 order by sum(c_byte)", "symbol month time"],
    ["select lag(c_symbol) over w, min(c_minute) over w from t window w as (order by c_long)", "symbol minute"],
    ["with a as (from t) select c_char from a union select c_char from t", "char"],
    ["select c_symbol from t union select c_string from t", "list"],
    ["select c_symbol, b.c_second from t a full join t b using (c_symbol)", "symbol second"],
    [
      "select c_month, (select max(sym) from p where sym = c_symbol) from t where c_symbol in (select sym from p)",
      "month symbol",
    ],
    ["select unnest(c_symbols), c_symbols[1], c_floats[2] from t", "symbol symbol float"],
    [
      "select upper(c_symbol), c_month + 1, c_datetime + interval 1 microsecond from t where c_month = '2000-01-01' limit 0",
      "list date timestamp",
    ],
  ])("%s gives %s", async (text, types) => {
    expect(typesOf(await sql(text)).join(" ")).toBe(types);
  });

  test.each([
    ["sum(x) from (values (9007199254740993), (2)) v(x)", k.long([9007199254740995n])],
    ["1.10 * 3", k.float([3.3])],
    ["12345678901234567890.5", k.float([Number("12345678901234567890.5")])],
    ["-5::tinyint", k.short([-5])],
    ["4294967295::uinteger", k.long([4294967295])],
    ["interval '-1 day 3 microseconds'", k.timespan([-86_399_999_997_000n])],
    ["time '09:30:00.000001'", k.timespan(["09:30:00.000001"])],
    ["timestamptz '2026-03-09 09:30:00-04'", k.timestamp(["2026-03-09T13:30"])],
    ["'2280-01-01'::timestamp_s", k.timestamp(["2280-01-01"])],
    ["'b'::enum('a', 'b')", k.symbol(["b"])],
    ["'\\xFF'::blob", k.list([k.byte([255])])],
    ["[[1], [], null]", k.list([k.list([k.int([1]), k.int([]), null])])],
    ["null", k.int([null])],
  ])("select %s is exact", async (expression, expected) => {
    expect((await sql(`select ${expression}`)).column(0)).toEqual(expected);
  });

  test.each([
    ["9223372036854775807::hugeint + 1", /outside the range of a kdb\+ long/],
    ["(-9223372036854775808)::bigint", /outside the range of a kdb\+ long/],
    ["(-2147483648)::int", /outside the range of a kdb\+ int/],
    ["timestamp '2300-01-01'", /outside the range of a kdb\+ timestamp/],
    ["'1700-01-01'::timestamp_ns", /outside the range of a kdb\+ timestamp/],
    ["interval 1 month", /interval of months/],
    ["null::boolean", /a null, which a kdb\+ boolean cannot be/],
    ["{ a: 1 }", /STRUCT/],
  ])("%s is an error that names its column", async (expression, problem) => {
    const error = await sql(`select 1 as fine, ${expression} as unfit`).catch((error) => error);
    expect(error).toMatchObject({ code: "UnsupportedSqlTypeException", message: expect.stringMatching(problem) });
    expect(error.message).toContain("'unfit'");
  });

  test("a name that comes twice gets a number", async () => {
    expect((await sql("select 1 a, 2 a, 3 a1, 4 a")).columns).toEqual(["a", "a2", "a1", "a3"]);
  });

  test("parameters keep their values, and text stays text", async () => {
    const at = toJs(k.timestamp("2026-03-09T13:30:00.123456789Z"));
    const params = { at, day: new Date("2026-03-09"), big: 2n ** 53n + 1n, f: 0.1, no: null, yes: true, n: 3 };
    const all = { ...params, text: "'; drop table t; -- $at", syms: ["A", "é"], ids: [1, 2n ** 60n], none: [] };
    const select = Object.keys(all).map((name) => `$${name} as "${name}"`);
    const [row] = toJs(await sql(`select ${select}`, { params: all }));
    expect(row).toEqual({ ...all, day: toJs(k.timestamp("2026-03-09")), ids: [1n, 2n ** 60n] });
    expect(toJs(await sql("select sym from p where sym in ? and date = ?", { params: [["B"], "2026-01-02"] }))).toEqual(
      [{ sym: "B" }],
    );
  });

  test("a time that SQL cannot write as text is an error, and the next statement runs", async () => {
    await expect(sql("select c_minute::varchar from t")).rejects.toThrow(/negative or over 99 hours/);
    expect((await sql("from p")).length).toBe(2);
  });

  test("text that is not UTF-8 is read as Latin-1, and is found by either spelling", async () => {
    const text = k.list([k.char(Uint8Array.of(0x5a, 0xfc)), k.string("Zü")]);
    const db = await loadDir(await databaseOf({ t: k.table({ sym: k.symbol(["Z\udcfc", "Zü"]), text }) }));
    expect((await db.sql("from t where sym = 'Zü' and text = 'Zü'")).length).toBe(2);
  });

  test("a general list of unlike items is JSON, and a timestamp past SQL's last is an error", async () => {
    const t = k.table({ mixed: k.list([1, "a"]), late: k.timestamp(["2262-04-12", null]) });
    const db = await loadDir(await databaseOf({ t }));
    expect(toJs(await db.sql("select mixed from t"))).toEqual([{ mixed: "1" }, { mixed: '"a"' }]);
    await expect(db.sql("select late from t")).rejects.toThrow(/Column 'late' has a timestamp that is outside/);
  });

  test("a nested column whose first rows are empty has the type of the others", async () => {
    const sparse = (last) => k.list([...Array(70_000).fill(k.list([])), last]);
    const t = k.table({ note: sparse(k.string("hi")), bids: sparse(k.float([1.5])), none: sparse(k.list([])) });
    const db = await loadDir(await databaseOf({ "2026.01.05/t": t }));
    const found = await db.sql("select bids[1] * 2 as bid, none from t where note = 'hi'");
    expect(toJs(found)).toEqual([{ bid: 3, none: "" }]);
  });

  test("long nested rows keep their nulls across chunks", async () => {
    const rows = Array.from({ length: 5_000 }, (_, i) =>
      k.long(Array.from({ length: i % 9 }, (_, j) => (j === 3 ? null : i))),
    );
    const db = await loadDir(await databaseOf({ t: k.table({ levels: k.list(rows) }) }));
    expect(toJs((await db.sql("from t")).column(0))).toEqual(toJs(k.list(rows)));
  });
});

describeWith("test data", "SQL on real databases", () => {
  test.each(realDatabases())("gives the rows that read gives in %s", async (_, dir) => {
    const db = await loadDir(dir);
    expect(db.tables.length).toBeGreaterThan(0);
    for (const { name } of db.tables) {
      const [read, selected] = [await db.read(name, { limit: 5_000 }), await db.sql(`from "${name}" limit 5000`)];
      expect(selected.columns).toEqual(read.columns);
      for (const column of read.columns) {
        const [ours, theirs] = [selected.column(column), read.column(column)];
        const kinds = new Set(theirs.type === 0 ? theirs.values.map(({ type }) => type) : []);
        if (kinds.size > 1 || [...kinds].some((type) => type < 0 || type > 19)) continue;
        expect([ours.type, toJs(ours)], `${name}.${column}`).toEqual([theirs.type, toJs(theirs)]);
      }
    }
  });
});
