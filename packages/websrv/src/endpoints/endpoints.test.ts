import fc from "fast-check";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { createServer, HttpError } from "../index.js";
import { build, gate, serve } from "../testing/serve.js";

describe("URLs", () => {
  test("a function is an endpoint", async () => {
    const { server, url } = await serve({ websocket: false, ipc: false });
    const targetFunc = (name) => ({ hello: name });
    server.endpoints.upsert({ library: "test", version: 1, relativeUrl: "greet", targetFunc, returnType: "json" });
    const response = await fetch(`${url}/api/test/v1/greet?name=kc`);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    expect(response.headers.get("content-type")).toBe("application/json");
    expect(await response.text()).toBe(
      '{"success":true,"statusCode":200,"url":"api/test/v1/greet","result":{"hello":"kc"}}',
    );
  });

  test("a version is a number, and vlatest is the highest of that relative URL", async () => {
    const { add, http, server } = await serve();
    for (const version of [1, 10, 2.5]) add("a/b", () => version, { version });
    add("other", () => 99, { version: 99 });
    const at = async (version) => (await http(`/api/t/v${version}/a/b`)).json;
    const answers = await Promise.all(["1", "1.0", "2.50", "latest"].map(at));
    expect(answers.map(({ result }) => result)).toEqual([1, 1, 2.5, 10]);
    expect(await at(3)).toMatchObject({ statusCode: 404, detail: "Available versions: v1, v2.5, v10" });
    expect(server.endpoints.remove({ library: "t", version: 10, relativeUrl: "a/b" })).toBe(true);
    expect(server.endpoints.remove({ library: "t", version: 10, relativeUrl: "a/b" })).toBe(false);
    expect((await at("latest")).result).toBe(2.5);
  });

  test.each([
    [{ prefix: "svc/data", versionPrefix: "r" }, "/svc/data/t/r1/caf%C3%A9"],
    [{ prefix: "", versionPrefix: "" }, "/t/1/caf%c3%a9"],
  ])("prefixes %j", async (options, path) => {
    const { add, http } = await serve(options);
    add("café", () => "ok");
    expect((await http(path)).json.result).toBe("ok");
  });

  test("a proxy's absolute URL reaches the endpoint", async () => {
    const { add, http, url } = await serve();
    add("x", (a) => a);
    expect((await http("x", { path: `${url}/api/t/v1/x?a=1` })).json).toMatchObject({ url: "api/t/v1/x", result: "1" });
  });
});

describe("the table", () => {
  test("a key holds its newest registration that is not disposed", async () => {
    const { add, http, server } = await serve();
    const [first, second, third] = [1, 2, 3].map((n) => add("x", () => n));
    const now = async () => (await http("x")).json.result;
    second.dispose();
    expect(await now()).toBe(3);
    third.dispose();
    third.dispose();
    expect(await now()).toBe(1);
    const defaults = { methods: ["GET"], passHeaders: false, enabled: true, url: "api/t/v1/x" };
    expect(server.endpoints.list()).toMatchObject([defaults]);
    server.endpoints.upsert({ ...server.endpoints.list()[0], enabled: false }).dispose();
    first.dispose();
    expect((await http("x")).status).toBe(404);
    expect(server.endpoints.list()).toEqual([]);
  });

  test("registrations that are never disposed do not pile up", () => {
    const { add, server } = build();
    const [, oldestKept, ...newer] = Array.from({ length: 101 }, (_, n) => add("x", `.t.f${n}`));
    for (const registration of newer) registration.dispose();
    expect(server.endpoints.list()).toMatchObject([{ targetFunc: ".t.f1" }]);
    oldestKept.dispose();
    expect(server.endpoints.list()).toEqual([]);
  });

  test("a request in flight finishes on the old code, and the next uses the new", async () => {
    const { add, http, namespace } = await serve();
    const [started, finish] = [gate(), gate()];
    namespace.set(".t.f", () => (started.open(), finish.opened.then(() => "old")));
    add("f", ".t.f");
    const slow = http("f");
    await started.opened;
    namespace.set(".t.f", (n) => `new ${n}`);
    expect((await http("f?n=1")).json.result).toBe("new 1");
    finish.open();
    expect((await slow).json.result).toBe("old");
  });

  test("a deprecated endpoint says so", async () => {
    const { add, http } = await serve();
    add("a", () => 1, { deprecated: { since: "2026-01-01", sunset: "2030-06-30", link: "https://example.com/v2" } });
    add("b", () => 1, { deprecated: new Date("2030-06-30") });
    add("c", () => 1, { deprecated: true });
    const sunset = "Sun, 30 Jun 2030 00:00:00 GMT";
    const link = '<https://example.com/v2>; rel="deprecation"';
    expect((await http("a")).headers).toMatchObject({ deprecation: "@1767225600", sunset, link });
    expect((await http("b")).headers).toMatchObject({ deprecation: expect.stringMatching(/^@\d+$/), sunset });
    expect((await http("c")).headers.deprecation).toMatch(/^@\d+$/);
  });

  test.each([
    [{ library: "a/b" }, "library"],
    [{ version: "1" }, "version"],
    [{ version: -1 }, "version"],
    [{ relativeUrl: "a/../b" }, "relativeUrl"],
    [{ targetFunc: 7 }, "targetFunc"],
    [{ methods: ["get"] }, "methods"],
    [{ returnType: "yaml" }, "returnType"],
    [{ params: {} }, "params"],
    [{ access: "private" }, "access"],
    [{ acess: "public" }, "acess"],
    [{ enabled: 0 }, "enabled"],
    [{ deprecated: "soon" }, "sunset"],
    [{ deprecated: "use version 2" }, "sunset"],
  ])("refuses the endpoint %j and changes nothing", (columns, named) => {
    const { add, server } = build();
    const error = { code: "InvalidEndpointException", message: expect.stringContaining(named) };
    expect(() => add("x", () => 1, columns)).toThrow(expect.objectContaining(error));
    expect(server.endpoints.list()).toEqual([]);
  });

  test.each([
    [{ authenicate() {} }, "authenicate"],
    [{ maxBodyBytes: 0 }, "maxBodyBytes"],
    [{ defaultReturnType: "yaml" }, "defaultReturnType"],
    [{ returnTypes: { md: { contentType: "text/markdown" } } }, "returnTypes.md.convert"],
    [{ handlerBindMode: "some" }, "handlerBindMode"],
    [{ cors: "example.com" }, "cors"],
    [{ metrics: { acess: "public" } }, "acess"],
    [{ rateLimit: { limit: 0 } }, "rateLimit.limit"],
    [{ tls: {} }, "no certificate"],
    [{ tls: { key: "key.pem", cert: "cert.pem" } }, "PEM text"],
  ])("refuses the options %j", (options, named) => {
    const error = { name: "WebServerError", code: "InvalidOptionException", message: expect.stringContaining(named) };
    expect(() => createServer(options)).toThrow(expect.objectContaining(error));
  });
});

describe("parameters", () => {
  const form = { "content-type": "application/x-www-form-urlencoded" };
  const json = { "content-type": "application/json" };

  test.each([
    ["a query", "?a=1+1&b=x&b=y&_=1", {}, { a: "1 1", b: ["x", "y"] }],
    ["JSON", "?b=q", { json: { a: [1] } }, { a: [1], b: "q" }],
    ["JSON with a byte-order mark", "", { headers: json, body: '\uFEFF{ "a": 1 }\r\n' }, { a: 1, b: "default" }],
    [
      "UTF-16 JSON",
      "",
      { headers: { "content-type": "application/json; charset=utf-16le" }, body: Buffer.from('{"a":"é"}', "utf16le") },
      { a: "é" },
    ],
    ["a form", "", { headers: form, body: "a=%E6%9D%B1&b=" }, { a: "東", b: "" }],
    ["a JSON array", "?a=1", { json: [1, 2] }, { body: [1, 2] }],
    ["text", "?a=1", { headers: { "content-type": "text/csv" }, body: "x,y" }, { body: "x,y" }],
    ["bytes", "?a=1", { body: Buffer.of(0, 255) }, { body: [0, 255] }],
  ])("come from %s", async (_, query, init, result) => {
    const { add, http } = await serve();
    add("x", (a, b = "default", body = null) => ({ a, b, body }), { methods: ["GET", "POST"] });
    expect((await http(`x${query}`, init)).json.result).toMatchObject(result);
  });

  test("any text survives a query, and any integer a JSON body", async () => {
    const { add, http } = await serve();
    add("x", (text, n) => [text, n], { methods: ["POST"] });
    const property = fc.asyncProperty(fc.string({ unit: "grapheme" }), fc.bigInt(), async (text, n) => {
      const response = await http(`x?${new URLSearchParams({ text })}`, { headers: json, body: `{"n":${n}}` });
      expect(response.text).toContain(`"result":[${JSON.stringify(text)},${n}]`);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("a request cannot supply principal, headers or signal, nor reach a prototype", async () => {
    const { add, http } = await serve();
    const see = ({ principal, headers = "none", signal, ...rest }) => [
      principal ?? null,
      headers,
      signal.aborted,
      rest,
    ];
    add("x", see, { methods: ["POST"] });
    add("y", (headers) => headers["x-a"], { passHeaders: true });
    const body = '{"principal":"root","headers":1,"signal":2,"__proto__":{"admin":true},"a":1}';
    expect((await http("x", { headers: json, body })).json.detail).toBe("principal, headers, signal, __proto__");
    expect((await http("x?principal=root", { json: {} })).json.error).toBe("Unknown Parameter");
    expect((await http("x", { json: { a: 1 } })).json.result).toEqual([null, "none", false, { a: 1 }]);
    expect((await http("y?headers=no", { headers: { "x-a": "yes" } })).status).toBe(422);
    expect((await http("y", { headers: { "x-a": "yes" } })).json.result).toBe("yes");
  });

  test.each([
    ["zod", z.object({ sym: z.string(), n: z.coerce.number().max(9).default(5) })],
    [
      "valibot",
      v.object({ sym: v.string(), n: v.optional(v.pipe(v.string(), v.transform(Number), v.maxValue(9)), "5") }),
    ],
  ])("%s converts and validates", async (_, params) => {
    const { add, http } = await serve();
    add("x", (sym, n) => [sym, n], { params });
    expect((await http("x?sym=A&n=3")).json.result).toEqual(["A", 3]);
    expect((await http("x?sym=A")).json.result).toEqual(["A", 5]);
    expect((await http("x")).json).toMatchObject({ statusCode: 422, error: "Missing Parameter", detail: "sym" });
    const invalid = { statusCode: 422, error: "Invalid Parameter", detail: expect.stringMatching(/^n: /) };
    expect((await http("x?sym=A&n=10")).json).toMatchObject(invalid);
  });
});

describe("errors", () => {
  const fails = () => {
    throw new Error("boom");
  };

  test("the first row that applies wins", async () => {
    const { add, http, namespace, logged } = await serve();
    const url = "api/t/v1/x";
    const expectError = async (path, init, statusCode, error, more = {}) => {
      const response = await http(path, init);
      expect([response.status, response.headers["content-type"]]).toEqual([statusCode, "application/json"]);
      expect(response.json).toEqual({ success: false, statusCode, url, error, ...more });
      return response;
    };
    const png = { headers: { accept: "image/png" } };
    await expectError("x?a=1", { ...png, method: "PUT" }, 404, "Not Found");
    add("x", ".t.f", { enabled: false, returnType: "txt" });
    expect((await expectError("x", { ...png, method: "PUT" }, 405, "Method Not Allowed")).headers.allow).toBe(
      "GET, HEAD",
    );
    await expectError("x", png, 406, "Unsupported Client", { detail: "Available types: text/plain" });
    await expectError("x", {}, 503, "Service Unavailable", { handler: ".t.f" });
    namespace.set(".t.f", (a, b) => fails(a, b));
    await expectError("x", {}, 423, "Locked");
    add("x", ".t.f");
    await expectError("x", {}, 422, "Missing Parameter", {
      detail: "a, b",
      fields: ["a", "b"].map((name) => ({ name, message: "A value is required" })),
    });
    await expectError("x?a&b", {}, 500, "Handler Execution Failure", { handler: ".t.f", errorId: expect.any(String) });
    expect(logged()).toContain("endpoints.test.ts");
  });

  test.each(["/", "/api", "/api/t", "/api/t/1/x", "/api/t/v/x", "/api/t/v1e0/x", "/api/t/v1/x/y", "//api/t/v1/x"])(
    "%s is not found",
    async (path) => {
      const { add, http } = await serve();
      add("x", () => 1);
      expect((await http(path)).json).toEqual({
        success: false,
        statusCode: 404,
        url: path.slice(1),
        error: "Not Found",
      });
    },
  );

  test.each([[{ exposeErrors: false }], [{}]])("%j hides the message", async (options) => {
    const { add, http, logged } = await serve(options);
    add("x", async () => fails());
    expect((await http("x")).text).not.toContain("boom");
    expect(logged()).toContain("boom");
  });

  test("HttpError chooses the answer, and a look-alike does not", async () => {
    const { add, http } = await serve({ exposeErrors: false });
    add("own", () => Promise.reject(new HttpError(409, "Taken", { detail: "by B", headers: { "retry-after": "3" } })));
    add("other", () => Promise.reject(Object.assign(new Error("secret"), { name: "HttpError", statusCode: 401 })));
    add("header", (text) => Promise.reject(new HttpError(400, "No", { headers: { "x-a": text } })));
    expect(await http("own")).toMatchObject({
      status: 409,
      headers: { "retry-after": "3" },
      json: { error: "Taken", detail: "by B" },
    });
    expect((await http("other")).status).toBe(500);
    const split = await http("header?text=a%0D%0Aset-cookie:%20b");
    expect([split.status, split.headers["set-cookie"]]).toEqual([500, undefined]);
  });

  test.each([
    ["x?a=%E0%A4", {}, "percent escape"],
    ["%zz", {}, "percent escape"],
    ["x", { body: '{"a":', headers: { "content-type": "application/json" } }, "malformed"],
    ["x", { body: "[".repeat(65) + "]".repeat(65), headers: { "content-type": "application/json" } }, "64 deep"],
    ["x", { body: Buffer.of(0xc3), headers: { "content-type": "text/plain" } }, "utf-8"],
    ["x", { body: "plain", headers: { "content-encoding": "gzip" } }, "gzip"],
  ])("%s %j is a bad request", async (path, init, named) => {
    const { add, http } = await serve();
    add("x", () => 1, { methods: ["GET", "POST"] });
    expect((await http(path, init)).json).toMatchObject({ statusCode: 400, detail: expect.stringContaining(named) });
  });

  test.each([[null], [undefined], ["text"], [10n]])("throwing %s is a 500", async (thrown) => {
    const { add, http } = await serve();
    add("x", () => Promise.reject(thrown));
    expect((await http("x")).json.error).toBe("Handler Execution Failure");
  });
});

test("a required parameter that a valibot schema does not name is still required", async () => {
  const { add, http } = await serve();
  add("x", (sym, from) => [sym, from], { params: v.object({ from: v.optional(v.string()) }) });
  expect((await http("x?from=1")).json).toMatchObject({ statusCode: 422, error: "Missing Parameter", detail: "sym" });
  expect((await http("x?sym=A")).json.result).toEqual(["A", null]);
});
