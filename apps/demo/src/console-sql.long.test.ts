import { startDemo } from "#test-support/demo.js";
import { describeWith } from "#test-support/needs.js";
import { afterAll, beforeAll, expect, test } from "vitest";
import { column, expectSavedAsShown, linesOf, press, save, shows, useBrowser } from "./testing/console.js";

describeWith("chromium", "the SQL page", () => {
  const open = useBrowser();
  let demo;
  beforeAll(async () => void (demo = await startDemo(["--no-auth"])));
  afterAll(() => demo.stop());

  async function run(page, sql) {
    await page.getByLabel("Statement").fill(sql);
    await page.getByLabel("Statement").press("Control+Enter");
  }

  test("every example runs on the sample, and is saved as it is shown", async () => {
    const page = await open(`${demo.url}/#sql`);
    for (const [name, rows] of Object.entries({ Spread: 4, Slippage: 8, "Volume by sector": 3, "Daily returns": 20 })) {
      await press(page, name);
      await press(page, /^Run$/);
      await expect.poll(() => column(page, "Rows", 1)).toHaveLength(rows);
      await expectSavedAsShown(page);
    }
  });

  test("a link fills the editor and runs nothing, and a saved file is of the statement that ran", async () => {
    const page = await open(`${demo.url}/#sql`);
    const posts = [];
    page.on("request", (request) => request.method() === "POST" && posts.push(request.url()));
    const sql = "select length('a\nb') as size from trade limit 1500";
    await page.goto(`${demo.url}/#sql?${new URLSearchParams({ sql })}`);
    await page.reload();
    await shows(page, "bsize");
    expect([await page.getByLabel("Statement").inputValue(), posts]).toEqual([sql, []]);

    await press(page, /^Run$/);
    await shows(page, "The first 1,000 rows");
    await page.getByLabel("Statement").fill("select 2");
    await shows(page, "as it was last run");
    expect(linesOf(await save(page, "CSV"))).toEqual(["size", ...Array(1500).fill("3")]);
  });

  test("an error is marked at its place, and a long statement is cancelled", async () => {
    const page = await open(`${demo.url}/#sql`);
    await run(page, "select sym,\n  'é😀' as note, prise\nfrom trade");
    await expect.poll(() => page.locator("mark").allInnerTexts()).toEqual(["prise"]);
    expect(
      await page.getByLabel("Statement").evaluate((box) => box.value.slice(box.selectionStart, box.selectionEnd)),
    ).toBe("prise");

    await run(page, "select sum(a.price * b.price) from trade a, trade b");
    await shows(page, "Running");
    await Promise.all([page.waitForEvent("requestfailed"), press(page, "Cancel")]);
    await shows(page, "cancelled");
    await run(page, "select sym from instrument where false");
    await shows(page, "0 rows");
    expect(await page.locator(".data th").allInnerTexts()).toEqual([expect.stringContaining("sym")]);
  });
});
