import { k, type List } from "@kc/kdb";
import { FileError } from "../errors.js";
import { addDates, clockReader, countsOf, type Counts } from "../kernels/buckets.js";
import { Chunk, Scratch, textOf } from "../kernels/chunk.js";
import { Pattern } from "../kernels/like.js";
import {
  indicesOf,
  nextUntested,
  PASSES,
  searchStretches,
  selectIndices,
  selectLongs,
  selectNumbers,
  slotOf,
  TESTED,
} from "../kernels/select.js";
import type { BlockStats } from "../kernels/stats.js";
import { timeZoneNamed } from "../kernels/time-zone.js";
import { compareBytewise, hasDateAndTime, NANOS_PER_DAY, physicalType, Q } from "../kernels/types.js";
import { allRows, BLOCK_ROWS, countBelow, vectorOf } from "../kernels/vectors.js";
import type { Pace } from "../pace.js";
import { covers, type Key, type Ranges } from "../plan/ranges.js";
import type { Predicate, TextPredicate } from "../plan/where.js";
import { windowRanges } from "../plan/window.js";
import { MIN_BLOCK_READ } from "../store/column.js";
import type { Batch } from "./batch.js";

/** Keeps the rows that pass. The batch is not empty. */
export type Filter = (batch: Batch) => Promise<Batch>;

/** Gives the positions that pass, which last until the next test of any call. So they must be used before a pause. */
type Test = (chunk: Chunk) => Uint32Array;

const KEPT = new Scratch();
const [MATCHED, UNMATCHED] = [k.boolean(true), k.boolean(false)];

/** A chunk of runs has each value tested once. */
function keep(batch: Batch, chunk: Chunk, test: Test): Batch {
  if (!chunk.runs) return batch.select(test(chunk));
  const { values, ends } = chunk.runs;
  const passing = test(new Chunk(values));
  if (passing.length === 0) return batch.slice(0, 0);
  const startOf = (run: number) => (run === 0 ? 0 : ends[run - 1]!);
  if (passing.at(-1)! - passing[0]! < passing.length) return batch.slice(startOf(passing[0]!), ends[passing.at(-1)!]!);
  return batch.slices(Uint32Array.from([...passing].flatMap((run) => [startOf(run), ends[run]!])));
}

/** Finds an interval by binary search in each stretch of a block whose values ascend. */
function search(batch: Batch, chunk: Chunk, [min, max]: readonly [Key, Key], breaks: Uint32Array): Batch {
  const values = physicalType(chunk.type) === "long" ? chunk.longs : chunk.numbers;
  const ends = Uint32Array.of(...breaks.map((row) => countBelow(batch.rows, row)), batch.length);
  return batch.slices(searchStretches(values, ends, min, max));
}

function rangeTest({ intervals, hasNull }: Ranges, type: number): Test {
  const ends: Key[] = [];
  for (const [min, max] of intervals) ends.push(min, max);
  if (physicalType(type) !== "long") {
    const bounds = Float64Array.from(ends.length > 0 ? (ends as number[]) : [NaN, NaN]);
    return ({ numbers, length }) =>
      KEPT.rows(length).subarray(0, selectNumbers(numbers, bounds, +hasNull, KEPT.rows(length)));
  }
  const bounds = BigInt64Array.from(ends.length > 0 ? (ends as bigint[]) : [1n, 0n]);
  return ({ longs, length }) => KEPT.rows(length).subarray(0, selectLongs(longs, bounds, +hasNull, KEPT.rows(length)));
}

/** Whether all of a block's rows pass, or none does. It is `undefined` if they must be tested. */
function verdictOf(ranges: Ranges, { range, hasNull }: BlockStats): boolean | undefined {
  const values = range ? covers(ranges, ...range) : ranges.hasNull;
  return !hasNull || values === ranges.hasNull ? values : undefined;
}

export function rangeFilter(column: string, type: number, ranges: Ranges): Filter {
  const test = rangeTest(ranges, type);
  return async (batch) => {
    const { block } = batch;
    if (!block.source.runs.has(column)) {
      const isWorthAPass = batch.span >= Math.min(MIN_BLOCK_READ, block.length);
      const stats = isWorthAPass ? await block.stats(column) : block.column(column).stats.get(block.start);
      const verdict = stats && verdictOf(ranges, stats);
      if (verdict !== undefined) return verdict ? batch : batch.slice(0, 0);
      if (
        stats?.breaks &&
        ranges.intervals.length === 1 &&
        !ranges.hasNull &&
        stats.breaks.length < batch.length / 256
      ) {
        return search(batch, await batch.chunk(column), ranges.intervals[0]!, stats.breaks);
      }
    }
    return keep(batch, await batch.chunk(column), test);
  };
}

function textFilter(predicate: TextPredicate, type: number, pace: Pace): Filter {
  const { column, gt, gte, lt, lte, like } = predicate;
  const [members, outcasts] = [predicate.in && new Set(predicate.in), new Set(predicate.notIn)];
  const pattern = like === undefined ? undefined : new Pattern(like);
  const passes = (text: string) =>
    (!members || members.has(text)) &&
    !outcasts.has(text) &&
    (gt === undefined || compareBytewise(text, gt) > 0) &&
    (gte === undefined || compareBytewise(text, gte) >= 0) &&
    (lt === undefined || compareBytewise(text, lt) < 0) &&
    (lte === undefined || compareBytewise(text, lte) <= 0) &&
    (!pattern || pattern.test(text));
  const operands = [...(members ?? []), ...outcasts, gt, gte, lt, lte].filter((each) => each !== undefined);

  function passesOther(): boolean {
    if (!pattern && operands.every((text) => text === ""))
      return !members && gte === undefined && lt === undefined && lte === undefined;
    const message = `Cannot filter on ${column}: it has rows that are not text, so it can only be compared with null`;
    throw new FileError("InvalidWhereException", message);
  }

  /** Strings that only a pattern tests are not decoded, unless they are more than ASCII. */
  function mapString(bytes: Uint8Array, start: number, end: number) {
    const verdict = pattern!.testBytes(bytes, start, end);
    return verdict === undefined
      ? vectorOf(Q.char, new Uint8Array(bytes.subarray(start, end)))
      : verdict
        ? MATCHED
        : UNMATCHED;
  }

  async function filterNested(batch: Batch): Promise<Batch> {
    const isBytewise = pattern && operands.length === 0;
    const { values } = (await (isBytewise
      ? batch.nested(column, mapString)
      : batch.chunk(column).then(({ vector }) => vector))) as List;
    const positions = allRows(values.length).filter((at) => {
      const item = values[at]!;
      if (item === MATCHED || item === UNMATCHED) return item === MATCHED;
      const text = textOf(item);
      return text === undefined ? passesOther() : passes(text);
    });
    return batch.select(positions);
  }

  // Listed symbols are looked up in the domain. Otherwise each symbol is tested when a row first has it.
  const verdictsByDomain = new WeakMap<readonly string[], Uint8Array>();
  async function verdictsFor(names: readonly string[]): Promise<Uint8Array> {
    let verdicts = verdictsByDomain.get(names);
    if (verdicts && verdicts.length > names.length) return verdicts;
    const size = names.length;
    const listed = members ? [-1, ...(await indicesOf(names, [...members], pace))] : [];
    verdicts = new Uint8Array(size + 1);
    for (const index of listed) verdicts[slotOf(index)] = passes(names[index] ?? "") ? PASSES : 0;
    verdictsByDomain.set(names, verdicts);
    return verdicts;
  }

  return async (batch) => {
    if (type === Q.list) return filterNested(batch);
    const chunk = await batch.chunk(column);
    const { indexed } = chunk.runs?.values ?? chunk.vector;
    if (!indexed) return keep(batch, chunk, ({ texts }) => allRows(texts.length).filter((at) => passes(texts[at]!)));
    const { indices, names } = indexed;
    const verdicts = await verdictsFor(names);
    for (let at = 0; !members && (at = nextUntested(indices, verdicts, at)) < indices.length;) {
      verdicts[slotOf(indices[at]!)] = passes(names[indices[at]!] ?? "") ? TESTED | PASSES : TESTED;
    }
    return keep(batch, chunk, ({ length }) =>
      KEPT.rows(length).subarray(0, selectIndices(indices, verdicts, KEPT.rows(length))),
    );
  };
}

/** A column of times of day is counted from `dates`, or without those from its part's place among the others. */
export async function withDates(
  batch: Batch,
  column: string,
  dates: string | undefined,
  scratch: Scratch,
): Promise<Counts> {
  const [times, days] = [await batch.chunk(column), dates === undefined ? undefined : await batch.chunk(dates)];
  const constant = days?.runs?.ends.length === 1 ? new Chunk(days.runs.values) : days;
  return addDates(times, constant?.longs ?? BigInt64Array.of(batch.block.source.day), scratch);
}

export interface Setting {
  types: ReadonlyMap<string, number>;
  timeZone: string | undefined;
  pace: Pace;
}

export function toFilter(predicate: Predicate, setting: Setting): Filter {
  const { types, timeZone, pace } = setting;
  if (predicate.kind === "or")
    return anyOf(
      predicate.alternatives.map((each) =>
        allOf(
          each.map((one) => toFilter(one, setting)),
          pace,
        ),
      ),
    );
  const { column } = predicate;
  const type = types.get(column)!;
  if (predicate.kind === "text") return textFilter(predicate, type, pace);
  if (predicate.kind === "range") return rangeFilter(column, type, predicate.ranges);
  if (predicate.kind === "window") {
    return (batch) =>
      rangeFilter(column, type, windowRanges(predicate, type, batch.block.source.day * NANOS_PER_DAY))(batch);
  }
  const { dates } = predicate;
  const isLocal = timeZone !== undefined && (dates !== undefined || hasDateAndTime(type));
  const [clockOf, test, scratch] = [
    clockReader(isLocal ? timeZoneNamed(timeZone) : undefined),
    rangeTest(predicate.ranges, Q.long),
    new Scratch(),
  ];
  return async (batch) => {
    const instants =
      dates === undefined ? countsOf(await batch.chunk(column)) : await withDates(batch, column, dates, scratch);
    return batch.select(test(new Chunk(vectorOf(Q.long, clockOf(instants)))));
  };
}

export function allOf(filters: readonly Filter[], pace: Pace): Filter {
  return async (batch) => {
    for (const filter of filters) {
      await pace();
      if ((batch = await filter(batch)).length === 0) break;
    }
    return batch;
  };
}

function anyOf(filters: readonly Filter[]): Filter {
  return async (batch) => {
    const marks = new Uint8Array(BLOCK_ROWS + 1);
    for (const filter of filters) {
      const { rows } = await filter(batch);
      if (rows.length === batch.length) return batch;
      for (let at = 0; at < rows.length; at++) marks[slotOf(rows[at]!)] = PASSES;
    }
    const rows = new Int32Array(batch.rows.buffer, batch.rows.byteOffset, batch.length);
    return batch.select(KEPT.rows(rows.length).subarray(0, selectIndices(rows, marks, KEPT.rows(rows.length))));
  };
}
