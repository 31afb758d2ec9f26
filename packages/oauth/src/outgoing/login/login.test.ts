import { http } from "@kc/http-client";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { failure, serve } from "#test-support/http.js";
import { freePort, listen } from "#test-support/ports.js";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { advance, formOf, setUp, unsignedJwt } from "../testing/outgoing.js";

// Outside the long rounds, a pause that `slow_down` has lengthened is counted here instead of being waited for.
const skipped = vi.hoisted(() => ({ ms: 0 }));
vi.mock("node:timers/promises", async (importOriginal) => {
  const timers = await importOriginal();
  function setTimeout(ms, ...rest) {
    const waited = ms > 5000 ? rounds(0, ms) : ms;
    skipped.ms += ms - waited;
    return timers.setTimeout(waited, ...rest);
  }
  return { ...timers, setTimeout };
});

const api = "https://api.test";
const quiet = { print: () => {} };
const visit = (url, query = {}) => http.get(url, { query, env: {}, retry: false });

async function provider(reply = { access_token: "t" }) {
  const endpoint = await serve(() => reply);
  const spec = {
    client_id: "c",
    auth_uri: `${endpoint.url}/auth?p=1`,
    token_uri: endpoint.url,
    redirect_uris: ["http://localhost"],
  };
  return { ...endpoint, spec };
}

/** Does what a provider and a browser would after the user has answered. */
function comeBack(page, query = { code: "the-code" }, address = undefined) {
  const { redirect_uri, state } = Object.fromEntries(new URL(page).searchParams);
  return visit(address ?? redirect_uri, { state, ...query });
}

async function isFree(port) {
  const server = createServer();
  return listen(server, port).then(
    () => once(server.close(), "close").then(() => true),
    () => false,
  );
}

describe("the browser flow", () => {
  test("prints and opens a URL with the overrides, and uses the redirect as it was written", async () => {
    const { spec, requests } = await provider();
    const redirect = `http://localhost:${await freePort()}`;
    const { credentials } = setUp();
    const [printed, opened] = [[], []];
    const options = {
      tenant: "desk",
      print: (text) => printed.push(text),
      open: (url) => (opened.push(url), comeBack(url)),
    };
    const wrapped = {
      installed: { ...spec, redirect_uris: ["urn:ietf:wg:oauth:2.0:oob", "http://remote.test:1", redirect] },
    };
    const login = await credentials.startLoginFlow(
      api,
      wrapped,
      { scope: ["a", "b"], access_type: "offline" },
      options,
    );
    expect(login).toEqual({ tenant: "desk", response: { access_token: "t" } });
    expect(printed[0]).toContain(opened[0]);
    const sent = {
      p: "1",
      scope: "a b",
      access_type: "offline",
      redirect_uri: redirect,
      code_challenge_method: "S256",
    };
    expect(Object.fromEntries(new URL(opened[0]).searchParams)).toMatchObject(sent);
    expect(formOf(requests[0])).toMatchObject({ code: "the-code", redirect_uri: redirect });
    expect(await credentials.token(api, { tenant: "desk" })).toBe("t");
  });

  test("turns away a wrong state and another path, and goes on waiting", async () => {
    const { spec, requests } = await provider();
    const statuses = [];
    async function open(page) {
      statuses.push((await comeBack(page, { state: "stale", code: "other" })).statusCode);
      statuses.push((await visit(`${new URL(page).searchParams.get("redirect_uri")}/favicon.ico`)).statusCode);
      await comeBack(page);
    }
    await setUp().credentials.startLoginFlow(api, spec, {}, { ...quiet, open });
    expect([statuses, requests.map((request) => formOf(request).code)]).toEqual([[400, 404], ["the-code"]]);
  });

  test("shows a provider's refusal as plain text", async () => {
    let page;
    const open = (url) => (page = comeBack(url, { error: "access_denied", error_description: "<b>No</b>" }));
    const error = await failure(
      setUp().credentials.startLoginFlow(api, (await provider()).spec, {}, { ...quiet, open }),
    );
    expect(error).toMatchObject({
      code: "LoginFailedException",
      message: expect.stringContaining("access_denied: <b>No</b>"),
    });
    expect((await page).headers["content-type"]).toMatch(/^text\/plain/);
  });

  test.each([
    ["times out", () => ({ timeout: 50, open: false }), "Nobody signed in within 50 ms"],
    [
      "is aborted",
      (_, stop = new AbortController()) => ({ signal: stop.signal, open: () => stop.abort(new Error("enough")) }),
      "enough",
    ],
    ["is closed", (credentials) => ({ open: () => void credentials.close() }), "have been closed"],
    ["cannot open", () => ({ open: () => Promise.reject(new Error("no screen")) }), "no screen"],
    ["gets a bad reply", () => ({ open: comeBack }), "'access_token' is missing"],
  ])("frees the port when it %s", async (_, optionsFor, words) => {
    const [{ credentials }, { spec }, port] = [setUp(), await provider({}), await freePort()];
    const overrides = { redirect_uri: `http://127.0.0.1:${port}/callback` };
    await expect(
      credentials.startLoginFlow(api, spec, overrides, { ...quiet, ...optionsFor(credentials) }),
    ).rejects.toThrow(words);
    expect([await isFree(port), credentials.listRegistered()]).toEqual([true, []]);
  });

  test("names a port that is taken", async () => {
    const { spec, url, port } = await provider();
    const login = setUp().credentials.startLoginFlow(api, spec, { redirect_uri: url });
    await expect(login).rejects.toThrow(`port ${port}: it is in use`);
  });

  test("listens where listenHost says, and warns that a remote redirect is for development", async () => {
    const [{ credentials, lines }, { spec }, port] = [setUp(), await provider(), await freePort()];
    const open = (page) => comeBack(page, undefined, `http://127.0.0.1:${port}/`);
    const overrides = { redirect_uri: `http://dev-box.test:${port}` };
    await credentials.startLoginFlow(api, spec, overrides, { ...quiet, open, listenHost: "127.0.0.1" });
    expect(lines.filter((line) => line.startsWith("warn"))).toEqual([expect.stringContaining("development only")]);
  });

  test("says how to get a refresh token, once a token without one has expired", async () => {
    const { credentials } = setUp();
    const { spec } = await provider({ access_token: "t", expires_in: 60 });
    await credentials.startLoginFlow(api, spec, {}, { ...quiet, open: comeBack });
    advance(60_000);
    const error = await failure(credentials.token(api));
    expect(error).toMatchObject({
      code: "SignInRequiredException",
      message: expect.stringContaining("offline_access"),
    });
  });

  test.each([
    [{ client_id: "" }, {}, "'client_id' is missing"],
    [{ auth_uri: undefined }, {}, "'auth_uri' is missing"],
    [{ auth_uri: "javascript:1" }, {}, "'auth_uri' in"],
    [{ redirect_uris: ["https://a.test"] }, {}, "'redirect_uris' in"],
    [{}, { scopes: "email" }, "Write scope"],
    [{}, { state: "fixed" }, "'state' in"],
  ])("refuses %j with %j", async (change, overrides, words) => {
    const spec = { ...(await provider()).spec, ...change };
    await expect(setUp().credentials.startLoginFlow(api, spec, overrides)).rejects.toThrow(words);
  });
});

describe("the issuer that a reply names", () => {
  async function signIn(iss, changes = {}) {
    const { url, requests } = await serve((request, response) => {
      if (request.method === "POST") return { access_token: "t" };
      const realm = /^\/(\w+)\/\.well-known/.exec(request.url)?.[1];
      if (!realm) return response.writeHead(404).end();
      return { issuer: `${url}/${realm}`, token_endpoint: `${url}/${realm === "beside" ? "quants" : realm}/token` };
    });
    const at = (text) => (typeof text === "string" ? text.replace("$", url) : text);
    const endpoints = { auth_uri: "$/quants/auth", token_uri: "$/quants/token", ...changes };
    const spec = Object.fromEntries(Object.entries(endpoints).map(([name, value]) => [name, at(value)]));
    const open = (page) => comeBack(page, { code: "the-code", ...(iss && { iss: [iss].flat().map(at) }) });
    const client = { ...spec, client_id: "c", redirect_uris: "http://localhost" };
    const outcome = await setUp()
      .credentials.startLoginFlow(api, client, {}, { ...quiet, open })
      .then(
        () => "signed in",
        ({ code }) => code,
      );
    return [outcome, requests.some(({ body }) => body.includes("the-code"))];
  }

  test.each([
    ["$/quants", {}],
    ["$/quants/", {}],
    ["$/beside", {}],
    ["https://accounts.test", { auth_uri: "https://accounts.test/o/oauth2/auth" }],
    ["https://elsewhere.test", { issuer: "https://elsewhere.test" }],
    [undefined, { issuer: "$/quants" }],
  ])("%j passes with %j", async (iss, changes) => {
    expect(await signIn(iss, changes)).toEqual(["signed in", true]);
  });

  test.each([
    ["$/risk", {}],
    ["$/quant", {}],
    ["https://other.test/quants", {}],
    ["quants", {}],
    [["$/quants", "$/risk"], {}],
    ["$/quants/", { issuer: "$/quants" }],
    [undefined, { authorization_response_iss_parameter_supported: true }],
  ])("%j is refused with %j, and the code is not sent on", async (iss, changes) => {
    expect(await signIn(iss, changes)).toEqual(["LoginFailedException", false]);
  });
});

describe("the file in KX_OAUTH2_CLIENT_JSON", () => {
  function loginWith(content, spec = undefined) {
    const env = { KX_OAUTH2_CLIENT_JSON: join(tempDir({ "client.json": content }), "client.json") };
    return setUp({ env }).credentials.startLoginFlow(api, spec, undefined, { ...quiet, open: comeBack });
  }

  test.each([
    ["clean", (text) => text],
    ["with a byte-order mark, CRLF and blank lines", (text) => `\uFEFF\r\n ${text.replaceAll("\n", " \r\n\r\n")}\r\n`],
  ])("is read %s", async (_, save) => {
    const { spec, requests } = await provider();
    await loginWith(save(JSON.stringify({ web: { ...spec, client_id: " 42 " } }, null, 2)));
    expect(formOf(requests[0]).client_id).toBe("42");
  });

  test("is read for an empty spec, and its first client is used", async () => {
    const { spec, requests } = await provider();
    await loginWith(
      JSON.stringify({ note: {}, web: spec, installed: { ...spec, client_id: "second" }, version: 1 }),
      {},
    );
    expect(formOf(requests[0]).client_id).toBe("c");
  });

  test("is named when it is malformed or not set", async () => {
    const error = await failure(loginWith('{\n"client_secret": "hunter2",\n}'));
    expect(error.message).toMatch(/^Expected JSON in the client file \S+client.json. The fault is on line 3.$/);
    await expect(setUp().credentials.startLoginFlow(api)).rejects.toThrow("KX_OAUTH2_CLIENT_JSON");
  });
});

describe("the device flow", () => {
  async function deviceLogin(answers, offer = {}) {
    const times = [];
    const { url } = await serve((request, response) => {
      if (request.url === "/device") {
        return {
          device_code: "d",
          user_code: "AB-CD",
          verification_url: "https://a.test/go",
          expires_in: 600,
          interval: 0,
          ...offer,
        };
      }
      const { status = 400, ...answer } = answers[times.push(performance.now() + skipped.ms) - 1] ?? {
        error: "authorization_pending",
      };
      response.statusCode = status;
      return answer;
    });
    const printed = [];
    const spec = { client_id: "c", token_uri: url, device_authorization_uri: `${url}/device` };
    const login = setUp().credentials.startDeviceFlow(api, spec, {}, { print: (text) => printed.push(text) });
    return { login, printed, times };
  }

  test.each([400, 429])(
    "waits through pending and an outage, and slows down when told to with a %i",
    async (status) => {
      const answers = [
        { error: "authorization_pending" },
        { status: 500 },
        { status, error: "slow_down" },
        { status: 200, access_token: "t" },
      ];
      const { login, printed, times } = await deviceLogin(answers);
      expect((await login).response.access_token).toBe("t");
      expect(printed).toEqual(["To sign in, open https://a.test/go and enter the code AB-CD"]);
      expect(times[3] - times[2]).toBeGreaterThan(5000);
    },
  );

  test.each([
    [[{ error: "access_denied" }], {}, "LoginFailedException"],
    [[{ error: "expired_token" }], {}, "LoginTimeoutException"],
    [[], { expires_in: 0.3 }, "LoginTimeoutException"],
    [[], { user_code: null }, "InvalidTokenResponseException"],
  ])("ends on %j %j", async (answers, offer, code) => {
    expect((await failure((await deviceLogin(answers, offer)).login)).code).toBe(code);
  });

  test("asks for its endpoint when discovery finds none", async () => {
    const { spec } = await provider({
      token_endpoint: "https://other.test/token",
      device_authorization_endpoint: "https://other.test",
    });
    await expect(setUp().credentials.startDeviceFlow(api, spec)).rejects.toThrow("Give 'device_authorization_uri'");
  });
});

test("grantAudience registers the ID token for the login's tenant, and renews it by its own expiry", async () => {
  const idToken = (count) => unsignedJwt({ count, exp: Math.floor(Date.now() / 1000) + 600 });
  advance(0);
  const google = await serve((_, __, count) => ({ access_token: "a", expires_in: 3600, id_token: idToken(count) }));
  const { credentials } = setUp();
  const spec = { web: { client_id: "c", client_secret: "s", token_uri: google.url } };
  const login = { tenant: "desk", response: { access_token: "a", refresh_token: "r" } };
  await credentials.grantAudience("iap-client", api, spec, login);
  expect(formOf(google.requests[0])).toMatchObject({
    refresh_token: "r",
    audience: "iap-client",
    target_audience: "iap-client",
  });
  expect(await credentials.token(api, { tenant: "desk" })).toBe(idToken(1));
  advance(600_000);
  expect(await credentials.token(api, { tenant: "desk" })).toBe(idToken(2));
  const online = { tenant: "", response: { access_token: "a" } };
  await expect(credentials.grantAudience("iap-client", api, spec, online)).rejects.toThrow("access_type offline");
});
