import { once } from "node:events";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { decode, encode, k, toCsv, toJs, toJson } from "@kc/kdb";
import { deserialize } from "node-q/lib/c.js";
import { describe, expect, test } from "vitest";
import { batches, HttpError } from "../index.js";
import { escapeHtml, table } from "../markup/index.js";
import { gate, open, serve } from "../testing/serve.js";
import { toXml } from "./xml.js";

const url = "api/t/v1/x";
const rowsOf = (count) => Array.from({ length: count }, (_, i) => ({ sym: `東${i % 7}`, size: BigInt(i), px: i / 8 }));
const trades = k.table(rowsOf(15_000), { sym: "symbol" });
const envelopeOf = (result) => ({ success: true, statusCode: 200, url, result });
const messageOf = (result) => encode({ ...envelopeOf(result), statusCode: k.long(200) });
const linesOf = (rows) => (rows instanceof Map ? [rows] : [toJs(rows)].flat()).map((row) => `${toJson(row)}\n`);

async function* from(...items) {
  for (const item of items) yield item instanceof Error ? Promise.reject(item) : item;
}

const EXPECTED = {
  json: (result) => toJson(envelopeOf(result)),
  txt: toJson,
  csv: toCsv,
  ndjson: (result) => linesOf(result).join(""),
  xml: (result) => toXml("result", result),
  html: (result) => String(table(result)),
  kdbipc: (result) => messageOf(result).toString("hex"),
  kdbbytes: messageOf,
};

describe("a large result", () => {
  test.each(Object.keys(EXPECTED))("is the same in pieces as whole, as %s", async (returnType) => {
    const { add, http } = await serve();
    const inBatches = () => batches(from(trades.slice(0, 0), trades.slice(0, 9_000), trades.slice(9_000)));
    const expected = Buffer.from(EXPECTED[returnType](trades));
    for (const targetFunc of [() => trades, inBatches]) {
      add("x", targetFunc, { returnType });
      const { bytes, headers } = await http("x", { headers: { "accept-encoding": "gzip" } });
      expect([headers["transfer-encoding"], gunzipSync(bytes).equals(expected)]).toEqual(["chunked", true]);
    }
    const rows = rowsOf(4_000);
    add("x", () => rows, { returnType });
    expect((await http("x")).bytes.equals(Buffer.from(EXPECTED[returnType](rows)))).toBe(true);
  });

  test.each([
    ["an array", (rows) => rows, ["json", "csv", "ndjson", "xml", "html", "kdbbytes"]],
    ["an array behind another", (rows) => ({ first: rowsOf(5_000), rows }), ["json", "ndjson", "xml", "kdbbytes"]],
    ["a map", (rows) => new Map(rows.map((row, i) => [`k${i}`, row])), ["json", "ndjson"]],
  ])("is sent as it was returned, though the function goes on changing %s", async (_, wrap, returnTypes) => {
    const { add, http } = await serve();
    for (const returnType of returnTypes) {
      const rows = rowsOf(12_000);
      const result = wrap(rows);
      const expected = Buffer.from(EXPECTED[returnType](result));
      function change() {
        rows.at(-1).px = -1;
        rows.shift();
        if (result instanceof Map) result.delete("k11998");
      }
      add("x", () => (setImmediate(change), result), { returnType });
      expect([returnType, (await http("x")).bytes.equals(expected)]).toEqual([returnType, true]);
    }
  });

  test.each([
    ["a column that is null at first", (row, i) => ({ ...row, px: i < 9_000 ? null : row.px })],
    ["a column that changes its type", (row, i) => ({ ...row, size: i < 5_000 ? row.size : i })],
    ["keys in another order", ({ sym, ...rest }, i) => (i < 5_000 ? { sym, ...rest } : { ...rest, sym })],
    ["a row with one more key", (row, i) => (i === 11_000 ? { ...row, more: 1 } : row)],
    ["nested values", (row, i) => ({ ...row, 7: { i }, list: [i] })],
  ])("of rows with %s is the same kdb+ message as it would be whole", async (_, change) => {
    const { add, http } = await serve();
    const rows = rowsOf(12_000).map(change);
    add("x", () => rows, { returnType: "kdbbytes" });
    expect((await http("x")).bytes.equals(messageOf(rows))).toBe(true);
  });

  test("whose toJSON gives a string is that text, without quotes", async () => {
    const { add, http } = await serve();
    add("x", () => ({ trades, toJSON: () => "a book" }), { returnType: "txt" });
    expect((await http("x")).text).toBe("a book");
  });

  test("that is no table is escaped as HTML", async () => {
    const { add, http } = await serve();
    const result = { "<b>": rowsOf(15_000) };
    add("x", () => result, { returnType: "html" });
    expect((await http("x")).text === escapeHtml(toJson(result))).toBe(true);
  });

  test("can be cancelled while it waits behind another, and the WebSocket stays open", async () => {
    const { add, ws } = await serve();
    const [hasBegun, mayEnd] = [gate(), gate()];
    async function* slow() {
      yield trades;
      hasBegun.open();
      await mayEnd.opened;
    }
    const hasStarted = gate();
    add("slow", () => hasStarted.opened.then(() => batches(slow())));
    add("x", async (signal) => {
      hasStarted.open();
      signal.addEventListener("abort", mayEnd.open);
      await hasBegun.opened;
      return batches(from(trades));
    });
    const client = await ws();
    client.send({ id: 1, url: "api/t/v1/slow" });
    client.send({ id: 2, url });
    await hasBegun.opened;
    await sleep(50);
    client.send({ id: 2, cancel: true });
    expect((await client.next()).result).toHaveLength(trades.length);
    expect(await client.next()).toMatchObject({ id: 2, statusCode: 499 });
    expect((await client.ask({ id: 3, url: "api/t/v1/none" })).statusCode).toBe(404);
  });

  test("is one WebSocket or IPC message, and other replies do not come inside it", async () => {
    const { add, ws, ipc } = await serve();
    add("x", () => ({ rows: trades }));
    add("parts", () => batches(from(trades.slice(0, 5), trades.slice(5))));
    add("small", () => 1);
    const client = await ws();
    const names = ["x", "small", "parts", "x", "small"];
    names.forEach((name, id) => client.send({ id, url: `api/t/v1/${name}` }));
    const results = [];
    for (let left = names.length; left > 0; left--)
      await client.next().then(({ id, result }) => (results[id] = JSON.stringify(result)));
    const [whole, parts] = [toJson({ rows: trades }), toJson(trades)];
    expect(results.map((text, id) => text === [whole, "1", parts, whole, "1"][id])).not.toContain(false);
    const connection = await ipc();
    expect(encode(await connection.call(url)).equals(encode({ rows: trades }))).toBe(true);
    expect(encode(await connection.call("api/t/v1/parts")).equals(encode(trades))).toBe(true);
  });

  /** Rows that count how many of them have been written. */
  function countedRows(count) {
    const state = { written: 0 };
    const row = { toJSON: () => (state.written++, "a".repeat(1_000)) };
    return { state, rows: Array(count).fill(row) };
  }

  async function settled(state) {
    for (let before = -1; before !== state.written || before === 0;) {
      before = state.written;
      await new Promise((resolve) => setTimeout(resolve, 150));
    }
    return state.written;
  }

  test("is written only as fast as an HTTP client takes it, and no further once that has left", async () => {
    const { add, port, logged } = await serve();
    const { state, rows } = countedRows(200_000);
    add("x", () => rows);
    const response = await open(port, `/${url}`);
    expect(await settled(state)).toBeLessThan(50_000);
    response.destroy();
    expect([(await settled(state)) < 50_000, logged()]).toEqual([true, ""]);
  });

  test("100 calls on one WebSocket wait for its reader, and do not all run first", async () => {
    const { add, ws } = await serve();
    const { state, rows } = countedRows(100_000);
    let calls = 0;
    add("x", () => (calls++, rows));
    const client = await ws();
    client.socket.pause();
    for (let id = 0; id < 100; id++) client.send({ id, url });
    expect(await settled(state)).toBeLessThan(50_000);
    expect(calls).toBeLessThan(5);
  });

  test("that fails part of the way through breaks the transfer, and one that fails early is an error", async () => {
    const { add, http, ws, ipc } = await serve();
    add("x", () => batches(from(trades, new HttpError(503))), { returnType: ["json", "csv", "ndjson"] });
    add("early", () => batches(from(trades.slice(0, 1), new HttpError(503))));
    for (const suffix of ["json", "csv", "ndjson"]) await expect(http(`x.${suffix}`)).rejects.toThrow();
    expect((await http("early")).status).toBe(503);
    await expect((await ipc()).call(url)).rejects.toThrow("503");
    const client = await ws();
    expect((await client.ask({ url: "api/t/v1/early" })).statusCode).toBe(503);
    client.send({ url });
    expect(await client.closed).toBe(1011);
  });
});

test("a kdb+ message can be had as plain bytes, which another client reads", async () => {
  const { add, http } = await serve();
  add("x", () => trades.slice(0, 2), { returnType: ["json", "kdbipc"] });
  const { bytes, headers } = await http("x", { headers: { accept: "application/octet-stream" } });
  expect([headers["content-type"], headers.vary]).toEqual(["application/octet-stream", "Accept"]);
  expect(bytes.toString("hex")).toBe((await http("x", { headers: { accept: "application/kdb-ipc" } })).text);
  expect(deserialize(bytes).result).toMatchObject([{ size: 0 }, { size: 1 }]);
  expect(toJs(decode((await http("x.bin")).bytes)).result).toEqual(rowsOf(2));
});

test("a stream of tables is one CSV document, or a line for each row", async () => {
  const { add, http } = await serve();
  add("x", () => from(trades.slice(0, 0), trades.slice(0, 9_000), trades.slice(9_000)), {
    returnType: ["csv", "ndjson"],
  });
  expect((await http("x.csv")).text === toCsv(trades)).toBe(true);
  expect((await http("x.ndjson")).text === EXPECTED.ndjson(trades)).toBe(true);
});

describe("a return type that streams", () => {
  async function* stream(items) {
    for await (const item of items) yield `<${item}>`;
    yield "end";
  }
  const returnTypes = { own: { contentType: "text/x-own", stream } };

  test("gets a stream's items, a result's batches, or one result", async () => {
    const { add, http } = await serve({ returnTypes });
    const texts = [];
    for (const result of [from(1, 2), batches(from(1, 2)), null, from()]) {
      add("x", () => result, { returnType: "own" });
      texts.push((await http("x")).text);
    }
    expect(texts).toEqual(["<1><2>end", "<1><2>end", "<null>end", "end"]);
  });

  test("may begin to read after its source has failed", async () => {
    const source = new Readable({ read() {} });
    async function* late(items) {
      await new Promise((resolve) => source.destroy(new HttpError(503)).on("close", resolve));
      yield* stream(items);
    }
    const { add, http } = await serve({ returnTypes: { own: { ...returnTypes.own, stream: late } } });
    add("x", () => source, { returnType: "own" });
    expect((await http("x")).status).toBe(503);
  });

  test("does not get to write its ending after a failure or for a caller that left", async () => {
    let endings = 0;
    const counting = async function* (items) {
      yield* stream(items);
      endings++;
    };
    const { add, http, port } = await serve({ returnTypes: { own: { ...returnTypes.own, stream: counting } } });
    let left;
    const quiet = async function* (signal) {
      yield 1;
      await (left = once(signal, "abort"));
    };
    add("x", () => from(1, new Error("lost")), { returnType: "own" });
    add("quiet", quiet, { returnType: "own" });
    await expect(http("x")).rejects.toThrow();
    (await open(port, "/api/t/v1/quiet")).destroy();
    await left;
    await new Promise(setImmediate);
    expect(endings).toBe(0);
  });
});
