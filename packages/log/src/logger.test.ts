import { hostname, userInfo } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import { createLogger, formatMessage, levels, LogError, withContext } from "./index.js";
import { capture } from "./testing/capture.js";

const me = userInfo().username;
const at = (time) => vi.useFakeTimers({ toFake: ["Date"], now: new Date(time) });
const logEachLevel = (log) => levels.forEach((level) => log[level.toLowerCase()]("m"));
afterEach(() => void vi.useRealTimers());

describe("lines", () => {
  test.each([undefined, "%d %t %l %p %u %h %m"])("the format %s gives the default line", (format) => {
    at("2026-12-25T15:23:41.053Z");
    const { log, lines } = capture({ format });
    log.info("one");
    log.process = "feed";
    log.info("two");
    withContext({ user: "svc", handle: 7 }, () => log.info("three"));
    vi.setSystemTime(new Date("2025-01-02T03:04:05.006Z"));
    log.error("four");
    expect(lines()).toEqual([
      `2026.12.25 15:23:41.053 INFO  pid-${process.pid} ${me} 0 one`,
      `2026.12.25 15:23:41.053 INFO  feed ${me} 0 two`,
      "2026.12.25 15:23:41.053 INFO  feed svc 7 three",
      `2025.01.02 03:04:05.006 ERROR feed ${me} 0 four`,
    ]);
  });

  test("the other patterns, and the text between them", () => {
    at("2026-12-25T15:23:41.453Z");
    const { log, text } = capture({ format: "%P|%n|<%H> 5%%m %m%m" });
    log.info("%d");
    const [stamp, span, rest] = text().split("|");
    expect(stamp).toMatch(/^2026\.12\.25D15:23:41\.453\d{3}000$/);
    expect(span).toMatch(/^0D15:23:41\.453\d{3}000$/);
    expect(rest).toBe(`<${hostname()}> 5%m %d%d\n`);
  });

  test("%P is finer than a millisecond, and does not go back", () => {
    const { log, lines } = capture({ format: "%P" });
    for (let i = 0; i < 2000; i++) log.info("");
    expect(lines()).toEqual(lines().toSorted());
    expect(new Set(lines().map((line) => line.slice(-6))).size).toBeGreaterThan(10);
  });

  test.each([
    ["Europe/London", "2026-03-29T00:59:59.999Z", ["2026.03.29 00:59:59.999", "2026.03.29 02:00:00.000"]],
    ["Asia/Kolkata", "2026-12-31T18:29:59.999Z", ["2026.12.31 23:59:59.999", "2027.01.01 00:00:00.000"]],
    ["UTC-3", "2026-01-01T00:00:00.000Z", ["2025.12.31 21:00:00.000", "2025.12.31 21:00:00.001"]],
  ])("a millisecond passes in %s", (timezone, time, expected) => {
    at(time);
    const { log, lines } = capture({ timezone, format: "%d %t" });
    log.info("");
    vi.setSystemTime(Date.now() + 1);
    log.info("");
    expect(lines()).toEqual(expected);
  });
});

describe("context", () => {
  test("holds across await, apart for each request, and ends with it", async () => {
    const { log, lines } = capture({ format: "%u %h %m" });
    const serve = (user, handle) => withContext({ user, handle }, () => sleep(1).then(() => log.info(user)));
    await Promise.all([serve("svc", 1), serve("bob", 2)]);
    log.info("after");
    expect(lines().sort()).toEqual(["svc 1 svc", "bob 2 bob", `${me} 0 after`].sort());
  });

  test("shows a user assigned later, and adds to an outer one", () => {
    const { log, lines } = capture({ format: "%u %h %m" });
    const context = { user: "anonymous", handle: 3 };
    const result = withContext(context, () => {
      context.user = "svc";
      return withContext({ order: 7 }, () => (log.info("placed"), "done"));
    });
    expect([result, ...lines()]).toEqual(["done", "svc 3 placed [ order: 7 ]"]);
  });
});

describe("levels", () => {
  test.each([
    [{}, "INFO"],
    [{ argv: ["-e"] }, "DEBUG"],
    [{ argv: ["--port", "1", "--e"] }, "DEBUG"],
    [{ argv: ["-env", "e"] }, "INFO"],
    [{ env: { KDB_LOG_LEVEL: "" } }, "INFO"],
    [{ env: { KDB_LOG_LEVEL: " Warn\r" }, argv: ["-e"] }, "WARN"],
    [{ env: { KDB_LOG_LEVEL: "warn" }, level: "trace" }, "TRACE"],
  ])("%j starts at %s", (options, level) => {
    const { log, lines } = capture({ format: "%l", ...options });
    logEachLevel(log);
    const enabled = levels.slice(levels.indexOf(level));
    expect(log.level).toBe(level);
    expect(lines()).toEqual(enabled.map((name) => name.padEnd(5)));
    expect(levels.filter((name) => log.isLoggingAt(name.toLowerCase()))).toEqual(enabled);
  });

  test("children follow, unless they set their own", () => {
    const { log, lines } = capture({ format: "%p %m" });
    const [follower, own] = [log.child({}), log.child({})];
    const grandchild = own.child({});
    own.setLevel("error");
    log.setLevel("debug");
    log.process = "feed";
    const { debug } = follower;
    debug("shown");
    grandchild.warn("hidden");
    expect([log, follower, own, grandchild].map(({ level }) => level)).toEqual(["DEBUG", "DEBUG", "ERROR", "ERROR"]);
    expect(lines()).toEqual(["feed shown"]);
  });
});

describe("setLogger", () => {
  test("announces, keeps earlier settings, and reaches existing children", () => {
    const { log, lines } = capture({ format: "%m" });
    const child = log.child({ a: 1 });
    log.setLogger();
    log.setLevel("warn");
    log.setLogger({ output: "syslog" });
    child.warn("hello");
    log.setLogger({ output: undefined, level: undefined });
    expect(lines()).toEqual([
      "Logging enabled [ Level: INFO ] [ Current Logger: basic ]",
      "<6> Logging enabled [ Level: WARN ] [ Current Logger: syslog ]",
      "<4> hello [ a: 1 ]",
      "Logging enabled [ Level: INFO ] [ Current Logger: basic ]",
    ]);
  });

  test.each([
    [{ level: "loud" }, "InvalidLogLevelException", /"loud".*TRACE, DEBUG, INFO, WARN, ERROR, FATAL/],
    [{ env: { KDB_LOG_LEVEL: "7" } }, "InvalidLogLevelException", /KDB_LOG_LEVEL/],
    [{ format: "%m %x" }, "InvalidLogPatternException", /"%x".*%d %t/],
    [{ format: "%m 5%", output: "json" }, "InvalidLogPatternException", /"%"/],
    [{ format: "%q", formatters: { pattern: () => [] } }, "InvalidLogPatternException", /"%q"/],
    [{ timezone: "Mars/Olympus" }, "InvalidOptionException", /Mars\/Olympus/],
    [{ output: "xml" }, "InvalidOptionException", /'xml'.*color, syslog, json, basic/],
    [{ levle: "info" }, "InvalidOptionException", /levle. Did you mean level/],
    [{ redact: "password" }, "InvalidOptionException", /list of keys/],
    [{ redact: ["*.password"] }, "InvalidOptionException", /key alone/],
    [{ maxBlockMs: NaN }, "InvalidOptionException", /maxBlockMs must be .* not NaN/],
    [{ loggers: [{ name: "x" }] }, "InvalidOptionException", /name, when, write/],
    [{ destination: {} }, "InvalidOptionException", /a path/],
    [{ destination: import.meta.dirname }, "LogDestinationException", /EISDIR/],
    [{ destination: 99_999 }, "LogDestinationException", /EBADF/],
  ])("refuses %o and changes nothing", (options, code, message) => {
    const { log, lines } = capture({ format: "%p %m", process: "before" });
    const refusal = expect.objectContaining({ code, message: expect.stringMatching(message) });
    expect(() => log.setLogger({ process: "after", ...options })).toThrow(refusal);
    expect(() => createLogger(options)).toThrow(LogError);
    log.info("still here");
    expect(lines()).toEqual(["before still here"]);
  });
});

describe("loggers", () => {
  test.each([
    [{}, [], "basic"],
    [{ KDB_COLORS: "1", KDB_LOG_SYSLOG: "1", KDB_LOG_JSON: "1" }, [], "color"],
    [{ KDB_LOG_SYSLOG: "true" }, ["-logJson"], "syslog"],
    [{ KDB_COLORS: "", KDB_LOG_SYSLOG: "0", KDB_LOG_JSON: "yes" }, [], "json"],
    ...["-", "--"].flatMap((dashes) => [
      [{}, [`${dashes}logColors`], "color"],
      [{}, [`${dashes}logSyslog`], "syslog"],
      [{}, [`${dashes}logJson`], "json"],
    ]),
  ])("%j with %j picks %s", (env, argv, name) => {
    expect(capture({ env, argv }).log.output).toBe(name);
  });

  test("color marks the level, unless NO_COLOR is set", () => {
    const [bright, plain] = [{}, { NO_COLOR: "1" }].map((env) => capture({ output: "color", format: "%l %m", env }));
    for (const { log } of [bright, plain]) logEachLevel(log);
    expect(bright.lines()).toEqual([
      "INFO  m",
      "\x1b[1;33mWARN \x1b[0m m",
      "\x1b[1;31mERROR\x1b[0m m",
      "\x1b[4;31mFATAL\x1b[0m m",
    ]);
    expect(plain.lines()).toEqual(["INFO  m", "WARN  m", "ERROR m", "FATAL m"]);
  });

  test("syslog starts every line with its priority", () => {
    const { log, lines } = capture({ output: "syslog", format: "%m", level: "trace" });
    logEachLevel(log);
    log.warn("a\n<0> b");
    expect(lines()).toEqual(["<7> m", "<7> m", "<6> m", "<4> m", "<3> m", "<2> m", "<4> a", "<4>   <0> b"]);
  });

  test("the user's come first, and get the formatter, descriptor, level and message", () => {
    const calls = [];
    const write = (formatter, fd, level, message) => void calls.push([formatter(level, message), fd]);
    const loggers = [
      { name: "never", when: () => false, write },
      { name: "named", write },
      { name: "mine", when: () => true, write },
    ];
    const { log, text } = capture({ loggers, format: "%l [%h] %m", env: { KDB_COLORS: "1" }, redact: ["pin"] });
    log.info("a {}", { pin: 1 });
    log.error("failed", new Error("why", { cause: new Error("because") }));
    expect([log.output, text()]).toEqual(["mine", ""]);
    expect(calls).toEqual([
      [["INFO ", "[0]", "a { pin: '[Redacted]' }"], 1],
      [["ERROR", "[0]", expect.stringMatching(/^failed\n {2}Error: why\n +at .*because/s)], 2],
    ]);
    expect(capture({ loggers, output: "named" }).log.output).toBe("named");
  });

  test("text that one of them returns goes to the destination", () => {
    const { log, lines } = capture({
      output: "tsv",
      loggers: [{ name: "tsv", write: (_, __, ...rest) => rest.join("\t") }],
    });
    log.warn("a {}", 1);
    expect(lines()).toEqual(["WARN\ta 1"]);
  });

  test("each formatter can be replaced", () => {
    const formatters = {
      default: (level, message, { user }) => [level, formatMessage("{}: {}", user, message)],
      pattern: (_, message) => ["pattern", message],
    };
    const { log, lines } = capture({ formatters, output: "color" });
    log.warn("a {}", 1);
    log.setLogger({ format: "%m" });
    expect(lines()).toEqual([`\x1b[1;33mWARN\x1b[0m ${me}: a 1`, expect.stringMatching(/^pattern Logging enabled/)]);
  });

  test("a formatter that logs does not loop", () => {
    const { log, lines } = capture({ formatters: { default: (_, message) => (log.info("inner"), [message]) } });
    log.info("outer");
    expect(lines()).toEqual(["inner", "inner", "inner", "outer"]);
  });
});
