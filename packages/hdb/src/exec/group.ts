import type { Table, Vector } from "@kc/kdb";
import { sizeOf } from "@kc/kdb/columns";
import { bucketer, countsOf, floorFloats } from "../kernels/buckets.js";
import { Chunk, Scratch } from "../kernels/chunk.js";
import { Groups } from "../kernels/groups.js";
import { sortTable } from "../kernels/sort.js";
import { timeZoneNamed } from "../kernels/time-zone.js";
import { hasDateAndTime, isTimeOfDay, NANOS_PER_UNIT, NULL_LONG, Q } from "../kernels/types.js";
import { BLOCK_ROWS, countBelow, tableOf, vectorOf } from "../kernels/vectors.js";
import type { GroupKey, Grouping } from "../plan/grouping.js";
import type { Plan } from "../plan/plan.js";
import type { Part } from "../store/part.js";
import { AGGREGATES, Choice, type Accumulator, type Measure, type Rows } from "./aggregates.js";
import type { Batch } from "./batch.js";
import { checkRows, tooLarge, wholeOrNothing, type Call } from "./call.js";
import { withDates } from "./filter.js";
import { newestFirst } from "./partitions.js";
import { createScan } from "./scan.js";

/** Gives a function that reads a key of a batch, floored to its buckets if it has any. */
function keyReader({ column, type, grid, dates }: GroupKey, { timeZone }: Plan): (batch: Batch) => Promise<Chunk> {
  if (!grid) return (batch) => batch.chunk(column);
  if ("fraction" in grid) return async (batch) => floorFloats(await batch.chunk(column), grid.fraction);
  const floor = bucketer(
    grid,
    timeZone !== undefined && hasDateAndTime(type) ? timeZoneNamed(timeZone) : undefined,
    type,
  );
  const scratch = new Scratch();
  return async (batch) => {
    if (dates !== undefined) return floor(await withDates(batch, column, dates, scratch));
    const chunk = await batch.chunk(column);
    if (!chunk.runs) return floor(countsOf(chunk));
    const { values, ends } = floor(countsOf(new Chunk(chunk.runs.values))).runs!;
    return new Chunk({ values, ends: ends.map((end) => chunk.runs!.ends[end - 1]!) });
  };
}

/** The groups of some rows, and their running values. */
class Aggregation {
  isEmpty = true;
  readonly groups: Groups;
  readonly accumulators: { measures: Measure[]; accumulator: Accumulator }[];
  /** A group's keys are those of its first row. */
  readonly #keys: Choice;
  readonly #call: Call;
  readonly #checkSize: (aggregation: Aggregation) => void;

  constructor(call: Call, checkSize: (aggregation: Aggregation) => void) {
    const { keys, measures } = call.plan.grouping!;
    const sets = new Map<unknown, Measure[]>();
    for (const measure of measures) {
      const key = AGGREGATES[measure.func].followsTime ? measure.func : measure;
      sets.set(key, [...(sets.get(key) ?? []), measure]);
    }
    this.groups = new Groups(keys);
    this.accumulators = [...sets.values()].map((set) => ({
      measures: set,
      accumulator: AGGREGATES[set[0]!.func].create(set, call.plan.time !== undefined),
    }));
    this.#keys = new Choice(keys.map(({ column, type }) => ({ name: column, type })));
    this.#call = call;
    this.#checkSize = checkSize;
  }

  get bytes(): number {
    return this.accumulators.reduce(
      (sum, { accumulator }) => sum + accumulator.bytes,
      this.groups.bytes + this.#keys.bytes,
    );
  }

  async add(
    keyAt: (index: number) => Promise<Chunk>,
    length: number,
    step: (accumulator: Accumulator, grouped: Parameters<Accumulator["add"]>[0], at: number) => Promise<void>,
  ) {
    const keys: Chunk[] = [];
    const grouped = await this.groups.assign(
      async (index) => (await this.#call.pace(), (keys[index] = await keyAt(index))),
      length,
    );
    this.isEmpty = false;
    this.#checkSize(this);
    await this.#keys.add(grouped, { take: async (_, positions) => keys.map((key) => key.take(positions)) } as Rows);
    for (const [at, { accumulator }] of this.accumulators.entries()) {
      await step(accumulator, grouped, at);
      // Adding up all sizes after each of a thousand accumulators would cost more than their work.
      if (at % 8 === 0 || at === this.accumulators.length - 1) this.#checkSize(this);
      await this.#call.pace();
    }
  }

  /** Adds the groups of rows that come after these. */
  async merge(later: Aggregation): Promise<Aggregation> {
    if (this.isEmpty || later.isEmpty) return this.isEmpty ? later : this;
    const { size } = later.groups;
    const keys = await later.#keys.finish(size);
    for (let start = 0; start < size; start += BLOCK_ROWS) {
      const end = Math.min(start + BLOCK_ROWS, size);
      await this.add(
        async (index) => new Chunk(keys[index]!.slice(start, end)),
        end - start,
        (accumulator, grouped, at) => accumulator.merge(later.accumulators[at]!.accumulator, start, grouped),
      );
    }
    return this;
  }

  /** Each accumulator is let go once it has given its columns. */
  async finish(): Promise<Table> {
    const { plan, pace } = this.#call;
    const { size } = this.groups;
    const vectors = new Map<string, Vector>((await this.#keys.finish(size)).map((key, at) => [plan.columns[at]!, key]));
    for (let next; (next = this.accumulators.shift());) {
      for (const [at, vector] of (await next.accumulator.finish(size, pace)).entries())
        vectors.set(next.measures[at]!.name, vector);
    }
    return tableOf(
      plan.columns,
      plan.columns.map((name) => vectors.get(name)!),
    );
  }
}

/**
 * Where only first and last rows are wanted, and keys come in runs, only the ends of each stretch in which times ascend
 * can be those rows. This leaves just them.
 */
async function endsOnly(batch: Batch, { grouping, time }: Plan): Promise<Batch> {
  const { block, rows, length } = batch;
  const cuts = [length];
  for (const name of [...grouping!.keys.map(({ column }) => column), ...(time?.dates ? [time.dates] : [])]) {
    const runs = block.source.runs.has(name) ? (await batch.chunk(name)).runs : undefined;
    if (!runs || runs.ends.length > length / 8) return batch;
    for (const end of runs.ends) cuts.push(end);
  }
  if (time && block.column(time.column).attribute !== "s") {
    const { breaks } = await block.stats(time.column);
    if (!breaks) return batch;
    for (const row of breaks) cuts.push(countBelow(rows, row));
  }
  const has = (func: string) => grouping!.measures.some((measure) => measure.func === func);
  // In a sorted column the first row may be a null, which the first time then follows.
  if (has("first") && time && block.column(time.column).attribute === "s") return batch;
  const positions = [...(has("first") ? [0, ...cuts] : []), ...(has("last") ? cuts.map((cut) => cut - 1) : [])];
  return batch.select(Uint32Array.from(new Set(positions.filter((at) => at >= 0 && at < length))).sort());
}

/** How many groups there can be, if the conditions list each key's values. */
function mostGroups({ keys }: Grouping, { filter }: Plan): number {
  return keys.reduce((product, { column, grid }) => {
    const counts = filter.map((each) => {
      if (grid || !("column" in each) || each.column !== column) return Infinity;
      if (each.kind === "text") return each.in ? new Set(each.in).size : Infinity;
      const isListed = each.kind === "range" && each.ranges.intervals.every(([min, max]) => min === max);
      return isListed ? each.ranges.intervals.length + Number(each.ranges.hasNull) : Infinity;
    });
    return product * Math.min(...counts);
  }, 1);
}

/** Groups the rows in one pass, holding only each group's keys and running values. */
export async function groupRows(call: Call): Promise<Table> {
  const { plan, pace, maxGroups } = call;
  const { grouping, time, timeline, types } = plan;
  const { keys, measures } = grouping!;
  const scan = createScan(call);
  const readers = keys.map((key) => keyReader(key, plan));
  const scratch = new Scratch();
  const wantsEnds =
    measures.length > 0 &&
    measures.every(({ func }) => AGGREGATES[func].followsTime) &&
    keys.every(({ grid }) => !grid);
  let total: Aggregation = new Aggregation(call, checkSize);

  function checkSize(aggregation: Aggregation): void {
    if (aggregation.groups.size > maxGroups) {
      throw tooLarge(
        `by makes more than ${maxGroups} groups (maxGroups). Use fewer keys, a longer every, or fewer rows`,
      );
    }
    checkRows(call, aggregation.groups.size);
    call.hold(aggregation.bytes + (aggregation === total ? 0 : total.bytes));
  }

  async function timesOf(batch: Batch): Promise<Chunk> {
    const { column, dates } = time!;
    if (!isTimeOfDay(types.get(column)!)) return batch.chunk(column);
    return new Chunk(vectorOf(Q.long, (await withDates(batch, column, dates, scratch)).longs));
  }

  async function aggregate(parts: readonly Part[], into: Aggregation): Promise<Aggregation> {
    for await (const matches of scan(parts)) {
      const batch = wantsEnds ? await endsOnly(matches, plan) : matches;
      let times: Promise<Chunk> | undefined;
      const rows: Rows = {
        chunk: (name) => batch.chunk(name),
        take: (names, positions) => batch.take(names, positions),
        times: () => (times ??= timesOf(batch)),
      };
      await into.add(
        (index) => readers[index]!(batch),
        batch.length,
        (accumulator, grouped) => accumulator.add(grouped, rows),
      );
    }
    return into;
  }

  // The last rows of a known set of groups are looked for from the newest partition back, until all are certain.
  const most = wantsEnds && measures.every(({ func }) => func === "last") ? mostGroups(grouping!, plan) : Infinity;
  const isBackwards = most < Infinity && call.partitions.length > 1 && (!time || time.column === timeline?.column);
  const isFull = () => !total.isEmpty && total.groups.size >= most;
  function since(): bigint | undefined {
    const earliest = isFull()
      ? (total.accumulators[0]!.accumulator as Choice).times?.reduce((a, b) => (a < b ? a : b))
      : undefined;
    return earliest === undefined || earliest === NULL_LONG
      ? undefined
      : earliest * NANOS_PER_UNIT[types.get(time!.column)!]!;
  }

  for await (const parts of isBackwards ? newestFirst(call, since) : call.partitions) {
    if (!isBackwards && !call.onError) {
      await aggregate(parts, total);
      continue;
    }
    const partial = await wholeOrNothing(call, parts, () => aggregate(parts, new Aggregation(call, checkSize)));
    if (partial) total = await (isBackwards ? partial.merge(total) : total.merge(partial));
    if (isBackwards && !time && isFull()) break;
  }

  const table = await total.finish();
  call.hold(sizeOf(table));
  const byKeys = keys.map(({ column }) => ({ name: column, isDescending: false }));
  return sortTable(table, [...plan.order, ...byKeys], plan.offset, plan.offset + plan.limit, pace);
}
