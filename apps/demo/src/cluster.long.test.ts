import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startDemo } from "#test-support/demo.js";
import { describeWith } from "#test-support/needs.js";
import { startPostgres } from "#test-support/postgres.js";
import { createTempDir, tempDir, writeFiles } from "#test-support/temp.js";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { press, shows, useBrowser } from "./testing/console.js";
import { start } from "./testing/start.js";

const grantsPath = "api/v2/admin/grants";

const ticker = (file) => `
  import { appendFileSync } from "node:fs";
  import { currentJob } from "@kc/cron";
  export const tick = () => appendFileSync(${JSON.stringify(file)}, currentJob().occurrenceKey + "\\n");
  export async function init({ context, own }) {
    own(await context.cron.schedule({ name: "tick", func: ".ticker.tick", cron: "* * * * * *" }));
  }`;

describeWith("postgres", "two instances on one PostgreSQL", () => {
  let postgres, scratch, demos, admins;
  const ticks = () => readFileSync(join(scratch.path, "ticks"), "utf8").split("\n").filter(Boolean);

  beforeAll(async () => {
    postgres = await startPostgres();
    scratch = createTempDir();
    writeFiles(scratch.path, { "libs/ticker.js": ticker(join(scratch.path, "ticks")), ticks: "" });
    // One folder, as when two are started from the same checkout.
    const args = ["--postgres", await postgres.createDatabase(), "--libs", "libs"];
    demos = await Promise.all([1, 2].map(() => startDemo(args, { cwd: scratch.path })));
    admins = await Promise.all(demos.map((demo) => demo.token("manager", "admin")));
  });

  afterAll(async () => {
    await Promise.all(demos?.map((demo) => demo.stop()) ?? []);
    await postgres.close();
    scratch.remove();
  });

  test("the sample grants are seeded once, and one revoked on one instance is refused by the other a second later", async () => {
    const [first, second] = demos;
    const token = await second.token("risk", "viewer");
    const read = async () => (await second.call("hdb/v1/rows?table=trade&limit=1", { token })).statusCode;
    const grants = await (await first.request(grantsPath, { token: admins[0] })).json();
    expect(grants).toHaveLength(3);
    expect(await read()).toBe(200);

    const { id } = grants.find(({ tenant }) => tenant === "risk");
    await first.request(`${grantsPath}/${id}`, { token: admins[0], method: "DELETE" });
    await sleep(1000);
    expect(await read()).toBe(403);
  });

  test("a check that one instance is asked to run is the last check of both", async () => {
    const lastChecks = () =>
      Promise.all(
        demos.map(async (demo, index) => (await demo.call("hdb/v1/check", { token: admins[index] })).result.checkedAt),
      );
    const before = await lastChecks();
    await demos[0].call("admin/v1/jobs/run", { token: admins[0], json: { job: "hdb-check" } });
    await expect.poll(lastChecks).toSatisfy(([a, b]) => a === b && !before.includes(a));
  });

  test("each occurrence of a shared job runs once, and the job outlives an instance", async () => {
    const { result: jobs } = await demos[1].call("admin/v1/jobs", { token: admins[1] });
    expect(jobs.filter(({ job }) => job === "tick")).toEqual([expect.objectContaining({ shared: true })]);
    await expect.poll(() => ticks().length).toBeGreaterThan(4);
    await demos[0].stop();
    expect(await demos[0].exited).toBe(0);
    const count = ticks().length;
    await expect.poll(() => ticks().length).toBeGreaterThan(count + 1);
    const all = ticks();
    expect(new Set(all).size).toBe(all.length);
  });
});

describeWith(["postgres", "chromium"], "the consoles of two instances", () => {
  const open = useBrowser();

  test("one shows what is done at the other, a job that has lost its instance, and a frozen PostgreSQL", async () => {
    const postgres = await startPostgres();
    onTestFinished(postgres.close);
    const args = ["--postgres", await postgres.createDatabase()];
    const libs = tempDir();
    writeFiles(libs, { "ticker.js": ticker(join(tempDir(), "ticks")) });
    const demos = [await start([...args, "--libs", libs]), await start(args)];
    const [here, there] = await Promise.all(
      demos.map(async (demo) => open(`${demo.url}/#jobs?job=tick`, { token: await demo.token("manager", "admin") })),
    );
    await press(there, /^Pause$/);
    await here.getByRole("heading", { name: "tick paused" }).waitFor();
    await press(here, "Resume");
    await there.getByRole("heading", { name: "tick paused" }).waitFor({ state: "detached" });
    await demos[0].stop();
    await expect.poll(() => there.locator("h2 .badge").allInnerTexts(), { timeout: 90_000 }).toEqual(["retired"]);

    await postgres.freeze();
    await shows(there, "The console keeps trying");
    await shows(there, "Schedule: * * * * * *");
    await postgres.thaw();
    await expect.poll(() => there.locator(".outage .note").count()).toBe(0);
  });
});

describeWith("postgres", "while PostgreSQL is frozen", () => {
  test("listings are 503, the check gives the report in hand, and the service still stops", async () => {
    const postgres = await startPostgres();
    onTestFinished(postgres.close);
    const demo = await start(["--postgres", await postgres.createDatabase()]);
    const [admin, viewer] = [await demo.token("manager", "admin"), await demo.token("quants", "viewer")];
    expect((await demo.call("hdb/v1/check", { token: admin })).result.ok).toBe(true);

    await postgres.freeze();
    const [check, jobs] = await Promise.all(
      ["hdb/v1/check", "admin/v1/jobs"].map((url) => demo.call(url, { token: admin })),
    );
    expect([check.result.ok, jobs.statusCode]).toEqual([true, 503]);
    await expect.poll(async () => (await demo.request("health/ready")).status, { timeout: 30_000 }).toBe(503);
    for (const url of ["tables", "partitions", "rows?table=trade"]) {
      expect((await demo.call(`hdb/v1/${url}`, { token: viewer })).statusCode, url).toBe(503);
    }
    await demo.stop();
    expect(await demo.exited).toBe(0);
  });
});
