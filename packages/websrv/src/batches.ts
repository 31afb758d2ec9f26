import { isRecord } from "@kc/internal";
import { toJs, type Table } from "@kc/kdb";
import { invalidOption, unsupportedClient } from "./errors.js";
import { isTable, joinTables } from "./formats/tables.js";

/** One table that arrives in parts. */
export interface Batches {
  readonly source: AsyncIterable<Table | readonly object[]>;
}

// A library may have its own copy of this package.
const BRAND = Symbol.for("@kc/websrv.batches");
const MAX_JOINED_CELLS = 50_000_000;

export function isBatches(value: unknown): value is Batches {
  return isRecord(value) && BRAND in value;
}

/**
 * Marks an async iterable of tables, or of arrays of rows, as one result and not a stream of results. The caller gets
 * what a single table would give, and the server holds one batch at a time wherever the format allows.
 *
 * @example
 * ```ts
 * const rows = (table: string, signal: AbortSignal) => batches(db.scan(table, { signal }));
 * ```
 */
export function batches(source: Batches["source"]): Batches {
  if (typeof source?.[Symbol.asyncIterator] !== "function") {
    throw invalidOption("The source of batches", typeof source, "an async iterable of tables");
  }
  const branded = { [BRAND]: true, source };
  return branded;
}

function countCells(batch: unknown): number {
  if (isTable(batch)) return batch.length * batch.columns.length;
  return Array.isArray(batch) ? batch.length * Object.keys(Object(batch[0]) as object).length : 1;
}

/** The whole table, for a format that cannot begin before it has every row. */
export async function joinBatches(source: AsyncIterable<unknown>): Promise<unknown> {
  const parts = [];
  let cells = 0;
  for await (const batch of source) {
    if ((cells += countCells(batch)) > MAX_JOINED_CELLS) {
      throw unsupportedClient(
        `This format holds at most ${MAX_JOINED_CELLS} cells. Ask for JSON or CSV, or fewer rows`,
      );
    }
    // A source may fill the same array again for its next batch.
    parts.push(Array.isArray(batch) ? batch.slice() : batch);
  }
  if (parts.length > 0 && parts.every(isTable)) return joinTables(parts);
  return parts.flatMap((part) => (Array.isArray(part) ? (part as unknown[]) : toJs(part)));
}
