import { join } from "node:path";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";
import fc from "fast-check";

// Values are held as kdb+ stores them, with null for a null. Pools are small, so that conditions match and keys repeat.
const [INT, LONG] = [2 ** 31 - 1, 2n ** 63n - 1n];
export const DAY_NANOS = 86_400_000_000_000n;
const DAY_MS = 86_400_000;
const FIRST_DAY = 9_500;
const guid = (digit) => "00000000-0000-0000-0000-000000000000".replaceAll("0", digit);

export const POOLS = {
  boolean: [0, 1],
  guid: [null, guid("1"), guid("a"), guid("9")],
  byte: [0, 1, 32, 200, 255],
  short: [null, 32767, -32767, 0, -7, 3, 12, 100],
  int: [null, INT, -INT, 0, -1, 5, 6, 1_000_000],
  long: [null, LONG, -LONG, 0n, -1n, 7n, 2n ** 31n, 2n ** 32n, -(2n ** 32n) - 1n, 2n ** 53n + 1n, 2n ** 53n],
  real: [null, Infinity, -Infinity, 0, 1.5, -2.25, 1024],
  float: [null, Infinity, -Infinity, 0, -0, 0.1, 2.5, -7.75, 1e12, Math.PI],
  char: [null, 65, 66, 97, 122],
  symbol: [null, "A", "AB", "B", "a*", "é", "\uff21", "😀", "IBM.N"],
  timestamp: [
    null,
    LONG,
    -LONG,
    0n,
    -1n,
    299_999_999_999n,
    300_000_000_000n,
    9_500n * DAY_NANOS + 34_200_000_000_001n,
    -5_000n * DAY_NANOS + 7n,
  ],
  month: [null, INT, -INT, 0, -1, 311, 312, 314],
  date: [null, INT, -INT, 0, -1, 9_500, 9_501, 9_507],
  datetime: [null, Infinity, -Infinity, 0, -1, 299_999, 9_500 * DAY_MS + 34_200_001, 9_501 * DAY_MS],
  timespan: [null, LONG, -LONG, 0n, -1n, 34_200_000_000_000n, 34_200_000_000_001n, DAY_NANOS - 1n],
  minute: [null, INT, -INT, 0, -1, 570, 574, 575],
  second: [null, INT, -INT, 0, 34_200, 34_499, 34_500],
  time: [null, INT, -INT, 0, 34_200_000, 34_200_001, 86_399_999],
  string: ["", "a", "ab", "abc", "b?", "é"],
};

/** A datetime is held in milliseconds. */
export function vectorOf(type, values) {
  if (type === "string") return k.list(values.map((text) => k.string(text)));
  return k[type](type === "datetime" ? values.map((ms) => (ms === null ? null : ms / DAY_MS)) : values);
}

export const COLUMNS = {
  ...Object.fromEntries(Object.keys(POOLS).map((type) => [`c_${type}`, type])),
  time: "timestamp",
  clock: "timespan",
};

const ascending = (a, b) =>
  a === null || b === null ? Number(b === null) - Number(a === null) : a < b ? -1 : Number(a > b);
const missingValue = (type) => (type === "string" ? "" : type === "boolean" || type === "byte" ? 0 : null);

/** `time` counts eighths of its session. A time of day may run past midnight. */
const rowArbitrary = fc.record({
  ...Object.fromEntries(Object.entries(POOLS).map(([type, pool]) => [`c_${type}`, fc.constantFrom(...pool)])),
  time: fc.option(fc.nat(7)),
  clock: fc.option(fc.integer({ min: 0, max: 5 }).map((quarter) => (BigInt(quarter) * DAY_NANOS) / 4n)),
});

const partitionArbitrary = fc.record({
  rows: fc.array(rowArbitrary, { maxLength: 60, size: "max" }),
  /** Its session ends at this quarter of its day, and begins where the one before it ended. */
  end: fc.constantFrom(3n, 4n, 5n),
  attribute: fc.option(
    fc.oneof(
      fc.tuple(fc.constantFrom("parted", "grouped"), fc.constant("c_symbol")),
      fc.tuple(fc.constant("sorted"), fc.constantFrom("time", "clock", "c_long", "c_float", "c_int", "c_datetime")),
    ),
  ),
  compress: fc.constantFrom(undefined, { algorithm: "gzip" }, { algorithm: "ipc" }),
  missing: fc.subarray(Object.keys(COLUMNS), { maxLength: 3 }),
});

/** Writes the table `t` of a seed under `root`, and gives its rows as a read should. */
export async function writeRandomTable(root, seed) {
  const partitions = fc.sample(partitionArbitrary, { seed, numRuns: 4, unbiased: true });
  const all = [];
  let start = BigInt(FIRST_DAY) * DAY_NANOS;
  for (const [index, { rows, end, attribute, compress, missing }] of partitions.entries()) {
    const date = FIRST_DAY + [1, 2, 5, 6][index];
    const length = BigInt(date) * DAY_NANOS + (end * DAY_NANOS) / 4n - start;
    const absent = index === partitions.length - 1 ? [] : missing;
    const [mark, marked] = attribute ?? [];
    const stored = rows.map((row) => ({
      ...row,
      date,
      time: row.time === null ? null : start + (BigInt(row.time) * length) / 8n,
    }));
    start += length;
    if (mark && mark !== "grouped") stored.sort((a, b) => ascending(a[marked], b[marked]));
    const names = Object.keys(COLUMNS).filter((name) => !absent.includes(name));
    const columns = names.map((name) => {
      const vector = vectorOf(
        COLUMNS[name],
        stored.map((row) => row[name]),
      );
      return [name, name === marked ? k[mark](vector) : vector];
    });
    const folder = new Date(Date.UTC(2000, 0, 1 + date)).toISOString().slice(0, 10).replaceAll("-", ".");
    await writeSplayed(join(root, folder, "t"), k.table(new Map(columns)), { root, compress });
    const filler = Object.fromEntries(absent.map((name) => [name, missingValue(COLUMNS[name])]));
    all.push(...stored.map((row) => ({ ...row, ...filler })));
  }
  return all;
}
