import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { testOptions } from "#test-support/options.js";
import { createTempDir, tempDir } from "#test-support/temp.js";
import { k } from "../index.js";
import { collect, expectFailure } from "../testing/helpers.js";
import { enumerate, openFile, readFile, readHeader, readLog, writeColumn, writeFile, writeSplayed } from "./index.js";

const dir = createTempDir();
const path = join(dir.path, "list");
const table = k.table({ sym: k.symbol(["a"]) });
beforeAll(() => writeFile(path, k.list([k.list([1, "a"])])));
afterAll(dir.remove);

async function withFile(use) {
  const file = await openFile(path);
  return use(file).finally(() => file.close());
}

const range = { offset: [0], limit: [1] };
const budget = { maxBytes: [1000], maxDepth: [10] };
const read = { ...range, ...budget, domain: [["a"], () => ["a"]] };
const compress = {
  compress: [{ algorithm: "gzip" }],
  "compress.algorithm": ["gzip"],
  "compress.level": [1],
  "compress.blockSize": [4096],
};
const write = { dropAttributes: [true], ...compress };
const enumerating = { noQWriters: [true], signal: [new AbortController().signal] };
const base = { compress: { algorithm: "gzip" } };

testOptions("readFile", { call: (options) => readFile(path, options), valid: read });
testOptions("readHeader", { call: (options) => readHeader(path, options), valid: budget });
testOptions("KdbFile.length", { call: (options) => withFile((file) => file.length(options)), valid: budget });
testOptions("KdbFile.read", {
  call: (options) => withFile((file) => file.read(options)),
  valid: { ...read, into: [new ArrayBuffer(8)], rows: [new Uint32Array(0)], mapString: [() => {}] },
});
testOptions("readLog", {
  call: (options) => collect(readLog(path, options)),
  valid: { ...range, maxMessageBytes: [1000], maxDepth: [10] },
});
testOptions("writeFile", { call: (options) => writeFile(join(dir.path, "value"), 1, options), base, valid: write });
testOptions("writeSplayed", {
  call: (options) => writeSplayed(join(dir.path, "t"), table, options),
  base,
  valid: { ...write, root: [dir.path], domain: ["sym"], parted: ["sym"], ...enumerating },
});
testOptions("enumerate", {
  call: (options) => enumerate(join(dir.path, "sym"), [table.column(0)], options),
  valid: enumerating,
});
testOptions("writeColumn", {
  call: (options) => writeColumn(join(tempDir(), "column"), k.int([1]), options),
  base,
  valid: { ...compress, order: [Int32Array.of(0)], signal: enumerating.signal },
});

test.each([
  [{ rooot: "hdb" }, "Did you mean root?"],
  [{ append: true }, "The options are"],
  [{ compress: true }, 'algorithm: "gzip"'],
  [{ compress: {} }, "needs compress.algorithm"],
  [{ compress: { algorithm: "zstd" } }, '"gzip" or "ipc"'],
  [{ compress: { algorithm: "gzip", blockSize: 17 } }, "2 ** 17"],
  [{ compress: { algorithm: "gzip", blockSize: 5000 } }, "power of two"],
  [{ compress: { algorithm: "ipc", level: 6 } }, "no levels"],
  [{ domain: "../sym" }, "file's name"],
])("writeSplayed refuses %j, and writes nothing", async (options, words) => {
  const root = join(tempDir(), "hdb");
  await expectFailure(writeSplayed(join(root, "t"), table, options), "InvalidOptionException", words);
  expect(existsSync(root)).toBe(false);
});
