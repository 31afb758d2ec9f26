import fc from "fast-check";
import { expect, test } from "vitest";
import { createNamespace, ns } from "./index.js";

const withCode = (code) => expect.objectContaining({ name: "NamespaceError", code });

test("the leading dot is optional on input and present on output", () => {
  const tree = createNamespace();
  tree.set("a.b.c", 1);
  tree.set(".a.z", 2);
  tree.set(".a.b.d", 3);
  expect(tree.resolve(".a.b.c")).toBe(1);
  expect(tree.get("a")).toEqual([".a.b", ".a.z"]);
  expect(tree.flatten("a")).toEqual([".a.b.c", ".a.b.d", ".a.z"]);
  expect(tree.get(".")).toEqual([".a"]);
  expect(ns.isSet(".a")).toBe(false);
});

test("members keep the order of definition, numeric names and replaced values too", () => {
  const tree = createNamespace();
  for (const name of ["z", "2", "1", "z"]) tree.set(`.a.${name}`, name);
  expect(tree.get(".a")).toEqual([".a.z", ".a.2", ".a.1"]);
});

test("a plain object is a value, and a namespace resolves to a snapshot", () => {
  const tree = createNamespace();
  const config = { port: 1 };
  tree.set(".a.config", config);
  expect(tree.resolve(".a.config")).toBe(config);
  expect(tree.isSet(".a.config.port")).toBe(false);
  expect([tree.isNamespace(".a"), tree.isNamespace(".a.config")]).toEqual([true, false]);
  expect(tree.flatten(".a")).toEqual([".a.config"]);
  expect(tree.resolve(".a")).toEqual({ config });
  expect(() => tree.get(".a.config")).toThrow(withCode("ReferenceIsNotANamespaceException"));
});

test("setting below a value is refused and changes nothing", () => {
  const tree = createNamespace();
  tree.set(".a.b", 1);
  expect(() => tree.set(".a.b.c.d", 2)).toThrow(/because \.a\.b is a value/);
  expect(tree.flatten(".")).toEqual([".a.b"]);
  expect(tree.isSet(".a.b.c")).toBe(false);
});

test.each([undefined, null, 0, false, ""])("isSet is true for the value %o", (value) => {
  const tree = createNamespace();
  tree.set(".a.b", value);
  expect([tree.isSet(".a.b"), tree.isSet(".a"), tree.resolve(".a.b")]).toEqual([true, true, value]);
});

test.each(["", "..", ".a..b", ".a.", 7, undefined, null, {}])("%o is no reference", (reference) => {
  const tree = createNamespace();
  expect(tree.isSet(reference)).toBe(false);
  expect(() => tree.set(reference, 1)).toThrow(withCode("InvalidReferenceException"));
  expect(() => tree.resolve(reference)).toThrow(withCode("InvalidReferenceException"));
});

test("an unknown reference is named", () => {
  expect(() => createNamespace().resolve("a.b")).toThrow(withCode("ReferenceDoesNotExistException"));
  expect(() => createNamespace().get("a.b")).toThrow(".a.b is not defined");
});

test.each(["__proto__", "constructor", "prototype", "toString"])("%s is an ordinary name", (name) => {
  const tree = createNamespace();
  expect(tree.isSet(`.${name}`)).toBe(false);
  tree.set(`.a.${name}.polluted`, 1);
  expect(tree.flatten(".a")).toEqual([`.a.${name}.polluted`]);
  expect(Object.keys(tree.resolve(".a"))).toEqual([name]);
  expect({}.polluted).toBeUndefined();
});

test("deleting removes the parents that became empty, but not the top-level one", () => {
  const tree = createNamespace();
  tree.set(".a.b.c.d", 1);
  tree.set(".a.b.e", 2);
  expect(tree.deleteReference(".a.b.c.d")).toBe(true);
  expect(tree.get(".a.b")).toEqual([".a.b.e"]);
  tree.deleteReference(".a.b.e");
  expect(tree.get(".a")).toEqual([]);
  expect(tree.deleteReference(".a.b")).toBe(false);
  tree.deleteReference(".a");
  expect(tree.get(".")).toEqual([]);
});

test("resolveFunctionName follows sets and deletes", () => {
  const tree = createNamespace();
  const fn = () => 1;
  tree.set(".a.one", fn);
  tree.set(".b.c.two", fn);
  expect(tree.resolveFunctionName(fn)).toBe(".a.one");
  tree.set(".a.one", 1);
  expect(tree.resolveFunctionName(fn)).toBe(".b.c.two");
  expect(tree.resolveFunctionName("b.c.two")).toBe(".b.c.two");
  tree.deleteReference(".b");
  expect(tree.resolveFunctionName(fn)).toBeUndefined();
});

test("random sets and deletes agree with a flat list of values", () => {
  const reference = fc.array(fc.constantFrom("a", "b", "__proto__"), { minLength: 2, maxLength: 4 });
  const step = fc.tuple(
    fc.boolean(),
    reference.map((names) => `.${names.join(".")}`),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30 }), (steps) => {
      const tree = createNamespace();
      let model = [];
      for (const [isSet, key] of steps) {
        if (isSet && model.some((held) => key.startsWith(`${held}.`))) {
          expect(() => tree.set(key, key)).toThrow(withCode("ReferenceIsNotANamespaceException"));
          continue;
        }
        model = model.filter((held) => held !== key && !held.startsWith(`${key}.`));
        if (isSet) model.push(key);
        if (isSet) tree.set(key, key);
        else tree.deleteReference(key);
      }
      expect(tree.flatten(".").map(tree.resolve).sort()).toEqual(model.sort());
    }),
    { seed: 1, numRuns: 300 },
  );
});
