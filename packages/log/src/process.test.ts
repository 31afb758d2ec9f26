import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { node, project, script, shell, start } from "./testing/child.js";

const numbered = (count, suffix) => Array.from({ length: count }, (_, i) => `${i} ${suffix}\n`).join("");
const notices = (stderr) => stderr.match(/Log lines are being dropped.*/g) ?? [];
const tokyo = `const plain = createLogger({ format: "%m" });
  for (let i = 0; i < 10_000; i++) plain.info("{} 東京 📈", i);`;

describe("the process-wide logger", () => {
  test("is silent, idle and light until it is used", async () => {
    const dir = project({
      "main.cjs": `const state = () => JSON.stringify([process.listenerCount("exit"), process.getActiveResourcesInfo()]);
        // On Node 24, importing node:util opens a standard stream, which counts as a resource.
        void [process.stdout, process.stderr];
        const before = state();
        const { log } = require("@kc/log");
        require("@kc/log/basic");
        const same = before === state();
        log.debug("off");
        console.log(same, Object.keys(require.cache).filter((file) => /pino|luxon/.test(file)));`,
    });
    expect(await node(dir, ["main.cjs"])).toMatchObject({ stdout: "true []\n", code: 0 });
  });

  test.each(["log", "consoleLogger"])("%s sends ERROR and FATAL to standard error", async (name) => {
    const dir = script(`import { consoleLogger } from "@kc/log/basic";
      for (const level of ["trace", "debug", "warn", "error", "fatal"]) ${name}[level]("{}", level);`);
    const { stdout, stderr } = await node(dir, ["main.mjs"], { env: { KDB_LOG_LEVEL: "debug" } });
    expect(stdout).toMatch(/^[\d.]{10} [\d:.]{12} DEBUG pid-\d+ \S+ 0 debug\n.* WARN {2}.* warn\n$/);
    expect(stderr).toMatch(/^.* ERROR .* error\n.* FATAL .* fatal\n$/);
  });

  test("reports a bad KDB_LOG_LEVEL without throwing, until setLogger is called", async () => {
    const dir = script(`log.info("kept"); try { log.setLogger(); } catch (error) { log.info(error.code); }`);
    const { stdout, stderr } = await node(dir, ["main.mjs", "-logSyslog"], { env: { KDB_LOG_LEVEL: "loud" } });
    expect(stdout).toMatch(/^<6> .* kept\n.* InvalidLogLevelException\n$/);
    expect(stderr).toMatch(/^Unknown log level "loud" in KDB_LOG_LEVEL.*\n$/);
  });

  test("keeps its order where both streams go to one place", async () => {
    const dir = script(`const [a, b] = [1, 2].map(() => createLogger({ format: "%m" }));
      a.info("1"); b.info("2"); a.info("3"); b.error("4"); a.info("5");`);
    expect((await shell(dir, '"$NODE" main.mjs 2>&1 | cat')).stdout).toBe("1\n2\n3\n4\n5\n");
  });
});

describe.each([
  ["a file", '"$NODE" main.mjs > out; cat out'],
  ["a pipe", '"$NODE" main.mjs | cat'],
  ["a socket", '"$NODE" main.mjs'],
])("through %s", (_, line) => {
  test.each(["", "process.exit(1)", "throw new Error('crash')", "Promise.reject(new Error('crash'))"])(
    "every line arrives when the program ends with `%s`",
    async (ending) => {
      const dir = script(`const plain = createLogger({ format: "%m" });
        process.on("exit", () => plain.info("early handler"));
        for (let i = 0; i < 2000; i++) plain.info("{} {}", i, "x".repeat(100));
        process.on("exit", () => plain.info("late handler"));
        plain.info("bye");
        ${ending}`);
      const { stdout } = await shell(dir, line);
      expect(stdout).toBe(`${numbered(2000, "x".repeat(100))}bye\nearly handler\nlate handler\n`);
    },
  );
});

test("an exit handler can be the first to log, also to a path and to process.stdout", async () => {
  const dir = script(`process.on("exit", () => {
      for (const destination of ["app.log", process.stdout]) createLogger({ format: "%m", destination }).info("last");
    });
    process.exit(0);`);
  expect([(await node(dir)).stdout, readFileSync(join(dir, "app.log"), "utf8")]).toEqual(["last\n", "last\n"]);
});

test("a worker thread's lines arrive when it exits", async () => {
  const dir = script(`import { isMainThread, Worker } from "node:worker_threads";
    if (isMainThread) new Worker(new URL(import.meta.url));
    else { log.info("from a worker"); process.exit(0); }`);
  expect((await node(dir)).stdout).toMatch(/from a worker\n$/);
});

describe("readers", () => {
  test("a slow one gets the same bytes", async () => {
    const dir = script(`${tokyo} process.exit(0);`);
    const reader = `const fs = require("fs"), chunk = Buffer.alloc(1001), cell = new Int32Array(new SharedArrayBuffer(4));
      for (let n; (n = fs.readSync(0, chunk)) > 0; Atomics.wait(cell, 0, 0, 2)) fs.writeSync(1, chunk, 0, n);`;
    const result = await shell(dir, '"$NODE" main.mjs | "$NODE" -e "$READER"', { env: { READER: reader } });
    expect(result).toEqual({ stdout: numbered(10_000, "東京 📈"), stderr: "", code: 0 });
  });

  test("one that quits costs lines, a count and one notice", async () => {
    const dir = script(`${tokyo} await plain.flush(); console.error("dropped", plain.dropped > 0);`);
    const { stdout, stderr } = await shell(dir, '{ "$NODE" main.mjs; echo "exit $?" >&2; } | head -n 1');
    expect(stdout).toBe("0 東京 📈\n");
    expect(stderr).toMatch(
      /^Log lines are being dropped \[ Destination: standard output \].*EPIPE.*\ndropped true\nexit 0\n$/,
    );
  });

  test.each([1, 3])(
    "one that stalls on descriptor %i is given up, and gets whole lines when it returns",
    async (fd) => {
      const dir = script(`const plain = createLogger({ format: "%m", maxBlockMs: 50, destination: ${fd} });
      for (let i = 0; i < 5000; i++) plain.info("{} {}", i, "東".repeat(333));
      await plain.flush();
      process.send(plain.dropped);
      process.once("message", () => {
        plain.info("back");
        process.disconnect();
      });`);
      const child = start(dir, process.execPath, ["main.mjs"], { stdio: ["ignore", "pipe", "pipe", "pipe", "ipc"] });
      const stderr = text(child.stderr);
      const [dropped] = await once(child, "message");
      let received = "";
      child.stdio[fd].setEncoding("utf8").on("data", (chunk) => (received += chunk));
      await expect.poll(() => received.split("\n").length).toBeGreaterThanOrEqual(5000 - dropped);
      child.send("go on");
      await once(child, "close");
      const lines = received.split("\n");
      expect(lines.splice(-2)).toEqual(["back", ""]);
      expect(dropped).toBeGreaterThan(0);
      expect(lines).toHaveLength(5000 - dropped);
      expect(lines.filter((line) => !/^\d+ 東{333}$/.test(line))).toEqual([]);
      expect(notices(await stderr)).toEqual([expect.stringContaining("took nothing for 50 ms")]);
    },
  );

  test("one that never reads a real pipe cannot stop the process from ending", async () => {
    const dir = script(`log.setLogger({ maxBlockMs: 50 });
      for (let i = 0; i < ${rounds(4000, 20_000)}; i++) log[i % 2 ? "info" : "error"]("line {}", i);`);
    const line = '{ "$NODE" main.mjs 2>&1; echo $? > done; } | until [ -s done ]; do sleep 0.1; done; cat done';
    expect((await shell(dir, line)).stdout).toBe("0\n");
  });
});

describe("a destination that fails costs lines, a count and one notice", () => {
  const cases = [
    ["a stream that throws", "{ write() { throw new Error('broken'); } }", "broken"],
    ["a stream that rejects", "{ async write() { throw new Error('broken'); } }", "broken"],
    ["a stream that errors", "new Writable({ write: (_, __, done) => done(new Error('broken')) })", "broken"],
    ...(existsSync("/dev/full") ? [["a full disk", "'/dev/full'", "ENOSPC"]] : []),
  ];

  test.each(cases)("%s", async (_, destination, cause) => {
    const dir = script(`import { Writable } from "node:stream";
      const broken = createLogger({ destination: ${destination} });
      for (let i = 0; i < 3; i++) { broken.info("a"); broken.error("b"); await broken.flush(); }
      console.log(broken.dropped);`);
    const { stdout, stderr, code } = await node(dir);
    expect([stdout, notices(stderr), code]).toEqual(["6\n", [expect.stringContaining(cause)], 0]);
  });

  test("a stream that falls 16 MB behind", async () => {
    const dir = script(`import { Writable } from "node:stream";
      const stuck = createLogger({ destination: new Writable({ write() {} }), format: "%m" });
      for (let i = 0; i < 20; i++) stuck.info("x".repeat(2 ** 20));
      console.log(stuck.dropped);`);
    const { stdout, stderr } = await node(dir);
    expect([stdout, notices(stderr)]).toEqual(["4\n", [expect.stringContaining("16 MB behind")]]);
  });
});

test("a logger that throws gives way to the default line, and one that rejects does not end the process", async () => {
  const dir =
    script(`for (const write of [() => { throw new Error("oops"); }, () => Promise.reject(new Error("later"))]) {
      const custom = createLogger({ output: "mine", loggers: [{ name: "mine", write }] });
      custom.info("one");
      custom.info("two");
    }`);
  const { stdout, stderr, code } = await node(dir);
  expect(stdout).toMatch(/^.* INFO .* one\n.* INFO .* two\n$/);
  expect(stderr).toBe(
    ["oops", "later"].map((cause) => `Logger failed [ Logger: mine ] [ Cause: ${cause} ]\n`).join(""),
  );
  expect(code).toBe(0);
});
