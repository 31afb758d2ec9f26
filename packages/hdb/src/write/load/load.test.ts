import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DuckDBInstance } from "@duckdb/node-api";
import { k, toCsv, toJson } from "@kc/kdb";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { check, load, loadDir, streamParquet, writePartition } from "../../index.js";
import { copyOf, realPath } from "../../testing/databases.js";
import { contentOf, expectFailure } from "../../testing/helpers.js";

function fileOf(content, name = "file.csv") {
  const path = join(tempDir(), name);
  writeFileSync(path, content);
  return path;
}

const read = async (root, table = "trade", options) => (await loadDir(root)).read(table, options);
const rowsOf = async (...args) => JSON.parse(toJson(await read(...args)));
const typesOf = async (root) => (await loadDir(root)).table("trade").columns.map(({ name, type }) => `${name} ${type}`);

async function loaded(content, options, root = join(tempDir(), "hdb")) {
  await load(root, "trade", fileOf(content), options);
  return root;
}

/** A database whose table has no rows yet. */
async function withTable(types = { time: "timestamp", sym: "symbol", price: "float", size: "long" }) {
  const root = tempDir();
  await writePartition(root, "2026.01.01", { trade: k.table([], types) });
  return root;
}

const CLEAN = `time,sym,price,size
2026-01-13T09:30:00.123456789,NA,1234.5,1000
2026-01-05T10:00:00,0700,,5
2026-01-05T09:00:00,0700,0.25,
`;
const ROWS = [
  { date: "2026-01-05", sym: "0700", time: "2026-01-05T09:00:00.000000000Z", price: 0.25, size: null },
  { date: "2026-01-05", sym: "0700", time: "2026-01-05T10:00:00.000000000Z", price: null, size: 5 },
  { date: "2026-01-13", sym: "NA", time: "2026-01-13T09:30:00.123456789Z", price: 1234.5, size: 1000 },
];
const semicolons = CLEAN.replaceAll(",", ";")
  .replace("1234.5", "1.234,5")
  .replace("0.25", "0,25")
  .replace("1000", "1.000");

test("a file makes a new table, split by date, sorted and typed", async () => {
  const root = join(tempDir(), "hdb");
  const progress = [];
  const result = await load(root, "trade", fileOf(CLEAN, "[a]*?'.csv"), {
    onProgress: ({ rows }) => progress.push(rows),
  });
  const partitions = [
    { partition: "2026.01.05", rows: 2 },
    { partition: "2026.01.13", rows: 1 },
  ];
  expect([result, progress, await rowsOf(root)]).toEqual([{ rows: 3, partitions }, [2, 3], ROWS]);
  expect(await typesOf(root)).toEqual(["date date", "sym symbol", "time timestamp", "price float", "size long"]);
  expect(await check(root, { deep: true })).toEqual([]);
});

test.each([
  ["gzipped", gzipSync(CLEAN)],
  ["with semicolons and decimal commas", semicolons],
  ["with tabs, CRLF and a byte-order mark", `\ufeff${CLEAN.replaceAll(",", "\t").replaceAll("\n", "\r\n")}`],
  ["with line ends of both kinds", CLEAN.replace("\n", "\r\n")],
  [
    "with a title, empty rows and separators at the ends",
    `Trades, in GBP\n,,,\n${CLEAN.replaceAll("\n", ",\n\n ,,\n")}\x1a`,
  ],
  ["with quotes and spaces", CLEAN.replace("1234.5", '"1,234.50"').replace(/,(0700|NA|sym),/g, ', "$1",')],
  ["with headers in another case and order", CLEAN.replace("sym", " SYM").replace(/^([^,]+),([^,]+)/gm, "$2,$1")],
  ["in q's spelling", CLEAN.replaceAll("-", ".").replaceAll("T", "D").replace(",,", ",0n,").replace(/,\n/, ",0Nj\n")],
  [
    "with dates that prove their order",
    CLEAN.replace(/2026-01-(\d\d)T/g, "1/$1/2026 ").replace("10:00:00", "10:00 AM"),
  ],
  ["with its header twice", CLEAN.replace("5\n", "5\ntime,sym,price,size\n")],
  ["with offsets", CLEAN.replace("T10:00:00", "T00:30:00-09:30").replace("T09:00:00", " 09:00 UTC")],
])("a file %s loads like a clean one", async (_, content) => {
  expect(await rowsOf(await loaded(content, {}, await withTable()))).toEqual(ROWS);
  expect(await rowsOf(await loaded(content))).toEqual(ROWS);
});

describe("a bad row is an error with its line, and nothing is written", () => {
  test.each([
    ["2026-01-05,A,1,1.5", "'1.5' in the column size"],
    ["2026-01-05,A,1,9223372036854775808", "column size"],
    ["2026-01-05,A,cheap,1", "column price"],
    ['2026-01-05,A,"1,234",1', "decimal"],
    ["2026-02-30,A,1,1", "column time"],
    ["2026-01-05 25:00,A,1,1", "column time"],
    ["46027,A,1,1", "spreadsheet"],
    ["05/01/2026,A,1,1", "dateOrder"],
    ["1767605400,A,1,1", "epochUnit"],
    [",A,1,1", "no partition"],
    ["2026-01-05,A,1", "fewer fields"],
    ["2026-01-05,A,1,1,1", "field 5"],
    ['2026-01-05,"A,1,1', "quote"],
    ['2026-01-05,A,1,"1\n2026-01-05,A,1,1', "quote"],
  ])("%s", async (row, words) => {
    const root = await withTable();
    const before = contentOf(root);
    const file = fileOf(Buffer.from(`Title\ntime,sym,price,size\n\n2026-01-05,"A\n\nB",1,1\n${row}\n`, "latin1"));
    await expectFailure(load(root, "trade", file), "InvalidRowException", "line 7", words);
    expect(contentOf(root)).toEqual(before);
  });

  test("among numbers in a new table too", async () => {
    const root = join(tempDir(), "hdb");
    const file = fileOf("date,price\n2026-01-05,1\n2026-01-05,oops\n2026-01-05,2\n");
    await expectFailure(load(root, "trade", file), "InvalidRowException", "line 3", "types");
    expect(existsSync(root)).toBe(false);
  });
});

test.each([
  ["", {}, "InvalidRowException", "header"],
  ["2026-01-05,A,1,1\n", {}, "InvalidRowException", "header"],
  [Buffer.from(`\ufeff${CLEAN}`, "utf16le"), {}, "InvalidRowException", "UTF-8"],
  [Buffer.from(CLEAN.replace("NA", "Zürich"), "latin1"), {}, "InvalidRowException", "line 2 is not text in UTF-8"],
  [gzipSync(CLEAN).subarray(0, 60), {}, "InvalidRowException", "Cannot load"],
  [CLEAN.replace("price", "px"), {}, "InvalidTableException", "px"],
  [CLEAN.replace("price", "Size"), {}, "InvalidTableException", "two of its columns"],
  ["time;sym;price;size\n2026-01-05;A;1.234;1", {}, "InvalidRowException", "decimal"],
  ["time\tsym\tprice\tsize\n2026-01-05\tA\t1.234\t1", {}, "InvalidRowException", "decimal"],
  [CLEAN, { partition: "2026.01.05", partitionBy: "time" }, "InvalidRowException", "line 2"],
  [CLEAN, { timeZone: "Mars/Base" }, "InvalidOptionException", "Mars/Base"],
  [CLEAN, { rename: { px: "price" } }, "ColumnDoesNotExistException", "px"],
  [CLEAN, { partition: false }, "InvalidOptionException", "partitioned"],
])("refusal %# names its cause", async (content, options, code, words) => {
  await expectFailure(load(await withTable(), "trade", fileOf(content), options), code, words);
});

test.each([
  ["05/01/26 09:00", { dateOrder: "dmy" }, "2026-01-05T09:00:00.000000000Z"],
  ["5 Jan 2026 12:00 am", {}, "2026-01-05T00:00:00.000000000Z"],
  ["1767603600.5", { epochUnit: "s", timeZone: "Asia/Tokyo" }, "2026-01-05T09:00:00.500000000Z"],
  ["1767603600123456789", { epochUnit: "ns" }, "2026-01-05T09:00:00.123456789Z"],
  ["2026-01-05 08:00:00.000000001", { timeZone: "Asia/Tokyo" }, "2026-01-04T23:00:00.000000001Z"],
  ["2026-01-05T08:00:00Z", { timeZone: "Asia/Tokyo" }, "2026-01-05T08:00:00.000000000Z"],
  ["2026-03-08 01:59", { timeZone: "America/New_York" }, "2026-03-08T06:59:00.000000000Z"],
  ["2026-03-08 03:00", { timeZone: "America/New_York" }, "2026-03-08T07:00:00.000000000Z"],
])("%s with %j is read in UTC, and goes to that date", async (text, options, time) => {
  expect(await rowsOf(await loaded(`time,sym\n${text},A`, options))).toEqual([
    { date: time.slice(0, 10), sym: "A", time },
  ]);
});

test.each(["2026-03-08 02:30:00", "2026-11-01 01:30:00"])("%s in New York is no one instant", async (text) => {
  await expectFailure(
    loaded(`time\n${text}`, { timeZone: "America/New_York" }),
    "InvalidRowException",
    "line 2",
    "offset",
  );
});

test.each([
  ["code,sector\nVOD,Telecom,x\nBP,Energy,y\nAZN,Health,z\n", "line 2 has 'x' in field 3"],
  ["code,,sector\nVOD,Vodafone,Telecom\nBP,BP plc,Energy\n", "line 2 has 'Vodafone' in field 2"],
  ["VOD,1,2\nBP,3,4\n", "header"],
  ["sym,size\nVOD,1\nBP,2\nTotal,3\n", "totals"],
  ["sym,time\nVOD,30:00.1\n", "line 2"],
])("%j is refused, since no reading of it is sure", async (content, words) => {
  await expectFailure(loaded(content, { partition: false }), "InvalidRowException", words);
});

test("a last symbol that is called TOTAL is a row like any other", async () => {
  const root = await loaded("Sizes, in lots\nsym,size,n\nVOD,1,0\nBP,2,0\nTOTAL,4,0\n", { partition: false });
  expect((await rowsOf(root)).map(({ sym }) => sym)).toEqual(["VOD", "BP", "TOTAL"]);
});

test("a zone leaves a second column of times of day as it is only if the caller says so", async () => {
  const [content, timeZone] = ["date,time,sent\n2026-01-05,09:30,09:29\n", "Europe/Paris"];
  await expectFailure(loaded(content, { timeZone }), "InvalidOptionException", "sent", "types");
  const root = await loaded(content, { timeZone, types: { sent: "time" } });
  expect(await rowsOf(root)).toEqual([{ date: "2026-01-05", time: "08:30:00.000", sent: "09:29:00.000" }]);
});

test.each([
  ["in order", ["05,09:00", "05,10:00", "06,08:00"], [0, 1, 2]],
  ["in order but for a null", ["05,09:00", "05,", "05,10:00"], [1, 0, 2]],
  ["in order until a day comes again", ["05,10:00", "06,11:00", "05,09:00"], [2, 0, 1]],
])("times that are %s are stored in order", async (_, rows, order) => {
  const root = await loaded(`date,time,sym,id\n${rows.map((row, id) => `2026-01-${row},A,${id}`).join("\n")}`);
  expect((await rowsOf(root)).map(({ id }) => id)).toEqual(order);
});

test("a date and a time of day are taken together", async () => {
  const content = "Date,Time\n20260105,08:00:00.5\n";
  const inTokyo = await loaded(content, { timeZone: "Asia/Tokyo" });
  expect(await rowsOf(inTokyo)).toEqual([{ date: "2026-01-04", time: "23:00:00.500" }]);
  const stamped = await loaded(content, {}, await withTable({ time: "timestamp" }));
  expect(await rowsOf(stamped)).toEqual([{ date: "2026-01-05", time: "2026-01-05T08:00:00.500000000Z" }]);
});

test("accountants' negative numbers are read, and amounts with a unit do not become symbols", async () => {
  const root = await loaded('date,pnl\n2026-01-05,"(1,200.50)"\n2026-01-05,3-\n');
  expect((await rowsOf(root)).map(({ pnl }) => pnl)).toEqual([-1200.5, -3]);
  await expectFailure(loaded("date,price\n2026-01-05,$1.50\n"), "InvalidRowException", "$1.50");
});

test("values beyond the sample widen a new table's types", async () => {
  const rows = "2026-01-05;700;1;09:00;\n".repeat(5000);
  const root = await loaded(`date;code;price;at;late\n${rows}2026-01-05;0005;1,5;09:00:00.000001;x\n`);
  expect(await typesOf(root)).toEqual(["date date", "code symbol", "price float", "at timespan", "late symbol"]);
});

test("rows that exist stop every day's load, unless they are merged or replaced", async () => {
  const root = await loaded(CLEAN);
  const late = "When,sym,price,size,note\n2026-01-02,A,1,1,x\n2026-01-05 09:30,0700,1,2,y\n";
  const rename = { when: "time", note: null };
  await expectFailure(loaded(late, { rename }, root), "PartitionHasRowsException", "2026.01.05");
  expect(await rowsOf(root)).toEqual(ROWS);
  const sizes = async (existing) =>
    (await rowsOf(await loaded(late, { rename, existing }, root))).map(({ size }) => size);
  expect([await sizes("merge"), await sizes("replace")]).toEqual([
    [1, null, 2, 5, 1000],
    [1, 2, 1000],
  ]);
});

test.each([
  ["2026.01", ["2026.01"]],
  [2025, ["2025", "2026"]],
])("a database with the partition %s keeps its kind of partitions", async (partition, partitions) => {
  const root = tempDir();
  await writePartition(root, partition, { news: [{ id: 1 }] });
  const db = await loadDir(await loaded(CLEAN, {}, root));
  expect([db.partitions, await db.count("trade"), await db.count("news")]).toEqual([partitions, 3, 1]);
});

test("a signal leaves nothing behind", async () => {
  const [root, stop] = [await withTable(), new AbortController()];
  const options = { signal: stop.signal, onProgress: () => stop.abort("enough") };
  await expect(loaded(CLEAN, options, root)).rejects.toBe("enough");
  expect(readdirSync(root).filter((name) => !name.includes("sym"))).toEqual(["2026.01.01"]);
});

test("any table that is written as CSV or Parquet loads as it was", async () => {
  const nullable = (values) => fc.option(values, { freq: 4 });
  const [count, nanos] = [fc.integer({ min: -20_000, max: 20_000 }), fc.bigInt(-(2n ** 62n), 2n ** 62n)];
  const word = fc.stringMatching(/^[a-zé][\w ,;"|\n]{0,8}[a-z]$/);
  const values = {
    boolean: fc.boolean(),
    short: nullable(count),
    long: nullable(nanos),
    real: nullable(fc.float().filter((value) => value !== 0)),
    float: nullable(fc.double().filter((value) => value !== 0)),
    symbol: word,
    string: word,
    guid: nullable(fc.uuid()),
    timestamp: nullable(nanos),
    month: nullable(fc.nat(999)),
    date: nullable(count),
    datetime: nullable(count.map((hours) => hours / 8)),
    timespan: nullable(nanos),
    second: nullable(fc.nat(86_399)),
    time: nullable(fc.nat(86_399_999)),
  };
  const types = Object.fromEntries(Object.keys(values).map((name) => [name, name]));
  const tables = fc.array(fc.record(values, { noNullPrototype: true }), { minLength: 20, maxLength: 30 });
  const property = fc.asyncProperty(tables, async (rows) => {
    const table = k.table(rows, types);
    // Parquet has a duration as a bare count, and a load takes one unit for all of them.
    const counted = k.table(new Map(table.columns.slice(0, -2).map((name) => [name, table.column(name)])));
    const pieces = [];
    for await (const piece of streamParquet([counted])) pieces.push(piece);
    for (const [given, content] of [
      [table, toCsv(table)],
      [counted, Buffer.concat(pieces)],
    ]) {
      const own = Object.fromEntries(given.columns.map((name) => [name, name]));
      const root = await loaded(content, { types: own, partition: false, epochUnit: "ns" });
      expect(await rowsOf(root)).toEqual(JSON.parse(toJson(given)));
    }
  });
  await fc.assert(property, { seed: 24, numRuns: rounds(1, 15), endOnFailure: true });
});

test("Parquet gives a new table its types, and must fit an old one exactly", async () => {
  const file = join(tempDir(), "trades.parquet");
  const duck = await DuckDBInstance.create();
  await (
    await duck.connect()
  ).run(`COPY (SELECT TIMESTAMPTZ '2026-01-05 09:00:00+01' AS "Time", '0700' AS sym,
    0.1::DOUBLE AS price, 5 AS size, [1.5::DOUBLE] AS bids) TO '${file}'`);
  duck.closeSync();
  const root = await loaded(readFileSync(file), { timeZone: "Asia/Tokyo" });
  expect(await typesOf(root)).toEqual([
    "date date",
    "sym symbol",
    "time timestamp",
    "price float",
    "size int",
    "bids list",
  ]);
  expect(await rowsOf(root)).toMatchObject([{ time: "2026-01-05T08:00:00.000000000Z", bids: [1.5] }]);
  await expectFailure(
    loaded(readFileSync(file), { types: { price: "real" } }),
    "InvalidRowException",
    "row 1",
    "price",
  );
});

describeWith("test data", "a CSV file that kdb+ made a table of", () => {
  const forms = [
    ["as it is", (text) => text],
    [
      "from a German spreadsheet",
      (text) =>
        `\ufeffExport\r\n${text
          .replaceAll(",", ";")
          .replace(/(?<=(?:^|;)-?\d+)\.(?=\d)/gm, ",")
          .replaceAll("\n", "\r\n")}`,
    ],
    ["gzipped, with its header in capitals", (text) => gzipSync(text.replace(/.*/, (header) => header.toUpperCase()))],
  ];
  describe.each([
    ["Daily.csv", "gzip-hdb", "Daily", { partition: "2022.06.17" }],
    ["test.csv", "all-types", "splayedTable", {}],
  ])("%s", (name, database, table, options) => {
    test.each(forms)("loads equal to it %s", async (_, resave) => {
      const root = copyOf(database);
      const expected = await read(root, table);
      const file = fileOf(resave(readFileSync(realPath("csv", name), "utf8")));
      await load(root, table, file, { ...options, existing: "replace" });
      const found = await read(root, table);
      for (const column of expected.columns) {
        const [a, b] = [found, expected].map((each) => JSON.parse(toJson(each.column(column))));
        // q prints seven digits of a float.
        const differs = (value, at) =>
          value !== a[at] && !(typeof value === "number" && Math.abs(a[at] / value - 1) < 1e-6);
        const row = Array.from(b).findIndex(differs);
        expect([column, a.length, a[row], found.column(column).attribute]).toEqual([
          column,
          b.length,
          b[row],
          expected.column(column).attribute,
        ]);
      }
    });
  });
});
