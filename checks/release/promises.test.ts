import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { startDemo } from "#test-support/demo.js";
import { describeWith } from "#test-support/needs.js";
import { startOidc } from "#test-support/oidc.js";
import { freePort } from "#test-support/ports.js";
import { startPostgres } from "#test-support/postgres.js";
import { createTempDir, tempDir } from "#test-support/temp.js";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { compileExamples, pagesIn } from "../examples.js";
import { packages, readJson, root } from "../workspace.js";
import { run } from "./commands.js";
import { compileApp } from "./compile-app.js";
import { buildRelease, RELEASES } from "./released.js";
import { surfaceOf } from "./surface.js";

const GRANTS = "api/v2/admin/grants";
const DEMO = "apps/demo/dist/main.js";
const LOGIN = "packages/oauth/bin/kc-login.js";
const GRANT = {
  resource: "database",
  databaseName: "analytics",
  tenant: "risk",
  groups: ["trader"],
  actions: ["read"],
};
const READS = [
  "hdb/v1/partitions",
  "hdb/v1/tables",
  "hdb/v1/summary?table=trade&partition=2026.12.15",
  "hdb/vlatest/rows?table=trade&limit=100000",
  "hdb/v1/rows?table=quote&partition=2026.12.16&columns=time,bid&sym=VOD&sym=BP&offset=7&limit=50",
  "hdb/v1/rows.csv?table=instrument",
  "hdb/v1/rows.kdb?table=trade&limit=20",
  "test/vlatest/version",
];
const JOB_LIBRARY = `
  export const note = (venue) => ({ venue });
  export async function init({ context }) {
    await context.cron.schedule({ name: "close", func: ".kept.note", args: ["XLON"], cron: "35 16 1 1 *" });
  }`;

const node = (checkout, script, ...args) => run(checkout, [process.execPath, script, ...args]);

describe.each(RELEASES)("the release %s", (commit) => {
  describeWith("git", "and today's code", () => {
    let scratch, released;

    beforeAll(async () => {
      scratch = createTempDir();
      released = join(scratch.path, "kc");
      await buildRelease(commit, released);
    });
    afterAll(() => scratch.remove());

    async function start(checkout, args, cwd) {
      const demo = await startDemo(args, { command: [process.execPath, join(checkout, DEMO)], cwd });
      onTestFinished(demo.stop);
      return demo;
    }

    test("its docs' examples compile", () => {
      expect(compileExamples(pagesIn(released))).toEqual([]);
    });

    test.each(["demo", "bench"])("the source of its %s compiles", (name) => {
      expect(compileApp(released, name)).toEqual([]);
    });

    test.each(packages.map(({ folder }) => folder))("each export, member and error code of %s is there", (folder) => {
      const [before, now] = [released, root].map((checkout) => surfaceOf(join(checkout, "packages", folder)));
      expect(before.filter((line) => line.includes("ErrorCode has"))).not.toEqual([]);
      expect(before.filter((line) => !now.includes(line))).toEqual([]);
    });

    test.each([DEMO, LOGIN])("each flag of %s is there", async (script) => {
      const flagsOf = async (checkout) => (await node(checkout, script, "--help")).match(/(?<=\s)--?[a-z][\w-]*/g);
      const [before, now] = await Promise.all([released, root].map(flagsOf));
      expect(before.length).toBeGreaterThan(10);
      expect(now).toEqual(expect.arrayContaining(before));
    });

    test("each changed package has a new version or a changeset, and none is major", async () => {
      const changesets = readdirSync(join(root, ".changeset")).filter((name) => name.endsWith(".md"));
      const bumps = changesets.flatMap((name) => [
        ...readFileSync(join(root, ".changeset", name), "utf8").matchAll(/^["'](@kc\/[\w-]+)["']: (\w+)$/gm),
      ]);
      expect(bumps.filter(([, , size]) => size === "major")).toEqual([]);
      for (const { folder, manifest } of packages) {
        const { version } = readJson(released, "packages", folder, "package.json");
        const isChanged = (await run(root, ["git", "diff", "--name-only", commit, "--", `packages/${folder}`])) !== "";
        const isAnnounced = manifest.version !== version || bumps.some(([, name]) => name === manifest.name);
        expect(isAnnounced || !isChanged, manifest.name).toBe(true);
        expect(parseInt(manifest.version), manifest.name).toBe(parseInt(version));
      }
    });

    test("its state folder opens whole, and each route answers as it did", async () => {
      const cwd = tempDir();
      const args = ["--port", String(await freePort())];
      const old = await start(released, args, cwd);
      // The token is kept for today's demo, which accepts it only if it still has the key.
      const token = await old.token("manager", "admin");
      expect((await old.request(GRANTS, { token, json: [GRANT] })).ok).toBe(true);

      async function observe(demo) {
        const text = async (path) => (await demo.request(path, { token })).text();
        const { result: endpoints } = await demo.call("console/v1/endpoints", { token });
        const { paths } = JSON.parse(await text("openapi.json"));
        const pages = ["", "health/live", "health/ready", "metrics", "inspect"];
        return {
          routes: Object.entries(paths).flatMap(([path, methods]) =>
            Object.keys(methods).map((one) => `${one} ${path}`),
          ),
          statuses: await Promise.all(pages.map(async (path) => (await demo.request(path, { token })).status)),
          endpointCount: endpoints.length,
          grants: JSON.parse(await text(GRANTS)),
          reads: await Promise.all(READS.map((path) => text(`api/${path}`))),
        };
      }
      const before = await observe(old);
      await old.stop();
      const now = await observe(await start(root, args, cwd));

      expect([before.grants.length, before.routes.length >= before.endpointCount]).toEqual([4, true]);
      expect(before.reads.filter((text) => text.includes('"success":false'))).toEqual([]);
      expect(now.routes).toEqual(expect.arrayContaining(before.routes));
      expect([now.statuses, now.grants]).toEqual([before.statuses, before.grants]);
      READS.forEach((path, index) => {
        // An object may gain fields. Any other reply must be the same text.
        if (path.endsWith("tables"))
          expect(JSON.parse(now.reads[index])).toMatchObject(JSON.parse(before.reads[index]));
        else expect(now.reads[index], path).toBe(before.reads[index]);
      });
    });

    describeWith("postgres", "on PostgreSQL", () => {
      test("its grants, jobs and runs open whole", async () => {
        const postgres = await startPostgres();
        onTestFinished(postgres.close);
        const cwd = tempDir({ "libs/kept.js": JOB_LIBRARY });
        const args = ["--postgres", await postgres.createDatabase(), "--libs", "libs"];

        async function open(checkout) {
          const demo = await start(checkout, args, cwd);
          const token = await demo.token("manager", "admin");
          const runs = async () => (await demo.call("admin/v1/jobs/runs?job=close", { token })).result;
          const runNow = async (count) => {
            await demo.call("admin/v1/jobs/run", { token, json: { job: "close" } });
            await expect.poll(runs).toHaveLength(count);
          };
          const observe = async () => ({
            grants: await (await demo.request(GRANTS, { token })).json(),
            job: (await demo.call("admin/v1/jobs", { token })).result.find(({ job }) => job === "close"),
            runs: await runs(),
          });
          return { demo, token, runNow, observe };
        }

        const old = await open(released);
        await old.demo.request(GRANTS, { token: old.token, json: [GRANT] });
        await old.runNow(1);
        const before = await old.observe();
        await old.demo.stop();
        expect(before).toMatchObject({ grants: { length: 4 }, runs: [{ success: true, result: { venue: "XLON" } }] });

        const today = await open(root);
        expect(await today.observe()).toMatchObject(before);
        await today.runNow(2);
      });
    });

    test("a client file that it saved a token in gives that token", async () => {
      const oidc = await startOidc();
      onTestFinished(oidc.close);
      const settings = {
        token_url: `${oidc.issuers[0]}/token`,
        client_id: oidc.clientId,
        client_secret: oidc.clientSecret,
      };
      const lines = Object.entries({ ...settings, grant_type: "client_credentials" }).map((pair) => pair.join(": "));
      const path = join(tempDir({ "client.yaml": lines.join("\n") }), "client.yaml");
      const token = await node(released, LOGIN, "--print-token", path);
      const saved = readFileSync(path, "utf8");
      expect(saved).toContain(token.trim());
      expect([await node(root, LOGIN, "--print-token", path), readFileSync(path, "utf8")]).toEqual([token, saved]);
    });

    test("a replace of its that was killed between the two renames is recovered", async () => {
      const dir = tempDir({ "source/a": "new", "target/a": "old" });
      const script = "packages/hdb/src/testing/interrupted-replace.mjs";
      const killed = node(released, script, join(dir, "source"), join(dir, "target"), "renameSync:2", "SIGKILL");
      await expect(killed).rejects.toThrow("reached");
      expect(readdirSync(dir)).not.toContain("target");

      const { recover } = await import(pathToFileURL(join(root, "packages/file/dist/index.js")).href);
      expect(await recover(dir)).toEqual([join(dir, "target")]);
      expect([readdirSync(dir), readFileSync(join(dir, "target/a"), "utf8")]).toEqual([["source", "target"], "old"]);
    });
  });
});
