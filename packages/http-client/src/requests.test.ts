import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { Readable } from "node:stream";
import { inspect, promisify } from "node:util";
import { MockAgent } from "undici";
import { describe, expect, test } from "vitest";
import { failure, recordingLogger, serve } from "#test-support/http.js";
import { freePort } from "#test-support/ports.js";
import { tempDir } from "#test-support/temp.js";
import { createClient, http, HttpClientError } from "./index.js";
import { client } from "./testing/client.js";

describe("verbs", () => {
  test.each(["get", "head", "post", "put", "patch", "delete"])("%s sends its method", async (verb) => {
    const { url, requests } = await serve();
    await client()[verb](url);
    expect(requests[0].method).toBe(verb.toUpperCase());
  });

  test("the ready client gives status, headers, body and URL", async () => {
    const { url } = await serve((_, response) => {
      response.writeHead(201, "Made it", {
        "content-type": "application/json",
        "X-Tag": ["a", "b"],
        "set-cookie": "c=1",
      });
      return response.end('{"ok":true}');
    });
    expect(await http.send("options", `${url}/a?b=1#c`, { env: {} })).toEqual({
      statusCode: 201,
      statusType: "success",
      statusDetail: "Made it",
      headers: expect.objectContaining({ "x-tag": "a, b", "set-cookie": ["c=1"] }),
      body: { ok: true },
      url: `${url}/a?b=1`,
    });
    await http.close();
  });

  test.each([
    [300, "redirect"],
    [404, "clientError"],
    [500, "serverError"],
  ])("%i is a response of type %s", async (status, statusType) => {
    const { url } = await serve((_, response) => response.writeHead(status).end());
    expect(await client().get(url)).toMatchObject({ statusCode: status, statusType });
  });

  test("throwOnError gives the response with the error, but not in its printed form", async () => {
    const { url } = await serve((_, response) => ((response.statusCode = 403), { token: "hunter2" }));
    const error = await failure(client({ throwOnError: true }).get(url));
    expect(error).toBeInstanceOf(HttpClientError);
    expect(error).toMatchObject({ code: "HttpStatusException", statusCode: 403 });
    expect(error.response.body).toEqual({ token: "hunter2" });
    expect(inspect(error)).not.toContain("hunter2");
  });

  test("hg and hp give the body as text", async () => {
    const { url } = await serve(({ body, headers }) => [headers["content-type"], body]);
    expect(await client().hg(url)).toBe('[null,""]');
    expect(await client().hp(url, "text/csv", "a,é")).toBe('["text/csv","a,é"]');
  });
});

describe("URLs and headers", () => {
  test.each([
    ["", "/"],
    ["?a=1", "/?a=1"],
    ["/a b/é%20/100%", "/a%20b/%C3%A9%20/100%25"],
    ["/bucket//a/../b", "/bucket//a/../b"],
    ["/a\r\nX-Evil: 1", "/a%0D%0AX-Evil:%201"],
  ])("the path %j is sent as %j", async (path, sent) => {
    const { url, requests } = await serve();
    await client().get(url + path);
    expect(requests[0].url).toBe(sent);
  });

  test("a client's and a request's query and headers add up", async () => {
    const { url, requests } = await serve();
    const query = { sym: ["A&B", "é"], n: 2n ** 63n, at: new Date(0), drop: null };
    const made = client({ query: { v: 1, drop: "x" }, headers: { "X-Desk": "a", "X-Old": "1" } });
    await made.get(`${url}/?own=1`, { query, headers: { "x-desk": "b", "user-agent": null } });
    expect(requests[0].url).toBe(
      "/?own=1&v=1&sym=A%26B&sym=%C3%A9&n=9223372036854775808&at=1970-01-01T00%3A00%3A00.000Z",
    );
    expect(requests[0].headers).toMatchObject({ "x-desk": "b", "x-old": "1" });
    expect(requests[0].headers).not.toHaveProperty("user-agent");
  });

  test("user:pass@ becomes basic authentication, and shows nowhere", async () => {
    const { port, requests } = await serve();
    const { logger, lines } = recordingLogger();
    const response = await client({ logger }).get(`http://sv%C3%A9:hunter2%40@127.0.0.1:${port}/`);
    expect(requests[0].headers.authorization).toBe(`Basic ${Buffer.from("své:hunter2@").toString("base64")}`);
    const error = await failure(
      client({ logger }).get(`http://svc:hunter2@127.0.0.1:${await freePort()}/?key=hunter2`),
    );
    expect(error.code).toBe("HttpConnectionFailedException");
    expect(lines.length).toBeGreaterThan(2);
    expect(inspect([response, error, lines], { depth: 9 })).not.toContain("hunter2");
  });

  test.each([
    "",
    "localhost:80",
    "ftp://localhost/",
    "http://",
    "http://localhost:99999",
    "http://u:hunter2/@",
    undefined,
  ])("%j is not a URL", async (url) => {
    const error = await failure(client().get(url));
    expect(error.code).toBe("InvalidUrlException");
    expect(inspect(error)).not.toContain("hunter2");
  });

  test("a header cannot carry a second line", async () => {
    const { url, requests } = await serve();
    const error = await failure(client().get(url, { headers: { "x-note": "hunter2\r\nx-evil: 1" } }));
    expect([error.code, requests.length]).toEqual(["InvalidOptionException", 0]);
    expect(inspect(error)).not.toContain("hunter2");
  });
});

describe("bodies", () => {
  test.each([
    [{ body: "é" }, "text/plain; charset=utf-8", "é"],
    [{ body: new Uint8Array([0, 97, 98]).subarray(1) }, "application/octet-stream", "ab"],
    [{ body: new Blob(["x"], { type: "text/csv" }) }, "text/csv", "x"],
    [{ body: new URLSearchParams({ a: "b c" }) }, "application/x-www-form-urlencoded", "a=b%20c"],
    [{ form: { a: [1, 2], b: "+&" } }, "application/x-www-form-urlencoded", "a=1&a=2&b=%2B%26"],
    [{ json: { id: 9007199254740993n, s: "1" } }, "application/json", '{"id":9007199254740993,"s":"1"}'],
    [{ json: null }, "application/json", "null"],
  ])("%o is sent with its type and length", async (options, type, body) => {
    const { url, requests } = await serve();
    await client().post(url, options);
    const headers = { "content-type": type, "content-length": String(Buffer.byteLength(body)) };
    expect(requests[0]).toMatchObject({ body, headers });
  });

  test("FormData is sent as multipart", async () => {
    const { url, requests } = await serve();
    const body = new FormData();
    body.set("note", "é");
    await client().post(url, { body });
    expect((await new Response(requests[0].bytes, { headers: requests[0].headers }).formData()).get("note")).toBe("é");
  });

  test("a stream is sent in chunks, and its failure fails the request", async () => {
    const { url, requests } = await serve();
    await client().put(url, { body: Readable.from(["a", "b"]) });
    expect(requests[0]).toMatchObject({ body: "ab", headers: { "transfer-encoding": "chunked" } });
    async function* broken() {
      yield "a";
      throw new Error("the source broke");
    }
    await expect(client().put(url, { body: broken() })).rejects.toThrow("the source broke");
    expect(requests).toHaveLength(1);
  });

  test("a missing file or a folder is named before anything is sent", async () => {
    const { url, requests } = await serve();
    for (const file of [join(tempDir(), "absent"), tempDir()]) {
      const error = await failure(client().put(url, { file }));
      expect(error).toMatchObject({ code: "FileAccessException", message: expect.stringContaining(file) });
    }
    expect(requests).toEqual([]);
  });
});

describe("options", () => {
  test.each([
    [{ timout: 5 }, "no option timout"],
    [{ timeout: -1 }, "timeout must be"],
    [{ timeout: NaN }, "timeout must be"],
    [{ retry: { limit: 1.5 } }, "retry.limit must be"],
    [{ responseType: "xml" }, "responseType must be"],
    [{ json: {}, body: "x" }, "body and json"],
    [{ tls: { ca: "/etc/ca.pem" } }, "not its path"],
    [{ query: { a: {} } }, "query.a must be"],
  ])("%o is refused", async (options, words) => {
    expect(() => createClient(options)).toThrow(words);
    expect((await failure(client().get("http://127.0.0.1:1", options))).code).toBe("InvalidOptionException");
  });

  test("an undici dispatcher makes the connections", async () => {
    const dispatcher = new MockAgent();
    dispatcher.disableNetConnect();
    const headers = { "content-type": "application/json" };
    dispatcher.get("http://mock.test").intercept({ path: "/a" }).reply(200, { mocked: true }, { headers });
    expect((await client({ dispatcher }).get("http://mock.test/a")).body).toEqual({ mocked: true });
    dispatcher.get("http://mock.test").intercept({ path: "/a", method: "POST", body: '{"a":"é"}' }).reply(201);
    expect((await client({ dispatcher }).post("http://mock.test/a", { json: { a: "é" } })).statusCode).toBe(201);
  });
});

describe("auth", () => {
  test("sees the request as it is sent, a file's hash included", async () => {
    const { url, requests } = await serve();
    const file = join(tempDir({ data: "abc" }), "data");
    let seen;
    async function authorize(request) {
      request.headers["x-hash"] = await request.body.sha256();
      seen = { ...request, headers: { ...request.headers, connection: "keep-alive" } };
    }
    await client({ auth: { authorize } }).put(`${url}/a b`, { file, tenant: "desk", service: "s3", query: { q: 1 } });
    expect(seen).toMatchObject({ method: "PUT", origin: url, path: requests[0].url, tenant: "desk", service: "s3" });
    expect(requests[0].headers).toEqual(seen.headers);
    expect(seen.headers["x-hash"]).toBe(createHash("sha256").update("abc").digest("hex"));
  });

  test("gets one more try after a 401, and no more", async () => {
    const { url, requests } = await serve((_, response) => response.writeHead(401).end());
    let tries = 0;
    const auth = {
      authorize: ({ headers }) => void (headers.authorization = `t${++tries}`),
      onUnauthorized: () => true,
    };
    expect((await client({ auth }).post(url, { body: "x" })).statusCode).toBe(401);
    expect(requests.map(({ headers, body }) => headers.authorization + body)).toEqual(["t1x", "t2x"]);
    await client({ auth }).get(url, { auth: false });
    expect(requests[2].headers.authorization).toBeUndefined();
  });

  test("its error reaches the caller, and the timeout covers its silence", async () => {
    const { url } = await serve();
    const mine = new Error("no token");
    expect(await failure(client({ auth: { authorize: () => Promise.reject(mine) } }).get(url))).toBe(mine);
    const silent = client({ timeout: 30, auth: { authorize: () => new Promise(() => {}) } });
    expect((await failure(silent.get(url))).code).toBe("HttpTimeoutException");
  });
});

describe("connections", () => {
  test("are reused, and close waits for a request and then drops them", async () => {
    const { url, requests, server } = await serve((_, response, count) =>
      count === 3 ? void setTimeout(() => response.end(), 50) : {},
    );
    const made = client();
    await made.get(url);
    await new Promise(setImmediate);
    await made.get(url);
    expect(requests[1].remotePort).toBe(requests[0].remotePort);
    const [last] = await Promise.all([made.get(url), made.close()]);
    expect(last.statusCode).toBe(200);
    await expect.poll(promisify(server.getConnections.bind(server))).toBe(0);
    expect((await made.get(url)).statusCode).toBe(200);
  });

  test("an idle client does not keep the process alive", async () => {
    const { url, server } = await serve(() => "done");
    server.keepAliveTimeout = 600_000;
    const script = `import { http } from "@kc/http-client"; console.log((await http.get("${url}")).body);`;
    const options = { cwd: import.meta.dirname, env: {} };
    const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], options);
    expect(stdout).toBe("done\n");
  });
});
