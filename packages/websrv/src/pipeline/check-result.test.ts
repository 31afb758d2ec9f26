import { Readable } from "node:stream";
import { encode, k } from "@kc/kdb";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { batches, reply } from "../index.js";
import { serve } from "../testing/serve.js";

const user = { id: 7, passwordHash: "SECRET" };
const table = () => k.table({ id: [7n], passwordHash: k.symbol(["SECRET"]) });
const row = { type: "object", properties: { id: { type: "integer" } } };

class User {
  id = 7;
  passwordHash = "SECRET";
}

describe.each([
  ["zod", z.object({ id: z.int() }), z.array, (rows) => z.object({ rows })],
  ["an async schema", z.object({ id: z.int() }).refine(async () => true), z.array, (rows) => z.object({ rows })],
  ["valibot", v.object({ id: v.number() }), v.array, (rows) => v.object({ rows })],
  ["JSON Schema", row, (items) => ({ type: "array", items }), (rows) => ({ properties: { rows } })],
])("under %s", (_, one, listOf, holding) => {
  test.each([
    ["an object", () => user, one],
    ["a promise", async () => user, one],
    ["an instance", () => new User(), one],
    ["a dictionary", () => k.dictionary(k.symbol(["id", "passwordHash"]), k.list([7n, "SECRET"])), one],
    ["a reply", () => reply(user, { status: 201 }), one],
    ["a reply that refuses", () => reply(user, { status: 409 }), one],
    ["a stream", () => Readable.from([user]), one],
    ["rows", () => [user], listOf(one)],
    ["a table", table, listOf(one)],
    ["batches", () => batches(Readable.from([table(), [user]])), listOf(one)],
    ["a table in an object", () => ({ rows: table() }), holding(listOf(one))],
  ])("%s loses the fields that are not named, in every format", async (_, targetFunc, result) => {
    const { add, http } = await serve();
    const returnType = ["json", "csv", "xml", "html", "txt", "ndjson", "sse", "kdbbytes"];
    add("x", targetFunc, { result, returnType });
    for (const suffix of ["json", "csv", "xml", "html", "txt", "ndjson", "sse", "bin"]) {
      const { text, status } = await http(`x.${suffix}`);
      expect([suffix, status < 500, /id/.test(text), /SECRET|password/.test(text)]).toEqual([
        suffix,
        true,
        true,
        false,
      ]);
    }
  });
});

test("a result that does not fit is a 500, whose log names the place and not the value", async () => {
  const { add, http, logged } = await serve();
  add("x", () => [{ id: "SECRET" }], { result: v.array(v.object({ id: v.number() })) });
  expect((await http("x")).status).toBe(500);
  expect(logged()).toContain("at result.0.id");
  expect(logged()).not.toContain("SECRET");
});

test("the caller gets the schema's output, and a reply with no body or another status need not fit", async () => {
  const { add, http } = await serve();
  const result = z.object({ n: z.int().default(1) });
  add("x", (status = 200) => reply(status === 200 ? {} : "other", { status }), { result });
  expect([(await http("x")).json.result, (await http("x?status=404")).json.result]).toEqual([{ n: 1 }, "other"]);
  expect((await http("x?status=204")).status).toBe(204);
});

test.each([1, 0])("a table of %i rows keeps the q types of the columns that stay", async (count) => {
  const { add, ipc } = await serve();
  const kept = { sym: k.symbol(["VOD"]), size: [2n ** 60n], time: k.timestamp(["2026.01.02D09:30:00.000000001"]) };
  const result = z.array(z.object({ sym: z.string(), size: z.bigint(), time: z.string() }));
  add("x", () => k.table({ ...kept, cost: [1.5] }).slice(0, count), { result });
  expect(encode(await (await ipc()).call("api/t/v1/x"))).toEqual(encode(k.table(kept).slice(0, count)));
});

test("many rows are checked in slices, with the same outcome", async () => {
  const { add, http, ipc, logged } = await serve();
  const ids = Array.from({ length: 10_000 }, (_, id) => BigInt(id));
  const users = ids.map((id) => ({ ...user, id: Number(id) }));
  const result = z.array(z.object({ id: z.int() }));
  add("table", () => k.table({ id: ids, cost: ids }), { result });
  add("rows", () => users, { result });
  add("counted", () => users, { result: result.min(10_000) });
  add("misfit", () => users.with(9_000, { id: "a" }), { result });
  expect(encode(await (await ipc()).call("api/t/v1/table")).equals(encode(k.table({ id: ids })))).toBe(true);
  for (const name of ["rows", "counted"])
    expect((await http(name)).json.result).toEqual(users.map(({ id }) => ({ id })));
  expect([(await http("misfit")).status, logged()]).toEqual([500, expect.stringContaining("at result.9000.id")]);
});
