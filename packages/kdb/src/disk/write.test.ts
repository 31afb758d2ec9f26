import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { decode, k, toJs } from "../index.js";
import { stringsOf, tableOf, value, vectorOf } from "../testing/arbitraries.js";
import { expectFailure, messageOf } from "../testing/helpers.js";
import { diskPath, realFiles, stated } from "../testing/stated.js";
import { readFile, readHeader, writeFile, writeSplayed } from "./index.js";

describeWith("test data", "real files", () => {
  const writable = realFiles().filter(
    ({ compressed, attribute, layout, headerCount, length, type, role, name }) =>
      !compressed &&
      (attribute ?? "s") === "s" &&
      (headerCount ?? length) === length &&
      // Forms that kdb+ no longer writes, and nested columns of more than strings, are only read.
      !["ff20", "raw"].includes(layout) &&
      type !== 87 &&
      role !== "nested-data" &&
      !name.endsWith("resultdata"),
  );

  test("include each kind that can be written", () => {
    const kinds = writable.map(({ layout, type, attribute }) => `${layout} ${type}${attribute ?? ""}`);
    expect(kinds).toEqual(
      expect.arrayContaining([
        "ff01 -7",
        "ff01 0",
        "ff01 11",
        "ff01 98",
        "ff01 99",
        "fe20 9",
        "fe20 12s",
        "fd20 20",
        "fd20 77",
      ]),
    );
  });

  test.each(writable)("$name is written again byte for byte", async ({ path }) => {
    const copy = join(tempDir(), "copy");
    await writeFile(copy, await readFile(path));
    const contents = (file) => [file, `${file}#`].map((each) => existsSync(each) && readFileSync(each, "hex"));
    expect(contents(copy)).toEqual(contents(path));
  });

  test("an old enumeration is written again with only its stale count changed", async () => {
    const [path, copy] = [diskPath("appended-hdb", "2020.03.16", "resultstab", "column"), join(tempDir(), "copy")];
    await writeFile(copy, await readFile(path));
    expect(readFileSync(copy)).toEqual(readFileSync(path).fill(12, 16, 17));
  });
});

test("any value is read as it was written", async () => {
  const path = join(tempDir(), "new", "folder", "value");
  const property = fc.asyncProperty(value, async (one) => {
    await writeFile(path, one);
    expect(stated(await readFile(path))).toEqual(stated(one));
    expect((await readHeader(path)).length).toBe(one.length ?? 1);
  });
  await fc.assert(property, { seed: 10, numRuns: rounds(60, 200) });
});

test("any table is read as it was splayed, as its domain grows", async () => {
  const root = tempDir();
  const dir = join(root, "2026.01.02", "t");
  const domain = (name) => readFile(join(root, name));
  const property = fc.asyncProperty(
    tableOf((length) => fc.oneof(vectorOf(length), stringsOf(length))),
    async (table) => {
      await writeSplayed(dir, table);
      expect(toJs(await readFile(join(dir, ".d")))).toEqual(table.columns);
      for (const name of table.columns)
        expect(stated(await readFile(join(dir, name), { domain }))).toEqual(stated(table.column(name)));
    },
  );
  await fc.assert(property, { seed: 11, numRuns: rounds(20, 60) });
});

test("tables that are written at once share a domain, which keeps its order", async () => {
  const root = tempDir();
  await writeFile(join(root, "names"), k.symbol(["b", "a"]));
  const tables = ["x", "y", "z"];
  await Promise.all(
    tables.map((name) =>
      writeSplayed(join(root, "seg", "7", name), k.table({ s: k.symbol(["a", name]) }), { root, domain: "names" }),
    ),
  );
  const domain = await readFile(join(root, "names"));
  expect(domain.values).toEqual(["b", "a", ...tables]);
  for (const name of tables)
    expect(toJs(await readFile(join(root, "seg", "7", name, "s"), { domain }))).toEqual(["a", name]);
});

test("an attribute that needs an index is refused, or dropped on request", async () => {
  const root = tempDir();
  const table = k.table({ sym: k.symbol(["a"]), n: decode(messageOf("06030100000005000000")) });
  await expectFailure(
    writeSplayed(join(root, "t"), table),
    "UnsupportedFormatException",
    "p attribute",
    join(root, "t", "n"),
  );
  expect(readdirSync(root)).toEqual([]);
  await writeSplayed(join(root, "t"), table, { dropAttributes: true });
  expect(await readHeader(join(root, "t", "n"))).toMatchObject({ type: 6, length: 1, attribute: undefined });
});

test.each(["../up", ".d", "a#", ""])("a column called %j is refused", async (name) => {
  const root = tempDir();
  await expectFailure(writeSplayed(join(root, "t"), [{ [name]: 1 }]), "InvalidValueException", "file's name");
  expect(readdirSync(root)).toEqual([]);
});

test("a damaged domain is never overwritten, and a failed write leaves nothing behind", async () => {
  const root = tempDir({ sym: "not symbols", "folder/file": "" });
  await expectFailure(writeSplayed(join(root, "t"), [{ s: k.symbol("a") }]), "FileIsNotKdbDataException", "sym");
  await expectFailure(writeFile(join(root, "folder"), 1), "FileAccessException", "folder");
  expect([readdirSync(root).sort(), readFileSync(join(root, "sym"), "utf8")]).toEqual([
    ["folder", "sym"],
    "not symbols",
  ]);
});

test.each([
  [95, 0x89],
  [96, 0xfb],
])("a string of %i bytes starts with the byte %i", async (length, first) => {
  const path = join(tempDir(), "column");
  await writeFile(path, ["x".repeat(length)]);
  expect([readFileSync(`${path}#`)[4096], toJs(await readFile(path))]).toEqual([first, ["x".repeat(length)]]);
});
