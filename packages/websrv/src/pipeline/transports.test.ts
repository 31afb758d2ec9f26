import { AsyncLocalStorage } from "node:async_hooks";
import { Readable } from "node:stream";
import { decode, encode, k, toJs } from "@kc/kdb";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { batches, HttpError, reply } from "../index.js";
import { as, binaryWebSocket, gate, serve, tokens } from "../testing/serve.js";

const summary = ({ success, statusCode, error, detail, errorId, result }) =>
  success ? result : `${statusCode} ${error}${detail ? `: ${detail}` : ""}${errorId ? ` (error id ${errorId})` : ""}`;

const failure = (text) => expect.stringMatching(new RegExp(`^500 ${text} \\(error id [\\da-f-]{36}\\)$`));
const HIDDEN = failure("Handler Execution Failure");

const ipcCall = (name, params, method) => k.list([`${method ?? ""} api/t/v1/${name}`, ...Object.values(params)]);

/** Each signs in, and returns a function that calls an endpoint and gives its result or the text of its refusal. */
const transports = {
  async http({ http }, token) {
    return async (name, params, method = "GET") => {
      const init = { method, ...(token && as(token)) };
      const { json } = await (method === "POST"
        ? http(name, { ...init, json: params })
        : http(`${name}${name.includes("?") ? "&" : "?"}${new URLSearchParams(params)}`, init));
      return summary(json);
    };
  },
  async websocket({ ws }, token) {
    const client = await ws();
    if (token) await client.ask({ token });
    return async (name, params, method) =>
      summary(await client.ask({ id: 1, url: `api/t/v1/${name}`, params, method }));
  },
  async ipc({ ipc }, token) {
    const connection = await ipc({ user: "u", password: token });
    return (...call) => connection.sync(ipcCall(...call)).then(toJs, (error) => error.message);
  },
  async "binary websocket"({ ws }, token) {
    const client = await ws();
    if (token) await client.ask({ token });
    const { ask } = binaryWebSocket(client);
    return (...call) =>
      ask(encode(ipcCall(...call)))
        .then(decode)
        .then(toJs)
        .then((value) => (value?.success === false ? summary(value) : value));
  },
};

describe.each(Object.keys(transports))("over %s", (client) => {
  const transport = client.split(" ").at(-1);

  async function setUp(token, options = {}) {
    const { valid, authenticate } = tokens();
    const service = await serve({ authenticate: async (credentials) => authenticate(credentials), ...options });
    const { add, namespace } = service;
    const ran = [];
    const run = (sym) => (ran.push(sym), sym);
    const params = z.object({ sym: z.string().max(3, "too long").toUpperCase() });
    const refuse = () =>
      Promise.reject(Object.assign(new Error("requires admin privilege"), { statusCode: 403, expose: true }));
    namespace.set(".t.unregistered", run);
    add("open", run, { access: "public" });
    add("who", (principal) => principal?.subject ?? "nobody", { access: "public" });
    add("plain", (principal, sym) => `${principal.subject} ${sym}`);
    add("guarded", run, { params, access: async ({ subject }, { sym }) => subject === "alice" && sym === "VOD" });
    add("truthy", run, { access: () => "yes" });
    add("admin", run, { access: refuse });
    add("broken", run, { access: () => JSON.parse("") });
    add("disabled", run, { enabled: false });
    add("undefined", ".t.nothing");
    add("teapot", () => Promise.reject(new HttpError(418, "Teapot")));
    add("throws", () => Promise.reject(new Error("boom")));
    add("table", () => k.table({ sym: k.symbol(["A", "B"]), px: [1.5, 2] }));
    add("desks/:sym", run, { access: (_, { sym }) => sym === "VOD" });
    add(
      "orders",
      {
        GET: { targetFunc: () => "list", access: "public" },
        POST: { targetFunc: run, params, access: ({ subject }) => subject === "alice" },
      },
      { access: undefined },
    );
    add("created", () => reply("made", { status: 201, headers: { location: "a" } }));
    add("response", () => Response.json({ success: true, result: 1 }, { status: 202 }));
    add("slow", () => gate().opened, { timeout: 5 });
    add("small", run, { methods: ["POST"], maxBodyBytes: 90 });
    add("typed", run, { kdbValues: true, params, access: (_, { sym }) => sym === "VOD" });
    add("events", run, { returnType: ["json", "sse"], access: () => false });
    const ownerOnly = { access: ({ subject }) => subject === "alice" };
    const stray = Object.assign(new Error("GET http://grants.internal answered 404"), { statusCode: 404 });
    const user = { id: "a", passwordHash: "SECRET" };
    const result = z.object({ id: z.string() });
    add("both", { DELETE: { targetFunc: run, access: (_, { sym }) => sym === "VOD" } }, ownerOnly);
    add(
      "lifted",
      { GET: { targetFunc: run, access: "public" }, PUT: { targetFunc: run, access: "authenticated" } },
      ownerOnly,
    );
    add("stray", run, { access: () => Promise.reject(stray) });
    add("user", () => user, { result });
    add("users", () => reply(batches(Readable.from([[user], [user]]))), { result: z.array(result) });
    add("misfit", () => ({ id: 7 }), { result });
    add("purge", (sym = undefined) => run(sym ?? "all"), { methods: ["POST", "DELETE"] });
    add("defaults", (n = 1, force = false) => run([n, force]));
    add("files/:sym", run);
    return { ...service, valid, ran, call: await transports[client](service, token) };
  }

  test.each([
    ["alice", "plain", { sym: "a" }, "alice a"],
    ["alice", "guarded", { sym: "vod" }, "VOD"],
    ["alice", "who", {}, "alice"],
    [
      "alice",
      "table",
      {},
      [
        { sym: "A", px: 1.5 },
        { sym: "B", px: 2 },
      ],
    ],
    [undefined, "who", {}, "nobody"],
    [undefined, "open", { sym: "a" }, "a"],
  ])("%s may call %s", async (token, name, params, result) => {
    const { call } = await setUp(token);
    expect(await call(name, params)).toEqual(result);
  });

  test.each([
    [undefined, "plain", { sym: "a" }, "401 Unauthorized"],
    [undefined, "disabled", {}, "401 Unauthorized"],
    [undefined, "undefined", {}, "401 Unauthorized"],
    ["alice", "unregistered", { sym: "a" }, "404 Not Found"],
    ["alice", "undefined", {}, "503 Service Unavailable"],
    ["alice", "disabled", { sym: "a" }, "423 Locked"],
    ["bob", "guarded", {}, "422 Missing Parameter: sym"],
    ["bob", "guarded", { sym: "long" }, "422 Invalid Parameter: sym: too long"],
    ["bob", "guarded", { sym: "vod" }, "403 Forbidden"],
    ["alice", "guarded", { sym: "bp" }, "403 Forbidden"],
    ["alice", "truthy", { sym: "a" }, "403 Forbidden"],
    ["alice", "admin", { sym: "a" }, "403 requires admin privilege"],
    ["alice", "broken", { sym: "a" }, HIDDEN],
    ["alice", "teapot", {}, "418 Teapot"],
    ["alice", "throws", {}, HIDDEN],
  ])("%s calling %s with %j gets %s", async (token, name, params, refusal) => {
    const { call, ran } = await setUp(token);
    expect(await call(name, params)).toEqual(refusal);
    expect(ran).toEqual([]);
    expect(await call("open", { sym: "next" })).toBe("next");
  });

  test.each([
    ["alice", "GET", "desks/VOD?sym=BP", {}, "VOD"],
    [undefined, "GET", "orders", {}, "list"],
    ["alice", "POST", "orders", { sym: "vod" }, "VOD"],
    ["alice", "GET", "created", {}, "made"],
    ["alice", "GET", "response", {}, transport === "http" ? 1 : { success: true, result: 1 }],
    ["alice", "GET", "typed", { sym: "vod" }, "VOD"],
    ["alice", "DELETE", "both", { sym: "VOD" }, "VOD"],
    ["alice", "GET", "user", {}, { id: "a" }],
    ["alice", "GET", "users", {}, [{ id: "a" }, { id: "a" }]],
    ["alice", "DELETE", "purge?sym=VOD&_=1", {}, "VOD"],
    ["alice", "GET", "defaults?n=2&force=false", {}, [2, false]],
  ])("%s may %s %s", async (token, method, name, params, result) => {
    const { call } = await setUp(token);
    expect(await call(name, params, method)).toEqual(result);
  });

  test.each([
    [undefined, "GET", "desks/VOD", {}, "401 Unauthorized"],
    ["alice", "GET", "desks/BP?sym=VOD", {}, "403 Forbidden"],
    ["alice", "DELETE", "desks/VOD", {}, "405 Method Not Allowed"],
    [undefined, "POST", "orders", { sym: "a" }, "401 Unauthorized"],
    [undefined, "PUT", "orders", {}, "401 Unauthorized"],
    ["alice", "PUT", "orders", {}, "405 Method Not Allowed"],
    ["alice", "POST", "orders", { sym: "long" }, "422 Invalid Parameter: sym: too long"],
    ["bob", "POST", "orders", { sym: "a" }, "403 Forbidden"],
    ["alice", "GET", "slow", {}, "504 Gateway Timeout: The function did not answer within 5 ms"],
    ["alice", "POST", "small", { sym: "a".repeat(90) }, expect.stringMatching(/^413 .* limit of 90 bytes/)],
    ["alice", "GET", "typed", { sym: "bp" }, "403 Forbidden"],
    ["alice", "GET", "events", { sym: "a" }, "403 Forbidden"],
    ["bob", "DELETE", "both", { sym: "VOD" }, "403 Forbidden"],
    ["alice", "DELETE", "both", { sym: "BP" }, "403 Forbidden"],
    [undefined, "GET", "lifted", { sym: "a" }, "401 Unauthorized"],
    ["bob", "GET", "lifted", { sym: "a" }, "403 Forbidden"],
    ["bob", "PUT", "lifted", { sym: "a" }, "403 Forbidden"],
    ["alice", "GET", "stray", { sym: "a" }, HIDDEN],
    ["alice", "GET", "misfit", {}, HIDDEN],
    ["alice", "DELETE", "purge?symbol=VOD", {}, "422 Unknown Parameter: symbol. The parameters are sym"],
    ["alice", "GET", "guarded?sim=1", { sym: "vod" }, "422 Unknown Parameter: sim. The parameters are sym"],
    ["alice", "GET", "defaults?n=two", {}, "422 Invalid Parameter: n: Expected one number"],
    ["alice", "GET", "defaults?force=no", {}, "422 Invalid Parameter: force: Expected true or false"],
    ["alice", "GET", "files/..%2Fsecret", {}, "400 Bad Request: A value in the path cannot have .. as a segment"],
  ])("%s asking to %s %s gets a refusal", async (token, method, name, params, refusal) => {
    const { call, ran } = await setUp(token);
    expect([await call(name, params, method), ran]).toEqual([refusal, []]);
  });

  if (transport !== "http") {
    test("what only HTTP can say is refused, and so is a reply with the status of an error", async () => {
      const { call, add, ran } = await setUp("alice");
      add("hook", (rawBody) => ran.push(rawBody), { passRawBody: true });
      add("gone", () => reply("sold", { status: 410 }));
      expect(await call("orders", {})).toMatch(/^400 .*Say which you mean: GET, POST$/);
      expect(await call("hook?rawBody=forged", {})).toBe("422 Missing Parameter: rawBody");
      expect([await call("gone", {}), ran]).toEqual(["410 Gone: sold", []]);
    });
  }

  test("a 500 shows an id, under which its cause is logged", async () => {
    const { call, logged } = await setUp("alice");
    const [, id] = /error id (.*)\)/.exec(await call("throws", {}));
    expect(logged()).toMatch(new RegExp(`${id}.*boom`, "s"));
  });

  test("exposeErrors shows what a function threw, but not what a rule or authenticate did", async () => {
    let fault;
    const authenticate = () => (fault ? Promise.reject(fault) : "alice");
    const { call, logged } = await setUp("alice", { exposeErrors: true, authenticate });
    expect(await call("throws", {})).toEqual(failure("Handler Execution Failure: boom"));
    expect(await call("stray", { sym: "a" })).toEqual(HIDDEN);
    for (const fields of [{ code: "ECONNREFUSED" }, { statusCode: 404 }, { statusCode: 401 }]) {
      fault = Object.assign(new Error("cannot reach the issuer"), fields);
      const answer = await call("plain", { sym: "a" });
      expect(answer).toEqual(failure("Internal Server Error"));
      expect(logged()).toContain(answer.slice(-37, -1));
    }
  });

  test("a misspelt name in an object or a dictionary is refused", async () => {
    const { call, add, ran } = await setUp("alice");
    add("drop", ({ sym = "all" }) => ran.push(sym), { methods: ["POST"] });
    const values = { symbol: "VOD" };
    const isPositional = client === "ipc" || client === "binary websocket";
    const answer = await call("drop", isPositional ? { values } : values, "POST");
    expect([answer, ran]).toEqual(["422 Unknown Parameter: symbol. The parameters are sym", []]);
  });

  test.each([
    ["grant", ({ rule }) => (rule.allows = false), "403 Forbidden"],
    ["token", ({ valid }) => valid.delete("alice"), "401 Token has expired"],
  ])("a call whose %s is withdrawn while it waits for a place is refused", async (_, withdraw, refusal) => {
    const { call, add, http, valid } = await setUp("alice");
    const [finish, rule, ran] = [gate(), { allows: true, asked: 0 }, []];
    const access = () => ++rule.asked > 0 && rule.allows;
    add("one", (principal) => (ran.push(principal.subject), finish.opened), { maxConcurrent: 1, access });
    const first = http("one", as("bob"));
    await expect.poll(() => ran).toEqual(["bob"]);
    const waiting = call("one", {});
    await expect.poll(() => rule.asked).toBe(2);
    withdraw({ rule, valid });
    finish.open("done");
    expect([await waiting, (await first).status, ran]).toEqual([refusal, 200, ["bob"]]);
  });

  test("a full endpoint refuses one more call", async () => {
    const { call, add, http } = await setUp("alice");
    const [started, finish] = [gate(), gate()];
    add("one", () => (started.open(), finish.opened), { maxConcurrent: 1, maxQueued: 0 });
    const first = http("one", as("bob"));
    await started.opened;
    expect(await call("one", {})).toBe("503 Service Unavailable: 1 calls are running and 0 are waiting");
    finish.open("done");
    await first;
  });

  test("around sees the endpoint, the principal and the outcome, and the function runs inside it", async () => {
    const storage = new AsyncLocalStorage();
    const seen = [];
    async function around(call, next) {
      const before = [call.transport, call.endpoint.url, call.url, call.principal?.subject];
      const outcome = await storage.run("inside", next).catch((error) => error.cause?.message ?? error.message);
      seen.push([...before, outcome, call.statusCode]);
    }
    const { call, add, valid } = await setUp("alice", { around });
    add("x/:id", () => storage.getStore());
    expect(await call("x/7", {})).toBe("inside");
    await call("throws", {});
    valid.delete("alice");
    await call("x/8", {});
    await expect
      .poll(() => seen)
      .toEqual([
        [transport, "api/t/v1/x/:id", "api/t/v1/x/7", "alice", "inside", 200],
        [transport, "api/t/v1/throws", "api/t/v1/throws", "alice", "boom", 500],
        [transport, "api/t/v1/x/:id", "api/t/v1/x/8", undefined, "Token has expired", 401],
      ]);
  });

  test.each([
    [() => Promise.reject(new HttpError(402, "No credit")), "402 No credit"],
    [() => "forgot", HIDDEN],
    [(_, next) => void next(), "403 Forbidden"],
    [(_, next) => next().catch(() => "swallowed"), "403 Forbidden"],
  ])("around can refuse a call, but cannot undo a refusal (case %#)", async (around, refusal) => {
    const { call, ran } = await setUp("bob", { around });
    expect([await call("guarded", { sym: "vod" }), ran]).toEqual([refusal, []]);
  });

  test("the access log has one line for a call, with its id and user and none of its values", async () => {
    const { call, add, logger, logged } = await setUp("alice", { accessLog: true, requestId: true });
    add("log", (key, other) => logger.info("inside {}", key.length + other.length));
    await call("log?other=SECRET", { key: "SECRET" });
    await expect.poll(logged).toContain("/api/t/v1/log 200");
    const lines = logged().match(/.*(inside|api\/t).*/g);
    const [id] = /requestId: [\w-]{36}/.exec(lines[0]);
    expect(lines).toEqual([
      expect.stringContaining("inside"),
      expect.stringMatching(`alice (?=.*${transport}).*${id}`),
    ]);
    expect(logged()).not.toContain("SECRET");
  });

  test("the token is checked again on each call", async () => {
    const { call, valid } = await setUp("alice");
    expect(await call("plain", { sym: "a" })).toBe("alice a");
    valid.delete("alice");
    expect(await call("plain", { sym: "a" })).toBe("401 Token has expired");
  });

  test("the rate limit counts calls", async () => {
    const { call } = await setUp(undefined, { rateLimit: { limit: 3 } });
    const answers = [];
    for (let i = 0; i < 4; i++) answers.push(await call("open", { sym: "a" }));
    expect([answers[0], answers[3]]).toEqual(["a", "429 Too Many Requests: The limit is 3 requests in 60000 ms"]);
  });

  test.each([
    [true, / alice [1-9]\d* inside/],
    [false, / 0 inside/],
  ])("with logContext %s a line matches %s", async (logContext, line) => {
    const { call, add, logger, logged } = await setUp("alice", { logContext });
    add("log", () => new Promise(setImmediate).then(() => logger.info("inside")));
    await call("log", {});
    expect(logged()).toMatch(line);
  });

  test.each(["sub", "user", "username", "name"])(
    "a principal with only a %s is not logged as anonymous",
    async (key) => {
      const { call, add, logger, logged } = await setUp("any", { authenticate: () => ({ [key]: "desk" }) });
      add("log", () => logger.info("inside"));
      await call("log", {});
      expect(logged()).toMatch(/ desk [1-9]\d* inside/);
    },
  );

  test("metrics count the call by its endpoint", async () => {
    const { call, http } = await setUp("alice", { metrics: { access: "public" } });
    await call("disabled", {});
    await call("made-up", {});
    const { text } = await http("/metrics");
    expect(text).toContain(`websrv_requests_total{transport="${transport}",route="api/t/v1/disabled",status="423"} 1`);
    expect(text).toContain(`websrv_requests_total{transport="${transport}",route="unmatched",status="404"} 1`);
    expect(text).not.toContain("made-up");
  });
});
