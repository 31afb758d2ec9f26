import type { Vector } from "@kc/kdb";
import { mapConcurrently } from "../concurrent.js";
import { allRows, Scratch, Workspace, type Cells } from "./columns/cells.js";
import { Q } from "../kernels/types.js";
import { bytesPerRow, sizeOf } from "../kernels/vectors.js";
import { intersect, narrow, type Range } from "./filter/narrow.js";
import type { Sieve } from "./filter/sieves.js";
import type { Partition } from "../store/partition.js";
import type { Selection } from "./selection.js";
import type { Column, Source } from "./source.js";

const BATCH_ROWS = 65_536;
const BATCH_BYTES = 4 * 2 ** 20;
/** A batch has as many rows as its caller asks for, unless they would take more bytes than this. */
const REQUESTED_BATCH_BYTES = 64 * 2 ** 20;
/** The size of nested rows is known only once some have been read, so their batches start small and grow. */
const FIRST_NESTED_ROWS = 64;
const NESTED_GROWTH = 16;

/** How many rows of some columns to read at once, so that a batch is bounded in bytes too. */
export class BatchSize {
  rows: number;
  readonly #maxRows: number;
  readonly #adapts: boolean;

  constructor(columns: readonly Column[], requested?: number) {
    const width = columns.reduce((sum, { type }) => sum + bytesPerRow(type), 0);
    const bytes = requested === undefined ? BATCH_BYTES : REQUESTED_BATCH_BYTES;
    this.#maxRows = Math.max(1, Math.min(requested ?? BATCH_ROWS, Math.floor(bytes / width)));
    this.#adapts = requested === undefined && columns.some(({ type }) => type === Q.list);
    this.rows = this.#adapts ? Math.min(FIRST_NESTED_ROWS, this.#maxRows) : this.#maxRows;
  }

  /** Learns from the columns of a batch that has been read. */
  observe(vectors: readonly Vector[]): void {
    if (!this.#adapts || vectors.length === 0) return;
    const width = vectors.reduce((sum, vector) => sum + sizeOf(vector) / vector.length, 0);
    this.rows = Math.max(1, Math.min(this.#maxRows, this.rows * NESTED_GROWTH, Math.floor(BATCH_BYTES / width)));
  }
}

export interface Test {
  column: Column;
  sieve: Sieve;
}

/** The rows that attributes leave, and the conditions that must still be tested on each. */
export interface Plan {
  ranges: Range[];
  tests: Test[];
}

export async function planOf(source: Source, { conditions }: Selection, partition?: Partition): Promise<Plan> {
  let ranges: Range[] = [[0, source.length]];
  const tests: Test[] = [];
  for (const { name, filterFor } of source.length > 0 ? conditions : []) {
    const column = source.columns.get(name)!;
    const filter = filterFor(column.type, partition);
    const found = await narrow(column, source.length, filter);
    if (found) ranges = intersect(ranges, found);
    if (!found || !filter.isSimple) tests.push({ column, sieve: filter.sieve });
  }
  // Nested rows cost the most to read, so they are tested last.
  return { ranges, tests: tests.sort((a, b) => Number(a.column.type === Q.list) - Number(b.column.type === Q.list)) };
}

/** A range of a source's rows, and those of them that are still wanted. One block is moved along a whole table. */
export class Block {
  start = 0;
  end = 0;
  /** The wanted rows are counted from `start`, and ascend. */
  rows: Uint32Array = new Uint32Array(0);
  readonly #kept = new Scratch();
  readonly #workspaces: Workspace[] = [];
  readonly #loaded = new Map<Column, Promise<Cells>>();

  /** Moves to a range, of which every row is wanted unless `rows` lists some, counted from `start`. */
  moveTo(start: number, end: number, rows = allRows(end - start)): void {
    this.start = start;
    this.end = end;
    this.rows = rows;
    this.#loaded.clear();
  }

  /** Gives a column's cells in the block's range. They are valid until the block moves. */
  load(column: Column): Promise<Cells> {
    let cells = this.#loaded.get(column);
    if (!cells) {
      cells = column.cells(this.start, this.end, (this.#workspaces[this.#loaded.size] ??= new Workspace()));
      this.#loaded.set(column, cells);
    }
    return cells;
  }

  loadAll(columns: readonly Column[]): Promise<Cells[]> {
    return mapConcurrently(columns, (column) => this.load(column));
  }

  /** Keeps the rows that pass every test, and shrinks to them if that saves much reading. Gives what it read. */
  async sift(tests: readonly Test[]): Promise<Vector[]> {
    const read: Vector[] = [];
    for (const { column, sieve } of tests) {
      const cells = await this.load(column);
      read.push(cells.vector);
      const kept = this.#kept.rows(this.end - this.start);
      const rows = (this.rows = kept.subarray(0, sieve(cells, this.rows, kept)));
      if (rows.length === 0) break;
      const [first, last] = [rows[0]!, rows.at(-1)!];
      if (2 * (last - first) > this.end - this.start) continue;
      for (let at = 0; at < rows.length; at++) rows[at]! -= first;
      this.moveTo(this.start + first, this.start + last + 1, rows);
    }
    return read;
  }
}

/** Cuts ranges into batches. Each is cut only when it is needed, since the size can change along the way. */
export function* batchesOf(ranges: readonly Range[], size: BatchSize): Generator<Range, void> {
  for (const [first, last] of ranges) {
    for (let start = first; start < last;) {
      const end = Math.min(start + size.rows, last);
      yield [start, end];
      start = end;
    }
  }
}

/** Some rows that match: their number, and their cells in each wanted column. */
export interface Matches {
  length: number;
  cells: Cells[];
}

/** The matches of a plan, which last until the next are asked for. One block is read while the other is in use. */
export async function* matchesOf(
  { ranges, tests }: Plan,
  columns: readonly Column[],
  blocks: readonly [Block, Block],
  requested: number | undefined,
): AsyncGenerator<Matches, void> {
  const size = new BatchSize([...new Set([...columns, ...tests.map(({ column }) => column)])], requested);
  const batches = batchesOf(ranges, size);

  async function prepare(block: Block): Promise<Matches | undefined> {
    const range = batches.next().value;
    if (!range) return undefined;
    block.moveTo(...range);
    const tested = await block.sift(tests);
    const cells = block.rows.length > 0 ? await block.loadAll(columns) : [];
    size.observe([...new Set([...tested, ...cells.map(({ vector }) => vector)])]);
    return { length: block.rows.length, cells: cells.map((each) => each.select(block.rows)) };
  }

  let ahead = prepare(blocks[0]);
  let settled: Promise<unknown> = ahead.catch(() => {});
  try {
    for (let turn = 1, matches; (matches = await ahead); turn ^= 1) {
      ahead = prepare(blocks[turn]!);
      settled = ahead.catch(() => {});
      yield matches;
    }
  } finally {
    // The files and the blocks must not be given up under a read.
    await settled;
  }
}
