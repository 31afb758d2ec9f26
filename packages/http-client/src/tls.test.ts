import { beforeAll, expect, test } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { createCertificate } from "#test-support/tls.js";
import { client } from "./testing/client.js";

let site, caller;
beforeAll(async () => void ([site, caller] = await Promise.all([createCertificate(), createCertificate()])));

const identify = (_, response) => Boolean(response.socket.getPeerCertificate().subject);
const asking = (rejectUnauthorized) => ({ ...site, ca: caller.cert, requestCert: true, rejectUnauthorized });

test("an untrusted certificate's error says how to supply a CA", async () => {
  const { url } = await serve(() => "ok", site);
  for (const call of [client().get(url), client().raw(url, "GET / HTTP/1.0\r\n\r\n")].map(failure)) {
    expect(await call).toMatchObject({
      code: "HttpConnectionFailedException",
      message: expect.stringContaining("tls: { ca"),
    });
  }
});

test("a CA is trusted only by the requests that name it, however its file was saved", async () => {
  const { url } = await serve(() => "ok", site);
  const made = client();
  const ca = Buffer.from(`\uFEFF${site.cert.replace(/\r?\n/g, "\r\n")}\r\n\r\n`);
  expect((await made.get(url, { tls: { ca } })).body).toBe("ok");
  expect(await made.raw(url, "GET / HTTP/1.0\r\n\r\n", { tls: { ca } })).toMatch(/^HTTP\/1.1 200 OK.*"ok"$/s);
  expect((await failure(made.get(url))).code).toBe("HttpConnectionFailedException");
});

test("a client certificate is shown to its origin, and not to a redirect's", async () => {
  const strict = await serve(identify, asking(true));
  const made = client({ tls: { ca: site.cert, ...caller } });
  expect((await made.get(strict.url)).body).toBe(true);
  expect((await failure(made.get(strict.url, { tls: { ca: site.cert } }))).code).toBe("HttpConnectionFailedException");
  const other = await serve(identify, asking(false));
  const first = await serve((_, response) => response.writeHead(302, { location: other.url }).end(), site);
  expect((await made.get(first.url)).body).toBe(false);
});

test("https to a plain port, and a key of another certificate, each name the cause", async () => {
  const { port } = await serve();
  await expect(client().get(`https://127.0.0.1:${port}`)).rejects.toThrow("try http://");
  expect(() => client({ tls: { cert: site.cert, key: caller.key } })).toThrow("Check its cert, key and passphrase");
});
