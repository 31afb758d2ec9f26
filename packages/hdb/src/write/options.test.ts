import { testOptions } from "#test-support/options.js";
import { tempDir } from "#test-support/temp.js";
import { fill, writePartition } from "../index.js";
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
