import fc from "fast-check";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { failure } from "#test-support/http.js";
import { client, serveTcp } from "./testing/client.js";

const request = "GET /a/../b HTTP/1.1\r\nhOsT: x\r\n\r\n";
const chunkedHead = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n";

test("raw sends the text untouched, and ends with the response while the connection stays open", async () => {
  const reply = (text) => `HTTP/1.1 200 OK\r\nContent-Length: ${text.length}\r\n\r\n${text}`;
  const url = await serveTcp((socket, text) => socket.write(reply(text)));
  expect(await client().raw(url, request)).toBe(reply(request));
});

test("raw joins chunks, wherever the network splits them", async () => {
  const bytes = Buffer.from(
    `HTTP/1.1 100 Continue\r\n\r\n${chunkedHead}3;a=b\r\n東\r\nA\r\n0123456789\r\n0\r\nX: y\r\n\r\n`,
  );
  let cuts;
  const url = await serveTcp(async (socket) => {
    for (const [at, cut] of cuts.entries()) await setImmediate(socket.write(bytes.subarray(cut, cuts[at + 1])));
  });
  const joins = async (points) => {
    cuts = [0, ...points.sort((a, b) => a - b)];
    expect(await client().raw(url, request)).toBe(`${chunkedHead}東0123456789`);
  };
  await fc.assert(fc.asyncProperty(fc.array(fc.nat(bytes.length)), joins), { seed: 5, numRuns: 60 });
});

test("raw reads to the close when no length is given, and no body after HEAD", async () => {
  const closing = await serveTcp((socket) => socket.end("HTTP/1.0 200 OK\r\n\r\nall"));
  expect(await client().raw(closing, request)).toBe("HTTP/1.0 200 OK\r\n\r\nall");
  const open = await serveTcp((socket) => socket.write(chunkedHead));
  expect(await client().raw(open, "HEAD / HTTP/1.1\r\n\r\n")).toBe(chunkedHead);
});

test.each([
  ["hello\r\n", "not HTTP"],
  [`${chunkedHead}zz\r\n`, "has no size"],
  [`${chunkedHead}5\r\nab`, "closed before"],
  ["HTTP/1.1 200 OK\r\nContent-Length: x\r\n\r\n", "not a number"],
])("raw refuses %j", async (reply, words) => {
  const error = await failure(client().raw(await serveTcp((socket) => socket.end(reply)), request));
  expect(error).toMatchObject({ code: "HttpConnectionFailedException", message: expect.stringContaining(words) });
});

test("raw keeps to the timeout and the size limit", async () => {
  const url = await serveTcp((socket) => socket.write(chunkedHead));
  expect((await failure(client().raw(url, request, { timeout: 100 }))).code).toBe("HttpTimeoutException");
  expect((await failure(client().raw(url, request, { maxResponseBytes: 9 }))).code).toBe("ResponseTooLargeException");
});
