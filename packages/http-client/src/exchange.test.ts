import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { tempDir } from "#test-support/temp.js";
import { client, serveTcp } from "./testing/client.js";

const redirectTo = (location, status = 302) => serve((_, response) => response.writeHead(status, { location }).end());
const failingOnce = (status, headers = {}) =>
  serve((_, response, count) => (count === 1 ? response.writeHead(status, headers).end() : {}));

describe("redirects", () => {
  test.each([
    [301, "POST", "GET"],
    [302, "POST", "GET"],
    [302, "PUT", "PUT"],
    [303, "PUT", "GET"],
    [307, "POST", "POST"],
    [308, "POST", "POST"],
  ])("%i turns %s into %s", async (status, method, becomes) => {
    const { url, requests } = await failingOnce(status, { location: "../next?a=1" });
    expect((await client().send(method, `${url}/x/y`, { json: 1 })).url).toBe(`${url}/next?a=1`);
    const kept = becomes === "GET" ? ["", undefined] : ["1", "application/json"];
    expect([requests[1].method, requests[1].body, requests[1].headers["content-type"]]).toEqual([becomes, ...kept]);
  });

  test("ten are followed, and none with maxRedirects 0", async () => {
    const { url, requests } = await redirectTo("/again");
    expect((await failure(client().get(url))).code).toBe("TooManyRedirectsException");
    expect(requests).toHaveLength(11);
    expect((await client().get(url, { maxRedirects: 0 })).statusCode).toBe(302);
  });

  test("credentials and cookies stay with their origin", async () => {
    const other = await serve();
    const first = await serve((_, response, count) =>
      response.writeHead(307, { location: count === 1 ? "/same" : other.url }).end(),
    );
    const headers = { cookie: "hunter2", "x-api-key": "hunter2", "x-trace": "7" };
    await client().get(`http://svc:hunter2@127.0.0.1:${first.port}`, { headers });
    expect(first.requests[1].headers).toMatchObject({ ...headers, authorization: expect.any(String) });
    expect(other.requests[0].headers).toMatchObject({ "x-trace": "7", host: `127.0.0.1:${other.port}` });
    expect(JSON.stringify(other.requests[0].headers)).not.toMatch(/hunter2|Basic/);
  });

  test("auth is asked for each hop, and its key is taken out of a copied query", async () => {
    const other = await serve();
    const first = await serve(({ url }, response) => response.writeHead(302, { location: other.url + url }).end());
    const asked = [];
    function authorize(request) {
      asked.push(request.origin);
      if (request.origin === first.url) request.setSecretQuery("key", "hunter 2");
    }
    const response = await client({ auth: { anyOrigin: true, authorize } }).get(`${first.url}/?a=1`);
    expect(asked).toEqual([first.url, other.url]);
    expect([first.requests[0].url, response.url]).toEqual(["/?a=1&key=hunter%202", `${other.url}/?a=1`]);
  });

  test("one to another scheme is refused, and one that needs a stream again is returned", async () => {
    expect((await failure(client().get((await redirectTo("file:///x")).url))).code).toBe("InvalidUrlException");
    const { url } = await redirectTo("/again", 307);
    expect((await client().put(url, { body: Readable.from(["x"]) })).statusCode).toBe(307);
  });
});

describe("retries", () => {
  test.each([
    [429, "GET", 200],
    [502, "PUT", 200],
    [503, "DELETE", 200],
    [504, "HEAD", 200],
    [500, "GET", 500],
    [503, "POST", 503],
    [503, "PATCH", 503],
  ])("%i to %s ends as %i", async (status, method, expected) => {
    expect((await client().send(method, (await failingOnce(status)).url)).statusCode).toBe(expected);
  });

  test.each([
    [{ delay: 1 }, 3],
    [false, 1],
    [1, 2],
    [{ delay: 1, limit: 4 }, 5],
  ])("retry %o makes %i attempts, each with auth", async (retry, attempts) => {
    const { url, requests } = await serve((_, response) => response.writeHead(503).end());
    let asked = 0;
    expect((await client({ retry, auth: { authorize: () => void asked++ } }).get(url)).statusCode).toBe(503);
    expect([requests.length, asked]).toEqual([attempts, attempts]);
  });

  test("Retry-After is waited for, unless the timeout would come first", async () => {
    const started = performance.now();
    expect((await client().get((await failingOnce(429, { "retry-after": "1" })).url)).statusCode).toBe(200);
    expect(performance.now() - started).toBeGreaterThan(950);
    for (const wait of ["20", new Date(Date.now() + 3_600_000).toUTCString()]) {
      const { url } = await failingOnce(429, { "retry-after": wait });
      expect((await client({ timeout: 10_000 }).get(url)).statusCode).toBe(429);
    }
  });

  describe("when a kept-alive connection closes as a request leaves", () => {
    async function afterWarmUp(call) {
      const { url, requests } = await serve((_, response, count) =>
        count === 2 ? void response.socket.destroy() : {},
      );
      const made = client();
      await made.get(url);
      return { outcome: await call(made, url).catch((error) => error), requests };
    }

    test("GET is retried and POST is not", async () => {
      expect((await afterWarmUp((made, url) => made.get(url))).outcome.statusCode).toBe(200);
      const { outcome, requests } = await afterWarmUp((made, url) => made.post(url, { body: "order" }));
      expect([outcome.code, requests.length]).toEqual(["HttpConnectionFailedException", 2]);
    });

    test("a file is sent again whole, and a stream is not sent again", async () => {
      const data = randomBytes(1_000_000);
      const file = join(tempDir({ data }), "data");
      const { requests } = await afterWarmUp((made, url) => made.put(url, { file }));
      expect(requests[2].bytes.equals(data)).toBe(true);
      const { outcome } = await afterWarmUp((made, url) => made.put(url, { body: Readable.from(["x"]) }));
      expect(outcome.code).toBe("HttpConnectionFailedException");
    });
  });
});

describe("the timeout", () => {
  test("covers a silent server, a trickling body and a chain of redirects", async () => {
    const silent = await serveTcp(() => {});
    const trickling = await serve((_, response) => {
      const timer = setInterval(() => response.write("x"), 10);
      response.on("close", () => clearInterval(timer));
    });
    const looping = await redirectTo("/again");
    for (const url of [silent, trickling.url, looping.url]) {
      const error = await failure(client({ timeout: 200, maxRedirects: 1e9 }).get(url));
      expect(error).toMatchObject({ code: "HttpTimeoutException", message: expect.stringContaining("200 ms") });
    }
  });

  test("gives way to the caller's signal, before, during and between attempts", async () => {
    const reason = new Error("enough");
    const { url, requests } = await serve((request, response) =>
      request.url === "/busy" ? response.writeHead(503, { "retry-after": "25" }).end() : undefined,
    );
    expect(await failure(client().get(url, { signal: AbortSignal.abort(reason) }))).toBe(reason);
    const controller = new AbortController();
    const pending = ["/", "/busy"].map((path) => failure(client().get(url + path, { signal: controller.signal })));
    await expect.poll(() => requests.length).toBe(2);
    controller.abort(reason);
    expect(await Promise.all(pending)).toEqual([reason, reason]);
  });
});

test("a server that is not HTTP gives a connection error", async () => {
  const url = await serveTcp((socket) => socket.end("SSH-2.0-OpenSSH\r\n"));
  expect((await failure(client().get(url))).code).toBe("HttpConnectionFailedException");
});
