import { Cells } from "../columns/cells.js";
import { Q } from "../../kernels/types.js";
import type { Column } from "../source.js";
import { compareKeys, keyAt, type Key } from "./operand.js";
import { isTooHigh, isTooLow, MAX_SYMBOLS_SEARCHED } from "./sieves.js";
import type { Filter } from "./where.js";

/** From `start` up to `end`. Lists of them are ascending and do not overlap. */
export type Range = readonly [start: number, end: number];

type KeyAt = (row: number) => Promise<Key>;

/** A search reads this many rows at once, so its last steps cost no reads. */
const PAGE = 512;
const MAX_PAGES = 64;
/** Searching for one value costs about as much as testing this many rows. */
const ROWS_PER_SEARCH = 262_144;
/** Looking through a domain costs about as much as testing this many rows for each symbol in it. */
const ROWS_PER_SYMBOL = 4;

/** The rows that satisfy a filter's bounds and values, if the column's attribute lets a search find them sooner. */
export async function narrow(column: Column, length: number, filter: Filter): Promise<Range[] | undefined> {
  const { attribute, type, enumeration } = column;
  const { values, bounds } = filter;
  if (values?.length === 0) return [];
  if ((attribute !== "s" && attribute !== "p") || type === Q.list) return undefined;
  // Sorted symbols may be in the order of their indices, and q does not sort the null char first.
  const isOrdered = attribute === "s" && type !== Q.symbol && type !== Q.char;
  const keyOf = pagedKeys(column, length);

  if (!values) {
    if (!isOrdered) return undefined;
    const start = await firstRow(0, length, async (row) => !isTooLow(bounds, await keyOf(row)));
    return [[start, await firstRow(start, length, async (row) => isTooHigh(bounds, await keyOf(row)))]];
  }
  const symbols = enumeration?.symbols.length ?? 0;
  const cost = (values.length - 1) * ROWS_PER_SEARCH + values.length * symbols * ROWS_PER_SYMBOL;
  if (cost > length || symbols > MAX_SYMBOLS_SEARCHED) return undefined;

  const runs: Range[] = [];
  for (const value of values) {
    // The null symbol, and one that a domain holds twice, can be stored as several indices and so in several runs.
    const index = enumeration?.symbols.indexOf(value as string) ?? -1;
    if (enumeration && value === "") return undefined;
    if (enumeration && index < 0) continue;
    if (enumeration?.symbols.includes(value as string, index + 1)) return undefined;

    let run = await findRun(keyOf, length, value);
    if (!run && enumeration) run = await findRun(pagedKeys(enumeration.indices, length), length, index);
    if (run) runs.push(run);
    else if (!isOrdered) return undefined;
  }
  // One value can be listed both as a number and as a bigint.
  return runs.sort((a, b) => a[0] - b[0]).filter((run, at) => run[0] !== runs[at - 1]?.[0]);
}

/**
 * `p` promises only that equal values are together, but sorting is how they usually get that way. So a search that
 * assumes order is worth trying: if it meets the value, that run is the only one. If not, it has proved nothing.
 */
async function findRun(keyOf: KeyAt, length: number, value: Key): Promise<Range | undefined> {
  const order = async (row: number) => compareKeys(await keyOf(row), value);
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

function pagedKeys(column: Pick<Column, "read">, length: number): KeyAt {
  const pages = new Map<number, Cells>();
  return async (row) => {
    const start = row - (row % PAGE);
    const page = pages.get(start) ?? new Cells(await column.read(start, Math.min(start + PAGE, length)));
    if (pages.size === MAX_PAGES) pages.clear();
    pages.set(start, page);
    return keyAt(page, row - start)!;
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
