import fc from "fast-check";
import { expect, test } from "vitest";
import { parseJson, stringifyJson } from "./index.js";

const limits = { maxDigits: 100, maxDepth: 20 };

test("large integers survive a round trip among other values", () => {
  const large = fc.bigInt({ min: 2n ** 53n, max: 2n ** 80n }).chain((n) => fc.constantFrom(n, -n));
  const item = fc.oneof(large, large.map(String), fc.string(), fc.integer(), fc.constantFrom('"[{\\', 0.1 + 0.2));
  const property = fc.property(fc.array(fc.array(item)), (value) => {
    expect(parseJson(stringifyJson(value), limits)).toEqual(value);
  });
  fc.assert(property, { seed: 1 });
});

test("input past a limit is refused, and a fault keeps its own position", () => {
  expect(() => parseJson("[".repeat(21), limits)).toThrow("nests more than 20 deep");
  expect(() => parseJson("1".repeat(101), limits)).toThrow("has an integer of over 100 digits");
  expect(() => parseJson("[12345678901234567890 1]", limits)).toThrow("position 22");
});
