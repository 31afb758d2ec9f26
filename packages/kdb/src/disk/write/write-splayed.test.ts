import * as fs from "node:fs";
import { join } from "node:path";
import { lockFile } from "@kc/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { tempDir, writeFiles } from "#test-support/temp.js";
import { k, toJs } from "../../index.js";
import { stringsOf, symbol, vectorOf } from "../../testing/arbitraries.js";
import { expectFailure } from "../../testing/helpers.js";
import { stated } from "../../testing/stated.js";
import { grade, readCompression, readFile, readHeader, writeColumn, writeFile, writeSplayed } from "../index.js";

const syms = (...values) => k.table({ sym: k.symbol(values) });
const readColumn = (root, name) => readFile(join(root, "t", name), { domain: () => readFile(join(root, "sym")) });
const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });

test("any parted table reads as its rows in a stable order of their symbols' bytes, compressed or not", async () => {
  const root = tempDir();
  const key = fc.oneof(fc.constantFrom("", "a", "B", "ab", "\uffff", "😀"), symbol);
  const nested = (length) => exactly(fc.nat(14).chain(vectorOf), length).map(k.list);
  const column = (length) => fc.oneof(vectorOf(length), stringsOf(length), nested(length));
  const input = fc
    .nat(12)
    .chain((length) => fc.tuple(exactly(key, length), fc.array(column(length), { maxLength: 3 })));
  const compress = fc.constantFrom(undefined, { algorithm: "ipc", blockSize: 4096 }, { algorithm: "gzip", level: 1 });
  const property = fc.asyncProperty(input, compress, async ([keys, others], compress) => {
    const table = k.table(new Map([...others.map((each, index) => [`c${index}`, each]), ["key", k.symbol(keys)]]));
    await writeSplayed(join(root, "t"), table, { parted: "key", compress });
    const rows = [...keys.keys()].sort((a, b) => Buffer.compare(Buffer.from(keys[a]), Buffer.from(keys[b])));
    expect((await readColumn(root, ".d")).values).toEqual(["key", ...table.columns.slice(0, -1)]);
    for (const name of table.columns) {
      const expected = { ...stated(table.column(name).take(rows)), ...(name === "key" && { attr: "p" }) };
      expect(stated(await readColumn(root, name))).toEqual(expected);
    }
  });
  await fc.assert(property, { seed: 12, numRuns: rounds(12, 200) });
});

test("a table of more rows and symbols than one step takes is sorted, indexed and read back", async () => {
  const [root, length] = [tempDir(), 140_000];
  const names = Array.from({ length }, (_, row) => `s${(row * 7919) % 70_001}`);
  const table = k.table({
    sym: k.symbol(names),
    again: k.grouped(k.symbol(names)),
    row: Int32Array.from(names.keys()),
    text: names,
  });
  await writeSplayed(join(root, "t"), table, { parted: "sym", compress: { algorithm: "ipc" } });
  const rows = [...names.keys()].sort((a, b) => (names[a] < names[b] ? -1 : Number(names[a] > names[b])));
  expect((await readColumn(root, "row")).values.join()).toBe(rows.join());
  const sorted = rows.map((row) => names[row]).join();
  for (const name of ["sym", "again", "text"]) expect(toJs(await readColumn(root, name)).join()).toBe(sorted);

  // Each key is found from its slot, as the format describes, where the product needs more than 32 bits.
  const keys = new BigInt64Array(2 ** 20 + 1);
  for (let index = 1; index < keys.length; index++) keys[index] = keys[index - 1] + 2039n;
  await writeFile(
    join(root, "u"),
    Object.assign(await readFile(join(root, "t", "sym")), { values: keys, attribute: "u" }),
  );
  const slots = new BigInt64Array(new Uint8Array(fs.readFileSync(join(root, "u"))).buffer, 4096 + 8 * (2 ** 21 + 1));
  for (let position = 0; position < keys.length; position += 9973) {
    let slot = Number(((keys[position] * 0x9e3779b1n) >> 11n) % BigInt(slots.length));
    while (slots[slot] !== -1n && slots[slot] !== BigInt(position)) slot = (slot + 1) % slots.length;
    expect(slots[slot]).toBe(BigInt(position));
  }
});

test("sorting takes away the attributes that it makes untrue", async () => {
  const root = tempDir();
  const table = k.table({
    time: k.sorted(k.int([1, 2, 3])),
    sym: k.symbol(["b", "a", "b"]),
    ex: k.parted(k.symbol(["x", "x", "y"])),
    id: k.unique(k.symbol(["p", "q", "r"])),
    size: k.grouped(k.int([1, 1, 1])),
  });
  await writeSplayed(join(root, "t"), table, { parted: "sym" });
  const headers = await Promise.all(table.columns.map((name) => readHeader(join(root, "t", name))));
  expect(headers.map(({ attribute }) => attribute)).toEqual([undefined, "p", undefined, "u", undefined]);
  expect((await readFile(join(root, "sym"))).values).toEqual(["b", "a", "x", "y", "p", "q", "r"]);
});

test.each([
  ["p", ["a", "b", "a"], "row 2 is apart"],
  ["u", ["a", "a"], "row 1 repeats"],
])("a false %s attribute is refused", async (attribute, values, words) => {
  const root = tempDir();
  const table = k.table({ sym: Object.assign(k.symbol(values), { attribute }) });
  await expectFailure(writeSplayed(join(root, "t"), table), "InvalidValueException", words, join(root, "t", "sym"));
  expect(fs.readdirSync(root)).toEqual([]);
});

test.each([4080, 4081, 3 * 4096 - 16, 0])(
  "%i bytes survive compression, whether or not they shrink",
  async (length) => {
    const path = join(tempDir(), "file");
    const noise = Uint8Array.from(fc.sample(fc.noBias(fc.nat(255)), { seed: 1, numRuns: length }));
    for (const [algorithm, number] of Object.entries({ ipc: 1, gzip: 2 })) {
      for (const bytes of [noise, new Uint8Array(length)]) {
        await writeFile(path, bytes, { compress: { algorithm, blockSize: 4096 } });
        expect(Buffer.from((await readFile(path)).values).equals(bytes)).toBe(true);
        const facts = { algorithm: number, blockSize: 4096, uncompressedLength: 16 + length };
        expect(await readCompression(path)).toMatchObject(facts);
      }
    }
  },
);

test("a table that is written again loses its old columns, and keeps other files and its permissions", async () => {
  const root = tempDir();
  const dir = join(root, "t");
  await writeSplayed(dir, [{ a: "text", gone: "text" }]);
  writeFiles(dir, { "notes.txt": "mine", "sub/file": "mine" });
  fs.chmodSync(dir, 0o750);
  fs.chmodSync(join(dir, "a"), 0o600);
  fs.symlinkSync("t", join(root, "link"));
  await writeSplayed(join(root, "link"), [{ a: 1 }]);
  expect(fs.readdirSync(dir, { recursive: true }).sort()).toEqual([".d", "a", "notes.txt", "sub", "sub/file"]);
  expect([dir, join(dir, "a")].map((path) => fs.statSync(path).mode & 0o777)).toEqual([0o750, 0o600]);
  expect([fs.readdirSync(root).sort(), toJs(await readFile(join(dir, "a")))]).toEqual([["link", "t"], [1]]);
});

test("a file or a folder that is no table is never swapped away", async () => {
  const root = tempDir({ flat: "mine", "db/trade/price": "mine" });
  await expectFailure(writeSplayed(join(root, "flat"), [{ a: 1 }]), "FileAccessException", "A file is where");
  await expectFailure(writeSplayed(join(root, "db"), [{ trade: 1 }]), "FileAccessException", "where a column");
  await expectFailure(writeSplayed(join(root, "db"), syms("a"), { root: join(root, "db") }), "InvalidOptionException");
  expect(fs.readdirSync(root, { recursive: true }).sort()).toEqual(["db", "db/trade", "db/trade/price", "flat"]);
});

test("tables written at once through a folder and a link to it get the right symbols", async () => {
  const [root, link] = [tempDir(), join(tempDir(), "link")];
  fs.symlinkSync(root, link);
  const names = Array.from({ length: 12 }, (_, index) => `t${index}`);
  await Promise.all(names.map((name, index) => writeSplayed(join(index % 2 ? link : root, name), syms(name, "x"))));
  const domain = await readFile(join(root, "sym"));
  for (const name of names) expect(toJs(await readFile(join(root, name, "sym"), { domain }))).toEqual([name, "x"]);
  expect(fs.readdirSync(root).sort()).toEqual([".sym.count$", "sym", ...names].sort());
});

test("only new symbols wait for the domain's lock, and a signal ends that wait", async () => {
  const root = tempDir();
  await writeSplayed(join(root, "t"), syms("a", "b"));
  const lock = await lockFile(join(root, "sym"));
  await writeSplayed(join(root, "t"), syms("b"));
  const waiting = writeSplayed(join(root, "t"), syms("c"), { signal: AbortSignal.timeout(50) });
  await expect(waiting).rejects.toMatchObject({ name: "TimeoutError" });
  await lock.release();
  expect([toJs(await readColumn(root, "sym")), fs.readdirSync(root).sort()]).toEqual([
    ["b"],
    [".sym.count$", "sym", "t"],
  ]);
});

test("grade sorts stably by several columns, with nulls first", async () => {
  const row = fc.tuple(fc.constantFrom("", "a", "B", "é"), fc.bigInt(-2n, 2n), fc.constantFrom(NaN, -1, 0.5));
  const property = fc.asyncProperty(fc.array(row, { maxLength: 60 }), fc.nat(2), async (rows, skipped) => {
    const cells = (at) => rows.map((each) => each[at]);
    const columns = [k.symbol(cells(0)), k.long(cells(1).map((long) => long << 31n)), k.float(cells(2))];
    const key = (index) => rows[index].slice(skipped).map((cell) => (Number.isNaN(cell) ? -Infinity : cell));
    const compare = (a, b) => a.map((cell, at) => (cell < b[at] ? -1 : Number(cell > b[at]))).find(Boolean) ?? 0;
    const expected = [...rows.keys()].sort((a, b) => compare(key(a), key(b)));
    expect([...(await grade(columns.slice(skipped)))]).toEqual(expected);
  });
  await fc.assert(property, { seed: 14, numRuns: rounds(50, 500) });
});

test("a column that comes in batches gets the files of a whole one, and must have the rows that it states", async () => {
  const root = tempDir();
  const whole = k.table({ text: ["a", "b".repeat(100), "", "c".repeat(200)] }).column(0);
  const column = { type: 0, length: 4, batches: [whole.slice(0, 1), whole.slice(1)] };
  await writeColumn(join(root, "whole"), whole);
  await writeColumn(join(root, "parts"), column);
  for (const suffix of ["", "#"])
    expect(fs.readFileSync(join(root, `parts${suffix}`))).toEqual(fs.readFileSync(join(root, `whole${suffix}`)));
  await expectFailure(writeColumn(join(root, "short"), { ...column, length: 5 }), "InvalidValueException", "4 rows");
});
