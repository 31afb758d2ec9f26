// Appends the rows that a statement needs to temporary tables, which DuckDB spills to disk if they outgrow its memory.
import type { DuckDBAppender, DuckDBDataChunk } from "@duckdb/node-api";
import { typeName, type SimpleTypeName, type SymbolVector, type Table, type Vector } from "@kc/kdb";
import { LIST, sizeOf, tableOf } from "@kc/kdb/columns";
import { createPace } from "../pace.js";
import { quoteName } from "./duckdb.js";
import type { Need } from "./needs.js";
import type { Session } from "./session.js";
import type { SymbolCodes } from "./symbols.js";
import { countRows, createTable, scanRows, typeOf, type Reader } from "./tables.js";
import { setVector } from "./to-duckdb.js";
import { inColumn, type Shape, type SqlColumn, type SqlTable } from "./types.js";

/** The appender stores its rows on the calling thread, so it is never left with many. */
const FLUSH_BYTES = 2 * 2 ** 20;
const CHUNK_ROWS = 2_048;

const simple = (item: Shape["item"]): Shape => ({ item, depth: 0 });

export interface Feed {
  session: Session;
  reader: Reader;
  /** With this, symbols are stored as its codes, and the statement sees an enumeration. */
  codes: SymbolCodes | undefined;
}

interface Stored extends SqlColumn {
  isCoded: boolean;
}

/** The rows give the type, since the engine widens one that differs between partitions. */
function storedAs(name: string, rows: Vector, declared: Shape | undefined, codes: Feed["codes"]): Stored {
  if (codes?.suits(rows)) return { name, shape: simple("int"), isCoded: true };
  if (rows.type !== LIST) return { name, shape: simple(typeName(rows.type) as SimpleTypeName), isCoded: false };
  return {
    name,
    shape: declared!.depth > 0 || declared!.item === "json" ? declared! : simple("string"),
    isCoded: false,
  };
}

/** Stores the batches as the table `name`. There is always a first one, which gives the columns. */
async function store(
  { session, reader, codes }: Feed,
  name: string,
  batches: AsyncIterable<Table> | Iterable<Table>,
  declared: readonly SqlColumn[] = [],
): Promise<Stored[]> {
  const { duck, runner } = session;
  const pace = createPace(reader.caller.signal, reader.caller.principal);
  let [columns, pending] = [[] as Stored[], 0];
  let open: { appender: DuckDBAppender; chunk: DuckDBDataChunk } | undefined;
  try {
    for await (const batch of batches) {
      if (!open) {
        columns = batch.columns.map((column, i) => storedAs(column, batch.column(i), declared[i]?.shape, codes));
        await runner.run(createTable(session, name, columns));
        const chunk = duck.api.DuckDBDataChunk.create(columns.map((column) => typeOf(session, column)));
        open = { chunk, appender: await runner.createAppender(name, "main", "temp") };
      }
      const { appender, chunk } = open;
      for (let start = 0; start < batch.length; start += CHUNK_ROWS) {
        chunk.reset();
        chunk.rowCount = Math.min(CHUNK_ROWS, batch.length - start);
        for (const [i, column] of columns.entries()) {
          const rows = batch.column(i).slice(start, start + CHUNK_ROWS);
          const values = column.isCoded ? codes!.encode(rows as SymbolVector) : rows;
          const target = duck.bindings.data_chunk_get_vector(chunk.chunk, i);
          inColumn(column.name, () => setVector(duck, target, values, column.shape));
          pending += sizeOf(values);
        }
        appender.appendDataChunk(chunk);
        if (pending >= FLUSH_BYTES) {
          appender.flushSync();
          pending = 0;
        }
        await pace();
      }
    }
    open?.appender.flushSync();
    return columns;
  } finally {
    open?.appender.clear();
    open?.appender.closeSync();
  }
}

/** Makes each counted row again, in two steps so that no list is long. */
const repeated = (counts: string) => `(select *, unnest(range(least(1024, rows - start)))
  from (select *, unnest(range(0, rows, 1024)) as start from ${counts}))`;

/** Stores what is needed of a table. It gives the table with its stored types, and the statement that makes its view. */
async function storeTable(feed: Feed, table: SqlTable, need: Need | undefined): Promise<[SqlTable, string]> {
  const name = `${table.name} rows`;
  const isCounted = need?.columns.every((column) => column === table.partitionColumn);
  let stored: Stored[] = [];
  if (need) {
    const batches = isCounted ? [await countRows(feed.reader, table, need)] : scanRows(feed.reader, table, need);
    stored = await store(feed, name, batches, need.columns);
  }
  const storedOf = (column: SqlColumn) => stored[need?.columns.indexOf(column) ?? -1];
  const select = table.columns.map((column) => {
    const [found, quoted] = [storedOf(column), quoteName(column.name)];
    if (!found) return `null::${typeOf(feed.session, column).toString()} as ${quoted}`;
    return found.isCoded ? `getvariable('symbols')[${quoted}] as ${quoted}` : quoted;
  });
  const from = !need ? "range(0)" : isCounted ? repeated(quoteName(name)) : quoteName(name);
  const columns = table.columns.map((column) => (storedOf(column)?.isCoded === false ? storedOf(column)! : column));
  return [{ ...table, columns }, `create temp view ${quoteName(table.name)} as select ${select.join()} from ${from}`];
}

/** Gives DuckDB each table under its own name, with nulls in the columns that are not needed. */
export async function feedTables(feed: Feed, needs: ReadonlyMap<SqlTable, Need | undefined>): Promise<SqlTable[]> {
  const { session, codes } = feed;
  const fed = [];
  for (const [table, need] of needs) fed.push(await storeTable(feed, table, need));
  if (codes) {
    await store(feed, "all symbols", [tableOf(["name"], [codes.symbols])]);
    await session.runner.run(`create temp type symbol as enum (select distinct name from "all symbols" order by name);
      set variable symbols = (select list(name::symbol order by rowid) from "all symbols")`);
  }
  for (const [, createView] of fed) await session.runner.run(createView);
  return fed.map(([table]) => table);
}
