import express from "express";
import fc from "fast-check";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { build, host, send, serve } from "../testing/serve.js";

const typed = (type, body) => ({ body, headers: { "content-type": type } });
const form = (body) => typed("application/x-www-form-urlencoded", body);
const outcomeOf = ({ json }) => (json.success ? json.result : json.statusCode);
const POST = { methods: ["GET", "POST"] };

describe.each([
  ["no schema", undefined],
  ["zod", z.object({ sym: z.string().optional() })],
  ["a schema that transforms", z.object({ sym: z.string().optional() }).transform((values) => values)],
  ["a strict schema", z.strictObject({ sym: z.string().optional() })],
  ["valibot", v.object({ sym: v.optional(v.string()) })],
  ["a schema that does not show its names", v.union([v.object({ sym: v.optional(v.string()) })])],
])("with %s, a filter is never dropped", (_, params) => {
  test.each([
    ["?sym=VOD&_=1", {}, "VOD"],
    ["?&", {}, "all"],
    ["?symbol=VOD", {}, 422],
    ["?Sym=VOD", {}, 422],
    ["?symbol[]=VOD", {}, 422],
    ["?=VOD", {}, 422],
    ["?sym=VOD&force=1", {}, 422],
    ["", form("symbol=VOD"), 422],
    ["", { json: { symbol: "VOD" } }, 422],
    ["", { json: {} }, "all"],
    ["", { json: ["VOD"] }, 415],
    ["", typed("text/plain", '{"sym":"VOD"}'), 415],
    ["", typed("multipart/form-data; boundary=a", "--a--"), 415],
    ["", typed("application/json, application/json", '{"sym":"VOD"}'), 415],
    ["", typed("json", '{"sym":"VOD"}'), 415],
    ["", { body: '{"sym":"VOD"}' }, 415],
  ])("%s %j gives %s", async (query, init, expected) => {
    const { add, http } = await serve();
    add("x", (sym = "all") => sym, { ...POST, params });
    expect(outcomeOf(await http(`x${query}`, init))).toBe(expected);
  });
});

test.each([
  ["a rest takes any name", ({ ...all }) => all, undefined, "?a=1", {}, { a: "1" }],
  ["a rest takes no text body", ({ ...all }) => all, undefined, "", typed("text/plain", "a"), 415],
  ["a loose schema takes any name", ({ ...all }) => all, z.looseObject({}), "?a=1", {}, { a: "1" }],
  ["a schema may rename", (b) => b, z.object({ a: z.string() }).transform(({ a }) => ({ b: a })), "?a=1", {}, "1"],
  ["a default that the schema would strip takes nothing", (a = "none") => a, z.object({}), "?a=1", {}, 422],
  ["a whole JSON object may have fields to spare", (a) => a, undefined, "", { json: { a: 1, b: 2 } }, 1],
  ["a JSON object must have some use", () => 1, undefined, "", { json: { a: 1 } }, 415],
  ["a missing name comes first", (a) => a, undefined, "?b=1", {}, 422],
])("%s", async (_, targetFunc, params, query, init, expected) => {
  const { add, http } = await serve();
  add("x", targetFunc, { ...POST, params });
  expect(outcomeOf(await http(`x${query}`, init))).toEqual(expected);
});

test("600 long unknown names get a short answer", async () => {
  const { add, http } = await serve();
  add("x", (sym = "all") => sym, POST);
  const { json, text } = await http(
    "x",
    form(Array.from({ length: 600 }, (_, i) => `${"a".repeat(1_500)}${i}=1`).join("&")),
  );
  expect([json.error, json.fields.length]).toEqual(["Unknown Parameter", 100]);
  expect(text.length).toBeLessThan(20_000);
});

test("a 422 lists each field", async () => {
  const { add, http } = await serve();
  const params = z.object({ n: z.number("a number"), legs: z.array(z.object({ size: z.int("whole") })) });
  add("x", ({ ...all }) => all, { ...POST, params });
  expect((await http("x", { json: { n: "a", legs: [{ size: 1 }, { size: 0.5 }] } })).json).toMatchObject({
    detail: "n: a number; legs.1.size: whole",
    fields: [
      { name: "n", message: "a number" },
      { name: "legs.1.size", message: "whole" },
    ],
  });
});

describe("with no schema, text is read as its parameter's default", () => {
  const LIMIT = 5;
  const show = ({
    n = 1,
    force = false,
    id = 0n,
    sizes = [1],
    syms = [],
    where = {},
    code = "",
    limit = LIMIT,
    any = undefined,
  }) => ({ n, force, id: `${typeof id} ${id}`, sizes, syms, where, code, limit, any });

  test.each([
    ["n=2&force=false&code=007&any=1", { n: 2, force: false, code: "007", any: "1" }],
    ["n=-1.5e3&force=TRUE&id=9007199254740993", { n: -1500, force: true, id: "bigint 9007199254740993" }],
    ["sizes=3&syms=7203", { sizes: [3], syms: ["7203"] }],
    ['sizes=1&sizes=2&where={"a":1}', { sizes: [1, 2], where: { a: 1 } }],
    ["sizes=[1,2]&where[a]=b&limit=all", { sizes: [1, 2], where: { a: "b" }, limit: "all" }],
  ])("%s gives %j", async (text, expected) => {
    const { add, http, server } = await serve();
    const { port } = await host(express().use(express.urlencoded({ extended: true }), server.handler));
    add("x", show, POST);
    expect((await http(`x?${text}`)).json.result).toMatchObject(expected);
    expect((await send(port, "/api/t/v1/x", form(text))).json.result).toMatchObject(expected);
  });

  test.each([
    "n=",
    "n=0x10",
    "n=1&n=2",
    "n=9007199254740993",
    "force=0",
    "force",
    "id=1.5",
    "sizes=a",
    "where=a",
    "limit=2",
    "limit=false",
  ])("%s is refused", async (text) => {
    const { add, http } = await serve();
    add("x", show);
    expect((await http(`x?${text}`)).json).toMatchObject({ statusCode: 422, fields: [{ name: /\w+/.exec(text)[0] }] });
  });

  test("and so is a value of the path", async () => {
    const { add, http } = await serve();
    add("x/:n", (n = 1) => n + 1);
    expect(outcomeOf(await http("x/2"))).toBe(3);
  });
});

describe("malformed JSON", () => {
  async function setUp() {
    const { add, server } = build();
    add("x", ({ ...all }) => all, POST);
    const { port } = await host(server.handler);
    return async (body) => (await send(port, "/api/t/v1/x", typed("application/json", body))).json.detail;
  }

  test.each([
    ['{\n  "a": NaN\n}', "9 (line 2, column 8)"],
    ['{\n  // SECRET\n  "a": 1\n}', "4 (line 2, column 3)"],
    ['{"a": /* JSON at position 1 */ 1}', "6 (line 1, column 7)"],
    ['{"a":[[],1,]}', "11 (line 1, column 12)"],
    ['{"a":', "5 (line 1, column 6)"],
    ['{"a":1} x', "8 (line 1, column 9)"],
  ])("%j is refused by its place", async (body, place) => {
    expect(await (await setUp())(body)).toBe(`The JSON is malformed at position ${place}`);
  });

  test("the place is right after any JSON", async () => {
    const detailOf = await setUp();
    const property = fc.asyncProperty(
      fc.json({ maxDepth: 3 }),
      fc.constantFrom("NaN", "'a'", "]", "//"),
      async (json, fault) => {
        expect(await detailOf(`[${json}, ${fault}]`)).toContain(`position ${json.length + 3} (`);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
