import { join } from "node:path";
import { simpleType } from "@kc/kdb/columns";
import { createPace } from "../pace.js";
import { ignoreDamage } from "../store/enumerations.js";
import { readRows, withColumn, type OpenColumn } from "../store/files.js";
import { INSTANTS } from "./convert.js";
import { timeColumnOf } from "./design.js";
import type { Problem } from "./problem.js";
import { readStored } from "./stored.js";

type Time = number | bigint;

interface Times {
  least?: Time;
  greatest?: Time;
  /** This is the first row that is earlier than the one before it, among those of one parted symbol. */
  earlyRow?: number;
}

const BATCH_ROWS = 65_536;

/**
 * Reports a partition that starts or ends before an earlier one does, since a search for a time stops at the first
 * partition that lies outside it. It also reports rows that are out of order within a parted symbol, which q's `aj` needs.
 */
export async function checkTimes(
  table: string,
  folders: readonly { partition: string; path: string }[],
  signal: AbortSignal | undefined,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  let before: (Required<Omit<Times, "earlyRow">> & { partition: string; type: string }) | undefined;
  for (const { partition, path: dir } of folders) {
    const { columns = [] } = (await readStored(dir)) ?? {};
    const time = columns.find(({ name }) => name === timeColumnOf(columns, {}));
    if (!time) continue;
    const parted = columns.find(({ attribute, domain }) => attribute === "p" && domain)?.name;
    const times = await withColumn(dir, time.name, (column) =>
      parted ? withColumn(dir, parted, (groups) => scan(column, groups, signal)) : scan(column, undefined, signal),
    ).catch(ignoreDamage);
    const { least, greatest, earlyRow } = times ?? {};
    const path = join(dir, time.name);
    const faults = earlyRow === undefined ? [] : [`goes back in time at row ${earlyRow}, within one ${parted}`];
    if (least !== undefined && greatest !== undefined && INSTANTS.includes(time.type)) {
      if (
        before?.type === time.type &&
        before.partition !== partition &&
        (least < before.least || greatest < before.greatest)
      ) {
        const end = least < before.least ? "starts" : "ends";
        faults.unshift(
          `${end} before the partition ${before.partition} does, so a search by time may miss rows of either`,
        );
      }
      before = { least, greatest, partition, type: time.type };
    }
    if (faults.length === 0) continue;
    const message = `${path} ${faults.join(". It also ")}`;
    problems.push({ kind: "times-out-of-order", path, message, partition, table, column: time.name });
  }
  return problems;
}

async function scan(column: OpenColumn, groups: OpenColumn | undefined, signal: AbortSignal | undefined) {
  const pace = createPace(signal);
  const infinity = simpleType(column.file.type).infinity!;
  const found: Times = {};
  let [previous, group] = [-infinity, undefined as unknown];
  for (let start = 0; start < column.length; start += BATCH_ROWS) {
    await pace();
    const times = (await readRows(column.file, start, start + BATCH_ROWS)).values as ArrayLike<Time>;
    const keys = groups && (await readRows(groups.file, start, start + BATCH_ROWS)).values;
    for (let row = 0; row < times.length; row++) {
      const time = times[row]!;
      // Nulls and infinities are no times at which anything happened.
      if (!(time > -infinity && time < infinity)) continue;
      if (!(found.least! <= time)) found.least = time;
      if (!(found.greatest! >= time)) found.greatest = time;
      if (keys && keys[row] === group && time < previous) found.earlyRow ??= start + row;
      previous = time;
      group = keys?.[row];
    }
  }
  return found;
}
