import { k, toJs } from "@kc/kdb";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { HttpError } from "../index.js";
import { as, serve, tokens } from "../testing/serve.js";

const summary = ({ success, statusCode, error, detail, result }) =>
  success ? result : `${statusCode} ${error}${detail ? `: ${detail}` : ""}`;

/** Each signs in, and returns a function that calls an endpoint and gives its result or the text of its refusal. */
const transports = {
  async http({ http }, token) {
    return async (name, params) =>
      summary((await http(`${name}?${new URLSearchParams(params)}`, token && as(token))).json);
  },
  async websocket({ ws }, token) {
    const client = await ws();
    if (token) await client.ask({ token });
    return async (name, params) => summary(await client.ask({ id: 1, url: `api/t/v1/${name}`, params }));
  },
  async ipc({ ipc }, token) {
    const connection = await ipc({ user: "u", password: token });
    return (name, params) =>
      connection.call(`api/t/v1/${name}`, ...Object.values(params)).then(toJs, (error) => error.message);
  },
};

describe.each(Object.keys(transports))("over %s", (transport) => {
  async function setUp(token, options = {}) {
    const { valid, authenticate } = tokens();
    const service = await serve({ authenticate: async (credentials) => authenticate(credentials), ...options });
    const { add, namespace } = service;
    const ran = [];
    const run = (sym) => (ran.push(sym), sym);
    const params = z.object({ sym: z.string().max(3, "too long").toUpperCase() });
    const refuse = () => Promise.reject(Object.assign(new Error("requires admin privilege"), { statusCode: 403 }));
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
    return { ...service, valid, ran, call: await transports[transport](service, token) };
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
    ["alice", "broken", { sym: "a" }, "500 Handler Execution Failure: Unexpected end of JSON input"],
    ["alice", "teapot", {}, "418 Teapot"],
    ["alice", "throws", {}, "500 Handler Execution Failure: boom"],
  ])("%s calling %s with %j gets %s", async (token, name, params, refusal) => {
    const { call, ran } = await setUp(token);
    expect(await call(name, params)).toBe(refusal);
    expect(ran).toEqual([]);
    expect(await call("open", { sym: "next" })).toBe("next");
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
