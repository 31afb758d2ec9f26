import { join } from "node:path";
import { beforeEach, describe } from "vitest";
import { testOptions } from "#test-support/options.js";
import { tempDir } from "#test-support/temp.js";
import { check, loadDir, replace } from "./index.js";
import { sharedDatabaseOf, trades } from "./testing/databases.js";
import { collect } from "./testing/helpers.js";

const root = sharedDatabaseOf({ "2026.01.02/t": trades("A") });
const signal = [new AbortController().signal];

testOptions("check", {
  call: (options) => check(root(), options),
  valid: { deep: [true], signal },
});
testOptions("replace", {
  call: (options) => replace(tempDir(), join(tempDir(), "target"), options),
  valid: { root: ["hdb"] },
});

const open = (options) => loadDir(root(), options);
const counting = {
  partition: ["2026.01.02", ["2026.01.02"], 7, 7n],
  partitions: "anything",
  where: [{ sym: "A" }],
  from: ["2026-01-02"],
  to: ["2026-01-03"],
  timeColumn: ["date"],
  timeZone: ["Asia/Tokyo"],
  principal: ["ann"],
  onError: [() => {}],
  signal,
};
const reading = { ...counting, columns: [["sym"]], offset: [1], limit: [1], maxResultBytes: [1000] };

testOptions("loadDir", {
  call: open,
  valid: { scripts: [false], maxResultBytes: [1000], maxGroups: [10], maxTotalBytes: [1000], cacheBytes: [0] },
});
describe("a database", () => {
  let db;
  beforeEach(async () => void (db = await open()));

  testOptions("Database.count", { call: (options) => db.count("t", options), valid: counting });
  testOptions("Database.read", { call: (options) => db.read("t", options), valid: reading });
  testOptions("Database.scan", {
    call: (options) => collect(db.scan("t", options)),
    valid: { ...reading, batchSize: [1] },
  });
  testOptions("Database.query", {
    call: (options) => db.query("t", options),
    valid: { ...reading, by: ["sym", ["sym"], {}], select: [{}], orderBy: ["sym", ["sym"], {}], maxRows: [1] },
  });
});
