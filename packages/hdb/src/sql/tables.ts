// The database's tables as DuckDB sees them. This is the only file of SQL that reads from the engine.
import { typeName, type Table } from "@kc/kdb";
import { FileError, keepFileError, show } from "../errors.js";
import type { ColumnInfo, TableInfo } from "../types.js";
import { folded, quoteName } from "./duckdb.js";
import type { Need } from "./needs.js";
import type { SqlOptions } from "./options.js";
import type { Session } from "./session.js";
import type { Source, Statement } from "./statement.js";
import { shapeOf, sqlType, type Shape, type SqlColumn, type SqlTable } from "./types.js";

export interface Reader {
  source: Source;
  /** These options go with every read. */
  caller: Pick<SqlOptions, "signal" | "principal">;
}

/** A general list has no declared type, so the first rows that are not empty in the newest partitions decide. */
const SAMPLE = { rows: 256, sparseRows: 262_144, partitions: 16 };
const sampled = new WeakMap<ColumnInfo, Shape>();

async function sampleShape({ source, caller }: Reader, table: TableInfo, column: ColumnInfo, limit: number) {
  const newest = table.kind === "partitioned" ? source.partitions.slice(-SAMPLE.partitions).reverse() : [undefined];
  for (const partitions of newest) {
    try {
      for await (const batch of source.scan(table.name, { ...caller, partitions, columns: [column.name], limit })) {
        const shape = shapeOf(batch.column(0));
        if (shape) return sampled.set(column, shape).get(column);
      }
    } catch (error) {
      // A damaged column is an error for a statement that reads it, and not before.
      keepFileError(error);
    }
  }
  return undefined;
}

export async function describeTable(reader: Reader, table: TableInfo, mayUse: Statement["mayUse"]): Promise<SqlTable> {
  if (table.error) throw table.error;
  async function shapeOfColumn(column: ColumnInfo): Promise<Shape> {
    if (column.type !== "list" && column.type !== "unknown") return { item: column.type, depth: 0 };
    let shape = sampled.get(column) ?? (await sampleShape(reader, table, column, SAMPLE.rows));
    if (mayUse(column.name)) shape ??= await sampleShape(reader, table, column, SAMPLE.sparseRows);
    // Any row but text is then an error, whereas JSON would quietly put text in quotes.
    return shape ?? { item: "string", depth: 0 };
  }

  const columns = new Map<string, SqlColumn>();
  for (const column of table.columns) {
    const twin = columns.get(folded(column.name));
    if (twin) {
      const problem = `SQL ignores case, so it cannot tell the columns ${show(twin.name)} and ${show(column.name)} apart`;
      throw new FileError("UnsupportedSqlTypeException", `${problem}. Use query for the table ${table.name}`);
    }
    columns.set(folded(column.name), { name: column.name, shape: await shapeOfColumn(column) });
  }
  const all = [...columns.values()];
  return { name: table.name, columns: all, partitionColumn: table.kind === "partitioned" ? all[0] : undefined };
}

export const typeOf = ({ duck, isZoned }: Session, { shape }: SqlColumn) => sqlType(duck, shape, isZoned);

export function createTable(session: Session, name: string, columns: readonly SqlColumn[]): string {
  const definitions = columns.map((column) => `${quoteName(column.name)} ${typeOf(session, column).toString()}`);
  return `create temp table ${quoteName(name)} (${definitions.join()});`;
}

/** Gives the number of rows, or of each partition's, as the column `rows`. */
export function countRows({ source, caller }: Reader, table: SqlTable, { columns, where }: Need): Promise<Table> {
  return source.query(table.name, { ...caller, where, by: columns[0]?.name, select: { rows: { count: "*" } } });
}

export async function* scanRows(reader: Reader, table: SqlTable, need: Need): AsyncGenerator<Table, void> {
  const { columns, where, limit } = need;
  const names = columns.map(({ name }) => name);
  for await (const batch of reader.source.scan(table.name, { ...reader.caller, columns: names, where, limit })) {
    // A condition that was rounded to the newest type could lose rows of a wider one. The first batch shows that.
    const widened = columns.find(
      ({ name, shape }, i) => Object.hasOwn(where, name) && typeName(batch.column(i).type) !== shape.item,
    );
    if (widened) {
      const others = Object.entries(where).filter(([name]) => name !== widened.name);
      return yield* scanRows(reader, table, { columns, where: Object.fromEntries(others) });
    }
    yield batch;
  }
}
