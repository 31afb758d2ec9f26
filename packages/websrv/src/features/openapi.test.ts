import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, test } from "vitest";
import { z } from "zod";
import { serve } from "../testing/serve.js";

test("the document describes path parameters, each method, results and streams", async () => {
  const { add, http } = await serve({ openapi: { access: "public" }, authenticate: () => "u" });
  const Line = z.object({ size: z.int().default(1) }).meta({ id: "Line" });
  const result = z.object({ lines: z.array(Line) });
  const where = z.object({ sym: z.string() }).optional();
  add("orders/:id/:part", {
    GET: {
      targetFunc: ({ id, part }) => [id, part],
      params: z.object({ id: z.int(), where, retired: z.never().optional() }),
      access: "public",
      result,
    },
    PUT: { targetFunc: (id, note) => [id, note], description: "Changes it", result: { type: "string" } },
  });
  add("ticks", async function* () {}, { returnType: ["json", "sse", "kdbipc"], result: Line });
  add("upload", (rawBody) => rawBody.length, { methods: ["POST"], passRawBody: true });

  const document = (await http("/openapi.json")).json;
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  const { paths } = validator.resolveRefs();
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
