import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { inspect } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { describeWith, programPath } from "#test-support/needs.js";
import { freePort, waitForPort } from "#test-support/ports.js";
import { createTempDir, writeFiles } from "#test-support/temp.js";
import { createCertificate } from "#test-support/tls.js";
import { parseNoProxy } from "./no-proxy.js";
import { client } from "./testing/client.js";

// Going direct to these hosts would leave the machine, so the list is tested apart from the client.
describe("NO_PROXY", () => {
  const exempts = parseNoProxy("*.corp.test, ::1, 192.0.2.0/24, db.test:8443,.Dot.Test [fd00::]/8 x/y");
  test.each([
    ["a.b.corp.test", 80, true],
    ["::1", 80, true],
    ["192.0.2.9", 80, true],
    ["db.test", 443, false],
    ["notcorp.test", 80, false],
    ["db.test", 8443, true],
    ["dot.test.", 80, true],
    ["fd12::1", 80, true],
    ["192.0.3.9", 80, false],
    ["corp.test.other.test", 80, false],
  ])("%s:%i goes direct: %s", (host, port, expected) => {
    expect(exempts(host, port)).toBe(expected);
  });
});

test("plain HTTP is forwarded with no tunnel, and the proxy is chosen for each hop", async () => {
  const proxy = await serve(({ url, headers }) => [url, headers.host]);
  proxy.server.on("connect", (_, socket) => socket.end("HTTP/1.1 403 Forbidden\r\n\r\n"));
  const exempt = await serve((_, response) => response.writeHead(302, { location: "http://app.test/a?b" }).end());
  const made = client({
    env: { http_proxy: ` 127.0.0.1:${proxy.port} `, HTTPS_PROXY: proxy.url, no_proxy: "127.0.0.1" },
  });
  expect((await made.get(exempt.url)).body).toEqual(["http://app.test/a?b", "app.test"]);
  expect([exempt.requests.length, proxy.requests.length]).toEqual([1, 1]);
  await expect(made.get("https://app.test/")).rejects.toThrow(/answered 403 .* app.test:443.*NO_PROXY/);
});

test("a proxy that is down or malformed is named, without its password", async () => {
  const port = await freePort();
  const down = await failure(client({ proxy: `http://u:hunter2@127.0.0.1:${port}` }).get("http://app.test"));
  const malformed = await failure(client({ env: { HTTP_PROXY: "socks5://u:hunter2@x" } }).get("http://app.test"));
  expect(down.message).toContain(`through the proxy http://127.0.0.1:${port}`);
  expect(malformed).toMatchObject({ code: "InvalidUrlException", message: expect.stringContaining("HTTP_PROXY") });
  expect(inspect([down, malformed])).not.toContain("hunter2");
});

describeWith("tinyproxy", "through tinyproxy", () => {
  let dir, child, certificate, address;
  let log = "";
  const proxy = (password = "hunter2") => `http://svc:${password}@${address}`;

  beforeAll(async () => {
    dir = createTempDir();
    const port = await freePort();
    address = `127.0.0.1:${port}`;
    const filter = `Filter "${join(dir.path, "filter")}"\nFilterDefaultDeny Yes`;
    const conf = `Port ${port}\nListen 127.0.0.1\nTimeout 60\nLogLevel Connect\nBasicAuth svc hunter2\n${filter}\n`;
    writeFiles(dir.path, { conf, filter: "^127\\.0\\.0\\.1$\n" });
    child = spawn(programPath("tinyproxy"), ["-d", "-c", join(dir.path, "conf")], { env: {} });
    child.stdout.on("data", (chunk) => (log += chunk));
    certificate = await createCertificate();
    await waitForPort(port);
  });
  afterAll(async () => {
    child.kill("SIGKILL");
    await once(child, "close");
    dir.remove();
  });

  test.each(["HTTP_PROXY", "http_proxy"])("%s carries HTTP, with credentials", async (name) => {
    const { url, requests } = await serve(({ body }) => body);
    const made = client({ env: { [name]: proxy() } });
    for (const body of ["one", "two"]) expect((await made.post(url, { body })).body).toBe(body);
    expect(requests[0].headers.via).toContain("tinyproxy");
    expect(requests[0].headers).not.toHaveProperty("proxy-authorization");
  });

  test.each(["HTTPS_PROXY", "https_proxy"])("%s tunnels HTTPS, and the site's certificate is checked", async (name) => {
    const { url, port, requests } = await serve(() => "ok", certificate);
    const made = client({ env: { [name]: proxy() } });
    expect((await made.get(url, { tls: { ca: certificate.cert } })).body).toBe("ok");
    await expect.poll(() => log).toContain(`CONNECT 127.0.0.1:${port}`);
    expect(requests[0].headers).not.toHaveProperty("proxy-authorization");
    await expect(made.get(url)).rejects.toThrow("private CA");
  });

  test("a wrong password is refused", async () => {
    const [plain, secure] = [await serve(), await serve(undefined, certificate)];
    const made = client({ proxy: proxy("wrong") });
    expect((await made.get(plain.url)).statusType).toBe("clientError");
    await expect(made.get(secure.url)).rejects.toThrow("Check the user and password");
    expect([...plain.requests, ...secure.requests]).toEqual([]);
  });

  test("NO_PROXY and proxy: false go direct", async () => {
    const { url, port } = await serve(({ headers }) => "via" in headers);
    const isProxied = async (NO_PROXY, options = {}) =>
      (await client({ env: { HTTP_PROXY: proxy(), NO_PROXY } }).get(url, options)).body;
    for (const list of ["*", "127.0.0.0/8", `x.test, 127.0.0.1:${port}`]) expect(await isProxied(list)).toBe(false);
    expect(await isProxied("127.0.0.1:1")).toBe(true);
    expect(await isProxied("", { proxy: false })).toBe(false);
  });
});
