import { setImmediate as nextTurn } from "node:timers/promises";
import { k, type Table, type Vector } from "@kc/kdb";
import { mapConcurrently } from "../concurrent.js";
import { intersect, narrow, type Range } from "./narrow.js";
import type { Query } from "./query.js";
import type { Column, Source } from "./source.js";
import { keysOf, type Filter } from "./where.js";

/** What is left of a read's offset and limit, as it passes from one source to the next. */
export interface Cursor {
  skip: number;
  take: number;
}

interface Test {
  column: Column;
  filter: Filter;
}

/** The source's share of the result, in batches that are never empty. */
export async function* select(source: Source, query: Query, cursor: Cursor): AsyncGenerator<Table> {
  const { ranges, tests } = await plan(source, query);
  const columns = query.columns.map(({ name }) => source.columns.get(name)!);

  for (const [first, last] of ranges) {
    const skipped = tests.length > 0 ? 0 : Math.min(cursor.skip, last - first);
    cursor.skip -= skipped;
    for await (const [start, end] of batchesOf(first + skipped, last, query)) {
      const vectors =
        tests.length > 0
          ? await readMatches(columns, await matchingRows(tests, start, end), start, cursor)
          : await mapConcurrently(columns, (column) => column.read(start, Math.min(end, start + cursor.take)));
      if (!vectors) continue;
      const batch = tableOf(query, vectors);
      cursor.take -= batch.length;
      yield batch;
      if (cursor.take === 0) return;
    }
  }
}

export async function countMatches(source: Source, query: Query): Promise<number> {
  const { ranges, tests } = await plan(source, query);
  if (tests.length === 0) return ranges.reduce((sum, [first, last]) => sum + last - first, 0);
  let count = 0;
  for (const [first, last] of ranges) {
    for await (const [start, end] of batchesOf(first, last, query))
      count += (await matchingRows(tests, start, end)).length;
  }
  return count;
}

async function* batchesOf(first: number, last: number, { batchSize, signal }: Query): AsyncGenerator<Range> {
  for (let start = first; start < last; start += batchSize) {
    // A table in memory never waits for the disk, and would hold the event loop.
    await nextTurn();
    signal?.throwIfAborted();
    yield [start, Math.min(start + batchSize, last)];
  }
}

export function tableOf(query: Query, vectors: readonly Vector[]): Table {
  return k.table(new Map(query.columns.map(({ name }, index) => [name, vectors[index]])));
}

/** The rows that attributes leave, and the conditions that must still be tested on each. */
async function plan(source: Source, query: Query): Promise<{ ranges: Range[]; tests: Test[] }> {
  let ranges: Range[] = [[0, source.length]];
  const tests: Test[] = [];
  for (const [name, filterFor] of source.length > 0 ? query.filters : []) {
    const column = source.columns.get(name)!;
    const filter = filterFor(column.type);
    const found = await narrow(column, source.length, filter);
    if (found) ranges = intersect(ranges, found);
    else tests.push({ column, filter });
  }
  return { ranges, tests };
}

/** Counted from `start`. */
async function matchingRows(tests: readonly Test[], start: number, end: number): Promise<Uint32Array> {
  let rows = new Uint32Array(end - start);
  for (let row = 0; row < rows.length; row++) rows[row] = row;
  for (const { column, filter } of tests) {
    if (rows.length === 0) break;
    const first = rows[0]!;
    const keys = keysOf(await column.read(start + first, start + rows.at(-1)! + 1));
    let kept = 0;
    for (let index = 0; index < rows.length; index++) {
      const key = keys[rows[index]! - first];
      if (key !== undefined && filter.matches(key)) rows[kept++] = rows[index]!;
    }
    rows = rows.subarray(0, kept);
  }
  return rows;
}

async function readMatches(columns: readonly Column[], matches: Uint32Array, start: number, cursor: Cursor) {
  const rows = matches.subarray(cursor.skip, cursor.skip + cursor.take);
  cursor.skip -= Math.min(cursor.skip, matches.length);
  const first = rows[0];
  if (first === undefined) return undefined;
  const positions = rows.map((row) => row - first);
  const end = start + rows.at(-1)! + 1;
  return mapConcurrently(columns, async (column) => (await column.read(start + first, end)).take(positions));
}
