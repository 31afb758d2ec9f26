import { createHash, generateKeyPairSync, X509Certificate } from "node:crypto";
import { createServer } from "node:http";
import { join } from "node:path";
import { inspect } from "node:util";
import { jwtVerify } from "jose";
import Provider from "oidc-provider";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { listen } from "#test-support/ports.js";
import { tempDir, writeFiles } from "#test-support/temp.js";
import { createCertificate } from "#test-support/tls.js";
import { advance, claimsOf, formOf, setUp, unsignedJwt } from "../testing/outgoing.js";

const api = "https://api.test";
const pairs = {
  rsa: generateKeyPairSync("rsa", { modulusLength: 2048 }),
  ec: generateKeyPairSync("ec", { namedCurve: "P-256" }),
  ed: generateKeyPairSync("ed25519"),
};
const pemOf = ({ privateKey }, type = "pkcs8") => privateKey.export({ type, format: "pem" });
const pem = pemOf(pairs.rsa);

function registered(info) {
  const { credentials } = setUp();
  credentials.register("oauth2", api, "", info);
  return () => credentials.token(api);
}

describe("private_key_jwt against oidc-provider", () => {
  const server = createServer();
  let provider, client;
  beforeAll(async () => {
    const keys = Object.entries(pairs).map(([kid, { publicKey }]) => ({ ...publicKey.export({ format: "jwk" }), kid }));
    const registration = { client_id: "svc", token_endpoint_auth_method: "private_key_jwt", jwks: { keys } };
    provider = new Provider(`http://127.0.0.1:${await listen(server)}`, {
      clients: [{ ...registration, grant_types: ["client_credentials"], response_types: [], redirect_uris: [] }],
      jwks: { keys: [pairs.rsa.privateKey.export({ format: "jwk" })] },
      cookies: { keys: ["secret"] },
      features: { clientCredentials: { enabled: true }, devInteractions: { enabled: false } },
      ttl: { ClientCredentials: 60 },
    });
    server.on("request", provider.callback());
    client = { token_uri: `${provider.issuer}/token`, client_id: "svc" };
  });
  afterAll(() => void server.close());
  const ownerOf = async (token) => (await provider.ClientCredentials.find(token)).clientId;

  test("a retry has a new assertion, since the provider has seen the first, and its aud is the issuer", async () => {
    const gateway = await serve(async ({ body }, response, count) => {
      const reply = await fetch(client.token_uri, { method: "POST", body: new URLSearchParams(body) });
      return count === 1 ? response.writeHead(504).end() : reply.json();
    });
    const token = registered({ ...client, token_uri: gateway.url, issuer: provider.issuer, private_key: pem });
    expect(await ownerOf(await token())).toBe("svc");
    const [first, second] = gateway.requests.map((request) => claimsOf(formOf(request).client_assertion));
    expect([first.aud, first.jti === second.jti]).toEqual([provider.issuer, false]);
  });

  test.each([
    ["PKCS #8", { private_key: pem, token_endpoint_auth_method: "private_key_jwt" }],
    [
      "PKCS #1 as bytes, with PS256",
      { private_key: Buffer.from(pemOf(pairs.rsa, "pkcs1")), token_endpoint_auth_signing_alg: "PS256" },
    ],
    ["PEM with escaped line ends", { private_key: pem.replaceAll("\n", "\\n"), private_key_id: "rsa" }],
    ["a JWK", { private_key: { ...pairs.ec.privateKey.export({ format: "jwk" }), kid: "ec" } }],
    ["a JWK's text", { private_key: JSON.stringify(pairs.ed.privateKey.export({ format: "jwk" })) }],
    ["a KeyObject", { private_key: pairs.ec.privateKey }],
  ])("works with %s, and renews with a new assertion", async (_, key) => {
    const token = registered({ ...client, ...key });
    const first = await token();
    expect(await ownerOf(first)).toBe("svc");
    advance(60_000);
    const second = await token();
    expect([second === first, await ownerOf(second)]).toEqual([false, "svc"]);
  });

  test("works from a client file, with its key in a file beside it that Windows saved", async () => {
    const settings = `token_url: ${client.token_uri}\nclient_id: svc\ngrant_type: client_credentials\nprivate_key_file: key.pem`;
    const dir = tempDir({ "client.yaml": settings, "key.pem": `\ufeff${pem.replaceAll("\n", "\r\n")}` });
    const { credentials } = setUp();
    credentials.registerConfigFile(api, join(dir, "client.yaml"));
    expect(await ownerOf(await credentials.token(api))).toBe("svc");
  });

  test("takes the issuer as its audience, and is refused with another audience or key", async () => {
    const tokenWith = (changes) => registered({ ...client, private_key: pem, ...changes })();
    expect(await ownerOf(await tokenWith({ client_assertion_audience: provider.issuer }))).toBe("svc");
    await expect(tokenWith({ client_assertion_audience: api })).rejects.toThrow("invalid_client");
    await expect(tokenWith({ private_key: generateKeyPairSync("ed25519").privateKey })).rejects.toThrow(
      "invalid_client",
    );
  });
});

test("a certificate puts its thumbprint in the assertion, and must be the key's", async () => {
  const [{ key, cert }, endpoint] = [await createCertificate(), await serve(() => ({ access_token: "t" }))];
  const info = { token_uri: endpoint.url, client_id: "c", certificate: cert };
  await registered({ ...info, private_key: key })();
  const { publicKey, raw } = new X509Certificate(cert);
  const { protectedHeader } = await jwtVerify(formOf(endpoint.requests[0]).client_assertion, publicKey);
  expect(protectedHeader["x5t#S256"]).toBe(createHash("sha256").update(raw).digest("base64url"));
  expect(() => registered({ ...info, private_key: pem })).toThrow("is for another key");
});

test("an assertion in a file is read afresh for each request", async () => {
  const [dir, endpoint] = [tempDir(), await serve(() => ({ access_token: "t", expires_in: 0 }))];
  const token = registered({ token_uri: endpoint.url, client_id: "c", client_assertion_file: join(dir, "jwt") });
  for (const jwt of ["first\n", "second"]) {
    writeFiles(dir, { jwt });
    await token();
  }
  expect(endpoint.requests.map((request) => formOf(request).client_assertion)).toEqual(["first", "second"]);
});

test.each([
  [{ private_key: "hunter2" }, "must be a private key"],
  [{ private_key: '{"d":"hunter2"' }, "must be a private key"],
  [{ private_key: pairs.rsa.publicKey }, "must be a private key"],
  [{ private_key: generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey }, "2048 bits or more"],
  [{ private_key: pem, token_endpoint_auth_signing_alg: "HS256" }, "must be one of RS256"],
  [{ private_key: pem, client_secret: "hunter2" }, "must say which to use"],
  [{ token_endpoint_auth_method: "private_key_jwt" }, "'private_key' is missing"],
])("a bad key is refused at once, and not shown (%#)", async (info, words) => {
  const error = await failure((async () => registered({ token_uri: api, client_id: "c", ...info }))());
  expect(error).toMatchObject({ code: "InvalidCredentialsException", message: expect.stringContaining(words) });
  expect(inspect(error)).not.toMatch(/hunter2|BEGIN/);
});

describe("a Google service account", () => {
  async function claimsSent(changes, reply) {
    const google = await serve(() => reply);
    const key = {
      type: "service_account",
      client_id: "1",
      client_email: "svc@p.test",
      private_key_id: "k",
      private_key: pem,
    };
    const token = await registered({ ...key, token_uri: google.url, ...changes })();
    const { assertion, ...form } = formOf(google.requests[0]);
    expect(form).toEqual({ grant_type: "urn:ietf:params:oauth:grant-type:jwt-bearer" });
    const verified = await jwtVerify(assertion, pairs.rsa.publicKey, { issuer: "svc@p.test", audience: google.url });
    expect(verified.protectedHeader).toEqual({ alg: "RS256", typ: "JWT", kid: "k" });
    const { iss, aud, iat, exp, ...claims } = verified.payload;
    expect([iss, aud, exp - iat]).toEqual(["svc@p.test", google.url, 3600]);
    return { token, ...claims };
  }

  test("gets an access token for its scopes, as a user if it is told to", async () => {
    const sent = await claimsSent({ scope: ["a", "b"], subject: "user@p.test" }, { access_token: "t" });
    expect(sent).toEqual({ token: "t", scope: "a b", sub: "user@p.test" });
  });

  test("needs only its address and its key", async () => {
    const sent = await claimsSent({ type: undefined }, { access_token: "t" });
    expect(sent).toEqual({ token: "t", scope: "https://www.googleapis.com/auth/cloud-platform" });
  });

  test("gets an ID token for a target audience", async () => {
    const id_token = unsignedJwt({ exp: 4e9 });
    expect(await claimsSent({ target_audience: "iap" }, { id_token })).toEqual({
      token: id_token,
      target_audience: "iap",
    });
  });
});

test.each([
  ["its own", (origin) => origin, (origin) => origin],
  ["another provider's", () => "https://other.test", (origin) => `${origin}/token`],
])("a discovered issuer is the aud only if it is the endpoint's: %s", async (_, named, expected) => {
  const { url, requests } = await serve(({ headers }) => {
    const origin = `http://${headers.host}`;
    const endpoints = { token_endpoint: `${origin}/token`, device_authorization_endpoint: `${origin}/device` };
    const code = { device_code: "d", user_code: "u", verification_uri: origin, expires_in: 60, interval: 0 };
    return { issuer: named(origin), ...endpoints, ...code, access_token: "t" };
  });
  const { origin } = new URL(url);
  const spec = { client_id: "svc", token_uri: `${origin}/token`, private_key: pem };
  await setUp().credentials.startDeviceFlow(api, spec, {}, { print() {} });
  const audiences = requests.slice(1).map((request) => claimsOf(formOf(request).client_assertion).aud);
  expect(audiences).toEqual([expected(origin), expected(origin)]);
});
