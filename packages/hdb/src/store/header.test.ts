import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { tempDir } from "#test-support/temp.js";
import { isCompressed, kdb } from "../index.js";
import { expected, realPath } from "../testing/databases.js";
import { expectFailure } from "../testing/helpers.js";

describeWith("test data", "real headers", () => {
  const { files, tables } = expected();

  test.each(Object.entries(files).filter(([, { layout }]) => layout !== "raw"))("%s", async (name, file) => {
    const path = realPath(name);
    const summary = { type: file.type, attribute: file.attribute ?? undefined, length: file.length };
    expect(await kdb.getSummary(`:${path}`)).toEqual(summary);
    expect([await kdb.getType(path), await kdb.getAttributes(path), await kdb.getLength(path)]).toEqual(
      Object.values(summary),
    );
    expect(await isCompressed(path)).toBe(file.compressed);
    const target = kdb.getSymEnumerationTarget(path);
    if (file.type === 20 || file.type === 11) expect(await target).toBe(file.enumTarget ?? undefined);
    else await expectFailure(target, "FileIsNotAnEnumerationException", path);
  });

  test.each(Object.entries(tables))("the splayed table %s", async (name, { rows }) => {
    expect(await kdb.getSummary(`${realPath(name)}/`)).toEqual({ type: 98, attribute: undefined, length: rows });
  });
});

test("a file that cannot be read is an error that names it and the cause", async () => {
  const dir = tempDir({
    text: "a,b\n",
    cut: Buffer.of(0xfe, 0x20, 7, 0),
    locked: "kxzippEd",
    odd: Buffer.of(0xff, 1, 0xfd, 0),
  });
  const cases = [
    ["text", "FileIsNotKdbDataException", "not kdb+ data"],
    ["cut", "FileIsTruncatedException", "cut short"],
    ["locked", "FileIsEncryptedException", "encrypted"],
    ["odd", "FileIsUnreadableException", "Type -3"],
    ["none", "PathDoesNotExistException", "does not exist"],
    ["", "FileIsNotKdbDataException", "no .d file"],
  ];
  for (const [name, code, cause] of cases)
    await expectFailure(kdb.getSummary(join(dir, name)), code, join(dir, name), cause);
});

test("the type of a symbol list comes from its header alone, though its length does not", async () => {
  const path = join(tempDir({ sym: Buffer.from(`\xff\x01\x0b\0\0\0\0\0${"a\0".repeat(5000)}cut`, "latin1") }), "sym");
  expect(await kdb.getType(path)).toBe(11);
  await expectFailure(kdb.getLength(path), "FileIsTruncatedException");
});

test("isCompressed is false for files that kdb+ did not compress", async () => {
  const dir = tempDir({ empty: "", "a.gz": gzipSync("text") });
  expect([await isCompressed(join(dir, "empty")), await isCompressed(join(dir, "a.gz"))]).toEqual([false, false]);
  await expectFailure(isCompressed(join(dir, "none")), "PathDoesNotExistException");
});
