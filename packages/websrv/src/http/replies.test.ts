import { createHmac } from "node:crypto";
import { once } from "node:events";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import express from "express";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { HttpError, reply, serverEvent } from "../index.js";
import { as, build, gate, host, open, send, serve, tcp, tokens } from "../testing/serve.js";

const END = 'event: end\ndata: {"success":true,"statusCode":200,"url":"api/t/v1/x","done":true}\nid: end-of-stream\n\n';

describe("reply", () => {
  test("sets the status, cookies and other headers around any format", async () => {
    const { add, http } = await serve({ cors: "https://app.example.com" });
    const headers = { Location: "x/7", "set-cookie": ["a=1", "b=2"], "x-count": 3, "x-absent": undefined };
    add("x", () => reply([{ id: 7 }], { status: 201, headers }), { returnType: ["json", "csv"] });
    const response = await http("x", { headers: { origin: "https://app.example.com" } });
    expect(response).toMatchObject({
      status: 201,
      headers: { location: "x/7", "set-cookie": ["a=1", "b=2"], "x-count": "3", "content-type": "application/json" },
      json: { success: true, statusCode: 201, result: [{ id: 7 }] },
    });
    expect(response.headers["access-control-expose-headers"]).toContain("x-count");
    expect(await http("x.csv")).toMatchObject({ status: 201, text: "id\n7\n" });
  });

  test.each([
    [reply("x", { status: 204 }), { status: 204, text: "" }],
    [
      reply(null, { status: 303, headers: new Headers({ location: "/a" }) }),
      { status: 303, headers: { location: "/a" } },
    ],
    [reply("x", { status: 409 }), { status: 409, json: { success: false, result: "x" } }],
    [
      reply(1, { headers: { "content-type": "application/hal+json" } }),
      { headers: { "content-type": "application/hal+json" } },
    ],
    [reply(1, { fileName: "day.json" }), { headers: { "content-disposition": 'attachment; filename="day.json"' } }],
    [
      reply(1, { fileName: '../"é\r\n' }),
      {
        headers: {
          "content-disposition": `attachment; filename="..___` + `__.json"; filename*=UTF-8''.._%22%C3%A9__.json`,
        },
      },
    ],
  ])("case %#", async (result, expected) => {
    const { add, http } = await serve();
    add("x", () => result);
    expect(await http("x")).toMatchObject(expected);
  });

  test.each([
    [Buffer.from("PNG"), "image/png", "PNG"],
    ["<p>", "text/html", "<p>"],
    ["x", "application/vnd.shop+json", '{"success":true,"statusCode":200,"url":"api/t/v1/x","result":"x"}'],
  ])("sends %s under its own content type %s", async (result, type, body) => {
    const { add, http } = await serve();
    add("x", () => reply(result, { headers: { "content-type": type } }));
    expect(await http("x")).toMatchObject({ text: body, headers: { "content-type": type } });
  });

  test.each([
    [404, "", { statusCode: 404 }],
    [502, "<html>", { statusCode: 502, detail: "<html>" }],
    [503, Uint8Array.of(255), { statusCode: 503 }],
    [200, "", { statusCode: 200, result: null }],
    [200, "{", { statusCode: 500 }],
  ])("a %i Response that is not the JSON it claims is no fault of a WebSocket's caller", async (status, body, sent) => {
    const { add, ws } = await serve();
    add("x", () => new Response(body, { status, headers: { "content-type": "application/json" } }));
    expect(await (await ws()).ask({ url: "api/t/v1/x" })).toMatchObject(sent);
  });

  test("does not compress a range, whole or streamed", async () => {
    const { add, http } = await serve();
    const part = Buffer.alloc(5_000);
    for (const result of [part, Readable.from([part])]) {
      add("x", () => reply(result, { status: 206, headers: { "content-range": "bytes 0-4999/9000" } }), {
        returnType: "txt",
      });
      expect((await http("x", { headers: { "accept-encoding": "gzip" } })).bytes.equals(part)).toBe(true);
    }
  });

  test("a web Response of events sends its head before the first", async () => {
    const { add, port } = await serve();
    add("x", () => new Response(new ReadableStream(), { headers: { "content-type": "text/event-stream" } }));
    const response = await open(port, "/api/t/v1/x");
    expect(response.destroy().headers["content-type"]).toBe("text/event-stream");
  });

  test("text cannot split a header, and a failed stream carries none of its headers", async () => {
    const { add, http } = await serve();
    const failing = { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(new HttpError(404)) }) };
    add("value", (text) => reply(1, { headers: { "x-a": text } }));
    add("name", (text) => reply(1, { headers: { [text]: "a" } }));
    add("stream", (text) => reply(failing, { headers: { "set-cookie": text.at(0) }, fileName: "a" }));
    for (const [name, status] of Object.entries({ value: 500, name: 500, stream: 404 })) {
      const { headers, json } = await http(`${name}?text=a%0D%0Aset-cookie:%20b`);
      expect([json.statusCode, headers["set-cookie"], headers["content-disposition"]]).toEqual([
        status,
        undefined,
        undefined,
      ]);
    }
    expect(() => reply(Promise.resolve(1))).toThrow("Await it first");
    expect(() => reply(1, { headers: { "Content-Length": 1 } })).toThrow("works out itself");
  });

  test("a web Response is sent as it is, and so is one from fetch", async () => {
    const { add, http, url } = await serve();
    const headers = [
      ["set-cookie", "a=1"],
      ["set-cookie", "b=2"],
    ];
    add("x", () => new Response("x", { status: 201, headers }));
    add("away", () => Response.redirect("http://localhost/a", 302));
    add("long", () => "a".repeat(5_000), { returnType: "txt" });
    add("proxy", () => fetch(`${url}/api/t/v1/long`));
    expect(await http("x")).toMatchObject({
      status: 201,
      text: "x",
      headers: { "set-cookie": ["a=1", "b=2"], "content-type": "text/plain;charset=UTF-8" },
    });
    expect(await http("away")).toMatchObject({ status: 302, text: "", headers: { location: "http://localhost/a" } });
    const proxied = await http("proxy");
    expect([proxied.text.length, proxied.headers["content-encoding"]]).toEqual([5_000, undefined]);
  });
});

test.each([
  ["returns", (signal) => once(signal, "abort").then(() => 1)],
  ["gives up", (signal) => once(signal, "never", { signal })],
])("around sees 499 when the caller leaves and the function then %s", async (_, work) => {
  const [started, ended] = [gate(), gate()];
  const { add, port } = await serve({ around: (call, next) => next().finally(() => ended.open(call.statusCode)) });
  add("x", (signal) => (started.open(), work(signal)));
  const { socket } = await tcp(port);
  socket.write("GET /api/t/v1/x HTTP/1.1\r\nHost: localhost\r\n\r\n");
  await started.opened;
  socket.destroy();
  expect(await ended.opened).toBe(499);
});

describe("server-sent events", () => {
  function read(response) {
    const state = {
      text: "",
      closed: new Promise((resolve) => response.on("close", () => resolve(response.complete))),
    };
    response.on("data", (chunk) => (state.text += chunk)).on("error", () => {});
    return state;
  }

  test("the head comes at once, then heartbeats, and text stays inside its event", async () => {
    const { add, port } = await serve({ heartbeat: 10 });
    const first = gate();
    const events = async function* () {
      yield* [await first.opened, { n: 1n }];
    };
    add("x", events, { returnType: ["json", "sse"] });
    const headers = { accept: "text/event-stream", "accept-encoding": "gzip" };
    const response = await open(port, "/api/t/v1/x", { headers });
    expect(response.headers).toMatchObject({ "content-type": "text/event-stream", "cache-control": "no-store" });
    const state = read(response);
    await expect.poll(() => state.text).toMatch(/^:\n\n:\n\n/);
    first.open("a\n\nevent: forged");
    expect(await state.closed).toBe(true);
    expect(state.text.replace(/^:\n\n/gm, "")).toBe('data: "a\\n\\nevent: forged"\n\ndata: {"n":1}\n\n' + END);
  });

  test("an item may have an id and a name, which only sse shows", async () => {
    const { add, http, ws } = await serve();
    const trade = serverEvent({ n: 1, secret: 2 }, { id: 7, event: "trade" });
    add("x", () => Readable.from([trade]), { returnType: ["sse", "ndjson"], result: z.object({ n: z.int() }) });
    expect((await http("x")).text).toBe(`id: 7\nevent: trade\ndata: {"n":1}\n\n${END}`);
    expect((await http("x.ndjson")).text).toBe('{"n":1}\n');
    expect((await (await ws()).ask({ url: "api/t/v1/x" })).result).toEqual({ n: 1 });
    for (const options of [{ id: "1\ndata: forged" }, { event: "a\rb" }, { event: "end" }]) {
      expect(() => serverEvent(1, options)).toThrow("one line of text");
    }
  });

  test.each([
    ["ends", () => Readable.from([1]), "end"],
    ["is one value", () => 1, "end"],
    ["fails", () => Readable.from([1]).map(() => JSON.parse("")), "error"],
  ])("a stream that %s says so, and is not run again for a client that reconnects", async (_, source, last) => {
    const { add, http, port } = await serve();
    let runs = 0;
    add("x", () => (runs++, source()), { returnType: "sse" });
    const state = read(await open(port, "/api/t/v1/x"));
    await state.closed;
    const [, name, id] = /event: (\w+)\ndata: .*\nid: (.*)\n\n$/.exec(state.text);
    expect([name, (await http("x", { headers: { "last-event-id": id } })).status, runs]).toEqual([last, 204, 1]);
  });

  test("a revoked token ends a quiet stream with its reason, and releases the source", async () => {
    const { valid, authenticate } = tokens();
    const { add, port, http } = await serve({ authenticate });
    let seen;
    const events = async function* (signal) {
      yield once((seen = signal), "abort");
    };
    add("x", events, { returnType: "sse" });
    expect((await http("x")).status).toBe(401);
    expect((await http("x", { method: "HEAD", ...as("alice") })).status).toBe(200);
    const state = read(await open(port, "/api/t/v1/x", as("alice")));
    valid.delete("alice");
    expect(await state.closed).toBe(false);
    expect([state.text, seen.aborted]).toEqual([
      expect.stringMatching(/^\nevent: error\ndata: .*"statusCode":401/),
      true,
    ]);
  });
});

describe("bodies", () => {
  const sign = (bytes) => createHmac("sha256", "key").update(bytes).digest("hex");
  const columns = { methods: ["POST"], passRawBody: true };
  const json = { "content-type": "application/json" };

  test("rawBody is the very bytes, beside the fields, and no field can stand in for it", async () => {
    const { add, http } = await serve();
    add("hook", (rawBody, n) => [sign(rawBody), n], columns);
    add("upload", (rawBody) => [...rawBody], columns);
    add("plain", (rawBody) => rawBody, { methods: ["POST"] });
    const body = '{ "n" : 1.0, "rawBody": "forged" }\r\n';
    expect((await http("hook", { headers: json, body })).json.result).toEqual([sign(body), 1]);
    const zipped = { headers: { ...json, "content-encoding": "gzip" }, body: gzipSync(body) };
    expect((await http("hook", zipped)).json.result).toEqual([sign(body), 1]);
    for (const type of ["text/csv", "application/json"]) {
      expect((await http("upload", { headers: { "content-type": type }, body: Buffer.of(255) })).json.result).toEqual([
        255,
      ]);
    }
    expect((await http("upload", { method: "POST" })).json.result).toEqual([]);
    expect((await http("plain", { headers: json, body })).json.result).toBe("forged");
  });

  test.each([
    [z.object({ name: z.string() }), "application/x-www-form-urlencoded", "px,5%", { name: "a" }],
    [z.object({ name: z.string() }), "application/json", "{}\n{}", { name: "a" }],
    [z.looseObject({ name: z.string() }), "application/json", '{"n":1}', { name: "a", n: 1 }],
    [z.object({ n: z.number().optional() }), "application/json", '{"n":1}', { name: "a", n: 1 }],
    [z.object({ body: z.string().optional() }), "text/plain", "text", { name: "a", body: "text" }],
  ])("an upload is parsed just when params would read its fields (case %#)", async (params, type, body, values) => {
    const { add, http } = await serve();
    add("x/:name", (...args) => [args[0], String(args[0].rawBody)], { ...columns, params });
    expect((await http("x/a", { headers: { "content-type": type }, body })).json.result).toEqual([values, body]);
  });

  test("behind a body parser, rawBody is what that kept, or an error", async () => {
    const { add, server } = build({ exposeErrors: true });
    add("x", (rawBody) => String(rawBody), columns);
    const verify = (req, _, bytes) => req.headers["x-keep"] && (req.rawBody = bytes);
    const { port } = await host(express().use(express.json({ verify })).use(server.handler));
    const post = (headers) => send(port, "/api/t/v1/x", { headers: { ...json, ...headers }, body: "{ }" });
    expect((await post({ "x-keep": "1" })).json.result).toBe("{ }");
    expect((await post({})).json.detail).toContain("body parser has taken the bytes");
  });

  test("an endpoint's maxBodyBytes replaces the server's, up or down", async () => {
    const { add, http } = await serve({ maxBodyBytes: 100 });
    for (const maxBodyBytes of [10, 1_000])
      add(`${maxBodyBytes}`, (body) => body.length, { methods: ["POST"], maxBodyBytes });
    const status = async (path, size) => (await http(path, { body: Buffer.alloc(size) })).status;
    expect([await status("10", 11), await status("1000", 1_000), await status("1000", 1_001)]).toEqual([413, 200, 413]);
  });

  test.each([
    ["application/json; charset=windows-1252", Buffer.from('{"a":"\x80"}', "latin1"), "€"],
    ["application/json; charset=ISO-8859-1", Buffer.from('{"a":"\x80\xe9"}', "latin1"), "€é"],
    ["application/x-www-form-urlencoded; charset=windows-1252", "a=%80+%E9", "€ é"],
    ["application/x-www-form-urlencoded; charset=ISO-8859-1", "a=%C3%A9", "Ã©"],
    ["application/x-www-form-urlencoded; charset=Shift_JIS", "a=%83A", "ア"],
    ['Application/JSON; note="a, b/c"', '{"a":"€"}', "€"],
    ["application/x-www-form-urlencoded", '{"a":"1+1"}', "1+1"],
  ])("%s is read", async (type, body, expected) => {
    const { add, http } = await serve();
    add("x", (a = "default") => a, { methods: ["POST"] });
    expect((await http("x", { headers: { "content-type": type }, body })).json.result).toBe(expected);
  });
});
