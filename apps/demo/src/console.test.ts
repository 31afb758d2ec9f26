import { readFileSync } from "node:fs";
import { join } from "node:path";
import { launchBrowser } from "#test-support/browser.js";
import { accessEnv, startDemo } from "#test-support/demo.js";
import { describeWith } from "#test-support/needs.js";
import { startOidc } from "#test-support/oidc.js";
import { tempDir } from "#test-support/temp.js";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";

describeWith("chromium", "the console", () => {
  let browser, demo;
  beforeAll(async () => void ([browser, demo] = await Promise.all([launchBrowser(), startDemo([])])));
  afterAll(() => Promise.all([browser?.close(), demo?.stop()]));

  /** A new tab, whose test fails if a script throws or anything is asked of another origin. */
  async function open(url) {
    const page = await browser.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => new URL(request.url()).origin === url || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  }

  const press = (page, name) => page.getByRole("button", { name }).press("Enter");
  const visit = (page, name) => page.getByRole("link", { name }).press("Enter");
  const shows = (page, text) => expect.poll(() => page.locator("body").innerText()).toContain(text);
  const column = (page, table, number) =>
    page.locator(`table[aria-label=${table}] td:nth-child(${number})`).allInnerTexts();

  async function signedIn(account, url = demo.url) {
    const page = await open(url);
    await press(page, account);
    await shows(page, "Sign out");
    return page;
  }

  test("a viewer browses, charts and saves a table by keyboard, and is denied the admin pages", async () => {
    const page = await signedIn("quants / viewer");
    await shows(page, "Rows 1 to 500");
    await page.getByLabel("Symbol").fill("VOD");
    await page.getByLabel("Symbol").press("Enter");
    await expect.poll(async () => [...new Set(await column(page, "Rows", 3))]).toEqual(["VOD"]);

    const chart = page.getByRole("img", { name: "price by time" });
    const linePixels = (canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((red, at) => at % 4 === 0 && data[at + 1] - red > 80).length;
    };
    await expect.poll(() => chart.locator("canvas").evaluate(linePixels)).toBeGreaterThan(500);

    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save as CSV")]);
    expect(readFileSync(await download.path(), "utf8")).toMatch(/^date,time,sym,price,size,side\r?\n.*VOD/);
    await press(page, "Next");
    await shows(page, "Rows 501 to");
    await page.getByLabel("Symbol").fill("none");
    await press(page, "Filter");
    await shows(page, "No rows");

    await visit(page, "Endpoints");
    await page.getByLabel("table").fill("instrument");
    await press(page, "Send");
    await shows(page, '"name": "Vodafone Group"');

    for (const name of ["Jobs", "Libraries", "Logging", "Grants"]) {
      await visit(page, name);
      await page.getByRole("heading", { name }).waitFor();
      await shows(page, "Access denied");
    }
  });

  test("the administrator adds and revokes a grant, reloads a library, runs a job and sets the log level", async () => {
    const outsider = await signedIn("risk / trader");
    await shows(outsider, "No tables to show");

    const page = await signedIn("manager / admin");
    await visit(page, "Grants");
    await page.getByLabel("Tenant").fill("risk");
    await page.getByLabel("Groups").fill("trader, audit");
    await page.getByLabel("Table").fill("quote");
    await press(page, "Add grant");
    await shows(page, "trader, audit");
    await outsider.reload();
    await shows(outsider, "bsize");
    await press(page, "Revoke risk trader audit");
    await shows(page, "Grant revoked");
    await press(outsider, "Next");
    await shows(outsider, "Access denied");

    await visit(page, "Libraries");
    await press(page, "Reload hdb");
    await shows(page, "Reloaded hdb");
    await expect.poll(demo.output).toContain("Force reloading library [ Library: hdb ]");

    await visit(page, "Jobs");
    await press(page, "hdb-check");
    await page.getByRole("heading", { name: "hdb-check" }).waitFor();
    await press(page, "Run now");
    await expect.poll(() => column(page, "Runs", 2)).toContain("succeeded");

    await visit(page, "Logging");
    await press(page, "DEBUG");
    await page.getByRole("button", { name: "DEBUG", pressed: true }).waitFor();
  });

  test("someone signs out and in as another, by the name localhost", async () => {
    const page = await signedIn("quants / viewer", demo.url.replace("127.0.0.1", "localhost"));
    await press(page, "Sign out");
    await press(page, "quants / trader");
    await shows(page, "quants · trader");
  });

  test("markup in a symbol shows as text, and a long keeps its digits", async () => {
    const dir = tempDir();
    const markup = '<img src="x" onerror="document.title=1">';
    const rows = [1n, 2n, 3n].map((step) => ({ sym: markup, id: 9007199254740992n + step }));
    await writeSplayed(join(dir, "odd"), k.table(rows, { sym: "symbol" }));
    const own = await startDemo(["--no-auth", "--hdb", dir]);
    onTestFinished(own.stop);

    const page = await open(own.url);
    await expect.poll(() => column(page, "Rows", 1)).toEqual([markup, markup, markup]);
    expect(await column(page, "Rows", 2)).toEqual(rows.map(({ id }) => String(id)));
    expect(await page.locator(".chart").innerText()).toContain(markup);
    expect(await page.locator("main img").count()).toBe(0);
  });

  test("with the user's own provider, a bad token is explained and sign-in goes to that provider", async () => {
    const oidc = await startOidc();
    onTestFinished(oidc.close);
    const own = await startDemo([], { env: { ...accessEnv(oidc), KC_CONSOLE_CLIENT_ID: oidc.publicClientId } });
    onTestFinished(own.stop);
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(own.url);

    await page.getByText("Use a token").click();
    await page.getByLabel("Access token").fill(await demo.token("manager", "admin"));
    await press(page, "Use token");
    await shows(page, "Invalid issuer in token");

    await press(page, oidc.issuer("manager"));
    await page.getByLabel("User").fill("admin");
    await page.getByLabel("Password").fill(oidc.password);
    await press(page, "Sign in");
    await shows(page, "Rows 1 to 500");
  });
});
