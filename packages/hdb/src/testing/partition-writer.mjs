// Writes versions of two tables into partitions, and prints each version that it finished. Every row of a version can be
// worked out from the version's number, and each version brings new symbols.
// With a step, it writes once and is killed just before that change to the disk.
import { injectFaults } from "./faults.mjs";

const { k } = await import("@kc/kdb");
const { writeSplayed } = await import("@kc/kdb/disk");
const { writePartition } = await import("../../dist/index.js");

const settings = JSON.parse(process.argv[2]);
const { root, first, partitions, rows = 50, count = Infinity, killAt, splayed, existing = "replace" } = settings;
let changes = 0;
injectFaults(() => (++changes === killAt ? "SIGKILL" : undefined));

for (let version = first; version < first + count; version++) {
  const row = Int32Array.from({ length: rows }, (_, index) => index);
  const sym = k.symbol(Array.from(row, (index) => `${version}-${index % 7}`));
  const table = k.table({ row, sym, version: row.map(() => version) });
  const partition = version % partitions;
  const compress = [undefined, { algorithm: "gzip" }, { algorithm: "ipc" }][splayed ? 0 : version % 3];
  const write = splayed
    ? writeSplayed(`${root}/${partition}/trade`, table, { parted: "sym" })
    : writePartition(root, partition, { trade: table, quote: table }, { compress: compress ?? false, existing });
  console.log(
    await write.then(
      () => version,
      (error) => `${error.code} ${error.message}`,
    ),
  );
}
