import fc from "fast-check";
import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { createCredentials, OAuthError } from "../../index.js";
import { setUp } from "../testing/outgoing.js";

const bearer = (access_token) => ({ access_token });

describe("a domain", () => {
  test.each([
    ["*.example.com", "https://a.b.example.com:8443/x", true],
    ["*.example.com", "https://A.Example.com./", true],
    ["*.example.com", "https://example.com", false],
    ["*.example.com", "https://example.com.evil.test", false],
    ["*.example.com", "https://evil.test/?a.example.com", false],
    ["*.example.com", "https://a.example.com@evil.test/", false],
    ["*.example.com", "http://a.example.com", false],
    ["*example.com", "https://notexample.com", false],
    ["api-*.example.com", "https://api-eu.example.com", true],
    ["api-*.example.com", "https://api-eu.x.example.com", false],
    ["localhost", "http://localhost:8080", true],
    ["*", "http://[::1]:8080", true],
    ["*", "http://example.com", false],
    ["*://example.com", "http://example.com:81", true],
    ["http://localhost", "http://localhost/v1/service", true],
    ["http://localhost", "http://localhost:8080", false],
    ["http://localhost:*", "http://localhost:8080", true],
    ["http://localhost*", "http://localhost.evil.test", false],
    ["http://localhost:808*", "http://localhost:808/v1", true],
    ["http://localhost:808*", "http://localhost:8080/v1", false],
    ["https://example.com:443", "https://example.com", true],
    ["https://example.com", "http://example.com", false],
    ["bücher.test", "https://xn--bcher-kva.test", true],
    ["example.com/v1", "https://example.com/v1/a", true],
    ["example.com/v1", "https://example.com/v10", false],
    ["example.com/v1/*", "https://example.com/v1/../admin", false],
    ["example.com/*/rows", "https://example.com/trades/rows?x", true],
  ])("%s for %s: %s", async (domain, url, expected) => {
    const { credentials, intercept } = setUp();
    credentials.register("oauth2", domain, "", bearer("t"));
    expect((await intercept(url)).headers.authorization === "Bearer t").toBe(expected);
  });

  test("never matches because its name appears somewhere else in the URL", async () => {
    const { credentials } = setUp();
    credentials.register("oauth2", "*.example.com", "", bearer("t"));
    const pieces = fc.constantFrom(
      "a",
      ".",
      "example.com",
      ".example.com",
      "evil.test",
      "/",
      "?",
      "#",
      "@",
      ":",
      "\\",
      "%2e",
    );
    const urls = fc.array(pieces, { maxLength: 6 }).map((parts) => `https://${parts.join("")}`);
    const agrees = async (url) => {
      const matched = await credentials.token(url).then(Boolean, () => false);
      expect(matched).toBe(/\.example\.com\.?$/.test(URL.parse(url)?.hostname ?? ""));
    };
    await fc.assert(fc.asyncProperty(urls, agrees), { seed: 5, numRuns: 2000 });
  });

  test.each([
    "",
    "example.*",
    "ftp://example.com",
    "example.com:99999",
    "https://u:hunter2@x.test",
    "x.test?k=hunter2",
    5,
  ])("%j is refused", async (domain) => {
    const error = await failure((async () => setUp().credentials.register("oauth2", domain, "", bearer("t")))());
    expect(error).toBeInstanceOf(OAuthError);
    expect(error.code).toBe("InvalidDomainException");
    expect(inspect(error)).not.toContain("hunter2");
  });

  test("that is more specific wins, in whatever order they were registered", async () => {
    const domains = ["https://a.example.com/v1", "a.example.com:443", "a.example.com", "*.example.com", "*.com", "*"];
    const winsInTurn = async (order) => {
      const { credentials } = setUp();
      for (const domain of order) credentials.register("oauth2", domain, "", bearer(domain));
      for (const domain of domains) {
        expect(await credentials.token("https://a.example.com/v1/x")).toBe(domain);
        credentials.deregister(domain, "");
      }
    };
    await fc.assert(fc.asyncProperty(fc.shuffledSubarray(domains, { minLength: 6 }), winsInTurn), {
      seed: 5,
      numRuns: 20,
    });
  });
});

test("each tenant has its own credentials, and no other's", async () => {
  const { credentials, client } = setUp();
  const { url } = await serve(({ headers }) => Buffer.from(headers.authorization?.slice(6) ?? "", "base64").toString());
  credentials.register("basic", url, "desk-a", { user: "své", pass: "a:東" });
  credentials.register("basic", url, "", { user: "default", pass: "" });
  const sentFor = async (tenant) => (await client.get(url, { tenant })).body;
  expect(await Promise.all(["desk-a", undefined].map(sentFor))).toEqual(["své:a:東", "default:"]);
  expect((await failure(credentials.token(url))).code).toBe("CredentialsNotFoundException");
});

test("a request whose tenant has nothing for it is not sent as nobody", async () => {
  const { credentials, intercept } = setUp();
  credentials.register("oauth2", "a.test", "desk", bearer("t"));
  credentials.register("oauth2", "b.test", "risk", bearer("t"));
  for (const [url, tenant] of [
    ["https://a.test", "dsek"],
    ["https://c.test", "Desk"],
    ["https://a.test", "risk"],
  ]) {
    const refusal = { code: "CredentialsNotFoundException", message: expect.stringContaining(`'${tenant}'`) };
    await expect(intercept(url, { tenant })).rejects.toMatchObject(refusal);
  }
  // A redirect leads to such URLs.
  for (const url of ["https://c.test", "https://b.test/a?sv=1&sig=s"]) {
    expect((await intercept(url, { tenant: "desk" })).headers.authorization).toBeUndefined();
  }
});

describe("a token endpoint by plain HTTP", () => {
  const client = { client_id: "c", client_secret: "s" };
  const token_uri = "http://login.test/token";
  const keys = { AccessKeyId: "a", SecretAccessKey: "b" };

  test.each([
    ["oauth2", { ...client, token_uri }],
    ["oauth2", { token_uri: "http://localhost.test/token" }],
    ["oauth2", { type: "service_account", token_uri }],
    ["aws_cred", { token_uri }],
    ["aws_sts", { token_uri, role_arn: "arn", source_credentials: keys }],
  ])("on another machine is refused for %s (%#)", (type, info) => {
    expect(() => setUp().credentials.register(type, "a.test", "", info)).toThrow("in clear");
  });

  test.each([
    ["startLoginFlow", { token_uri, auth_uri: "https://login.test/auth" }],
    ["startLoginFlow", { token_uri: "https://login.test/token", auth_uri: "http://login.test/auth" }],
    ["startDeviceFlow", { token_uri: "https://login.test/token", device_authorization_uri: "http://login.test/d" }],
  ])("is refused by %s (%#)", async (flow, spec) => {
    await expect(setUp().credentials[flow]("a.test", { ...client, ...spec })).rejects.toThrow("in clear");
  });

  test("is reached with allowHttp, and on loopback never through the proxy", async () => {
    const [proxy, local] = [await serve(() => bearer("proxied")), await serve(() => bearer("direct"))];
    const { credentials } = setUp({ allowHttp: true, env: { HTTP_PROXY: proxy.url } });
    credentials.register("oauth2", "a.test", "", { ...client, token_uri });
    credentials.register("oauth2", "b.test", "", { ...client, token_uri: local.url });
    expect([await credentials.token("https://a.test"), await credentials.token("https://b.test")]).toEqual([
      "proxied",
      "direct",
    ]);
  });
});

test("an API key goes in a header or the query, beside a bearer token", async () => {
  const { credentials, intercept } = setUp();
  const url = "https://apim.test/a?b=1";
  credentials.register("oauth2", "apim.test", "", bearer("t"));
  credentials.register("api_key", "apim.test", "", { key: "k 1" });
  expect((await intercept(url)).headers).toMatchObject({
    authorization: "Bearer t",
    "ocp-apim-subscription-key": "k 1",
  });
  credentials.register("api_key", "apim.test", "", { key: "k 2", in: "query" });
  expect(await intercept(url)).toMatchObject({
    path: "/a?b=1&subscription-key=k%202",
    headers: { authorization: "Bearer t" },
  });
  credentials.register("api_key", "apim.test", "", { key: "k3", name: "X-Api-Key" });
  expect(await intercept(url)).toMatchObject({ path: "/a?b=1", headers: { "x-api-key": "k3" } });
});

test("a request's own authorization is left alone", async () => {
  const { credentials, intercept } = setUp();
  credentials.register("oauth2", "a.test", "", bearer("t"));
  expect((await intercept("https://a.test", { headers: { Authorization: "Mine" } })).headers.authorization).toBe(
    "Mine",
  );
});

test("nothing follows a redirect to another origin, or shows in a log or a listing", async () => {
  const { credentials, client, lines } = setUp();
  const other = await serve();
  const first = await serve(({ url }, response) => response.writeHead(307, { location: other.url + url }).end());
  credentials.register("oauth2", first.url, "", bearer("hunter2"));
  credentials.register("api_key", first.url, "", { key: "hunter2", in: "query" });
  const response = await client.get(first.url);
  expect(first.requests[0]).toMatchObject({
    url: "/?subscription-key=hunter2",
    headers: { authorization: "Bearer hunter2" },
  });
  expect([other.requests.length, lines.length]).toEqual([1, 2]);
  const visible = [other.requests, response, lines, credentials, credentials.listRegistered()];
  expect(inspect(visible, { depth: 9, showHidden: true })).not.toContain("hunter2");
});

test("registrations are listed, replaced and removed by any spelling of their domain", () => {
  const { credentials } = setUp();
  credentials.register("basic", "https://a.test", "x", { user: "u", pass: "p" });
  credentials.register("oauth2", "https://A.test:443/*", "x", { access_token: "t", expires_on: 4e9 });
  expect(credentials.listRegistered()).toEqual([
    { type: "oauth2", domain: "https://A.test:443/*", tenant: "x", expiresAt: new Date(4e12) },
  ]);
  expect(["", "x", "x"].map((tenant) => credentials.deregister("https://a.test/", tenant))).toEqual([
    false,
    true,
    false,
  ]);
});

test.each([
  ["oauth2_jwt", {}, "The types are basic,"],
  ["basic", undefined, "Expected names and values"],
  ["basic", { user: "u" }, "'pass' is missing"],
  ["basic", { user: "u", password: "hunter2" }, "no option password. The options are user, pass."],
  ["basic", { user: "a:b", pass: "hunter2" }, "'user' in"],
  ["api_key", { key: "hunter2\r\nx: y" }, "'key' in"],
  ["api_key", { key: "hunter2", in: "cookie" }, "'in' in"],
  ["oauth2", { refresh_token: "hunter2" }, "'access_token' is missing"],
  ["oauth2", { token_uri: "hunter2" }, "'token_uri' in"],
  ["oauth2", { command: "a 'hunter2" }, "'command' in"],
  ["oauth2", { access_token: "hunter2", expires_on_format: "%Q" }, "'expires_on_format' in"],
  ["aws_cred", { AccessKeyId: "a" }, "'SecretAccessKey' is missing"],
  [
    "aws_cred",
    { AccessKeyId: "a", SecretAccessKey: "hunter2", Expiration: "20300131T120000Z" },
    "'token_uri' is missing",
  ],
  ["aws_cred", { AccessKeyId: "a", SecretAccessKey: "hunter2", Expiration: "soon" }, "'Expiration' in"],
  ["aws_sts", { initial_sts_response: "<x>hunter2</x>" }, "'AccessKeyId' is missing"],
  ["aws_sts", {}, "'web_identity_token_file' is missing"],
  ["azure", { account_name: "a", shared_key: "hunter2!" }, "'shared_key' in"],
])("%s with %j is refused by name, and changes nothing", async (type, info, words) => {
  const { credentials } = setUp();
  credentials.register("oauth2", "a.test", "", bearer("kept"));
  const error = await failure((async () => credentials.register(type, "a.test", "", info))());
  expect(error).toMatchObject({ code: "InvalidCredentialsException", message: expect.stringContaining(words) });
  expect(inspect(error)).not.toContain("hunter2");
  expect(await credentials.token("https://a.test")).toBe("kept");
});

test.each([{ timeout: 0 }, { renewEarly: "5m" }, { renewErly: 1 }, { tls: { ca: "ca.pem" } }])(
  "%j is a bad option",
  (options) => {
    expect(() => createCredentials(options)).toThrow(
      expect.objectContaining({ name: "OAuthError", code: "InvalidOptionException" }),
    );
  },
);

test("closed credentials forget everything, and send no request bare", async () => {
  const { credentials, intercept } = setUp();
  credentials.register("oauth2", "a.test", "", bearer("t"));
  await credentials.close();
  expect(credentials.listRegistered()).toEqual([]);
  expect((await failure(intercept("https://a.test"))).code).toBe("CredentialsClosedException");
  expect(() => credentials.register("oauth2", "a.test", "", bearer("t"))).toThrow("have been closed");
});

test.each([
  ["https://b.s3.amazonaws.com/a?AWSAccessKeyId=A&Expires=1&Signature=s", true],
  ["https://b.s3.amazonaws.com/a?x-amz-signature=s", true],
  ["https://a.test/a?Key-Pair-Id=K&Signature=s", true],
  ["https://storage.googleapis.com/b/a?X-Goog-Signature=s", true],
  ["https://storage.googleapis.com/b/a?GoogleAccessId=A&Signature=s", true],
  ["https://a.blob.core.windows.net/c?SV=2023-11-03&sig=s", true],
  ["http://127.0.0.1:1/a/c?sv=2023-11-03&sig=s", true],
  ["https://files.a.test/c?sig=c2ln%2B%3D", false],
  ["https://a.test/returns?sig=momentum", false],
  ["https://a.test/plot?sig=0.05", false],
  ["https://a.test/a?Signature=s", false],
  ["https://a.test/a?sig=&design=s", false],
  ["https://a.test/a?note=X-Amz-Signature", false],
])("is %s already signed, and so left alone by every type? %s", async (url, isSigned) => {
  const infos = {
    oauth2: bearer("t"),
    basic: { user: "u", pass: "p" },
    aws_cred: { AccessKeyId: "a", SecretAccessKey: "b", service: "s3" },
    azure: { id: "a", shared_key: "YQ==" },
    api_key: { key: "k", in: "query" },
  };
  const bare = await setUp().intercept(url);
  for (const [type, info] of Object.entries(infos)) {
    const { credentials, intercept } = setUp();
    credentials.register(type, "*", "", info);
    const { path, headers } = await intercept(url);
    expect(inspect([path, headers]) === inspect([bare.path, bare.headers]), type).toBe(isSigned);
  }
});
