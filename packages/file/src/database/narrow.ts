import type { Raw } from "@kc/kdb";
import type { Column } from "./source.js";
import { compare, keysOf, type Filter } from "./where.js";

/** From `start` up to `end`. Lists of them are ascending and do not overlap. */
export type Range = readonly [start: number, end: number];

type KeyAt = (row: number) => Promise<Raw>;

/** A search reads this many rows at once, so its last steps cost no reads. */
const PAGE = 512;
const MAX_PAGES = 64;
/** Searching for one value costs about as much as testing this many rows. */
const ROWS_PER_SEARCH = 4_096;

/** Exactly the rows that match, if the column's attribute lets a search find them. */
export async function narrow(column: Column, length: number, filter: Filter): Promise<Range[] | undefined> {
  const { attribute, type, enumeration } = column;
  const { values } = filter;
  if (values?.length === 0) return [];
  if ((attribute !== "s" && attribute !== "p") || type === 0) return undefined;
  // q orders symbols by their bytes, which is not quite how JavaScript orders strings.
  const isOrdered = attribute === "s" && type !== 11;
  const keyAt = pagedKeys(column, length);

  if (!values) {
    if (!isOrdered) return undefined;
    const start = await firstRow(0, length, async (row) => !filter.isTooLow(await keyAt(row)));
    return [[start, await firstRow(start, length, async (row) => filter.isTooHigh(await keyAt(row)))]];
  }
  if (values.length > Math.max(1, length / ROWS_PER_SEARCH)) return undefined;

  const runs: Range[] = [];
  for (const value of values) {
    // The null symbol, and one that a domain holds twice, can be stored as several indices and so in several runs.
    const index = enumeration?.symbols.indexOf(value as string) ?? -1;
    if (enumeration && (value === "" || enumeration.symbols.includes(value as string, index + 1))) return undefined;
    if (enumeration && index < 0) continue;

    let run = await findRun(keyAt, length, value);
    if (!run && enumeration) run = await findRun(pagedKeys(enumeration.indices, length), length, index);
    if (run) runs.push(run);
    else if (!isOrdered) return undefined;
  }
  return runs.sort((a, b) => a[0] - b[0]);
}

/**
 * `p` promises only that equal values are together, but sorting is how they usually get that way. So a search that
 * assumes order is worth trying: if it meets the value, that run is the only one. If not, it has proved nothing.
 */
async function findRun(keyAt: KeyAt, length: number, value: Raw): Promise<Range | undefined> {
  const order = async (row: number) => compare(await keyAt(row), value);
  const hit = await firstRow(0, length, async (row) => (await order(row)) >= 0);
  if (hit === length || (await order(hit)) !== 0) return undefined;
  // The row before `hit` was seen to be lower, so the run starts there.
  return [hit, await firstRow(hit, length, async (row) => (await order(row)) !== 0)];
}

/** The first row that passes, given that all later ones do. `end` if none does. */
async function firstRow(start: number, end: number, passes: (row: number) => Promise<boolean>): Promise<number> {
  while (start < end) {
    const middle = Math.floor((start + end) / 2);
    if (await passes(middle)) end = middle;
    else start = middle + 1;
  }
  return start;
}

function pagedKeys(column: Column, length: number): KeyAt {
  const pages = new Map<number, ArrayLike<Raw | undefined>>();
  return async (row) => {
    const start = row - (row % PAGE);
    const page = pages.get(start) ?? keysOf(await column.read(start, Math.min(start + PAGE, length)));
    if (pages.size === MAX_PAGES) pages.clear();
    pages.set(start, page);
    return page[row - start]!;
  };
}

export function intersect(a: readonly Range[], b: readonly Range[]): Range[] {
  const common: Range[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const [left, right] = [a[i]!, b[j]!];
    const [start, end] = [Math.max(left[0], right[0]), Math.min(left[1], right[1])];
    if (start < end) common.push([start, end]);
    if (left[1] < right[1]) i++;
    else j++;
  }
  return common;
}
