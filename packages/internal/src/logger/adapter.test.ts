import { Console } from "node:console";
import { Writable } from "node:stream";
import pino from "pino";
import { expect, test, vi } from "vitest";
import winston from "winston";
import { adaptLogger, rule } from "../index.js";

function collector() {
  const lines = [];
  const stream = new Writable({ write: (chunk, _, done) => done(void lines.push(String(chunk).trimEnd())) });
  return { stream, lines, records: () => lines.map((line) => JSON.parse(line)) };
}

const failure = () => Object.assign(new Error("db down"), { code: "EDOWN" });

test("pino gets the whole message, the error as err, and follows its level", () => {
  const { stream, records } = collector();
  const target = pino(stream);
  const logger = adaptLogger(target);
  logger.error("Job {} failed at {}", 7n, "/a%d", failure());
  logger.warn({ id: 1 }, "Error - {}", failure());
  logger.debug("hidden");
  expect(logger.isLoggingAt("DEBUG")).toBe(false);
  target.level = "debug";
  logger.debug("shown {}", { a: 1 });
  const err = { message: "db down", code: "EDOWN", stack: expect.stringContaining("adapter.test") };
  expect(records()).toMatchObject([
    { level: 50, msg: "Job 7 failed at /a%d", err },
    { level: 40, msg: "Error - Error: db down", id: 1, err },
    { level: 20, msg: "shown { a: 1 }" },
  ]);
});

test.each([
  { name: "npm", levels: winston.config.npm.levels, expected: ["error", "warn", "error"] },
  { name: "syslog", levels: winston.config.syslog.levels, expected: ["error", "warning", "crit"] },
])("winston with $name levels gets the message and the stack, whatever % it holds", ({ levels, expected }) => {
  const { stream, records } = collector();
  const format = winston.format.combine(winston.format.splat(), winston.format.json());
  const transports = [new winston.transports.Stream({ stream })];
  const logger = adaptLogger(winston.createLogger({ levels, format, transports }).child({ app: "a" }));
  logger.error("Handler failed [ URL: {} ]", "/caf%c3%a9", failure());
  logger.warn({ id: 1 }, "Slow {}", 5);
  logger.fatal(failure());
  logger.trace("hidden");
  const stack = expect.stringContaining("adapter.test");
  expect(records()).toMatchObject([
    { level: expected[0], message: "Handler failed [ URL: /caf%c3%a9 ] db down", code: "EDOWN", stack, app: "a" },
    { level: expected[1], message: "Slow 5", id: 1 },
    { level: expected[2], message: "db down", stack },
  ]);
  expect(logger.isLoggingAt("debug")).toBe(false);
});

test("console prints the error, no stack for trace, and no forged line", () => {
  const { stream, lines } = collector();
  const logger = adaptLogger(new Console(stream));
  logger.trace("a {}", "b\nERROR forged");
  logger.fatal("Job {} failed", 7, failure());
  logger.error("GET {}", "/%d", failure());
  expect(lines).toEqual([
    "a b\n  ERROR forged",
    expect.stringMatching(/^Job 7 failed Error: db down\n +at /),
    expect.stringMatching(/^GET \/%d Error: db down\n +at /),
  ]);
});

test("a logger of @kc/log's shape gets the templates", () => {
  const whole = { trace() {}, debug() {}, info() {}, warn() {}, error() {}, fatal() {}, isLoggingAt: () => true };
  expect(adaptLogger(whole)).toBe(whole);
});

test("a problem goes to the nearest method, and a logger that fails is reported once", () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const error = vi.fn(() => {
    throw new Error("disk full");
  });
  const logger = adaptLogger({ info: error, warn: error, error });
  logger.warn("a {}", 1);
  logger.fatal("b");
  expect(error.mock.calls).toEqual([["a 1"], ["b"]]);
  expect(warn.mock.calls).toEqual([["The logger failed: disk full", { code: "KC_LOGGER_FAILED" }]]);
  expect(adaptLogger(logger)).toBe(logger);
  warn.mockRestore();
});

test("the rule takes loggers and nothing else", () => {
  expect([console, pino(), { info() {}, warn() {}, error() {} }].map(rule.logger.test)).toEqual([true, true, true]);
  expect([{}, { error() {} }, "info", true, () => {}].some(rule.logger.test)).toBe(false);
});
