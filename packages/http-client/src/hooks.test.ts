import pino from "pino";
import { describe, expect, test } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { createClient } from "./index.js";
import { client } from "./testing/client.js";

describe("baseUrl", () => {
  test.each([
    ["/v1", "orders", "/v1/orders"],
    ["/v1/", "/orders?a=1#top", "/v1/orders?a=1"],
    ["", "orders", "/orders"],
    ["/v1", "", "/v1"],
    ["/v1?key=k", "?a=1", "/v1?key=k&a=1"],
    ["/v1?key=k", "jobs:run", "/v1/jobs:run?key=k"],
    ["", "//other.test/a", "//other.test/a"],
    ["", "@other.test", "/@other.test"],
  ])("%j and %j ask the base's host for %j", async (base, path, expected) => {
    const { url, requests } = await serve();
    await client({ baseUrl: url + base }).get(path);
    expect(requests.map((request) => request.url)).toEqual([expected]);
  });

  test("gives way to a whole URL and to a request's own, and is checked at once", async () => {
    const { url } = await serve((request) => request.url);
    const http = client({ baseUrl: "http://127.0.0.1:1/v1" });
    expect((await http.get(`${url}/a`)).body).toBe("/a");
    expect((await http.get("b", { baseUrl: new URL(`${url}/v2`) })).body).toBe("/v2/b");
    expect(() => createClient({ baseUrl: "api.test/v1" })).toThrow(/^baseUrl "api.test\/v1" is not valid/);
    expect((await failure(client().get("/a"))).message).toContain("baseUrl");
  });
});

describe("hooks", () => {
  test("see a dropped connection, a retry, a redirect and a second try after a 401", async () => {
    const { url, requests } = await serve((_, response, count) => {
      if (count === 1) return void response.destroy();
      return response.writeHead([503, 302, 401, 200][count - 2], { location: "/b" }).end();
    });
    const seen = [];
    const signed = [];
    const http = client({
      auth: {
        authorize(request) {
          signed.push(request.headers["x-attempt"]);
          request.headers.authorization = "hunter2";
          request.setSecretQuery("key", "hunter2");
        },
        onUnauthorized: () => true,
      },
      async onRequest(request) {
        await Promise.resolve();
        request.headers["X-Attempt"] = request.attempt;
        seen.push(`${request.method} ${request.url.slice(url.length)}`);
      },
      onResponse(response, request) {
        seen.push(`${request.attempt}: ${response.statusCode}`);
        expect(JSON.stringify([response, request])).not.toContain("hunter2");
      },
    });
    await http.get(`${url}/a`);
    expect(seen.join()).toBe("GET /a,GET /a,2: 503,GET /a,3: 302,GET /b,4: 401,GET /b,5: 200");
    expect(signed).toEqual(["1", "2", "3", "4", "5"]);
    expect(requests.map(({ headers }) => headers["x-attempt"])).toEqual(signed);
  });

  test("of a request run after the client's", async () => {
    const { url } = await serve();
    const seen = [];
    await client({ onRequest: () => seen.push("client") }).get(url, { onRequest: () => seen.push("request") });
    expect(seen).toEqual(["client", "request"]);
  });

  test("do not get a request repeated when a connection of their own fails", async () => {
    const { url, requests } = await serve((_, response) => response.writeHead(401).end());
    const audit = () => client({ retry: false }).get("http://127.0.0.1:1");
    for (const options of [{ onResponse: audit }, { auth: { authorize() {}, onUnauthorized: audit } }]) {
      expect((await failure(client().delete(url, options))).message).toContain("127.0.0.1:1/");
    }
    expect(requests).toHaveLength(2);
  });

  test.each(["onRequest", "onResponse"])("%s can fail a request, and cannot outlast its timeout", async (hook) => {
    const { url } = await serve();
    const error = new Error("refused by the hook");
    expect(await failure(client().get(url, { [hook]: () => Promise.reject(error) }))).toBe(error);
    const stuck = client().get(url, { [hook]: () => new Promise(() => {}), timeout: 100 });
    expect((await failure(stuck)).code).toBe("HttpTimeoutException");
  });
});

test("a pino logger gets whole messages", async () => {
  const { url } = await serve();
  const lines = [];
  await client({ logger: pino({ level: "debug" }, { write: (line) => lines.push(JSON.parse(line).msg) }) }).get(url);
  expect(lines).toEqual([`HTTP response received [ Request: GET ${url}/ ] [ Status: 200 ]`]);
});
