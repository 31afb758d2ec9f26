import { expect, test } from "vitest";
import { charsetOf, decodeText } from "./index.js";

test("UTF-8 reads the same with a byte-order mark", () => {
  expect(["Zürich", "\ufeffZürich"].map((text) => decodeText(Buffer.from(text)))).toEqual(["Zürich", "Zürich"]);
});

test.each(["latin1", "utf16le"])("text in %s is refused, and not guessed at", (encoding) => {
  expect(() => decodeText(Buffer.from("\ufeffcafé", encoding))).toThrow("not valid for encoding utf-8");
});

test("a declared charset is followed", () => {
  expect(decodeText(Buffer.of(0x80, 0x35), charsetOf('text/plain; Charset="Windows-1252"'))).toBe("€5");
  expect(charsetOf("text/plain")).toBeUndefined();
  expect(() => decodeText(Buffer.of(0x35), "martian")).toThrow(RangeError);
});
