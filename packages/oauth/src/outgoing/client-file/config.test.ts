import fc from "fast-check";
import { once } from "node:events";
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { failure, serve } from "#test-support/http.js";
import { startOidc } from "#test-support/oidc.js";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { packageDir, startNode } from "../../shared/testing/process.js";
import { advance, claimsOf, formOf, serveApi, setUp, unsignedJwt } from "../testing/outgoing.js";

const api = "https://api.test";
const expired = unsignedJwt({ exp: 1 });

const yamlOf = (settings) => Object.entries(settings).reduce((text, [name, value]) => `${text}${name}: ${value}\n`, "");
const save = (content) => join(tempDir({ "client.yaml": content }), "client.yaml");
const saved = (path) => parse(readFileSync(path, "utf8"));

function open(path, domain = api) {
  const made = setUp();
  made.credentials.registerConfigFile(domain, path);
  return { ...made, token: () => made.credentials.token(domain) };
}

/** Settings for a provider that issues `a1` and `r1`, then `a2` and `r2`, each already due for renewal. */
async function countingProvider(onRequest = () => {}) {
  const { url, requests } = await serve((_, __, count) => {
    onRequest(count);
    return { access_token: `a${count}`, refresh_token: `r${count}`, expires_in: 0 };
  });
  const settings = {
    token_url: url,
    client_id: "c",
    grant_type: "external_token",
    access_token: expired,
    refresh_token: "r0",
  };
  return { settings, spent: () => requests.map((request) => formOf(request).refresh_token) };
}

describe("against oidc-provider", () => {
  let oidc;
  beforeAll(async () => void (oidc = await startOidc()));
  afterAll(() => oidc.close());
  const fileWith = (settings) =>
    save(
      yamlOf({
        token_url: oidc.endpoints().token,
        client_id: oidc.clientId,
        client_secret: oidc.clientSecret,
        ...settings,
      }),
    );

  test.each([
    ["client_credentials", async () => ({}), "kc-service"],
    ["password", async () => ({ username: "trader", password: oidc.password }), "trader"],
    ["external_token", () => oidc.signIn("viewer"), "viewer"],
  ])("%s gets a new token when a server rejects the old, and saves it", async (grant_type, settings, subject) => {
    const [path, service] = [fileWith({ grant_type, ...(await settings()) }), await serveApi()];
    const { client, token } = open(path, service.url);
    for (let round = 0; round < 2; round++) {
      service.refused.add(await token());
      const { body } = await client.get(service.url);
      expect([claimsOf(body).sub, saved(path).access_token]).toEqual([subject, body]);
    }
  });

  test("an expired refresh token says to sign in again, and a new sign-in is picked up", async () => {
    const path = fileWith({ grant_type: "external_token", access_token: expired, refresh_token: "hunter2" });
    const { token } = open(path);
    const error = await failure(token());
    expect(error).toMatchObject({
      code: "SignInRequiredException",
      message: expect.stringContaining(`kc-login ${path}`),
    });
    expect(inspect(error)).not.toContain("hunter2");
    const access_token = await oidc.token("trader");
    writeFileSync(path, yamlOf({ ...saved(path), access_token }));
    expect(await token()).toBe(access_token);
  });

  test("two processes with 20 calls each spend an expired token's refresh token once", async () => {
    const { refresh_token } = await oidc.signIn("trader");
    const [path, service] = [
      fileWith({ grant_type: "external_token", access_token: expired, refresh_token }),
      await serveApi(),
    ];
    const script = `
      import { createClient } from "@kc/http-client";
      import { createCredentials } from "@kc/oauth";
      const [url, path] = process.argv.slice(1);
      const auth = createCredentials();
      auth.registerConfigFile(url, path);
      console.error("ready");
      await process.stdin.toArray();
      const client = createClient({ auth });
      const responses = await Promise.all(Array.from({ length: 20 }, () => client.get(url)));
      console.log(JSON.stringify(responses.map(({ body }) => body)));`;
    const before = oidc.grants.refresh_token ?? 0;
    const processes = [1, 2].map(() => startNode(["--input-type=module", "-e", script, service.url, path]));
    await Promise.all(processes.map(({ child }) => once(child.stderr, "data")));
    for (const { child } of processes) child.stdin.end();
    const tokens = (await Promise.all(processes.map(({ ended }) => ended))).flatMap(({ stdout }) => JSON.parse(stdout));
    expect(tokens).toEqual(Array(40).fill(saved(path).access_token));
    expect([claimsOf(tokens[0]).sub, oidc.grants.refresh_token - before]).toEqual(["trader", 1]);
  });

  test("kc-login --print-token prints the token and nothing else", async () => {
    const path = fileWith({ grant_type: "client_credentials" });
    const result = await startNode(["dist/kc-login.js", "--print-token", path]).ended;
    expect(result).toEqual({ status: 0, stdout: `${saved(path).access_token}\n`, stderr: "" });
  });
});

test.each([
  [["--help"], 0, "Usage: kc-login"],
  [[], 2, "Name one configuration file"],
  [["--devise", "x"], 2, "--devise"],
  [["--param", "x", "x"], 2, "name=value"],
  [["absent.yaml"], 1, "give --token-url and --client-id"],
  [["--print-token", "absent.yaml"], 1, "it does not exist"],
])("kc-login %j exits with %i", async (args, expected, words) => {
  const { status, stdout, stderr } = await startNode(["dist/kc-login.js", ...args]).ended;
  expect([status, expected === 0 ? stdout : stderr]).toEqual([expected, expect.stringContaining(words)]);
});

describe("reading", () => {
  test("the sample of format 1 opens", async () => {
    const { token, credentials } = open(join(packageDir, "samples", "client-v1.yaml"));
    expect([await token(), credentials.listRegistered()[0].expiresAt]).toEqual([
      "sample-access-token",
      new Date("2099-01-01"),
    ]);
  });

  const indent = (text) => text.replace(/^(?=.)/gm, "    ");
  test.each([
    ["clean", (text) => text],
    ["with CRLF and a byte-order mark", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["with CR alone", (text) => text.replaceAll("\n", "\r")],
    [
      "with blank lines and trailing spaces",
      (text) => `\n---\n${text.replaceAll("\n", " \t\n  \n").replaceAll(": ", " :  ")}`,
    ],
    ["with a stray indent", (text) => text.replace("username", " username").replace("password:", "\tpassword:")],
    ["with a no-break space", (text) => text.replace("client_id: ", "client_id:\u00a0")],
    ["under oauth:", (text) => `host: db\noauth:\n${indent(text)}`],
    ["under oauth: with a stray indent", (text) => `oauth:\n${indent(text).replace(" username", "username")}`],
    ["with empty values", (text) => `${text}client_secret: ""\nscope:\naccess_token: ~\nrefresh_token: null`],
  ])("a file %s gives the same request, before and after it is rewritten", async (_, vary) => {
    const { url, requests } = await serve((_, __, count) => ({ access_token: `${count}`, expires_in: 0 }));
    const grant = { client_id: "12345678901234567890", grant_type: "password", username: "no", password: "007" };
    const path = save(vary(yamlOf({ token_url: url, ...grant })));
    expect([await open(path).token(), await open(path).token()]).toEqual(["1", "2"]);
    expect(requests.map(formOf)).toEqual([grant, grant]);
    expect((saved(path).oauth ?? saved(path)).access_token).toBe("2");
  });

  test.each([
    ["password", { username: "u", password: "<real>" }],
    ["client_credentials", { client_secret: "s" }],
    ["client_credentials", { client_secret: "s", access_token: "Bearer <token>" }],
  ])("KDB.AI's template for %s, with its other placeholders left in, fetches a token", async (grant_type, filled) => {
    const { url, requests } = await serve(() => ({ access_token: "t" }));
    const names = ["client_secret", "username", "password", "scope", "access_token", "refresh_token"];
    const template = Object.fromEntries(names.map((name) => [name, `<your-${name.replace("_", "-")}>`]));
    const path = save(yamlOf({ token_url: url, client_id: "c", grant_type, ...template, ...filled }));
    expect([await open(path).token(), saved(path).access_token]).toEqual(["t", "t"]);
    expect(requests.map(formOf)).toEqual([{ client_id: "c", grant_type, ...filled, access_token: undefined }]);
  });

  test("external_token needs only access_token, but a refresh token needs its provider", async () => {
    const pasted = { grant_type: "external_token", access_token: "t" };
    expect(await open(save(yamlOf(pasted))).token()).toBe("t");
    expect(
      await open(save(yamlOf({ ...pasted, token_url: "<url>", refresh_token: "<your-refresh-token>" }))).token(),
    ).toBe("t");
    expect(() => open(save(yamlOf({ ...pasted, refresh_token: "r" })))).toThrow("'token_url' is missing");
    expect(() => open(save(yamlOf({ ...pasted, access_token: "<your-access-token>" })))).toThrow(
      "'access_token' is missing",
    );
  });

  test("audience, resource and params are sent, and other programs' settings are left alone", async () => {
    const { url, requests } = await serve(() => ({ access_token: "t" }));
    const grant = {
      client_id: "c",
      client_secret: "s",
      grant_type: "client_credentials",
      audience: "a",
      resource: "r",
    };
    await open(save(`${yamlOf({ token_url: url, host: "db", ...grant })}params:\n  org: "07"\n`)).token();
    expect(formOf(requests[0])).toEqual({ ...grant, org: "07" });
  });

  test("a token_url on another machine by plain HTTP is refused, unless it is allowed", async () => {
    const grant = {
      token_url: "http://a.test/token",
      client_id: "c",
      client_secret: "s",
      grant_type: "client_credentials",
    };
    const path = save(yamlOf({ ...grant, access_token: "stored" }));
    expect(() => open(path)).toThrow("in clear");
    const login = (...flags) => startNode(["dist/kc-login.js", "--print-token", path, ...flags]).ended;
    expect(await login()).toMatchObject({ status: 1, stderr: expect.stringContaining("--allow-http") });
    expect(await login("--allow-http")).toMatchObject({ status: 0, stdout: "stored\n" });
  });

  const good = {
    token_url: "https://a.test/token",
    client_id: "c",
    grant_type: "password",
    username: "u",
    password: "hunter2",
  };
  test.each([
    ["", "'token_url' is missing"],
    ["hunter2", "Expected lines such as"],
    [yamlOf({ ...good, token_url: "a.test" }), "'token_url' in"],
    [yamlOf({ ...good, client_id: '""' }), "'client_id' is missing"],
    [yamlOf({ ...good, grant_type: "implicit" }), "'grant_type' in"],
    [yamlOf({ ...good, username: "" }), "'username' is missing"],
    [yamlOf({ ...good, grant_type: "client_credentials" }), "'client_secret' is missing"],
    [yamlOf({ ...good, grant_type: "external_token" }), "'access_token' is missing"],
    [yamlOf({ ...good, token_url: "https://login.microsoftonline.com/t/oauth2/v2.0/token" }), "offline_access"],
    [yamlOf({ ...good, password: "[hunter2]" }), "'password' in"],
    [yamlOf({ ...good, password: "*hunter2" }), "Line 5 of"],
    [yamlOf({ ...good, password: "&hunter2" }), "Line 5 of"],
    [yamlOf({ ...good, password: "!hunter2" }), "Line 5 of"],
    [yamlOf({ ...good, password: "hunter2: x" }), "Line 5 of"],
    [`${yamlOf(good)}password: hunter2`, "repeats a name"],
    [yamlOf({ ...good, format_version: 2 }), "a later @kc/oauth"],
    [Buffer.from(yamlOf({ ...good, password: "hunter2é" }), "latin1"), "Save it as UTF-8"],
    [Buffer.from(`\uFEFF${yamlOf(good)}`, "utf16le"), "Save it as UTF-8"],
    [yamlOf({ ...good, scopes: "api" }), "Write scope"],
  ])("%j is refused, with the cause and the file but no secret", async (content, words) => {
    const path = save(content);
    const error = await failure((async () => open(path))());
    expect(error).toMatchObject({ code: "InvalidConfigFileException", message: expect.stringContaining(words) });
    expect(error.message).toContain(path);
    expect(inspect(error)).not.toContain("hunter2");
  });

  test("any damage gives a registration or that error", () => {
    const [text, path, { credentials }] = [yamlOf(good), save(""), setUp()];
    const noise = fc.string({ unit: fc.constantFrom(..."\n\t :-[]{}&*!|>'\"#%?,a"), maxLength: 4 });
    const survives = (at, length, inserted) => {
      writeFileSync(path, text.slice(0, at) + inserted + text.slice(at + length));
      try {
        credentials.registerConfigFile(api, path);
      } catch (error) {
        expect(error.code).toBe("InvalidConfigFileException");
      }
    };
    fc.assert(fc.property(fc.nat(text.length), fc.nat(9), noise, survives), { seed: 5, numRuns: rounds(150, 400) });
  });

  test("Entra's wants are explained when its errors show them", async () => {
    const refusal = { error: "invalid_request", error_description: "AADSTS900144: The request must contain 'scope'." };
    const { url } = await serve((_, response) => ((response.statusCode = 400), refusal));
    await expect(open(save(yamlOf({ ...good, token_url: url }))).token()).rejects.toThrow("Entra ID needs a 'scope'");
    const unrenewable = save(yamlOf({ ...good, grant_type: "external_token", access_token: expired }));
    await expect(open(unrenewable).token()).rejects.toThrow(/offline_access.*Sign in again/);
  });
});

describe("writing", () => {
  test("changes only the tokens, through a link, and leaves mode 0600", async () => {
    const { url } = await serve(() => ({ access_token: "123", expires_on: 4e9 }));
    const lines = (tokens) =>
      [
        "# Desk A",
        "",
        `token_url: '${url}' # ours`,
        "client_id: 007",
        "grant_type: external_token",
        "scope:",
        ...tokens,
        "",
      ].join("\r\n");
    const path = save(lines([`access_token: ${expired} # replaced`, "refresh_token: kept"]));
    const link = join(tempDir(), "link");
    symlinkSync(path, link);
    await open(link).token();
    const after = ['access_token: "123" # replaced', "refresh_token: kept", 'expires_at: "2096-10-02T07:06:40.000Z"'];
    expect(readFileSync(path, "utf8")).toBe(lines(after));
    expect([statSync(path).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([0o600, true]);
  });

  test("is finished before close returns", async () => {
    let closed;
    const { settings } = await countingProvider(() => void (closed = credentials.close()));
    const path = save(yamlOf(settings));
    const { credentials, token } = open(path);
    void token();
    await expect.poll(() => closed !== undefined, { interval: 1 }).toBe(true);
    await closed;
    expect(saved(path).refresh_token).toBe("r1");
  });

  test("that fails keeps the rotated token in memory, and saves its successor", async () => {
    const { settings, spent } = await countingProvider((count) => count === 1 && writeFileSync(path, "[mid-edit"));
    const path = save(yamlOf(settings));
    const { token, lines } = open(path);
    advance(0);
    expect(await token()).toBe("a1");
    expect(lines.filter((line) => line.startsWith("error"))).toEqual([expect.stringContaining("memory only")]);
    writeFileSync(path, yamlOf(settings));
    expect([await token(), spent(), saved(path).refresh_token]).toEqual(["a2", ["r0", "r1"], "r2"]);
  });

  test("that cannot be locked spends no refresh token, while a grant of its own carries on", async () => {
    const { settings, spent } = await countingProvider();
    const [external, own] = [settings, { ...settings, grant_type: "client_credentials", client_secret: "s" }].map(
      (each) => save(yamlOf(each)),
    );
    for (const path of [external, own]) writeFileSync(join(dirname(path), ".kc-lock.client.yaml$"), "");
    expect([(await failure(open(external).token())).code, spent()]).toEqual(["ConfigFileWriteFailedException", []]);
    expect(await open(own).token()).toBe("a1");
  });

  test("that is killed leaves the old file or the new, and no lock", async () => {
    const { settings } = await countingProvider();
    const padding = `# ${"x".repeat(900_000)}\n`;
    const path = save(padding + yamlOf(settings));
    const script = `
      import { watch } from "node:fs";
      import { createCredentials } from "@kc/oauth";
      const [path, folder] = process.argv.slice(1);
      const credentials = createCredentials();
      credentials.registerConfigFile("*", path);
      await credentials.token("${api}");
      watch(folder, () => console.log("writing"));
      for (;;) await credentials.token("${api}");`;
    for (const delay of [0, 2, 0, 6].slice(0, rounds(2, 4))) {
      const { child, ended } = startNode(["--input-type=module", "-e", script, path, dirname(path)]);
      await Promise.race([once(child.stdout, "data"), ended]);
      if (delay > 0) await sleep(delay);
      child.kill("SIGKILL");
      expect((await ended).stderr).toBe("");
      const { access_token, refresh_token } = saved(path);
      expect([readFileSync(path, "utf8").startsWith(padding), refresh_token]).toEqual([
        true,
        access_token.replace("a", "r"),
      ]);
    }
    await open(path).token();
    expect(readdirSync(dirname(path)).sort()).toEqual(["client.yaml"]);
  });
});
