import { toJs } from "@kc/kdb";
import fc from "fast-check";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { defineEndpoint } from "../index.js";
import { build, serve } from "../testing/serve.js";

const form = { "content-type": "application/x-www-form-urlencoded" };
const resultOf = ({ json }) => (json.success ? json.result : `${json.statusCode} ${json.detail ?? json.error}`);

describe("path parameters", () => {
  test.each([
    ["orders/7", ["order", "7"]],
    ["orders/new", ["new"]],
    ["orders/new.json", ["new"]],
    ["orders/new/lines", ["lines", "new"]],
    ["orders/a%2Fb%20c+d", ["order", "a/b c+d"]],
    ["orders/7.json", ["order", "7.json"]],
    ["desks/7/lines", ["any", "desks", "7"]],
    ["quotes/VOD.L", ["quote", "VOD.L"]],
    ["quotes/VOD.L.json", ["quote", "VOD.L"]],
    ["quotes/a%2Ecsv", ["quote", "a.csv"]],
    ["orders/", "404 Not Found"],
    ["orders//lines", "404 Not Found"],
    ["orders/7/other", "404 Not Found"],
    ["/api/t/vlatest/orders/7", ["order", "7"]],
    ["/api/t/v2/orders/7", "404 Available versions: v1"],
  ])("%s gives %j", async (path, expected) => {
    const { add, http } = await serve();
    add(":kind/:id/lines", (kind, id) => ["any", kind, id]);
    add("orders/:id", (id) => ["order", id]);
    add("orders/new", () => ["new"]);
    add("orders/:order/lines", (order) => ["lines", order]);
    add("quotes/:sym", (sym) => ["quote", sym], { returnType: ["json", "csv"] });
    expect(resultOf(await http(path))).toEqual(expected);
  });

  test("any text survives a segment", async () => {
    const { add, http } = await serve();
    add("x/:text", (text) => text);
    const property = fc.asyncProperty(fc.string({ unit: "grapheme", minLength: 1 }), async (text) => {
      expect(resultOf(await http(`x/${encodeURIComponent(text)}`))).toBe(text);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test.each([
    ["no schema", undefined, "7"],
    ["a schema that converts it", z.object({ id: z.number() }), 7],
    ["a strict schema that does not name it", z.strictObject({}), "7"],
    ["a schema that adds its own", z.object({}).transform(() => ({ id: "9" })), "7"],
    ["valibot", v.object({}), "7"],
  ])("with %s, the query and the body cannot override it", async (_, params, id) => {
    const { add, http } = await serve({ authenticate: () => "u" });
    const judged = [];
    add("x/:id", (id = "none") => id, { methods: ["POST"], params, access: (_, args) => judged.push(args.id) > 0 });
    expect(resultOf(await http("x/7?id=8", { json: { id: 9 } }))).toBe(id);
    expect(judged).toEqual([id]);
  });

  test("a path that differs only in a parameter's name takes over, and gives way again", async () => {
    const { add, http, server } = await serve();
    add("x/:id", (id) => `id ${id}`);
    add("x/:key", (key) => `key ${key}`);
    expect([resultOf(await http("x/1")), server.endpoints.list()]).toMatchObject([
      "key 1",
      [{ url: "api/t/v1/x/:key" }],
    ]);
    expect(server.endpoints.remove({ library: "t", version: 1, relativeUrl: "x/:key" })).toBe(true);
    expect(resultOf(await http("x/1"))).toBe("id 1");
  });

  test("a name that repeats or is the server's is refused, and so is another router's syntax", () => {
    const { add } = build();
    for (const url of [":a/:a", "x/:principal"]) expect(() => add(url, () => 1)).toThrow("relativeUrl");
    for (const url of ["x/{id}", "x/*", "x/:id.json"]) expect(() => add(url, () => 1)).toThrow("as in orders/:id");
  });
});

describe("a function for each method", () => {
  test("each has its own rule as well as the endpoint's", async () => {
    const { add, http, server } = await serve({ authenticate: () => "u" });
    const params = z.object({ n: z.number() });
    const POST = { targetFunc: ({ n }) => n + 1, params, access: (_, { n }) => n < 5 };
    add("x", { GET: () => "list", POST }, { access: () => false });
    expect(resultOf(await http("x"))).toBe("403 Forbidden");
    expect(resultOf(await http("x", { json: { n: 1 } }))).toBe("403 Forbidden");
    server.endpoints.upsert({ ...server.endpoints.list()[0], access: "public" });
    expect(resultOf(await http("x", { json: { n: 1 } }))).toBe(2);
    expect(resultOf(await http("x", { json: { n: 5 } }))).toBe("403 Forbidden");
    expect(await http("x", { method: "PUT" })).toMatchObject({ status: 405, headers: { allow: "GET, HEAD, POST" } });
    expect((await http("x", { method: "HEAD" })).status).toBe(200);
  });

  test("its row has them as they were given, and can be upserted again", async () => {
    const { add, http, server } = await serve();
    const functions = { GET: () => "list", POST: { targetFunc: () => "create" } };
    add("x", functions);
    const [row] = server.endpoints.list();
    expect(row.targetFunc).toEqual(functions);
    server.endpoints.upsert({ ...row, relativeUrl: "y" });
    expect([await http("y"), await http("y", { json: {} })].map(resultOf)).toEqual(["list", "create"]);
  });

  test.each([
    [{}, {}, "at least one method"],
    [{ get: () => 1 }, {}, "Did you mean targetFunc.GET?"],
    [{ GET: { handler: () => 1 } }, {}, "The options are targetFunc, params"],
    [{ GET: () => 1 }, { methods: ["POST"] }, "the methods that targetFunc names"],
  ])("%j with %j is refused", (targetFunc, columns, message) => {
    expect(() => build().add("x", targetFunc, columns)).toThrow(message);
  });
});

describe("text is read as what the schema describes", () => {
  const params = z
    .object({
      sym: z.array(z.string()),
      n: z.number(),
      sizes: z.array(z.int()),
      on: z.boolean(),
      level: z.literal([1, 2]).nullable(),
      code: z.string(),
      where: z.object({ size: z.number() }),
      range: z.object({ price: z.object({ gt: z.number(), in: z.array(z.number()).optional() }) }),
      legs: z.array(z.object({ size: z.number() })),
      byYear: z.record(z.string(), z.string()),
      id: z.bigint(),
      coerced: z.coerce.boolean(),
      flags: z.array(z.coerce.boolean()),
      state: z.object({ open: z.coerce.boolean(), size: z.number().default(1) }),
      caught: z.number().catch(0),
      capped: z.coerce.number().transform((n) => Math.min(n, 10)),
      percent: z.preprocess((text) => Number(text.trim()) / 100, z.number()),
      own: z.preprocess((text) => text.split(","), z.array(z.string())),
    })
    .partial();

  test.each([
    ["sym=VOD&n=5&code=007", { sym: ["VOD"], n: 5, code: "007" }],
    ["sym=5&sym=true&n=-1.5e3", { sym: ["5", "true"], n: -1500 }],
    ["sym[]=VOD&sizes%5B%5D=1&sizes%5b%5d=2", { sym: ["VOD"], sizes: [1, 2] }],
    ["sym[0]=A&sym[1]=B&sizes=3", { sym: ["A", "B"], sizes: [3] }],
    ["on=false&level=2", { on: false, level: 2 }],
    ["level=null", { level: null }],
    ['where={"size":1}&sizes=[1,2]', { where: { size: 1 }, sizes: [1, 2] }],
    ["where[size]=1", { where: { size: 1 } }],
    ["sym[1]=B&sym[0]=A", { sym: ["A", "B"] }],
    ["range[price][gt]=5&range[price][in][]=6", { range: { price: { gt: 5, in: [6] } } }],
    ["legs[0][size]=1&legs[1][size]=2", { legs: [{ size: 1 }, { size: 2 }] }],
    ["byYear[2025]=a&byYear[2026]=b", { byYear: { 2025: "a", 2026: "b" } }],
    [`range${"[a]".repeat(64)}=1`, "400 range is nested more than 64 deep"],
    ["id=5", { id: 5 }],
    ["coerced=false&caught=5&n=1", { coerced: false, caught: 5, n: 1 }],
    ["flags=false&flags=true&state[open]=false", { flags: [false, true], state: { open: false, size: 1 } }],
    ["coerced=1&caught=x&capped=50", { coerced: true, caught: 0, capped: 10 }],
    ["percent=50", { percent: 0.5 }],
    ["own=a,b&n=1", { own: ["a", "b"], n: 1 }],
    ["n=", expect.stringMatching(/^422 n: /)],
    ["n=0x10", expect.stringMatching(/^422 n: /)],
    ["n=1&n=2", expect.stringMatching(/^422 n: /)],
    ["n=9007199254740993", expect.stringMatching(/^422 n: /)],
    ["on=no", expect.stringMatching(/^422 on: /)],
  ])("%s gives %j in a query and a form", async (text, expected) => {
    const { add, http } = await serve();
    add("x", ({ ...all }) => all, { params, methods: ["GET", "POST"] });
    expect(resultOf(await http(`x?${text}`))).toEqual(expected);
    expect(resultOf(await http("x", { headers: form, body: text }))).toEqual(expected);
  });

  test.each([
    ["n=5&on=false&code=007", { n: 5, on: false, code: "007" }],
    ["sym=5&sizes=3", { sym: ["5"], sizes: [3] }],
    ["sizes=1&sizes=2&where[size]=3", { sizes: [1, 2], where: { size: 3 } }],
    ['where={"size":1}', { where: { size: 1 } }],
    ["n=five", expect.stringMatching(/^422 n: /)],
  ])("%s gives %j under a schema that offers no JSON Schema", async (text, expected) => {
    const { add, http } = await serve();
    const [sym, sizes, where] = [v.array(v.string()), v.array(v.number()), v.object({ size: v.number() })];
    const entries = { n: v.number(), on: v.boolean(), code: v.string(), sym, sizes, where };
    add("x", ({ ...all }) => all, { params: v.partial(v.object(entries)) });
    expect(resultOf(await http(`x?${text}`))).toEqual(expected);
  });

  test("a union of objects takes brackets and positions, and is described in the document", async () => {
    const { add, http, ipc } = await serve({ openapi: true });
    const params = z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("one"), n: z.number() }),
      z.object({ kind: z.literal("many"), sym: z.array(z.string()).optional() }),
    ]);
    add("x", ({ ...all }) => all, { params });
    expect(resultOf(await http("x?kind=many&sym[]=A"))).toEqual({ kind: "many", sym: ["A"] });
    expect(toJs(await (await ipc()).call("api/t/v1/x", "one", 5))).toEqual({ kind: "one", n: 5 });
    expect((await http("/openapi.json")).json.paths["/api/t/v1/x"].get.parameters).toMatchObject([
      { name: "kind", required: true, schema: { anyOf: [{ const: "one" }, { const: "many" }] } },
      { name: "n", required: false, schema: { type: "number" } },
      { name: "sym", required: false, schema: { type: "array" } },
    ]);
  });

  test("brackets cannot reach a prototype", async () => {
    const { add, http } = await serve();
    add("x", (where) => [Object.keys(where), where.admin ?? null, {}.admin ?? null]);
    expect(resultOf(await http("x?where[__proto__][admin]=1"))).toEqual([["__proto__"], null, null]);
  });

  test("JSON keeps its own types, and brackets work with no schema", async () => {
    const { add, http } = await serve();
    add("x", ({ ...all }) => all, { params, methods: ["POST"] });
    add("y", (sym = []) => sym);
    expect(resultOf(await http("x", { json: { n: "5" } }))).toMatch(/^422 n: /);
    expect(resultOf(await http("y?sym[]=VOD"))).toEqual(["VOD"]);
  });

  test("a schema that names a value of the server's can refuse it", async () => {
    const { add, http } = await serve();
    add("x", (signal) => signal.aborted, { params: z.object({ signal: z.literal("buy").optional() }) });
    expect(resultOf(await http("x?signal=sell"))).toMatch(/^422 signal: /);
    expect(resultOf(await http("x?signal=buy"))).toBe(false);
  });
});

describe("a function that does not name its parameters", () => {
  const inner = ({ sym = "default", signal }) => [sym, signal?.aborted];
  const wrappers = [
    (...args) => inner(...args),
    function () {
      // eslint-disable-next-line prefer-rest-params
      return inner.apply(this, arguments);
    },
  ];

  test.each(wrappers)("gets the values of params as one object, and is refused them without", async (wrapper) => {
    const { add, http, logged } = await serve();
    add("x", wrapper, { params: z.object({ sym: z.string() }) });
    expect([resultOf(await http("x?sym=VOD")), logged()]).toEqual([["VOD", false], ""]);
    add("y", wrapper);
    expect((await http("y?sym=VOD")).json.error).toBe("Unknown Parameter");
  });

  test("is refused if it reads rawBody of a message, which has none", async () => {
    const { server, ws } = await serve();
    const key = { library: "t", version: 1, relativeUrl: "x" };
    server.endpoints.upsert(defineEndpoint({ ...key, passRawBody: true, targetFunc: (all) => all.rawBody?.length }));
    expect(resultOf({ json: await (await ws()).ask({ url: "api/t/v1/x" }) })).toBe("422 rawBody");
  });

  test("defineEndpoint passes one object under any name, with the server's values out of sight", async () => {
    const { server, http } = await serve({ authenticate: () => "alice" });
    const key = { library: "t", version: 1, relativeUrl: "x/:id", returnType: "json", access: "authenticated" };
    const params = z.object({ n: z.number() });
    server.endpoints.upsert({ ...defineEndpoint({ ...key, params, targetFunc: (all) => [all, all.principal] }) });
    expect(resultOf(await http("x/a?n=1"))).toEqual([{ id: "a", n: 1 }, "alice"]);
  });
});

test.each([
  ["bigint", z.object({ ids: z.array(z.bigint()) })],
  ["number", v.object({ ids: v.array(v.number()) })],
])("every item of a long list in a form becomes the %s that the schema expects", async (type, params) => {
  const { add, http } = await serve();
  add("x", (ids) => ids.filter((id) => typeof id === type).length, { params, methods: ["POST"] });
  expect(resultOf(await http("x", { headers: form, body: "ids=7&".repeat(4_000) }))).toBe(4_000);
});
