import pino from "pino";
import { expect, test } from "vitest";
import { testOptions } from "#test-support/options.js";
import { createLogger } from "./index.js";
import { capture } from "./testing/capture.js";

const stream = { write() {} };
const base = { destination: stream };
const valid = {
  level: ["info"],
  output: ["basic"],
  format: ["%m"],
  process: ["feed"],
  destination: [stream, "app.log", 1],
  sync: [true],
  maxBlockMs: [10],
  timezone: ["UTC"],
  redact: [["password"]],
  sourcePathExcludePrefixes: [["."]],
  loggers: [[]],
  formatters: [{}],
  "formatters.default": [() => []],
  "formatters.pattern": [() => []],
  pino: [pino({}, stream)],
  env: [{}],
  argv: [[]],
};

testOptions("createLogger", { base, valid, call: (options) => createLogger(options).close() });
testOptions("Log.setLogger", { base, valid, call: (options) => capture().log.setLogger(options) });
testOptions("Log.child", {
  valid: { level: ["info"], serializers: [{}] },
  call: (options) => capture().log.child({}, options),
});

test("a misspelt `when` of a custom logger is refused", () => {
  expect(() => createLogger({ loggers: [{ name: "a", wehn: () => true, write() {} }] })).toThrow("Did you mean when?");
});
