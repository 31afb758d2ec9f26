import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { indexedSymbols } from "../columns.js";
import { csvPieces, jsonPieces, k, streamCsv, streamJson, toCsv, toJs, toJson } from "../index.js";
import { stringsOf, tableOf, vectorOf } from "../testing/arbitraries.js";
import { collect, expectFailure } from "../testing/helpers.js";

const textOf = async (pieces) => Buffer.concat(await collect(pieces)).toString();

// The oracle formats one cell at a time from `toJs`, with the language's own functions.
function plainCell(value) {
  const plain = toJs(value);
  if (value.type !== -8 || plain === null) return plain;
  return [6, 7, 8, 9].map((digits) => Number(plain.toPrecision(digits))).find((short) => Math.fround(short) === plain);
}

function jsonCell(value) {
  const plain = plainCell(value);
  if (plain === Infinity || plain === -Infinity) return `"${plain}"`;
  return typeof plain === "bigint" ? String(plain) : JSON.stringify(plain);
}

function csvCell(value) {
  const plain = plainCell(value);
  let text = plain?.toJSON?.() ?? String(plain ?? "");
  if ([-8, -9].includes(value.type) && /^-?\d+$/.test(text)) text += ".0";
  if (![10, 11].includes(Math.abs(value.type))) return text;
  const [first = " ", ...rest] = text.trimStart();
  const canRun = first === "=" || ("+-@".includes(first) && rest.some((char) => "+-*/^&=<>()[]{}|!".includes(char)));
  if (canRun && !/^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text)) text = `'${text}`;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function expectOracleText(table) {
  const lines = (cell) =>
    Array.from({ length: table.length }, (_, row) =>
      table.columns.map((name) => cell(table.column(name).at(row), name)).join(","),
    );
  const json = lines((value, name) => `"${name}":${jsonCell(value)}`).map((line) => `{${line}}`);
  const csv = lines(csvCell).map((line) => line || '""');
  expect(toJson(table).split("},")).toEqual(`[${json.join(",")}]`.split("},"));
  expect(toCsv(table).split("\n")).toEqual(`${[table.columns.join(","), ...csv].join("\n")}\n`.split("\n"));
}

describe("the text of a table is what formatting each cell alone gives", () => {
  test("for any table", () => {
    const tables = tableOf((length) => fc.oneof({ arbitrary: vectorOf(length), weight: 9 }, stringsOf(length)));
    fc.assert(fc.property(tables, expectOracleText), { seed: 12, numRuns: rounds(200, 5000) });
  });

  const count = rounds(4000, 200_000);
  const sample = (arbitrary) => fc.sample(arbitrary, { seed: 12, numRuns: count, unbiased: true });
  const scaled = (digits, least, most) =>
    sample(fc.tuple(fc.bigInt(-(10n ** digits), 10n ** digits), fc.integer({ min: least, max: most }))).map(
      ([whole, power]) => Number(`${whole}e${power}`),
    );
  const powers = (base, least, most) => Array.from({ length: most - least + 1 }, (_, i) => base ** (least + i));
  const beside = (values, step) => values.flatMap((value) => [-2, -1, 0, 1, 2].map((by) => value * (1 + by * step)));
  const edges = [...powers(10, -30, 22), ...powers(2, -95, 60)];
  const longs = [...powers(10, 0, 18), ...powers(2, 0, 62), 86_400e9, 3600e9 * 100]
    .flatMap((edge) => [-1n, 0n, 1n].map((by) => BigInt(edge) + by))
    .flatMap((value) => [value, -value])
    .concat(sample(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)), [null, Infinity, -Infinity]);
  const around = (middle, size) => Array.from({ length: size }, (_, i) => middle + i - size / 2);
  const days = [...around(0, 3000), ...around(36_584, 10), ...around(-730_485, 200), ...around(2_921_940, 10)];

  test.each([
    ["floats of every length", () => k.float([3n, 8n, 15n, 16n, 17n].flatMap((digits) => scaled(digits, -45, 2)))],
    ["floats beside powers of ten and two", () => k.float(beside(edges, 2 ** -53))],
    ["reals", () => k.real([...scaled(4n, -9, 9), ...scaled(9n, -14, 4), ...beside(edges, 2 ** -24)])],
    ["longs", () => k.long(longs)],
    ["timestamps", () => k.timestamp(longs)],
    ["timespans", () => k.timespan(longs)],
    ["dates", () => k.date(Int32Array.from([...days, ...sample(fc.integer({ min: -800_000, max: 3_000_000 }))]))],
    ["months", () => k.month(Int32Array.of(...around(0, 30), ...around(-24_000, 30), ...around(96_000, 30)))],
    ["datetimes", () => k.datetime(Float64Array.from([...days, ...scaled(12n, -12, -5)]))],
    ["indexed symbols", () => indexedSymbols(Int32Array.of(2, -1, 0, 1, 3, 2), ["", "a,b", "VOD", "=é"])],
    ["every char", () => k.char(around(128, 256))],
    ["symbols of every ASCII character", () => k.symbol(around(65, 128).flatMap((code) => charsAround(code)))],
  ])("for %s", (_, column) => expectOracleText(k.table({ c: column() })));

  test("for symbols of every length, in rows that span pieces", () => {
    const symbols = k.symbol(
      around(150, 300).flatMap((length) => ["a", "é", "="].map((first) => first + "b".repeat(length))),
    );
    expectOracleText(k.table({ a: symbols, ["é".repeat(70)]: symbols }));
  });

  function charsAround(code) {
    const char = String.fromCharCode(code);
    return [char, `${char}a`, `a${char}`, `${char}=a`, `${char}1`];
  }
});

describe("pieces", () => {
  const numbers = Float64Array.from({ length: 100_000 }, (_, i) => i / 7);
  const rows = Array.from({ length: 20_000 }, (_, i) => ({ id: i, name: `né ${i}` }));
  const plain = Array.from(numbers);

  test.each([
    ["a table", k.table({ x: numbers }), plain.map((x) => ({ x }))],
    ["a table inside an object", { ok: true, result: k.table(rows) }, { ok: true, result: rows }],
    ["one large cell", k.table({ a: [1], x: k.list([numbers]), b: [2] }), [{ a: 1, x: plain, b: 2 }]],
    ["a dictionary", k.dictionary(k.symbol(["x"]), k.list([numbers])), { x: plain }],
    ["plain rows", { rows }, { rows }],
    ["a Map", new Map(rows.map(({ id, name }) => [name, id])), Object.fromEntries(rows.map((r) => [r.name, r.id]))],
  ])("the JSON of %s comes in bounded pieces that can be kept", (_, value, expected) => {
    const pieces = [...jsonPieces(value)];
    expect(pieces.length).toBeGreaterThan(3);
    expect(Math.max(...pieces.map((piece) => piece.length))).toBeLessThan(80_000);
    expect(Buffer.concat(pieces).toString() === JSON.stringify(expected)).toBe(true);
  });

  test.each([
    ["a table", k.table(rows, { id: "long" })],
    ["plain rows", rows],
  ])("the CSV of %s comes in bounded pieces", (_, value) => {
    const pieces = [...csvPieces(value)];
    expect(Math.max(...pieces.map((piece) => piece.length))).toBeLessThan(80_000);
    expect(pieces.join("") === `id,name\n${rows.map(({ id, name }) => `${id},${name}\n`).join("")}`).toBe(true);
  });

  test("nothing is written before it is asked for", () => {
    const unwritable = { toJSON: () => expect.unreachable() };
    expect(jsonPieces([rows, unwritable]).next().value.length).toBeGreaterThan(60_000);
  });

  test("plain JavaScript is written as JSON.stringify writes it, also beside a bigint", () => {
    const property = fc.property(fc.anything({ withDate: true, withBoxedValues: true }), (value) => {
      expect(toJson({ value, n: 1n })).toBe(JSON.stringify({ value, n: 1 }));
    });
    fc.assert(property, { seed: 12, numRuns: 300 });
  });

  test("keys inside keys, whose escapes double at each level, are refused", async () => {
    let [dictionary, map] = [k.symbol("a"), "a"];
    for (let i = 0; i < 60; i++) [dictionary, map] = [k.dictionary(k.list([dictionary]), [1]), new Map([[map, 1]])];
    await expectFailure(() => toJson(dictionary), "LimitExceededException", "keys");
    await expectFailure(() => toCsv(dictionary), "LimitExceededException", "keys");
    await expectFailure(() => toJson(map), "LimitExceededException", "keys");
    expect(toJson(new Map([[new Map([[1n, 2]]), 3]]))).toBe('{"{\\"1\\":2}":3}');
  });
});

describe("a run of batches", () => {
  const first = k.table({ sym: k.symbol(["@ES#", ""]), size: [1n, null] });
  const batches = [first.slice(0, 0), first, [], k.table({ size: [3n], sym: k.symbol(["C"]) }), { size: 4 }];
  const lines = ['{"sym":"@ES#","size":1}', '{"sym":null,"size":null}', '{"size":3,"sym":"C"}', '{"size":4}'];

  test("is one JSON array, or a row on each line", async () => {
    expect(await textOf(streamJson(batches))).toBe(`[${lines.join(",")}]`);
    expect(await textOf(streamJson(batches, { lines: true }))).toBe(`${lines.join("\n")}\n`);
    expect(await textOf(streamJson(first))).toBe(toJson(first));
    expect([await textOf(streamJson([])), await textOf(streamJson([], { lines: true }))]).toEqual(["[]", ""]);
  });

  test("is CSV with one header, to which later columns are matched by name", async () => {
    expect(await textOf(streamCsv(batches))).toBe("sym,size\n@ES#,1\n,\nC,3\n,4\n");
    expect(await textOf(streamCsv(batches, { header: false, guardFormulas: false }))).toBe("@ES#,1\n,\nC,3\n,4\n");
    await expectFailure(textOf(streamCsv([first, { price: 1 }])), "InvalidValueException", "price");
  });

  test.each([streamJson, streamCsv])("is not read ahead, and is closed when the reader leaves (%#)", async (stream) => {
    const seen = [];
    async function* source() {
      try {
        for (;;) yield (seen.push("batch"), first);
      } finally {
        seen.push("closed");
      }
    }
    await collect(stream(source()), 2);
    expect(seen).toEqual(["batch", "batch", "closed"]);
  });

  test("lets the event loop run", async () => {
    let hasRun = false;
    setImmediate(() => (hasRun = true));
    function* untilThen() {
      for (let i = 0; i < 1e6 && !hasRun; i++) yield first;
    }
    await collect(streamJson(untilThen()));
    expect(hasRun).toBe(true);
  });

  test("must be iterable", () => expectFailure(() => streamCsv({ a: 1 }), "InvalidValueException", "batches"));
});

test("without the guard, text that looks like a formula is written as it is, in every place", () => {
  const options = { guardFormulas: false };
  for (const value of [[{ "=a": "@ES()" }], k.table({ "=a": ["@ES()"] }), k.table({ "=a": k.symbol(["@ES()"]) })]) {
    expect([toCsv(value), toCsv(value, options)]).toEqual(["'=a\n'@ES()\n", "=a\n@ES()\n"]);
  }
  expect(toCsv([["=1,2"]], options)).toBe('"=1,2"\n');
});
