import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "#test-support/browser.js";
import { failure } from "#test-support/http.js";
import { describeWith } from "#test-support/needs.js";
import { startOidc } from "#test-support/oidc.js";
import { tempDir } from "#test-support/temp.js";
import { startNode } from "../../shared/testing/process.js";
import { claimsOf, serveApi, setUp } from "../testing/outgoing.js";

describeWith("chromium", "signing in to oidc-provider in Chromium", () => {
  const quiet = { print: () => {} };
  let oidc, browser;
  beforeAll(async () => void ([oidc, browser] = await Promise.all([startOidc(), launchBrowser()])));
  afterAll(() => Promise.all([oidc.close(), browser.close()]));

  const spec = () => ({
    client_id: oidc.clientId,
    client_secret: oidc.clientSecret,
    auth_uri: oidc.endpoints().authorization,
    token_uri: oidc.endpoints().token,
    redirect_uris: ["http://localhost/callback"],
  });

  /** Goes through the provider's pages, and gives the text of the last. */
  async function signIn(url, user, { userCode = "", button = "Sign in" } = {}) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const press = (name) => Promise.all([page.waitForEvent("load"), page.getByRole("button", { name }).click()]);
    await page.goto(url);
    if (userCode) {
      await page.fill("[name=user_code]", userCode);
      await press("Continue");
      await press("Continue");
    }
    await page.fill("[name=username]", user);
    await page.fill("[name=password]", oidc.password);
    await press(button);
    return page.innerText("body");
  }

  test("the browser flow gives tokens that rotate, and an audience shares them", async () => {
    const [{ credentials, client }, api, proxied] = [setUp(), await serveApi(), await serveApi()];
    let lastPage;
    const options = { ...quiet, open: (url) => (lastPage = signIn(url, "trader")) };
    const overrides = { scope: "openid offline_access", prompt: "consent" };
    const login = await credentials.startLoginFlow(api.url, { web: spec() }, overrides, options);
    expect(await lastPage).toContain("You are signed in");
    expect((await client.get(api.url)).body).toBe(login.response.access_token);

    await credentials.grantAudience("iap", proxied.url, spec(), login);
    for (let round = 0; round < 2; round++) {
      for (const service of [api, proxied]) service.refused.add(await credentials.token(service.url));
      const [access] = await Promise.all([client.get(api.url), client.get(proxied.url)]);
      expect(claimsOf(access.body)).toMatchObject({ sub: "trader", aud: oidc.audience });
    }
    expect(claimsOf(await credentials.token(proxied.url))).toMatchObject({ sub: "trader", aud: oidc.clientId });
    expect(oidc.grants.refresh_token).toBe(5);
  });

  test("cancelling rejects with the provider's message", async () => {
    let lastPage;
    const options = { ...quiet, open: (url) => (lastPage = signIn(url, "trader", { button: "Cancel" })) };
    const error = await failure(setUp().credentials.startLoginFlow("api.test", spec(), {}, options));
    expect([error.message, await lastPage]).toEqual(Array(2).fill(expect.stringContaining("The user cancelled")));
  });

  test("the device flow finds its endpoint, and works for a public client", async () => {
    const { credentials } = setUp();
    const onCode = ({ verificationUri, userCode }) => signIn(verificationUri, "viewer", { userCode });
    const publicClient = { client_id: oidc.publicClientId, token_uri: oidc.endpoints().token };
    await credentials.startDeviceFlow("api.test", publicClient, {}, { ...quiet, onCode });
    expect(claimsOf(await credentials.token("https://api.test")).sub).toBe("viewer");
  });

  test("kc-login creates a file through the browser that BROWSER names, and then prints its token", async () => {
    const dir = tempDir();
    const [path, browserPath, opened] = ["client.yaml", "browser", "opened"].map((name) => join(dir, name));
    writeFileSync(browserPath, `#!/bin/sh\necho "$1" > ${opened}\n`, { mode: 0o755 });
    const args = [path, "--token-url", oidc.endpoints().token, "--client-id", oidc.publicClientId];
    const login = startNode(["dist/kc-login.js", ...args], { BROWSER: browserPath });
    await expect.poll(() => readFileSync(opened, "utf8")).toContain("\n");
    await signIn(readFileSync(opened, "utf8"), "admin");
    expect(await login.ended).toMatchObject({ status: 0, stdout: "", stderr: expect.stringContaining("Signed in") });
    expect(readFileSync(path, "utf8")).toMatch(/^format_version: 1\n.*external_token.*refresh_token: "/s);
    expect(statSync(path).mode & 0o777).toBe(0o600);
    const { stdout } = await startNode(["dist/kc-login.js", "--print-token", path]).ended;
    expect(claimsOf(stdout).sub).toBe("admin");
  });

  test("kc-login --device fills in a file that has empty tokens, and keeps its comments", async () => {
    const head = `# Desk A\noauth:\n  token_url: ${oidc.endpoints().token}\n  client_id: ${oidc.publicClientId}\n`;
    const path = join(tempDir({ file: `${head}  grant_type: external_token\n  access_token: "" # mine\n` }), "file");
    const login = startNode(["dist/kc-login.js", "--device", path]);
    await expect.poll(() => login.output.stderr).toContain("\n");
    const [, url, userCode] = /open (\S+) and enter the code (\S+)/.exec(login.output.stderr);
    await signIn(url, "viewer", { userCode });
    expect((await login.ended).status).toBe(0);
    expect(readFileSync(path, "utf8").replace(/"[\w.-]+"/g, "T")).toBe(
      `${head}  grant_type: external_token\n  access_token: T # mine\n  refresh_token: T\n`,
    );
  });
});
