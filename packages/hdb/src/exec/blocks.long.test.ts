// Days of several blocks, in which the facts that are remembered about each block decide what is read.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { k, Timestamp } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";
import fc from "fast-check";
import { expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { loadDir } from "../index.js";
import { markParted, overwrite } from "../testing/databases.js";
import { expectSameRows, openDuckDb } from "../testing/duckdb.js";
import { DAY_NANOS } from "../testing/random-tables.js";

const ROWS = 140_000;
const NAMES = ["A", "B", "C", "D", "E"];
const SECOND = 1_000_000_000n;
const LAYOUTS = [
  { folder: "2026.01.01", isParted: true },
  { folder: "2026.01.02", isSorted: true },
  { folder: "2026.01.05", isParted: true, compress: { algorithm: "gzip" } },
  { folder: "2026.01.06" },
];
const FIRST = k.timestamp("2026-01-01").value;

/** Each session starts on the evening before. A few rows are late or have no time, unless the day is sorted. */
async function writeDays(root, sql, seed) {
  const lines = [];
  for (const [index, { folder, isParted, isSorted, compress }] of LAYOUTS.entries()) {
    const start = k.timestamp(LAYOUTS[index - 1]?.folder ?? "2025.12.31").value + 72_000n * SECOND;
    const rows = Array.from({ length: ROWS }, (_, row) => {
      const noise = Math.imul(row + seed * 7919 + index, 0x9e3779b1) >>> 8;
      const second = Math.floor(row / 2) - (isSorted || noise % 997 ? 0 : noise % (1 + Math.floor(row / 2)));
      const isNull = isSorted ? row < 3 : noise % 9973 === 0;
      return {
        time: isNull ? null : start + BigInt(second) * SECOND,
        sym: NAMES[Math.clz32(noise % 1024) - 22] ?? (index < 2 ? "OLD" : "A"),
        price: noise % 1000,
      };
    });
    if (isParted) rows.sort((a, b) => b.sym.localeCompare(a.sym));
    const [time, sym] = [k.timestamp(rows.map((row) => row.time)), k.symbol(rows.map((row) => row.sym))];
    const table = k.table({
      time: isSorted ? k.sorted(time) : time,
      sym: isParted && index > 0 ? k.parted(sym) : sym,
      price: k.float(rows.map((row) => row.price)),
    });
    await writeSplayed(join(root, folder, "t"), table, { root, compress });
    // The first day has an index in a layout that is not known.
    if (index === 0) markParted(join(root, folder, "t", "sym"));
    for (const row of rows) lines.push(`${lines.length},${row.time ?? ""},${row.sym},${row.price}\n`);
  }
  const path = join(tempDir(), "rows.csv");
  writeFileSync(path, lines.join(""));
  await sql(
    `create or replace table t as from read_csv('${path}', columns = { n: 'int', time: 'bigint', sym: 'text', price: 'double' })`,
  );
}

const [FIRST_PRICE, LAST_PRICE] = [
  "first(price order by time nulls last, n)",
  "last(price order by time nulls first, n)",
];
const QUESTIONS = [
  [{ by: "sym", columns: ["time", "price"] }, `select sym, max(time), ${LAST_PRICE} from $ group by 1 order by 1`],
  [
    { by: "sym", columns: ["price"], timeColumn: null },
    "select sym, last(price order by n) from $ group by 1 order by 1",
  ],
  [
    { by: "sym", select: { a: { first: "price" }, b: { last: "price" } } },
    `select sym, ${FIRST_PRICE}, ${LAST_PRICE} from $ group by 1 order by 1`,
  ],
  [{ by: "sym", columns: [] }, "select distinct sym from $ order by 1"],
  [{ select: { b: { last: "price" } } }, `select ${LAST_PRICE} from $`],
  [
    {
      by: ["sym", { column: "time", every: "PT1H" }],
      select: { a: { first: "price" }, b: { max: "price" }, n: { count: "*" } },
    },
    `select sym, time - time % ${3_600n * SECOND}, ${FIRST_PRICE}, max(price), count(*) from $ group by 1, 2 order by 1, 2 nulls first`,
  ],
  [
    { columns: ["time", "price"], orderBy: { desc: "time" }, limit: 10 },
    "select time, price from $ order by time desc nulls last, n limit 10",
  ],
  [
    { columns: ["time"], orderBy: [{ desc: "price" }, "sym"], limit: 10 },
    "select time from $ order by price desc, sym, n limit 10",
  ],
  [{ columns: ["time", "sym"], offset: 65_530, limit: 10 }, "select time, sym from $ order by n limit 10 offset 65530"],
];

const instant = fc.option(
  fc.integer({ min: -8, max: 6 * 48 }).map((step) => FIRST + (BigInt(step) * DAY_NANOS) / 48n),
  { nil: undefined, freq: 2 },
);
const call = fc.record({
  question: fc.constantFrom(...QUESTIONS),
  bounds: fc.tuple(instant, instant).map(([a, b]) => (a > b ? [b, a] : [a, b])),
  sym: fc.option(fc.subarray([...NAMES, "OLD", "NONE"], { minLength: 1, maxLength: 3 }), { nil: undefined, freq: 2 }),
  price: fc.constantFrom(undefined, undefined, 3, 900),
  onError: fc.constantFrom(undefined, (error) => expect.unreachable(error.message)),
  database: fc.nat(2),
});

test("parted, sorted and compressed days agree with DuckDB, with any cache, and after they are overwritten", async () => {
  const [sql, root, other] = [await openDuckDb(), tempDir(), tempDir()];
  await writeDays(root, sql, 0);
  const databases = await Promise.all([undefined, 0, 2 ** 21].map((cacheBytes) => loadDir(root, { cacheBytes })));
  const property = fc.asyncProperty(
    call,
    async ({ question: [options, statement], bounds, sym, price, onError, database }) => {
      const [from, to] = options.timeColumn === null ? [] : bounds;
      const tests = [
        "true",
        from && `time >= ${from}`,
        to && `time < ${to}`,
        sym && `sym in ('${sym.join("', '")}')`,
        price && `price < ${price}`,
      ];
      const filter = {
        from: from && new Timestamp(from),
        to: to && new Timestamp(to),
        where: { sym, price: price && { lt: price } },
      };
      const expected = await sql(statement.replace("$", `t where ${tests.filter(Boolean).join(" and ")}`));
      expectSameRows(await databases[database].query("t", { ...options, ...filter, onError }), expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: rounds(30, 250), endOnFailure: true });
  await writeDays(other, sql, 1);
  overwrite(other, root);
  await fc.assert(property, { seed: 2, numRuns: rounds(10, 60), endOnFailure: true });
}, 300_000);
