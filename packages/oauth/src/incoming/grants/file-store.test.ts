import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { open as openFile } from "node:fs/promises";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { failure } from "#test-support/http.js";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { analytics, grant, open, trader } from "../testing/setup.js";
import { sampleGrants, testStore } from "../testing/store-suite.js";

const sample = readFileSync(new URL("../../../samples/grants-v1.json", import.meta.url), "utf8");
const writer = join(import.meta.dirname, "..", "testing", "writer.js");

testStore(() => {
  const folder = join(tempDir(), "state", "acl");
  return () => folder;
});

test.each([
  ["as committed", sample],
  ["with CRLF, a byte-order mark and blank lines", `\ufeff\r\n${sample.replaceAll("\n", " \r\n\r\n")}`],
])("the sample of version 1 opens whole %s", async (_, content) => {
  const access = await open({ store: tempDir({ "grants.json": content }), initialGrants: [grant({ tenant: "new" })] });
  expect(await access.grants.list()).toStrictEqual(sampleGrants);
  expect(access.can(trader, "write", analytics)).toBe(true);
});

test("what is written today has the content of the sample, for its owner's eyes", async () => {
  const store = tempDir({ "grants.json": sample });
  const access = await open({ store });
  await access.grants.remove((await access.grants.add([grant({ tenant: "new" })]))[0].id);
  expect(JSON.parse(readFileSync(join(store, "grants.json"), "utf8"))).toEqual(JSON.parse(sample));
  expect(statSync(join(store, "grants.json")).mode & 0o777).toBe(0o600);
});

test.each([
  ["from a newer release", '{"version":2,"rules":[]}', "Version", "has version 2, and this release reads up to 1"],
  ["that is empty", "", "Damaged", "JSON"],
  ["that is cut short", sample.slice(0, 300), "Damaged", "JSON"],
  ["of zeros", Buffer.alloc(512), "Damaged", "JSON"],
  ["with no version", "[]", "Damaged", '"version": 1'],
  ["with no grants", '{"version":1}', "Damaged", '"grants"'],
  ["with a bad grant", sample.replace("delete", "drop"), "Damaged", "grants[3].actions[0]"],
  ["with an id twice", sample.replace(sampleGrants[1].id, sampleGrants[0].id), "Damaged", "grants[1].id"],
])("a file %s stops each start, and is left untouched", async (_, content, kind, problem) => {
  const store = tempDir({ "grants.json": content });
  const path = join(store, "grants.json");
  for (let start = 0; start < 2; start++) {
    const { code, message } = await failure(open({ store, initialGrants: [grant()] }));
    expect(code).toBe(`GrantStore${kind}Exception`);
    expect(message).toContain(path);
    expect(message).toContain(problem);
  }
  expect(readFileSync(path).equals(Buffer.from(content))).toBe(true);
});

test("the file matches the list after each of many changes, down to none", async () => {
  const store = tempDir({ "grants.json": sample });
  const { grants } = await open({ store });
  const numRuns = rounds(60, 200);
  for (const [step, pick] of fc.sample(fc.nat(), { seed: 6, numRuns }).entries()) {
    const held = await grants.list();
    if (step < numRuns * 0.4) await grants.add([grant({ tenant: `é${step}` }), grant({ tenant: `é${pick % 9}` })]);
    else await grants.remove(held[pick % held.length]?.id);
    expect(JSON.parse(readFileSync(join(store, "grants.json"), "utf8")).grants).toEqual(await grants.list());
  }
  expect(await grants.list()).toEqual([]);
});

test("a file in the folder's place is an error that names it", async () => {
  const store = join(tempDir({ taken: "" }), "taken");
  await expect(open({ store })).rejects.toMatchObject({
    code: "GrantStoreUnavailableException",
    message: expect.stringContaining(store),
  });
});

test("a bad seed is refused before anything is created", async () => {
  const dir = tempDir();
  await expect(open({ store: join(dir, "acl"), initialGrants: [{}] })).rejects.toThrow("initialGrants[0].resource");
  expect(readdirSync(dir)).toEqual([]);
});

function startWriter(store, round, shell = "") {
  const child = spawn("/bin/sh", ["-c", `${shell} exec "$@"`, "sh", process.execPath, writer, store, round], {
    env: {},
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const started = once(child.stdout, "readable");
  const ended = Promise.all([text(child.stdout), once(child, "close")]);
  return {
    child,
    started,
    said: ended.then(([out]) =>
      out
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line)),
    ),
  };
}

const applied = (names, { added, removed }) => [...names.filter((name) => !removed.includes(name)), ...added];
const acknowledged = (said) => said.filter((_, index) => said[index + 1] === "acknowledged");

async function storedNames(store) {
  const access = await open({ store });
  const names = (await access.grants.list()).map(({ databaseName }) => databaseName);
  await access.close();
  return names;
}

test("a second process is locked out", async () => {
  const store = tempDir();
  const { child, started, said } = startWriter(store, "0");
  await started;
  await expect(open({ store })).rejects.toMatchObject({ code: "GrantStoreLockedException" });
  child.kill("SIGKILL");
  await said;
});

test(
  "killed at a random moment many times, it opens with every acknowledged change",
  { timeout: 600_000 },
  async () => {
    const store = tempDir();
    let names = [];
    let changes = 0;
    for (const [round, delay] of fc.sample(fc.noBias(fc.nat(15)), { seed: 6, numRuns: 200 }).entries()) {
      // On a busy machine the first rounds may all end before any change is stored, and would then prove nothing.
      if (round >= rounds(6, 200) && changes > 0) break;
      const writing = startWriter(store, String(round));
      await writing.started;
      await sleep(delay);
      writing.child.kill("SIGKILL");
      const said = await writing.said;
      const certain = acknowledged(said).reduce(applied, names);
      // The change in flight is there whole, or not at all.
      const possible = said.at(-1) === "acknowledged" ? certain : applied(certain, said.at(-1));
      names = await storedNames(store);
      expect([certain, possible]).toContainEqual(names);
      changes += acknowledged(said).length;
    }
    expect(changes).toBeGreaterThan(0);
    expect(readdirSync(store).length).toBeLessThanOrEqual(3);
  },
);

test("a write that the system cuts off is an error, and loses nothing", async () => {
  const store = tempDir();
  const said = await startWriter(store, "0", "ulimit -f 8;").said;
  expect(said.at(-1)).toEqual({ code: "GrantStoreUnavailableException", message: "The change was not stored: EFBIG." });
  expect(await storedNames(store)).toEqual(acknowledged(said).reduce(applied, []));
  expect(readdirSync(store).sort()).toEqual(["grants.json"]);
});

test("a full disk is an error, and the store carries on", async () => {
  const store = tempDir({ "grants.json": sample });
  const access = await open({ store });
  const handle = await openFile(writer);
  await handle.close();
  const noSpace = Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });
  const fault = vi.spyOn(Object.getPrototypeOf(handle), "sync").mockRejectedValue(noSpace);
  onTestFinished(() => fault.mockRestore());

  const refusal = { statusCode: 503, message: "The change was not stored: the disk is full.", cause: noSpace };
  await expect(access.grants.add([grant({ actions: ["delete"] })])).rejects.toMatchObject(refusal);
  await expect(access.grants.remove(sampleGrants[0].id)).rejects.toMatchObject(refusal);
  expect([access.can(trader, "write", analytics), access.can(trader, "delete", analytics)]).toEqual([true, false]);
  expect(readFileSync(join(store, "grants.json"), "utf8")).toBe(sample);

  fault.mockRestore();
  await access.grants.remove(sampleGrants[0].id);
  expect(await access.grants.list()).toEqual(sampleGrants.slice(1));
});

test("changes past the length of the queue are refused at once", async () => {
  const access = await open();
  const waiting = Array.from({ length: 10_000 }, () => access.grants.add([]));
  await expect(access.grants.add([])).rejects.toThrow("10000 changes are waiting");
  await Promise.all(waiting);
  expect(await access.grants.add([grant()])).toHaveLength(1);
});
