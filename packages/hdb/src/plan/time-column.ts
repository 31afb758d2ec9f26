import { hasDateAndTime, isInstant, isTimeOfDay, Q } from "../kernels/types.js";
import { typeOfColumn } from "../kernels/vectors.js";
import type { ColumnInfo, TableInfo } from "../types.js";

type Columns = Pick<TableInfo, "columns">;

export const isTemporal = (type: number) => isInstant(type) || isTimeOfDay(type);

/** The columns that pass, or of those only the ones with this name, in any case. */
function preferring(name: string, columns: readonly ColumnInfo[]): readonly ColumnInfo[] {
  const exact = columns.filter((column) => column.name === name);
  return exact.length > 0 ? exact : columns.filter((column) => column.name.toLowerCase() === name);
}

const firstOf = (...lists: (readonly ColumnInfo[])[]) => lists.find((list) => list.length > 0) ?? [];

/** The columns that could be a table's dates. A partition's date or month is the column of that name. */
export function dateCandidates({ columns }: Columns, type: number = Q.date): readonly ColumnInfo[] {
  const dates = columns.filter((column) => typeOfColumn(column) === type);
  return firstOf(preferring(type === Q.date ? "date" : "month", dates), dates);
}

/** The columns that could be a table's time: `time` in any case, or else those with a time of day, or else its dates. */
export function timeCandidates(table: Columns): readonly ColumnInfo[] {
  const where = (test: (type: number) => boolean) => table.columns.filter((column) => test(typeOfColumn(column)));
  return firstOf(
    preferring(
      "time",
      table.columns.filter((column) => column.type === "unknown" || isTemporal(typeOfColumn(column))),
    ),
    where((type) => hasDateAndTime(type) || isTimeOfDay(type)),
    dateCandidates(table),
    dateCandidates(table, Q.month),
  );
}

/** The table's time column, unless it has none or several that it could be. */
export function defaultTimeColumn(table: Columns): ColumnInfo | undefined {
  const candidates = timeCandidates(table);
  return candidates.length === 1 ? candidates[0] : undefined;
}
