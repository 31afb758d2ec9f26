import { createServer } from "node:https";
import { expect, onTestFinished, test, vi } from "vitest";
import { failure } from "#test-support/http.js";
import { startOidc } from "#test-support/oidc.js";
import { createCertificate } from "#test-support/tls.js";
import { keyA, keyB, startIssuer } from "../testing/issuer.js";
import { holdClock, hour } from "../../shared/testing/clock.js";
import { serve } from "../../shared/testing/serve.js";
import { open } from "../testing/setup.js";

const badSignature = "Token signature verification failed";
const unavailable = { code: "IssuerUnavailableException", statusCode: 503 };

test("a real issuer adds a key, drops the old one, goes down for a day and returns", async () => {
  const oidc = await startOidc({ tenants: ["quants"] });
  onTestFinished(oidc.close);
  oidc.tokenSeconds = 72 * 3600;
  const advance = holdClock();
  const access = await open({ issuers: oidc.issuers });

  const tokenA = await oidc.token("trader");
  await Promise.all(Array.from({ length: 20 }, () => access.verify(tokenA)));
  expect(oidc.keyFetches).toBe(1);

  await oidc.rotateKeys();
  const [tokenB, unseenB] = [await oidc.token("trader"), await oidc.token("viewer")];
  await Promise.all([tokenB, tokenB, tokenA].map(access.verify));
  expect(oidc.keyFetches).toBe(2);

  oidc.dropOldKeys();
  advance(2 * hour);
  await expect(access.verify(tokenA)).rejects.toMatchObject({ statusCode: 401, message: badSignature });
  expect(oidc.keyFetches).toBe(3);

  await oidc.stop();
  advance(24 * hour - 1);
  await Promise.all([tokenB, unseenB].map(access.verify));
  advance(1);
  const error = await failure(access.verify(tokenB));
  expect(error).toMatchObject({ ...unavailable, message: expect.stringContaining(badSignature) });
  expect(error.cause.code).toBe("HttpConnectionFailedException");

  await oidc.start();
  advance(1000);
  expect((await access.verify(tokenB)).subject).toBe("trader");
});

async function setUp() {
  const advance = holdClock();
  const issuer = await startIssuer();
  const access = await open({ issuers: issuer.url });
  const fetches = () => issuer.requests.filter((path) => path.includes(".well-known")).length;
  return { advance, issuer, access, fetches };
}

test("invented key ids cause one fetch in ten seconds", async () => {
  const { advance, issuer, access, fetches } = await setUp();
  await access.verify(issuer.token());
  for (let kid = 0; kid < 20; kid++)
    await expect(access.verify(issuer.token({}, { kid }))).rejects.toThrow(badSignature);
  expect(fetches()).toBe(2);
  issuer.keys.push(keyB.jwk);
  advance(10_000);
  await access.verify(issuer.token({}, { key: keyB }));
  expect(fetches()).toBe(3);
});

test("a cached token ends with its key, even if a new key takes the id", async () => {
  const { issuer, access } = await setUp();
  const token = issuer.token();
  await access.verify(token);
  issuer.keys = [{ ...keyB.jwk, kid: "a" }, keyB.jwk];
  await access.verify(issuer.token({}, { key: keyB }));
  await expect(access.verify(token)).rejects.toThrow(badSignature);
});

test("an issuer that is down is asked once a second at most, and an unknown key is then a 503", async () => {
  const { advance, issuer, access, fetches } = await setUp();
  issuer.isDown = true;
  for (let turn = 0; turn < 5; turn++) await expect(access.verify(issuer.token())).rejects.toMatchObject(unavailable);
  expect(fetches()).toBe(1);
  issuer.isDown = false;
  advance(1000);
  await access.verify(issuer.token());
  issuer.isDown = true;
  await expect(access.verify(issuer.token({}, { key: keyB }))).rejects.toMatchObject(unavailable);
  await access.verify(issuer.token({ jti: 2 }));
});

test("keys are refreshed with no traffic, and when the clock is set back", async () => {
  const { advance, issuer, access, fetches } = await setUp();
  const timers = vi.spyOn(globalThis, "setTimeout");
  onTestFinished(() => timers.mockRestore());
  await access.verify(issuer.token());
  const [refresh] = timers.mock.calls.find(([, delay]) => delay > hour && delay <= 2 * hour);
  refresh();
  await expect.poll(() => timers.mock.calls.filter(([, delay]) => delay > hour)).toHaveLength(2);
  expect(fetches()).toBe(2);
  advance(-hour);
  await access.verify(issuer.token());
  expect(fetches()).toBe(3);
});

test("keys of other kinds and broken ones are passed over, and a token needs no key id", async () => {
  const { issuer, access } = await setUp();
  issuer.keys = [null, { kty: "EC" }, { kty: "RSA", n: "!", e: "" }, keyB.jwk, { ...keyA.jwk, alg: "RS256" }];
  expect((await access.verify(issuer.token({}, { kid: undefined }))).subject).toBe("t");
});

test.each([
  [{ discovery: { issuer: "https://other.test" } }, "is for the issuer https://other.test"],
  [{ discovery: { jwks_uri: undefined } }, "jwks_uri is nothing"],
  [{ keysBody: "<html>" }, "did not answer with a JSON object"],
  [{ keysBody: {} }, "no list of keys"],
  [{ keysBody: " ".repeat(2 ** 21) }, "over 1048576 bytes"],
  [{ isDown: true }, "answered 500"],
])("a faulty issuer is a 503 with its cause in the log (%#)", async (fault, cause) => {
  const { issuer, access } = await setUp();
  Object.assign(issuer, fault);
  await expect(access.verify(issuer.token())).rejects.toMatchObject(unavailable);
  expect(access.logged.at(-1)).toMatch(new RegExp(`${badSignature}.*${cause}`));
});

test("a private CA is trusted only when given, and its issuer's keys never come over plain HTTP", async () => {
  const certificate = await createCertificate();
  const issuer = await startIssuer("/realms/quants", createServer(certificate), "https");
  const verify = async (tls) => (await open({ issuers: issuer.url, tls })).verify(issuer.token());
  await expect(verify(undefined)).rejects.toMatchObject(unavailable);
  await expect(verify({ ca: certificate.cert })).resolves.toMatchObject({ subject: "t" });
  issuer.discovery = { jwks_uri: `${(await startIssuer()).origin}/keys` };
  await expect(verify({ ca: certificate.cert })).rejects.toMatchObject(unavailable);
});

test("keys are fetched through the proxy that env names", async () => {
  const issuer = await startIssuer();
  const iss = "http://id.test/realms/quants";
  const asked = [];
  const proxy = await serve((req, res) => {
    asked.push(req.url);
    res.end(JSON.stringify({ issuer: iss, jwks_uri: "http://id.test/keys", keys: issuer.keys }));
  });
  await (await open({ issuers: iss, allowHttp: true, env: { HTTP_PROXY: proxy } })).verify(issuer.token({ iss }));
  expect(asked).toEqual([`${iss}/.well-known/openid-configuration`, "http://id.test/keys"]);
});

test("close ends a fetch that hangs, and refuses tokens from then on", async () => {
  const issuer = await startIssuer();
  let isAsked = false;
  const iss = await serve(() => (isAsked = true));
  const access = await open({ issuers: iss });
  const refused = failure(access.verify(issuer.token({ iss })));
  await expect.poll(() => isAsked).toBe(true);
  await access.close();
  expect(await refused).toMatchObject({ statusCode: 503, cause: { name: "AbortError" } });
  await expect(access.verify(issuer.token({ iss }))).rejects.toMatchObject({ code: "AccessControlClosedException" });
});
