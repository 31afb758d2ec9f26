import { startDemo } from "#test-support/demo.js";
import { callOverWebSocket } from "#test-support/transports.js";
import { k, toJson } from "@kc/kdb";
import { connect } from "@kc/kdb/ipc";
import { tableFromIPC } from "apache-arrow";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { readParquet } from "./testing/parquet.js";

const json = {
  sql: "select sym, max(price) as high from trade where date = $day group by sym order by sym",
  params: { day: "2026-12-18" },
};
const question = { table: "trade", partition: "2026.12.18", by: "sym", select: { high: { max: "price" } } };

let demo, token, expected;
beforeAll(async () => {
  demo = await startDemo([]);
  token = await demo.token("manager", "admin");
  expected = (await demo.call("hdb/v1/query", { token, json: question })).result;
});
afterAll(() => demo.stop());

const bytesOf = async (path, json) => new Uint8Array(await (await demo.request(path, { token, json })).arrayBuffer());

test("a statement gives the rows of the same query, in every format and on every transport", async () => {
  expect(expected).toHaveLength(4);
  expect((await demo.call("hdb/v1/sql", { token, json })).result).toEqual(expected);
  const inUrl = new URLSearchParams({ ...json, params: JSON.stringify(json.params) });
  expect((await demo.call(`hdb/v1/sql?${inUrl}`, { token })).result).toEqual(expected);
  expect((await callOverWebSocket(demo.port, token, "api/hdb/v1/sql", json)).result).toEqual(expected);
  for (const format of ["csv", "ndjson"]) {
    expect(await bytesOf(`api/hdb/v1/sql.${format}`, json)).toEqual(
      await bytesOf(`api/hdb/v1/query.${format}`, question),
    );
  }
  expect([...tableFromIPC(await bytesOf("api/hdb/v1/sql.arrow", json))].map((row) => row.toJSON())).toEqual(expected);
  expect(await readParquet(await bytesOf("api/hdb/v1/sql.parquet", json))).toEqual(expected);
  expect(await readParquet(await bytesOf("api/hdb/v1/export.parquet", question))).toEqual(expected);

  const q = await connect({ port: demo.port, password: token });
  onTestFinished(() => q.close());
  const params = { day: k.date("2026-12-18") };
  for (const args of [[json.sql, params], [{ sql: json.sql, params }]]) {
    expect(JSON.parse(toJson(await q.call(".hdb.sql", ...args)))).toEqual(expected);
  }
});

test("no grant lets anyone but an administrator run SQL", async () => {
  const trader = await demo.token("quants", "trader");
  for (const path of ["hdb/v1/sql", "console/v1/sql", "console/v1/preview"]) {
    expect((await demo.call(path, { token: trader, json })).statusCode, path).toBe(403);
    expect((await callOverWebSocket(demo.port, trader, `api/${path}`, json)).statusCode, path).toBe(403);
  }
  const body = new URLSearchParams({ sql: "select 1", access_token: trader });
  expect((await fetch(`${demo.url}/download/sql.csv`, { method: "POST", body })).status).toBe(403);
  const q = await connect({ port: demo.port, password: trader });
  onTestFinished(() => q.close());
  await expect(q.call(".hdb.sql", "select 1")).rejects.toThrow(/^403/);
});

test.each([
  [{ sql: "select sym,\n  prise from trade" }, /line 2, column 3/],
  [{ sql: "select * form trade" }, /line 1, column \d+/],
  [{ sql: "select * from trades" }, /trades/],
  [{ sql: "drop table trade" }, /SELECT/i],
  [{ sql: "select $day" }, /day/],
  [{ sql: "select 1", timeZone: "New York" }, /timeZone.*New York/],
  [{ sql: "select 1", limit: 1 }, /limit/],
])("%j is refused with its cause", async (json, cause) => {
  const reply = await demo.call("hdb/v1/sql", { token, json });
  expect(reply).toMatchObject({ statusCode: 422, detail: expect.stringMatching(cause) });
});
