// The database's tables as DuckDB sees them. This is the only file of SQL that reads from the engine.
import type { DuckDBAppender, DuckDBDataChunk } from "@duckdb/node-api";
import { typeName, type SimpleTypeName, type Table } from "@kc/kdb";
import { LIST, sizeOf } from "@kc/kdb/columns";
import { FileError, keepFileError, show } from "../errors.js";
import { createPace } from "../pace.js";
import type { ColumnInfo, Database, TableInfo } from "../types.js";
import { quoteName } from "./duckdb.js";
import type { Need } from "./needs.js";
import type { SqlOptions } from "./options.js";
import type { Session } from "./session.js";
import { folded } from "./statement.js";
import { setVector } from "./to-duckdb.js";
import { inColumn, JSON_SHAPE, shapeOf, sqlType, type Shape } from "./types.js";

/** One fixed state of the database, which a whole statement reads. */
export type Source = Pick<Database, "tables" | "partitions" | "scan" | "query">;
export type Caller = Pick<SqlOptions, "signal">;

export interface SqlColumn {
  readonly name: string;
  readonly shape: Shape;
}

export interface SqlTable {
  readonly name: string;
  readonly columns: readonly SqlColumn[];
  readonly partitionColumn: SqlColumn | undefined;
}

/** A general list has no declared type, so its first rows in the newest partitions decide. */
const SAMPLE = { rows: 1_024, partitions: 16 };
/** The appender stores its rows on the calling thread, so it is never left with many. */
const FLUSH_BYTES = 2 * 2 ** 20;
const CHUNK_ROWS = 2_048;

async function sampleShape(source: Source, table: TableInfo, name: string, caller: Caller): Promise<Shape> {
  const newest = table.kind === "partitioned" ? source.partitions.slice(-SAMPLE.partitions).reverse() : [undefined];
  for (const partitions of newest) {
    try {
      const shapes = [];
      for await (const batch of source.scan(table.name, {
        ...caller,
        partitions,
        columns: [name],
        limit: SAMPLE.rows,
      })) {
        shapes.push(shapeOf(batch.column(0)));
      }
      const [first, ...rest] = shapes.filter((shape) => shape !== undefined);
      if (first)
        return rest.every(({ item, depth }) => item === first.item && depth === first.depth) ? first : JSON_SHAPE;
    } catch (error) {
      // A damaged column is an error for a statement that reads it, and not before.
      keepFileError(error);
    }
  }
  return JSON_SHAPE;
}

export async function describeTable(source: Source, table: TableInfo, caller: Caller): Promise<SqlTable> {
  if (table.error) throw table.error;
  const shapeOfColumn = async ({ name, type }: ColumnInfo): Promise<Shape> =>
    type === "list" || type === "unknown" ? sampleShape(source, table, name, caller) : { item: type, depth: 0 };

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

const typeOf = ({ duck, isZoned }: Session, { shape }: SqlColumn) => sqlType(duck, shape, isZoned);

export function createTable(session: Session, name: string, columns: readonly SqlColumn[]): string {
  const definitions = columns.map((column) => `${quoteName(column.name)} ${typeOf(session, column).toString()}`);
  return `create temp table ${quoteName(name)} (${definitions.join()});`;
}

/** Stores the batches as a table. They give the types, since the engine widens one that differs between partitions. */
async function store(
  session: Session,
  name: string,
  declared: readonly SqlColumn[],
  batches: AsyncIterable<Table> | Iterable<Table>,
  { signal }: Caller,
): Promise<void> {
  const { duck, runner } = session;
  const pace = createPace(signal);
  let columns = declared;
  let appender: DuckDBAppender | undefined;
  const create = () => runner.run(createTable(session, name, columns));
  try {
    let chunk: DuckDBDataChunk | undefined;
    let pending = 0;
    for await (const batch of batches) {
      if (!chunk) {
        columns = declared.map((column, i) => {
          const { type } = batch.column(i);
          return type === LIST ? column : { ...column, shape: { item: typeName(type) as SimpleTypeName, depth: 0 } };
        });
        await create();
        appender = await runner.createAppender(name, "main", "temp");
        chunk = duck.api.DuckDBDataChunk.create(columns.map((column) => typeOf(session, column)));
      }
      for (let start = 0; start < batch.length; start += CHUNK_ROWS) {
        const rows = batch.slice(start, start + CHUNK_ROWS);
        chunk.reset();
        chunk.rowCount = rows.length;
        for (const [i, { name, shape }] of columns.entries()) {
          const target = duck.bindings.data_chunk_get_vector(chunk.chunk, i);
          inColumn(name, () => setVector(duck, target, rows.column(i), shape));
        }
        appender!.appendDataChunk(chunk);
        if ((pending += sizeOf(rows)) >= FLUSH_BYTES) {
          appender!.flushSync();
          pending = 0;
        }
        await pace();
      }
    }
    if (appender) appender.flushSync();
    else await create();
  } finally {
    appender?.clear();
    appender?.closeSync();
  }
}

const COUNT: SqlColumn = { name: "rows", shape: { item: "long", depth: 0 } };

/** Makes each counted row again, in two steps so that no list is long. */
const repeated = (counts: string) => `(select *, unnest(range(least(1024, rows - start)))
  from (select *, unnest(range(0, rows, 1024)) as start from ${counts}))`;

/** Gives DuckDB what the statement needs of a table, under the table's name. The other columns are there, but null. */
export async function loadTable(
  session: Session,
  source: Source,
  table: SqlTable,
  need: Need | undefined,
  caller: Caller,
) {
  const name = `${table.name} rows`;
  let from = "range(0)";
  if (need) {
    const { columns, where, limit } = need;
    const names = columns.map((column) => column.name);
    if (columns.every((column) => column === table.partitionColumn)) {
      const by = names.length > 0 ? names : undefined;
      const counts = await source.query(table.name, { ...caller, where, by, select: { rows: { count: "*" } } });
      await store(session, name, [...columns, COUNT], [counts], caller);
      from = repeated(quoteName(name));
    } else {
      await store(session, name, columns, source.scan(table.name, { ...caller, columns: names, where, limit }), caller);
      from = quoteName(name);
    }
  }
  const select = table.columns.map((column) => {
    const value = need?.columns.includes(column)
      ? quoteName(column.name)
      : `null::${typeOf(session, column).toString()}`;
    return `${value} as ${quoteName(column.name)}`;
  });
  await session.runner.run(`create temp view ${quoteName(table.name)} as select ${select.join()} from ${from}`);
}
