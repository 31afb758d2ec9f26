import { join } from "node:path";
import { testOptions } from "#test-support/options.js";
import { tempDir } from "#test-support/temp.js";
import { fill, load, writePartition } from "../index.js";
import { trades } from "../testing/databases.js";

const sharing = { noQWriters: [true], signal: [new AbortController().signal] };
const base = { compress: { algorithm: "gzip" } };
const writing = {
  existing: ["merge"],
  changeSchema: [true],
  types: [{ size: "int" }],
  parted: ["sym", false],
  timeColumn: ["size", null],
  compress: [{ algorithm: "gzip" }, false],
  "compress.algorithm": ["gzip"],
  "compress.level": [1],
  "compress.blockSize": [4096],
  domain: ["sym"],
  dropAttributes: [true],
  ...sharing,
};

testOptions("writePartition", {
  call: (options) => writePartition(tempDir(), 1, { t: trades("A") }, options),
  base,
  valid: writing,
});
testOptions("fill", { call: (options) => fill(tempDir({ "1/.keep": "" }), options), valid: sharing });
testOptions("load", {
  call: (options) => load(tempDir(), "t", join(tempDir({ file: "date,sym,size\n" }), "file"), options),
  base,
  valid: {
    ...writing,
    timeZone: ["UTC"],
    dateOrder: ["dmy"],
    epochUnit: ["ms"],
    decimal: [","],
    separator: [","],
    partition: ["2026.01.05", 7, 7n, new Date(), false],
    partitionBy: ["date"],
    rename: [{ size: "volume" }],
    maxMemoryBytes: [2 ** 30],
    onProgress: [() => {}],
  },
});
