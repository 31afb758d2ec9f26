import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { tempDir } from "#test-support/temp.js";
import { createInstance, query, usePostgres } from "../testing/database.js";

describeWith("postgres", "real processes", () => {
  const server = usePostgres();
  const patiently = { timeout: 45_000, interval: 100 };

  /** Starts them all at once on an empty database. `cron` is an instance here that takes no work. */
  async function startCluster(size: number, options = {}) {
    const connectionString = await server().createDatabase();
    const journal = join(tempDir({ journal: "" }), "journal");
    const children = Array.from({ length: size }, () => {
      const argument = JSON.stringify({ connectionString, journal, ...options });
      const script = join(import.meta.dirname, "../testing/instance.mjs");
      const child = Object.assign(fork(script, [argument], { env: {}, execArgv: [], silent: true }), {
        out: "",
        err: "",
      });
      child.stdout!.on("data", (text) => (child.out += text));
      child.stderr!.on("data", (text) => (child.err += text));
      onTestFinished(() => void child.kill("SIGKILL"));
      return child;
    });
    await Promise.all(children.map((child) => once(child, "message")));
    const { cron, namespace } = await createInstance(connectionString, {
      historicalStartTimes: "allowed",
      mode: "tickless",
    });
    for (const name of ["work", "stall"]) namespace.set(`.job.${name}`, () => {});

    function events(event: string) {
      const lines = readFileSync(journal, "utf8").split("\n").slice(0, -1);
      return lines.map((line) => JSON.parse(line)).filter((line) => line.event === event);
    }

    /** 20 jobs with 50 occurrences each. */
    async function addThousand(runTime: number) {
      const start = Date.now() + 300;
      for (let job = 0; job < 20; job++) {
        const rules = { missed: "all", overlap: job % 2 ? "allow" : "queue" } as const;
        await cron.addRepeatUntilTimeJob(".job.work", [runTime], start, start + 49 * 50, 50, rules);
      }
    }

    async function expectThousandOnceEach() {
      const successes = async () => (await cron.status.catch(() => [])).filter((row) => row.success && row.id > 1);
      await expect.poll(async () => (await successes()).length, patiently).toBe(1000);
      expect(new Set((await successes()).map((row) => `${row.id} ${+row.expectedStartTime}`)).size).toBe(1000);
      expect((await cron.status).filter((row) => !row.success)).toEqual([]);
      await stopAll();
      expect(events("start")).toHaveLength(1000);
      expect(new Set(events("end").map(({ key }) => key)).size).toBe(1000);
    }

    /** Each must end by itself, with no crash on the way. */
    async function stopAll() {
      const alive = children.filter((child) => child.signalCode === null);
      const exits = alive.map((child) => (child.exitCode === null ? once(child, "exit") : undefined));
      for (const child of alive) if (child.connected) child.disconnect();
      await Promise.all(exits);
      expect(alive.map((child) => child.exitCode)).toEqual(alive.map(() => 0));
    }

    /** Adds a job, and returns the process that has begun it. */
    async function stallOne() {
      const id = await cron.addRunOnceJob(".job.stall", [], new Date());
      await expect.poll(() => events("start")).toHaveLength(1);
      return { id, owner: children.find(({ pid }) => pid === events("start")[0].pid)! };
    }

    return { connectionString, children, cron, events, addThousand, expectThousandOnceEach, stallOne, stopAll };
  }

  test("three that start together make one schema and one unique job, and run 1,000 occurrences once each", async () => {
    const { children, cron, events, addThousand, expectThousandOnceEach } = await startCluster(3);
    expect((await cron.jobs).map(({ func }) => func)).toEqual([".cron.cleanStatus", ".job.work"]);
    await addThousand(10);
    await expectThousandOnceEach();
    expect(new Set(events("start").map(({ pid }) => pid)).size).toBe(3);
    expect(events("start").filter(({ key, time }) => time < Date.parse(key.split("@")[1]))).toEqual([]);
    expect(children.map(({ err }) => err)).toEqual(["", "", ""]);
  });

  test("the job of one that is killed is taken over within 15 seconds at the default settings", async () => {
    const { cron, events, stallOne, stopAll } = await startCluster(3);
    const { id, owner } = await stallOne();
    const killedAt = Date.now();
    owner.kill("SIGKILL");
    await expect.poll(() => cron.latestRuns(id), patiently).toHaveLength(2);
    const [first, again] = events("start");
    expect(again).toMatchObject({ key: first.key, attempt: 2 });
    expect(again.time - killedAt).toBeLessThan(15_000);
    expect(await cron.latestRuns(id)).toMatchObject([
      { attempt: 2, success: true, result: again.pid },
      { attempt: 1, success: false, result: { errorMsg: expect.stringContaining("stopped responding") } },
    ]);
    await stopAll();
  });

  test("one that is frozen cannot record a result when it wakes, and carries on", async () => {
    const { children, cron, events, stallOne, stopAll } = await startCluster(2, { takeoverAfter: 2000 });
    const { id, owner } = await stallOne();
    owner.kill("SIGSTOP");
    await expect.poll(() => cron.latestRuns(id), patiently).toHaveLength(2);
    const other = children.find((child) => child !== owner)!;
    other.disconnect();
    await once(other, "exit");

    owner.kill("SIGCONT");
    await expect.poll(() => owner.out + owner.err).toContain("no longer holds the run");
    expect(events("end").at(-1)).toMatchObject({ pid: owner.pid, aborted: "CronJobTakenOverException" });
    expect(await cron.latestRuns(id)).toMatchObject([{ result: other.pid }, { success: false }]);
    await cron.runNow(await cron.addRunOnceJob(".job.work", [0], "2999-01-01"));
    await expect.poll(() => events("end").map(({ pid }) => pid)).toEqual([other.pid, owner.pid, owner.pid]);
    await stopAll();
  });

  test("nothing is lost or repeated when PostgreSQL crashes, and then restarts, in the middle of 1,000 runs", async () => {
    const { children, events, addThousand, expectThousandOnceEach } = await startCluster(3);
    await addThousand(40);
    for (const [mode, runs] of [
      ["immediate", 100],
      ["fast", 400],
    ] as const) {
      await expect.poll(() => events("start").length, { timeout: 30_000 }).toBeGreaterThan(runs);
      await server().stop(mode);
      await expect
        .poll(() => children.every(({ out, err }) => (out + err).includes("cannot use its database")))
        .toBe(true);
      await server().start();
    }
    await expectThousandOnceEach();
  });

  test("nothing is lost or repeated while connections are cut at random", async () => {
    const { connectionString, events, addThousand, expectThousandOnceEach } = await startCluster(3);
    await addThousand(10);
    const cut = `select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and application_name = 'kc-cron' and state <> 'idle'`;
    let cuts = 0;
    while (cuts < 40 && events("start").length < 1000) cuts += (await query(connectionString, cut)).length;
    expect(cuts).toBeGreaterThan(0);
    await expectThousandOnceEach();
  });
});
