import fc from "fast-check";
import { expect, test } from "vitest";
import { decode, encode, k } from "../index.js";

test("symbols that differ only in the order or the number of their letters stay apart", () => {
  // With two letters, many symbols of over eight bytes fold to the same words.
  const symbol = fc.string({ unit: fc.constantFrom("a", "b"), maxLength: 20, size: "max" });
  fc.assert(
    fc.property(fc.array(symbol, { minLength: 16, maxLength: 400, size: "max" }), (symbols) => {
      expect(decode(encode(k.symbol(symbols))).values).toEqual(symbols);
    }),
    { seed: 1, numRuns: 200 },
  );
});
