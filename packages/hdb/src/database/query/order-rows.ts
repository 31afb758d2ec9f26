import type { Table } from "@kc/kdb";
import { allRows, Cells } from "../columns/cells.js";
import { conform, CONVERTED_ROWS } from "../columns/conform.js";
import { Q } from "../../kernels/types.js";
import { emptyTable, joinTables, sizeOf, tableOf, typeOfColumn } from "../../kernels/vectors.js";
import { keyAt } from "../filter/operand.js";
import { filterOfTerms, type Filter } from "../filter/where.js";
import type { Reader } from "../reader.js";
import { columnNamed, type ColumnCondition, type Selection } from "../selection.js";
import type { ColumnInfo } from "../../types.js";
import { checkBytes, checkRows, type ResultBounds } from "./bounds.js";
import type { SortTerm } from "./request.js";
import { rowOrder, rowsBefore, shortlist, sortTable, takeRows } from "./sort.js";

/** Rows can be compared only in one type, so the keys take their columns' newest. */
function* withConformedKeys(batch: Table, keys: readonly ColumnInfo[]): Generator<Table, void, undefined> {
  const changed = keys.filter((key) => batch.column(key.name).type !== typeOfColumn(key));
  if (changed.length === 0) return yield batch;
  for (let start = 0; start < batch.length; start += CONVERTED_ROWS) {
    const part = batch.slice(start, start + CONVERTED_ROWS);
    const vectors = part.columns.map((name) => {
      const key = changed.find((each) => each.name === name);
      return key ? conform(part.column(name), key) : part.column(name);
    });
    yield tableOf(part.columns, vectors);
  }
}

/** A condition that drops the rows whose first key already puts them after the cutoff, before the rest of them is read. */
function cutoffCondition({ name, isDescending }: SortTerm, current: () => Table | undefined): ColumnCondition {
  function filterNow(type: number): Filter {
    const column = current()?.column(name);
    // A filter orders chars and nested rows in another way than a sort does.
    const key = column?.type === type && type !== Q.char && type !== Q.list ? keyAt(new Cells(column), 0) : undefined;
    return filterOfTerms({ bounds: key === undefined ? {} : isDescending ? { gte: key } : { lte: key } }, type);
  }
  const sieve: Filter["sieve"] = (cells, rows, kept) => filterNow(cells.type).sieve(cells, rows, kept);
  return { name, filterFor: (type) => ({ bounds: filterNow(type).bounds, isSimple: false, sieve }) };
}

/** Sorts the selected rows. With a limit, it holds the best rows so far, and no more than as many rivals. */
export async function orderRows(
  reader: Reader,
  selection: Selection,
  terms: readonly SortTerm[],
  bounds: ResultBounds,
) {
  const { offset, limit, pace, table } = selection;
  if (limit === 0) return emptyTable(selection.columns);
  const keys = terms.map(({ name }) => columnNamed(table.info, name, "orderBy"));
  const columns = [...new Set([...selection.columns, ...keys])];
  const wanted = offset + limit;
  let held: Table[] = [];
  let [found, heldRows, heldBytes] = [0, 0, 0];
  /** Once there are enough rows, a later one must come before this to be of use. */
  let cutoff: Table | undefined;

  async function sortHeld(start: number): Promise<Table> {
    const joined = await joinTables(held, pace);
    held = [];
    return sortTable(joined, terms, start, wanted, pace);
  }

  async function hold(batch: Table): Promise<void> {
    const rivals = cutoff
      ? rowsBefore(batch.length, await rowOrder(batch, cutoff, terms, pace))
      : allRows(batch.length);
    if (rivals.length === 0) return;
    // When the table is in the opposite order, as it is for the latest trades, every row beats the cutoff.
    const rows = await shortlist(rivals, wanted, await rowOrder(batch, batch, terms, pace), pace);
    if (rows.length < batch.length) batch = await takeRows(batch, rows, pace);
    held.push(batch);
    heldRows += batch.length;
    heldBytes += sizeOf(batch);
    if (heldRows >= 2 * wanted || (heldRows > wanted && heldBytes > bounds.maxResultBytes)) {
      const best = await sortHeld(0);
      [held, heldRows, heldBytes, cutoff] = [[best], best.length, sizeOf(best), best.slice(-1)];
    }
    checkBytes(heldBytes, bounds);
  }

  const conditions = [...selection.conditions, ...(limit < Infinity ? [cutoffCondition(terms[0]!, () => cutoff)] : [])];
  for await (const batch of reader.scan({ ...selection, columns, conditions, offset: 0, limit: Infinity })) {
    checkRows((found += batch.length), selection, bounds);
    for (const part of withConformedKeys(batch, keys)) {
      await hold(part);
      await pace();
    }
  }
  if (held.length === 0) return emptyTable(selection.columns);
  const sorted = await sortHeld(offset);
  const names = selection.columns.map(({ name }) => name);
  return tableOf(
    names,
    names.map((name) => sorted.column(name)),
  );
}
