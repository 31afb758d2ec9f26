import { readFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import pino from "pino";
import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { createLogger, withContext } from "../index.js";
import { capture } from "../testing/capture.js";
import { packageDir, script, shell } from "../testing/child.js";

const quiet = { env: {}, argv: [] };

function collector() {
  const records = [];
  return { records, write: (line) => records.push(JSON.parse(line)) };
}

test("a line has pino's level, time and msg, and who logged it", () => {
  const { log, records } = capture({ output: "json", process: "feed", level: "trace" });
  log.trace("100%s {}", "a\nb");
  log.process = "hdb";
  log.info({ err: new Error("no message given") });
  withContext({ user: "svc", handle: 4, id: "r1" }, () => log.child({ a: 1 }).fatal({ b: [2] }, "gone"));
  const time = expect.closeTo(Date.now(), -5);
  expect(records()).toEqual([
    { level: 10, time, processId: "feed", user: userInfo().username, handle: 0, msg: "100%s a\nb" },
    expect.objectContaining({ processId: "hdb", msg: "no message given" }),
    { level: 60, time, processId: "hdb", user: "svc", handle: 4, a: 1, id: "r1", b: [2], msg: "gone" },
  ]);
});

test("values keep their meaning, and 64-bit integers their digits", () => {
  const { log, text } = capture({ output: "json" });
  const shared = { n: -9223372036854775807n };
  log.info({ v: [shared, shared, new Map([[1, new Set(["a"])]]), new Date(0), new BigInt64Array([2n ** 62n])] }, "m");
  const twice = '{"n":-9223372036854775807},'.repeat(2);
  expect(text()).toContain(`"v":[${twice}{"1":["a"]},"1970-01-01T00:00:00.000Z",[4611686018427387904]]`);
});

test("a field cannot replace the level, the user or the message", () => {
  const { log, records } = capture({ output: "json" });
  withContext({ user: "svc" }, () => log.info({ level: 60, user: "root", msg: "forged" }, "real"));
  expect(records()).toMatchObject([{ level: 30, user: "svc", msg: "real", _level: 60, _user: "root", _msg: "forged" }]);
});

test("a value that would grow without end is cut short", () => {
  let value = {};
  for (let i = 0; i < 60; i++) value = { left: value, right: value };
  const { log, records } = capture({ output: "json" });
  log.info({ value }, "m");
  expect(records()[0].value.right).toBe("[Truncated]");
});

test("an instance that is turned off stays off", () => {
  const stream = collector();
  createLogger({ ...quiet, pino: pino({ level: "silent" }, stream) }).fatal("m");
  createLogger({ ...quiet, pino: pino({ enabled: false }, stream) }).fatal("m");
  expect(stream.records).toEqual([]);
});

test("an existing instance keeps its bindings, serializers and level, and sees no secret", () => {
  const stream = collector();
  const seen = [];
  const serializers = {
    login: (login) => (seen.push(login), { name: login.name.toUpperCase(), more: { token: "hunter2" } }),
    card: (card) => card.digits.slice(-4),
  };
  const instance = pino({ level: "debug", base: { app: "feed" }, serializers }, stream);
  const log = createLogger({ pino: instance, redact: ["token"], ...quiet });
  expect([log.output, log.level]).toEqual(["json", "DEBUG"]);
  log.setLevel("trace");
  log.trace({ login: { name: "svc", token: "hunter2" }, card: { number: "hunter2" } }, "in");
  expect(seen).toEqual([{ name: "svc", token: "[Redacted]" }]);
  expect(stream.records).toMatchObject([
    { app: "feed", login: { name: "SVC" }, card: expect.stringMatching(/^\[Unreadable/), msg: "in" },
  ]);
  expect(JSON.stringify(stream.records)).not.toContain("hunter2");
  expect(instance.level).toBe("debug");
});

test("pino.multistream routes by level", () => {
  const [all, errors] = [collector(), collector()];
  const destination = pino.multistream([{ stream: all }, { level: "error", stream: errors }]);
  const log = createLogger({ output: "json", destination, ...quiet });
  log.info("a");
  log.error("b");
  expect([all, errors].map(({ records }) => records.map(({ msg }) => msg))).toEqual([["a", "b"], ["b"]]);
});

test.each(["destination", "pino"])("a transport works as the %s option", async (option) => {
  const file = join(tempDir(), "out.log");
  const transport = pino.transport({ target: "pino/file", options: { destination: file, sync: true } });
  await new Promise((resolve) => transport.once("ready", resolve));
  const log = createLogger({ output: "json", [option]: option === "pino" ? pino(transport) : transport, ...quiet });
  log.info("through a {}", "worker");
  await log.flush();
  await expect.poll(() => readFileSync(file, "utf8")).toContain('"msg":"through a worker"');
  await new Promise((resolve) => transport.once("close", resolve).end());
});

test("pino-pretty reads the output of a real process", async () => {
  const dir = script(`log.info("Loaded {} rows", 12);
    log.error("Order {} failed", 7, new Error("rejected", { cause: new Error("too large") }));`);
  const env = { PRETTY: join(packageDir, "node_modules", "pino-pretty", "bin.js") };
  const { stdout } = await shell(dir, '"$NODE" main.mjs --logJson 2>&1 | "$NODE" "$PRETTY" --no-colorize', { env });
  expect(stdout).toMatch(
    /^\[[\d:.]+\] INFO: Loaded 12 rows\n.*\] ERROR: Order 7 failed\n.*Error: rejected.*too large/s,
  );
});
