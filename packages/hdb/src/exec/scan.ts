import { k, typeName } from "@kc/kdb";
import { bytesPerItem } from "@kc/kdb/columns";
import { FileError } from "../errors.js";
import type { Runs } from "../kernels/chunk.js";
import { widen, widest } from "../kernels/convert.js";
import { NANOS_PER_DAY, Q } from "../kernels/types.js";
import { BLOCK_ROWS, nullOf, tableOf } from "../kernels/vectors.js";
import { keyOf } from "../plan/operand.js";
import type { Key, Ranges } from "../plan/ranges.js";
import { columnsOf, type Predicate } from "../plan/where.js";
import { windowRanges } from "../plan/window.js";
import { constantColumn, openInMemory, type Column, type OpenPart, type Part } from "../store/part.js";
import { Block, type Batch, type Source } from "./batch.js";
import type { Call } from "./call.js";
import { allOf, toFilter } from "./filter.js";

const BATCH_BYTES = 4 * 2 ** 20;
/** A batch has as many rows as its caller asks for, unless they would take more bytes than this. */
const REQUESTED_BATCH_BYTES = 64 * 2 ** 20;
/** The size of nested rows is known only once some have been read, so their batches start small and grow. */
const FIRST_NESTED_ROWS = 64;
const NESTED_GROWTH = 16;

export const storedColumns = ({ plan }: Call) => [...plan.types.keys()].filter((name) => name !== plan.partitionColumn);

export function typeChanged(name: string, problem: string): FileError {
  return new FileError(
    "ColumnTypeChangedException",
    `Column ${name} ${problem}. Leave that column or those partitions out`,
  );
}

/** Gives a column's rows in a wider type. */
export function widened(name: string, column: Column, type: number, { partition }: Part): Column {
  const problem = `must be read as ${typeName(type)}, but partition ${partition?.name} has ${typeName(column.type)} values that this cannot hold`;
  return {
    type,
    async read(start, end, { rows } = {}) {
      const stored = await column.read(start, end);
      const vector = widen(rows ? stored.take(rows) : stored, type, partition?.value ?? 0n);
      if (vector) return vector;
      throw typeChanged(name, problem);
    },
    stats: new Map(),
  };
}

/** Gives a part every column of the plan, in the plan's type. */
function conform({ plan }: Call, part: Part, opened: OpenPart): OpenPart {
  const columns = [...plan.types].map(([name, type]): [string, Column] => {
    const column = opened.columns.get(name);
    if (name === plan.partitionColumn)
      return [name, constantColumn(k[typeName(type) as "long"]([part.partition!.value]), opened.length)];
    // Such a column was added after this partition was written.
    if (!column) return [name, constantColumn(nullOf(type), opened.length)];
    if (column.type === type) return [name, column];
    if (widest([column.type, type], plan.partitionColumn === "date") === type)
      return [name, widened(name, column, type, part)];
    throw typeChanged(name, `was taken to have the type ${typeName(type)}, but now has ${typeName(column.type)}`);
  });
  return { ...opened, columns: new Map(columns) };
}

/** Where only the distinct values of a parted column are wanted, its index stands for the part, with a row for each. */
async function indexAlone({ plan }: Call, opened: OpenPart): Promise<OpenPart> {
  const [first, ...others] = opened.columns;
  const runs = plan.grouping?.measures.length === 0 && others.length === 0 && (await first?.[1].runs?.());
  return runs ? openInMemory([tableOf([first![0]], [runs.values])], [first![0]]) : opened;
}

/** The first row that passes, given that all later ones do. It is `end` if none does. */
async function firstRow(column: Column, start: number, end: number, passes: (key: Key) => boolean): Promise<number> {
  while (start < end) {
    const middle = Math.floor((start + end) / 2);
    if (passes(keyOf(await column.read(middle, middle + 1)))) end = middle;
    else start = middle + 1;
  }
  return start;
}

/** Searches the columns that have the `s` attribute. It gives the rows that they leave, and what must still be tested. */
async function searchSorted(predicates: readonly Predicate[], { part, day }: Source) {
  let [start, end] = [0, part.length];
  const left: Predicate[] = [];
  for (const predicate of predicates) {
    const column =
      predicate.kind === "range" || predicate.kind === "window" ? part.columns.get(predicate.column) : undefined;
    // q does not sort the null char first.
    if (column?.attribute !== "s" || column.type === Q.char) {
      left.push(predicate);
      continue;
    }
    const ranges: Ranges =
      "ranges" in predicate ? predicate.ranges : windowRanges(predicate as object, column.type, day * NANOS_PER_DAY);
    const [min = NaN, max = NaN] = [ranges.intervals[0]?.[0], ranges.intervals.at(-1)?.[1]];
    if (!ranges.hasNull) start = await firstRow(column, start, end, (key) => key >= min);
    end = await firstRow(column, start, end, (key) => !Number.isNaN(key) && !(key <= max));
    if (ranges.intervals.length + Number(ranges.hasNull) > 1) left.push(predicate);
  }
  return { start, end, left };
}

/** Makes the engine's one loop over rows, which gives the matching rows of some parts in batches that are not empty. */
export function createScan(call: Call): (parts: readonly Part[]) => AsyncGenerator<Batch, void> {
  const { plan, pace, store, table } = call;
  const filters = new Map(plan.filter.map((predicate) => [predicate, toFilter(predicate, { ...plan, pace })]));
  const compared = [
    ...plan.filter.flatMap(columnsOf),
    ...(plan.grouping?.keys.map(({ column }) => column) ?? []),
    plan.time?.dates,
  ];
  const isNested = (name: string) => plan.types.get(name) === Q.list;
  const workspaces: Source["workspaces"] = new Map();

  async function* scanPart(part: OpenPart, day: bigint): AsyncGenerator<Batch, void> {
    const runs = new Map<string, Runs>();
    for (const [name, column] of part.columns) {
      const found = compared.includes(name) ? await column.runs?.() : undefined;
      if (found) runs.set(name, found);
    }
    const source: Source = { part, day, runs, workspaces, nestedBytes: new Map() };
    const { start, end, left } = await searchSorted(plan.filter, source);
    // Runs cost nothing to read, so they are tested first. Nested rows cost the most, and are tested a batch at a time.
    const costOf = (predicate: Predicate) =>
      Math.max(0, ...columnsOf(predicate).map((name) => (isNested(name) ? 2 : runs.has(name) ? 0 : 1)));
    const costing = (...costs: number[]) =>
      allOf(
        costs.flatMap((cost) => left.filter((each) => costOf(each) === cost)).map((each) => filters.get(each)!),
        pace,
      );
    const [filterBlock, filterBatch] = [costing(0, 1), costing(2)];

    const width = [...plan.types.values()].reduce((sum, type) => sum + bytesPerItem(type), 0);
    const bytes = plan.batchSize === undefined ? BATCH_BYTES : REQUESTED_BATCH_BYTES;
    let size =
      plan.batchSize === undefined && [...plan.types.keys()].some(isNested)
        ? FIRST_NESTED_ROWS / NESTED_GROWTH
        : BLOCK_ROWS;
    for (const [index, last] of part.ends.entries()) {
      const first = part.ends[index - 1] ?? 0;
      if (last <= start || first >= end || start === end) continue;
      await pace();
      const matches = await filterBlock(
        new Block(source, first, last).all().slice(Math.max(0, start - first), end - first),
      );
      for (let at = 0; at < matches.length; at += size) {
        const rowBytes = [...source.nestedBytes.values()].reduce((sum, each) => sum + each, width);
        size = Math.max(1, Math.min(plan.batchSize ?? BLOCK_ROWS, size * NESTED_GROWTH, Math.floor(bytes / rowBytes)));
        const batch = await filterBatch(matches.slice(at, at + size));
        if (batch.length > 0) yield batch;
        await pace();
      }
    }
  }

  return async function* (parts) {
    for (const part of parts) {
      await pace();
      const opened = await store.open(table, part, storedColumns(call), call);
      const day = plan.partitionColumn === "date" ? part.partition!.value : BigInt(call.partitions.indexOf(parts));
      try {
        if (opened?.length) yield* scanPart(conform(call, part, await indexAlone(call, opened)), day);
      } finally {
        await opened?.close();
      }
    }
  };
}
