import { typeName, type ColumnType } from "@kc/kdb";
import { mayNotFit, widest } from "../kernels/convert.js";
import { typeOfColumn } from "../kernels/vectors.js";
import type { OpenPart, Part } from "../store/part.js";
import type { TableInfo } from "../types.js";
import { isFaultOfPart, type Call } from "./call.js";
import { storedColumns, typeChanged, widened } from "./scan.js";

/** Opens a part for `use`. One that cannot be read is passed over, since the scan will report it. */
async function withPart(
  call: Call,
  part: Part,
  names: readonly string[],
  use: (opened: OpenPart) => unknown,
): Promise<void> {
  let opened: OpenPart | undefined;
  try {
    await call.pace();
    opened = await call.store.open(call.table, part, names, call);
    if (opened?.length) await use(opened);
  } catch (error) {
    if (!isFaultOfPart(error)) throw error;
  } finally {
    await opened?.close();
  }
}

/** Gives the table with each of the call's columns in a type that holds its values in all of the call's partitions. */
export async function withWidestTypes(call: Call): Promise<TableInfo> {
  const { plan, table } = call;
  const names = storedColumns(call);
  const found = new Map(names.map((name) => [name, new Map<number, Part[]>()]));
  let rowsWanted =
    plan.filter.length > 0 || plan.grouping || plan.order.length > 0 || call.onError
      ? Infinity
      : plan.offset + plan.limit;
  for (const part of call.partitions.flat()) {
    if (rowsWanted <= 0) break;
    await withPart(call, part, names, ({ length, columns }) => {
      rowsWanted -= length;
      for (const [name, { type }] of columns) {
        const byType = found.get(name)!;
        (byType.get(type) ?? byType.set(type, []).get(type)!).push(part);
      }
    });
  }

  const isDated = plan.partitionColumn === "date";
  const columns = [...table.columns];
  for (const [at, column] of table.columns.entries()) {
    const { name } = column;
    const stored = [...(found.get(name) ?? [])];
    const types = stored.map(([type]) => type);
    if (types.length === 0) continue;
    const type =
      (column.type === "unknown" ? undefined : widest([...types, typeOfColumn(column)], isDated)) ??
      widest(types, isDated);
    if (type === undefined) {
      const examples = stored.map(([each, [part]]) => `${typeName(each)} in ${part!.partition?.name}`);
      throw typeChanged(name, `has the types ${examples.join(" and ")}, and no type holds them all`);
    }
    for (const part of stored.flatMap(([each, parts]) => (each !== type && mayNotFit(each, type) ? parts : []))) {
      await withPart(call, part, [name], async ({ ends, columns: opened }) => {
        for (const [index, end] of ends.entries()) {
          await widened(name, opened.get(name)!, type, part).read(ends[index - 1] ?? 0, end);
          await call.pace();
        }
      });
    }
    if (type !== typeOfColumn(column) || column.type === "unknown")
      columns[at] = { name, type: typeName(type) as ColumnType };
  }
  return { ...table, columns };
}
