import { encode } from "@kc/kdb";
import fc from "fast-check";
import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { brotliCompressSync, constants, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { client, serveTcp } from "./testing/client.js";

async function answer(body, headers = {}, options = {}) {
  const { url } = await serve((_, response) => response.writeHead(200, headers).end(body));
  return (await client().get(url, options)).body;
}
const typed = (type) => ({ "content-type": type });
const json = typed("application/json");

describe("a body follows its type", () => {
  test.each([
    ["application/json; charset=utf-8", '\uFEFF{"a":1}\r\n', { a: 1 }],
    ["Application/Problem+JSON", '{"a":1}', { a: 1 }],
    ["application/json", "", ""],
    ["text/plain", "東京", "東京"],
    ["text/csv; charset=ISO-8859-1", Buffer.from([0xe9]), "é"],
    ['text/plain; charset="windows-1252"', Buffer.from([0x80]), "€"],
    ["text/plain; charset=shift_jis", Buffer.from([0x93, 0x8c]), "東"],
    ["application/xml", "<a/>", "<a/>"],
    ["image/png", "abc", Buffer.from("abc")],
  ])("%s", async (type, body, expected) => {
    expect(await answer(body, typed(type))).toEqual(expected);
  });

  test("responseType overrides it", async () => {
    expect(await answer("[1]", json, { responseType: "text" })).toBe("[1]");
    expect(await answer("[1]", json, { responseType: "bytes" })).toEqual(Buffer.from("[1]"));
    expect(await answer("[1]", typed("text/plain"), { responseType: "json" })).toEqual([1]);
  });

  test("a kdb+ reply is decoded, as hex text or as bytes", async () => {
    // What q prints for -8!`a`b!2 3i
    const fromQ = "0x0100000021000000630b0002000000610062000600020000000200000003000000";
    const ipc = typed("application/kdb-ipc");
    expect(await answer(fromQ, ipc)).toEqual({ a: 2, b: 3 });
    expect(await answer(`${fromQ.slice(2)}\r\n`, ipc)).toEqual({ a: 2, b: 3 });
    expect(await answer(encode({ id: 9007199254740993n }), ipc)).toEqual({ id: 9007199254740993n });
  });

  test.each([
    ["application/json", "<h1>Bad gateway</h1>"],
    ["application/kdb-ipc", "not hex"],
    ["application/kdb-ipc", "01000000ff"],
    ["text/plain; charset=klingon", "x"],
  ])("%s of %j is an error with the status and the text", async (type, text) => {
    const error = await failure(answer(text, typed(type)));
    expect([error.code, error.statusCode, error.text]).toEqual(["InvalidResponseBodyException", 200, text]);
  });

  test.each([
    ["GET", 204],
    ["GET", 304],
    ["HEAD", 200],
  ])("%s with %i has no body, whatever its headers say", async (method, status) => {
    const head = "content-type: application/json\r\ncontent-encoding: gzip\r\ncontent-length: 99\r\n\r\n";
    const url = await serveTcp((socket) => socket.write(`HTTP/1.1 ${status} \r\n${head}`));
    const made = client({ maxResponseBytes: 10 });
    for (let round = 0; round < 2; round++)
      expect(await made.send(method, url)).toMatchObject({ statusCode: status, body: "" });
  });

  test("headers may take 64 KiB", async () => {
    expect(await answer("1", { ...json, "set-cookie": "a".repeat(60_000) })).toBe(1);
    expect((await failure(answer("1", { "set-cookie": "a".repeat(70_000) }))).code).toBe(
      "HttpConnectionFailedException",
    );
  });

  test("an interim response is passed over", async () => {
    const { url } = await serve((_, response) => (response.writeEarlyHints({ link: "</a>; rel=preload" }), "final"));
    expect(await client().get(url)).toMatchObject({ statusCode: 200, body: "final" });
  });
});

describe("exact integers", () => {
  test.each([
    ['{"id":9007199254740993,"px":1.5}', { id: 9007199254740993n, px: 1.5 }],
    ["[9007199254740991,-9007199254740992]", [9007199254740991, -9007199254740992n]],
    ['["9007199254740993","\\\\",9007199254740993]', ["9007199254740993", "\\", 9007199254740993n]],
    ["[0.12345678901234567,12345678901234567e2,1e-0000000000000001]", [0.12345678901234566, 1234567890123456800, 0.1]],
  ])("%s", async (text, expected) => {
    expect(await answer(text, json)).toEqual(expected);
  });

  test("__proto__ stays an ordinary key, and bad JSON stays bad", async () => {
    const body = await answer('{"__proto__":{"id":9007199254740993}}', json);
    expect(Object.entries(body)).toEqual([["__proto__", { id: 9007199254740993n }]]);
    for (const text of ["{9007199254740993:1}", "[09007199254740993]", "[--9007199254740993]"]) {
      expect((await failure(answer(text, json))).code).toBe("InvalidResponseBodyException");
    }
  });

  test("any value comes back from an echo as it was sent", async () => {
    const { url } = await serve(({ bytes }, response) => response.writeHead(200, json).end(bytes));
    const made = client();
    const large = fc
      .tuple(fc.bigInt(2n ** 53n, 2n ** 80n), fc.constantFrom(1n, -1n))
      .map(([size, sign]) => size * sign);
    const text = fc.string({ unit: fc.constantFrom('"', "\\", ":", "é", "12345678901234567") });
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(large, text, fc.maxSafeInteger(), fc.double({ min: 1e-30, max: 1e15, noNaN: true })),
        fc.array(tie("value")),
        fc.dictionary(text, tie("value")),
      ),
    }));
    const echoes = async (sent) => void expect((await made.post(url, { json: sent })).body).toEqual(sent);
    await fc.assert(fc.asyncProperty(value, echoes), { seed: 5, numRuns: rounds(70, 200) });
  });
});

describe("compression", () => {
  const text = JSON.stringify(Array.from({ length: 50_000 }, (_, index) => index));
  const encoded = (coding) => ({ ...typed("text/plain"), "content-encoding": coding });

  test("is asked for, except with a range", async () => {
    const { url } = await serve(({ headers }) => headers["accept-encoding"]);
    expect((await client().get(url)).body).toBe("gzip, deflate, br");
    expect((await client().get(url, { headers: { range: "bytes=0-1" } })).body).toBe("identity");
  });

  test.each([
    ["gzip", gzipSync],
    ["X-Gzip", gzipSync],
    ["deflate", deflateSync],
    ["deflate", deflateRawSync],
    ["br", (data) => brotliCompressSync(data, { params: { [constants.BROTLI_PARAM_QUALITY]: rounds(4, 11) } })],
    ["deflate, gzip", (data) => gzipSync(deflateSync(data))],
    ["identity", (data) => data],
  ])("%s is undone", async (coding, compress) => {
    expect(await answer(compress(text), encoded(coding))).toBe(text);
  });

  test.each([
    ["gzip", "plain text"],
    ["gzip", gzipSync(text).subarray(0, 500)],
    ["br", brotliCompressSync(text.slice(0, 9000)).subarray(0, 500)],
    ["compress", "x"],
  ])("a body that is not whole %s is refused", async (coding, body) => {
    expect((await failure(answer(body, encoded(coding)))).code).toBe("InvalidContentEncodingException");
  });

  test("the size limit counts decompressed bytes", async () => {
    const body = gzipSync(text);
    expect(await answer(body, encoded("gzip"), { maxResponseBytes: text.length })).toBe(text);
    const error = await failure(answer(body, encoded("gzip"), { maxResponseBytes: text.length - 1 }));
    expect(error.code).toBe("ResponseTooLargeException");
    expect(body.equals(await answer(body, encoded("gzip"), { decompress: false, responseType: "bytes" }))).toBe(true);
  });

  test("a stated length over the limit is refused without waiting for the body", async () => {
    const url = await serveTcp((socket) => socket.write("HTTP/1.1 200 OK\r\ncontent-length: 3000000000\r\n\r\n"));
    expect((await failure(client().get(url))).code).toBe("ResponseTooLargeException");
    expect((await failure(answer("abc", {}, { maxResponseBytes: 2 }))).code).toBe("ResponseTooLargeException");
  });
});

describe("streams", () => {
  const streaming = { responseType: "stream" };
  const data = randomBytes(3_000_000);
  const stalling = () => serve((_, response) => void response.write("a"));

  function holdTimers() {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
  }

  test("a slow reader is not a timeout, and gets every byte", async () => {
    holdTimers();
    const body = await answer(data, {}, { ...streaming, timeout: 1500 });
    vi.advanceTimersByTime(1700);
    expect((await buffer(body)).equals(data)).toBe(true);
  });

  test("a stream may outlast the timeout while it moves, but not fall silent", async () => {
    holdTimers();
    let reply;
    const { url } = await serve((_, response) => void (reply = response).write("x"));
    let received = "";
    const { body } = await client().get(url, { ...streaming, timeout: 1500 });
    function sendNext() {
      vi.advanceTimersByTime(received.length < 20 ? 100 : 1500);
      reply.write("x");
    }
    const error = await failure(body.forEach((chunk) => void ((received += chunk), setImmediate(sendNext))));
    expect([received.length, error.code]).toEqual([20, "HttpTimeoutException"]);
  });

  test("destroying it frees the connection", async () => {
    let closed = false;
    const { url } = await serve((_, response) => void response.on("close", () => (closed = true)).write("a"));
    (await client().get(url, streaming)).body.destroy();
    await expect.poll(() => closed).toBe(true);
  });

  test("close and the signal each end it", async () => {
    const { url } = await stalling();
    const [made, controller] = [client(), new AbortController()];
    const aborted = await made.get(url, { ...streaming, signal: controller.signal });
    const abandoned = await made.get(url, streaming);
    controller.abort(new Error("enough"));
    await made.close();
    await expect(buffer(aborted.body)).rejects.toThrow("enough");
    expect((await failure(buffer(abandoned.body))).code).toBe("ClientClosedException");
  });

  test("a download appears only when complete, and reports its progress", async () => {
    const dir = tempDir();
    const { url } = await serve((_, response) => response.end(data));
    const [progress, names] = [[], new Set()];
    function onProgress(step) {
      progress.push(step);
      for (const name of readdirSync(dir)) names.add(name);
    }
    const result = await client().download(url, join(dir, "out"), { onProgress });
    expect(result).toMatchObject({ statusCode: 200, path: join(dir, "out"), bytes: data.length });
    expect(readFileSync(result.path).equals(data)).toBe(true);
    expect(progress.at(-1)).toEqual({ bytes: data.length, totalBytes: data.length });
    expect([names.has("out"), readdirSync(dir)]).toEqual([false, ["out"]]);
  });

  test.each([
    ["HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\nhalf", "HttpConnectionFailedException"],
    ["HTTP/1.1 200 OK\r\nconnection: close\r\ncontent-length: 9\r\n\r\nhalf", "HttpConnectionFailedException"],
    ["HTTP/1.1 200 OK\r\ntransfer-encoding: chunked\r\n\r\n4\r\nhalf\r\n", "HttpConnectionFailedException"],
    [
      "HTTP/1.1 200 OK\r\nconnection: close\r\ntransfer-encoding: chunked\r\n\r\n4\r\nhalf\r\n",
      "HttpConnectionFailedException",
    ],
    ["HTTP/1.1 404 Not Found\r\ncontent-length: 2\r\n\r\nno", "HttpStatusException"],
  ])("a download of %j leaves the old file, and nothing else", async (reply, code) => {
    const dir = tempDir({ out: "old" });
    const url = await serveTcp((socket) => socket.end(reply));
    expect((await failure(client().download(url, join(dir, "out")))).code).toBe(code);
    expect([readdirSync(dir), readFileSync(join(dir, "out"), "utf8")]).toEqual([["out"], "old"]);
  });

  test("a download into a missing folder names the path", async () => {
    const { url } = await serve();
    const path = join(tempDir(), "absent", "out");
    const error = await failure(client().download(url, path));
    expect(error).toMatchObject({ code: "FileAccessException", message: expect.stringContaining(path) });
  });

  test.each([
    ["its length", (size) => [`content-length: ${size}\r\n\r\n`, ""]],
    ["chunks", (size) => [`transfer-encoding: chunked\r\n\r\n${size.toString(16)}\r\n`, "\r\n0\r\n\r\n"]],
    ["the close", () => ["connection: close\r\n\r\n", ""]],
  ])("a body framed by %s is whole when it is read after the server has gone", async (_, frame) => {
    for (const size of [262_144, 270_000, data.length]) {
      const [head, tail] = frame(size);
      const body = data.subarray(0, size);
      const url = await serveTcp((socket) => {
        socket.write(`HTTP/1.1 200 OK\r\n${head}`);
        socket.write(body);
        socket.end(tail);
      });
      const response = await client().get(url, streaming);
      await sleep(100);
      expect((await buffer(response.body)).equals(body)).toBe(true);
    }
  });
});
