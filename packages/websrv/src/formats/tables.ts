// A kdb+ message needs its table whole. This file builds a large one in steps, between which other callers get a turn.
import { setImmediate as nextTurn } from "node:timers/promises";
import { concat, isKdbValue, k, type Table } from "@kc/kdb";

const CELLS_PER_TURN = 20_000;

export const isTable = (value: unknown): value is Table => isKdbValue(value) && value.kind === "table";

function haveSameColumns(a: Table, b: Table): boolean {
  return a.columns.length === b.columns.length && a.columns.every((name, i) => name === b.columns[i]);
}

/** Joins tables as `concat` does, but gives other callers a turn after each column. */
export async function joinTables(parts: readonly Table[]): Promise<Table> {
  const first = parts[0]!;
  const isAligned = new Set(first.columns).size === first.columns.length;
  if (parts.length === 1 || !isAligned || !parts.every((part) => haveSameColumns(first, part))) return concat(parts);
  const columns = new Map<string, unknown>();
  for (const [index, name] of first.columns.entries()) {
    columns.set(name, concat(parts.map((part) => part.column(index))));
    await nextTurn();
  }
  return k.table(columns);
}

/** The table that `encode` would make of these rows. If their slices disagree on it, the rows are left to `encode`. */
export async function tableOfRows(rows: readonly unknown[]): Promise<unknown> {
  const step = Math.ceil(CELLS_PER_TURN / (Object.keys(Object(rows[0]) as object).length + 1));
  if (rows.length <= step) return rows;
  const parts: Table[] = [];
  for (let start = 0; start < rows.length; start += step) {
    const part = k.list([rows.slice(start, start + step)]).at(0);
    if (!isTable(part)) return rows;
    const first = parts[0] ?? part;
    if (!haveSameColumns(first, part)) return rows;
    if (part.columns.some((_, i) => part.column(i).type !== first.column(i).type)) return rows;
    parts.push(part);
    await nextTurn();
  }
  return joinTables(parts);
}
