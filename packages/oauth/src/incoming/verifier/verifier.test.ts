import { createHmac, generateKeyPairSync } from "node:crypto";
import { SignJWT } from "jose";
import pino from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { recordingLogger } from "#test-support/http.js";
import { startOidc } from "#test-support/oidc.js";
import { createVerifier } from "../../server.js";
import { encode, inSeconds, keyA, startIssuer } from "../testing/issuer.js";
import { serve } from "../../shared/testing/serve.js";
import { open } from "../testing/setup.js";

const badSignature = { statusCode: 401, message: "Token signature verification failed" };

async function setUp(options = {}) {
  const [issuer, { logger, lines }] = [await startIssuer(), recordingLogger()];
  const verifier = createVerifier({ issuers: issuer.url, audience: "kc-api", env: {}, logger, ...options });
  onTestFinished(verifier.close);
  return { issuer, verifier, warnings: () => lines.filter((line) => line.startsWith("warn")) };
}

function keyFor(alg) {
  const namedCurve = { ES256: "P-256", ES384: "P-384", ES512: "P-521" }[alg];
  if (namedCurve) return generateKeyPairSync("ec", { namedCurve });
  return alg.startsWith("Ed") ? generateKeyPairSync("ed25519") : keyA;
}

/** Publishes a key for the algorithm, and signs a token with it. */
function tokenBy(issuer, alg, published = {}) {
  const { privateKey, publicKey } = keyFor(alg);
  issuer.keys.push({ ...publicKey.export({ format: "jwk" }), kid: alg, ...published });
  const claims = { iss: issuer.url, aud: "kc-api", sub: alg, exp: inSeconds(60), tenant: "t", groups: ["g"] };
  return new SignJWT(claims).setProtectedHeader({ alg, kid: alg }).sign(privateKey);
}

test("a real provider's token gives its subject and scopes", async () => {
  const oidc = await startOidc();
  onTestFinished(oidc.close);
  const verifier = createVerifier({ issuers: oidc.issuers, audience: oidc.audience, env: {} });
  const token = await oidc.token("trader", "risk");
  expect(await verifier.verify(token)).toEqual({
    issuer: oidc.issuer("risk"),
    subject: "trader",
    scopes: ["api"],
    expiresAt: expect.any(Date),
    claims: expect.objectContaining({ iss: oidc.issuer("risk") }),
  });
  await verifier[Symbol.asyncDispose]();
  await expect(verifier.verify(token)).rejects.toMatchObject({ statusCode: 503 });
});

test.each([
  [{}, []],
  [{ scope: "orders:read  orders:write" }, ["orders:read", "orders:write"]],
  [{ scp: "read write" }, ["read", "write"]],
  [{ scp: ["read", 7] }, ["read"]],
  [{ scope: { admin: true } }, []],
])("a token with no tenant or groups, and %j, has the scopes %j", async (claims, scopes) => {
  const { issuer, verifier } = await setUp();
  const verified = await verifier.verify(issuer.token({ tenant: undefined, groups: undefined, ...claims }));
  expect([verified.scopes, Object.isFrozen(verified), Object.isFrozen(verified.scopes)]).toEqual([scopes, true, true]);
});

test.each([
  [{ sub: 42, azp: "app" }, "42"],
  [{ sub: undefined, azp: "app" }, "app"],
])("a token with %j has the subject %s", async (claims, subject) => {
  const { issuer, verifier } = await setUp();
  expect((await verifier.verify(issuer.token(claims))).subject).toBe(subject);
});

test.each([
  { sub: undefined },
  { sub: "" },
  { sub: { id: 42 }, azp: "app" },
  { sub: undefined, azp: "app", preferred_username: "ann" },
  { sub: null, client_id: "app", sid: "session" },
])("a token with %j names nobody, and is refused", async (claims) => {
  const { issuer, verifier } = await setUp();
  const refusal = { statusCode: 401, expose: true, message: "Missing field in token: sub" };
  await expect(verifier.verify(issuer.token(claims))).rejects.toMatchObject(refusal);
});

test.each([
  [{ nonce: "n" }, {}],
  [{ at_hash: "h" }, { typ: "JWT" }],
  [{ c_hash: "h", scope: "openid" }, {}],
  [{ typ: "ID" }, {}],
  [{ typ: "Refresh", scope: "api" }, {}],
  [{ token_use: "id" }, {}],
  [{ tokenName: "id_token" }, {}],
  [{}, { typ: "logout+jwt" }],
  [{}, { typ: "application/SecEvent+JWT" }],
  [{}, { typ: "dpop+jwt" }],
  [{}, { typ: "id_token" }],
  [{ events: { logout: {} } }, {}],
  [{ cnf: { jkt: "k" } }, { typ: "at+jwt" }],
  [{ cnf: { "x5t#S256": "k" }, typ: "Bearer" }, {}],
])("a token with %j and the header %j is no bearer access token", async (claims, header) => {
  const { issuer, verifier } = await setUp();
  const access = await open({ issuers: issuer.url });
  for (const { verify } of [verifier, access]) {
    const refusal = { statusCode: 401, message: "Token is not a bearer access token" };
    await expect(verify(issuer.token(claims, header))).rejects.toMatchObject(refusal);
  }
});

test.each([
  [{}, { typ: "application/AT+JWT" }],
  [{ typ: "Bearer", nonce: "n" }, { typ: "JWT" }],
  [{ scp: "read", nonce: "n" }, {}],
  [{ token_use: "access", auth_time: 1 }, {}],
])("an access token with %j and the header %j passes", async (claims, header) => {
  const { issuer, verifier } = await setUp();
  expect((await verifier.verify(issuer.token(claims, header))).subject).toBe("t");
});

test("a signature has one spelling, even once the token is cached", async () => {
  const { issuer, verifier } = await setUp();
  const token = issuer.token();
  await verifier.verify(token);
  // The last character of this signature has four spare bits.
  const spareBit = token.slice(0, -1) + String.fromCharCode(token.charCodeAt(token.length - 1) + 1);
  for (const respelt of [`${token}==`, `${token}=`, spareBit, `${token.slice(0, -40)}\n${token.slice(-40)}`]) {
    await expect(verifier.verify(respelt)).rejects.toMatchObject(badSignature);
  }
});

test("a loopback issuer's keys do not come by plain HTTP from another machine", async () => {
  const { issuer, verifier, warnings } = await setUp();
  issuer.discovery = { jwks_uri: "http://keys.test/keys" };
  await expect(verifier.verify(issuer.token())).rejects.toMatchObject({ statusCode: 503 });
  expect(warnings()[0]).toContain("as secure as the issuer's");
});

test("any one of several audiences will do", async () => {
  const { issuer, verifier } = await setUp({ audience: ["orders", "api://orders"] });
  for (const aud of ["orders", ["account", "api://orders"]]) await verifier.verify(issuer.token({ aud }));
  for (const aud of ["kc-api", [], undefined, "orders,api://orders"]) {
    await expect(verifier.verify(issuer.token({ aud }))).rejects.toThrow("Invalid aud in token");
  }
});

test.each(["RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA", "Ed25519"])(
  "%s passes a verifier, and access control only when it is listed",
  async (alg) => {
    const { issuer, verifier } = await setUp();
    const token = await tokenBy(issuer, alg);
    const [usual, widened] = [
      await open({ issuers: issuer.url }),
      await open({ issuers: issuer.url, algorithms: [alg] }),
    ];
    expect([(await verifier.verify(token)).subject, (await widened.verify(token)).subject]).toEqual([alg, alg]);
    await expect(usual.verify(token)).rejects.toMatchObject(badSignature);
    await expect(widened.verify(issuer.token())).rejects.toMatchObject(badSignature);
    const [header, , signature] = token.split(".");
    const altered = [header, issuer.token().split(".")[1], signature].join(".");
    await expect(verifier.verify(altered)).rejects.toMatchObject(badSignature);
  },
);

test.each(["RS256", "PS256", "ES256", "ES512", "EdDSA"])("a damaged %s signature never passes", async (alg) => {
  const { issuer, verifier } = await setUp();
  const token = await tokenBy(issuer, alg);
  const dot = token.lastIndexOf(".") + 1;
  const [signed, text] = [token.slice(0, dot), token.slice(dot)];
  const bytes = Buffer.from(text, "base64url");
  const damaged = [
    bytes.subarray(1),
    Buffer.concat([bytes, Buffer.of(0)]),
    Buffer.alloc(bytes.length),
    bytes.map((byte, at) => (at === 9 ? byte ^ 1 : byte)),
  ].map((signature) => Buffer.from(signature).toString("base64url"));
  for (const signature of [...damaged, "", `${text}!`, `${text}=x`, `é${text}`]) {
    await expect(verifier.verify(signed + signature), signature).rejects.toMatchObject(badSignature);
  }
  expect((await verifier.verify(token)).subject).toBe(alg);
});

test("a key serves only the algorithm that it is published for", async () => {
  const { issuer, verifier } = await setUp();
  await expect(verifier.verify(await tokenBy(issuer, "PS256", { alg: "RS256" }))).rejects.toMatchObject(badSignature);
});

test("HMAC and none never pass, even under a published secret", async () => {
  const { issuer, verifier } = await setUp();
  issuer.keys.push({ kty: "oct", kid: "shared", alg: "HS256", k: Buffer.from("secret").toString("base64url") });
  const payload = issuer.token().split(".")[1];
  const signed = `${encode({ alg: "HS256", kid: "shared" })}.${payload}`;
  const hmac = createHmac("sha256", "secret").update(signed).digest("base64url");
  for (const token of [`${signed}.${hmac}`, `${encode({ alg: "none" })}.${payload}.`]) {
    await expect(verifier.verify(token)).rejects.toMatchObject(badSignature);
  }
});

test.each([
  [{ algorithms: ["RS256", "HS256"] }, "HMAC and none are never accepted"],
  [{ algorithms: ["none"] }, "HMAC and none are never accepted"],
  [{ algorithms: [] }, "one or more"],
  [{ audience: undefined }, "needs audience"],
  [{ audience: [] }, "audience is empty"],
  [{ issuers: " , " }, "issuers is empty"],
  [{ issuers: "id.example.com" }, "issuers has id.example.com"],
  [{ issuers: undefined, issuer: "https://id.example.com" }, "Did you mean issuers?"],
  [{ issuers: "http://id.example.com" }, "set allowHttp to true"],
  [{ clockTolerance: 30 }, "milliseconds"],
])("%j is refused", async (options, words) => {
  await expect(setUp(options)).rejects.toMatchObject({
    code: "InvalidOptionException",
    message: expect.stringContaining(words),
  });
});

test("the middleware sets the principal, and answers a missing or bad token itself", async () => {
  const { issuer, verifier } = await setUp();
  const origin = await serve((req, res) => {
    req.principal = { subject: "left by other middleware" };
    verifier.middleware(req, res, () => res.end(req.principal.subject));
  });
  const send = (token) => fetch(origin, { headers: token ? { authorization: `Bearer ${token}` } : {} });
  expect(await (await send(issuer.token())).text()).toBe("t");
  for (const reply of [await send(), await send(issuer.token({ exp: 1 }))]) {
    expect([reply.status, reply.headers.get("www-authenticate")]).toEqual([401, expect.stringMatching(/^Bearer/)]);
  }
  expect((await verifier.authenticate({ password: issuer.token() })).subject).toBe("t");
});

test("a flood of rejections makes a few lines and a count, and the next period logs again", async () => {
  const { issuer, verifier, warnings } = await setUp();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const from = (iss) => `${encode({ alg: "RS256" })}.${encode({ iss })}.x`;
  for (let round = 0; round < 1000; round++) {
    for (const token of ["opaque", from(`${issuer.url}/${round}`)]) await verifier.verify(token).catch(() => {});
  }
  expect(warnings()).toHaveLength(10);
  vi.advanceTimersByTime(10_000);
  expect(warnings().slice(10)).toEqual([expect.stringMatching(/again.* 1990, .*not a JSON Web Token \(999\)/)]);
  await verifier.verify("opaque").catch(() => {});
  expect(warnings()).toHaveLength(12);
});

test("a pino logger gets whole lines", async () => {
  const lines = [];
  const { verifier } = await setUp({ logger: pino({}, { write: (line) => lines.push(JSON.parse(line).msg) }) });
  await verifier.verify("opaque").catch(() => {});
  expect(lines).toEqual([expect.stringContaining("[ Reason: Token is not a JSON Web Token ]")]);
});
