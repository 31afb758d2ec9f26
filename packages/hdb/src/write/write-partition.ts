import { resolve } from "node:path";
import { isRecord } from "@kc/internal";
import { isKdbValue, k, KdbError, type Table, type Vector } from "@kc/kdb";
import { ENUMERATION } from "@kc/kdb/columns";
import { FileError, show } from "../errors.js";
import { widest } from "../kernels/convert.js";
import { typeOfColumn } from "../kernels/vectors.js";
import { checkOptions } from "../options.js";
import { createPace } from "../pace.js";
import { toPath } from "../paths.js";
import { commonType, type PartitionInput, type PartitionType } from "../store/partition.js";
import { writeTables, type Plan } from "./commit.js";
import { convert, Inexact, nullColumn } from "./convert.js";
import { invalidTable, matchNames, noSuchColumn, schemaChange, storedAs, wantedShape } from "./design.js";
import type { Column, Model } from "./design.js";
import { WRITE_RULES, type WritePartitionOptions } from "./options.js";
import { checkTableName, place, readLayout, type Placed } from "./placement.js";
import { afterStored, planRows, type Rows } from "./rows.js";
import { shapeOf } from "./stored.js";

type TableInput = Table | readonly object[];

/**
 * Writes tables into a partition as q's `.Q.dpft` does, with the columns, types, attributes and compression that the
 * database has for them. Every table is written out before any is swapped in, and the partition's other tables stay.
 *
 * @example
 * const trade = k.table([{ sym: "VOD", price: 71.5 }], { sym: "symbol" });
 * await writePartition("/data/hdb", "2026.01.05", { trade }, { existing: "merge" });
 */
export async function writePartition(
  root: string,
  partition: PartitionInput,
  tables: Readonly<Record<string, Table | readonly object[]>> | ReadonlyMap<string, Table | readonly object[]>,
  options: WritePartitionOptions = {},
): Promise<void> {
  options = checkOptions("hdb.writePartition", options, WRITE_RULES);
  const dir = resolve(toPath(root));
  const inputs = namedTables(tables);
  const given = [...inputs.values()].flatMap(({ columns }) => columns);
  const stray = Object.keys(options.types ?? {}).find((name) => !given.includes(name));
  if (stray !== undefined && given.length > 0) {
    throw noSuchColumn([...inputs.keys()].join(" or "), stray, "for types to name", given);
  }
  const layout = await readLayout(dir);
  const placed = place(layout, partition, [...inputs.keys()]);
  const type = commonType([...layout.partitions, placed])!;

  const plans = new Map<string, Plan>();
  for (const [name, table] of inputs) {
    if (table.columns.includes(type)) await checkPartitionColumn(name, table.column(type), type, placed, options);
    plans.set(name, async (model, old) => {
      const rows = await fit(model, table, type, options);
      return planRows(dir, model, old ? afterStored(dir, name, old, rows, options.signal) : rows, options);
    });
  }
  await writeTables(layout, [{ partition: placed, tables: plans }], options);
}

function namedTables(tables: unknown): Map<string, Table> {
  const isNamed = isRecord(tables) && !isKdbValue(tables);
  const named = [...(tables instanceof Map ? tables : isNamed ? Object.entries(tables) : [])] as [string, TableInput][];
  if (named.length === 0) {
    const given = isKdbValue(tables) ? `a ${tables.kind} with no name` : show(tables);
    const message = `Expected tables by name, such as { trade: table }, but got ${given}`;
    throw new FileError("InvalidArgumentException", message);
  }
  return new Map(named.map(([name, input]) => (checkTableName(name), [name, toTable(name, input)])));
}

function toTable(name: string, input: TableInput): Table {
  let table: Table;
  try {
    table = isKdbValue(input) ? input : k.table(input);
  } catch (cause) {
    throw cause instanceof KdbError ? invalidTable(name, cause.message, cause) : cause;
  }
  if (table.kind !== "table") throw invalidTable(name, "only a table with no keys can be partitioned");
  const enumerated = table.columns.find((column) => table.column(column).type === ENUMERATION);
  if (enumerated === undefined) return table;
  const remedy = "Read it with that domain, to get symbols";
  throw invalidTable(name, `its column ${enumerated} holds indices into some domain. ${remedy}`);
}

/** A table that was read from a database has the partition as a column. It is not stored, so it must hold nothing else. */
async function checkPartitionColumn(
  table: string,
  column: Vector,
  type: PartitionType,
  partition: Placed,
  { signal }: WritePartitionOptions,
): Promise<void> {
  const refuse = (fault: string) =>
    invalidTable(table, `its column ${type} ${fault}, and every row would read as ${partition.name}`);
  const shape = { type: type === "date" || type === "month" ? type : "long" } as const;
  const converted = await convert(column, shape, createPace(signal)).catch((error: unknown) => {
    throw error instanceof Inexact ? refuse(error.message) : error;
  });
  const wanted = shape.type === "long" ? partition.value : Number(partition.value);
  const values: ArrayLike<unknown> = converted.values;
  for (let row = 0; row < values.length; row++) {
    if (values[row] !== wanted) throw refuse("has values other than the partition");
  }
}

/** A reader widens an old partition's column to the newest type, so values that fit go back to the type that it has. */
async function asStored(model: Model, name: string, given: Vector, options: WritePartitionOptions): Promise<Vector> {
  const own = model.main?.dir === model.dir ? model.main.columns.find((column) => column.name === name) : undefined;
  const isKnown = storedAs(model, name).some(({ type }) => type === shapeOf(given).type);
  if (!own || !isKnown || options.changeSchema || options.types?.[name] || own.type === shapeOf(given).type)
    return given;
  if (widest([typeOfColumn(own), given.type], false) !== given.type) return given;
  return convert(given, own, createPace(options.signal)).catch((error: unknown) => {
    if (error instanceof Inexact) return given;
    throw error;
  });
}

/** Gives the table's columns in the model's order and types. */
async function fit(model: Model, table: Table, partitionColumn: string, options: WritePartitionOptions): Promise<Rows> {
  // An empty array of rows names no columns, and so stands for those that the table has.
  if (table.columns.length === 0 && model.main) {
    return { columns: model.main.columns, length: 0, read: (column) => nullColumn(column, 0) };
  }
  const names = table.columns.filter((name) => name !== partitionColumn);
  const pace = createPace(options.signal);
  const vectors = new Map<string, Vector>();
  const columns: Column[] = [];
  for (const name of matchNames(model, names, options)) {
    const given = await asStored(model, name, table.column(name), options);
    let shape = wantedShape(model, name, shapeOf(given), options);
    let values = given;
    try {
      if (shape) values = await convert(given, shape, pace);
    } catch (error) {
      if (!(error instanceof Inexact)) throw error;
      const reason = `its column ${name} ${error.message}`;
      if (options.types?.[name]) throw invalidTable(model.name, reason);
      if (!options.changeSchema) throw schemaChange(model.name, reason);
      shape = undefined;
    }
    vectors.set(name, values);
    columns.push({ name, ...(shape ?? shapeOf(given)), attribute: values.attribute });
  }
  return { columns, length: table.length, read: ({ name }) => vectors.get(name)! };
}
