import { createHmac } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { failure } from "#test-support/http.js";
import { rounds } from "#test-support/rounds.js";
import { OAuthError } from "../../server.js";
import { createKey, encode, inSeconds, keyA, keyB, startIssuer } from "../testing/issuer.js";
import { holdClock, hour } from "../../shared/testing/clock.js";
import { analytics, grant, open } from "../testing/setup.js";

const badSignature = "Token signature verification failed";

async function setUp(options = {}, path = undefined) {
  const issuer = await startIssuer(path);
  return { issuer, access: await open({ issuers: issuer.url, ...options }) };
}

test("a token gives a frozen principal", async () => {
  const { issuer, access } = await setUp();
  const exp = inSeconds(60);
  const principal = await access.verify(issuer.token({ exp, extra: { list: [1] } }));
  expect(principal).toEqual({
    issuer: issuer.url,
    ...{ subject: "t", tenant: "quants", groups: ["trader"], isSystemAdmin: false, expiresAt: new Date(exp * 1000) },
    claims: expect.objectContaining({ iss: issuer.url, extra: { list: [1] } }),
  });
  expect([principal, principal.groups, principal.claims.extra.list].every(Object.isFrozen)).toBe(true);
});

test.each([
  [{ iss: "https://evil.test/realms/quants" }, "Invalid issuer in token: https://evil.test/realms/quants"],
  [{ iss: undefined }, "Missing field in token: iss"],
  [{ aud: "other" }, "Invalid aud in token"],
  [{ aud: "kc-api-2" }, "Invalid aud in token"],
  [{ aud: ["account"] }, "Invalid aud in token"],
  [{ aud: undefined }, "Invalid aud in token"],
  [{ exp: inSeconds(-1) }, "Token has expired"],
  [{ exp: -1e300 }, "Token has expired"],
  [{ exp: undefined }, "Missing field in token: exp"],
  [{ exp: "9999999999" }, "Invalid field in token: exp"],
  [{ nbf: inSeconds(1800) }, "Token is not yet valid"],
  [{ groups: [] }, "groups can not be empty in token"],
  [{ groups: [""] }, "groups can not be empty in token"],
  [{ groups: undefined }, "Missing field in token: groups"],
  [{ groups: [["admin"]] }, "Invalid field in token: groups"],
  [{ tenant: undefined }, "Missing field in token: tenant"],
  [{ tenant: "" }, "Missing field in token: tenant"],
  [{ tenant: ["quants", "manager"] }, "Invalid field in token: tenant"],
])("%j is rejected and logged with: %s", async (claims, message) => {
  const { issuer, access } = await setUp();
  const token = issuer.token(claims);
  const error = await failure(access.verify(token));
  expect(error).toBeInstanceOf(OAuthError);
  expect(error).toMatchObject({
    message,
    code: message === "Token has expired" ? "TokenExpiredException" : "InvalidTokenException",
    statusCode: 401,
    headers: { "www-authenticate": `Bearer error="invalid_token", error_description="${message}"` },
  });
  expect(access.logged).toEqual([expect.stringContaining(message)]);
  for (const part of token.split(".")) expect(access.logged[0]).not.toContain(part);
});

test("only a signature by a published RS256 key passes", async () => {
  const { issuer, access } = await setUp();
  const weak = createKey("weak", 1024);
  issuer.keys.push(weak.jwk, { ...keyB.jwk, use: "enc" });
  const genuine = issuer.token();
  await access.verify(genuine);
  const [header, payload, signature] = genuine.split(".");
  const asHmac = `${encode({ alg: "HS256", kid: "a" })}.${payload}`;
  const hmac = createHmac("sha256", keyA.publicKey.export({ type: "spki", format: "pem" })).update(asHmac);
  const forgeries = {
    unsigned: `${encode({ alg: "none" })}.${payload}.`,
    "no signature": `${header}.${payload}.`,
    "HS256 keyed with the public key": `${asHmac}.${hmac.digest("base64url")}`,
    "another key under a known id": issuer.token({}, { key: keyB, kid: "a" }),
    "an encryption key": issuer.token({}, { key: keyB }),
    "its own key": issuer.token({}, { key: keyB, kid: undefined, jwk: keyB.jwk, jku: `${issuer.origin}/own` }),
    "a short key": issuer.token({}, { key: weak }),
    "an extension": issuer.token({}, { crit: ["b64"], b64: false }),
    "the signature of a cached token": `${header}.${issuer.token({ groups: ["admin"] }).split(".")[1]}.${signature}`,
  };
  for (const [name, token] of Object.entries(forgeries)) {
    await expect(access.verify(token), name).rejects.toMatchObject({ statusCode: 401, message: badSignature });
  }
  expect(issuer.requests).not.toContain("/own");
});

test("nothing is fetched at creation or for an untrusted issuer, and a near miss is explained", async () => {
  const { issuer, access } = await setUp();
  await expect(access.verify(issuer.token({ iss: `${issuer.url}/` }))).rejects.toThrow("Invalid issuer in token");
  expect(issuer.requests).toEqual([]);
  expect(access.logged[0]).toContain(`OAUTH_ISSUERS has ${issuer.url}, and the match must be exact`);
});

test("a token's text cannot forge a header or a log line", async () => {
  const { issuer, access } = await setUp();
  const error = await failure(access.verify(issuer.token({ iss: `x"\r\nset-cookie: é\\${"y".repeat(9000)}` })));
  expect(error.headers["www-authenticate"]).toMatch(/^Bearer error="invalid_token", error_description="[ !#-[\]-~]+"$/);
  expect(access.logged[0]).toMatch(/^.{1,500}$/);
});

test("any text, and any change to a token's signed part, is a 401", async () => {
  const { issuer, access } = await setUp();
  const token = issuer.token();
  await access.verify(token);
  const changed = fc
    .tuple(fc.nat(token.lastIndexOf(".")), fc.string({ maxLength: 2 }))
    .map(([at, text]) => token.slice(0, at) + text + token.slice(at + 1))
    .filter((text) => text.trim() !== token);
  const shaped = fc.tuple(fc.jsonValue(), fc.jsonValue()).map((parts) => `${parts.map(encode).join(".")}.x`);
  const property = fc.asyncProperty(fc.oneof(changed, shaped, fc.string(), fc.anything()), async (input) => {
    await expect(access.verify(input)).rejects.toMatchObject({ name: "OAuthError", statusCode: 401 });
  });
  await fc.assert(property, { seed: 6, numRuns: rounds(300, 1000) });
});

test("a claim nested too deeply to print is still a 401", async () => {
  const { access } = await setUp();
  const claims = Buffer.from(`{"iss":${"[".repeat(20_000)}${"]".repeat(20_000)}}`).toString("base64url");
  await expect(access.verify(`${encode({})}.${claims}.`)).rejects.toMatchObject({ statusCode: 401 });
});

test("a 30 kB token passes, and one over 64 kB is refused unread", async () => {
  const { issuer, access } = await setUp();
  const groups = (length) => Array.from({ length }, (_, index) => `group-${index}`.padEnd(36, "-"));
  expect((await access.verify(issuer.token({ groups: groups(600) }))).groups).toHaveLength(600);
  await expect(access.verify(issuer.token({ groups: groups(2000) }))).rejects.toThrow("longer than 65536");
});

test.each([0, 30_000])(
  "with a clockTolerance of %i, a cached token ends to the millisecond",
  async (clockTolerance) => {
    const advance = holdClock();
    const { issuer, access } = await setUp({ clockTolerance });
    const token = issuer.token({ exp: inSeconds(60), nbf: inSeconds(clockTolerance / 1000) });
    const principal = await access.verify(token);
    advance(principal.expiresAt - Date.now() + clockTolerance - 1);
    principal.expiresAt.setTime(Date.now() + hour);
    expect(await access.verify(token)).toBe(principal);
    advance(1);
    await expect(access.verify(token)).rejects.toThrow("Token has expired");
  },
);

test("the cache forgets idle tokens and keeps those in use", async () => {
  const { issuer, access } = await setUp({ maxCachedTokens: 4 });
  const [idle, busy, ...others] = Array.from({ length: 8 }, (_, jti) => issuer.token({ jti }));
  const [wasIdle, wasBusy] = [await access.verify(idle), await access.verify(busy)];
  for (const other of others) {
    await access.verify(other);
    expect(await access.verify(busy)).toBe(wasBusy);
  }
  expect(await access.verify(idle)).not.toBe(wasIdle);
});

test("authenticate takes a bearer header, or else the password", async () => {
  const { issuer, access } = await setUp();
  const token = issuer.token();
  for (const credentials of [
    { transport: "http", headers: { authorization: `Bearer ${token}` } },
    { transport: "websocket", headers: { authorization: `bearer  ${token}` }, password: "other" },
    { transport: "ipc", headers: {}, user: "admin", password: `${token}\n` },
  ]) {
    expect((await access.authenticate(credentials)).subject).toBe("t");
  }
  for (const headers of [{}, { authorization: "Bearer " }, { authorization: `Basic ${token}` }]) {
    await expect(access.authenticate({ headers })).rejects.toMatchObject({
      code: "MissingTokenException",
      statusCode: 401,
      headers: { "www-authenticate": "Bearer" },
    });
  }
});

describe("tokens shaped like those of", () => {
  const tid = "7f3c1a52-9d0e-4b6a-8c11-2e5f6a7b8c9d";
  const guid = "0b1d2c3e-4f50-4617-8293-a4b5c6d7e8f9";
  const entra = { tenantClaim: "tid", clientId: guid };

  test.each([
    {
      name: "Keycloak, with full group paths",
      claims: { aud: ["account", "kc-api"], tenant: "quants", groups: ["/desk/trader"], typ: "Bearer" },
      principal: { tenant: "quants", groups: ["/desk/trader"] },
    },
    {
      name: "Keycloak, with the roles of a client whose name has a dot",
      options: { groupsClaim: "resource_access.kc.api.roles", tenantClaim: "organization" },
      claims: { organization: ["quants"], resource_access: { kc: {}, "kc.api": { roles: ["viewer"] } } },
      principal: { tenant: "quants", groups: ["viewer"] },
    },
    {
      name: "Entra v1, for an application",
      path: `/${tid}/`,
      options: { ...entra, clientId: "api://kc", groupsClaim: "roles" },
      claims: { aud: "api://kc", tid, roles: ["Loader"], sub: undefined, appid: guid, nbf: inSeconds(-300) },
      principal: { subject: guid, tenant: tid, groups: ["Loader"] },
    },
    {
      name: "Entra v2",
      path: `/${tid}/v2.0`,
      options: entra,
      claims: { aud: guid, tid, groups: [guid], scp: "read write" },
      principal: { tenant: tid, groups: [guid] },
    },
    {
      name: "Okta, with one group as text",
      path: "/oauth2/default",
      options: { clientId: "api://default" },
      claims: { aud: "api://default", tenant: 42, groups: "Rates Desk", scp: ["openid"], cid: "0oa1" },
      principal: { tenant: "42", groups: ["Rates Desk"] },
    },
    {
      name: "Auth0",
      path: "/",
      options: { tenantClaim: "org_id", groupsClaim: "https://example.com/groups" },
      claims: {
        ...{ aud: ["kc-api", "https://example.auth0.com/userinfo"], org_id: "org_1", sub: "auth0|1" },
        ...{ "https://example.com/groups": ["viewer"], "https://example": { "com/groups": ["admin"] } },
      },
      principal: { subject: "auth0|1", tenant: "org_1", groups: ["viewer"] },
    },
  ])("$name", async ({ path, options, claims, principal }) => {
    const { issuer, access } = await setUp(options, path);
    const token = issuer.token({ tenant: undefined, groups: undefined, ...claims }, { typ: "at+jwt" });
    expect(await access.verify(token)).toMatchObject(principal);
    expect(issuer.requests[0]).not.toContain("//");
  });

  test("Entra, for a user in too many groups", async () => {
    const { issuer, access } = await setUp();
    const overage = { _claim_names: { groups: "a" }, _claim_sources: { a: { endpoint: `${issuer.origin}/graph` } } };
    const error = await failure(access.verify(issuer.token({ groups: undefined, ...overage })));
    expect(error.message).toBe("Missing field in token: groups");
    expect(access.logged[0]).toContain("group overage");
    expect(issuer.requests).not.toContain("/graph");
  });
});

test.each([
  ["", "quants", "quants", true],
  ["", "quants", "risk", false],
  ["", "quants", "manager", false],
  ["", "quants", "quant", false],
  ["*", "quants", "manager", true],
  ["$/quants=a, $/quants = b", "quants", "b", true],
  ["$/quants=a", "quants", "quants", false],
  ["$/quants=a", "risk", "a", false],
  ["$/quants=a", "risk", "risk", true],
  ["$/risk=*", "risk", "manager", true],
])("with OAUTH_ISSUER_TENANTS=%j, may the issuer of %s claim %s? %s", async (pairs, realm, tenant, passes) => {
  const issuer = await startIssuer();
  const realms = `${issuer.origin}/realms`;
  const issuers = [`${realms}/quants`, `${realms}/risk`];
  const access = await open({ issuers, env: { OAUTH_ISSUER_TENANTS: pairs.replaceAll("$", realms) } });
  const verified = access.verify(issuer.token({ iss: `${realms}/${realm}`, tenant }));
  if (passes) await expect(verified).resolves.toMatchObject({ tenant });
  else await expect(verified).rejects.toThrow("OAUTH_ISSUER_TENANTS");
});

test("a lone issuer may claim any tenant, unless its tenants are given", async () => {
  const { issuer, access } = await setUp();
  const limited = await open({ issuers: issuer.url, issuerTenants: { [issuer.url]: ["quants", "risk"] } });
  const token = issuer.token({ tenant: "manager" });
  await expect(access.verify(token)).resolves.toMatchObject({ tenant: "manager" });
  await expect(limited.verify(token)).rejects.toThrow("OAUTH_ISSUER_TENANTS");
});

test("tokens with no subject pass, as in KDB.AI, and never share a name", async () => {
  const issuer = await startIssuer();
  const access = await open({ issuers: issuer.url });
  const tokens = ["a@x.test", "b@x.test"].map((email) => issuer.token({ sub: undefined, azp: "app", email }));
  const [first, second] = await Promise.all(tokens.map(access.verify));
  expect(first.subject).toMatch(/^token:/);
  expect(first.subject).not.toBe(second.subject);
});

test.each([{}, { tenant: "manager", groups: ["admin"] }])(
  "a kept principal ends with its token (%j)",
  async (claims) => {
    const advance = holdClock();
    const issuer = await startIssuer();
    const access = await open({ issuers: issuer.url, initialGrants: [grant()], clockTolerance: 5000 });
    const principal = await access.verify(issuer.token({ ...claims, exp: inSeconds(60) }));
    advance(63_000);
    expect(access.can(principal, "read", analytics)).toBe(true);
    advance(2000);
    expect(access.can(principal, "read", analytics)).toBe(false);
    const expired = expect.objectContaining({ code: "TokenExpiredException", statusCode: 401, expose: true });
    expect(() => access.authorize(principal, "read", analytics)).toThrow(expired);
    expect(() => access.filter(principal, "read", [], (item) => item)).toThrow(expired);
    expect(() => access.requireAdmin(principal)).toThrow(expired);
  },
);
