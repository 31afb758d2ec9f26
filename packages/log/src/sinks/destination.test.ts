import { closeSync, createWriteStream, mkdirSync, openSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { Writable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { createLogger } from "../index.js";
import { capture } from "../testing/capture.js";

const plain = (destination) => createLogger({ destination, format: "%m", env: {}, argv: [] });
const read = (path) => readFileSync(path, "utf8");

test("lines are written once a turn, at 16 KB, and at once for an error", async () => {
  const { log, writes } = capture({ sync: false, format: "%m" });
  log.info("a");
  log.warn("b");
  expect(writes).toEqual([]);
  await nextTurn();
  expect(writes.splice(0)).toEqual(["a\nb\n"]);
  log.info("c");
  log.error("d");
  expect(writes.splice(0).join("")).toBe("c\nd\n");
  for (let i = 0; i < 40; i++) log.info("x".repeat(1023));
  expect(writes.map(({ length }) => length)).toEqual([16_384, 16_384]);
});

test("a path is made, appended to, and shared in order by the loggers that name it", async () => {
  const path = join(tempDir(), "new", "folder", "app.log");
  const [a, b] = [plain(path), plain(path)];
  a.info("1");
  b.info("2");
  a.info("3");
  await a.close();
  await b.child({}).close();
  b.info("4");
  await b.close();
  await b.close();
  const again = plain(path);
  again.info("5");
  await again.close();
  expect(read(path)).toBe("1\n2\n3\n4\n5\n");
});

test("reopen follows a rotation, and keeps the old file if the path cannot be opened", async () => {
  const path = join(tempDir(), "app.log");
  const log = plain(path);
  log.info("old");
  renameSync(path, `${path}.1`);
  log.reopen();
  log.info("new");
  renameSync(path, `${path}.2`);
  mkdirSync(path);
  expect(log.reopen).toThrow(expect.objectContaining({ code: "LogDestinationException" }));
  log.info("kept");
  await log.close();
  expect([read(`${path}.1`), read(`${path}.2`)]).toEqual(["old\n", "new\nkept\n"]);
});

test("a change of destination loses nothing, and a descriptor is left open", async () => {
  const dir = tempDir();
  const fd = openSync(join(dir, "b"), "w");
  const log = plain(join(dir, "a"));
  log.info("first");
  log.setLogger({ destination: fd });
  await log.close();
  closeSync(fd);
  expect([read(join(dir, "a")), read(join(dir, "b"))]).toEqual(["first\n", expect.stringMatching(/^Logging enabled/)]);
});

test("flush waits for a stream", async () => {
  const path = join(tempDir(), "app.log");
  const stream = createWriteStream(path);
  const log = plain(stream);
  for (let i = 0; i < 20_000; i++) log.info("line {}", i);
  await log.flush();
  expect(read(path).split("\n")).toHaveLength(20_001);
  stream.end();
});

test("flush gives up on a stream that takes nothing", async () => {
  const { log } = capture({ destination: new Writable({ write() {} }), maxBlockMs: 10 });
  log.info("stuck");
  await expect(log.flush()).resolves.toBeUndefined();
});
