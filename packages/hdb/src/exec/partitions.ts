import { basename } from "node:path";
import { doesNotExist, FileError } from "../errors.js";
import { addMonths } from "../kernels/buckets.js";
import { isTimeOfDay, MAX_LONG, NANOS_PER_DAY, NANOS_PER_UNIT } from "../kernels/types.js";
import { keyOf } from "../plan/operand.js";
import type { Key } from "../plan/ranges.js";
import { mayHold } from "../plan/where.js";
import type { TableEntry, View } from "../store/catalog.js";
import { openInMemory, type Part } from "../store/part.js";
import type { Partition, PartitionType } from "../store/partition.js";
import { Block } from "./batch.js";
import { isFaultOfPart, type Call } from "./call.js";

/** From the first instant to the last, in nanoseconds since 2000. */
type Extent = [first: bigint, last: bigint];

/** Partitions with four digits are taken for years, but they may be plain numbers. Those outside this range are. */
const LIKELY_YEARS = [1900n, 2200n] as const;

export function tableEntry<Entry>(
  { tables, gaps }: Pick<View, "gaps"> & { tables: ReadonlyMap<string, Entry> },
  name: string,
): Entry {
  const entry = tables.get(name);
  if (entry) return entry;
  const gap = gaps.find((each) => each.tables?.includes(name) ?? true);
  throw gap?.error ?? doesNotExist("TableDoesNotExistException", "table", name, "the database", [...tables.keys()]);
}

/** The parts of the partitions that a call names, or else all of them. */
export function partsNamed<P extends Part>(
  view: View,
  { info, parts }: TableEntry<P>,
  named: ReadonlySet<string> | undefined,
): readonly P[] {
  if (!named) return parts;
  const found = parts.filter(({ partition }) => partition && named.has(partition.name));
  const isPartitioned = info.kind === "partitioned";
  const valid = isPartitioned ? view.partitions : [];
  const known = new Set([...valid, ...found.map(({ partition }) => partition!.name)]);
  const absent = [...named].find((name) => !known.has(name));
  if (absent === undefined) return found;
  const gap = view.gaps.find(
    ({ tables, partition }) =>
      isPartitioned && (tables?.includes(info.name) ?? true) && absent >= (partition?.name ?? ""),
  );
  const where = isPartitioned ? "the database" : `the ${info.kind} table ${info.name}`;
  throw gap?.error ?? doesNotExist("PartitionDoesNotExistException", "partition", absent, where, valid);
}

/** The time that a partition's name stands for, if it stands for any. */
function spanOf({ value }: Partition, type: PartitionType | undefined): Extent | undefined {
  if (type === "date") return [value * NANOS_PER_DAY, (value + 1n) * NANOS_PER_DAY - 1n];
  if (type !== "month" && !(type === "year" && value >= LIKELY_YEARS[0] && value <= LIKELY_YEARS[1])) return undefined;
  const [month, months] = type === "month" ? [Number(value), 1] : [(Number(value) - 2000) * 12, 12];
  return [addMonths(0n, month), addMonths(0n, month + months) - 1n];
}

/** Throws if the call could need rows that lie in partitions which are not known. */
export function checkGaps(
  { plan, table, onError }: Call,
  { gaps }: View,
  named: ReadonlySet<string> | undefined,
): void {
  const { partitionColumn, timeline } = plan;
  for (const { error, partition, tables } of partitionColumn ? gaps : []) {
    const start = partition && spanOf(partition, partitionColumn)?.[0];
    const isNeeded =
      (tables?.includes(table.name) ?? true) &&
      (!named || (partition && [...named].some((name) => name >= partition.name))) &&
      mayHold([...plan.partitionFilter, ...plan.filter], partitionColumn!, partition?.value ?? -MAX_LONG, MAX_LONG) &&
      (start === undefined || timeline?.to === undefined || timeline.to > start);
    if (!isNeeded) continue;
    if (!onError || !(error instanceof FileError)) throw error;
    onError(error, partition?.name ?? basename(error.path ?? ""));
  }
}

/** When a part's rows begin and end, or `undefined` if none has a time. This costs one pass, until the file changes. */
async function extentOf(call: Call, part: Part): Promise<Extent | undefined> {
  const { column: name } = call.plan.timeline!;
  // Rows that a day in memory has yet to get come after those that it has.
  const opened =
    "batches" in part
      ? openInMemory(part.batches, [name])
      : await call.store.open(call.table, part, [name], { ...call, cacheable: 0 });
  try {
    const column = opened?.columns.get(name);
    if (!opened?.length || !column) return undefined;
    const unit = NANOS_PER_UNIT[column.type];
    if (!unit) return [-MAX_LONG, MAX_LONG];
    let keys: Key[] = [];
    if (column.attribute === "s")
      for (const row of [0, opened.length - 1]) keys.push(keyOf(await column.read(row, row + 1)));
    if (keys.length === 0 || Number.isNaN(keys[0])) {
      keys = [];
      const source = { part: opened, day: 0n, runs: new Map(), workspaces: new Map(), nestedBytes: new Map() };
      for (const [index, end] of opened.ends.entries()) {
        keys.push(...((await new Block(source, opened.ends[index - 1] ?? 0, end).stats(name)).range ?? []));
        await call.pace();
      }
    }
    if (keys.length === 0) return undefined;
    const zero = isTimeOfDay(column.type) ? part.partition!.value * NANOS_PER_DAY : 0n;
    const nanosOf = (key: Key) =>
      key === Infinity ? MAX_LONG : key === -Infinity ? -MAX_LONG : zero + BigInt(key) * unit;
    return [nanosOf(keys.reduce((a, b) => (a < b ? a : b))), nanosOf(keys.reduce((a, b) => (a > b ? a : b)))];
  } finally {
    await opened?.close();
  }
}

/**
 * Whether a partition has rows beyond an instant, on the side that `reaches` tests. It is `undefined` if it has no rows to
 * tell by. A session can run over into the next partition, so its name is not enough.
 */
async function hasRows(
  call: Call,
  parts: readonly Part[],
  reaches: (extent: Extent) => boolean,
): Promise<boolean | undefined> {
  let verdict: false | undefined;
  for (const part of parts.filter((each) => !("isListed" in each) || each.isListed || each.isInDoubt)) {
    try {
      const extent = await extentOf(call, part);
      if (extent && reaches(extent)) return true;
      if (extent) verdict = false;
    } catch (error) {
      if (!isFaultOfPart(error)) throw error;
      // It could have such rows, and the scan will report why it cannot be read.
      return true;
    }
  }
  return verdict;
}

/** Whether the partitions' names tell when their rows are, so that a search through them can stop. */
function isDated({ plan }: Call, partitions: Call["partitions"]): boolean {
  const ends = [partitions[0], partitions.at(-1)];
  return (
    plan.timeline !== undefined && ends.every((parts) => parts && spanOf(parts[0]!.partition!, plan.partitionColumn))
  );
}

/** Chooses the partitions to scan. For a window, it looks outwards from those that it names until one lies outside it. */
export async function choosePartitions(
  call: Call,
  parts: readonly Part[],
  isNamed: boolean,
): Promise<Call["partitions"]> {
  const { partitionColumn, partitionFilter, filter, timeline } = call.plan;
  if (!partitionColumn) return [parts];
  const predicates = [...partitionFilter, ...filter];
  const all: Part[][] = [];
  for (const part of parts) {
    const { value } = part.partition!;
    if (all.at(-1)?.[0]!.partition!.value === value) all.at(-1)!.push(part);
    else if (mayHold(predicates, partitionColumn, value, value)) all.push([part]);
  }
  if (isNamed || !isDated(call, all)) return all;

  const { from, to } = timeline!;
  const countUntil = (test: (span: Extent) => boolean) => {
    const index = all.findIndex(([part]) => test(spanOf(part!.partition!, partitionColumn)!));
    return index < 0 ? all.length : index;
  };
  const start = from === undefined ? 0 : countUntil(([, last]) => last >= from);
  const end =
    to === undefined
      ? all.length
      : Math.max(
          start,
          countUntil(([first]) => first >= to),
        );
  async function outwards(others: Part[][], reaches: (extent: Extent) => boolean): Promise<Part[][]> {
    const found: Part[][] = [];
    for (const each of others) {
      const verdict = await hasRows(call, each, reaches);
      if (verdict === false) break;
      if (verdict) found.push(each);
    }
    return found;
  }
  const earlier = await outwards(all.slice(0, start).reverse(), ([, last]) => last >= from!);
  const later = await outwards(all.slice(end), ([first]) => first < to!);
  return [...earlier.reverse(), ...all.slice(start, end), ...later];
}

/**
 * Gives the partitions from the newest back. `since` gives the instant before which no row is of use, once that is known.
 * The search ends at the first partition that lies wholly before it.
 */
export async function* newestFirst(call: Call, since: () => bigint | undefined): AsyncGenerator<readonly Part[], void> {
  for (const parts of call.partitions.toReversed()) {
    const instant = isDated(call, call.partitions) ? since() : undefined;
    const isOlder = instant !== undefined && spanOf(parts[0]!.partition!, call.plan.partitionColumn)![1] < instant;
    if (isOlder && (await hasRows(call, parts, ([, last]) => last >= instant)) === false) return;
    yield parts;
  }
}
