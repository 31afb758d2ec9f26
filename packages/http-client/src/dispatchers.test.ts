import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { createSecureServer } from "node:http2";
import { createRequire } from "node:module";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import { Agent, getGlobalDispatcher, MockAgent, setGlobalDispatcher } from "undici";
import { expect, onTestFinished, test } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { listen } from "#test-support/ports.js";
import { tempDir } from "#test-support/temp.js";
import { createCertificate } from "#test-support/tls.js";
import { client } from "./testing/client.js";

function project(code) {
  const dir = tempDir({ "main.mjs": `import { createClient } from "@kc/http-client";\n${code}` });
  mkdirSync(join(dir, "node_modules", "@kc"), { recursive: true });
  symlinkSync(join(import.meta.dirname, ".."), join(dir, "node_modules", "@kc", "http-client"));
  return join(dir, "main.mjs");
}

const run = async (file) => (await promisify(execFile)(process.execPath, [file], { env: {} })).stdout.trim();

test("a global MockAgent answers in place of the server, while it is active", async () => {
  const { url, requests } = await serve(() => "real");
  const http = client();
  const [before, mock] = [getGlobalDispatcher(), new MockAgent()];
  onTestFinished(() => setGlobalDispatcher(before));
  setGlobalDispatcher(mock);
  mock.disableNetConnect();
  mock.get(url).intercept({ path: "/a?b=1", method: "POST", body: '{"c":2}' }).reply(201, "mocked");
  expect(await http.hp(`${url}/a?b=1`, "application/json", '{"c":2}')).toBe("mocked");
  expect((await failure(http.get(`${url}/other`))).message).toContain("Mock dispatch not matched");
  expect(requests).toEqual([]);
  mock.deactivate();
  expect((await http.get(url)).body).toBe("real");
});

test("an Agent with allowH2 speaks HTTP/2, with a large body each way", async () => {
  const { cert, key } = await createCertificate();
  const server = createSecureServer({ cert, key }, async (request, response) => {
    response.setHeader("x-version", request.httpVersion);
    response.end(await text(request));
  });
  const dispatcher = new Agent({ allowH2: true, connect: { ca: cert } });
  onTestFinished(async () => void server.close(await dispatcher.close()));
  const url = `https://127.0.0.1:${await listen(server)}`;
  const body = "x".repeat(2_000_000);
  const response = await client({ dispatcher }).post(url, { body, responseType: "text" });
  expect([response.headers["x-version"], response.statusDetail, response.body === body]).toEqual(["2.0", "OK", true]);
});

test("an Agent with a socketPath reaches a unix socket", async () => {
  const socketPath = join(tempDir(), "app.sock");
  const server = createServer((request, response) => response.end(request.url));
  await once(server.listen(socketPath), "listening");
  const dispatcher = new Agent({ connect: { socketPath } });
  onTestFinished(() => void server.close().closeAllConnections());
  expect(await client({ dispatcher, baseUrl: "http://localhost" }).hg("/health")).toBe("/health");
});

test("a request leaves the dispatcher of the built-in fetch alone", async () => {
  const { url } = await serve(() => "ok");
  const main = project(`await createClient().get("${url}");
    const untouched = Object.getOwnPropertySymbols(globalThis).every((key) => !key.description.includes("Dispatcher"));
    const response = await fetch("${url}", { method: "POST", body: "abc", headers: { "content-length": "3" } });
    console.log(untouched, await response.json());`);
  expect(await run(main)).toBe("true ok");
});

test("a dispatcher of an older undici is refused by name", async () => {
  const dispatcher = { dispatch: (_, handler) => handler.onError(new Error("invalid onConnect method")) };
  expect((await failure(client({ dispatcher }).get("http://127.0.0.1:1"))).message).toContain("undici 7 or later");
});

test("making a client loads neither undici nor pino", async () => {
  const main = project(`import { createRequire } from "node:module";
    createClient();
    console.log(Object.keys(createRequire(import.meta.url).cache).filter((file) => /undici|pino/.test(file)));`);
  expect(await run(main)).toBe("[]");
});

test.each(["esm", "cjs"])("an esbuild bundle in the %s format gets a kdb+ reply over TLS", async (format) => {
  const certificate = await createCertificate();
  const { url } = await serve((_, response) => {
    return response.setHeader("content-type", "application/kdb-ipc").end("010000000d000000fa2a000000");
  }, certificate);
  const main = project(`const tls = { ca: ${JSON.stringify(certificate.cert)} };
    createClient({ tls }).get("${url}").then(({ body }) => console.log(body));`);
  const { build } = createRequire(createRequire(import.meta.url).resolve("tsup"))("esbuild");
  const outfile = join(tempDir(), format === "esm" ? "app.mjs" : "app.cjs");
  await build({ entryPoints: [main], outfile, format, bundle: true, platform: "node", logLevel: "error" });
  expect(await run(outfile)).toBe("42");
});
