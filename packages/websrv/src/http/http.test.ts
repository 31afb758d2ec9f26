import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { Validator } from "@seriousme/openapi-schema-validator";
import express from "express";
import fastify from "fastify";
import { describe, expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { z } from "zod";
import { createDefaultHandler } from "../index.js";
import { as, build, host, openWebSocket, send, serve, tcp, tokens } from "../testing/serve.js";

const answer = (text) => (req, res) => res.end(`${text} ${req.url}`);

describe("inside other servers", () => {
  function api() {
    const built = build();
    built.add("add", (a, b) => Number(a) + Number(b), { methods: ["GET", "POST"] });
    built.server.mount("/tools", answer("tools"));
    return built.server;
  }

  const hosts = {
    async Express({ handler }) {
      return (await host(express().use(handler).get("/own", answer("own")))).port;
    },
    async "Express, after its body parsers"({ handler }) {
      const app = express().use(express.json(), express.urlencoded(), handler);
      return (await host(app.get("/own", answer("own")))).port;
    },
    async Fastify({ handler }) {
      const app = fastify().addHook("onRequest", (request, reply, done) => handler(request.raw, reply.raw, done));
      onTestFinished(() => app.close());
      await app.get("/own", (request) => `own ${request.url}`).listen({ port: 0, host: "127.0.0.1" });
      return app.server.address().port;
    },
  };

  test.each(Object.keys(hosts))("the handler works in %s", async (name) => {
    const port = await hosts[name](api());
    expect((await send(port, "/api/t/v1/add?a=1&b=2")).json.result).toBe(3);
    expect((await send(port, "/api/t/v1/add", { json: { a: 2, b: 3 } })).json.result).toBe(5);
    const form = { body: "a=4&b=5", headers: { "content-type": "application/x-www-form-urlencoded" } };
    expect((await send(port, "/api/t/v1/add", form)).json.result).toBe(9);
    expect((await send(port, "/api/t/v1/add")).json.error).toBe("Missing Parameter");
    expect((await send(port, "/api/t/v2/add")).json.detail).toBe("Available versions: v1");
    expect((await send(port, "/tools/a")).text).toBe("tools /a");
    expect((await send(port, "/own")).text).toBe("own /own");
  });

  test("it works under an Express prefix, and in node:http alone", async () => {
    const { handler } = api();
    const [prefixed, bare] = [await host(express().use("/kdb", handler)), await host(handler)];
    expect((await send(prefixed.port, "/kdb/api/t/v1/add?a=1&b=1")).json.result).toBe(2);
    expect((await send(bare.port, "/api/t/v1/add?a=1&b=1")).json.result).toBe(2);
    expect((await send(bare.port, "/other")).json.error).toBe("Not Found");
  });
});

describe("bind", () => {
  test.each([
    [{}, [200, 405, 404]],
    [{ handlers: ["GET"] }, [200, "old", 404]],
    [{ handlerBindMode: "auto" }, [200, "old", 404]],
    [{ handlerBindMode: "none" }, ["old", "old", "old"]],
    [{ deferToDefaultIfNoMatch: true }, [200, 405, "old"]],
    [{ deferToDefaultIfNoMatch: true, defaultHandler: answer("set") }, [200, 405, "set"]],
  ])("with %j, a GET, a POST and an unmatched URL get %j", async (options, expected) => {
    const { server, add } = build(options);
    const { httpServer, port } = await host(answer("old"));
    server.bind(httpServer);
    add("x", () => 1);
    const replies = [
      await send(port, "/api/t/v1/x"),
      await send(port, "/api/t/v1/x", { body: "" }),
      await send(port, "/y"),
    ];
    expect(replies.map(({ text, status }) => (text.startsWith("{") ? status : text.slice(0, 3)))).toEqual(expected);
  });

  test("auto follows the table, and dispose gives the server back", async () => {
    const { server, add } = build({ handlerBindMode: "auto" });
    const { httpServer, port } = await host(answer("old"));
    const binding = server.bind(httpServer);
    const put = async () => (await send(port, "/api/t/v1/x", { method: "PUT" })).text;
    expect(await put()).toBe("old /api/t/v1/x");
    add("x", () => "new", { methods: ["PUT"], returnType: "txt" });
    expect(await put()).toBe("new");
    binding.dispose();
    binding.dispose();
    expect(await put()).toBe("old /api/t/v1/x");
    expect(httpServer.listenerCount("request")).toBe(1);
  });

  test("an application's own WebSockets keep the paths outside the API", async () => {
    const { server, add } = build({ websocket: true });
    const { httpServer, port } = await host();
    new WebSocketServer({ server: httpServer }).on("connection", (socket) => socket.send('"theirs"'));
    server.bind(httpServer);
    add("x", () => "ours");
    expect(await (await openWebSocket(`http://127.0.0.1:${port}/chat`)).next()).toBe("theirs");
    expect((await (await openWebSocket(`http://127.0.0.1:${port}/api`)).ask({ url: "api/t/v1/x" })).result).toBe(
      "ours",
    );
    const h2c = { headers: { connection: "Upgrade", upgrade: "h2c" } };
    expect((await send(port, "/api/t/v1/x", h2c)).json.result).toBe("ours");
  });

  test("deferring with no default handler is 503", async () => {
    const { http } = await serve({ deferToDefaultIfNoMatch: true });
    expect((await http("x")).json).toEqual({
      success: false,
      statusCode: 503,
      url: "api/t/v1/x",
      error: "Service Unavailable",
    });
  });
});

describe("mounts", () => {
  test("an endpoint wins, then the longest path", async () => {
    const { server, add, http } = await serve();
    add("x", () => "endpoint", { returnType: "txt" });
    server.mount("/api/v2/admin/grants", answer("grants"));
    server.mount("/", answer("root"));
    server.mount("/api/t", answer("library"));
    const tools = server.mount("/tools/", answer("tools"));
    const paths = ["x", "y", "/api/v2/admin/grants/7?a", "/tools?a", "/%74ools/b", "/toolshed"];
    const texts = await Promise.all(paths.map(async (path) => (await http(path)).text));
    expect(texts).toEqual(["endpoint", "library /v1/y", "grants /7?a", "tools /?a", "tools /b", "root /toolshed"]);
    expect((await http("/api/u/v1/x")).json.error).toBe("Not Found");
    tools.dispose();
    expect((await http("/tools")).text).toBe("root /tools");
  });

  test("a handler may pass, fail or be an Express application", async () => {
    const { server, http } = await serve();
    server.mount("/pass", (req, res, next) => next());
    server.mount("/fail", () => Promise.reject(new Error("boom")));
    server.mount(
      "/app",
      express()
        .use(express.json())
        .post("/echo", (req, res) => res.json([req.baseUrl, req.body])),
    );
    expect((await http("/pass/a")).json).toMatchObject({ statusCode: 404, url: "pass/a" });
    expect((await http("/fail")).json).toMatchObject({ statusCode: 500, errorId: expect.any(String) });
    expect((await http("/app/echo", { json: [1] })).json).toEqual(["/app", [1]]);
    expect((await http("/app/echo", { body: "{", headers: { "content-type": "application/json" } })).status).toBe(400);
  });
});

describe("access", () => {
  const access = ({ subject }) => subject === "alice";

  test.each([
    ["/plain", [401, 200, 200]],
    ["/open", [200, 200, 200]],
    ["/ruled", [401, 403, 200]],
    ["/inspect/?1", [401, 403, 200]],
    ["/sums/?1", [200, 200, 200]],
    ["/default", [401, 403, 200]],
    ["/metrics", [401, 403, 200]],
    ["/openapi.json", [401, 200, 200]],
    ["/health/ready", [200, 200, 200]],
  ])("%s gives nobody, bob and alice %j", async (path, expected) => {
    const features = { metrics: { access }, openapi: { access: "authenticated" }, health: true };
    const fallback = { deferToDefaultIfNoMatch: true, defaultHandler: answer(""), defaultHandlerAccess: access };
    const { server, http } = await serve({ authenticate: tokens().authenticate, ...features, ...fallback });
    server.mount("/plain", (req, res) => res.end(req.principal.subject), { access: "authenticated" });
    server.mount("/open", answer(""), { access: "public" });
    server.mount("/ruled", answer(""), { access });
    server.mount("/inspect", createDefaultHandler({ access }));
    server.mount("/sums", createDefaultHandler({ access: "public" }));
    const replies = await Promise.all([{}, as("bob"), as("alice")].map((init) => http(path, init)));
    expect(replies.map(({ status }) => status)).toEqual(expected);
  });

  const key = { library: "t", version: 1, relativeUrl: "x" };
  const guarded = {
    "an endpoint": (options, given) =>
      build(options).server.endpoints.upsert({ ...key, targetFunc: answer, access: given }),
    "a method": (options, given) =>
      build(options).server.endpoints.upsert({
        ...key,
        targetFunc: { GET: { targetFunc: answer, access: "public" }, PUT: { targetFunc: answer, access: given } },
      }),
    "a mount": (options, given) => build(options).server.mount("/a", answer(""), { access: given }),
    "a handler's own": (options, given) => build(options).server.mount("/a", createDefaultHandler({ access: given })),
    metrics: (options, given) => build({ ...options, metrics: { access: given } }),
    openapi: (options, given) => build({ ...options, openapi: { access: given } }),
    "the default handler": (options, given) =>
      build({ ...options, defaultHandler: answer(""), defaultHandlerAccess: given }),
    "a bound server's listener": (options, given) =>
      build({ ...options, defaultHandlerAccess: given }).server.bind(createHttpServer(answer(""))),
  };

  test.each(Object.keys(guarded))("the access of %s must agree with authenticate", (name) => {
    const options = { authenticate: () => "u" };
    for (const missing of [undefined, null]) expect(() => guarded[name](options, missing)).toThrow("is missing");
    for (const given of [access, "authenticated"]) expect(() => guarded[name]({}, given)).toThrow("no authenticate");
    for (const given of [access, "authenticated", "public"]) guarded[name](options, given);
    for (const given of [undefined, "public"]) guarded[name]({}, given);
  });

  test("a mount's rule sees a path as its handler will, however it is escaped", async () => {
    const { server, http } = await serve({ authenticate: () => "u" });
    server.mount("/files", answer(""), { access: (_, { path }) => !path.startsWith("/files/secret") });
    const statuses = ["/files/open", "/files/secret", "/%66iles/%73ecret"].map(
      async (path) => (await http(path)).status,
    );
    expect(await Promise.all(statuses)).toEqual([200, 403, 403]);
  });

  test("an origin that only * allows cannot use the visitor's cookie", async () => {
    const listed = "https://app.example.com";
    const { add, http, ws } = await serve({ cors: ["*", listed], authenticate: ({ headers }) => headers.cookie });
    add("x", () => 1, { methods: ["POST"] });
    const statusesFrom = async (origin) => {
      const init = { method: "POST", headers: { origin, cookie: "session=1" } };
      const client = await ws({ headers: init.headers });
      return [(await http("x", init)).status, (await client.ask({ url: "api/t/v1/x" })).statusCode];
    };
    expect([await statusesFrom(listed), await statusesFrom("https://other.example.com")]).toEqual([
      [200, 200],
      [401, 401],
    ]);
  });

  test("a refusal keeps its status, message and headers", async () => {
    const { add, http } = await serve({ authenticate: tokens().authenticate });
    add("x", () => 1);
    const challenge = { "www-authenticate": 'Bearer error="invalid_token"' };
    expect(await http("x", as("old"))).toMatchObject({
      status: 401,
      headers: challenge,
      json: { error: "Token has expired" },
    });
    expect(await http("x", { method: "PUT" })).toMatchObject({
      status: 401,
      headers: { "www-authenticate": "Bearer" },
    });
  });

  test("Basic gives a user and a password, and any other error is a bare 500", async () => {
    const authenticate = ({ transport, user, password }) => `${transport} ${user.toUpperCase()} ${password}`;
    const { add, http, logged } = await serve({ authenticate });
    add("x", (principal) => principal);
    expect((await http("x", { auth: "svc:a:b" })).json.result).toBe("http SVC a:b");
    expect((await http("x")).json).toEqual({
      success: false,
      statusCode: 500,
      url: "api/t/v1/x",
      error: "Internal Server Error",
      errorId: expect.any(String),
    });
    expect(logged()).toContain("toUpperCase");
  });

  test.each([
    ["localhost:1", 200],
    ["[::1]:80", 200],
    ["KDB.example.com:8080", 200],
    ["a.corp.test", 200],
    ["notcorp.test", 403],
    ["127.0.0.1.example.com", 403],
  ])("on loopback, Host %s gets %i", async (name, status) => {
    const { add, http } = await serve({ allowedHosts: ["kdb.example.com", "*.corp.test"] });
    add("x", () => 1);
    expect((await http("x", { headers: { host: name } })).status).toBe(status);
  });

  test("a foreign origin may only GET, unless cors lists it", async () => {
    const listed = "https://app.example.com";
    const { add, http, ws, url } = await serve({ cors: [listed] });
    add("x", () => 1, { methods: ["GET", "POST"] });
    const from = async (origin, method, more) => {
      const { status, headers } = await http("x", { method, headers: { origin, ...more } });
      return [status, headers["access-control-allow-origin"]];
    };
    expect(await from("https://other.example.com", "GET")).toEqual([200, undefined]);
    expect(await from("https://other.example.com", "POST")).toEqual([403, undefined]);
    expect(await from("null", "POST")).toEqual([403, undefined]);
    expect(await from(url, "POST")).toEqual([200, undefined]);
    expect(await from(listed, "POST")).toEqual([200, listed]);
    expect(await from(listed, "OPTIONS", { "access-control-request-method": "POST" })).toEqual([204, listed]);
    await expect(ws({ origin: "https://other.example.com" })).rejects.toThrow("403");
    await expect(ws({ headers: { host: "other.example.com" } })).rejects.toThrow("403");
    expect((await (await ws({ origin: listed })).ask({ url: "api/t/v1/x" })).result).toBe(1);
  });

  test("the rate limit is per client, ends with its window and spares health", async () => {
    const key = ({ headers }) => headers["x-client"];
    const { add, http } = await serve({ rateLimit: { limit: 1, window: 1_000, key }, health: true });
    add("x", () => 1);
    const call = (client, path = "x") => http(path, { headers: { "x-client": client } });
    await expect.poll(() => call("a")).toMatchObject({ status: 429, headers: { "retry-after": "1" } });
    expect([(await call("b")).status, (await call("a", "/health/live")).status]).toEqual([200, 200]);
    await expect.poll(() => call("a")).toMatchObject({ status: 200 });
  });
});

describe("OpenAPI, metrics and health", () => {
  test.each(["/openapi.json", "/metrics", "/health/live"])("%s is off by default", async (path) => {
    expect((await (await serve()).http(path)).status).toBe(404);
  });

  test("the document passes an independent validator and follows the table", async () => {
    const { add, http } = await serve({ openapi: { title: "Trades", access: "public" }, authenticate: () => "u" });
    const tree = z.object({
      size: z.bigint(),
      get children() {
        return z.array(tree);
      },
    });
    const params = z.object({ sym: z.string().describe("A ticker"), limit: z.coerce.number().default(5) });
    add("rows", (principal, sym, limit, day) => [principal, sym, limit, day], { params, returnType: ["json", "csv"] });
    add("a/b {c}", ({ tree }) => tree, { methods: ["POST", "PUT"], params: z.object({ tree }), deprecated: true });
    add("a_b__c_", ".not.defined", { methods: ["POST", "DELETE"], access: "public", description: "Open" });
    add("off", () => 1, { enabled: false });
    const document = (await http("/openapi.json")).json;
    const validator = new Validator();
    expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
    expect(validator.version).toBe("3.1");
    expect(() => validator.resolveRefs()).not.toThrow();

    const { paths } = document;
    expect(Object.keys(paths).sort()).toEqual(["/api/t/v1/a/b%20%7Bc%7D", "/api/t/v1/a_b__c_", "/api/t/v1/rows"]);
    const ids = Object.values(paths).flatMap((path) => Object.values(path).map(({ operationId }) => operationId));
    expect(new Set(ids).size).toBe(5);
    const { get } = paths["/api/t/v1/rows"];
    expect(get.parameters).toMatchObject([
      { name: "sym", required: true, description: "A ticker", schema: { type: "string" } },
      { name: "limit", required: false, schema: { default: 5 } },
      { name: "day", required: true },
    ]);
    expect(Object.keys(get.responses[200].content)).toEqual(["application/json", "text/csv"]);
    expect([get.security, paths["/api/t/v1/a_b__c_"].post.security]).toEqual([[{ bearer: [] }], []]);
    expect(paths["/api/t/v1/a/b%20%7Bc%7D"].put).toMatchObject({ deprecated: true, requestBody: { required: true } });
  });

  test("metrics have durations, and the application's own", async () => {
    const { add, http } = await serve({ metrics: { extra: async () => "own_total 7\n" } });
    add("x", () => 1);
    await http("/api/t/vlatest/x");
    const { text, headers } = await http("/metrics");
    expect(headers["content-type"]).toContain("version=0.0.4");
    expect(text).toContain('websrv_request_duration_seconds_count{transport="http",route="api/t/v1/x"} 1\n');
    expect(text).toMatch(/websrv_requests_in_flight\{transport="http"\} 1\nown_total 7\n$/);
    expect((await http("/metrics", { method: "POST" })).status).toBe(405);
  });

  test("readiness follows the application, and ends at close", async () => {
    let ready = () => true;
    const { server } = build({ health: { ready: () => ready() } });
    const { port } = await host(server.handler);
    const statuses = () =>
      Promise.all(["live", "ready"].map(async (name) => (await send(port, `/health/${name}`)).status));
    expect(await statuses()).toEqual([200, 200]);
    ready = () => Promise.reject(new Error("down"));
    expect(await statuses()).toEqual([200, 503]);
    ready = () => true;
    await server.close();
    expect(await statuses()).toEqual([200, 503]);
  });
});

test("close waits for a request that came through the handler", async () => {
  const { server, add } = build({ closeGrace: 30_000 });
  const { port, httpServer } = await host(server.handler);
  let isDone = false;
  add("x", () => new Promise((resolve) => setTimeout(() => resolve((isDone = true)), 300)));
  const reply = send(port, "/api/t/v1/x");
  await once(httpServer, "request");
  await server.close();
  expect([isDone, (await reply).json.result]).toEqual([true, true]);
});

test("requests queued on a connection that is lost are released", async () => {
  const { server, add, logged } = build({ metrics: true, closeGrace: 30_000 });
  const { port } = await host(server.handler);
  const signals = [];
  add("x", (signal) => new Promise(() => signals.push(signal)));
  const { socket } = await tcp(port);
  socket.write("GET /api/t/v1/x HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(20));
  await expect.poll(() => signals.length).toBe(20);
  socket.destroy();
  await expect.poll(() => signals.every(({ aborted }) => aborted)).toBe(true);
  expect((await send(port, "/metrics")).text).toContain('route="api/t/v1/x",status="499"} 20\n');
  await server.close();
  expect(logged()).toBe("");
});
