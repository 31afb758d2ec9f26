// A process of its own that writes one day of the large table, as an end-of-day job would.
import { writePartition } from "@kc/hdb";
import { tradesOf } from "./trades.js";

const [root, partition, version] = process.argv.slice(2) as [string, string, string];
const compress = Number(version) % 3 === 0 ? ({ algorithm: "gzip", level: 1 } as const) : false;
await writePartition(
  root,
  partition,
  { trade: tradesOf(partition, Number(version)) },
  { compress, existing: "replace" },
);
