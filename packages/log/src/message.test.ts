import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { formatMessage, withContext } from "./index.js";
import { capture } from "./testing/capture.js";

const outputs = ["basic", "color", "syslog", "json"];
const seeded = { seed: 20261225, numRuns: rounds(100, 300) };

function messageOf(...args) {
  const { log, text } = capture({ format: "%m" });
  log.info(...args);
  return text().slice(0, -1);
}

test.each([
  [["Loaded {} rows from {}", 1200, "trade"], "Loaded 1200 rows from trade"],
  [["{}{}", 1, 2], "12"],
  [["a {} b {}", 1], "a 1 b {}"],
  [["a", 1, "b"], "a 1 b"],
  [["\\{} is {}", "empty"], "{} is empty"],
  [["\\{}"], "{}"],
  [["C:\\\\{}", "dir"], "C:\\dir"],
  [["{} {}", "{} \\{} $& %s", 2], "{} \\{} $& %s 2"],
  [["100%d {}", 1], "100%d 1"],
  [["{} {} {}", null, undefined, false], "null undefined false"],
  [["{}", 9223372036854775807n], "9223372036854775807"],
  [["{}", Symbol("s")], "Symbol(s)"],
  [["{}", new Map([["a", new Set([1])]])], "Map(1) { 'a' => Set(1) { 1 } }"],
  [["{}", { a: { b: { c: { d: [1, 2, 3, 4, 5, 6, 7] } } } }], "{ a: { b: { c: { d: [ 1, 2, 3, 4, 5, 6, 7 ] } } } }"],
  [["{}", new Date(0)], "1970-01-01T00:00:00.000Z"],
  [[["{}"], 1], "[ '{}' ] 1"],
  [[42], "42"],
  [[""], ""],
])("the arguments %o read %j", (args, expected) => {
  expect(messageOf(...args)).toBe(expected);
  expect(formatMessage(...args)).toBe(expected);
});

test("any text passes through any template unchanged", () => {
  const piece = fc.string({ unit: fc.constantFrom("a", " ", "%", "$", "東") });
  const argument = fc.string({ unit: fc.constantFrom("{", "}", "\\", "x") });
  fc.assert(
    fc.property(fc.array(fc.tuple(piece, argument)), (pairs) => {
      const template = pairs.map(([text]) => `${text}{}`).join("");
      expect(formatMessage(template, ...pairs.map(([, value]) => value))).toBe(pairs.flat().join(""));
    }),
    seeded,
  );
});

test("nothing is read when the level is off", () => {
  const { log, text } = capture();
  let reads = 0;
  const watched = new Proxy({}, { ownKeys: () => (reads++, []), get: () => void reads++ });
  log.debug(watched, "{}", watched);
  expect([reads, text()]).toEqual([0, ""]);
});

describe("fields", () => {
  test("come from bindings, the context and the call, and the nearest wins", () => {
    const { log, lines } = capture({ format: "%m" });
    const child = log.child({ a: 1, b: 1 }).child({ c: 1 });
    withContext({ user: "svc", b: 2, d: 2 }, () => child.info({ d: 3, e: [1], gone: undefined }, "got {}", "it"));
    log.info({ only: "fields" });
    expect(lines()).toEqual(["got it [ a: 1 ] [ b: 2 ] [ c: 1 ] [ d: 3 ] [ e: [ 1 ] ]", "[ only: fields ]"]);
  });
});

describe.each(outputs)("the %s logger", (output) => {
  const failure = () => new Error("rejected", { cause: new RangeError("too large") });

  test.each([
    ["last", () => ["Order {} failed", 7, failure()]],
    ["last, with a {} for it", () => ["Order {} failed: {}", 7, failure()]],
    ["first", () => [failure(), "Order {} failed", 7]],
    ["in a field", () => [{ result: { error: failure() } }, "Order {} failed", 7]],
    ["inside an argument", () => ["Order {} failed {}", 7, { result: [{ error: failure() }] }]],
  ])("prints the message, stack and cause of an error that is %s", (_, args) => {
    const { log, text } = capture({ output });
    log.error(...args());
    for (const part of ["Order 7 failed", "Error: rejected", "at failure", "RangeError: too large"]) {
      expect(text()).toContain(part);
    }
  });

  test("prints an error alone, one from another realm, and the members of an AggregateError", () => {
    const { log, text } = capture({ output });
    log.error(runInNewContext("new TypeError('foreign')"));
    log.error("All failed", new AggregateError([new Error("first", { cause: "plain text" })]));
    expect(text()).toMatch(/TypeError: foreign.*Error: first.*plain text/s);
  });

  test.each([[[]], [["secret"]]])("writes a line whatever the value, with redact %j", (redact) => {
    const fail = () => {
      throw new Error("no");
    };
    const cycle = { list: [] };
    cycle.list.push(cycle);
    const ownCause = new Error("loop");
    ownCause.cause = ownCause;
    const revoked = Proxy.revocable({}, {});
    revoked.revoke();
    let deep = {};
    for (let i = 0; i < 50_000; i++) deep = { deep };
    const values = [
      cycle,
      ownCause,
      deep,
      revoked.proxy,
      Object.create(null),
      Object.defineProperty({}, "bad", { get: fail, enumerable: true }),
      Object.defineProperty(new Error("x"), "message", { get: fail }),
      { toJSON: fail, toString: fail, [Symbol.for("nodejs.util.inspect.custom")]: fail },
      new Proxy({}, { ownKeys: fail, get: fail }),
      new BigInt64Array([1n]),
      Symbol("s"),
      fail,
    ];
    const { log, writes } = capture({ output, redact });
    for (const value of values) {
      log.info("kept {}", value);
      log.info({ value }, "kept");
      log.info(value, "kept");
    }
    expect(writes.filter((line) => line.includes("kept"))).toHaveLength(values.length * 3);
    if (output === "json") for (const line of writes) expect(JSON.parse(line).level).toBe(30);
  });

  test("masks a key at any depth and in any letter case, and leaves the caller's values alone", () => {
    class Session {
      authorization = "hunter2";
    }
    const build = () => {
      const value = {
        a: [{ Authorization: "hunter2", shown: "visible" }],
        map: new Map([["AUTHORIZATION", "hunter2"]]),
        set: new Set([new Session()]),
        query: new URLSearchParams({ authorization: "hunter2" }),
      };
      return Object.assign(value, { self: value });
    };
    const value = build();
    const headers = new Headers({ authorization: "hunter2" });
    const error = new Error("refused", { cause: Object.assign(new Error("inner"), { request: value }) });
    const { log, text, writes } = capture({ output, redact: ["authorization"] });
    log.info("{}", value);
    log.info("spare", headers);
    log.info({ value, headers, Authorization: "hunter2" }, "fields");
    withContext({ authorization: "hunter2" }, () => log.child({ value }).error("failed", error));
    expect(text()).not.toContain("hunter2");
    for (const line of writes) expect(line).toContain("[Redacted]");
    expect(writes[0]).toContain("visible");
    expect(writes[3]).toMatch(/Error: refused.*at .*Error: inner/s);
    expect(value).toEqual(build());
  });
});

test("a secret is masked wherever it is put in any data", () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      fc.record({ toKen: fc.constant("hunter2"), other: fc.jsonValue({ maxDepth: 1 }) }),
      fc.array(tie("tree"), { maxLength: 2 }),
      fc.record({ next: tie("tree") }),
    ),
  }));
  fc.assert(
    fc.property(tree, fc.constantFrom("basic", "json"), (value, output) => {
      const { log, text } = capture({ output, redact: ["TOKEN"] });
      log.info({ value }, "{}", value);
      expect(text()).not.toContain("hunter2");
    }),
    seeded,
  );
});

test("a dotted path masks its last key", () => {
  const { log, lines } = capture({ format: "%m", redact: ["req.headers.cookie"] });
  log.info("{}", { req: { headers: { cookie: "hunter2" } } });
  expect(lines()).toEqual(["{ req: { headers: { cookie: '[Redacted]' } } }"]);
});

describe("users' text", () => {
  test("has its line breaks indented and its control characters escaped", () => {
    expect(messageOf("{}", "a\r\nb\nc\rd\x1b[2J\x9b\u2028\u202e\te")).toBe(
      "a\n  b\n  c\\rd\\x1b[2J\\x9b\\u2028\\u202e\te",
    );
  });

  test("cannot start a second record from any part of a line", () => {
    const text = fc.string({ unit: fc.constantFrom("\n", "\r", "\x1b", "\0", "\x85", "\u2029", "x", " ") });
    fc.assert(
      fc.property(text, (value) => {
        const { log, lines } = capture();
        log.info(value);
        log.info("{}", value);
        log.process = value;
        withContext({ user: value, handle: value }, () => log.info({ [value]: value }, value, value, new Error(value)));
        expect(lines().filter((line) => !line.startsWith("  "))).toHaveLength(3);
        expect(lines().join("")).not.toMatch(/[\p{Cc}\u2029]/u);
      }),
      seeded,
    );
  });
});

test.each(["basic", "json"])("%s masks what an object prints from its private fields", (output) => {
  const headers = { authorization: "hunter2", accept: "visible" };
  class Client {
    readonly #headers = headers;
    [Symbol.for("nodejs.util.inspect.custom")]() {
      return { headers: this.#headers };
    }
  }
  const { log, writes } = capture({ output, redact: ["authorization"] });
  log.info("{}", new Client());
  log.info("{}", new Request("http://example.test/", { headers }));
  log.info("{}", { nested: new Response(null, { headers }) });
  expect(writes).toHaveLength(3);
  for (const line of writes) {
    expect(line).toContain("visible");
    expect(line).not.toContain("hunter2");
  }
});
