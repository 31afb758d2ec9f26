import { join, relative } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { qPar } from "../index.js";
import { expectFailure } from "../testing/helpers.js";

test.each([
  ["2000.01.01", "/d0/2000.01.01"],
  ["2000-01-02", "/d1/2000.01.02"],
  ["1999.12.31", "/d2/1999.12.31"],
  [new Date("2000-01-05T23:59:59Z"), "/d1/2000.01.05"],
  ["2000-01-05T23:00:00-05:00", "/d2/2000.01.06"],
  ["2001.02", "/d1/2001.02"],
  ["2001.02m", "/d1/2001.02"],
  ["1999-11", "/d1/1999.11"],
  ["2026", "/d1/2026"],
  [2027, "/d2/2027"],
  [0, "/d0/0"],
  [9007199254740993n, "/d0/9007199254740993"],
])("qPar puts %o in %s", async (partition, expected) => {
  expect(await qPar(tempDir({ "par.txt": "/d0\n/d1\n/d2\n" }), partition)).toBe(expected);
});

test("qPar is absolute: under the root without par.txt, and from the root for a relative line", async () => {
  const [plain, segmented] = [tempDir(), tempDir({ "par.txt": "../disk" })];
  expect(await qPar(`:${relative(".", plain)}`, "2026.12.24")).toBe(join(plain, "2026.12.24"));
  expect(await qPar(relative(".", segmented), 1)).toBe(join(segmented, "../disk/1"));
  await expectFailure(qPar(join(plain, "nope"), 1), "PathDoesNotExistException", "nope");
});

test.each(["2026.02.30", "2026.13", "2026-02-30T00:00:00Z", "../7", "", "007", 1.5, new Date(NaN), null])(
  "%o is not a partition",
  async (partition) => void (await expectFailure(qPar(tempDir(), partition), "InvalidPartitionException")),
);

test("par.txt reads the same however it was saved", async () => {
  const folders = ["/disk 0", "/disque/é", "/d2"];
  const padding = fc.constantFrom("", " ", "\t ");
  const saved = fc.record({
    newline: fc.constantFrom("\n", "\r\n", "\r", "\n\n", "\r\n \r\n"),
    mark: fc.constantFrom("", "\ufeff"),
    before: padding,
    after: padding,
    slash: fc.constantFrom("", "/", "//"),
    finalNewline: fc.boolean(),
  });
  const property = fc.asyncProperty(saved, async ({ newline, mark, before, after, slash, finalNewline }) => {
    const text = mark + folders.map((folder) => before + folder + slash + after).join(newline);
    const root = tempDir({ "par.txt": finalNewline ? text + newline : text });
    for (const value of [0, 1, 2, 3]) expect(await qPar(root, value)).toBe(`${folders[value % 3]}/${value}`);
  });
  await fc.assert(property, { seed: 1, numRuns: rounds(20, 60) });
});

test.each([
  ["lists no folders", " \r\n"],
  ["object storage on line 2", "/d0\ns3://bucket/db"],
  ["not text", Buffer.from("/caf\xe9", "latin1")],
  ["not text in UTF-8", Buffer.from("\ufeff/d0", "utf16le")],
  ["over 1 MiB", "/d0\n".repeat(300_000)],
])("a par.txt is refused with: %s", async (reason, content) => {
  const root = tempDir({ "par.txt": content });
  await expectFailure(qPar(root, 1), "InvalidParFileException", join(root, "par.txt"), reason);
});
