import { announceScopes } from "@kc/internal";
import { expect, onTestFinished, test } from "vitest";
import { as, build, gate, host, send, serve, tcp, tokens } from "../testing/serve.js";

/** Runs `register` as the new version in a reload. */
function inReload(register) {
  const [participants, releases] = [[], []];
  const scope = { version: {}, reload: { join: (one) => participants.push(one) }, own: (one) => releases.push(one) };
  const stop = announceScopes(() => scope);
  const result = register();
  stop();
  return {
    result,
    commit: () => participants.forEach((one) => one.commit()),
    release: () => releases.forEach((one) => one()),
  };
}

test("a held endpoint or mount serves nothing until its commit, and never once it is disposed of", async () => {
  const { add, http, server } = await serve();
  const answers = async () => [
    (await http("/api/t/vlatest/x")).json.result,
    (await http("/tool")).text,
    server.endpoints.list().length,
  ];
  const register = (name, version) => [
    add("x", () => name, { version }),
    server.mount("/tool", (_, res) => res.end(name)),
  ];
  register("old", 1);
  const failed = inReload(() => register("failed", 1));
  const next = inReload(() => register("new", 2));
  expect(await answers()).toEqual(["old", "old", 1]);
  failed.release();
  failed.commit();
  expect(await answers()).toEqual(["old", "old", 1]);
  next.commit();
  expect(await answers()).toEqual(["new", "new", 2]);
  next.release();
  expect(await answers()).toEqual(["old", "old", 1]);
});

test("whatever is registered during a reload is handed to it, a binding too", async () => {
  const { add, server } = build();
  const { httpServer, port } = await host((_, res) => res.end("own"));
  const { commit } = inReload(() => [add("x", () => "new", { returnType: "txt" }), server.bind(httpServer)]);
  expect((await send(port, "/api/t/v1/x")).text).toBe("own");
  commit();
  expect((await send(port, "/api/t/v1/x")).text).toBe("new");
});

test("a server that a reload's own code makes serves at once", async () => {
  const scope = { version: {}, reload: { join() {} }, own() {} };
  onTestFinished(announceScopes(() => scope));
  const { add, http } = await serve({ health: true });
  add("x", () => 1);
  expect([(await http("x")).status, (await http("/health")).status]).toEqual([200, 200]);
});

/** Version 1 lets alice in, and version 2 lets nobody in. */
async function setUp(options, columns) {
  const service = await serve({ authenticate: tokens().authenticate, ...options });
  const install = (result, access) => {
    service.namespace.set(".t.f", () => result);
    service.add("x", ".t.f", { access, methods: ["GET", "POST"], ...columns });
  };
  return { ...service, install, reload: () => install("version 2", () => false) };
}

test("a commit during authentication brings in the new rule with the new function", async () => {
  const [reached, commit] = [gate(), gate()];
  const { install, reload, http } = await setUp({ authenticate: () => (reached.open(), commit.opened) });
  install("version 1", () => true);
  const response = http("x");
  await reached.opened;
  reload();
  commit.open("alice");
  expect((await response).status).toBe(403);
});

test("an old version that removes its endpoint as it ends leaves the new version's", () => {
  const { add, server } = build();
  const [old, next] = [
    { version: {}, own() {} },
    { version: {}, own() {} },
  ];
  let scope = old;
  onTestFinished(announceScopes(() => scope));
  add("x", ".t.old");
  scope = next;
  add("x", ".t.next");
  scope = { ...old, isEnding: true };
  expect(server.endpoints.remove({ library: "t", version: 1, relativeUrl: "x" })).toBe(true);
  expect(server.endpoints.list()).toMatchObject([{ targetFunc: ".t.next" }]);
});

test("a commit while the body arrives makes a public call sign in", async () => {
  const started = gate();
  const { install, reload, port } = await setUp({ around: (_, next) => (started.open(), next()) });
  install("version 1", "public");
  const client = await tcp(port);
  client.socket.write(
    "POST /api/t/v1/x HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Type: application/json\r\nContent-Length: 2\r\n\r\n{",
  );
  await started.opened;
  reload();
  client.socket.write("}");
  expect(await client.closed).toMatch(/^HTTP\/1.1 401/);
});

test("a commit during the access check leaves the call with the function that the rule was for", async () => {
  const [reached, commit] = [gate(), gate()];
  const { install, reload, http } = await setUp();
  install("version 1", () => (reached.open(), commit.opened));
  const response = http("x", as("alice"));
  await reached.opened;
  reload();
  commit.open(true);
  expect((await response).json.result).toBe("version 1");
});

test("a call that waited for a place is judged again by the version that it will run", async () => {
  const finish = gate();
  let judged = 0;
  const { install, reload, http } = await setUp({}, { maxConcurrent: 1 });
  install(finish.opened, () => ++judged > 0);
  const responses = [http("x", as("alice")), http("x", as("alice"))];
  await expect.poll(() => judged).toBe(2);
  reload();
  finish.open("version 1");
  expect((await Promise.all(responses)).map(({ json }) => json.result ?? json.statusCode).sort()).toEqual([
    403,
    "version 1",
  ]);
});

test("a server is closed by its asyncDispose", async () => {
  const { server, http } = await serve();
  await server[Symbol.asyncDispose]();
  await expect(http("x")).rejects.toThrow("ECONNREFUSED");
});
