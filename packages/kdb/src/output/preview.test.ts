import { format, inspect } from "node:util";
import { PREVIEW } from "@kc/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { k, toJs } from "../index.js";
import { value } from "../testing/arbitraries.js";

const at = "2026-01-02T09:30:00.123456789Z";
const trades = k.table({ sym: k.symbol(["VOD"]), size: [100n] });

test.each([
  [k.timestamp(at), at],
  [toJs(k.timestamp(at)), at],
  [toJs(k.timespan("09:30")), "09:30:00.000000000"],
  [k.real(1.1), "1.1"],
  [k.string("né"), "né"],
  [k.date(["2026.01.02", null]), "[ '2026-01-02', null ]"],
  [trades, "[ { sym: 'VOD', size: 100n } ]"],
  [k.dictionary(k.table({ id: [1] }), trades), "[ { id: 1, sym: 'VOD', size: 100n } ]"],
  [trades.flip, "{ sym: [ 'VOD' ], size: [ 100n ] }"],
  [k.dictionary(["key"], [1]), "[ [ 'key', 1 ] ]"],
  [k.list([null]), "[ null ]"],
])("prints as a person reads it (%#)", (input, text) => expect(format(input)).toBe(text));

test("says what it leaves out", () => {
  const rows = k.table({ x: new Float64Array(1_000_000) })[PREVIEW]();
  expect(rows).toEqual([...Array(10).fill({ x: 0 }), "… 999990 more rows"]);
  expect(k.string("a".repeat(1001))[PREVIEW]()).toBe(`${"a".repeat(1000)}… 1 more character`);
  const wide = k.table(Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`c${i}`, [i]])));
  expect(wide[PREVIEW]()[0]).toMatchObject({ c49: 49, "…": "150 more columns" });
});

test("is bounded however a value nests", () => {
  let tree = k.int([1, 2]);
  for (let level = 0; level < 50; level++) tree = k.list(Array(40).fill(tree));
  expect(inspect(tree, { depth: null, breakLength: Infinity, compact: true }).length).toBeLessThan(10_000);
});

test("is plain data for any value", () => {
  const property = fc.property(value, (input) => {
    expect(structuredClone(input[PREVIEW]())).toStrictEqual(input[PREVIEW]());
  });
  fc.assert(property, { seed: 15, numRuns: 100 });
});
