import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { accessEnv, spawnDemo, startDemo } from "#test-support/demo.js";
import { startOidc } from "#test-support/oidc.js";
import { freePort } from "#test-support/ports.js";
import { createTempDir, tempDir, writeFiles } from "#test-support/temp.js";
import { callOverWebSocket } from "#test-support/transports.js";
import { connect } from "@kc/kdb/ipc";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";

const grantsPath = "api/v2/admin/grants";

// The database is read-only, so writing and deleting are tried on a user's library.
const changes = `export function init({ context: { server, access, databaseName: database }, own }) {
  for (const action of ["write", "delete"]) {
    own(server.endpoints.upsert({
      library: "change", version: 1, relativeUrl: action, returnType: "json",
      targetFunc: (table) => table,
      access: (principal, { table }) => access.can(principal, action, { database, table }),
    }));
  }
}`;

async function lastRunAfterRunNow(demo, token, job) {
  await demo.call("admin/v1/jobs/run", { token, json: { job } });
  const runs = async () =>
    (await demo.call(`admin/v1/jobs/runs?job=${job}`, { token })).result.filter((run) => !run.skipped);
  await expect.poll(runs).not.toEqual([]);
  return (await runs())[0];
}

describe("with sample sign-in", () => {
  let scratch, demo, admin;
  beforeAll(async () => {
    scratch = createTempDir();
    writeFiles(scratch.path, { "change.js": changes });
    demo = await startDemo(["--libs", scratch.path]);
    admin = await demo.token("manager", "admin");
  });
  afterAll(async () => {
    await demo.stop();
    scratch.remove();
  });

  /** Each gives the status of a call that has `table` as its one argument. */
  const transports = {
    http: async (token, url) =>
      (await demo.request(`${url}${url.includes("admin") ? "" : "?table=instrument"}`, { token })).status,
    websocket: async (token, url) =>
      (await callOverWebSocket(demo.port, token, url, url.includes("admin") ? {} : { table: "instrument" })).statusCode,
    async ipc(token, url) {
      const q = await connect({ port: demo.port, password: token });
      const reply = url.includes("admin") ? q.call(url) : q.call(url, "instrument");
      return reply
        .then(
          () => 200,
          (error) => (/^403 /.test(error.message) ? 403 : error),
        )
        .finally(() => q.close());
    },
  };

  test.each([
    ["quants", "trader", [200, 200, 403, 403]],
    ["quants", "viewer", [200, 403, 403, 403]],
    ["risk", "viewer", [200, 403, 403, 403]],
    ["risk", "trader", [403, 403, 403, 403]],
    ["manager", "admin", [200, 200, 200, 200]],
  ])("%s %s may read, write, delete and administer as %j, on every transport", async (tenant, name, statuses) => {
    const token = await demo.token(tenant, name);
    const urls = ["api/hdb/v1/rows", "api/change/v1/write", "api/change/v1/delete", "api/admin/v1/jobs"];
    for (const [transport, statusOf] of Object.entries(transports)) {
      expect(await Promise.all(urls.map((url) => statusOf(token, url))), transport).toEqual(statuses);
    }
    for (const path of [grantsPath, "inspect/", "metrics"]) {
      expect((await demo.request(path, { token })).status, path).toBe(statuses[3]);
    }
    expect(demo.output()).not.toContain(token);
  });

  test("without a token, only the examples, the console and health answer", async () => {
    const statusOf = async (path) => (await demo.request(path)).status;
    for (const path of ["", "api/test/v1/time", "api/html/v1/process", "health/live"])
      expect(await statusOf(path), path).toBe(200);
    for (const path of [
      "api/hdb/v1/tables",
      "api/hdb/v1/rows.csv?table=trade",
      grantsPath,
      "inspect/",
      "openapi.json",
    ]) {
      expect(await statusOf(path), path).toBe(401);
    }
    expect(await transports.websocket(undefined, "api/hdb/v1/rows")).toBe(401);
    await expect(
      connect({ port: demo.port, password: "not a token" }).then((q) => q.call(".hdb.partitions")),
    ).rejects.toThrow();
  });

  test("a grant for one table shows that table alone, until it is revoked", async () => {
    const token = await demo.token("risk", "trader");
    const grant = { resource: "table", databaseName: "analytics", table: "quote", tenant: "risk", groups: ["trader"] };
    const [{ id }] = await (
      await demo.request(grantsPath, { token: admin, json: [{ ...grant, actions: ["read"] }] })
    ).json();
    const statusOf = async (endpoint) => (await demo.call(`hdb/v1/${endpoint}`, { token })).statusCode;

    expect((await demo.call("hdb/v1/tables", { token })).result.map(({ name }) => name)).toEqual(["quote"]);
    const endpoints = [
      "rows?table=quote&limit=1",
      "partitions",
      "rows?table=trade",
      "summary?table=trade",
      "rows?table=nope",
      "check",
    ];
    expect(await Promise.all(endpoints.map(statusOf))).toEqual([200, 200, 403, 403, 403, 403]);
    const download = (table, fields) =>
      fetch(`${demo.url}/download/export.csv`, { method: "POST", body: new URLSearchParams({ table, ...fields }) });
    for (const [table, status] of Object.entries({ quote: 200, trade: 403 })) {
      for (const url of [`query?table=${table}&limit=1`, `export.csv?table=${table}&limit=1`, `check?table=${table}`]) {
        expect((await demo.request(`api/hdb/v1/${url}`, { token })).status, url).toBe(status);
      }
      expect((await download(table, { limit: 1, access_token: token })).status).toBe(status);
      expect((await download(table, {})).status).toBe(401);
    }

    await demo.request(`${grantsPath}/${id}`, { token: admin, method: "DELETE" });
    expect([await statusOf("rows?table=quote"), await statusOf("partitions")]).toEqual([403, 403]);
  });

  test("the probe calls the guarded API with client credentials", async () => {
    const run = await lastRunAfterRunNow(demo, admin, "self-probe");
    expect(run).toMatchObject({ success: true, result: { endpoint: "hdb/v1/tables", statusCode: 200 } });
  });

  test("reloading every library leaves one of each job and endpoint", async () => {
    const get = async (endpoint) => (await demo.call(endpoint, { token: admin })).result;
    const state = async () => [
      (await get("admin/v1/jobs")).filter((job) => job.nextRunTime).map(({ job }) => job),
      await get("console/v1/endpoints"),
    ];
    const before = await state();
    const run = await lastRunAfterRunNow(demo, admin, "hdb-check");
    for (const { lib } of await get("admin/v1/libraries")) {
      const { result } = await demo.call("admin/v1/libraries/reload", { token: admin, json: { library: lib } });
      expect(result).toMatchObject({ lib, forced: true, inited: true });
    }
    expect(await state()).toEqual(before);
    expect(await get("admin/v1/jobs/runs?job=hdb-check")).toContainEqual(run);
    expect(await get("hdb/v1/check")).toMatchObject({ ok: true });
  });

  test.each([
    ["libraries/reload", { library: "hbd" }, 404, /hdb/],
    ["jobs/run", { job: "nope" }, 404, /hdb-check/],
    ["log/level", { level: "loud" }, 422, /DEBUG/],
  ])("%s refuses %j and names what is valid", async (endpoint, json, statusCode, valid) => {
    const reply = await demo.call(`admin/v1/${endpoint}`, { token: admin, json });
    expect(reply).toMatchObject({ statusCode, detail: expect.stringMatching(valid) });
  });
});

test("tokens outlive a restart, and a revoked sample grant does not come back", async () => {
  const args = ["--state", tempDir(), "--port", String(await freePort())];
  const first = await startDemo(args);
  onTestFinished(first.stop);
  const [admin, viewer] = [await first.token("manager", "admin"), await first.token("risk", "viewer")];
  const grants = await (await first.request(grantsPath, { token: admin })).json();
  const { id } = grants.find(({ tenant }) => tenant === "risk");
  await first.request(`${grantsPath}/${id}`, { token: admin, method: "DELETE" });
  await first.stop();

  const second = await startDemo(args);
  onTestFinished(second.stop);
  expect(await (await second.request(grantsPath, { token: admin })).json()).toEqual(
    grants.filter((grant) => grant.id !== id),
  );
  expect((await second.call("hdb/v1/rows?table=trade", { token: viewer })).statusCode).toBe(403);
});

describe("with AUTH_TYPE=oauth", () => {
  test("it trusts that provider alone, seeds no grant, and probes with the file's credentials", async () => {
    const oidc = await startOidc();
    onTestFinished(oidc.close);
    const probe = { token_url: oidc.endpoints().token, client_id: oidc.clientId, client_secret: oidc.clientSecret };
    const dir = tempDir({ "probe.yaml": JSON.stringify({ ...probe, grant_type: "client_credentials" }) });
    const demo = await startDemo([], { env: { ...accessEnv(oidc), KC_PROBE_CONFIG: join(dir, "probe.yaml") } });
    onTestFinished(demo.stop);

    const admin = await oidc.token("admin", "manager");
    expect(await (await demo.request(grantsPath, { token: admin })).json()).toEqual([]);
    expect((await demo.call("hdb/v1/rows?table=trade", { token: await oidc.token("viewer") })).statusCode).toBe(403);
    await expect(demo.token("manager", "admin")).rejects.toThrow("could not sign in");
    expect(await lastRunAfterRunNow(demo, admin, "self-probe")).toMatchObject({
      result: { endpoint: "hdb/v1/tables" },
    });
  });

  test.each([1, 2])("the sample's grants stay with the sample, in a state folder of version %i", async (version) => {
    const oidc = await startOidc();
    onTestFinished(oidc.close);
    const state = tempDir();
    const own = { resource: "table", databaseName: "analytics", table: "quote", tenant: "quants", groups: ["viewer"] };
    async function visit(isReal, work) {
      const demo = await startDemo(["--state", state], { env: isReal ? accessEnv(oidc) : {} });
      const token = await (isReal ? oidc.token("admin", "manager") : demo.token("manager", "admin"));
      const grants = async (json) => (await demo.request(grantsPath, { token, json })).json();
      await work(demo, grants).finally(demo.stop);
    }

    await visit(false, (_, grants) => grants([{ ...own, actions: ["read"] }]));
    if (version === 1) {
      renameSync(join(state, "sample-acl-data"), join(state, "acl-data"));
      const stored = JSON.parse(readFileSync(join(state, "sample-key.json"), "utf8"));
      writeFiles(state, { "sample-key.json": JSON.stringify({ ...stored, version }) });
    }
    const kept = version === 1 ? [own] : [];
    await visit(true, async (demo, grants) => {
      expect(await grants()).toMatchObject(kept);
      const token = await oidc.token("viewer");
      expect((await demo.call("hdb/v1/rows?table=trade&limit=1", { token })).statusCode).toBe(403);
      await grants([{ ...own, resource: "database", table: undefined, actions: ["read"] }]);
    });
    await visit(false, async (_, grants) => expect(await grants()).toHaveLength(4));
    await visit(true, async (_, grants) => expect(await grants()).toHaveLength(kept.length + 1));
  });

  test("a missing setting stops the start and is named", async () => {
    const { exited, output } = spawnDemo([], { env: { AUTH_TYPE: "oauth" } });
    expect(await exited).toBe(1);
    expect(output()).toContain("OAUTH_ISSUERS");
  });
});
