import fc from "fast-check";
import { expect, test } from "vitest";
import { charsetOf, decodeText } from "./index.js";

test("text reads the same in every encoding that editors save", () => {
  const property = fc.property(fc.string({ unit: "grapheme" }), fc.constantFrom("", "\ufeff"), (rest, mark) => {
    const text = `a${rest}`;
    expect(decodeText(Buffer.from(mark + text))).toBe(text);
    expect(decodeText(Buffer.from(mark + text, "utf16le"))).toBe(text);
    expect(decodeText(Buffer.from(mark + text, "utf16le").swap16())).toBe(text);
  });
  fc.assert(property, { seed: 1 });
});

test("text in a legacy code page is refused, not guessed at", () => {
  expect(() => decodeText(Buffer.from("café", "latin1"))).toThrow("not valid UTF-8; save it as UTF-8");
});

test("a declared charset is followed, unless a byte-order mark says otherwise", () => {
  const charset = charsetOf('text/plain; Charset="Windows-1252"');
  expect(decodeText(Buffer.of(0x80, 0x35), { charset })).toBe("€5");
  expect(decodeText(Buffer.from("\ufeff€5"), { charset })).toBe("€5");
  expect(() => decodeText(Buffer.of(0x35), { charset: "martian" })).toThrow(RangeError);
});
