import { toJs } from "@kc/kdb";
import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, test } from "vitest";
import { z } from "zod";
import { serve } from "../testing/serve.js";

async function resolve(document) {
  const validator = new Validator();
  expect(await validator.validate(document)).toEqual({ valid: true });
  return validator.resolveRefs();
}

test("the document describes path parameters, each method, results and streams", async () => {
  const { add, http } = await serve({ openapi: { access: "public" }, authenticate: () => "u" });
  const Line = z.object({ size: z.int().default(1) }).meta({ id: "Line" });
  const result = z.object({ lines: z.array(Line) });
  const where = z.object({ sym: z.string() }).optional();
  add(
    "orders/:id/:part",
    {
      GET: {
        targetFunc: ({ id, part }) => [id, part],
        params: z.object({ id: z.int(), where, retired: z.never().optional() }),
        access: "public",
        result,
      },
      PUT: {
        targetFunc: (id, note) => [id, note],
        description: "Changes it",
        access: "authenticated",
        result: { type: "string" },
      },
    },
    { access: undefined },
  );
  add("ticks", async function* () {}, { returnType: ["json", "sse", "kdbipc"], result: Line });
  add("upload", (rawBody) => rawBody.length, { methods: ["POST"], passRawBody: true });

  const { paths } = await resolve((await http("/openapi.json")).json);
  const { get, put } = paths["/api/t/v1/orders/{id}/{part}"];
  const resultOf = (response) => response.content["application/json"].schema.properties.result;
  expect(get.parameters).toMatchObject([
    { name: "id", in: "path", required: true, schema: { type: "integer" } },
    { name: "where", in: "query", required: false, content: { "application/json": { schema: { type: "object" } } } },
    { name: "part", in: "path", required: true, schema: { type: "string" } },
  ]);
  expect(resultOf(get.responses[200]).properties.lines.items.required).toEqual(["size"]);
  expect([get.security, put.security, put.description]).toEqual([[], [{ bearer: [] }], "Changes it"]);
  expect(put.parameters.map(({ name }) => name)).toEqual(["id", "part"]);
  expect(put.requestBody.content["application/json"].schema.required).toEqual(["note"]);
  expect(resultOf(put.responses["2XX"])).toEqual({ type: "string" });

  const { content } = paths["/api/t/v1/ticks"].get.responses[200];
  expect(content["text/event-stream"]["x-itemSchema"].required).toEqual(["size"]);
  const answered = Object.keys(content).map(async (accept) => (await http("ticks", { headers: { accept } })).headers);
  expect((await Promise.all(answered)).map((headers) => headers["content-type"])).toEqual([
    "application/x-ndjson",
    "text/event-stream",
    "application/kdb-ipc",
    "application/octet-stream",
  ]);
  expect(paths["/api/t/v1/upload"].post.requestBody.content).toEqual({ "*/*": {} });
});

test("bigints, dates and ids with a slash are described truly, and the server takes what is described", async () => {
  const { add, http, ipc } = await serve({ openapi: true });
  const [one, other] = ["shop/Line", "shop_Line"].map((id) => z.object({ [id]: z.int() }).meta({ id }));
  const params = z.object({ id: z.bigint(), at: z.coerce.date(), day: z.date().optional(), one: one.optional() });
  const result = z.object({ id: z.bigint(), at: z.date(), one: one.optional(), other: other.optional() });
  add("x", ({ id, at, day = at, ...rest }) => ({ ...rest, id, at: day }), { params, result, methods: ["GET", "POST"] });
  add("y", (n = 1, force = false, sizes = [1]) => [n, force, sizes]);

  const { paths } = await resolve((await http("/openapi.json")).json);
  const { get } = paths["/api/t/v1/x"];
  const [long, date] = [
    { type: "integer", format: "int64" },
    { type: "string", format: "date-time" },
  ];
  expect(get.parameters.slice(0, 3).map(({ schema }) => schema)).toEqual([long, date, date]);
  expect(get.responses[200].content["application/json"].schema.properties.result.properties).toMatchObject({
    id: long,
    at: date,
    one: { required: ["shop/Line"] },
    other: { required: ["shop_Line"] },
  });
  expect(paths["/api/t/v1/y"].get.parameters.map(({ schema }) => schema.type)).toEqual(["number", "boolean", "array"]);

  const at = "2026-01-02T09:30:00.000Z";
  expect((await http("x", { json: { id: 5, at: "2020-01-01", day: at } })).json.result).toEqual({ id: 5, at });
  expect((await http(`x?id=5&at=${at}&one[shop/Line]=1`)).json.result.one).toEqual({ "shop/Line": 1 });
  expect(toJs(await (await ipc()).call("api/t/v1/x", { id: 5n, at })).id).toBe(5n);
  for (const day of ["2026-02-30", "2026-01-02T09:30", "soon"]) {
    expect((await http("x", { json: { id: 1.5, at, day } })).json.fields).toMatchObject([
      { name: "id" },
      { name: "day" },
    ]);
  }
});
