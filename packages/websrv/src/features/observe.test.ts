import { Writable } from "node:stream";
import { createLogger } from "@kc/log";
import pino from "pino";
import { expect, test } from "vitest";
import { serve } from "../testing/serve.js";

const UUID = /^[\da-f-]{36}$/;

test("there is no access log and no request id by default", async () => {
  const { add, http, logged } = await serve();
  add("x", () => 1);
  expect([(await http("x")).headers["x-request-id"], logged()]).toEqual([undefined, ""]);
});

test.each([
  ["trace-1.a_b", /^trace-1\.a_b$/],
  [undefined, UUID],
  ["two words", UUID],
  ["a".repeat(201), UUID],
])("the request id %s is answered by %s", async (offered, expected) => {
  const { add, http, ws, server } = await serve({ requestId: true });
  add("x", () => 1);
  server.mount("/tool", (_, res) => res.end());
  const headers = offered ? { "x-request-id": offered } : {};
  for (const path of ["x", "absent", "/tool"])
    expect((await http(path, { headers })).headers["x-request-id"]).toMatch(expected);
  const client = await ws();
  for (const url of ["api/t/v1/x", "absent"])
    expect((await client.ask({ url, requestId: offered })).requestId).toMatch(expected);
});

test("the access log has mounts, unmatched URLs and broken replies", async () => {
  const { add, http, server, logged } = await serve({ accessLog: true, metrics: true });
  add("x", async function* () {
    yield 1;
    await Promise.reject(new Error("lost"));
  });
  server.mount("/tool", (_, res) => res.end());
  await Promise.allSettled([http("/tool/a?key=SECRET"), http("absent?key=SECRET"), http("x")]);
  for (const line of ["GET /tool/a 200 [", "GET /api/t/v1/absent 404 [", "GET /api/t/v1/x 200 broken ["]) {
    await expect.poll(logged).toContain(line);
  }
  expect(logged()).not.toContain("SECRET");
});

test("pino gets the whole message, the error and the request id, even with no log context", async () => {
  const records = [];
  const logger = pino(new Writable({ write: (line, _, done) => done(void records.push(JSON.parse(line))) }));
  const { add, http } = await serve({ logger, requestId: true, logContext: false });
  add("x", () => Promise.reject(new Error("db down")));
  await http("x", { headers: { "x-request-id": "r1" } });
  expect(records).toMatchObject([
    { msg: expect.stringContaining("[ URL: api/t/v1/x ]"), err: { message: "db down" }, requestId: "r1" },
  ]);
});

test("a JSON access log has the method, route, status and time as fields", async () => {
  const records = [];
  const destination = { write: (line) => records.push(JSON.parse(line)) };
  const logger = createLogger({ output: "json", destination, sync: true, env: {}, argv: [] });
  const { add, http } = await serve({ logger, accessLog: true });
  add("x/:id", (id) => id);
  await http("x/7");
  const fields = { method: "GET", route: "api/t/v1/x/:id", status: 200, responseTime: expect.any(Number) };
  await expect.poll(() => records).toMatchObject([{ ...fields, transport: "http", msg: "GET /api/t/v1/x/7 200" }]);
});
