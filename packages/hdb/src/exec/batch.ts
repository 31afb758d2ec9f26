import type { Table, Vector } from "@kc/kdb";
import { sizeOf } from "@kc/kdb/columns";
import { mapConcurrently } from "../concurrent.js";
import { Chunk, runsAt, Workspace, type Runs } from "../kernels/chunk.js";
import { joinSlices, rowsAt } from "../kernels/select.js";
import { statsOf, type BlockStats } from "../kernels/stats.js";
import { Q } from "../kernels/types.js";
import { allRows, countBelow, gather, tableOf, vectorOf } from "../kernels/vectors.js";
import type { OpenPart, ReadOptions } from "../store/part.js";

/** What the batches of one part share. */
export interface Source {
  part: OpenPart;
  /** This is the partition's date, or for other partitions a number that grows with them. */
  day: bigint;
  /** These columns are known as runs, so their rows need not be read. */
  runs: ReadonlyMap<string, Runs>;
  workspaces: Map<string, Workspace>;
  /** This is the memory that a row of each nested column took, when some were last read. */
  nestedBytes: Map<string, number>;
}

/** Up to 65,536 rows of a part, and the stretch of each column that has been read of them. */
export class Block {
  readonly source: Source;
  readonly start: number;
  readonly length: number;
  readonly #read = new Map<string, { from: number; to: number; vector: Promise<Vector> }>();

  constructor(source: Source, start: number, end: number) {
    this.source = source;
    this.start = start;
    this.length = end - start;
  }

  all(): Batch {
    return new Batch(this, allRows(this.length));
  }

  column(name: string) {
    return this.source.part.columns.get(name)!;
  }

  has(name: string, from: number, to: number): boolean {
    const known = this.#read.get(name);
    return known !== undefined && known.from <= from && known.to >= to;
  }

  /** Gives rows of a column of fixed width, counted from the block's start. They may be shared. */
  async read(name: string, from: number, to: number): Promise<Vector> {
    if (!this.has(name, from, to))
      this.#read.set(name, { from, to, vector: this.column(name).read(this.start + from, this.start + to) });
    const known = this.#read.get(name)!;
    return known.from === from && known.to === to
      ? known.vector
      : (await known.vector).slice(from - known.from, to - known.from);
  }

  /** Makes a pass over the block's numbers or times, unless one has been made since the file last changed. */
  async stats(name: string): Promise<BlockStats> {
    const { stats } = this.column(name);
    let found = stats.get(this.start);
    if (!found) stats.set(this.start, (found = statsOf(await this.all().chunk(name))));
    return found;
  }
}

/** The rows of a block that are still wanted. A column is read when it is first asked for, and only for those rows. */
export class Batch {
  readonly block: Block;
  /** They are counted from the block's start, and ascend. */
  readonly rows: Uint32Array;
  #chunks: Map<string, Promise<Chunk>> | undefined;

  constructor(block: Block, rows: Uint32Array) {
    this.block = block;
    this.rows = rows;
  }

  get length(): number {
    return this.rows.length;
  }

  /** The number of rows from the first that is wanted to the last. */
  get span(): number {
    return this.rows.at(-1)! - this.rows[0]! + 1;
  }

  slice(start: number, end: number): Batch {
    return start === 0 && end >= this.length ? this : new Batch(this.block, this.rows.subarray(start, end));
  }

  /** The rows of several slices, which ascend. `bounds` has the start and the end of each. */
  slices(bounds: Uint32Array): Batch {
    return bounds.length === 2
      ? this.slice(bounds[0]!, bounds[1]!)
      : new Batch(this.block, joinSlices(this.rows, bounds));
  }

  /** The rows at these positions, which ascend. */
  select(positions: Uint32Array): Batch {
    if (positions.length === this.length) return this;
    const isFromStart = this.rows.at(-1) === this.length - 1;
    return new Batch(this.block, isFromStart ? positions.slice() : rowsAt(this.rows, positions));
  }

  /** A column's values in the wanted rows. */
  chunk(name: string): Promise<Chunk> {
    const chunks = (this.#chunks ??= new Map<string, Promise<Chunk>>());
    return chunks.get(name) ?? chunks.set(name, this.#load(name)).get(name)!;
  }

  /** The values at these positions, which may be in any order, in memory of their own. */
  take(names: readonly string[], positions: Uint32Array): Promise<Vector[]> {
    let sorted: { batch: Batch; order: Uint32Array } | undefined;
    return mapConcurrently(names, async (name) => {
      if (this.#chunks?.has(name) || this.block.source.runs.has(name)) return (await this.chunk(name)).take(positions);
      if (!sorted) {
        const ascending = positions.slice().sort();
        sorted = { batch: this.select(ascending), order: positions.map((position) => countBelow(ascending, position)) };
      }
      return gather(await sorted.batch.#vector(name), sorted.order);
    });
  }

  /** The wanted rows, in memory of their own. A whole part keeps its attributes. */
  async table(names: readonly string[]): Promise<Table> {
    const vectors = await mapConcurrently(names, async (name) => {
      const { block } = this;
      const vector = block.source.runs.has(name) ? (await this.chunk(name)).vector : await this.#vector(name, true);
      const attribute = this.length === block.source.part.length ? block.column(name).attribute : undefined;
      return attribute
        ? Object.assign(vector, { attribute })
        : vector.attribute
          ? vectorOf(vector.type, vector.values)
          : vector;
    });
    return tableOf(names, vectors);
  }

  /** Reads the wanted rows of a nested column, and decodes no others. */
  async nested(name: string, mapString?: ReadOptions["mapString"]): Promise<Vector> {
    const { block, span, length } = this;
    const first = this.rows[0]!;
    const rows = span === length ? undefined : this.rows.map((row) => row - first);
    let mapped = 0;
    const map: typeof mapString =
      mapString && ((bytes, start, end) => ((mapped += end - start), mapString(bytes, start, end)));
    const vector = await block
      .column(name)
      .read(block.start + first, block.start + first + span, { rows, mapString: map, isOwned: true });
    block.source.nestedBytes.set(name, (mapped + sizeOf(vector)) / length);
    return vector;
  }

  async #load(name: string): Promise<Chunk> {
    const { runs, workspaces } = this.block.source;
    const workspace = workspaces.get(name) ?? workspaces.set(name, new Workspace()).get(name);
    return new Chunk(
      runs.has(name) ? runsAt(runs.get(name)!, this.rows, this.block.start) : await this.#vector(name),
      workspace,
    );
  }

  async #vector(name: string, isOwned = false): Promise<Vector> {
    const { block, rows, span } = this;
    const [from, to] = [rows[0]!, rows[0]! + span];
    const column = block.column(name);
    if (column.type === Q.list) return this.nested(name);
    if (!isOwned && span === rows.length) return block.read(name, from, to);
    if (!isOwned || block.has(name, from, to)) return gather(await block.read(name, from, to), rows, from);
    // The block does not hold on to what is only copied, since a table can be wide.
    const vector = await column.read(block.start + from, block.start + to, { isOwned: span === rows.length });
    return span === rows.length ? vector : gather(vector, rows, from);
  }
}
