import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import fc from "fast-check";
import { expect, test } from "vitest";
import { arrowCells, kdbCells } from "#test-support/arrow.js";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { indexedSymbols } from "../columns.js";
import { concat, k } from "../index.js";
import { stringsOf, symbol, tableOf, value, vectorOf } from "../testing/arbitraries.js";
import { collect, expectFailure } from "../testing/helpers.js";
import { streamArrow, toArrow } from "./index.js";

const read = async (batches) => tableFromIPC(Buffer.concat(await collect(streamArrow(batches))));
const typesOf = (table) => table.schema.fields.map(({ type }) => String(type));

test("each q type has its Arrow type, with nulls, infinities and nanoseconds exact", async () => {
  const MAX = 2n ** 63n - 1n;
  const cases = [
    [k.boolean([true, false, true]), "Bool", [true, false, true]],
    [k.byte([0, 255, 32]), "Uint8", [0, 255, 32]],
    [k.short([1, null, Infinity]), "Int16", [1, null, 32767]],
    [k.int([1, null, -Infinity]), "Int32", [1, null, -2147483647]],
    [k.long([2n ** 53n + 1n, null, Infinity]), "Int64", [2n ** 53n + 1n, null, MAX]],
    [k.real([1.5, null, Infinity]), "Float32", [1.5, null, Infinity]],
    [k.float([0.1, null, -Infinity]), "Float64", [0.1, null, -Infinity]],
    [k.char(["a", " ", 0xe9]), "Utf8", ["a", null, "é"]],
    [k.symbol(["VOD", "", "caf\udce9"]), "Dictionary<Int32, Utf8>", ["VOD", null, "café"]],
    [
      k.guid([`${"0".repeat(8)}-0000-0000-0000-00000000abcd`, null, null]),
      "FixedSizeBinary[16]",
      ["abcd".padStart(32, "0"), null, null],
    ],
    [
      k.timestamp(["2001-09-09T01:46:40.000000001", null, Infinity]),
      "Timestamp<NANOSECOND>",
      [10n ** 18n + 1n, null, MAX],
    ],
    [k.month(["1970-02", null, Infinity]), "Date32<DAY>", [31, null, 2_932_896]],
    [k.date(["1969-12-31", null, -Infinity]), "Date32<DAY>", [-1, null, -719_162]],
    [k.datetime([new Date(1234), null, -Infinity]), "Timestamp<MILLISECOND>", [1234n, null, -62_135_596_800_000n]],
    [k.timespan([-1, null, Infinity]), "Duration<NANOSECOND>", [-1n, null, MAX]],
    [k.minute(["25:01", null, -(2 ** 30)]), "Duration<SECOND>", [90_060n, null, -(2n ** 30n) * 60n]],
    [k.second(["00:00:01", null, Infinity]), "Duration<SECOND>", [1n, null, 9_223_372_036_854n]],
    [k.time(["-00:00:01.5", null, 0]), "Duration<MILLISECOND>", [-1500n, null, 0n]],
    [k.list(["né", k.list([]), null]), "Utf8", ["né", "", null]],
    [k.list([[1, null], k.list([]), null]), "List<Float64>", [[1, null], [], null]],
    [k.list([["a"], ["", "b"], []]), "List<Utf8>", [["a"], ["", "b"], []]],
    [k.list([k.symbol(["a"]), k.symbol([]), k.symbol(["b"])]), "List<Dictionary<Int32, Utf8>>", [["a"], [], ["b"]]],
    [k.list([true, null, false]), "Bool", [true, null, false]],
    [k.table({ a: [1, 2, 3] }), "Struct<{a:Float64}>", [{ a: 1 }, { a: 2 }, { a: 3 }]],
    [k.list([[{ a: 1 }], [], []]), "List<Struct<{a:Float64}>>", [[{ a: 1 }], [], []]],
    [k.list([2n ** 60n, "a", { b: 1 }]), "Utf8", ["1152921504606846976", '"a"', '{"b":1}']],
  ];
  const table = await read(k.table(new Map(cases.map(([column], i) => [`c${i}`, column]))));
  expect(cases.map((_, i) => [typesOf(table)[i], arrowCells(table, i)])).toEqual(cases.map((each) => each.slice(1)));
});

test("apache-arrow reads any table back equal, however it is cut into batches", async () => {
  const fits = (vector) =>
    ![12, 13, 14, 15].includes(vector.type) ||
    vector.values.every((count) => !(Math.abs(Number(count)) > (vector.type === 12 ? 8e18 : 1e6)));
  const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
  const column = (length) =>
    fc.oneof(
      { arbitrary: vectorOf(length).filter(fits), weight: 5 },
      stringsOf(length),
      exactly(fc.array(symbol).map(k.symbol), length).map(k.list),
    );
  const property = fc.asyncProperty(tableOf(column), fc.nat(24), async (table, cut) => {
    const back = await read([table.slice(0, cut), table.slice(cut)]);
    for (const i of table.columns.keys()) expect(arrowCells(back, i)).toEqual(kdbCells(table.column(i)));
  });
  await fc.assert(property, { seed: 13, numRuns: rounds(60, 150) });
});

test("a column of any values is written, or refused for its range", async () => {
  const property = fc.asyncProperty(fc.array(value, { maxLength: 3 }), async (cells) => {
    const back = await read(k.table({ c: k.list(cells) })).catch((error) => error);
    if (back instanceof Error) expect(back.message).toMatch(/^Column c: .* outside the range/);
    else expect(arrowCells(back, 0)).toHaveLength(cells.length);
  });
  await fc.assert(property, { seed: 13, numRuns: rounds(80, 200) });
});

test("a large table is several record batches, each with its own symbols", async () => {
  const names = Array.from({ length: 70_000 }, (_, i) => `s${i >> 10}`);
  const back = tableFromIPC(await toArrow(k.table({ sym: k.symbol(names) })));
  expect(back.batches).toHaveLength(2);
  expect([...back.getChild("sym")].join() === names.join()).toBe(true);
});

test.each([
  k.symbol(["caf\udce9", "", "café", "A", "café"]),
  indexedSymbols(Int32Array.of(3, -1, 2, 4, 0), ["café", "unused", "café", "caf\udce9", "A"]),
])("a symbol has one entry, however it is stored (%#)", async (sym) => {
  const back = await read([k.table({ sym }), k.table({ sym }).slice(3)]);
  expect(arrowCells(back, 0)).toEqual(["café", null, "café", "A", "café", "A", "café"]);
  expect(back.getChild("sym").data.map(({ dictionary }) => [...dictionary])).toEqual([
    ["café", "A"],
    ["A", "café"],
  ]);
});

test("a general list takes its type from all of a table's rows, and not only from the first record batch", async () => {
  const strings = Array(70_000).fill(k.string(""));
  const back = tableFromIPC(await toArrow(k.table({ c: k.list([...strings, [1, 2]]) })));
  expect([typesOf(back), [...back.getChild("c").at(-1)]]).toEqual([["List<Float64>"], [1, 2]]);
});

test("the first batch with rows gives the schema, and an empty one does if there is no other", async () => {
  const empty = k.table([], { sym: "symbol", bids: "list" });
  const rows = k.table({ sym: k.symbol(["A"]), bids: [[1, 2]] });
  const swapped = k.table({ bids: [[3]], sym: k.symbol(["B"]) });
  const back = await read([empty, rows, [], swapped]);
  expect(arrowCells(back, 1)).toEqual(kdbCells(concat([rows, swapped]).column("bids")));
  const { fields } = (await read([empty])).schema;
  expect(fields.map((field) => `${field} ${field.metadata.size}`)).toEqual([
    "sym: Dictionary<Int32, Utf8> 0",
    "bids: Utf8 0",
  ]);
  expect((await read([])).numRows).toBe(0);
  expect((await read(k.dictionary(k.table({ a: [1] }), rows))).schema.names).toEqual(["a", "sym", "bids"]);
});

test.each([
  ["", [1, 2], "List<Float64>", []],
  [[], [1, 2], "List<Float64>", []],
  [[], "text", "Utf8", ""],
  ["", "", "Utf8", ""],
  [null, true, "Bool", null],
])("a column whose missing rows are %j takes its type from the %j that follows", async (missing, cell, type, as) => {
  const back = await read([missing, missing, cell, missing].map((each) => k.table({ c: k.list([each]) })));
  expect([typesOf(back), arrowCells(back, 0)]).toEqual([[type], [as, as, cell, as]]);
});

test("a column that stays empty does not hold the stream back for ever", async () => {
  function* endless() {
    for (;;) yield k.table({ c: [""] });
  }
  expect(await collect(streamArrow(endless()), 100)).toHaveLength(100);
});

test.each([
  [[k.table({ a: [1] }), k.table({ a: [1n] })], "Column a changes its type"],
  [[k.table({ a: ["x"] }), k.table({ a: [[1]] })], "Column a changes its type"],
  [[k.table({ a: [1] }), k.table({ b: [1] })], "columns b"],
  [k.table({ at: k.timestamp(["2270-01-01"]) }), "Column at: 2270-01-01"],
  [k.int([1]), "tables"],
])("refuses what a stream cannot hold (%#)", (batches, words) =>
  expectFailure(read(batches), "InvalidValueException", words),
);

test("where the library is not installed, the entry loads and then says what to install", () => {
  const dir = tempDir({ "package.json": '{ "type": "module" }' });
  cpSync(join(import.meta.dirname, "..", "..", "dist"), dir, { recursive: true });
  const needed = join("node_modules", "fastest-levenshtein");
  cpSync(join(import.meta.dirname, "..", "..", needed), join(dir, needed), { recursive: true, dereference: true });
  const script = `import("./arrow.js").then(({ toArrow }) => toArrow([]).catch((e) => console.log(e.code, e.message)))`;
  const { stdout } = spawnSync(process.execPath, ["-e", script], { cwd: dir, encoding: "utf8" });
  expect(stdout).toMatch(/^MissingDependencyException .*npm install @uwdata\/flechette/);
});
