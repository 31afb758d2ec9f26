import { lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { decodeText, lockFile, writeFileAtomic } from "./index.js";

test("a write replaces the content, sets the mode and clears only its own file's temporaries", async () => {
  const dir = tempDir({ a: "old", ".a.0123456789ab.tmp": "", ".b.0123456789ab.tmp": "", ".a.swp": "" });
  await writeFileAtomic(join(dir, "a"), "new", 0o600);
  expect(readFileSync(join(dir, "a"), "utf8")).toBe("new");
  expect(statSync(join(dir, "a")).mode & 0o777).toBe(0o600);
  expect(readdirSync(dir).sort()).toEqual([".a.swp", ".b.0123456789ab.tmp", "a"]);
});

test.each(["real/present", "real/absent"])("a write through a link to %s keeps the link", async (destination) => {
  const dir = tempDir({ "real/present": "old" });
  symlinkSync(destination, join(dir, "link"));
  await writeFileAtomic(join(dir, "link"), "new", 0o600);
  expect(lstatSync(join(dir, "link")).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(dir, destination), "utf8")).toBe("new");
});

test("a failed write leaves nothing behind", async () => {
  const dir = tempDir();
  mkdirSync(join(dir, "a"));
  await expect(writeFileAtomic(join(dir, "a"), "new", 0o600)).rejects.toMatchObject({ code: "EISDIR" });
  expect(readdirSync(dir)).toEqual(["a"]);
});

test("a held lock refuses a second taker by any name, and goes to one that waits", async () => {
  const dir = tempDir({ a: "" });
  symlinkSync("a", join(dir, "link"));
  const first = await lockFile(join(dir, "a"));
  const waiting = lockFile(join(dir, "a"), { waitMs: 30_000 });
  expect(await lockFile(join(dir, "a"))).toBeUndefined();
  expect(await lockFile(join(dir, "link"), { waitMs: 50 })).toBeUndefined();
  first.release();
  const second = await waiting;
  first.release();
  expect(await lockFile(join(dir, "a"))).toBeUndefined();
  second.release();
});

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
