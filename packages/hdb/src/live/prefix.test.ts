import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { toJs } from "@kc/kdb";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { rounds } from "#test-support/rounds.js";
import { tempDir } from "#test-support/temp.js";
import { script } from "../testing/helpers.js";
import { range, setUp, ticks, TYPES } from "../testing/live.js";

const TABLES = ["trade", "quote"];
const update = fc.record({ table: fc.constantFrom(...TABLES), count: fc.integer({ min: 1, max: 4 }) });
const step = fc.oneof(
  { arbitrary: update, weight: 10 },
  { arbitrary: fc.constantFrom("wait", "wait", "flush", "refresh"), weight: 8 },
  { arbitrary: fc.constantFrom("drop", "restart", "endDay", "endDay", "reopen"), weight: 3 },
);

/** Each way of asking gives the number of rows and the sum of the ids, for each day that has rows. */
const ASKERS = [
  async (db, table) => totals(toJs(await db.read(table, { columns: ["date", "id"] }))),
  async (db, table) => {
    const rows = [];
    for await (const batch of db.scan(table)) rows.push(...toJs(batch));
    for (const { id, sym, note } of rows) expect([sym, note]).toEqual([`S${id % 3n}`, `note ${id}`]);
    return totals(rows);
  },
  async (db, table) =>
    toJs(await db.query(table, { by: "date", select: { rows: { count: "id" }, sum: { sum: "id" } } })).map(line),
  async (db, table) =>
    toJs(await db.sql(`SELECT date, count(*) AS rows, sum(id) AS sum FROM ${table} GROUP BY 1 ORDER BY 1`)).map(line),
];

const line = ({ date, rows, sum }) => `${date} ${rows} ${sum}`;

function totals(rows) {
  const days = new Map();
  for (const { date, id } of rows) {
    const day = days.get(date) ?? { date, rows: 0, sum: 0 };
    days.set(date, { date, rows: day.rows + 1, sum: day.sum + Number(id) });
  }
  return [...days.values()].map(line);
}

async function startSaver(root) {
  const settings = { root, scratch: join(tempDir(), "table"), types: TYPES, tables: TABLES };
  const saver = fork(script("day-saver"), [JSON.stringify(settings)]);
  onTestFinished(() => void saver.kill());
  await once(saver, "message");
  return saver;
}

test.each(range(1, 1 + rounds(1, 4)))(
  "every answer is a prefix of what was published, while days end and another process saves them (seed %i)",
  async (seed) => {
    const { root, plant, follow } = await setUp({ batches: seed % 2 === 0 });
    const saver = await startSaver(root);
    const published = { trade: [{ date: "2026-01-01", id: 0 }], quote: [] };
    let reader = await follow();
    let [nextId, answers, isOver] = [1, 0, false];

    async function keepAsking(ask) {
      const seen = new Map();
      for (let turn = 0; !isOver; turn++) {
        const [table, asked] = [TABLES[turn % 2], reader];
        const answer = await ask(asked.db, table).catch((error) => {
          if (error.code !== "LiveDataUnavailableException" && asked === reader) throw error;
        });
        if (answer && asked === reader) {
          const count = answer.reduce((sum, day) => sum + Number(day.split(" ")[1]), 0);
          expect(answer).toEqual(totals(published[table].slice(0, count)));
          // A later answer never has fewer rows, or a day would have gone missing from the end.
          const before = seen.get(table);
          if (before?.asked === asked) expect(count).toBeGreaterThanOrEqual(before.count);
          seen.set(table, { asked, count });
          answers++;
        }
        await sleep(1);
      }
    }

    const actions = {
      wait: () => sleep(30),
      flush: plant.flush,
      drop: plant.drop,
      refresh: () => reader.db.refresh(),
      restart: () => plant.stop().then(() => plant.start()),
      endDay() {
        const log = plant.logPath();
        plant.endDay();
        saver.send(log);
      },
      async reopen() {
        const old = reader;
        reader = await follow();
        await old.db.close();
      },
    };

    async function feed() {
      for (const each of [...fc.sample(step, { seed, numRuns: rounds(100, 200) }), "endDay", "flush"]) {
        if (typeof each === "string") await actions[each]();
        else {
          const ids = range(nextId, (nextId += each.count));
          published[each.table].push(...ids.map((id) => ({ date: plant.today(), id })));
          plant.update(each.table, ticks(...ids));
        }
      }
      await reader.has({ state: "live", date: plant.today(), unsaved: [] });
    }

    await Promise.all([feed().finally(() => (isOver = true)), ...ASKERS.map(keepAsking)]).finally(
      () => (isOver = true),
    );
    for (const table of TABLES) expect(await ASKERS[0](reader.db, table)).toEqual(totals(published[table]));
    expect(answers).toBeGreaterThan(ASKERS.length);
    expect(totals(published.trade).length).toBeGreaterThan(2);
  },
);
