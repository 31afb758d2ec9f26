import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { startDemo } from "#test-support/demo.js";
import { describeWith } from "#test-support/needs.js";
import { startOidc } from "#test-support/oidc.js";
import { freePort } from "#test-support/ports.js";
import { startPostgres } from "#test-support/postgres.js";
import { createTempDir, tempDir } from "#test-support/temp.js";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { root } from "../workspace.js";
import { run } from "./commands.js";
import { buildRelease, RELEASES } from "./released.js";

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
  "hdb/vlatest/rows?table=trade&limit=100000",
  "hdb/v1/rows?table=quote&partition=2026.12.16&columns=time,bid&sym=VOD&sym=BP&offset=7&limit=50",
  "hdb/v1/rows?table=instrument",
];
const JOB_LIBRARY = `
  export const note = (venue) => ({ venue });
  export async function init({ context }) {
    await context.cron.schedule({ name: "close", func: ".kept.note", args: ["XLON"], cron: "35 16 1 1 *" });
  }`;

const node = (checkout, script, ...args) => run(checkout, [process.execPath, script, ...args]);

const today = (folder) => import(pathToFileURL(join(root, "packages", folder, "dist/index.js")).href);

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

    test("its state folder opens whole", async () => {
      const cwd = tempDir();
      const args = ["--port", String(await freePort())];
      const old = await start(released, args, cwd);
      // The token is kept for today's demo, which accepts it only if it still has the key.
      const token = await old.token("manager", "admin");
      expect((await old.request(GRANTS, { token, json: [GRANT] })).ok).toBe(true);

      async function observe(demo) {
        const text = async (path) => (await demo.request(path, { token })).text();
        return {
          grants: JSON.parse(await text(GRANTS)),
          reads: await Promise.all(READS.map((path) => text(`api/${path}`))),
        };
      }
      const before = await observe(old);
      await old.stop();
      const now = await observe(await start(root, args, cwd));

      expect(before.grants).toHaveLength(4);
      expect(before.reads.filter((text) => text.includes('"success":false'))).toEqual([]);
      expect(now.grants).toEqual(before.grants);
      expect(now.reads.map((text) => JSON.parse(text).result)).toEqual(
        before.reads.map((text) => JSON.parse(text).result),
      );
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

        const now = await open(root);
        expect(await now.observe()).toMatchObject(before);
        await now.runNow(2);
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
      const script = "packages/file/src/testing/interrupted-replace.mjs";
      const killed = node(released, script, join(dir, "source"), join(dir, "target"), "renameSync:2", "SIGKILL");
      await expect(killed).rejects.toMatchObject({ cause: { signal: "SIGKILL" } });
      expect(readdirSync(dir)).not.toContain("target");

      const { recover } = await today("file");
      expect(await recover(dir)).toEqual([join(dir, "target")]);
      expect([readdirSync(dir), readFileSync(join(dir, "target/a"), "utf8")]).toEqual([["source", "target"], "old"]);
    });

    // The first release wrote no partitions.
    if (commit === RELEASES[0]) return;

    /** Its writer makes the tables `trade` and `quote`, whose every row follows from the number of the write. */
    const write = (settings) =>
      node(released, "packages/file/src/testing/partition-writer.mjs", JSON.stringify(settings));

    /** The write that each partition's table came from, having checked every row. */
    async function writesIn(dir) {
      const [{ check, loadDir }, { toJs }] = await Promise.all([today("hdb"), today("kdb")]);
      const db = await loadDir(dir);
      onTestFinished(() => db.close());
      expect(await check(dir, { deep: true })).toEqual([]);
      const order = [...Array(50).keys()].sort((a, b) => (a % 7) - (b % 7));
      const writes = [];
      for (const partition of db.partitions) {
        const rows = toJs(await db.read("trade", { partition, columns: ["row", "sym", "version"] }));
        const [{ version }] = rows;
        expect(rows).toEqual(order.map((row) => ({ row, version, sym: `${version}-${row % 7}` })));
        writes.push(version);
      }
      return writes;
    }

    test("its partitions open whole, plain and compressed, and take a further day", async () => {
      const dir = tempDir({ "par.txt": "a\nb" });
      await write({ root: dir, first: 0, count: 3, partitions: 3 });
      expect(await writesIn(dir)).toEqual([0, 1, 2]);

      const [{ writePartition }, { k }] = await Promise.all([today("hdb"), today("kdb")]);
      const row = Int32Array.from({ length: 50 }, (_, index) => index);
      const sym = k.symbol(Array.from(row, (index) => `3-${index % 7}`));
      await writePartition(dir, 3, { trade: k.table({ row, sym, version: row.map(() => 3) }) });
      expect(await writesIn(dir)).toEqual([0, 1, 2, 3]);
    });

    test.each([
      ["over a partition", 1, ["0", "1"]],
      ["of a new partition", 2, ["0", "0,1"]],
    ])("a write of its %s, killed at any step, is recovered", async (_, partitions, outcomes) => {
      const [original, { recover }] = [tempDir(), await today("file")];
      await write({ root: original, first: 0, count: 1, partitions: 1 });
      const found = new Set();
      for (let killAt = 1, isKilled = true; isKilled; killAt++) {
        const dir = tempDir();
        cpSync(original, dir, { recursive: true });
        isKilled = await write({ root: dir, first: 1, count: 1, partitions, killAt }).then(
          () => false,
          (error) => error.cause.signal === "SIGKILL" || Promise.reject(error),
        );
        await recover(dir);
        found.add(String(await writesIn(dir)));
      }
      expect([...found].sort()).toEqual(outcomes);
    });
  });
});
