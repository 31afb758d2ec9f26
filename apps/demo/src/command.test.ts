import { exec } from "node:child_process";
import { createServer } from "node:net";
import { promisify } from "node:util";
import { spawnDemo } from "#test-support/demo.js";
import { describeWith } from "#test-support/needs.js";
import { listen } from "#test-support/ports.js";
import { tempDir, writeFiles } from "#test-support/temp.js";
import { createCertificate } from "#test-support/tls.js";
import { callOverWebSocket } from "#test-support/transports.js";
import { createClient } from "@kc/http-client";
import { toJs } from "@kc/kdb";
import { connect } from "@kc/kdb/ipc";
import nodeq from "node-q";
import { expect, onTestFinished, test } from "vitest";
import { useSample } from "./testing/start.js";

const start = useSample();

const library = (name, body) => `
  export const answer = ${body};
  export function init({ context, own }) {
    own(context.server.endpoints.upsert({
      library: "${name}", version: 1, relativeUrl: "answer", targetFunc: ".${name}.answer", returnType: "json",
      access: "authenticated",
    }));
  }`;

test.each([
  [["--help"], 0, /--hdb DIR/],
  [["--version"], 0, /^\d+\.\d+\.\d+\n$/],
  [["--hbd", "x"], 1, /^kc-demo: .*--hbd.*--help\.\n$/],
  [["--port", "http"], 1, /^kc-demo: --port is http/],
  [["--timeout", "1m"], 1, /^kc-demo: --timeout is 1m/],
  [["--cache", "1G"], 1, /^kc-demo: --cache is 1G/],
  [["--tls-key", "key.pem"], 1, /--tls-cert and --tls-key go together/],
  [["--tls-cert", "a.pem", "--tls-key", "b.pem"], 1, /kc-demo: .*a\.pem/],
  [["--no-auth", "--libs", "absent"], 1, /kc-demo: .*absent/],
  [["--no-auth", "--host", "192.0.2.1"], 1, /kc-demo: --no-auth .*loopback/],
  [["--host", "192.0.2.1"], 1, /kc-demo: .*loopback.*AUTH_TYPE=oauth/],
])("%j exits with %i", async (args, code, text) => {
  const { exited, output } = spawnDemo(args);
  expect(await exited).toBe(code);
  expect(output()).toMatch(text);
});

test.each([
  [{ NODE_ENV: "production" }, /production.*AUTH_TYPE=oauth/],
  [{ KC_ALLOWED_HOSTS: "kc.example" }, /loopback only.*KC_ALLOWED_HOSTS/],
])("sample sign-in does not start with %j", async (env, text) => {
  const { exited, output } = spawnDemo([], { env });
  expect(await exited).toBe(1);
  expect(output()).toMatch(text);
});

test("production serves no examples, and without a real provider no one is served through a proxy", async () => {
  const demo = await start(["--no-auth"], { env: { NODE_ENV: "production" } });
  const statusOf = async (path, headers) => (await fetch(`${demo.url}/api/${path}`, { headers })).status;
  expect(await Promise.all(["test/v1/time", "html/v1/process", "hdb/v1/tables"].map((path) => statusOf(path)))).toEqual(
    [404, 404, 200],
  );
  expect(await statusOf("hdb/v1/tables", { "x-forwarded-for": "192.0.2.1" })).toBe(403);
});

test("a port in use is a one-line error", async () => {
  const other = createServer();
  onTestFinished(() => void other.close());
  const port = await listen(other);
  const { exited, output } = spawnDemo(["--port", String(port)]);
  expect(await exited).toBe(1);
  expect(output()).toMatch(new RegExp(`^kc-demo: .*${port}.*already in use.*\n$`));
});

describeWith("curl", "the curl command in the log", () => {
  test.each([[[]], [["--no-auth"]], [["-logJson"]]])("works as pasted, with %j", async (args) => {
    const demo = await start(args);
    const line = demo
      .output()
      .split("\n")
      .find((text) => text.includes("curl "));
    const command = /curl .*/.exec(args.includes("-logJson") ? JSON.parse(line).msg : line)[0];
    const { stdout } = await promisify(exec)(command, { env: { PATH: process.env.PATH } });
    expect(JSON.parse(stdout).result).toHaveLength(5);
  });
});

test("the examples, health, metrics, OpenAPI and kdb+'s default page answer", async () => {
  const demo = await start(["--no-auth"]);
  const text = async (path) => (await demo.request(path)).text();
  expect((await demo.call("test/v1/version")).result).toEqual({ version: 1 });
  expect((await demo.call("test/vlatest/version")).result).toEqual({ version: 2 });
  expect(Date.parse((await demo.call("test/v1/time")).result)).toBeGreaterThan(0);
  const { result: headers } = await demo.call("test/v1/headers", { token: "secret" });
  expect(headers).toMatchObject({ host: `127.0.0.1:${demo.port}`, authorization: "***" });
  expect(await text("api/html/v1/process")).toContain(String(demo.child.pid));
  expect((await demo.request("health/ready")).status).toBe(200);
  expect(await text("metrics")).toContain("# TYPE");
  expect(JSON.parse(await text("openapi.json")).paths).toHaveProperty(["/api/hdb/v1/rows"]);
  expect(await text("inspect/?1+1")).toContain("2");
  expect(await text("inspect/?.db.tables")).toContain("instrument");
});

test("node-q gets a q table from the port that serves HTTP and WebSocket", async () => {
  const demo = await start(["--no-auth"]);
  const params = {
    table: "trade",
    partition: "2026.12.18",
    columns: "sym,price,side",
    sym: "VOD",
    offset: 0,
    limit: 3,
  };
  const { result } = await demo.call(`hdb/v1/rows?${new URLSearchParams(params)}`);
  expect(result.map(({ sym }) => sym)).toEqual(["VOD", "VOD", "VOD"]);
  expect((await callOverWebSocket(demo.port, undefined, "api/hdb/v1/rows", params)).result).toEqual(result);

  const q = await promisify(nodeq.connect)({ host: "127.0.0.1", port: demo.port });
  onTestFinished(() => q.close());
  const ask = promisify(q.k.bind(q));
  expect(await ask("api/hdb/v1/rows", ...Object.values(params))).toEqual(result);
  expect(await ask(".hdb.rows[`trade;2026.12.18;`sym`price`side;`VOD;0;3]")).toEqual(result);
});

test("over TLS, one port serves HTTPS and IPC with sample sign-in", async () => {
  const { cert, key } = await createCertificate();
  const demo = await start(["--tls-cert", "cert.pem", "--tls-key", "key.pem"], {
    cwd: tempDir({ "cert.pem": cert, "key.pem": key }),
  });
  const client = createClient({ tls: { ca: cert }, env: {} });
  const form = { grant_type: "password", client_id: "kc-demo", username: "viewer" };
  const token = (await client.post(`${demo.url}/oidc/quants/token`, { form })).body.access_token;
  const headers = { authorization: `Bearer ${token}` };
  const { body } = await client.get(`${demo.url}/api/hdb/v1/rows?table=instrument`, { headers });
  expect(body.result).toHaveLength(4);

  const q = await connect({ port: demo.port, tls: { ca: cert }, password: token });
  onTestFinished(() => q.close());
  expect(toJs(await q.call(".hdb.rows", "instrument"))).toEqual(body.result);
});

test("saving a library changes the answer, and saving a broken one does not", async () => {
  const cwd = tempDir({ "libs/mine.ts": library("mine", "(): number => 1"), "libs/late.ts": "export const = ;" });
  const demo = await start(["--no-auth", "--libs", "libs"], { cwd });
  const answer = async (name) => (await demo.call(`${name}/v1/answer`)).result;
  expect(await answer("mine")).toBe(1);

  writeFiles(cwd, { "libs/mine.ts": library("mine", "(): number => 2") });
  await expect.poll(() => answer("mine")).toBe(2);
  writeFiles(cwd, { "libs/mine.ts": library("mine", "() => 3; throw new Error('half-written')") });
  await expect.poll(demo.output).toContain("half-written");
  expect(await answer("mine")).toBe(2);

  writeFiles(cwd, {
    "libs/late.ts": library("late", "() => 'mended'"),
    "libs/more.js": library("more", "() => 'new'"),
  });
  await expect.poll(() => Promise.all([answer("late"), answer("more")])).toEqual(["mended", "new"]);
});

test.each(["SIGINT", "SIGTERM"])("%s finishes the work in flight and exits 0", async (signal) => {
  const slow = `async () => {
    const signalled = new Promise((resolve) => process.once("${signal}", resolve));
    console.log("working");
    await signalled;
    await new Promise((resolve) => setTimeout(resolve, 200));
    return "finished";
  }`;
  const demo = await start(["--no-auth", "--libs", "."], { cwd: tempDir({ "slow.ts": library("slow", slow) }) });
  const reply = demo.call("slow/v1/answer");
  await expect.poll(demo.output).toContain("working");
  demo.child.kill(signal);
  expect((await reply).result).toBe("finished");
  expect(await demo.exited).toBe(0);
});

test("the console lists the parameters of every method of an endpoint", async () => {
  const orders = `
    export function init({ context, own }) {
      const targetFunc = { GET: (id, fields) => fields, POST: { targetFunc: (id, size) => size } };
      own(context.server.endpoints.upsert({ library: "shop", version: 1, relativeUrl: "orders/:id", access: "public", targetFunc }));
    }`;
  const demo = await start(["--no-auth", "--libs", "."], { cwd: tempDir({ "orders.ts": orders }) });
  expect((await demo.call("console/v1/endpoints")).result).toContainEqual(
    expect.objectContaining({ url: "api/shop/v1/orders/:id", parameters: ["id", "fields", "size"] }),
  );
});
