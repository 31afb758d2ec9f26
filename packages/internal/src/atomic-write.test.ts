import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { writeFileAtomic } from "./index.js";

test("a write replaces the content and sets the mode", async () => {
  const dir = tempDir({ a: "old" });
  await writeFileAtomic(join(dir, "a"), "new", { mode: 0o600 });
  expect(readFileSync(join(dir, "a"), "utf8")).toBe("new");
  expect(statSync(join(dir, "a")).mode & 0o777).toBe(0o600);
  expect(readdirSync(dir).sort()).toEqual(["a"]);
});

test.each(["real/present", "real/absent"])("a write through a link to %s keeps the link", async (destination) => {
  const dir = tempDir({ "real/present": "old" });
  symlinkSync(destination, join(dir, "link"));
  await writeFileAtomic(join(dir, "link"), "new", { mode: 0o600 });
  expect(lstatSync(join(dir, "link")).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(dir, destination), "utf8")).toBe("new");
});

test("a failed write leaves nothing behind", async () => {
  const dir = tempDir();
  mkdirSync(join(dir, "a"));
  await expect(writeFileAtomic(join(dir, "a"), "new", { mode: 0o600 })).rejects.toMatchObject({
    code: "EISDIR",
  });
  expect(readdirSync(dir)).toEqual(["a"]);
});

test("a file keeps its permissions, and its content when the new content fails part-way", async () => {
  const name = "é".repeat(120);
  const dir = tempDir({ [name]: "old" });
  chmodSync(join(dir, name), 0o640);
  await writeFileAtomic(join(dir, name), [Buffer.from("n"), Buffer.from("ew")]);
  async function* failing() {
    yield Buffer.from("half");
    throw new Error("cut off");
  }
  await expect(writeFileAtomic(join(dir, name), failing())).rejects.toThrow("cut off");
  expect(readFileSync(join(dir, name), "utf8")).toBe("new");
  expect(statSync(join(dir, name)).mode & 0o777).toBe(0o640);
  expect(readdirSync(dir)).toEqual([name]);
});
