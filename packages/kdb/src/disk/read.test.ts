import { appendFileSync, existsSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { rounds } from "#test-support/rounds.js";
import { tempDir, writeFiles } from "#test-support/temp.js";
import { encode, k, toJs, toJson } from "../index.js";
import { damage, outcomeOf } from "../testing/arbitraries.js";
import blocks from "../testing/blocks.json" with { type: "json" };
import { collect, container, expectFailure } from "../testing/helpers.js";
import { diskPath, realFiles, stated, statedItem } from "../testing/stated.js";
import { openFile, readCompression, readFile, readHeader, readLog, writeFile } from "./index.js";

const fileOf = (content) => join(tempDir({ column: content }), "column");
const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const vectorFile = (type, values, count = 0) =>
  Buffer.concat([hex("fe20"), Buffer.of(type, 0, 0, 0, 0, 0, count), Buffer.alloc(7), Buffer.from(values.buffer)]);

describeWith("test data", "real files", () => {
  const all = realFiles();
  const files = all.filter(({ layout }) => layout !== "raw");

  test("all are here", () => expect(all).toHaveLength(278));

  test.each(files)("$name has its stated header and values", async (file) => {
    const { path, type, length, first, last, zip } = file;
    const { compression, ...header } = await readHeader(path);
    expect(header).toEqual({
      type,
      length,
      attribute: file.attribute ?? undefined,
      domain: file.enumTarget ?? undefined,
    });
    const { algorithm, level, blockSize, uncompressedLength } = zip ?? {};
    expect(compression).toEqual(
      zip && { algorithm, level, blockSize, uncompressedLength, compressedLength: file.fileSize },
    );

    const value = await readFile(path);
    if (file.value) return expect(stated(value, file.value)).toEqual(file.value);
    const shown = (item, like) => (value.type === 0 ? stated(item, like) : statedItem(type, item));
    expect([value.length, value.attribute]).toEqual([length, header.attribute]);
    expect(first.map((like, index) => shown(value.values[index], like))).toEqual(first);
    if (length > 0) expect(shown(value.values.at(-1), last)).toEqual(last);

    const offset = Math.floor(length * 0.6);
    expect(toJson(await readFile(path, { offset, limit: 700 }))).toBe(toJson(value.slice(offset, offset + 700)));
    if (!file.firstSymbols) return;
    const resolved = await readFile(path, { domain: await readFile(diskPath(file.domainFile)), limit: 5 });
    expect(resolved.values).toEqual(file.firstSymbols.map((symbol) => symbol ?? ""));
  });

  test("a table reads the same splayed and as one file", async () => {
    const table = await readFile(diskPath("all-types", "test"));
    const domain = (name) => readFile(diskPath("all-types", name));
    for (const name of table.columns) {
      expect(toJson(await readFile(diskPath("all-types", "splayedTable", name), { domain }))).toBe(
        toJson(table.column(name)),
      );
    }
  });

  test("an index past a domain's end is an error, and a null one is not", async () => {
    const path = (name) => diskPath("appended-hdb", "2020.03.16", "resultstab", name);
    expect((await readFile(path("procs"), { domain: ["hdb1"] })).values).toEqual(Array(12).fill("hdb1"));
    await expectFailure(readFile(path("funct"), { domain: ["hdb1"] }), "DomainTooShortException", "funct", "only 1");
    const { values } = await readFile(path("column"));
    const named = await readFile(path("column"), { domain: Array(Math.max(...values) + 1).fill("x") });
    expect(named.values).toEqual(Array.from(values, (index) => (index < 0 ? "" : "x")));
  });

  test("any cut or changed byte, in a file or its # files, gives a value or a KdbError", async () => {
    const small = files.filter(({ fileSize, role }) => fileSize < 25_000 && !role.startsWith("nested"));
    const kinds = new Map(
      small.map((file) => [
        [file.layout, file.algorithm, file.type >= 20 ? file.name.split("/")[0] : file.type === 0].join(),
        file,
      ]),
    );
    const dir = tempDir();
    const outcomes = new Set();
    const property = fc.asyncProperty(
      fc.constantFrom(...kinds.values()),
      fc.nat(2),
      damage,
      async ({ path }, target, spoil) => {
        const suffixes = ["", "#", "##"].filter((suffix) => existsSync(path + suffix));
        for (const suffix of suffixes) {
          const bytes = readFileSync(path + suffix);
          writeFileSync(join(dir, `f${suffix}`), suffix === suffixes[target % suffixes.length] ? spoil(bytes) : bytes);
        }
        outcomes.add(await outcomeOf(async () => toJson(await readFile(join(dir, "f"), { domain: ["a"] }))));
      },
    );
    await fc.assert(property, { seed: 7, numRuns: rounds(250, 1000) });
    expect(outcomes).toEqual(new Set(["value", "KdbError"]));
  });

  test("old nested floats have whole rows while another is being appended", async () => {
    const { values } = await readFile(diskPath("..", "order-book", "mid-append", "t", "bid"));
    expect(values.map(({ length }) => length)).toEqual([8, 8, 8]);
  });

  describe("readLog", () => {
    const path = diskPath("tplog", "testoldlog");

    test("gives the messages, or a range of them, though the header counts none", async () => {
      const { values } = await readFile(path);
      expect(toJson(await collect(readLog(path)))).toBe(toJson(values));
      expect(toJson(await collect(readLog(path, { offset: 97, limit: 2 })))).toBe(toJson(values.slice(97, 99)));
      expect(await collect(readLog(diskPath("tplog", "stpnone_20201006204448")))).toEqual([]);
    });

    test("gives the whole messages of a cut-off log, then says where they end", async () => {
      const bytes = readFileSync(path);
      const cut = fileOf(bytes.subarray(0, -5));
      const messages = readLog(cut);
      for (let count = 0; count < 99; count++) expect((await messages.next()).value.length).toBe(3);
      const { intact } = await expectFailure(messages.next(), "TruncatedDataException", cut, "first 99 messages");
      truncateSync(cut, intact.bytes);
      expect([intact.messages, (await collect(readLog(cut))).length]).toEqual([99, 99]);
    });

    test("refuses a file that is no log", () =>
      expectFailure(collect(readLog(diskPath("small", "myFixture"))), "UnsupportedFormatException", "not a log"));
  });
});

test("a log is streamed, with messages larger than its window, up to a limit", async () => {
  const sizes = [10, 3e6, 700_000, 700_000, 14e6, 10];
  const path = fileOf(
    Buffer.concat([hex("ff010000 00000000"), ...sizes.map((size) => encode(new Uint8Array(size)).subarray(8))]),
  );
  expect((await collect(readLog(path))).map(({ length }) => length)).toEqual(sizes);
  expect((await readHeader(path, { maxBytes: 1000 })).length).toBe(sizes.length);
  const error = await expectFailure(collect(readLog(path, { maxMessageBytes: 5e6 })), "LimitExceededException");
  expect(error.intact.messages).toBe(4);
});

describe("compression", () => {
  // blocks.json has these 1,100 longs in blocks of 4,096 bytes, from lz4 1.9.4, zstd 1.5.4 and npm's snappy 7.4.4.
  const longs = BigInt64Array.from({ length: 1100 }, (_, i) =>
    i < 12 ? BigInt(i + 1) * 0x9e3779b97f4a7c15n : BigInt((i % 7) * (1 + Math.floor(i / 300))),
  );
  const plain = vectorFile(7, longs);
  const fromBase64 = (texts) => texts.map((text) => Buffer.from(text, "base64"));
  const cases = [
    ["gzip", 2, [0, 4096, 8192].map((at) => deflateSync(plain.subarray(at, at + 4096)))],
    ["snappy", 3, fromBase64(blocks.snappy)],
    ["LZ4", 4, fromBase64(blocks.lz4)],
    ["zstd", 5, fromBase64(blocks.zstd)],
  ];

  test.each(cases)("%s blocks from another encoder read whole and in any range", async (_, algorithm, stored) => {
    const path = fileOf(container(stored, { algorithm, length: plain.length }));
    expect(await readCompression(path)).toMatchObject({ algorithm, uncompressedLength: plain.length });
    const file = await openFile(path);
    expect((await file.read()).values).toEqual(longs);
    const property = fc.asyncProperty(fc.nat(1200), fc.nat(1200), async (offset, limit) => {
      expect(
        Buffer.from((await file.read({ offset, limit })).values.buffer).equals(
          Buffer.from(longs.slice(offset, offset + limit).buffer),
        ),
      ).toBe(true);
    });
    await fc.assert(property, { seed: 8, numRuns: 50 }).finally(() => file.close());
  });

  test.each(cases)("a damaged %s block fails only the ranges that need it", async (name, algorithm, stored) => {
    const path = fileOf(container(stored.with(1, stored[1].subarray(0, 30)), { algorithm, length: plain.length }));
    expect((await readHeader(path)).length).toBe(1100);
    expect((await readFile(path, { limit: 510 })).values).toEqual(longs.slice(0, 510));
    expect((await readFile(path, { offset: 1022 })).values).toEqual(longs.slice(1022));
    await expectFailure(readFile(path, { limit: 511 }), "MalformedDataException", path, `${name} block`);
  });

  test.each([
    ["a window", "00a0"],
    ["one segment", "a000000040"],
  ])("a later zstd frame that states %s of 1 GB is refused", async (_, header) => {
    const stored = fromBase64(blocks.zstd);
    const spoilt = stored.with(1, Buffer.concat([stored[1], hex(`28b52ffd ${header} 010000`)]));
    const path = fileOf(container(spoilt, { algorithm: 5, length: plain.length }));
    await expectFailure(readFile(path), "MalformedDataException", "window of 1073741824");
  });

  test.each(cases)("any cut or changed byte of a %s file gives a value or a KdbError", async (_, algorithm, stored) => {
    const path = fileOf("");
    const property = fc.asyncProperty(damage, async (spoil) => {
      writeFileSync(path, spoil(container(stored, { algorithm, length: plain.length })));
      expect(["value", "KdbError"]).toContain(await outcomeOf(() => readFile(path)));
    });
    await fc.assert(property, { seed: 9, numRuns: rounds(50, 200) });
  });
});

describe("layouts with no real sample", () => {
  test.each([
    ["32", "01000000 00000000"],
    ["64", "0100000000000000 0000000000000000"],
  ])("%s-bit enumerations inside a table", async (_, indices) => {
    const path = fileOf(hex(`ff01 6200 63 0b00 01000000 6100 0000 01000000 14 73796d00 00 02000000 ${indices}`));
    expect((await readFile(path)).column("a").domain).toBe("sym");
    expect(toJs(await readFile(path, { domain: ["x", "y"] }))).toEqual([{ a: "y" }, { a: "x" }]);
  });

  test.each([[[]], [[10]], [Array(9).fill(0)]])("old nested ints, while %j is being appended", async (extra) => {
    const path = fileOf(vectorFile(83, BigInt64Array.of(2n, 2n, 3n)));
    writeFileSync(`${path}#`, Int32Array.of(7, 8, 9, ...extra));
    expect(toJs(await readFile(path))).toEqual([[7, 8], [], [9]]);
  });

  describe("enumerations in a nested column", () => {
    const paged = (type, rest) =>
      Buffer.concat([hex("fd20"), Buffer.alloc(4080), Buffer.of(type), Buffer.alloc(13), rest]);
    const longs = (...values) => Buffer.from(BigInt64Array.from(values, BigInt).buffer);
    const reference = (at, flags) => (BigInt(flags) << 56n) | BigInt(at);
    const twelve = Array.from({ length: 12 }, (_, index) => index % 3);

    async function columnOf(references, items, names) {
      const path = fileOf(paged(77, longs(...references)));
      writeFileSync(`${path}#`, paged(4, Buffer.concat(items)));
      await writeFile(`${path}##`, k.symbol(names));
      return path;
    }

    test("short and long ones index the domain that the ## file names", async () => {
      const items = [hex("fb001400 01000000"), longs(12, ...twelve), hex("93 00000000 02"), longs(2, 0)];
      const references = [reference(0, 0), reference(112, 1), reference(134, 1)];
      const path = await columnOf(references, [...items, hex("93 00000000 00")], ["sym"]);
      expect((await readFile(path)).values.map(({ domain }) => domain)).toEqual(["sym", "sym", "sym"]);
      const rows = [twelve.map((index) => "abc"[index]), ["c", "a"], []];
      expect(toJs(await readFile(path, { domain: ["a", "b", "c"] }))).toEqual(rows);
    });

    test("a long vector of one plain symbol is not taken for one", async () => {
      const path = await columnOf([reference(0, 3)], [hex("fb001400 01000000"), longs(2, 0, 0)], ["sym"]);
      expect(toJs(await readFile(path, { domain: ["a"] }))).toEqual([["sym", "sym"]]);
    });

    test.each([[["sym", "other"]], [["plain", "sym", "x"]]])(
      "a long one is refused beside the names %j",
      async (names) => {
        const path = await columnOf([reference(0, 0)], [hex("fb001400 01000000"), longs(12, ...twelve)], names);
        await expectFailure(readFile(path, { domain: ["a", "b", "c"] }), "UnsupportedFormatException", "which domain");
      },
    );

    test("an atom is refused", async () => {
      const path = await columnOf([reference(0, 1)], [hex("6b 00000000"), longs(0)], ["sym"]);
      await expectFailure(readFile(path), "UnsupportedFormatException", "enumerated atom");
    });
  });

  test.each([
    ["kdb+ 2", "ff 73796d00 000000 0000 0000 02000000", "sym", undefined],
    ["kdb+ 2, parted", "ff 73796d00 000000 0000 0300 02000000", "sym", "p"],
    ["a name before the fields", "fe 73796d626f6c7300 00000000000000 00000000 00000000 0200000000000000", "symbols"],
    ["a name that ends in the fields", "fe 73796d626f6c7300 0000 00 00000000 0200000000000000", "symbols"],
  ])("an old enumeration: %s", async (_, header, domain, attribute) => {
    const path = fileOf(hex(`${header} 01000000 00000000 ${attribute ? "02001402 ffffffff" : ""}`));
    expect(await readHeader(path)).toEqual({ type: 20, length: 2, domain, attribute });
    expect(toJs(await readFile(path, { domain: ["x", "y"] }))).toEqual(["y", "x"]);
  });

  test("the index after a parted vector of kdb+ 2 is not read as values", async () => {
    const path = fileOf(hex("ff200000 203e0000 0600 0300 02000000 07000000 07000000 ffffffff"));
    expect(await readFile(path)).toMatchObject({ attribute: "p", values: Int32Array.of(7, 7) });
  });

  test("a compressed file whose last block is empty", async () => {
    const blocks = [vectorFile(4, new Uint8Array(4080)), Buffer.alloc(0)];
    expect((await readFile(fileOf(container(blocks, { algorithm: 0, length: 4096 })))).length).toBe(4080);
  });

  test("a table appended to another in one file", async () => {
    const path = fileOf("");
    await writeFile(path, [{ a: 1 }]);
    appendFileSync(path, encode([{ a: 2 }]).subarray(8));
    expect(toJs(await readFile(path))).toEqual([{ a: 1 }, { a: 2 }]);
    appendFileSync(path, encode([{ b: 2 }]).subarray(8));
    await expectFailure(readFile(path), "MalformedDataException", "follow its value");
  });
});

test("an open file keeps its content when it is appended to, replaced and removed", async () => {
  const path = fileOf("");
  await writeFile(path, ["old", "rows"]);
  const file = await openFile(`:${path}`);
  appendFileSync(path, Buffer.alloc(8));
  await writeFile(path, ["something else"]);
  rmSync(`${path}#`);
  expect([await file.length(), toJs(await file.read())]).toEqual([2, ["old", "rows"]]);
  await file.close();
  await expectFailure(readFile(path), "FileDoesNotExistException", `${path}#`);
});

test.each([
  ["text", "sym,price\n", "FileIsNotKdbDataException", "0x73796d2c"],
  ["UTF-16 text", Buffer.from("\ufeffsym", "utf16le"), "FileIsNotKdbDataException", "0xfffe"],
  ["nothing", "", "TruncatedDataException", "empty"],
  ["half a header", hex("fe200700"), "TruncatedDataException", "cut short"],
  ["half an item", vectorFile(7, new Int32Array(3)), "TruncatedDataException", "item 2"],
  ["fewer items than it counts", vectorFile(6, new Int32Array(3), 4), "TruncatedDataException", "counts 4"],
  ["half a symbol", hex("ff010b00 00000000 6100 62"), "TruncatedDataException", "symbol"],
  ["no trailer", `kxzipped${"x".repeat(100)}`, "TruncatedDataException", "trailer"],
  ["encrypted data", `kxzippEd${"x".repeat(100)}`, "FileIsEncryptedException", "encrypted"],
  [
    "a new algorithm",
    container([hex("00")], { algorithm: 9, length: 16 }),
    "UnsupportedFormatException",
    "algorithm 9",
  ],
])("a file of %s is an error that names it", async (_, content, code, cause) => {
  const path = fileOf(content);
  expect((await expectFailure(readHeader(path), code, path, cause)).path).toBe(path);
});

test.each([
  ["00", "\n"],
  ["01", "\r\n"],
  ["00", " \t\x1a"],
  ["02", "half"],
])("a list of two symbols that counts %s is read whole before the stray bytes %j", async (count, tail) => {
  const path = fileOf(Buffer.concat([hex(`ff010b00 ${count}000000 6100 6200`), Buffer.from(tail)]));
  expect([(await readFile(path)).values, (await readHeader(path)).length]).toEqual([["a", "b"], 2]);
});

test("bad paths, ranges and limits are refused", async () => {
  const dir = tempDir();
  writeFiles(dir, { ints: vectorFile(6, new Int32Array(100)) });
  await writeFile(join(dir, "atom"), k.int(1));
  await expectFailure(readFile(join(dir, "none")), "FileDoesNotExistException", "none");
  await expectFailure(readFile(dir), "FileIsNotKdbDataException", "folder");
  await expectFailure(readFile(join(dir, "ints", "below")), "FileAccessException", "ENOTDIR");
  await expectFailure(readFile(""), "InvalidOptionException", "path");
  await expectFailure(readFile(join(dir, "ints"), { offset: -1 }), "InvalidOptionException", "offset");
  await expectFailure(readFile(join(dir, "atom"), { offset: 1 }), "InvalidOptionException", "single value");
  await expectFailure(readFile(join(dir, "ints"), { maxBytes: 399 }), "LimitExceededException", "maxBytes");
  expect((await readFile(join(dir, "ints"), { maxBytes: 399, limit: 99 })).length).toBe(99);
});
