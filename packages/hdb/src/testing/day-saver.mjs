// Stands in for an RDB at the end of the day. For each message it saves a day's log: by turns as `.Q.dpft` does, in
// place, slowly and with `.d` last, and with `writePartition`.
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { concat, k, toJs } from "@kc/kdb";
import { readLog, writeSplayed } from "@kc/kdb/disk";
import { writePartition } from "../../dist/index.js";

const { root, scratch, types, tables } = JSON.parse(process.argv[2]);
const names = Object.keys(types);
let turn = 0;

async function tablesIn(log) {
  const parts = Object.fromEntries(tables.map((name) => [name, [k.table([], types)]]));
  for await (const { values } of readLog(log)) {
    const items = values[2].values;
    const columns = items[0].kind === "atom" ? items.map((item) => [item]) : items;
    parts[toJs(values[1])].push(k.table(new Map(names.map((name, i) => [name, columns[i]]))));
  }
  return Object.fromEntries(tables.map((name) => [name, concat(parts[name])]));
}

async function saveInPlace(dir, table) {
  await writeSplayed(scratch, table, { root, parted: "sym" });
  mkdirSync(dir, { recursive: true });
  for (const file of [...readdirSync(scratch).filter((name) => name !== ".d"), ".d"]) {
    const bytes = readFileSync(join(scratch, file));
    const cut = Math.max(0, bytes.length - 8);
    for (const piece of [bytes.subarray(0, cut), bytes.subarray(cut)]) {
      appendFileSync(join(dir, file), piece);
      await sleep(4);
    }
  }
  rmSync(scratch, { recursive: true });
}

async function save(log) {
  const [date, day] = [log.slice(-10), await tablesIn(log)];
  if (turn++ % 3 === 2) await writePartition(root, date, day);
  else for (const name of tables) await saveInPlace(join(root, date, name), day[name]);
  process.send(date);
}

let saving = Promise.resolve();
process.on("message", (log) => (saving = saving.then(() => save(log))));
process.send("ready");
