import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { describeWith } from "#test-support/needs.js";
import { createInstance, query, usePostgres } from "../testing/database.js";

const SAMPLE = new URL("../../samples/schema-1.sql", import.meta.url);
const refusal = (code: string, text: string) => ({ code, message: expect.stringContaining(text) });
const runScript = (script: string) =>
  promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], { cwd: import.meta.dirname, env: {} });

describeWith("postgres", "running a cluster", () => {
  const server = usePostgres();

  /** Makes a role that has every grant on both schemas, and returns its connection string. */
  async function withEveryGrant(url: string, role: string): Promise<string> {
    const kinds = ["schema", "all tables in schema", "all sequences in schema", "all functions in schema"];
    const grants = kinds.map((kind) => `grant all on ${kind} kc_cron, kc_cron_queue to ${role};`);
    await query(url, `create role ${role} login; ${grants.join("")}`);
    return url.replace("kc@", `${role}@`);
  }

  test("a role that is not the schemas' owner cannot start, and the remedy that it is given works", async () => {
    const url = await server().createDatabase();
    await createInstance(url);
    const { cron, runs } = await createInstance(await withEveryGrant(url, "app"));
    await cron.addRunOnceJob(".job.note", [], new Date());
    await expect(cron.start()).rejects.toMatchObject(refusal("DatabaseException", "GRANT kc TO app."));
    await query(url, "GRANT kc TO app");
    await cron.start();
    await expect.poll(() => runs).toHaveLength(1);
  });

  test("schema version 1 is upgraded by its owner only, and a pause then outlasts every instance", async () => {
    const url = await server().createDatabase();
    await query(url, readFileSync(SAMPLE, "utf8"));
    await expect(createInstance(await withEveryGrant(url, "visitor"))).rejects.toMatchObject(
      refusal("DatabaseException", "once as the owner"),
    );
    const first = await createInstance(url);
    expect(await query(url, "select version from kc_cron.schema_version")).toEqual([{ version: 3 }]);
    expect((await first.cron.jobs).filter(({ paused }) => paused)).toEqual([]);
    await first.cron.pause("close");
    await first.cron.close();

    const { cron } = await createInstance(url);
    await cron.schedule({ name: "close", func: ".job.note", cron: "0 18 * * *", revision: 9 });
    expect((await cron.jobs).filter(({ paused }) => paused)).toMatchObject([{ id: 3, cron: "0 18 * * *" }]);
  });

  test("a pause takes back a run that was queued, and resume gives it out again", async () => {
    const { cron, runs, releaseAll } = await createInstance(await server().createDatabase(), { concurrency: 1 });
    const busy = await cron.addRunOnceJob(".job.hold", [], new Date());
    await cron.start();
    await expect.poll(() => runs).toHaveLength(1);
    const queued = await cron.addRunOnceJob(".job.note", [], new Date());
    await expect.poll(() => cron.upcoming(queued)).toEqual([]);
    await cron.pause(queued);
    const behind = await cron.addRunOnceJob(".job.note", [], new Date());
    releaseAll();
    await expect.poll(() => runs.map(({ id }) => id)).toEqual([busy, behind]);
    await cron.resume(queued);
    await expect.poll(() => runs.map(({ id }) => id)).toEqual([busy, behind, queued]);
  });

  test("with PostgreSQL frozen, close fails the waiting calls and the process ends by itself", async () => {
    const connectionString = await server().createDatabase();
    onTestFinished(() => server().thaw());
    const running = runScript(`import { createClusterCron } from "@kc/cron/postgres";
      import { ns } from "@kc/ns";
      import { once } from "node:events";
      const quiet = { info() {}, warn() {}, error() {} };
      const cron = await createClusterCron({ connectionString: "${connectionString}", takeoverAfter: 1000, logger: quiet });
      const frozen = once(process.stdin, "data");
      const begun = new Promise((resolve) => ns.set(".job.wait", () => (resolve(), frozen)));
      await cron.addRunOnceJob(".job.wait", [], new Date());
      await cron.start();
      await begun;
      console.log("ready");
      await frozen;
      const listing = cron.jobs.catch((error) => error.cause.message === "Query read timeout" ? "too late" : error.code);
      await cron.close();
      console.log(await listing);`);
    onTestFinished(() => void running.child.kill("SIGKILL"));
    await new Promise((resolve) => running.child.stdout!.once("data", resolve));
    await server().freeze();
    running.child.stdin!.end("frozen");
    expect((await running).stdout).toBe("ready\nDatabaseUnavailableException\n");
  });
});
