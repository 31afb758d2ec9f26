// Drives the console in Chromium, by keyboard where it can.
import { readFileSync } from "node:fs";
import { launchBrowser } from "#test-support/browser.js";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

export const press = (page, name) => page.getByRole("button", { name }).press("Enter");
export const visit = (page, name) => page.getByRole("link", { name }).press("Enter");
export const shows = (page, text) => expect.poll(() => page.locator("body").innerText()).toContain(text);
export const column = (page, table, number) =>
  page.locator(`table[aria-label=${table}] td:nth-child(${number})`).allInnerTexts();

export const countOn = async (page) =>
  Number(/ of ([\d,]+)/.exec(await page.locator(".data strong").innerText())?.[1].replaceAll(",", ""));

export async function save(page, format) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, `Save as ${format}`)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** The decoder drops a byte-order mark. */
export const linesOf = ({ bytes }) => new TextDecoder().decode(bytes).trim().split(/\r?\n/);
export const settled = (page) => expect.poll(() => page.locator("[aria-busy=true], .spinner").count()).toBe(0);

/** Checks that a saved CSV file has the grid's columns, begins with its rows, and is as long as the page says. */
export async function expectSavedAsShown(page, file) {
  await settled(page);
  const [header, ...lines] = linesOf(file ?? (await save(page, "CSV")));
  const shown = await page
    .locator("table[aria-label=Rows] tbody tr")
    .evaluateAll((rows) => rows.map(({ cells }) => [...cells].map(({ textContent }) => textContent)));
  const titles = await page
    .locator("table[aria-label=Rows] tr:first-child td")
    .evaluateAll((cells) => cells.map(({ dataset }) => dataset.title));
  // The grid has seven digits of a float, and the times of its own zone.
  const meaning = (text) =>
    /^[\d-]{10}T/.test(text)
      ? `${Date.parse(text)} ${Number(/\.\d+/.exec(text))}`
      : /^-?\d+(\.\d+)?$/.test(text)
        ? Number(text).toPrecision(7)
        : text;
  expect(header.split(",")).toEqual(titles);
  expect(lines.slice(0, shown.length).map((line) => line.split(",").map(meaning))).toEqual(
    shown.map((row) => row.map(meaning)),
  );
  expect(lines).toHaveLength((await countOn(page)) || shown.length);
}

export async function type(page, label, text) {
  await page.getByLabel(label).fill(text);
  await page.getByLabel(label).press("Enter");
}

export async function addCondition(page, name, operator, value) {
  await page.getByLabel("Column").selectOption(name);
  await page.getByLabel("Operator").selectOption({ label: operator });
  await page.getByLabel("Value").fill(value);
  await press(page, "Add condition");
}

/** Starts a browser for the suite. A tab's test fails if a script throws, or asks anything of an origin not listed. */
export function useBrowser() {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  return async function open(url, { otherOrigins = [], token, ...options } = {}) {
    const page = await browser.newPage(options);
    const origins = [new URL(url).origin, ...otherOrigins];
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      const hasToken = /eyJ[\w-]+\.eyJ/.test(request.url());
      if (hasToken || !origins.includes(new URL(request.url()).origin)) faults.push(request.url());
    });
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    // A token saves a test that is not about sign-in from the trip to the provider.
    if (token) await page.addInitScript((value) => sessionStorage.setItem("kc-token", value), token);
    await page.goto(url);
    return page;
  };
}
