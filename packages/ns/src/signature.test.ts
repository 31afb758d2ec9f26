import { runInThisContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createNamespace, hole, ns, project, withParameters } from "./index.js";

// Built from text, so that no compiler rewrites the source under test.
const fromSource = (source) => runInThisContext(`(${source})`);
const withCode = (code, more = {}) => expect.objectContaining({ code, ...more });

test.each([
  ["function f(a, b) {}", ["a", "b"]],
  ["() => 1", []],
  ["a => a", ["a"]],
  ["async a => a", ["a"]],
  ["async => async", ["async"]],
  ["async function* (a, ...rest) {}", ["a", "rest"]],
  ["{ m(a, b) { return super.m } }.m", ["a", "b"]],
  ["{ async *m(a) {} }.m", ["a"]],
  ["{ function(a) {} }.function", ["a"]],
  ["{ class(a) {} }.class", ["a"]],
  ["{ async(a) {} }.async", ["a"]],
  ["{ ['m' + (1, 2)](a, b) {} }.m2", ["a", "b"]],
  ["{ 'a(b)'(c) {} }['a(b)']", ["c"]],
  ["class { static m(a) {} }.m", ["a"]],
  ["new (class { #n; async #m(a) { return this.#n } f = this.#m })().f", ["a"]],
  ["(function () { return (a) => new.target })()", ["a"]],
  ["class { m(z) {} constructor(a, b = 1) {} }", ["a", "b"]],
  ["class extends (class { constructor(a) {} }) {}", ["a"]],
  ["class {}", []],
  ["function (/* x, */ a, // y)\n b) {}", ["a", "b"]],
  ["(a = [1, 2], b = f(1, (2)), c = '),', d = (x, y) => x, e = `${1},`, f = /[,)]/) => 0", [..."abcdef"]],
  ["({ sym, from = 0, to: end, 'x-y': z }) => 0", ["sym", "from", "to", "x-y"]],
  ["({ sym } = {}) => 0", ["sym"]],
  ["(a, { b }, [c]) => 0", ["a", "y", "z"]],
  ["(é, 東京) => 0", ["é", "東京"]],
  ["Math.max", ["x", "y"]],
  ["((a, b, c, d, e, f) => 0).bind(null, 1)", ["x", "y", "z", "x3", "x4"]],
])("%s has the parameters %j", (source, names) => {
  expect(ns.getFunctionArguments(fromSource(source))).toEqual(names);
});

test("generated parameter lists are read back", () => {
  const fallback = fc.constantFrom("", " = 1", " = (1, 2)", ' = ")"', " = (a, b) => ({})", " /* ), */", " = [,]");
  const names = fc.uniqueArray(fc.stringMatching(/^_[a-z]{1,5}$/), { maxLength: 6 });
  const shape = fc.constantFrom("function (%) {}", "async (%) => {}", "{ *m(%) {} }.m", "({ % }) => 0");
  fc.assert(
    fc.property(names, fc.infiniteStream(fallback), shape, (list, fallbacks, template) => {
      const defaults = list.map(() => fallbacks.next().value);
      const source = template.replace("%", list.map((name, index) => name + defaults[index]).join(",\n"));
      const expected = list.map((name, at) => ({ name, optional: defaults[at].startsWith(" ="), rest: false }));
      expect(ns.getFunctionSignature(fromSource(source)).parameters).toEqual(expected);
    }),
    { seed: 2, numRuns: 200 },
  );
});

test("a reference must hold a function", () => {
  const tree = createNamespace();
  tree.set(".a.b", 1);
  expect(() => tree.getFunctionArguments(".a.c")).toThrow(withCode("FunctionDoesNotExistException"));
  for (const target of [".a.b", ".a", 7]) {
    expect(() => tree.getFunctionArguments(target)).toThrow(withCode("ReferenceIsNotAFunctionException"));
  }
});

test("calls by name ignore extra keys, and keep false and null", () => {
  const rows = (sym, limit = 10, desc) => [sym, limit, desc];
  expect(ns.executeFuncWithDict(rows, { desc: false, sym: "A", z: 0 })).toEqual(["A", 10, false]);
  expect(ns.executeFuncWithDict(rows, { sym: "A", desc: false, limit: null })).toEqual(["A", null, false]);
  expect(ns.executeFuncWithDict(rows, new Map(Object.entries({ sym: "A", desc: true })))).toEqual(["A", 10, true]);
  expect(() => ns.executeFuncWithDict(rows, null)).toThrow(withCode("InvalidArgumentException"));
});

test("every missing name is listed, and inherited keys do not count", () => {
  const call = () => ns.executeFuncWithDict((a, b, toString, c = 1) => [a, b, toString, c], Object.create({ a: 1 }));
  expect(call).toThrow(withCode("MissingFunctionArgumentException", { missing: ["a", "b", "toString"] }));
});

test("a destructured parameter receives its keys only, unless it has a rest", () => {
  const pick = fromSource("function ({ sym, toString = 0 }) { return [sym, toString, Object.keys(arguments[0])] }");
  expect(ns.executeFuncWithDict(pick, { sym: "A", z: 1 })).toEqual(["A", 0, ["sym"]]);
  expect(ns.executeFuncWithDict(({ a, ...others }) => [a, others], { a: 1, z: 2 })).toEqual([1, { z: 2 }]);
  expect(() => ns.executeFuncWithDict(pick, {})).toThrow(withCode("MissingFunctionArgumentException"));
});

test("a rest parameter takes an array, one value or nothing; a class is constructed", () => {
  const list = (first, ...others) => [first, others];
  expect(ns.executeFuncWithDict(list, { first: 1, others: [2, 3] })).toEqual([1, [2, 3]]);
  expect(ns.executeFuncWithDict(list, { first: 1, others: 2 })).toEqual([1, [2]]);
  expect(ns.executeFuncWithDict(list, { first: 1 })).toEqual([1, []]);
  const Point = fromSource("class { constructor(x) { this.x = x } }");
  expect(ns.executeFuncWithDict(Point, { x: 2 })).toEqual(new Point(2));
});

test("a renamed parameter gets an error that leads to withParameters", () => {
  const renamed = (db2, limit = 5, desc) => [db2, limit, desc];
  expect(() => ns.executeFuncWithDict(renamed, { db: 1 })).toThrow(/Wanted: db2, .*Supplied: db \].*withParameters/);
  expect(withParameters(renamed, ["db", "limit", "desc?"])).toBe(renamed);
  expect(ns.executeFuncWithDict(renamed, { db: 1 })).toEqual([1, 5, undefined]);
  expect(() => withParameters(renamed, ["a", "a"])).toThrow(withCode("InvalidArgumentException"));
  expect(() => withParameters(renamed, "a")).toThrow(withCode("InvalidArgumentException"));
});

test("a projection reports and takes the names still open", () => {
  const list = (a, b, c, d = 4) => [a, b, c, d];
  const middle = project(list, hole, 2, hole);
  expect(ns.getFunctionArguments(middle)).toEqual(["a", "c", "d"]);
  expect(middle(1, 3)).toEqual([1, 2, 3, 4]);
  expect(ns.executeFuncWithDict(project(middle, hole, 30), { a: 1, b: 9, d: 5 })).toEqual([1, 2, 30, 5]);
  expect(() => project(list, 1, 2, 3, 4, 5)).toThrow(withCode("InvalidArgumentException"));

  const byKey = project(({ a, b }) => [a, b], hole, 2);
  expect(ns.getFunctionArguments(byKey)).toEqual(["a"]);
  expect(ns.executeFuncWithDict(byKey, { a: 1, b: 9 })).toEqual([1, 2]);
});

test("a projection of a reference follows it", () => {
  const tree = createNamespace();
  tree.set(".m.op", (a, b) => a + b);
  const withTwo = tree.project(".m.op", 2);
  tree.set(".m.op", (a, b) => a * b);
  expect(withTwo(5)).toBe(10);
});

test.each([
  ["1", "number"],
  ["-1e3", "number"],
  ["5 * 60 + 1", "number"],
  ["Infinity", "number"],
  ["-7n", "bigint"],
  ["false", "boolean"],
  ["!1", "boolean"],
  ["'5'", "string"],
  ["`a${b}`", "string"],
  ["[1, 2]", "number[]"],
  ["[1, 'a']", "array"],
  ["[]", "array"],
  ["{}", "object"],
  ["null", "null"],
  ["void 0", "undefined"],
  ["undefined", "undefined"],
  ["LIMIT", "unknown"],
  ["constructor", "unknown"],
  ["1 + suffix", "unknown"],
  ["Date.now()", "unknown"],
])("the default %s has the type %s, under any name", (source, type) => {
  const typesOf = (fn) => Object.fromEntries(ns.getFunctionDefaultTypes(fn));
  const make = (parameters) => new Function(`return (${parameters}) => {}`)();
  expect(typesOf(make(`a, n = ${source}`))).toEqual({ n: type });
  expect(typesOf(make(`{ a, n: inner = ${source} }`))).toEqual({ n: type });
  expect(typesOf(withParameters(make(`a, b = ${source}`), ["sym", "n"]))).toEqual({ n: type });
  expect(typesOf(ns.project(make(`a, n = ${source}`), 1))).toEqual({ n: type });
});
