// Services with different jobs, and releases of one service, on one database.
import { expect, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { createInstance, query, usePostgres } from "../testing/database.js";

const STEP = 100;
const often = { every: STEP, missed: "all", overlap: "queue" } as const;

describeWith("postgres", "services that share a schema", () => {
  const server = usePostgres();

  /** An instance that has only the functions of its own jobs. */
  async function startService(url: string, jobs: object[], options = {}) {
    const instance = await createInstance(url, { mode: "tickless", takeoverAfter: 2000, ...options });
    for (const job of jobs) {
      instance.namespace.set(job.func, (...args) => instance.namespace.resolveFunction(".job.note")(...args));
      await instance.cron.schedule(job);
    }
    await instance.cron.start();
    return instance;
  }

  async function runsMore({ runs }, count = 3) {
    await expect.poll(() => runs.length).toBeGreaterThanOrEqual(runs.length + count);
  }

  const rowOf = async ({ cron }, name) => (await cron.jobs).find((row) => row.name === name);

  test("through a rolling restart that renames jobs, no run is lost, made twice or given to the wrong service", async () => {
    const url = await server().createDatabase();
    const job = (name, func, more = {}) => ({ ...often, name, func, args: [func], ...more });
    const oldRelease = [job("poll", ".feed.poll"), job("sum", ".feed.sum"), job("tidy", ".feed.tidy")];
    const newRelease = [oldRelease[0], job("total", ".feed.sum", { formerly: "sum" }), job("sweep", ".feed.sweep")];
    const risk = await startService(url, [job("risk", ".risk.check")]);
    const feeds = [await startService(url, oldRelease), await startService(url, oldRelease)];
    const { id } = await rowOf(risk, "sum");
    const all = {
      get runs() {
        return feeds.flatMap(({ runs }) => runs);
      },
    };
    const carryOn = () => expect.poll(() => all.runs.length).toBeGreaterThan(all.runs.length + 8);
    await carryOn();

    // The second old instance restarts once as it was, before its turn comes.
    for (const [leaving, release] of [
      [0, newRelease],
      [1, oldRelease],
      [3, newRelease],
    ]) {
      await feeds[leaving].cron.close();
      await carryOn();
      feeds.push(await startService(url, release));
      await carryOn();
    }
    await expect.poll(feeds.at(-1).log).toMatch(/is retired.*Name: tidy/);
    expect(await rowOf(risk, "tidy")).toMatchObject({ retired: true, nextRunTime: null });
    expect([await rowOf(risk, "sum"), (await rowOf(risk, "total")).id]).toEqual([undefined, id]);
    await runsMore(risk);
    const jobs = await risk.cron.jobs;
    expect((await risk.cron.status).filter(({ success }) => !success)).toEqual([]);
    await Promise.all([risk, ...feeds].map(({ cron }) => cron.close()));

    // A run that was planned as the last instances closed is still in the queue.
    const queued = await query(url, "select job_id::integer as id, expected_start_time from kc_cron.runs");
    for (const { id, name, startTime, args } of jobs.slice(1)) {
      const made = (name === "risk" ? risk : all).runs.filter((run) => run.args[0] === args[0]);
      const times = [
        ...made.map((run) => run.expectedStartTime),
        ...queued.filter((run) => run.id === id).map((run) => run.expected_start_time),
      ];
      expect(made.length, name).toBeGreaterThan(3);
      expect(times.map(Number).sort(), name).toEqual(times.map((_, index) => +startTime + index * STEP));
    }
  });

  test("two services that use one reference for different code each run their own job", async () => {
    const url = await server().createDatabase();
    const names = ["first", "second"];
    const services = [];
    for (const name of names)
      services.push(
        await startService(url, [{ ...often, name, func: ".jobs.run", args: [name], start: Date.now() + 800 }]),
      );
    for (const service of services) await runsMore(service, 10);
    expect(services.map(({ runs }) => [...new Set(runs.map(({ args }) => args[0]))].join())).toEqual(names);
  });

  test("a run waits for an instance that has its function and its holidays, holds up no other, and says so", async () => {
    const url = await server().createDatabase();
    const caller = await createInstance(url);
    caller.namespace.set(".late.job", () => {});
    const worker = await startService(url, [], { takeoverAfter: 1000, concurrency: 1 });
    await Promise.all(Array.from({ length: 50 }, () => caller.cron.addRunOnceJob(".late.job", [], new Date())));
    await caller.cron.addRunOnceJob(".job.note", ["holidays"], new Date(), { except: ".late.days" });
    await caller.cron.addRunOnceJob(".job.note", ["plain"], new Date());
    await expect.poll(worker.log).toMatch(/held up.*Reference: \.late\.job/);
    expect(worker.runs.map(({ args }) => args)).toEqual([["plain"]]);
    worker.namespace.set(".late.job", () => {});
    worker.namespace.set(".late.days", []);
    await expect
      .poll(async () => (await caller.cron.status).map(({ success }) => success))
      .toEqual(Array(52).fill(true));
  });

  test("a job retires when its last instance dies, and carries on from there when one is back", async () => {
    const url = await server().createDatabase();
    const job = { ...often, name: "poll", func: ".job.note" };
    const worker = await startService(url, []);
    const declarer = await createInstance(url, { takeoverAfter: 1000 });
    const { dispose } = await declarer.cron.schedule(job);
    await runsMore(worker);
    // Its rows are cleared away, as they are when it has been frozen for longer than its lease.
    await query(url, "delete from kc_cron.instances");
    await expect.poll(() => query(url, "select from kc_cron.declarations")).toHaveLength(1);
    await dispose();
    await query(
      url,
      "insert into kc_cron.instances values ('dead', true, now()); insert into kc_cron.declarations values (2, 'dead')",
    );
    await expect.poll(worker.log).toContain("is retired");
    expect(await worker.cron.upcoming("poll")).toEqual([]);
    const retiredAt = worker.runs.length;
    await declarer.cron.schedule(job);
    await expect.poll(() => worker.runs.length).toBeGreaterThan(retiredAt + 3);
    const times = worker.runs.map(({ expectedStartTime }) => +expectedStartTime);
    expect(times).toEqual(times.map((_, index) => times[0] + index * STEP));
  });

  test("close aborts a run that hangs, ends, and leaves the run to another instance", async () => {
    const url = await server().createDatabase();
    const leaving = await startService(url, [], { closeGrace: 50 });
    const id = await leaving.cron.addRunOnceJob(".job.hold", [], new Date());
    await expect.poll(() => leaving.runs).toHaveLength(1);
    await leaving.cron.close();
    const [{ signal, occurrenceKey }] = leaving.runs;
    expect(signal.reason.code).toBe("CronClosedException");
    const next = await startService(url, []);
    await expect.poll(() => next.runs).toMatchObject([{ occurrenceKey, attempt: 2 }]);
    expect(await next.cron.latestRuns(id)).toMatchObject([{ success: false, attempt: 1 }]);
  });
});
