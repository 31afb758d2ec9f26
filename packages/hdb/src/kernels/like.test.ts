import fc from "fast-check";
import { expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { Pattern } from "./like.js";

const TOKENS = {
  "*": ".*",
  "?": ".",
  a: "a",
  b: "b",
  é: "é",
  "[ab]": "[ab]",
  "[^a]": "[^a]",
  "[]a-c]": "[\\]a-c]",
  "[*]": "\\*",
};

test("a pattern matches what its regular expression does, as text and as bytes", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", "c", "]", "*", "é", "😀"), maxLength: 5 });
  // A long start takes the automaton past its first word of states.
  const property = fc.property(
    fc.nat(70),
    fc.array(fc.constantFrom(...Object.keys(TOKENS)), { maxLength: 4 }),
    text,
    (length, tokens, text) => {
      const start = "x".repeat(length);
      const pattern = new Pattern(start + tokens.join(""));
      const expected = new RegExp(`^${tokens.map((token) => TOKENS[token]).join("")}$`, "u").test(text);
      const bytes = Buffer.from(start + text);
      expect(pattern.test(start + text)).toBe(expected);
      expect(pattern.testBytes(bytes, 0, bytes.length) ?? (/[é😀]/u.test(text) && expected)).toBe(expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: rounds(1_000, 10_000) });
});
