import type { Table, Vector } from "@kc/kdb";
import { mapConcurrently } from "../concurrent.js";
import { batchesOf, BatchSize, Block, type Plan } from "./blocks.js";
import { tableOf } from "../kernels/vectors.js";
import type { Pace } from "../pace.js";
import type { Selection } from "./selection.js";
import type { Column, Source } from "./source.js";

/** What is left of a read's offset and limit, as it passes from one source to the next. */
export interface Cursor {
  skip: number;
  take: number;
}

interface Reading {
  plan: Plan;
  columns: readonly Column[];
  cursor: Cursor;
  size: BatchSize;
  pace: Pace;
}

/** The source's share of the result, in batches that are never empty. */
export async function* rowsOf(source: Source, plan: Plan, selection: Selection, cursor: Cursor): AsyncGenerator<Table> {
  const { batchSize, pace } = selection;
  const names = selection.columns.map(({ name }) => name);
  const columns = names.map((name) => source.columns.get(name)!);
  const reading = { plan, columns, cursor, size: new BatchSize(columns, batchSize), pace };
  for await (const vectors of plan.tests.length > 0 ? readMatches(reading) : readRanges(reading)) {
    const batch = tableOf(names, vectors);
    cursor.take -= batch.length;
    yield batch;
    if (cursor.take === 0) return;
  }
}

async function* readRanges({ plan, columns, cursor, size, pace }: Reading): AsyncGenerator<Vector[]> {
  for (const [first, last] of plan.ranges) {
    const skipped = Math.min(cursor.skip, last - first);
    cursor.skip -= skipped;
    for (const [start, end] of batchesOf([[first + skipped, last]], size)) {
      await pace();
      const vectors = await mapConcurrently(columns, (column) =>
        column.read(start, Math.min(end, start + cursor.take)),
      );
      size.observe(vectors);
      yield vectors;
    }
  }
}

/** The tested columns are read in batches of their own size, since they are often few beside those that are wanted. */
async function* readMatches({ plan, columns, cursor, size, pace }: Reading): AsyncGenerator<Vector[]> {
  const [tested, wanted] = [new Block(), new Block()];
  const testSize = new BatchSize(plan.tests.map(({ column }) => column));
  for (const range of batchesOf(plan.ranges, testSize)) {
    await pace();
    tested.moveTo(...range);
    testSize.observe(await tested.sift(plan.tests));
    const rows = tested.rows.subarray(cursor.skip, cursor.skip + cursor.take);
    cursor.skip -= Math.min(cursor.skip, tested.rows.length);

    for (let from = 0, to = 0; from < rows.length; from = to) {
      const first = rows[from]!;
      while (to < rows.length && rows[to]! < first + size.rows) rows[to++]! -= first;
      wanted.moveTo(tested.start + first, tested.start + first + rows[to - 1]! + 1, rows.subarray(from, to));
      await pace();
      const cells = await wanted.loadAll(columns);
      size.observe(cells.map(({ vector }) => vector));
      yield cells.map((each) => each.take(wanted.rows));
    }
  }
}
