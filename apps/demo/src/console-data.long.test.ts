import { cpSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { startDemo } from "#test-support/demo.js";
import { describeWith, sharedPath } from "#test-support/needs.js";
import { tempDir } from "#test-support/temp.js";
import { writePartition } from "@kc/hdb";
import { k } from "@kc/kdb";
import { writeSplayed } from "@kc/kdb/disk";
import { afterAll, beforeAll, expect, test } from "vitest";
import {
  addCondition,
  column,
  countOn,
  expectSavedAsShown,
  linesOf,
  press,
  save,
  settled,
  shows,
  type,
  useBrowser,
} from "./testing/console.js";
import { startFollowing, trades } from "./testing/feed.js";
import { start } from "./testing/start.js";

async function placeOnChart(page) {
  await settled(page);
  await page.locator(".chart").scrollIntoViewIfNeeded();
  // New bars replace the plot, so it is found and measured in one step.
  const measure = () => page.evaluate(() => document.querySelector(".chart .u-over")?.getBoundingClientRect().toJSON());
  let box;
  await expect.poll(async () => (box = await measure())?.width).toBeTruthy();
  const { x, y, width, height } = box;
  return (share) => ({ x: x + width * share, y: y + height / 2 });
}

async function dragOverChart(page, from, to) {
  const [start, end] = [from, to].map(await placeOnChart(page));
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(end.x, end.y, { steps: 4 });
  await page.mouse.up();
}

const valuesIn = (page) => Object.fromEntries(new URLSearchParams(page.url().split("?")[1]));
const focused = (page) => page.evaluate(() => document.activeElement.closest("label, button")?.textContent);

describeWith("chromium", "the Data page on the sample", () => {
  const open = useBrowser();
  let demo;
  beforeAll(async () => void (demo = await startDemo(["--no-auth"])));
  afterAll(() => demo.stop());
  async function view(values, options) {
    const page = await open(`${demo.url}/#data?${new URLSearchParams({ table: "trade", ...values })}`, options);
    await shows(page, "Rows 1 to");
    return page;
  }

  test("a click on Save takes the time that was just typed, and the sort, while the count is still loading", async () => {
    const page = await view({ from: "2026-12-18", sort: "size", order: "desc" });
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await page.route("**/query", async (route) => (await released, route.continue()));
    await page.getByLabel("To (excluded)").fill("2026-12-18 08:30");
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByLabel("Save as CSV").click()]);
    release();
    await expect.poll(() => countOn(page)).toBeLessThan(5000);
    await expectSavedAsShown(page, { bytes: readFileSync(await download.path()) });
  });

  test("a drag to an edge keeps that end of the range", async () => {
    const range = { from: "2026-12-18T09:00:07", to: "2026-12-18T15:00:07" };
    const page = await view(range);
    await dragOverChart(page, 0.5, 1.02);
    await expect.poll(() => valuesIn(page)).toMatchObject({ from: expect.stringMatching(/T1[12]:/), to: range.to });
    await expect.poll(() => countOn(page)).toBeLessThan(30_000);
    await settled(page);
    await page.goBack();
    await expect.poll(() => countOn(page)).toBeGreaterThan(30_000);
    await dragOverChart(page, 0.5, -0.02);
    await expect.poll(() => valuesIn(page)).toMatchObject({ from: range.from, to: expect.stringMatching(/T1[12]:/) });
  });

  test("at 400 pixels every column of a trade shows, and a finger zooms", async () => {
    const page = await view(
      { from: "2026-12-18" },
      { viewport: { width: 400, height: 800 }, hasTouch: true, isMobile: true },
    );
    const last = await page.locator(".data td").nth(5).boundingBox();
    expect(last.x + last.width).toBeLessThan(400);
    const at = await placeOnChart(page);
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...shares) => session.send("Input.dispatchTouchEvent", { type, touchPoints: shares.map(at) });
    await touch("touchStart", 0.3);
    for (const share of [0.4, 0.5, 0.6]) await touch("touchMove", share);
    await touch("touchEnd");
    await expect.poll(() => countOn(page)).toSatisfy((count) => count > 12_000 && count < 18_000);
  });

  test("a condition does what was meant, or the page says why it finds nothing", async () => {
    const page = await view({});
    for (const empty of ["", " "]) await addCondition(page, "price", ">", empty);
    expect(valuesIn(page).where).toBeUndefined();
    await addCondition(page, "sym", "is", "vod, BP");
    await press(page, "Use VOD");
    await expect.poll(() => valuesIn(page).where).toBe('{"sym":{"in":["VOD","BP"]}}');
    await type(page, "From", "2026-12-17");
    await type(page, "To (excluded)", "2026-12-17");
    await press(page, "Show that whole day");
    await expect.poll(async () => new Set(await column(page, "Rows", 1))).toEqual(new Set(["2026-12-17"]));
    expect(new Set(await column(page, "Rows", 3))).toEqual(new Set(["VOD", "BP"]));
  });

  test("the focus, the range and the chart's colours follow the reader", async () => {
    const page = await view({ where: '{"sym":"VOD","side":"buy"}' });
    await type(page, "From", "2026-12-18");
    await expect.poll(() => countOn(page)).toBeLessThan(10_000);
    expect(await focused(page)).toBe("From");
    await press(page, "Remove sym is VOD");
    await expect.poll(() => focused(page)).toContain("side is buy");
    await press(page, "Last");
    await expect.poll(() => page.getByRole("button", { name: "Last" }).isDisabled()).toBe(true);
    expect(await focused(page)).toBe("Last");
    await press(page, "instrument");
    await shows(page, "of 4");
    await press(page, "quote");
    await shows(page, "of 50,000");

    const brightPixels = () =>
      page.locator(".chart canvas").evaluate((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((red, at) => at % 4 === 0 && red > 220 && data[at + 1] > 220 && data[at + 3] > 200).length;
      });
    await expect.poll(brightPixels).toBeGreaterThan(1000);
    await page.emulateMedia({ colorScheme: "dark" });
    await expect.poll(brightPixels).toBe(0);
  });

  test("the range, the grid, the axis and a drag all follow the time zone", async () => {
    const page = await view({ from: "2026-12-18T14:00", to: "2026-12-18T16:00" });
    await type(page, "Time zone", "Asia/Kolkata");
    await expect.poll(async () => (await column(page, "Rows", 2))[0]).toMatch(/^2026-12-18T14:00:00\.\d{9}\+05:30$/);
    expect(linesOf(await save(page, "CSV"))[1]).toContain("2026-12-18T08:30:00.");
    await expectSavedAsShown(page);
    const { x, y } = (await placeOnChart(page))(0.6);
    await page.mouse.move(x, y);
    await expect.poll(() => page.locator(".u-value").first().innerText()).toMatch(/^2026-12-18 15:1/);
    await dragOverChart(page, 0.6, 1.02);
    await expect
      .poll(() => valuesIn(page))
      .toMatchObject({ from: expect.stringMatching(/T15:1/), timeZone: "Asia/Kolkata" });
    await page.getByLabel("Bars of").selectOption("1 day");
    await expect.poll(() => column(page, "Rows", 1)).toEqual(["2026-12-18T00:00:00+05:30"]);
    await shows(page, "only one bar");
    await type(page, "Time zone", "Paris");
    await shows(page, "That did not work");
  });

  test("a summary gives bars and volume by symbol, which are charted, sorted and saved like rows", async () => {
    const page = await view({ from: "2026-12-18" });
    await page.getByLabel("Group by").selectOption("sym");
    await page.getByRole("img", { name: "sum_size by sym" }).waitFor();
    await press(page, "Sort by sum_size");
    const json = { table: "trade", from: "2026-12-18", by: "sym", select: { size: { sum: "size" } }, orderBy: "size" };
    const { result } = await demo.call("hdb/v1/query", { json });
    await expect.poll(() => column(page, "Rows", 6)).toEqual(result.map(({ size }) => String(size)));

    await page.getByLabel("Bars of").selectOption("5 minutes");
    await page.getByLabel("Aggregate", { exact: true }).selectOption("avg weighted by size");
    await press(page, "Add aggregate");
    await press(page, "Remove max_price");
    await page.getByRole("img", { name: "last_price by time" }).waitFor();
    await expect
      .poll(() => page.locator(".data th button").allInnerTexts())
      .toEqual("sym time first_price min_price last_price sum_size rows wavg_price".split(" "));
    expect(await countOn(page)).toBe(4 * 8.5 * 12);
    await expectSavedAsShown(page);
  });
});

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

  test("a chart leaves out only the rows that are infinite, and sums sizes", async () => {
    const root = tempDir();
    const time = k.timestamp(["2026-01-01T09:00", "2026-01-01T09:00", "2026-01-01T10:00", "2026-01-01T10:00", "0W"]);
    const [price, level] = [k.float([Infinity, 5, -Infinity, 7, 1]), k.long(["0W", 5n, "-0W", 7n, 1n])];
    await writeSplayed(join(root, "t"), k.table({ time, price, level, size: k.long([2n, 3n, 7n, "0W", 1n]) }));
    const page = await open((await start(["--no-auth", "--hdb", root])).url);
    for (const name of ["price", "level", "size"]) {
      await page.getByLabel("Chart").selectOption(name);
      await page.getByRole("img", { name: `${name} by time` }).waitFor();
      const at = await placeOnChart(page);
      for (const [share, value] of [
        [0.01, "5"],
        [0.99, "7"],
      ]) {
        await page.mouse.move(at(share).x, at(share).y);
        await expect.poll(() => page.locator(".u-value").last().innerText()).toBe(value);
      }
      await shows(page, "infinite is not drawn");
    }
  });

  test("a table of over 10,000,000 rows opens on its newest day, and a sorted page is the start of the saved file", async () => {
    const root = tempDir();
    const day = (count) =>
      k.table({
        level: new Int16Array(count).map((_, row) => row % 7),
        id: new Int32Array(count).map((_, row) => row),
      });
    await writeSplayed(join(root, "2026.01.01", "big"), day(10_000_000), { root });
    await writeSplayed(join(root, "2026.01.02", "big"), day(1003), { root });
    const page = await open(`${(await start(["--no-auth", "--hdb", root])).url}/#data?sort=level&order=desc`);
    await shows(page, "Rows 1 to 500 of 1,003");
    await expectSavedAsShown(page);
    await press(page, "Last");
    await expect.poll(() => column(page, "Rows", 3)).toEqual(["987", "994", "1001"]);
    await press(page, "Remove date is");
    await shows(page, "Rows 1 to 500 of 10,001,003");
    expect((await column(page, "Rows", 3)).slice(0, 2)).toEqual(["6", "13"]);
  });

  test("a range outside the chosen partition is explained, and a day that is corrected is shown anew", async () => {
    const root = tempDir();
    for (const day of ["2026-01-01", "2026-01-02"]) await writePartition(root, day, { trade: trades(day, [1]) });
    const link = new URLSearchParams({ where: '{"date":"2026-01-02"}', to: "2026-01-02", by: "", timeZone: "" });
    const page = await open(`${(await start(["--no-auth", "--hdb", root])).url}/#data?${link}`);
    await press(page, "Use only the range");
    await expect.poll(() => column(page, "Rows", 4)).toEqual(["1"]);
    await writePartition(root, "2026-01-01", { trade: trades("2026-01-01", [2]) }, { existing: "replace" });
    await expect.poll(() => column(page, "Rows", 4), { timeout: 90_000 }).toEqual(["2"]);
  });

  test("times of day are charted across their partitions' dates", async () => {
    const root = tempDir();
    const table = k.table({ time: k.timespan(["09:00:00", "12:00:00", "15:00:00"]), price: k.float([1, 2, 3]) });
    for (const day of ["2026.01.01", "2026.01.02"]) await writeSplayed(join(root, day, "trade"), table, { root });
    const page = await open((await start(["--no-auth", "--hdb", root])).url);
    await dragOverChart(page, 0.15, 0.85);
    await expect.poll(() => column(page, "Rows", 3)).toEqual(["3", "1"]);

    await press(page, "Clear all");
    await type(page, "Time zone", "Asia/Tokyo");
    await expect.poll(async () => (await column(page, "Rows", 2))[2]).toBe("2026-01-02T00:00:00.000000000+09:00");
    await dragOverChart(page, 0.15, 0.85);
    await expect.poll(() => column(page, "Rows", 3)).toEqual(["3", "1"]);
    await press(page, "Clear all");
    await page.getByLabel("Bars of").selectOption("1 day");
    await expect.poll(() => column(page, "Rows", 6)).toEqual(["2", "3", "1"]);
    await page.getByRole("img", { name: "last_price by time" }).waitFor();
  });

  test("a live table is marked, and a view of today keeps up, through an outage too", async () => {
    const { demo, plant } = await startFollowing(["--no-auth"]);
    const page = await open(demo.url);
    await press(page, "Follow today");
    await expect.poll(() => column(page, "Rows", 4)).toEqual(["2"]);
    plant.update(
      "trade",
      trades(
        "2026-01-02",
        Array.from({ length: 500 }, (_, at) => at + 3),
      ),
    );
    const ends = async () => (await column(page, "Rows", 4)).filter((_, at) => at % 499 === 0);
    await expect.poll(ends).toEqual(["3", "502"]);
    await page.getByRole("img", { name: "price by time" }).waitFor();

    await plant.stop();
    await shows(page, "feed away");
    await shows(page, "The console keeps trying");
    await plant.start();
    plant.update("trade", trades("2026-01-02", [503]));
    await expect.poll(ends).toEqual(["4", "503"]);
    await expect.poll(() => page.locator(".badge, .outage .note").allInnerTexts()).toEqual(["live"]);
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
    expect(linesOf(await save(page, "CSV"))).toEqual(["date,price", "2026-01-05,3.0"]);

    await press(page, "Clear all");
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
    expect(linesOf(await save(page, "CSV"))).toHaveLength((await countOn(page)) + 1);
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
