import { createReadStream } from "node:fs";
import FormData from "form-data";
import { describe, expect, test } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { client } from "./testing/client.js";

const SECRET = "zq7 zq7";
const seenBy = ({ requests }) => JSON.stringify(requests.map(({ url, headers }) => ({ url, headers })));

const CREDENTIALS = {
  "a usual header": () => ({ headers: { authorization: SECRET } }),
  "a header of any name": () => ({ headers: { "X-Desk-Pin": SECRET } }),
  "the query": () => ({ query: { k: SECRET } }),
  "the query of baseUrl": (url) => ({ baseUrl: `${url}?k=zq7+zq7` }),
  "a hook": () => ({ onRequest: ({ headers }) => void (headers["X-Desk-Pin"] = SECRET) }),
  "an auth that checks no origin": () => ({ auth: { authorize: ({ headers }) => void (headers.pin = SECRET) } }),
};

describe.each(Object.entries(CREDENTIALS))("a credential in %s", (_, optionsFor) => {
  test.each([302, 307])("does not follow a %i to another origin", async (status) => {
    const other = await serve(() => "other");
    const home = await serve(
      ({ url }, response) => void response.writeHead(status, { location: other.url + url }).end(),
    );
    const api = client({ baseUrl: home.url, ...optionsFor(home.url) });
    expect((await api.get("/a", { query: { sym: "VOD" } })).body).toBe("other");
    expect(seenBy(home)).toContain("zq7");
    expect(seenBy(other)).not.toContain("zq7");
    expect(other.requests[0].url).toBe("/a?sym=VOD");
  });

  test("stays with the origin of baseUrl, whatever the call", async () => {
    const [home, other] = [await serve(() => "home"), await serve(() => "other")];
    const api = client({ baseUrl: home.url, ...optionsFor(home.url) });
    await api.get(`${home.url}/whole`);
    await api.get("/relative");
    await api.get(other.url);
    await api.hp(new URL(other.url), "text/plain", "x");
    await api.get("/a", { baseUrl: other.url });
    expect(seenBy(home)).toContain("zq7");
    expect(other.requests).toHaveLength(3);
    expect(seenBy(other)).not.toContain("zq7");
  });
});

test("another origin gets what its own request names, the tracing headers, and an auth that checks origins", async () => {
  const other = await serve(() => "other");
  const api = client({
    baseUrl: "http://127.0.0.1:1",
    headers: { accept: "text/csv" },
    onRequest: ({ headers }) => void (headers["x-request-id"] = "r1"),
    auth: { anyOrigin: true, authorize: ({ headers, origin }) => void (headers["x-for"] = origin) },
  });
  await api.get(other.url, { headers: { authorization: "its own" }, query: { a: 1 } });
  expect(other.requests).toMatchObject([
    {
      url: "/?a=1",
      headers: { accept: "text/csv", "x-request-id": "r1", "x-for": other.url, authorization: "its own" },
    },
  ]);
});

test.each(["..", "../admin", "/a/../../b", "a//../..", "%2e%2E/b", ".%2e", "..%2fb", "..\\b", "..;x/b", "a%2fb/../.."])(
  "the path %s cannot climb out of baseUrl",
  async (path) => {
    const error = await failure(client({ baseUrl: "http://127.0.0.1:1/v1" }).get(path));
    expect(error).toMatchObject({ code: "InvalidUrlException", message: expect.stringContaining("climbs out") });
  },
);

test.each(["/a/../b", "/a..b/...", "/a?next=../.."])("the path %s stays under baseUrl, as written", async (path) => {
  const { url } = await serve((request) => request.url);
  expect((await client({ baseUrl: `${url}/v1` }).get(path)).body).toBe(`/v1${path}`);
});

test.each([500, 404, 304])("hg and hp refuse a %i, unless throwOnError is false", async (statusCode) => {
  const { url } = await serve((_, response) => void response.writeHead(statusCode).end("page"));
  const error = { code: "HttpStatusException", statusCode };
  expect([await failure(client().hg(url)), await failure(client().hp(url, "text/plain", "x"))]).toMatchObject([
    error,
    error,
  ]);
  expect(await client().hg(url, { throwOnError: false })).toBe(statusCode === 304 ? "" : "page");
});

test("the files of a form are closed when its request fails", async () => {
  const files = [process.execPath, process.execPath].map((path) => createReadStream(path));
  const body = new FormData();
  for (const file of files) body.append("file", file);
  await failure(client().post("http://127.0.0.1:1", { body }));
  await expect.poll(() => files.map(({ closed }) => closed)).toEqual([true, true]);
});
