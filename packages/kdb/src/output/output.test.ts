import fc from "fast-check";
import { expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { k, toCsv, toJs, toJson } from "../index.js";
import { value } from "../testing/arbitraries.js";
import { expectFailure } from "../testing/helpers.js";

const keyed = k.dictionary(k.table({ sym: k.symbol(["A", ""]) }), k.table({ size: [2n ** 53n + 1n, null] }));

test("a keyed table is rows, with every digit of its longs", () => {
  expect(toJs(keyed)).toEqual([
    { sym: "A", size: 9007199254740993n },
    { sym: null, size: null },
  ]);
  expect(toJson(keyed)).toBe('[{"sym":"A","size":9007199254740993},{"sym":null,"size":null}]');
  expect(toCsv(keyed)).toBe("sym,size\nA,9007199254740993\n,\n");
});

test("longs as numbers are exact or refused", async () => {
  expect(toJs(k.long([1, null, Infinity]), { longs: "number" })).toEqual([1, null, Infinity]);
  await expectFailure(() => toJs(keyed, { longs: "number" }), "UnsafeIntegerException", "9007199254740993");
  await expectFailure(() => toJs(keyed, { longs: "string" }), "InvalidOptionException", "longs");
});

test("a dictionary is an object if its keys are symbols, and otherwise a Map", () => {
  expect(toJs(k.dictionary(k.symbol(["a", "a"]), [1, 2]))).toEqual({ a: 1 });
  expect(toJs(k.dictionary([1n], ["one"]))).toEqual(new Map([[1n, "one"]]));
  expect(toJson(k.dictionary([1n], ["one"]))).toBe('{"1":"one"}');
});

test("__proto__ is an ordinary name", () => {
  const table = k.table(new Map([["__proto__", [{ polluted: true }]]]));
  for (const object of [toJs(table)[0], toJs(table.flip)]) {
    expect([Object.keys(object), Object.getPrototypeOf(object)]).toEqual([["__proto__"], Object.prototype]);
  }
});

test("toJson takes JavaScript with kdb+ values and bigints inside", () => {
  const mixed = { id: 2n ** 60n, day: k.date(0), gone: undefined, list: [undefined, new Set([1]), new Date(0)] };
  expect(toJson(mixed)).toBe(
    '{"id":1152921504606846976,"day":"2000-01-01","list":[null,[1],"1970-01-01T00:00:00.000Z"]}',
  );
});

test("toJson gives valid JSON for any value, and agrees with JSON.stringify on plain data", () => {
  const property = fc.property(value, fc.jsonValue(), (one, plain) => {
    const parsed = JSON.parse(toJson({ one, plain }));
    expect(JSON.stringify(parsed.plain)).toBe(JSON.stringify(plain));
  });
  fc.assert(property, { seed: 4, numRuns: rounds(100, 300) });
});

test.each([
  ['say "hi", twice', '"say ""hi"", twice"'],
  ["two\nlines", '"two\nlines"'],
  ["=1+1", "'=1+1"],
  [" @SUM(A1)", "' @SUM(A1)"],
  ["-2+3", "'-2+3"],
  ["+cmd|x!A0", "'+cmd|x!A0"],
  ...["-1.5", "-1e-5", "@ES#", "@", "+44 20", "-"].map((text) => [text, text]),
])("the text %j stays text in CSV", (text, cell) => {
  const expected = `a\n${cell}\n`;
  expect([toCsv([{ a: text }]), toCsv(k.table({ a: [text] })), toCsv(k.table({ a: k.symbol([text]) }))]).toEqual(
    Array(3).fill(expected),
  );
});

test.each([
  [k.table({ a: [[1, 2]], t: k.time([0]) }), 'a,t\n"[1,2]",00:00:00.000\n'],
  [k.table([], { a: "int" }), "a\n"],
  [
    k.table({ a: k.float([2500, 2500.5, 1e15]), b: k.real([-3, 0, null]) }),
    "a,b\n2500.0,-3.0\n2500.5,0.0\n1000000000000000.0,\n",
  ],
  [k.table({ a: k.list([k.float(1), k.long(1)]) }), "a\n1.0\n1\n"],
  [k.int([1, null]), '1\n""\n'],
  [{ a: 1, b: null }, "a,b\n1,\n"],
  [[[1, "x"]], "1,x\n"],
])("CSV of other shapes, %#", (input, csv) => expect(toCsv(input)).toBe(csv));

test("CSV begins with a byte-order mark when asked to", () => {
  expect(toCsv([{ city: "Zürich" }], { bom: true })).toBe("\ufeffcity\nZürich\n");
});
