import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { inspect, promisify } from "node:util";
import { Logger, run as runGraphile } from "graphile-worker";
import { expect, onTestFinished, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { freePort } from "#test-support/ports.js";
import { createInstance, query, stopDatabaseClock, usePostgres } from "../testing/database.js";
import { hour } from "../testing/fixture.js";
import { createClusterCron } from "./index.js";

const later = "2999-01-01";
const refusal = (code: string, text = "") => ({ name: "CronError", code, message: expect.stringContaining(text) });

test.each([
  [{}, "connectionString"],
  [{ connectionString: "host=db password=hunter2" }, "connectionString"],
  [{ schema: 'x"; drop table jobs' }, "schema"],
  [{ concurrency: 0 }, "concurrency"],
  [{ takeoverAfter: 10 }, "takeoverAfter"],
  [{ clock: Date }, "clock"],
])("the options %j are refused", async (options, name) => {
  const base = name === "connectionString" ? {} : { connectionString: "postgres://127.0.0.1:1/none" };
  const error = await createClusterCron({ ...base, ...options }).catch((thrown) => thrown);
  expect(error).toMatchObject(refusal("InvalidOptionException", name));
  expect(inspect(error)).not.toContain("hunter2");
});

test("a database that stays away, or a URL that does not parse, is an error without the password", async () => {
  for (const [address, code] of [
    [`127.0.0.1:${await freePort()}`, "DatabaseUnavailableException"],
    ["127.0.0.1:port", "DatabaseException"],
  ]) {
    const error = await createInstance(`postgres://kc:hunter2@${address}/db`, { connectTimeout: 0 }).catch((e) => e);
    expect(error).toMatchObject(refusal(code));
    expect(inspect(error, { depth: 5 })).not.toContain("hunter2");
  }
});

test.each(["pg", "graphile-worker"])("without %s the entry loads, and creation says what to install", async (peer) => {
  const hook = `export const resolve = (name, context, next) => next(name === "${peer}" ? "./absent.js" : name, context);`;
  const script = `(await import("node:module")).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
    const { createClusterCron } = await import("@kc/cron/postgres");
    await createClusterCron({ connectionString: "postgres://127.0.0.1:1/none" }).catch((e) => console.log(e.code, e.message));`;
  const options = { cwd: import.meta.dirname, env: {} };
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], options);
  expect(stdout).toMatch(/^MissingDependencyException .* npm install pg/);
});

describeWith("postgres", "instances that share a database", () => {
  const server = usePostgres();

  async function newCluster(size: number, options = {}) {
    const url = await server().createDatabase();
    return { url, instances: await Promise.all(Array.from({ length: size }, () => createInstance(url, options))) };
  }

  test("a new revision moves a job from 17:00 to 18:00, and an old release that restarts does not undo it", async () => {
    const { url, instances } = await newCluster(3);
    const old = { name: "eod", func: ".job.note", cron: "0 17 * * *", revision: 1 };
    const first = await Promise.all(instances.map(({ cron }) => cron.schedule(old)));
    expect(new Set(first.map(({ id }) => id)).size).toBe(1);
    const { cron } = await createInstance(url);
    const moved = await cron.schedule({ ...old, cron: "0 18 * * *", revision: 2 });

    // An old instance whose reload of the new revision fails must not take it from the others.
    await (await instances[0].cron.schedule({ ...old, cron: "0 18 * * *", revision: 2 })).dispose();
    await Promise.all([...first, moved].map((registration) => registration.dispose()));
    await Promise.all(instances.map((instance) => instance.cron.close()));
    await (await createInstance(url)).cron.schedule(old);

    expect((await cron.jobs).slice(1)).toMatchObject([{ name: "eod", cron: "0 18 * * *" }]);
    expect((await cron.upcoming(moved.id, 3)).map((date) => date.getUTCHours())).toEqual([18, 18, 18]);
  });

  test("no work is taken before start, and jobs outlive every instance", async () => {
    const { url, instances } = await newCluster(1);
    const [first] = instances;
    const id = await first.cron.addRunOnceJob(".job.note", ["planned"], new Date());
    await first.cron.runNow(await first.cron.addRunOnceJob(".job.note", ["manual"], later));
    await first.cron.enable();
    await first.cron.close();
    await expect(first.cron.jobs).rejects.toMatchObject(refusal("CronClosedException"));

    const second = await createInstance(url);
    await second.cron.start();
    await expect.poll(() => second.runs.map(({ args }) => args[0]).sort()).toEqual(["manual", "planned"]);
    await expect.poll(() => second.cron.latestRuns(id)).toMatchObject([{ success: true }]);
    expect(first.runs).toEqual([]);
  });

  test("cancelJob aborts a run on another instance", async () => {
    const { instances } = await newCluster(2, { mode: "tickless" });
    const [caller, worker] = instances;
    await worker.cron.start();
    const id = await caller.cron.addRunOnceJob(".job.hold", [], new Date());
    await expect.poll(() => worker.runs).toHaveLength(1);
    await caller.cron.cancelJob(id);
    await expect.poll(() => worker.runs[0].signal.reason?.code).toBe("CronJobCancelledException");
  });

  test("a busy instance leaves the rest to others, and a run that is cancelled in the queue has its row", async () => {
    const { instances } = await newCluster(2, { concurrency: 2 });
    const [first, second] = instances;
    await first.cron.start();
    const ids = await Promise.all([1, 2, 3, 4, 5].map(() => first.cron.addRunOnceJob(".job.hold", [], new Date())));
    await expect.poll(() => first.runs).toHaveLength(2);
    await second.cron.start();
    await expect.poll(() => second.runs).toHaveLength(2);
    const queued = ids.find((id) => ![...first.runs, ...second.runs].some((run) => run.id === id))!;
    await first.cron.cancelJob(queued);
    expect(await first.cron.latestRuns(queued)).toMatchObject([{ skipped: "cancelled" }]);
    expect(first.runs).toHaveLength(2);
  });

  test("the database's clock decides what is due", async () => {
    const url = await server().createDatabase();
    const behind = Date.now() - hour;
    await stopDatabaseClock(url, behind);
    const { cron, runs } = await createInstance(url);
    const dueHere = await cron.addRunOnceJob(".job.note", [], new Date());
    const dueThere = await cron.addRunOnceJob(".job.note", [], behind);
    await cron.start();
    await expect.poll(() => cron.status).toMatchObject([{ id: dueThere, startTime: new Date(behind) }]);
    expect(await cron.upcoming(dueHere)).toHaveLength(1);
    expect(runs).toHaveLength(1);
  });

  test("what another process could not run is refused", async () => {
    const [{ cron }] = (await newCluster(1)).instances;
    const loop: unknown[] = [];
    loop.push(loop);
    const badArguments = [
      [new Date()],
      [1n],
      [NaN],
      [undefined],
      [{ at: new Map() }],
      [() => {}],
      loop,
      ["x".repeat(70_000)],
    ];
    for (const args of badArguments) {
      await expect(cron.addRunOnceJob(".job.note", args, later)).rejects.toMatchObject(
        refusal("InvalidCronJobArgumentsException"),
      );
    }
    await expect(cron.addRunOnceJob(function closeDay() {}, [], later)).rejects.toMatchObject(
      refusal("InvalidReferenceException", "closeDay"),
    );
    await expect(cron.addRunOnceJob(".job.note", [], later, { except: () => false })).rejects.toMatchObject(
      refusal("InvalidOptionException", "except"),
    );
    expect(await cron.jobs).toHaveLength(1);
  });

  test("any text survives as a name, an argument and a result, and any result is recorded", async () => {
    const [{ cron, namespace }] = (await newCluster(1)).instances;
    const text = `'"; drop table jobs; -- \\ {NULL} \u0000 \ud800 é 🕰`;
    const loop = { self: {} };
    loop.self = loop;
    const results = [text, undefined, null, { size: 2n ** 63n }, new Set([1]), loop, "x".repeat(70_000), () => {}];
    namespace.set(".job.result", (index) => results[index]);
    namespace.set(".job.long", () => Promise.reject(new Error("y".repeat(70_000))));
    const at = Date.now() + 100;
    const name = `o'clock "é" \\ {,}`;
    await cron.schedule({ name, func: ".job.note", args: [{ [text]: [text] }], at });
    await Promise.all(results.map((_, index) => cron.addRunOnceJob(".job.result", [index], new Date())));
    await cron.addRunOnceJob(".job.long", [], new Date());
    await cron.start();

    await expect.poll(() => cron.status).toHaveLength(results.length + 2);
    expect((await cron.jobs)[1].name).toBe(name);
    expect((await cron.status).sort((a, b) => a.id - b.id).map(({ result }) => result)).toEqual([
      { [text]: [text] },
      text,
      undefined,
      null,
      { size: "9223372036854775808" },
      [1],
      expect.stringContaining("Circular"),
      expect.stringContaining("70002 bytes"),
      expect.stringContaining("Function"),
      { errorMsg: "y".repeat(5000), backtrace: expect.any(String) },
    ]);
  });

  test("the tables stay small: status is trimmed, and spent runs, tickets and leases go", async () => {
    const { url, instances } = await newCluster(1, { maxStatusRows: 5, takeoverAfter: 5000 });
    const [{ cron, runs }] = instances;
    await Promise.all(Array.from({ length: 30 }, () => cron.addRunOnceJob(".job.note", [], new Date())));
    await cron.start();
    const count = async (table) => (await query(url, `select from ${table}`)).length;
    await expect.poll(() => runs).toHaveLength(30);
    await expect.poll(async () => [await count("kc_cron.runs"), await count("kc_cron.status")]).toEqual([0, 5]);
    await cron.cleanStatus();
    await cron.close();
    const tables = ["kc_cron.jobs", "kc_cron.status", "kc_cron.workers", "kc_cron_queue.jobs"];
    expect(await Promise.all(tables.map(count))).toEqual([1, 0, 0, 0]);
  });

  test("tickets that a dead instance had fetched are freed, and a run that keeps killing instances is given up", async () => {
    const failures = [];
    const { url, instances } = await newCluster(1, {
      takeoverAfter: 1000,
      onFailure: (_, error) => failures.push(error),
    });
    const [{ cron, runs }] = instances;
    const [fetched, poison] = await Promise.all([1, 2].map(() => cron.addRunOnceJob(".job.note", [], later)));
    await Promise.all([fetched, poison].map((id) => cron.runNow(id)));
    await query(url, "update kc_cron_queue._private_jobs set locked_by = 'dead', locked_at = now()");
    await query(url, "update kc_cron.runs set worker = 'dead', attempt = 6 where job_id = $1", [poison]);
    await cron.start();
    await expect.poll(() => query(url, "select from kc_cron.runs")).toEqual([]);
    expect(runs.map(({ id }) => id)).toEqual([fetched]);
    await expect.poll(() => failures).toMatchObject([refusal("CronJobTakenOverException", "will not run again")]);
  });

  test("a job that this instance cannot plan stops no other", async () => {
    const { url, instances } = await newCluster(1);
    const [{ cron, runs, log }] = instances;
    const { id } = await cron.schedule({ name: "a", func: ".job.note", cron: "* * * * * *", timezone: "Asia/Tokyo" });
    await query(url, "update kc_cron.jobs set rules = replace(rules::text, 'Tokyo', 'Newtown')::json");
    await cron.start();
    await expect.poll(log).toContain(`cannot be planned here [ Job ID: ${id} ]`);
    const other = await cron.addRunOnceJob(".job.note", [], new Date());
    await expect.poll(() => runs).toMatchObject([{ id: other }]);
  });

  test("two schemas, and the application's own graphile-worker, do not disturb each other", async () => {
    const connectionString = await server().createDatabase();
    const first = await createInstance(connectionString, { schema: "user" });
    await first.cron.start();
    const mails = [];
    const taskList = { mail: (payload) => void mails.push(payload) };
    const logger = new Logger(() => () => {});
    const own = await runGraphile({ connectionString, taskList, logger, crontab: "", noHandleSignals: true });
    onTestFinished(() => own.stop());
    await own.addJob("mail", { n: 1 });
    await expect.poll(() => mails).toHaveLength(1);

    const second = await createInstance(connectionString);
    await second.cron.start();
    await first.cron.addRunOnceJob(".job.note", [], new Date());
    await expect.poll(() => first.runs).toHaveLength(1);
    await own.addJob("mail", { n: 2 });
    await expect.poll(() => mails).toHaveLength(2);
    expect(await second.cron.jobs).toHaveLength(1);
    expect(process.exitCode).toBeUndefined();
  });

  test("a database that does not exist is refused without waiting", async () => {
    const url = `${await server().createDatabase()}_absent`;
    await expect(createInstance(url, { connectTimeout: hour })).rejects.toMatchObject(
      refusal("DatabaseException", "_absent"),
    );
  });

  test("creation waits for a database that is not up yet; calls fail meanwhile, and close still ends", async () => {
    const { url, instances } = await newCluster(2, { takeoverAfter: 1000 });
    const [early, leaving] = instances;
    await leaving.cron.start();
    await leaving.cron.addRunOnceJob(".job.hold", [], new Date());
    await expect.poll(() => leaving.runs).toHaveLength(1);
    await server().stop();

    const creating = createInstance(url);
    await early.cron.start();
    await expect(early.cron.addRunOnceJob(".job.note", [], later)).rejects.toMatchObject(
      refusal("DatabaseUnavailableException"),
    );
    leaving.releaseAll();
    await leaving.cron.close();
    expect(leaving.log()).toContain("not recorded, because the database is unavailable");
    await server().start();

    expect(await (await creating).cron.jobs).toHaveLength(2);
    await expect.poll(() => early.runs).toMatchObject([{ occurrenceKey: leaving.runs[0].occurrenceKey, attempt: 2 }]);
    await expect.poll(early.log).toContain("using its database again");
    expect(early.log().match(/cannot use its database/g)).toHaveLength(1);
  });

  test("a run that outlasts an outage longer than the lease is not taken from its instance", async () => {
    const { instances } = await newCluster(2, { takeoverAfter: 3000 });
    const [owner, other] = instances;
    await owner.cron.start();
    const id = await owner.cron.addRunOnceJob(".job.hold", [], new Date());
    await expect.poll(() => owner.runs).toHaveLength(1);
    await other.cron.start();
    await server().stop();
    const leaseEnds = Date.now() + 3000;
    await expect.poll(() => Date.now()).toBeGreaterThan(leaseEnds);
    await server().start();
    for (const { log } of instances) await expect.poll(log).toContain("using its database again");
    owner.releaseAll();
    await expect.poll(() => owner.cron.latestRuns(id)).toMatchObject([{ attempt: 1, success: true }]);
  });

  test("a schema that is newer than the code is refused, and stops an instance that is running", async () => {
    const { url, instances } = await newCluster(1);
    const [{ cron, log }] = instances;
    await cron.start();
    await query(url, "update kc_cron.schema_version set version = 4");
    await expect(createInstance(url)).rejects.toMatchObject(
      refusal(
        "UnsupportedSchemaVersionException",
        "has version 4, and this release of @kc/cron knows versions up to 3",
      ),
    );
    await expect.poll(log).toContain("takes no more work");
    await expect.poll(() => query(url, "select from kc_cron.workers")).toEqual([]);
  });

  test("the sample of schema version 2 opens with its job still paused", async () => {
    const url = await server().createDatabase();
    for (const version of [1, 2]) {
      await query(url, readFileSync(new URL(`../../samples/schema-${version}.sql`, import.meta.url), "utf8"));
    }
    const { cron } = await createInstance(url);
    const paused = async () => (await cron.jobs).filter((job) => job.paused).map(({ name }) => name);
    expect(await paused()).toEqual(["close"]);
    await cron.resume("close");
    expect(await paused()).toEqual([]);
  });

  test("the sample of schema version 3 opens with its renamed job and its library's job waiting to be declared", async () => {
    const url = await server().createDatabase();
    for (const version of [1, 2, 3]) {
      await query(url, readFileSync(new URL(`../../samples/schema-${version}.sql`, import.meta.url), "utf8"));
    }
    const { cron } = await createInstance(url);
    const retired = async () => (await cron.jobs).filter((job) => job.retired).map(({ id }) => id);
    expect(await retired()).toEqual([3, 4]);
    await cron.schedule({ name: "close", func: ".eod.close", cron: "0 12 * * *", revision: 9 });
    expect(await retired()).toEqual([4]);
    expect((await cron.jobs)[1]).toMatchObject({ name: "eod", cron: "35 16 * * 1-5" });
  });

  test("the sample of schema version 1 opens whole, and its work carries on", async () => {
    const url = await server().createDatabase();
    await query(url, readFileSync(new URL("../../samples/schema-1.sql", import.meta.url), "utf8"));
    const time = (text: string) => new Date(`2026-03-02T${text}Z`);
    await stopDatabaseClock(url, +time("16:00:30"));
    const { cron, namespace, runs } = await createInstance(url, { takeoverAfter: 2000 });
    for (const reference of [".hdb.refresh", ".eod.close", ".feed.replay"]) {
      namespace.set(reference, (...args) => namespace.resolveFunction(".job.note")(...args));
    }

    // Its named job waits to be declared, and then keeps its higher revision.
    expect((await cron.jobs).filter(({ retired }) => retired)).toMatchObject([{ name: "close" }]);
    await cron.schedule({ name: "close", func: ".eod.close", cron: "0 12 * * *", revision: 1 });
    const march31 = new Date("2026-03-31");
    expect((await cron.jobs).map((job) => Object.values(job))).toEqual([
      [
        1,
        ".cron.cleanStatus",
        ".cron.cleanStatus",
        [],
        "cron",
        time("16:00"),
        null,
        null,
        "0 0 * * *",
        "UTC",
        new Date("2026-03-03"),
      ],
      [
        3,
        "close",
        ".eod.close",
        ["XLON", { late: true }],
        "cron",
        time("16:00"),
        null,
        null,
        "35 16 * * 1-5",
        "Europe/London",
        time("16:35"),
      ],
      [4, null, ".hdb.refresh", [], "repeat", time("16:00:05"), null, 10_000, null, "UTC", time("16:00:35")],
      [5, null, ".hdb.check", [], "once", time("16:00:20"), null, null, null, "UTC", null, true],
      [
        6,
        null,
        ".hdb.refresh",
        ["all"],
        "repeat",
        march31,
        new Date("2026-12-31"),
        { months: 1 },
        null,
        "UTC",
        march31,
      ],
      [7, null, ".feed.replay", [], "repeat", time("16:00:27"), time("16:00:28"), 1000, null, "UTC", null],
    ]);
    const refreshed = { id: 4, func: ".hdb.refresh", success: true, result: { partitions: 250 }, attempt: 1 };
    expect(await cron.status).toMatchObject([
      { id: 4, expectedStartTime: time("16:00:05"), success: false, skipped: "missed" },
      { ...refreshed, expectedStartTime: time("16:00:15"), startTime: time("16:00:20") },
      { id: 5, success: false, result: { errorMsg: "trade has no sym column" } },
      { ...refreshed, expectedStartTime: time("16:00:25") },
    ]);

    // Its holiday, its unique job and the name that it had dropped all still hold.
    expect(await cron.upcoming(3, 2)).toEqual([time("16:35"), new Date("2026-03-04T16:35Z")]);
    expect(await cron.addUniqueRepeatForeverJob(".hdb.refresh", [], later, 10_000)).toBe(4);
    const load = await cron.schedule({ name: "load", func: ".hdb.refresh", at: time("16:00") });
    expect([load.id, await cron.upcoming(load.id)]).toEqual([2, []]);
    expect(await cron.addRunOnceJob(".hdb.refresh", [], later)).toBe(8);

    // One run was queued, one was in progress, and one waited behind it.
    await cron.start();
    await expect
      .poll(() => runs.toSorted((a, b) => a.id - b.id))
      .toMatchObject([
        { id: 6, args: ["all"], attempt: 1 },
        { id: 7, expectedStartTime: time("16:00:27"), attempt: 2 },
        { id: 7, expectedStartTime: time("16:00:28"), attempt: 1 },
      ]);
  });
});
