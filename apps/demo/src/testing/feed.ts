import { tempDir } from "#test-support/temp.js";
import { startTickerplant } from "#test-support/tickerplant.js";
import { writePartition } from "@kc/hdb";
import { k } from "@kc/kdb";
import { onTestFinished } from "vitest";
import { start } from "./start.js";

/** A trade at each price, that many minutes after ten. */
export const trades = (day, prices) =>
  k.table({
    time: k.timestamp(prices.map((price) => new Date(Date.parse(`${day}T10:00Z`) + price * 60_000))),
    sym: k.symbol(prices.map(() => "VOD")),
    price: k.float(prices),
  });

/** The demo over one stored trade, and a tickerplant that has logged another. */
export async function startFollowing(args) {
  const [root, dir] = [tempDir(), tempDir()];
  await writePartition(root, "2026.01.01", { trade: trades("2026-01-01", [1]) });
  const schemas = { trade: trades("2026-01-02", []) };
  const plant = await startTickerplant({ schemas, dir, statedDir: "/elsewhere", credentials: "kc:hunter2" });
  onTestFinished(plant.stop);
  plant.update("trade", trades("2026-01-02", [2]));
  const env = { KC_TICKERPLANT_USER: "kc", KC_TICKERPLANT_PASSWORD: "hunter2" };
  const flags = ["--hdb", root, "--tickerplant", `127.0.0.1:${plant.port}`, "--tickerplant-logs", dir];
  return { demo: await start([...flags, ...args], { env }), plant, root };
}
