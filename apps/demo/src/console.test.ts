import { exec } from "node:child_process";
import { readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { promisify } from "node:util";
import { describeWith } from "#test-support/needs.js";
import { tempDir } from "#test-support/temp.js";
import { tableFromIPC } from "apache-arrow";
import { expect, test } from "vitest";
import {
  addCondition,
  column,
  countOn,
  expectSavedAsShown,
  linesOf,
  press,
  save,
  shows,
  useBrowser,
} from "./testing/console.js";
import { readParquet } from "./testing/parquet.js";
import { start } from "./testing/start.js";

describeWith(["chromium", "curl"], "the console", () => {
  const open = useBrowser();

  test("a viewer selects, sorts, pages and saves by keyboard, and the URL keeps the view", async () => {
    const demo = await start([]);
    const page = await open(demo.url);
    await press(page, "quants / viewer");
    await shows(page, "Rows 1 to 500 of 250,000");

    await page.getByLabel("Value").fill("b");
    const suggested = () => page.locator("#suggestions option").evaluateAll((all) => all.map(({ value }) => value));
    await expect.poll(suggested).toEqual(["BARC", "BP"]);
    await addCondition(page, "sym", "is", "VOD");
    await addCondition(page, "size", "≥", "4000");
    await page.getByLabel("From").fill("2026-12-18 09:00");
    await page.getByLabel("From").press("Enter");
    const json = { table: "trade", where: { sym: "VOD", size: { gte: 4000 } }, from: "2026-12-18T09:00" };
    const { result: rows } = await demo.call("hdb/v1/query", { token: await demo.token("quants", "viewer"), json });
    await expect.poll(() => countOn(page)).toBe(rows.length);

    const linePixels = (canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((red, at) => at % 4 === 0 && data[at + 1] - red > 80).length;
    };
    const chart = page.getByRole("img", { name: "price by time" });
    await expect.poll(() => chart.locator("canvas").evaluate(linePixels)).toBeGreaterThan(500);

    const csv = await save(page, "CSV");
    expect(csv.name).toBe("trade_sym-VOD_size-gte-4000_from-2026-12-18T0900.csv");
    expect(
      linesOf(csv)
        .slice(1)
        .map((line) => line.split(",")[1]),
    ).toEqual(rows.map(({ time }) => time));
    expect([...csv.bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
    const arrow = await save(page, "Arrow");
    expect([extname(arrow.name), tableFromIPC(arrow.bytes).numRows]).toEqual([".arrows", rows.length]);
    const parquet = await save(page, "Parquet");
    expect((await readParquet(parquet.bytes)).map(({ price }) => price)).toEqual(rows.map(({ price }) => price));
    await press(page, "Copy as curl");
    await shows(
      page,
      `curl -fOJ --oauth2-bearer "$TOKEN" '${demo.url}/api/hdb/v1/export.csv' --json '{"table":"trade"`,
    );

    const [command] = /curl -fOJ.*'/.exec(await page.locator("body").innerText());
    const [cwd, TOKEN] = [tempDir(), await demo.token("quants", "viewer")];
    await promisify(exec)(command, { cwd, env: { PATH: process.env.PATH, TOKEN } });
    expect(readFileSync(join(cwd, csv.name), "utf8")).toBe(new TextDecoder().decode(csv.bytes));

    const grid = page.getByRole("group", { name: "Rows" });
    await grid.evaluate((element) => element.scrollTo(0, 2000));
    await press(page, "Next");
    await shows(page, "Rows 501 to");
    await expect.poll(() => grid.evaluate(({ scrollTop }) => scrollTop)).toBe(0);
    await press(page, "Sort by price");
    await shows(page, "Rows 1 to");
    await expectSavedAsShown(page);
    await press(page, "Last");
    const lastPrice = async () => Number((await column(page, "Rows", 4)).at(-1));
    await expect.poll(lastPrice).toBe(Math.max(...rows.map(({ price }) => price)));
    await page.reload();
    await expect.poll(lastPrice).toBe(Math.max(...rows.map(({ price }) => price)));
    await page.goBack();
    await shows(page, "Rows 1 to 500");

    await addCondition(page, "side", "is", "none");
    await shows(page, "No rows");
    await addCondition(page, "price", ">", "dear");
    await shows(page, "That did not work");
    await press(page, "Clear all");
    await shows(page, "of 250,000");
  });
});
