import fc from "fast-check";
import { expect, test } from "vitest";
import { concat, k, toJson } from "../index.js";
import { stringsOf, tableOf, vectorOf } from "../testing/arbitraries.js";
import { expectFailure } from "../testing/helpers.js";

const row = (a, b) => k.table({ a: [a], b: k.symbol([b]) });

test.each([
  [[k.float([1, 2]), k.float(3), k.float([4])], k.float([1, 2, 3, 4])],
  [[k.symbol("a")], k.symbol(["a"])],
  [[k.long(1), k.long(null)], k.long([1, null])],
  [[k.int([1]), k.symbol("a")], k.list([k.int(1), k.symbol("a")])],
  [[k.int([]), k.list([null]).at(0)], k.list([null])],
  [[row(1, "x"), k.list([]), k.table({ b: k.symbol(["y"]), a: [2] })], k.table({ a: [1, 2], b: k.symbol(["x", "y"]) })],
  [[k.list([]), row(1, "x").slice(1)], row(1, "x").slice(1)],
  [[k.table({ t: row(1, "x") }), k.table({ t: row(2, "y") })], k.table({ t: concat([row(1, "x"), row(2, "y")]) })],
])("joins atoms, vectors and tables (%#)", (parts, joined) => expect(concat(parts)).toEqual(joined));

test("a table beside other items gives its rows", () => {
  expect(toJson(concat([row(1, "x"), k.int(2)]))).toBe('[{"a":1,"b":"x"},2]');
});

test("joins the slices and items of any vector or table into the same value", () => {
  const tables = tableOf((length) => fc.oneof(vectorOf(length), stringsOf(length)));
  const property = fc.property(fc.oneof(tables, fc.nat(9).chain(vectorOf)), fc.nat(9), (whole, cut) => {
    const middle = whole.kind === "vector" && cut < whole.length ? whole.at(cut) : whole.slice(cut, cut + 1);
    expect(toJson(concat([whole.slice(0, cut), middle, whole.slice(cut + 1)]))).toBe(toJson(whole));
  });
  fc.assert(property, { seed: 11, numRuns: 200 });
});

test.each([
  [[row(1, "x"), k.table({ a: [1] })], "columns a cannot"],
  [[row(1, "x"), k.table({ a: [1], c: [1] })], "a, c"],
  [[k.float([1]), 2], "kdb+ values"],
  [[k.float([1]), [2]], "kdb+ values"],
  [[row(1, "x").flip], "dictionaries"],
  [[k.dictionary(row(1, "x"), row(2, "y"))], "keyed tables"],
  [k.float([1]), "array"],
])("refuses what it cannot join (%#)", (parts, words) =>
  expectFailure(() => concat(parts), "InvalidValueException", words),
);

test("an attribute is set only where it holds", async () => {
  const syms = k.symbol(["b", "b", "a"]);
  const marked = [k.parted(syms), k.grouped(syms), k.unique(syms.slice(1)), k.parted(k.float([null, null, 0, -0]))];
  expect(marked.map(({ attribute }) => attribute)).toEqual(["p", "g", "u", "p"]);
  await expectFailure(() => k.unique(syms), "InvalidValueException", "position 1");
  await expectFailure(() => k.parted(k.long([1, 2, 1])), "InvalidValueException", "position 2");
  await expectFailure(() => k.grouped(k.list([])), "InvalidValueException", "simple vector");
});
