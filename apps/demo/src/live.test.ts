import { readdirSync } from "node:fs";
import { spawnDemo } from "#test-support/demo.js";
import { expect, test } from "vitest";
import { startFollowing, trades } from "./testing/feed.js";

test("today's rows are served under the same grants, and the service is ready only while they are whole", async () => {
  const { demo, plant, root } = await startFollowing([]);
  const [token, outsider] = [await demo.token("quants", "viewer"), await demo.token("risk", "trader")];
  const get = (path) => demo.call(`hdb/v1/${path}`, { token });
  const prices = async () => (await get("rows?table=trade")).result?.map(({ price }) => price);
  const ready = async () => (await demo.request("health/ready")).status;
  const stored = readdirSync(root, { recursive: true });

  await expect.poll(ready).toBe(200);
  plant.update("trade", trades("2026-01-02", [3]));
  await expect.poll(prices).toEqual([1, 2, 3]);
  expect((await demo.call("hdb/v1/rows?table=trade&date=2026-01-02", { token: outsider })).statusCode).toBe(403);
  expect((await get("tables")).result).toMatchObject([
    { name: "trade", rows: 3, live: { state: "live", date: "2026-01-02", rows: 2, updatedAt: expect.any(String) } },
  ]);

  await plant.stop();
  await expect.poll(ready).toBe(503);
  expect(await get("rows?table=trade")).toMatchObject({
    statusCode: 503,
    detail: expect.stringMatching(/tickerplant/),
  });
  expect((await get("rows?table=trade&partition=2026.01.01")).result).toHaveLength(1);
  expect((await get("tables")).result).toMatchObject([{ rows: null, live: { state: "away" } }]);

  await plant.start();
  await expect.poll(ready).toBe(200);
  plant.endDay();
  plant.update("trade", trades("2026-01-03", [4]));
  await expect.poll(prices).toEqual([1, 2, 3, 4]);
  await demo.stop();
  expect([await demo.exited, readdirSync(root, { recursive: true })]).toEqual([0, stored]);
  expect(demo.output()).not.toContain("hunter2");
});

test.each(["host:5010:me:hunter2", "me:hunter2@host:5010", "5010"])(
  "--tickerplant %s stops the start",
  async (text) => {
    const { exited, output } = spawnDemo(["--tickerplant", text]);
    expect(await exited).toBe(1);
    expect(output()).toMatch(/HOST:PORT.*KC_TICKERPLANT_PASSWORD/);
    expect(output()).not.toContain("hunter2");
  },
);
