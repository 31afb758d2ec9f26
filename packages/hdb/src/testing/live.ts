import { k, toJs } from "@kc/kdb";
import { expect, onTestFinished } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { startTickerplant } from "#test-support/tickerplant.js";
import { loadDir, writePartition } from "../index.js";

export const TYPES = { time: "timespan", sym: "symbol", id: "long", note: "string" };
export const QUICKLY = { delay: 1, maxDelay: 10 };

export const ticks = (...ids) =>
  k.table(
    ids.map((id) => ({ time: id, sym: `S${id % 3}`, id, note: `note ${id}` })),
    TYPES,
  );

export const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

/** A database whose one day, 2026-01-01, has the trade 0, and a tickerplant on the next day. */
export async function setUp(options = {}) {
  const root = tempDir();
  await writePartition(root, "2026.01.01", { trade: ticks(0) });
  const plant = await startTickerplant({ schemas: { trade: ticks(), quote: ticks() }, dir: tempDir(), ...options });
  onTestFinished(plant.stop);

  /** Opens the database afresh, as a process that has just started does. */
  async function follow(followOptions = {}) {
    const db = await loadDir(root);
    onTestFinished(() => db.close());
    const errors = [];
    const onError = (error) => errors.push(error.message);
    const live = await db.follow({ port: plant.port, reconnect: QUICKLY, onError, ...followOptions });

    /** The ids of a table by day, such as `["01:0", "02:1,2"]`. */
    async function ids(table = "trade", readOptions = {}) {
      const days = new Map();
      for (const { date, id } of toJs(await db.read(table, { columns: ["date", "id"], ...readOptions }))) {
        days.set(date.slice(8), [...(days.get(date.slice(8)) ?? []), Number(id)]);
      }
      return Array.from(days, ([day, each]) => `${day}:${each.sort((a, b) => a - b)}`);
    }
    const sees = (expected, ...args) => expect.poll(() => ids(...args), { interval: 5 }).toEqual(expected);
    const has = (status) => expect.poll(() => live.status(), { interval: 5 }).toMatchObject(status);
    return { db, live, errors, ids, sees, has };
  }
  return { root, plant, follow };
}
