import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { startQStandIn } from "#test-support/q-stand-in.js";
import { tempDir } from "#test-support/temp.js";
import { k, toJs } from "../../index.js";
import { expectFailure } from "../../testing/helpers.js";
import { diskPath } from "../../testing/stated.js";
import { enumerate, readFile, writeFile, writeSplayed } from "../index.js";

const syms = (...values) => k.table({ sym: k.symbol(values) });
const domainOf = async (root) => (await readFile(join(root, "sym"))).values;
const run = promisify(execFile);
const built = (entry) => JSON.stringify(pathToFileURL(join(import.meta.dirname, "../../../dist", entry)));

/** A program that adds `count` symbols, and prints the code of its failure. */
const adding = (root, count, options = {}) => [
  "--input-type=module",
  "-e",
  `const [{ k }, { enumerate }] = await Promise.all([import(${built("index.js")}), import(${built("disk.js")})]);
   const symbols = k.symbol(Array.from({ length: ${count} }, (_, at) => "symbol" + at));
   await enumerate(${JSON.stringify(join(root, "sym"))}, [symbols], ${JSON.stringify(options)})
     .catch((error) => console.log(error.code, error.message));`,
];

test("new symbols are appended to the very same file, which loses an s attribute", async () => {
  const root = tempDir();
  await writeFile(join(root, "sym"), k.sorted(k.symbol(["b", "c"])));
  const { ino } = fs.statSync(join(root, "sym"));
  const [{ values, domain }] = await enumerate(join(root, "sym"), [k.symbol(["c", "a", "c"])]);
  expect([[...values], domain, fs.statSync(join(root, "sym")).ino]).toEqual([[1, 2, 1], "sym", ino]);
  expect(await readFile(join(root, "sym"))).toMatchObject({ values: ["b", "c", "a"], attribute: undefined });
});

test.each([
  ["\r\n", ["c"]],
  ["VO", ["c"]],
  ["VO", []],
])("the unfinished end %j is cut off by the next writer, which adds %j", async (tail, added) => {
  const root = tempDir();
  for (const symbol of ["a", "b"]) await writeSplayed(join(root, symbol), syms(symbol));
  fs.appendFileSync(join(root, "sym"), tail);
  await writeSplayed(join(root, "t"), syms("a", ...added));
  expect(fs.readFileSync(join(root, "sym"), "latin1").slice(8).split("\0")).toEqual(["a", "b", ...added, ""]);
});

test("a full disk leaves whole symbols", async () => {
  const root = tempDir();
  await writeSplayed(join(root, "t"), syms("a"));
  const { stdout } = await run("sh", ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, ...adding(root, 5000)]);
  expect(stdout).toMatch(/^FileAccessException .*EFBIG/);
  const [first, ...rest] = await domainOf(root);
  expect([first, rest.length > 100, fs.readFileSync(join(root, "sym")).at(-1)]).toEqual(["a", true, 0]);
  expect(rest).toEqual(rest.map((_, at) => `symbol${at}`));
});

test("without the addon, only a caller who states that no q writes there can add symbols", async () => {
  const root = tempDir();
  const add = async (...args) => (await run(process.execPath, ["--no-addons", ...adding(root, ...args)])).stdout;
  expect(await add(2)).toMatch(/^MissingDependencyException .*noQWriters/);
  expect([await add(2, { noQWriters: true }), await add(1), await domainOf(root)]).toEqual([
    "",
    "",
    ["symbol0", "symbol1"],
  ]);
});

test("a compressed domain is read, and never added to", async () => {
  const root = tempDir();
  await writeFile(join(root, "sym"), k.symbol(["a"]), { compress: { algorithm: "gzip" } });
  await writeSplayed(join(root, "t"), syms("a"));
  await expectFailure(writeSplayed(join(root, "t"), syms("b")), "UnsupportedFormatException", "compressed");
});

describeWith("python", "beside a stand-in for q", () => {
  test("a writer waits for q's lock, and then sees what q added", async () => {
    const root = tempDir();
    await writeSplayed(join(root, "t"), syms("a"));
    const q = startQStandIn(join(root, "sym"));
    await q("hold");
    const impatient = writeSplayed(join(root, "t"), syms("c"), { signal: AbortSignal.timeout(100) });
    await expect(impatient).rejects.toMatchObject({ name: "TimeoutError" });
    const writing = enumerate(join(root, "sym"), [k.symbol(["c", "b"])]);
    expect([await q("b"), [...(await writing)[0].values], await q("d c")]).toEqual([[1], [2, 1], [3, 2]]);
  });
});

test.each([
  ["the newest partition", "2026.01.09/trade", { parted: "sym" }],
  ["an old partition", "2026.01.01/trade", { parted: "sym", compress: { algorithm: "gzip" } }],
  ["a column with no index", "2026.01.01/other", {}],
  ["a table in the root", "names", {}],
  ["a segment", "disk/2026.01.01/trade", {}],
])("a restored domain is not added to when %s uses what it lost", async (_, path, options) => {
  const root = tempDir({ "par.txt": ".\ndisk" });
  const write = (dir, ...symbols) => writeSplayed(join(root, dir), syms(...symbols), { root, ...options });
  await write("2026.01.05/trade", "VOD");
  const saved = fs.readFileSync(join(root, "sym"));
  await write(path, "IBM", "VOD");
  await write("2026.01.06/trade", "VOD");
  fs.writeFileSync(join(root, "sym"), saved);
  await expectFailure(write("2026.01.07/trade", "MSFT"), "DomainTooShortException", join(root, path, "sym"));
  // A database that q wrote has no record of its count.
  fs.rmSync(join(root, ".sym.count$"));
  await expectFailure(write("2026.01.07/trade", "MSFT"), "DomainTooShortException", join(root, path, "sym"));
  expect(fs.readFileSync(join(root, "sym"))).toEqual(saved);
});

test("a restored domain is not added to when only the oldest of many rows use what it lost", async () => {
  const root = tempDir();
  const write = (day, symbol, rows = 1) =>
    writeSplayed(join(root, day, "t"), k.table({ ex: k.symbol([symbol]).take(new Uint8Array(rows)) }));
  await write("1", "a");
  const saved = fs.readFileSync(join(root, "sym"));
  await write("2", "b");
  await write("3", "a", 2 ** 22);
  await write("4", "a");
  fs.writeFileSync(join(root, "sym"), saved);
  fs.rmSync(join(root, ".sym.count$"));
  await expectFailure(write("5", "c"), "DomainTooShortException", join(root, "2", "t", "ex"));
});

test("nor when q has appended such rows to an old partition in place", async () => {
  const root = tempDir();
  for (const day of ["1", "2"]) await writeSplayed(join(root, day, "t"), syms("a"));
  // The folders must be older than the record, and the column newer.
  const record = join(root, ".sym.count$");
  const since = fs.statSync(join(root, "2")).ctimeMs + 1;
  fs.writeFileSync(record, JSON.stringify({ ...JSON.parse(fs.readFileSync(record)), checkedAt: since + 1000 }));
  const [column, saved] = [join(root, "1", "t", "sym"), fs.readFileSync(join(root, "sym"))];
  while (fs.statSync(column).ctimeMs < since) fs.writeFileSync(column, fs.readFileSync(column).fill(1, 4096, 4097));
  fs.writeFileSync(join(root, "sym"), saved);
  await expectFailure(writeSplayed(join(root, "3", "t"), syms("c")), "DomainTooShortException", column);
});

test("a domain that was cut in the middle of a symbol in use is not mended", async () => {
  const root = tempDir();
  for (const symbol of ["VOD", "IBM"]) await writeSplayed(join(root, symbol), syms(symbol));
  fs.truncateSync(join(root, "sym"), 14);
  await expectFailure(writeSplayed(join(root, "t"), syms("BP")), "DomainTooShortException", "IBM");
});

test("a database that was emptied on purpose takes new symbols", async () => {
  const root = tempDir();
  await writeSplayed(join(root, "1", "t"), syms("a", "b"));
  for (const name of ["1", "sym"]) fs.rmSync(join(root, name), { recursive: true });
  for (const symbol of ["c", "d"]) await writeSplayed(join(root, "1", "t"), syms(symbol));
  expect(await domainOf(root)).toEqual(["c", "d"]);
});

test("partitions that have not changed since the last append are not read again", async () => {
  const root = tempDir();
  for (const day of ["1", "2"]) await writeSplayed(join(root, day, "t"), syms("a"));
  // An index that is written in place, where nothing looks for it, shows whether the column is read.
  const column = fs.readFileSync(join(root, "1", "t", "sym")).fill(9, 4096, 4097);
  vi.setSystemTime(Date.now() + 60_000);
  onTestFinished(() => void vi.useRealTimers());
  await writeSplayed(join(root, "2", "t"), syms("b"));
  fs.writeFileSync(join(root, "1", "t", "sym"), column);
  await writeSplayed(join(root, "2", "t"), syms("c"));
  fs.rmSync(join(root, ".sym.count$"));
  await expectFailure(writeSplayed(join(root, "2", "t"), syms("d")), "DomainTooShortException", "uses 10");
});

describeWith("test data", "a database that was published with a short domain", () => {
  test("takes no new symbols", async () => {
    const root = tempDir();
    fs.cpSync(diskPath("short-sym-hdb"), root, { recursive: true });
    await expectFailure(writeSplayed(join(root, "2020.11.15", "t"), syms("NEW")), "DomainTooShortException", "flights");
  });
});

test.each([
  ["below the root", "hdb/a", "a"],
  ["beside the root", "a", "../a"],
])("a segment %s gets no domain of its own", async (_, segment, line) => {
  const dir = tempDir({ "hdb/par.txt": line });
  const table = join(dir, segment, "2026.01.05", "trade");
  await expectFailure(writeSplayed(table, syms("VOD")), "InvalidOptionException", join(dir, "hdb"));
  await expectFailure(writeSplayed(table, syms("VOD"), { root: join(dir, segment) }), "InvalidOptionException");
  await writeSplayed(table, syms("VOD"), { root: join(dir, "hdb") });
  expect(fs.readdirSync(join(dir, segment))).toEqual(["2026.01.05"]);
});

test("a segment far from its root gets no domain either, once its tables show that one exists", async () => {
  const [root, segment] = [tempDir(), join(tempDir(), "far", "away")];
  await writeSplayed(join(segment, "1", "t"), syms("VOD"), { root });
  await expectFailure(writeSplayed(join(segment, "2", "t"), syms("IBM")), "DomainTooShortException", "does not exist");
  expect(toJs(await readFile(join(root, "sym")))).toEqual(["VOD"]);
});

test("what is written in a shared database suits its other users", async () => {
  const root = tempDir();
  // Only root can give files to another user.
  const [uid, gid] = process.getuid() === 0 ? [4321, 4322] : [process.getuid(), process.getgid()];
  fs.chownSync(root, uid, gid);
  fs.chmodSync(root, 0o2775);
  await writeSplayed(join(root, "1", "t"), syms("a"));
  fs.chmodSync(join(root, "sym"), 0o660);
  await writeSplayed(join(root, "1", "t"), syms("b"));
  const access = (path) => (({ uid, gid, mode }) => [uid, gid, mode & 0o7777])(fs.statSync(join(root, path)));
  expect(["sym", "1", "1/t", "1/t/sym", "1/t/.d"].map(access)).toEqual(
    [0o660, 0o2775, 0o2775, 0o664, 0o664].map((mode) => [uid, gid, mode]),
  );
});
