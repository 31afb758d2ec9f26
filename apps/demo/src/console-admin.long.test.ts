import { rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { accessEnv, spawnDemo, startDemo } from "#test-support/demo.js";
import { describeWith } from "#test-support/needs.js";
import { startOidc } from "#test-support/oidc.js";
import { freePort } from "#test-support/ports.js";
import { createTempDir, tempDir, writeFiles } from "#test-support/temp.js";
import { createCertificate } from "#test-support/tls.js";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { column, press, shows, useBrowser, visit } from "./testing/console.js";
import { start } from "./testing/start.js";

/** A job and an endpoint that wait until `gate/v1/open` is called. */
const GATE = `
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  export const work = () => opened.then(() => "x".repeat(400) + "the end");
  export function init({ context: { server, cron }, own }) {
    const common = { library: "gate", version: 1, returnType: "json", access: "public" };
    const echo = async (text) => (text === "slow" && (await opened), "got " + text);
    own(server.endpoints.upsert({ ...common, relativeUrl: "echo", targetFunc: echo }));
    own(server.endpoints.upsert({ ...common, relativeUrl: "open", targetFunc: () => open() }));
    own(cron.schedule({ name: "gated", func: ".gate.work", cron: "0 0 1 1 *" }));
    own(server.endpoints.upsert({ ...common, relativeUrl: "shut", targetFunc: () => new Response("{}", { status: 401 }) }));
    own(cron.schedule({ name: "broken", cron: "0 0 1 1 *", timezone: "Asia/Tokyo", func() {
      throw new Error("no close", { cause: new Error("feed is down") });
    } }));
    own(cron.schedule({ name: "circle", cron: "0 0 1 1 *", func() {
      const ring = { name: "ring" };
      return Object.assign(ring, { ring });
    } }));
    own(() => open());
  }`;

describeWith("chromium", "the console", () => {
  const open = useBrowser();
  let scratch, demo, admin;
  beforeAll(async () => {
    scratch = createTempDir();
    writeFiles(scratch.path, { "libs/gate.js": GATE, "libs/mine.js": "export const one = 1;" });
    demo = await startDemo(["--libs", "libs"], { cwd: scratch.path });
    admin = await demo.token("manager", "admin");
  });
  afterAll(async () => {
    await demo.call("gate/v1/open");
    await demo.stop();
    scratch.remove();
  });

  async function signedIn(account, url = demo.url, options) {
    const page = await open(url, options);
    await press(page, account);
    await shows(page, "Sign out");
    return page;
  }
  const reloadGate = () => demo.call("admin/v1/libraries/reload", { token: admin, json: { library: "gate" } });
  const asAdmin = (hash, options) => open(`${demo.url}/#${hash}`, { ...options, token: admin });

  test("a viewer is denied the admin pages", async () => {
    const page = await signedIn("quants / viewer", `${demo.url}/#endpoints`);
    for (const name of ["SQL", "Jobs", "Libraries", "Logging", "Grants"]) {
      await visit(page, name);
      await page.getByRole("heading", { name }).waitFor();
      await shows(page, "Access denied");
    }
  });

  test("a grant is checked before it is added, and revoked only once that is confirmed", async () => {
    const outsider = await signedIn("risk / trader");
    await shows(outsider, "No tables to show");

    const page = await asAdmin("grants");
    const remarkOn = (name) => expect.poll(() => page.locator(`#${name}-remark`).allInnerTexts());
    await press(page, "Add grant");
    await remarkOn("tenant").toEqual(["Name a tenant."]);
    await page.getByLabel("Tenant").fill("x".repeat(2000));
    await page.getByLabel("Groups").fill("trader, audit");
    await press(page, "Add grant");
    await press(page, "Add it anyway");
    await remarkOn("tenant").toEqual([expect.stringMatching(/^This is longer than/)]);
    await page.getByLabel("Tenant").fill("Risk");
    await page.getByLabel("Groups").fill("trader viewer");
    await press(page, "Add grant");
    await remarkOn("tenant").toEqual([expect.stringContaining("Did you mean risk?")]);
    await remarkOn("groups").toEqual([expect.stringContaining("one group")]);
    await page.getByLabel("Groups").fill("trader, audit");
    await page.getByLabel("Tenant").fill("risk");
    await expect.poll(() => page.locator("#tables option[value=quote]").count()).toBe(1);
    for (const [table, warning] of [
      ["quote, trade", /one table/],
      ["qoute", /no table qoute/],
    ]) {
      await page.getByLabel("Table").fill(table);
      await press(page, "Add grant");
      await remarkOn("table").toEqual([expect.stringMatching(warning)]);
    }
    expect(await column(page, "Grants", 1)).toHaveLength(3);
    await press(page, "Add it anyway");
    await shows(page, "may read the table qoute");
    await page.getByRole("button", { name: "Revoke risk trader audit" }).dblclick();
    await expect
      .poll(() => page.getByRole("dialog").innerText())
      .toContain("trader and audit of risk may read the table qoute");
    expect(await column(page, "Grants", 1)).toHaveLength(4);
    await page.getByRole("dialog").getByRole("button", { name: "Revoke" }).dblclick();
    await expect.poll(() => column(page, "Grants", 4)).toEqual(Array(3).fill("every table"));

    await page.keyboard.press("Escape");
    await page.getByLabel("Table").fill("quote");
    await press(page, "Add grant");
    await shows(outsider, "bsize");
    await press(page, "Revoke risk trader audit");
    await press(page.getByRole("dialog"), "Revoke");
    await shows(outsider, "No tables to show");
  });

  test("a library shows its true state as it is broken, mended, deleted or slow to start", async () => {
    const page = await asAdmin("libraries");
    const stateOf = (name) =>
      expect.poll(() => page.locator(`tr:has(strong:text-is("${name}")) .badge`).allInnerTexts());
    await press(page, "Reload hdb");
    await stateOf("hdb").toEqual(["reloaded"]);
    const file = join(scratch.path, "libs", "mine.js");
    writeFileSync(file, "throw new Error('half-written');");
    await shows(page, "failed: old code is serving");
    await page.reload();
    await expect.poll(async () => (await column(page, "Libraries", 5))[0]).toContain("half-written");
    await press(page, "Reload mine");
    writeFileSync(file, "export const one = 2;");
    await stateOf("mine").toEqual(["reloaded"]);
    expect(await page.locator("main").innerText()).not.toContain("half-written");
    rmSync(file);
    await stateOf("mine").toEqual(["deleted: old code is serving"]);
    await press(page, "Unload mine");
    await stateOf("mine").toEqual([]);

    const slow =
      'export const init = () => new Promise((end) => (process.once("SIGUSR2", end), console.log("in init")));';
    writeFiles(scratch.path, { "libs/slow.js": slow });
    await expect.poll(demo.output).toContain("in init");
    await stateOf("slow").toEqual(["loading"]);
    demo.child.kill("SIGUSR2");
    await stateOf("slow").toEqual(["loaded"]);
  });

  test("a job shows that it is running, that a run was skipped, and its whole result, and a reload keeps its history", async () => {
    await reloadGate();
    const page = await asAdmin("jobs?job=gated");
    await press(page, "Run now");
    await page.getByRole("heading", { name: "gated running" }).waitFor();
    await press(page, "Run now");
    await shows(page, "gated was not started");
    await demo.call("gate/v1/open");
    await expect.poll(() => column(page, "Runs", 2)).toEqual(["succeeded", "skipped"]);
    await page.getByTitle("Open in full").press("Enter");
    await expect.poll(() => page.getByRole("dialog").innerText()).toContain("the end");

    await reloadGate();
    await page.reload();
    await expect.poll(() => column(page, "Runs", 2)).toEqual(["succeeded", "skipped"]);
  });

  test("a job shows its zone, its failure's cause and a circular result, and is paused and resumed", async () => {
    const page = await asAdmin("jobs?job=broken");
    await press(page, "Run now");
    await shows(page, "no close. Caused by: feed is down");
    await shows(page, "0 0 1 1 * in Asia/Tokyo · failing");
    await press(page, "circle");
    await press(page, "Run now");
    await shows(page, "Circular");
    await press(page, /^Pause$/);
    await shows(page, "0 0 1 1 * · paused");
    await press(page, "Resume");
    await page.getByRole("heading", { name: "circle", exact: true }).waitFor();
  });

  test("a link to an endpoint replaces what was typed, and an endpoint's own 401 is shown", async () => {
    const link = `${demo.url}/#endpoints?endpoint=api/gate/v1/echo&.text=`;
    const page = await open(`${link}first`, { token: admin });
    for (const text of ["second", "second"]) {
      await page.getByLabel("text").fill("typed");
      await page.goto(link + text);
      await expect.poll(() => page.getByLabel("text").inputValue()).toBe(text);
    }
    await press(page, "Send");
    await shows(page, "got second");
    await press(page, "gate/v1/shut");
    await press(page, "Send");
    await expect.poll(() => page.locator(".badge.bad").allInnerTexts()).toEqual(["401"]);
    await shows(page, "Sign out");
  });

  test("another administrator's grant appears, and its long names leave Revoke on the screen", async () => {
    const page = await asAdmin("grants");
    await shows(page, "Revoke");
    const grant = {
      resource: "database",
      databaseName: "analytics",
      tenant: "far",
      groups: ["g".repeat(200), "h".repeat(200)],
    };
    const added = await demo.request("api/v2/admin/grants", { token: admin, json: [{ ...grant, actions: ["read"] }] });
    const { x, width } = await page.getByRole("button", { name: "Revoke far" }).boundingBox();
    expect(x + width).toBeLessThan(page.viewportSize().width);
    await demo.request(`api/v2/admin/grants/${(await added.json())[0].id}`, { token: admin, method: "DELETE" });
  });

  test("through a freeze and a restart there is one notice, and each page recovers with what was typed", async () => {
    const args = ["--state", tempDir(), "--port", String(await freePort())];
    const first = await start(args);
    const token = await first.token("manager", "admin");
    const [logging, grants] = await Promise.all(
      ["logging", "grants"].map((name) => open(`${first.url}/#${name}`, { token })),
    );
    const notices = (count) =>
      Promise.all([logging, grants].map((page) => expect.poll(() => page.locator(".note").count()).toBe(count)));
    await grants.getByLabel("Tenant").fill("half-typed");
    await first.call("admin/v1/log/level", { token, json: { level: "ERROR" } });
    await logging.getByRole("button", { name: "ERROR", pressed: true }).waitFor();

    first.child.kill("SIGSTOP");
    await notices(1).finally(() => first.child.kill("SIGCONT"));
    await notices(0);
    await first.stop();
    await notices(1);
    await start(args);
    await notices(0);
    await logging.getByRole("button", { name: "INFO", pressed: true }).waitFor();
    expect(await grants.getByLabel("Tenant").inputValue()).toBe("half-typed");
  });

  test("a check that found damage is not green", async () => {
    truncateSync(join(scratch.path, ".kc-demo", "sample-hdb", "2026.12.14", "quote", "asize"), 100);
    const page = await asAdmin("jobs?job=hdb-check");
    await press(page, "Run now");
    await expect.poll(() => page.locator(".badge.bad").allInnerTexts()).toContain("found problems");
  });

  test("the log level can be set", async () => {
    const page = await asAdmin("logging");
    await press(page, "DEBUG");
    await page.getByRole("button", { name: "DEBUG", pressed: true }).waitFor();
    expect(demo.output()).toContain("Level: DEBUG");
  });

  test("an endpoint is tried in any of its formats, with a JSON body, and only the newest answer shows", async () => {
    await reloadGate();
    const page = await asAdmin("endpoints");
    await page.getByLabel("table").fill("instrument");
    await page.getByLabel("Format").selectOption("csv");
    await press(page, "Send");
    await shows(page, "VOD,Vodafone Group");
    await page.reload();
    expect(await page.getByLabel("table").inputValue()).toBe("instrument");

    await press(page, "hdb/v1/export");
    await page.getByLabel("Method").selectOption("POST");
    await page.getByLabel("JSON body").fill('{ "table": "trade" }');
    await press(page, "Send");
    await shows(page, "Only the first 50,000 bytes were read");

    await press(page, "gate/v1/echo");
    await page.getByLabel("text").fill("slow");
    await press(page, "Send");
    await shows(page, "Waiting for the answer");
    await page.getByLabel("text").fill("quick");
    const [abandoned] = await Promise.all([page.waitForEvent("requestfailed"), press(page, "Send")]);
    expect(abandoned.url()).toContain("text=slow");
    await shows(page, "got quick");
  });

  test("at 400 pixels the header is small, and no page has a button off to the right", async () => {
    const page = await asAdmin("data", { viewport: { width: 400, height: 800 } });
    expect((await page.getByRole("banner").boundingBox()).height).toBeLessThan(100);
    const pages = {
      Data: "Rows 1 to",
      SQL: "instrument",
      Endpoints: "Send",
      Jobs: "Run now",
      Libraries: "Reload",
      Logging: "TRACE",
      Grants: "Revoke",
    };
    for (const [name, text] of Object.entries(pages)) {
      await visit(page, name);
      await shows(page, text);
      const hidden = await page
        .locator("a, input, select, button:not(.data table *)")
        .evaluateAll((all) => all.filter((one) => one.getBoundingClientRect().right > 400).map((one) => one.outerHTML));
      expect(hidden, name).toEqual([]);
    }
  });

  test("someone signs out and in as another, by the name localhost", async () => {
    const page = await signedIn("quants / viewer", `${demo.url.replace("127.0.0.1", "localhost")}/#endpoints`);
    await press(page, "Sign out");
    await press(page, "quants / trader");
    await shows(page, "quants · trader");
  });

  test.each([
    ["names another issuer", (issuer) => `&iss=${issuer.replace("quants", "risk")}`],
    ["names no issuer, though its provider always does", () => ""],
  ])("a reply to sign-in that %s is refused, and its code goes nowhere", async (_, issuerPart) => {
    const page = await open(demo.url);
    const posts = [];
    page.on("request", (request) => request.method() === "POST" && posts.push(request.url()));
    await page.route("**/oidc/quants/auth?*", (route) => {
      const state = new URL(route.request().url()).searchParams.get("state");
      const location = `${demo.url}/?code=abc&state=${state}${issuerPart(`${demo.url}/oidc/quants`)}`;
      return route.fulfill({ status: 303, headers: { location } });
    });
    await press(page, "quants / viewer");
    await shows(page, "It was refused");
    expect(posts).toEqual([]);
  });

  test("over TLS with an outside provider, a link survives sign-in, a download works, and an expired token is explained", async () => {
    const tls = await createCertificate();
    const port = await freePort();
    const oidc = await startOidc({ tls, redirectUris: [`https://127.0.0.1:${port}/`] });
    onTestFinished(oidc.close);
    const cwd = tempDir({ "cert.pem": tls.cert, "key.pem": tls.key });
    const env = {
      ...accessEnv(oidc),
      NODE_EXTRA_CA_CERTS: join(cwd, "cert.pem"),
      KC_CONSOLE_CLIENT_ID: oidc.publicClientId,
      KC_CONSOLE_AUTH_PARAMS: "audience=https://api.example",
    };
    const own = await start(["--port", String(port), "--tls-cert", "cert.pem", "--tls-key", "key.pem"], { cwd, env });
    const options = { ignoreHTTPSErrors: true, otherOrigins: [new URL(oidc.issuer()).origin] };
    const page = await open(`${own.url}/#data?table=instrument&sort=sym&order=desc`, options);

    await page.getByText("Use a token").click();
    await page.getByLabel("Access token").fill(admin);
    await press(page, "Use token");
    await shows(page, "Invalid issuer in token");

    const [asked] = await Promise.all([page.waitForRequest(/\/auth\?/), press(page, oidc.issuer("manager"))]);
    expect(new URL(asked.url()).searchParams.get("audience")).toBe("https://api.example");
    await page.getByLabel("User").fill("admin");
    await page.getByLabel("Password").fill(oidc.password);
    await press(page, "Sign in");
    await expect.poll(() => column(page, "Rows", 1)).toEqual(["VOD", "LLOY", "BP", "BARC"]);
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save as CSV")]);
    expect(await download.failure()).toBeNull();

    oidc.tokenSeconds = 2;
    await press(page, "Sign out");
    await press(page, oidc.issuer("manager"));
    await shows(page, "expired");
    oidc.tokenSeconds = 3600;
    await press(page, oidc.issuer("manager"));
    await expect.poll(() => column(page, "Rows", 1)).toEqual(["VOD", "LLOY", "BP", "BARC"]);
  });
});

test.each(["state=1", "https://api.example"])("KC_CONSOLE_AUTH_PARAMS=%s stops the start", async (text) => {
  const { exited, output } = spawnDemo([], { env: { AUTH_TYPE: "oauth", KC_CONSOLE_AUTH_PARAMS: text } });
  expect(await exited).toBe(1);
  expect(output()).toContain("KC_CONSOLE_AUTH_PARAMS");
});
