import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { toJs } from "@kc/kdb";
import { readFile } from "@kc/kdb/disk";
import fc from "fast-check";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { startQStandIn } from "#test-support/q-stand-in.js";
import { rounds } from "#test-support/rounds.js";
import { createTempDir, tempDir } from "#test-support/temp.js";
import { check, loadDir, recover } from "../index.js";
import { copyOfFolder } from "../testing/databases.js";
import { run, script } from "../testing/helpers.js";

const argumentsFor = (settings) => [script("partition-writer"), JSON.stringify(settings)];
const leftovers = (root) => readdirSync(root, { recursive: true }).filter((path) => /\.kc-|\.tmp$/.test(path));

/** Resolves to the signal that ended the process, or else to what it printed. */
function writeOnce(settings) {
  return run(process.execPath, argumentsFor({ partitions: 1, count: 1, ...settings })).then(
    ({ stdout }) => stdout.trim(),
    (error) => error.signal ?? Promise.reject(error),
  );
}

/** This database holds version 0. Tests change only copies of it. */
let original;
beforeAll(async () => void (await writeOnce({ root: (original = createTempDir()).path, first: 0 })));
afterAll(() => original.remove());

/** Gives the version that a table has in each partition, having checked that every row is that version's. */
async function versionsOf(root, table, rows = 50) {
  const read = toJs(await (await loadDir(root)).read(table));
  const order = [...Array(rows).keys()].sort((a, b) => (a % 7) - (b % 7));
  return [...new Set(read.map(({ int }) => int))].map((int) => {
    const own = read.filter((row) => row.int === int);
    const [{ version }] = own;
    expect(own).toEqual(order.map((row) => ({ int, row, version, sym: `${version}-${row % 7}` })));
    return version;
  });
}

async function expectCleanAfterRecovery(root) {
  await recover(root);
  expect([await check(root, { deep: true }), leftovers(root)]).toEqual([[], []]);
}

test("four processes write under one root while a reader loops, and some are killed", async () => {
  const root = tempDir({ "par.txt": "a\nb" });
  const lines = [];
  let started = 0;
  function start() {
    const child = spawn(process.execPath, argumentsFor({ root, first: ++started * 1001, partitions: 6 }), {
      stdio: ["ignore", "pipe", "inherit"],
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    const output = createInterface(child.stdout).on("line", (line) => lines.push(line));
    return { child, isWriting: once(output, "line"), hasEnded: once(child, "close") };
  }
  const kill = ({ child, hasEnded }) => (child.kill("SIGKILL"), hasEnded);

  const writers = [start(), start(), start(), start()];
  await Promise.all(writers.map(({ isWriting }) => isWriting));
  let isDone = false;
  const seen = new Set();
  const reader = (async () => {
    while (!isDone) {
      // A writer that is killed between its two renames leaves the table absent until it is recovered.
      const versions = await versionsOf(root, "trade").catch((error) => {
        if (error.code !== "DataUnavailableException") throw error;
      });
      for (const version of versions ?? []) seen.add(version);
    }
  })();
  const killer = (async () => {
    for (const [round, pause] of fc.sample(fc.noBias(fc.nat(150)), { seed: 13, numRuns: rounds(4, 100) }).entries()) {
      await writers[round % 4].isWriting;
      await sleep(pause);
      await kill(writers[round % 4]);
      writers[round % 4] = start();
    }
    await Promise.all(writers.map(({ isWriting }) => isWriting));
  })();
  await Promise.all([reader, killer.finally(() => (isDone = true))]);
  await Promise.all(writers.map(kill));

  expect(lines.filter((line) => !/^\d+$/.test(line))).toEqual([]);
  expect(seen.size).toBeGreaterThan(1);
  await expectCleanAfterRecovery(root);
  expect((await versionsOf(root, "quote")).length).toBe((await versionsOf(root, "trade")).length);
}, 600_000);

describeWith("python", "beside a stand-in for q", () => {
  test("processes that merge into one partition, and are killed, lose no row and no symbol", async () => {
    const root = copyOfFolder(original.path);
    const q = startQStandIn(join(root, "sym"));
    const [positions, finished] = [[], [0]];
    let isDone = false;
    const adding = (async () => {
      for (; !isDone; await sleep(5)) positions.push(...(await q(`q${positions.length}`)));
    })();
    const pauses = fc.sample(fc.noBias(fc.nat(300)), { seed: 15, numRuns: rounds(3, 30) });
    const writers = [0, 1, 2].map(async (writer) => {
      for (let round = writer; round < pauses.length; round += 3) {
        const settings = { root, first: (round + 1) * 1000, partitions: 1, existing: "merge" };
        const child = spawn(process.execPath, argumentsFor(settings), { stdio: ["ignore", "pipe", "inherit"] });
        onTestFinished(() => void child.kill("SIGKILL"));
        const output = createInterface(child.stdout).on("line", (line) => finished.push(Number(line) || line));
        await once(output, "line");
        await sleep(pauses[round]);
        child.kill("SIGKILL");
        await once(child, "close");
      }
    });
    await Promise.all([Promise.all(writers).finally(() => (isDone = true)), adding]);

    await expectCleanAfterRecovery(root);
    const { values: domain } = await readFile(join(root, "sym"));
    expect(positions.map((position) => domain[position])).toEqual(positions.map((_, at) => `q${at}`));
    expect(new Set(domain).size).toBe(domain.length);
    const rows = toJs(await (await loadDir(root)).read("trade"));
    expect(rows.filter(({ sym, version, row }) => sym !== `${version}-${row % 7}`)).toEqual([]);
    expect(finished.filter((version) => rows.filter((row) => row.version === version).length !== 50)).toEqual([]);
  }, 600_000);
});

test.each([
  ["writePartition over a partition", { first: 1 }, [[0], [1]]],
  ["writePartition of a new partition", { first: 1, partitions: 2 }, [[0], [0, 1]]],
  ["writeSplayed over a table", { first: 1, splayed: true }, [[0], [1]]],
])(
  "%s, killed before a change to the disk, leaves the old table or the new",
  async (_, settings, outcomes) => {
    const found = new Set();
    for (let killAt = 1, ending = "SIGKILL"; ending === "SIGKILL"; killAt += rounds(14, 1)) {
      const root = copyOfFolder(original.path);
      ending = await writeOnce({ root, killAt, ...settings });
      await expectCleanAfterRecovery(root);
      found.add(await versionsOf(root, "trade").then(String));
    }
    expect([...found].sort()).toEqual(outcomes.map(String));
  },
  600_000,
);

test.each([true, false])("a write that runs out of room leaves the old table (splayed: %s)", async (splayed) => {
  const root = copyOfFolder(original.path);
  // The system refuses to let this process write a file past 64 blocks, which is 32 or 64 KiB.
  const limited = (settings) => ["-c", 'ulimit -f 64; exec "$@"', "sh", process.execPath, ...argumentsFor(settings)];
  for (const partitions of [1, 2]) {
    const { stdout } = await run("sh", limited({ root, first: 3, count: 1, partitions, rows: 10_000, splayed }));
    expect(stdout).toMatch(splayed ? /^FileAccessException .*EFBIG/ : /^FileSystemException .*EFBIG/);
    expect(stdout).toContain(join(root, String(3 % partitions), "trade", "sym"));
    expect([await versionsOf(root, "trade"), leftovers(root), await check(root)]).toEqual([[0], [], []]);
  }
});
