import { join } from "node:path";
import { inspect } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { startOidc } from "#test-support/oidc.js";
import { shortenTimers } from "../../shared/testing/clock.js";
import { tempDir } from "#test-support/temp.js";
import { createCertificate } from "#test-support/tls.js";
import { advance, claimsOf, formOf, serveApi, setUp, unsignedJwt } from "../testing/outgoing.js";

const url = "https://api.test";

function registered(info, options = {}) {
  const made = setUp(options);
  made.credentials.register("oauth2", url, "", info);
  return {
    ...made,
    token: () => made.credentials.token(url),
    expiry: () => made.credentials.listRegistered()[0].expiresAt,
  };
}
const counting = (extra = {}) => serve((_, __, count) => ({ access_token: `t${count}`, ...extra }));

describe("against oidc-provider", () => {
  let oidc;
  beforeAll(async () => void (oidc = await startOidc()));
  afterAll(() => oidc.close());
  const client = () => ({
    token_uri: oidc.endpoints().token,
    client_id: oidc.clientId,
    client_secret: oidc.clientSecret,
  });

  test.each(["client_secret_post", "client_secret_basic"])("client credentials work by %s", async (method) => {
    const { token } = registered({ ...client(), scope: ["api"], token_endpoint_auth_method: method });
    expect(claimsOf(await token())).toMatchObject({ groups: ["service"], scope: "api" });
  });

  test("the password grant works, and a wrong password's error does not show it", async () => {
    const grant = { ...client(), grant_type: "password", username: "viewer" };
    expect(claimsOf(await registered({ ...grant, password: oidc.password }).token()).sub).toBe("viewer");
    const error = await failure(registered({ ...grant, password: "hunter2" }).token());
    expect(error).toMatchObject({
      code: "TokenUnavailableException",
      message: expect.stringContaining("invalid_grant"),
    });
    expect(inspect(error)).not.toMatch(/hunter2|service-secret/);
  });

  test("refused requests share one refresh, and each rotated token is kept", async () => {
    const [api, { credentials, client: http }] = [await serveApi(), setUp()];
    credentials.register("oauth2", api.url, "", { ...(await oidc.signIn("trader")), ...client() });
    for (const refreshes of [1, 2, 3]) {
      api.refused.add(await credentials.token(api.url));
      const responses = await Promise.all(Array.from({ length: 20 }, () => http.post(api.url, { body: "x" })));
      expect(new Set(responses.map(({ body }) => body))).toEqual(new Set([await credentials.token(api.url)]));
      expect(oidc.grants.refresh_token).toBe(refreshes);
    }
  });

  test("a refresh token that is no longer good says to sign in again", async () => {
    const error = await failure(registered({ ...client(), refresh_token: "spent" }).token());
    expect(error).toMatchObject({ code: "SignInRequiredException", message: expect.stringContaining("Sign in again") });
  });
});

describe("renewal", () => {
  test.each([
    [3600, 3_300_000],
    [60, 30_000],
  ])("of a token that lives %i s comes after %i ms", async (expires_in, due) => {
    const { url: token_uri, requests } = await counting({ expires_in });
    const { token } = registered({ token_uri });
    advance(0);
    expect(await token()).toBe("t1");
    advance(due - 1);
    expect(await token()).toBe("t1");
    advance(1);
    await expect.poll(() => Promise.all([token(), token()])).toEqual(["t2", "t2"]);
    expect(requests).toHaveLength(2);
  });

  test("keeps the old refresh token when the reply has none, and a new one from a reply that is otherwise bad", async () => {
    const replies = [{ access_token: "a", refresh_token: "" }, { refresh_token: "r2" }, { access_token: "b" }];
    const endpoint = await serve((_, __, count) => ({ ...replies[count - 1], expires_in: 0 }));
    const { token } = registered({ token_uri: endpoint.url, refresh_token: "r1", params: { audience: "x" } });
    expect([await token(), (await failure(token())).code, await token()]).toEqual([
      "a",
      "InvalidTokenResponseException",
      "b",
    ]);
    expect(endpoint.requests.map((request) => formOf(request).refresh_token)).toEqual(["r1", "r1", "r2"]);
    expect(formOf(endpoint.requests[0])).toEqual({ grant_type: "refresh_token", refresh_token: "r1", audience: "x" });
  });

  test("that fails leaves the token in use until it expires, and is not tried for every request", async () => {
    const endpoint = await serve((_, response) => response.writeHead(500).end());
    const { token, lines } = registered({ access_token: "old", expires_in: 3600, token_uri: endpoint.url });
    advance(3_400_000);
    expect([await token(), await token(), endpoint.requests.length]).toEqual(["old", "old", 1]);
    expect(lines.filter((line) => line.startsWith("warn"))).toHaveLength(1);
    advance(200_000);
    await expect(token()).rejects.toThrow("answered 500");
  });

  test("that hangs does not hold up a request with a good token", async () => {
    let finish;
    const endpoint = await serve(() => new Promise((resolve) => (finish = resolve)));
    const { token } = registered({ access_token: "old", expires_in: 3600, token_uri: endpoint.url });
    advance(3_400_000);
    shortenTimers((ms) => ms === 2000, 20);
    expect(await token()).toBe("old");
    await expect.poll(() => finish).toBeDefined();
    finish({ access_token: "new" });
    await expect.poll(token).toBe("new");
  });

  test("with a refresh token happens while idle too, until it is deregistered", async () => {
    const endpoint = await counting({ expires_in: 3600 });
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
    onTestFinished(() => void vi.useRealTimers());
    const info = { access_token: "old", expires_in: 3600, refresh_token: "r", token_uri: endpoint.url };
    const { credentials, expiry } = registered(info);
    credentials.register("oauth2", "gone.test", "", info);
    credentials.deregister("gone.test");
    const first = expiry();
    vi.advanceTimersByTime(3_300_000);
    vi.useRealTimers();
    await expect.poll(expiry).not.toEqual(first);
    await credentials.close();
    expect(endpoint.requests).toHaveLength(1);
  });

  test("is not ended by one caller who gives up", async () => {
    const controller = new AbortController();
    const endpoint = await serve(() => (controller.abort(new Error("enough")), { access_token: "t" }));
    const { intercept } = registered({ token_uri: endpoint.url });
    const [quitter, stayer] = await Promise.all([
      failure(intercept(url, { signal: controller.signal })),
      intercept(url),
    ]);
    expect([quitter.message, stayer.headers.authorization]).toEqual(["enough", "Bearer t"]);
  });

  test("that fails after one server's 401 leaves the token for the others", async () => {
    const [strict, lenient, { credentials, client }] = [await serveApi(), await serveApi(), setUp()];
    const endpoint = await serve((_, response) => response.writeHead(500).end());
    credentials.register("oauth2", "127.0.0.1", "", { access_token: "t", token_uri: endpoint.url });
    strict.refused.add("t");
    expect((await failure(client.get(strict.url))).code).toBe("TokenUnavailableException");
    expect((await client.get(lenient.url)).body).toBe("t");
  });

  test("cannot happen for a token alone, so a 401 is returned", async () => {
    const [api, { credentials, client }] = [await serveApi(), setUp()];
    credentials.register("oauth2", api.url, "", { access_token: "t" });
    api.refused.add("t");
    expect([(await client.get(api.url)).statusCode, api.requests.length]).toEqual([401, 1]);
  });
});

describe("a token endpoint", () => {
  test("gets the method and headers, over TLS with a private CA, and is tried again when busy", async () => {
    const certificate = await createCertificate();
    const busyOnce = (_, response, count) => (count === 1 ? response.writeHead(503).end() : { access_token: "t" });
    const endpoint = await serve(busyOnce, certificate);
    const info = { token_uri: endpoint.url, method: "post", headers: { Metadata: "true" } };
    expect(await registered(info, { tls: { ca: certificate.cert } }).token()).toBe("t");
    expect(endpoint.requests[1]).toMatchObject({ method: "POST", headers: { metadata: "true" } });
  });

  test.each([
    [{ token_type: "bEaReR", expires_in: "60" }, {}, () => Date.now() + 60_000],
    [{ ttl: 60 }, { expires_in_key: "ttl" }, () => Date.now() + 60_000],
    [{ expires_on: "4000000000" }, {}, () => 4e12],
    [{ expires_on: "1", expires_in: 60 }, {}, () => Date.now() + 60_000],
    [{ expires_on: "2099-01-02T03:04:05+01:00" }, {}, () => Date.UTC(2099, 0, 2, 2, 4, 5)],
    [{ access_token: unsignedJwt({ exp: 4e9 }) }, {}, () => 4e12],
    [
      { expires_on: "Jan 2 2099 03:04 PM -0100" },
      { expires_on_format: "%b %d %Y %I:%M %p %z" },
      () => Date.UTC(2099, 0, 2, 16, 4),
    ],
    [
      { access_token: undefined, accessToken: "t", expiresOn: "2099-01-02 03:04:05.678901" },
      { access_token_key: "accessToken", expires_on_key: "expiresOn", expires_on_format: "%F %T", expires_on_len: 19 },
      () => new Date(2099, 0, 2, 3, 4, 5).getTime(),
    ],
    [{ expires_on: 4e9 }, { expires_on_key: "expiresOn", expires_on_format: "%F %T" }, () => 4e12],
  ])("may reply %j", async (reply, spelling, expected) => {
    advance(0);
    const { token, expiry } = registered({ token_uri: (await counting(reply)).url, ...spelling });
    await token();
    expect(expiry()).toEqual(new Date(expected()));
  });

  test.each([{ Authorization: "Bearer hunter2" }, { "X-IDENTITY-HEADER": "hunter2" }])(
    "that quotes the secret of %j does not get it into the error",
    async (headers) => {
      const refusal = JSON.stringify({ error: "invalid_client", error_description: "hunter2 is unknown" });
      const { url } = await serve((_, response) => response.writeHead(400).end(refusal));
      await expect(registered({ token_uri: url, headers }).token()).rejects.toThrow("invalid_client: *** is unknown");
    },
  );

  test.each([
    ["access_token=hunter2", "Expected JSON"],
    ['["hunter2"]', "Expected names and values"],
    ['{"token":"hunter2"}', "'access_token' is missing"],
    ['{"access_token":"hunter2\\nx"}', "'access_token' in"],
    ['{"access_token":"hunter2","token_type":"mac"}', "'token_type' in"],
    ['{"access_token":"hunter2","expires_in":"soon"}', "'expires_in' in"],
    ['{"access_token":"hunter2","expires_on":"2099-02-30T00:00:00Z"}', "'expires_on' in"],
  ])("that replies %s gets an error that names the field", async (text, words) => {
    const error = await failure(
      registered({ token_uri: (await serve((_, response) => response.end(text))).url }).token(),
    );
    expect(error).toMatchObject({ code: "InvalidTokenResponseException", message: expect.stringContaining(words) });
    expect(inspect(error)).not.toContain("hunter2");
  });

  test("cannot put secrets in an error by echoing them, or pass them on by a redirect", async () => {
    const secrets = { client_id: "c", client_secret: "hunter2 &", refresh_token: "hunter2/r" };
    const echoing = await serve(({ body }) => ({ error: "invalid_request", error_description: body }));
    const { token, lines } = registered({ ...secrets, token_uri: `${echoing.url}/?key=hunter2` });
    const error = await failure(token());
    expect(error.message).toContain("invalid_request: ");
    expect(inspect([error, lines])).not.toContain("hunter2");

    const other = await counting();
    const moved = await serve((_, response) => response.writeHead(307, { location: other.url }).end());
    await expect(registered({ ...secrets, token_uri: moved.url }).token()).rejects.toThrow(
      "Redirects are not followed",
    );
    expect(other.requests).toEqual([]);
  });
});

describe("a command", () => {
  const node = (script) => [process.execPath, "-e", script];

  test("runs without a shell, in the given environment, and may print a bare token", async () => {
    const dir = tempDir({ "a b.js": "console.log(process.env.PREFIX + process.argv[2])" });
    const command = `"${process.execPath}" '${join(dir, "a b.js")}' $HOME;*`;
    expect(await registered({ command }, { env: { PREFIX: "p" } }).token()).toBe("p$HOME;*");
  });

  test("is run again after a minute, unless it tells an expiry", async () => {
    const bare = registered({ command: node("console.log('t' + process.pid)") });
    const dated = registered({
      command: node("console.log(JSON.stringify({access_token: 't' + process.pid, expires_in: 3600}))"),
    });
    advance(0);
    const first = [await bare.token(), await dated.token()];
    expect(await bare.token()).toBe(first[0]);
    advance(60_000);
    await expect.poll(bare.token).not.toBe(first[0]);
    expect(await dated.token()).toBe(first[1]);
  });

  test.each([
    [[join(import.meta.dirname, "absent"), "hunter2"], "was not found", 30_000],
    [
      node("console.log('hunter2'); console.error('Please sign in'); process.exit(3)"),
      "exited with 3. Please sign in",
      30_000,
    ],
    [node("console.log('hunter2 is your token')"), "Expected JSON or a token alone", 30_000],
    [node("setInterval(() => 'hunter2', 1000)"), "did not finish within 100 ms", 100],
  ])("%j fails with its cause", async (command, words, timeout) => {
    const error = await failure(registered({ command }, { timeout }).token());
    expect(error.message).toContain(words);
    expect(inspect(error)).not.toContain("hunter2");
  });

  test("is ended by close", async () => {
    const { credentials, token } = registered({ command: node("setInterval(() => {}, 1000)") });
    const [error] = await Promise.all([failure(token()), credentials.close()]);
    expect(error.code).toBe("CredentialsClosedException");
  });
});

test("a function may supply the token, within the timeout", async () => {
  expect(await registered(() => "bare").token()).toBe("bare");
  expect(await registered(async () => ({ access_token: "t", expires_in: 9 })).token()).toBe("t");
  const cause = new Error("no identity");
  expect(await failure(registered(() => Promise.reject(cause)).token())).toMatchObject({
    code: "TokenUnavailableException",
    cause,
  });
  await expect(registered(() => new Promise(() => {}), { timeout: 20 }).token()).rejects.toThrow("within 20 ms");
});
