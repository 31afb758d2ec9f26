import { expect, test } from "vitest";
import { concat, decode, encode, isKdbValue, k, Timespan, Timestamp, toJs, toJson, typeName } from "../index.js";
import { expectFailure } from "../testing/helpers.js";

const GUID = "61f35174-90bc-a48a-d88f-e15e4a377ec8";
const NANOS = 820_661_400_123_456_789n;

test.each([
  ["boolean", true, 1, true, "true"],
  ["guid", GUID.toUpperCase(), GUID, GUID, `"${GUID}"`],
  ["byte", 255, 255, 255, "255"],
  ["short", "-3", -3, -3, "-3"],
  ["int", 7n, 7, 7, "7"],
  ["long", "9007199254740993", 9007199254740993n, 9007199254740993n, "9007199254740993"],
  ["real", 1.1, Math.fround(1.1), Math.fround(1.1), "1.1"],
  ["float", "1e3", 1000, 1000, "1000"],
  ["char", '"', 34, '"', '"\\""'],
  ["symbol", "東京", "東京", "東京", '"東京"'],
  ["timestamp", "2026.01.02D09:30:00.123456789", NANOS, new Timestamp(NANOS), '"2026-01-02T09:30:00.123456789Z"'],
  ["timestamp", "2000-01-01T00:59:59.999999999+01:00", -1n, new Timestamp(-1n), '"1999-12-31T23:59:59.999999999Z"'],
  ["month", "1999.12m", -1, "1999-12", '"1999-12"'],
  ["date", new Date("2000-03-01T23:00Z"), 60, "2000-03-01", '"2000-03-01"'],
  ["datetime", "2000-01-02T12:00", 1.5, new Date("2000-01-02T12:00Z"), '"2000-01-02T12:00:00.000Z"'],
  ["timespan", "-1D00:00:00.5", -86_400_500_000_000n, new Timespan(-86_400_500_000_000n), '"-24:00:00.500000000"'],
  ["minute", "09:30", 570, "09:30", '"09:30"'],
  ["second", "25:00:01", 90_001, "25:00:01", '"25:00:01"'],
  ["time", "00:00:01.02", 1020, "00:00:01.020", '"00:00:01.020"'],
])("k.%s(%s)", (name, input, stored, js, json) => {
  const atom = decode(encode(k[name](input)));
  expect([typeName(atom.type), atom.value, toJs(atom), toJson(atom)]).toEqual([name, stored, js, json]);
  expect(k[name](js).value).toEqual(stored);
  expect([...k[name]([input, input]).values]).toEqual([stored, stored]);
});

const TEMPORAL = ["timestamp", "month", "date", "datetime", "timespan", "minute", "second", "time"];

test.each(["guid", "short", "int", "long", "real", "float", "char", "symbol", ...TEMPORAL])(
  "a null %s is null",
  (name) => {
    expect([toJs(k[name](null)), toJson(k[name](null))]).toEqual([null, "null"]);
  },
);

test.each(["real", "float", ...TEMPORAL])("an infinite %s is not taken for a null", (name) => {
  const both = k[name]([Infinity, "-0W"]);
  expect([toJs(both), toJson(both)]).toEqual([[Infinity, -Infinity], '["Infinity","-Infinity"]']);
});

test.each([
  ["boolean", null],
  ["byte", 256],
  ["int", 1.5],
  ["long", 2 ** 53],
  ["char", "ab"],
  ["symbol", "a\0b"],
  ["guid", "123"],
  ["date", "2026-02-30"],
  ["timestamp", "2400-01-01"],
  ["time", "09:61"],
])("k.%s refuses %j", (name, input) => expectFailure(() => k[name](input), "InvalidValueException", `valid ${name}`));

test.each([
  [true, -1],
  [1, -9],
  [1n, -7],
  ["a", 10],
  [new Date(0), -12],
  [null, 101],
  [Buffer.of(1), 4],
  [new Uint16Array(1), 6],
  [[1, null], 9],
  [[k.symbol("a"), k.symbol("b")], 11],
  [[1, "a"], 0],
  [[], 0],
  [{ a: 1 }, 99],
  [new Map([[1n, "a"]]), 99],
  [
    [
      { a: 1, b: 2 },
      { b: 3, a: 4 },
    ],
    98,
  ],
  [[{ a: 1 }, { b: 1 }], 0],
])("plain %o is sent as type %i", (input, type) => expect(decode(encode(input)).type).toBe(type));

test("k.table types rows, also when there are none", () => {
  const types = { sym: "symbol", date: "date", note: "string" };
  const table = k.table([{ sym: "A", date: "2026-01-02", size: 5n }, { note: "late" }], types);
  expect([table.length, table.columns]).toEqual([2, ["sym", "date", "size", "note"]]);
  expect(table.column("date").values).toEqual(Int32Array.of(9498, -(2 ** 31)));
  expect(toJs(table.slice(1))).toEqual([{ sym: null, date: null, size: null, note: "late" }]);
  const empty = decode(encode(k.table([], types)));
  expect(empty.columns.map((name) => empty.column(name).type)).toEqual([11, 14, 0]);
});

test.each([
  [() => k.table({ a: [1], b: [1, 2] }), "InvalidValueException", "Column b has 2 rows"],
  [() => k.table([{ a: "x" }], { a: "long" }), "InvalidValueException", "Column a"],
  [() => k.table([], { a: "varchar" }), "InvalidOptionException", "symbol"],
  [() => k.table({ a: [1] }).column("b"), "ColumnDoesNotExistException", "It has: a"],
  [() => k.sorted(k.int([2, 1])), "InvalidValueException", "position 1"],
  [() => k.int([1]).take([1]), "InvalidOptionException", "position"],
])("%s is refused", (work, code, mention) => expectFailure(work, code, mention));

test("vectors can be sliced, picked from and joined", () => {
  const sorted = k.sorted(k.int([null, 1, 2]));
  expect([sorted.slice(1).attribute, toJs(sorted.slice(1)), toJs(sorted.at(-1))]).toEqual(["s", [1, 2], 2]);
  expect([sorted.take([2, 0]).attribute, toJs(sorted.take([2, 0]))]).toEqual([undefined, [2, null]]);
  expect(concat([k.list([]), k.int([1]), k.int([2])]).values).toEqual(Int32Array.of(1, 2));
  expect(toJs(concat([k.int([1]), k.symbol(["a"])]))).toEqual([1, "a"]);
  expect([isKdbValue(sorted), isKdbValue({ ...sorted })]).toEqual([true, false]);
});

test("a timestamp before 2000 rounds down to its Date", () => {
  expect(new Timestamp(-1n).toDate()).toEqual(new Date("1999-12-31T23:59:59.999Z"));
  expect(new Timespan(1_500_000n).toDate(new Date(10))).toEqual(new Date(11));
});

test.each([
  ["timestamp", 1773014400000],
  ["timestamp", 1773014400],
  ["datetime", 1773014400000],
  ["date", 20260305],
  ["date", 20260305n],
  ["date", 1773014400],
  ["month", 202603],
])("k.%s(%s) is refused, alone and in a column", async (type, number) => {
  for (const make of [() => k[type](number), () => k[type]([number]), () => k.table([{ a: number }], { a: type })]) {
    await expectFailure(make, "InvalidValueException", "from 2000", "Date");
  }
});

test("a stored count still makes its value", () => {
  const counts = [k.date("9999-12-31"), k.date(null), k.date(-Infinity)].map(({ value }) => value);
  expect(toJs(k.date(counts))).toEqual(["9999-12-31", null, -Infinity]);
  expect(String(toJs(k.timestamp(1773014400000n)))).toBe("2000-01-01T00:29:33.014400000Z");
});

test.each([[[{ size: 1 }]], [{ size: [1] }]])("a type for a column that %j lacks is refused", (data) =>
  expectFailure(() => k.table(data, { Size: "long" }), "InvalidOptionException", "Size", "size"),
);
