import { cpSync, renameSync } from "node:fs";
import { join } from "node:path";
import { describeWith, sharedPath } from "#test-support/needs.js";
import { tempDir } from "#test-support/temp.js";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";
import { expect, test } from "vitest";
import { addCondition, column, countOn, press, save, shows, useBrowser } from "./testing/console.js";
import { start } from "./testing/start.js";

async function dragOverChart(page, from, to) {
  const { x, y, width, height } = await page.locator("[aria-busy=false] > .chart .u-over").boundingBox();
  await page.mouse.move(x + width * from, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width * to, y + height / 2, { steps: 4 });
  await page.mouse.up();
}

describeWith("chromium", "the Data page", () => {
  const open = useBrowser();

  test("markup shows as text, a long keeps its digits, and a refused download is explained", async () => {
    const dir = tempDir();
    const markup = '<img src="x" onerror="document.title=1">';
    const ids = [1n, 2n, 3n].map((step) => 2n ** 53n + step);
    const odd = { sym: k.symbol(ids.map(() => markup)), id: k.long(ids), time: k.time(["09:00", "10:00", "11:00"]) };
    await writeSplayed(join(dir, "odd"), k.table({ ...odd, price: k.float([20.150000000000002, 1, 2]) }));
    const page = await open((await start(["--no-auth", "--hdb", dir])).url);
    await expect.poll(() => column(page, "Rows", 1)).toEqual([markup, markup, markup]);
    expect(await column(page, "Rows", 2)).toEqual(ids.map(String));
    expect(await column(page, "Rows", 4)).toEqual(["20.15", "1", "2"]);
    expect(String((await save(page, "CSV")).bytes)).toContain("20.150000000000002");
    expect(await page.locator(".chart").innerText()).toContain(markup);
    expect(await page.locator("main img").count()).toBe(0);

    await dragOverChart(page, 0.3, 0.7);
    await expect.poll(() => column(page, "Rows", 3)).toEqual(["10:00:00.000"]);
    await page.route("**/download/*", (route) => route.continue({ postData: "table=gone" }));
    await press(page, "Save as CSV");
    await shows(page, "Nothing was saved: There is no table gone");
  });

  test("the last page of a large sorted selection has the right rows, and the server is not asked to hold the rest", async () => {
    const dir = tempDir();
    const count = 1_000_503;
    await writeSplayed(join(dir, "long"), k.table({ n: new Float64Array(count).map((_, row) => (row + 7) % count) }));
    const page = await open(`${(await start(["--no-auth", "--hdb", dir])).url}/#data?sort=n`);
    await shows(page, "Rows 1 to 500");
    const [request] = await Promise.all([page.waitForRequest("**/query"), press(page, "Last")]);
    expect(request.postDataJSON().offset).toBe(0);
    await expect.poll(() => column(page, "Rows", 1)).toEqual(["1000500", "1000501", "1000502"]);
    await press(page, "Previous");
    const previous = Array.from({ length: 500 }, (_, row) => String(1_000_000 + row));
    await expect.poll(() => column(page, "Rows", 1)).toEqual(previous);
  });

  test("times of day are charted across their partitions' dates", async () => {
    const root = tempDir();
    const table = k.table({ time: k.timespan(["09:00:00", "12:00:00", "15:00:00"]), price: k.float([1, 2, 3]) });
    for (const day of ["2026.01.01", "2026.01.02"]) await writeSplayed(join(root, day, "trade"), table, { root });
    const page = await open((await start(["--no-auth", "--hdb", root])).url);
    await dragOverChart(page, 0.15, 0.85);
    await expect.poll(() => column(page, "Rows", 3)).toEqual(["3", "1"]);
  });

  test("a stored date is an axis, and times of day from several stored dates are not drawn over each other", async () => {
    const root = tempDir();
    const date = k.date(["2026-01-01", "2026-01-01", "2026-01-05", "2026-01-09"]);
    const [time, price] = [k.time(["09:00", "10:00", "09:30", "11:00"]), k.float([1, 2, 3, 4])];
    await writeSplayed(join(root, "daily"), k.table({ date, price }));
    await writeSplayed(join(root, "ticks"), k.table({ date, time, price }));
    const page = await open((await start(["--no-auth", "--hdb", root])).url);
    await dragOverChart(page, 0.3, 0.7);
    await expect.poll(() => column(page, "Rows", 2)).toEqual(["3"]);
    expect(
      String((await save(page, "CSV")).bytes)
        .trim()
        .split(/\r?\n/),
    ).toEqual(["date,price", "2026-01-05,3"]);

    await press(page, "ticks");
    await shows(page, "Add a condition for one date");
    await addCondition(page, "date", "is", "2026-01-01");
    await page.getByRole("img", { name: "price by time" }).waitFor();
  });
});

describeWith(["chromium", "test data"], "the Data page on real databases", () => {
  const open = useBrowser();
  const disk = (name) => sharedPath("kdb", "disk", name);
  const serve = async (dir) => open((await start(["--no-auth", "--hdb", dir])).url);

  test("the chart spans a whole day, names what it leaves out, and a drag narrows the selection", async () => {
    const page = await serve(disk("ipc-compressed-hdb"));
    await shows(page, "of 196,519");
    await shows(page, "Left out");
    await dragOverChart(page, 0.5, 0.6);
    await expect.poll(() => page.getByLabel("From").inputValue()).toMatch(/^2015-01-07T05:/);
    await expect.poll(() => countOn(page)).toSatisfy((count) => count > 10_000 && count < 30_000);
    expect(
      String((await save(page, "CSV")).bytes)
        .trim()
        .split("\n"),
    ).toHaveLength((await countOn(page)) + 1);
  });

  test.each([
    ["flights-hdb", "No chart. The table has no column with one quantity"],
    ["gzip-hdb", "No chart. Every selected row has the same date"],
    ["small", "No chart. The table has no time column"],
    ["short-sym-hdb", "problems with flights"],
    ["empty-hdb", "settlement_group_id"],
  ])("%s shows %j", async (name, text) => {
    await shows(await serve(disk(name)), text);
  });

  test("a long cell opens in full", async () => {
    const page = await serve(disk("anymap-hdb"));
    await page.getByTitle("Open in full").first().press("Enter");
    await expect.poll(() => page.getByRole("dialog").innerText()).toContain("209588");
  });

  test("a new partition appears", async () => {
    const dir = tempDir();
    cpSync(disk("monthly-hdb"), dir, { recursive: true });
    const page = await serve(dir);
    await shows(page, "of 150");
    cpSync(join(dir, "2000.05"), join(dir, "incoming"), { recursive: true });
    renameSync(join(dir, "incoming"), join(dir, "2000.06"));
    await page.request.post(new URL("api/admin/v1/jobs/run", page.url()).href, { data: { job: "hdb-refresh" } });
    await shows(page, "of 180");
  });
});
