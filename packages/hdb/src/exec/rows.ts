import type { Table } from "@kc/kdb";
import { sizeOf } from "@kc/kdb/columns";
import { mapConcurrently } from "../concurrent.js";
import { sortTable, topRows } from "../kernels/sort.js";
import { hasDateAndTime, NANOS_PER_UNIT, physicalType, Q } from "../kernels/types.js";
import { allocate, joinTables, tableOf } from "../kernels/vectors.js";
import { keyOf } from "../plan/operand.js";
import { above, below, type Key } from "../plan/ranges.js";
import type { Part } from "../store/part.js";
import { checkRows, wholeOrNothing, type Call } from "./call.js";
import { rangeFilter } from "./filter.js";
import { newestFirst } from "./partitions.js";
import { createScan } from "./scan.js";

const sum = (numbers: readonly (number | undefined)[]) =>
  numbers.reduce<number>((total, each) => total + (each ?? 0), 0);

async function lengthOf(call: Call, parts: readonly Part[]): Promise<number> {
  await call.pace();
  return sum(await mapConcurrently(parts, (part) => call.store.lengthOf(call.table, part, call)));
}

export function emptyTable({ plan: { columns, types } }: Call): Table {
  return tableOf(
    columns,
    columns.map((name) => allocate(types.get(name)!, 0)),
  );
}

/** With no condition on a stored column, the count comes from headers. */
export async function countRows(call: Call): Promise<number> {
  const { plan, partitions } = call;
  if (plan.filter.length === 0)
    return sum(await mapConcurrently(partitions, (parts) => wholeOrNothing(call, parts, () => lengthOf(call, parts))));
  const scan = createScan(call);
  let total = 0;
  for (const parts of partitions) {
    const found = await wholeOrNothing(call, parts, async () => {
      let count = 0;
      for await (const { length } of scan(parts)) count += length;
      return count;
    });
    total += found ?? 0;
  }
  return total;
}

/** Gives the result's rows in stored order, in tables that are not empty. */
export async function* plainRows(call: Call): AsyncGenerator<Table, void, undefined> {
  const { columns, filter, offset, limit } = call.plan;
  const scan = createScan(call);
  let [skip, take] = [offset, limit];

  async function isWhole(parts: readonly Part[]): Promise<true> {
    for await (const batch of scan(parts)) await batch.table(columns);
    return true;
  }

  for (const parts of call.partitions) {
    if (take === 0) return;
    // Rows that have been given cannot be taken back, so a partition that may be left out is read through first.
    if (call.onError && parts[0]!.partition && !(await wholeOrNothing(call, parts, () => isWhole(parts)))) continue;
    const length = skip > 0 && filter.length === 0 ? await lengthOf(call, parts) : Infinity;
    if (length <= skip) {
      skip -= length;
      continue;
    }
    for await (const batch of scan(parts)) {
      const wanted = batch.slice(skip, skip + take);
      skip = Math.max(0, skip - batch.length);
      take -= wanted.length;
      if (wanted.length > 0) yield await wanted.table(columns);
      if (take === 0) return;
    }
  }
}

export async function collectRows(call: Call): Promise<Table> {
  const tables: Table[] = [];
  let [rows, bytes] = [call.plan.offset, 0];
  for await (const table of plainRows(call)) {
    tables.push(table);
    checkRows(call, (rows += table.length));
    call.hold((bytes += sizeOf(table)));
  }
  return tables.length === 0 ? emptyTable(call) : joinTables(tables, call.pace);
}

/** Rows that may be in a sorted result. Those that tie are in stored order. */
interface Held {
  tables: Table[];
  rows: number;
  bytes: number;
  /** Once there are enough rows, no row whose first key comes after this one is of use. */
  cutoff?: Key;
}

/** Sorts the matching rows. With a limit, it holds the best rows so far, and no more than as many rivals. */
export async function sortRows(call: Call): Promise<Table> {
  const { plan, pace } = call;
  const { order, offset, limit, types, timeline, partitionColumn } = plan;
  if (limit === 0) return emptyTable(call);
  const { name: lead, isDescending } = order[0]!;
  const type = types.get(lead)!;
  const columns = [...new Set([...plan.columns, ...order.map(({ name }) => name)])];
  const wanted = offset + limit;
  const scan = createScan(call);
  let kept: Held = { tables: [], rows: 0, bytes: 0 };
  let found = 0;

  async function trim(held: Held, otherBytes = 0): Promise<Held> {
    const isDue = held.cutoff === undefined || held.rows >= 2 * wanted || held.bytes + otherBytes > call.maxResultBytes;
    if (held.rows < wanted || !isDue) return held;
    const best = await sortTable(await joinTables(held.tables, pace), order, 0, wanted, pace);
    // A filter orders chars and text in another way than a sort does, so for those the cutoff is only a mark.
    const cutoff = physicalType(type) === "text" ? NaN : keyOf(best.column(lead).slice(-1));
    return { tables: [best], rows: best.length, bytes: sizeOf(best), cutoff };
  }

  async function bestOf(parts: readonly Part[]): Promise<Held> {
    let held: Held = { tables: [], rows: 0, bytes: 0, cutoff: kept.cutoff };
    let count = found;
    for await (let batch of scan(parts)) {
      checkRows(call, (count += batch.length));
      if (held.cutoff !== undefined && physicalType(type) !== "text" && type !== Q.char) {
        batch = await rangeFilter(lead, type, (isDescending ? above : below)(held.cutoff, type, true))(batch);
      }
      if (batch.length === 0) continue;
      if (batch.length > wanted) {
        const keys = await mapConcurrently(order, async ({ name }) => (await batch.chunk(name)).vector.slice());
        batch = batch.select(await topRows(keys, order, wanted, pace));
      }
      const table = await batch.table(columns);
      held.tables.push(table);
      held = await trim({ ...held, rows: held.rows + table.length, bytes: held.bytes + sizeOf(table) }, kept.bytes);
      call.hold(Math.max(held.bytes, kept.bytes + (limit === Infinity ? held.bytes : 0)));
    }
    found = count;
    return held;
  }

  const isByTime = lead === timeline?.column && hasDateAndTime(type);
  const isBackwards = limit < Infinity && isDescending && (isByTime || lead === partitionColumn);
  const since = () =>
    isByTime && Number.isFinite(Number(kept.cutoff)) ? BigInt(kept.cutoff!) * NANOS_PER_UNIT[type]! : undefined;
  for await (const parts of isBackwards ? newestFirst(call, since) : call.partitions) {
    const held = await wholeOrNothing(call, parts, () => bestOf(parts));
    if (!held?.rows) continue;
    const tables = isBackwards ? [...held.tables, ...kept.tables] : [...kept.tables, ...held.tables];
    kept = await trim({
      tables,
      rows: kept.rows + held.rows,
      bytes: kept.bytes + held.bytes,
      cutoff: isBackwards ? undefined : held.cutoff,
    });
    call.hold(kept.bytes);
    if (lead === partitionColumn && kept.rows >= wanted) break;
  }
  if (kept.rows === 0) return emptyTable(call);
  const sorted = await sortTable(await joinTables(kept.tables.splice(0), pace), order, offset, wanted, pace);
  return tableOf(
    plan.columns,
    plan.columns.map((name) => sorted.column(name)),
  );
}
