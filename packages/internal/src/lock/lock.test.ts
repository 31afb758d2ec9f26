import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { lockFile, recoverFolder } from "../index.js";

// The holder is compiled once, because a loader of TypeScript would take most of each child's time.
const { buildSync } = createRequire(createRequire(import.meta.url).resolve("tsup"))("esbuild");
const entryPoints = [join(import.meta.dirname, "../testing/lock-holder.mjs")];
const [holder] = buildSync({ entryPoints, bundle: true, format: "esm", platform: "node", write: false }).outputFiles;

function start(...args) {
  const script = join(tempDir({ "holder.mjs": holder.text }), "holder.mjs");
  const child = spawn(process.execPath, [script, ...args], { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

async function holderOf(path) {
  const child = start(path);
  expect(String(await once(child.stdout, "data"))).toBe("held\n");
  return child;
}

async function kill(child) {
  child.kill("SIGKILL");
  await once(child, "exit");
}

/** Changes what the holder of the lock of `a` says about itself, and when it last gave a sign of life. */
function disguise(dir, { owner, beacon = true, silentMs = 0 }) {
  const held = join(dir, ".kc-lock.a$", "held");
  const [id] = fs.readdirSync(held);
  const parts = id.split(".");
  const folder = join(held, parts.with(1, owner(parts[1].split("-")).join("-")).join("."));
  fs.renameSync(join(held, id), folder);
  if (!beacon) for (const name of fs.readdirSync(folder)) fs.rmSync(join(folder, name));
  fs.utimesSync(folder, new Date(), new Date(Date.now() - silentMs));
}

const inContainer = ([, , , started]) => ["otherhost", "otherscope", 1, started];

test("a held lock refuses a second taker by any name, goes to one that waits, and leaves nothing behind", async () => {
  const dir = tempDir({ a: "" });
  fs.symlinkSync("a", join(dir, "link"));
  const first = await lockFile(join(dir, "a"));
  const waiting = lockFile(join(dir, "a"), { waitMs: 30_000 });
  expect(await lockFile(join(dir, "link"), { waitMs: 20 })).toBeUndefined();
  await expect(lockFile(join(dir, "a"), { waitMs: 30_000, signal: AbortSignal.abort("stop") })).rejects.toBe("stop");
  await first.release();
  const second = await waiting;
  await first.release();
  await expect(first.write("late")).rejects.toThrow("its lock");
  expect([first.isHeld(), second.isHeld(), await lockFile(join(dir, "a"))]).toEqual([false, true, undefined]);
  await second.write("new", { mode: 0o600 });
  await second.release();
  expect([fs.readdirSync(dir).sort(), fs.readFileSync(join(dir, "a"), "utf8")]).toEqual([["a", "link"], "new"]);
});

test("processes that add to one number lose no addition", async () => {
  const path = join(tempDir({ a: "0" }), "a");
  const count = rounds(25, 500);
  await Promise.all([1, 2, 3].map(() => once(start(path, String(count)), "exit")));
  expect(fs.readFileSync(path, "utf8")).toBe(String(3 * count));
});

test("a holder in another container keeps the lock however long it is paused, and loses it on dying", async () => {
  const dir = join(tempDir({ [`${"deep/".repeat(30)}a`]: "" }), "deep/".repeat(30));
  const child = await holderOf(join(dir, "a"));
  child.kill("SIGSTOP");
  disguise(dir, { owner: inContainer, silentMs: 3_600_000 });
  await recoverFolder(dir);
  expect(await lockFile(join(dir, "a"))).toBeUndefined();

  await kill(child);
  disguise(dir, { owner: inContainer });
  const takers = (await Promise.all([1, 2, 3, 4].map(() => lockFile(join(dir, "a"))))).filter(Boolean);
  expect(takers).toHaveLength(1);
  await takers[0].release();
  expect(fs.readdirSync(dir)).toEqual(["a"]);
});

test("where sockets cannot be made, a process id that has been reused does not keep the lock", async () => {
  const dir = tempDir();
  const child = await holderOf(join(dir, "a"));
  child.kill("SIGSTOP");
  disguise(dir, { owner: (parts) => parts, beacon: false, silentMs: 3_600_000 });
  expect(await lockFile(join(dir, "a"))).toBeUndefined();
  await kill(child);
  disguise(dir, { owner: (parts) => parts.with(2, process.pid) });
  await recoverFolder(dir);
  expect(fs.readdirSync(dir)).toEqual([]);
});

test("a holder on another machine is displaced after a long silence, and can then no longer write", async () => {
  const dir = tempDir({ a: "old" });
  const stalled = await lockFile(join(dir, "a"));
  const elsewhere = { owner: inContainer, beacon: false };
  let resume, started;
  const hasStarted = new Promise((resolve) => (started = resolve));
  async function* slowly() {
    started();
    yield await new Promise((resolve) => (resume = () => resolve(Buffer.from("stale"))));
  }
  disguise(dir, elsewhere);
  expect(await lockFile(join(dir, "a"))).toBeUndefined();
  disguise(dir, { ...elsewhere, silentMs: 31_000 });
  const next = await lockFile(join(dir, "a"));
  await expect(stalled.write("stale")).rejects.toThrow("taken over");
  await stalled.release();
  expect([stalled.isHeld(), await lockFile(join(dir, "a"))]).toEqual([false, undefined]);

  // A write that had already begun is stopped too.
  const writing = next.write(slowly());
  await hasStarted;
  fs.rmSync(join(dir, ".kc-lock.a$"), { recursive: true });
  resume();
  await expect(writing).rejects.toThrow("taken over");
  await next.release();
  expect(fs.readFileSync(join(dir, "a"), "utf8")).toBe("old");
});
