import type { Table } from "@kc/kdb";
import type { Catalog } from "../../store/catalog.js";
import { emptyTable, joinTables, sizeOf } from "../../kernels/vectors.js";
import type { Reader } from "../reader.js";
import { tableEntry, toSelection, type Selection } from "../selection.js";
import type { QueryOptions } from "../../types.js";
import { checkBytes, checkRows, type ResultBounds } from "./bounds.js";
import { groupRows } from "./group-rows.js";
import { orderRows } from "./order-rows.js";
import { toGrouping, toSortTerms } from "./request.js";

export async function collectRows(reader: Reader, selection: Selection, bounds: ResultBounds): Promise<Table> {
  const batches: Table[] = [];
  let [rows, bytes] = [0, 0];
  for await (const batch of reader.scan(selection)) {
    batches.push(batch);
    checkRows(selection.offset + (rows += batch.length), selection, bounds);
    checkBytes((bytes += sizeOf(batch)), bounds);
  }
  return batches.length === 0 ? emptyTable(selection.columns) : joinTables(batches, selection.pace);
}

export function runQuery(
  reader: Reader,
  catalog: Catalog,
  name: string,
  options: QueryOptions,
  bounds: ResultBounds,
): Promise<Table> {
  const table = tableEntry(catalog, name).info;
  const select = (wanted: QueryOptions) => toSelection(catalog, name, wanted);
  if (table.error) throw table.error;
  const grouping = toGrouping(table, options);
  if (grouping) {
    const names = [...grouping.keys.map(({ column }) => column), ...grouping.measures].map(({ name }) => name);
    const order = toSortTerms(options.orderBy, names, "the result");
    return groupRows(reader, select({ ...options, columns: undefined }), grouping, order, bounds);
  }
  const order = toSortTerms(
    options.orderBy,
    table.columns.map(({ name }) => name),
    `table ${table.name}`,
  );
  return order.length > 0
    ? orderRows(reader, select(options), order, bounds)
    : collectRows(reader, select(options), bounds);
}
