import { k } from "@kc/kdb";
import { sharedPath } from "#test-support/needs.js";
import { POOLS, vectorOf } from "./random-tables.js";

const ROWS = 14;
const cycled = (pool) => Array.from({ length: ROWS }, (_, row) => pool[row % pool.length]);

const MORE = {
  guid: ["00112233-4455-6677-8899-aabbccddeeff"],
  symbol: ["VOD 261218C00100000", "@ES#"],
  string: ["more than twelve bytes, é", 'a "quote", a comma\nand a line'],
};

/** A table that has every type, each with its null and its infinities, and nested columns. */
export function everyType() {
  const simple = Object.entries(POOLS).map(([type, pool]) => [
    `c_${type}`,
    vectorOf(type, cycled([...pool, ...(MORE[type] ?? [])])),
  ]);
  return k.table({
    ...Object.fromEntries(simple),
    c_floats: k.list(cycled([k.float([]), k.float([1.5, null, Infinity]), k.float([2])])),
    c_symbols: k.list(cycled([k.symbol(["A", null, "é"]), k.symbol([])])),
    c_times: k.list(cycled([k.timestamp([null, "2026-01-04T09:30:00.000000001"])])),
  });
}

const REAL = [
  "all-types",
  "anymap-hdb",
  "appended-hdb",
  "empty-hdb",
  "flat",
  "flights-hdb",
  "gzip-hdb",
  "ipc-compressed-hdb",
  "lz4",
  "monthly-hdb",
  "nested",
  "sorted-hdb",
];

/** Every database that a real kdb+ wrote and that is not damaged, as a name and a folder. */
export const realDatabases = () => [
  ...REAL.map((name) => [name, sharedPath("kdb", "disk", name)]),
  ["order-book", sharedPath("kdb", "order-book", "hdb")],
];
