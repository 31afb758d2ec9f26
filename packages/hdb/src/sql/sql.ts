// One statement from its text to its rows: check it, plan it over empty tables, load what it needs, and run it.
import { concat, type Table } from "@kc/kdb";
import { sizeOf } from "@kc/kdb/columns";
import { FileError, show } from "../errors.js";
import { checkOptions } from "../options.js";
import type { LoadOptions } from "../types.js";
import { loadDuckDb } from "./duckdb.js";
import { invalidSql, translate } from "./failures.js";
import { feedTables } from "./feed.js";
import { tablesOf } from "./from-duckdb.js";
import { resultTypes } from "./lineage.js";
import { needsOf } from "./needs.js";
import { SCAN_SQL_RULES, SQL_RULES, type ScanSqlOptions, type SqlMethods } from "./options.js";
import { planOf } from "./plan.js";
import { openSession, type Session, type SqlLimits } from "./session.js";
import { parseStatement, start } from "./statement.js";
import { suitsEnumeration, SymbolCodes } from "./symbols.js";
import { createTable, describeTable, type Source, type SqlTable } from "./tables.js";

const MAX_TEXT_LENGTH = 65_536;
/** A statement that has none of these words cannot ask for the time. */
const MAY_READ_CLOCK = /now|today|current|local|ago|age\b|transaction/i;

async function* runIn(session: Session, source: Source, text: string, { params, signal }: ScanSqlOptions) {
  const reader = { source, caller: { signal } };
  const statement = await parseStatement(session, text, source.tables, params);
  const tables: SqlTable[] = [];
  for (const info of statement.tables) {
    const table = await describeTable(reader, info);
    await session.planner.run(createTable(session, table.name, table.columns));
    tables.push(table);
  }

  const plan = (optimize: boolean, sql = statement.inlined) => (sql ? planOf(session, sql, optimize) : undefined);
  const plans = [await plan(true)];
  // A statement that is wrong fails here, before any row is read.
  if (!plans[0]) (await start(session, "planner", statement)).closeSync();
  await session.runner.run("set streaming_buffer_size = '2MiB'; begin");
  // The statement's `now()` is the start of its transaction, which lies between these two plans.
  if (MAY_READ_CLOCK.test(text)) plans.push(await plan(true));
  const types = resultTypes(await plan(false, statement.inlined ?? text), tables);

  const codes = (await suitsEnumeration(session, statement, tables, plans[0])) ? new SymbolCodes() : undefined;
  await feedTables({ session, reader, codes }, new Map(tables.map((table) => [table, needsOf(plans, table)])));
  const result = await start(session, "runner", statement);
  try {
    yield* tablesOf(session.duck, result, { types, fetch: () => session.run(() => result.fetchChunk()) });
  } finally {
    result.closeSync();
  }
}

/** Makes a database's two methods. `snapshot` gives the state that one call reads. */
export function createSql(snapshot: () => Promise<Source>, settings: LoadOptions): SqlMethods {
  const { maxSqlBytes = 2 ** 30, maxSqlSpillBytes = 32 * 2 ** 30, sqlThreads = 1 } = settings;
  const limits: SqlLimits = { maxBytes: maxSqlBytes, maxSpillBytes: maxSqlSpillBytes, threads: sqlThreads };

  async function* run(text: string, options: ScanSqlOptions): AsyncGenerator<Table, void, undefined> {
    if (typeof text !== "string") {
      throw new FileError("InvalidArgumentException", `The statement must be text, not ${show(text)}`);
    }
    if (text.length > MAX_TEXT_LENGTH) throw invalidSql("", `it is over ${MAX_TEXT_LENGTH} characters. Use params`);
    // DuckDB would take it for the end of the text.
    if (text.includes("\0")) throw invalidSql(text, "it has a zero byte", Buffer.from(text).indexOf(0));
    let session: Session | undefined;
    try {
      session = await openSession(await loadDuckDb(), limits, options);
      yield* runIn(session, await snapshot(), text, options);
    } catch (error) {
      options.signal?.throwIfAborted();
      throw translate(error, text, limits);
    } finally {
      session?.close();
    }
  }

  return {
    async sql(text, given = {}) {
      const options = checkOptions("sql", given, SQL_RULES);
      const { maxRows = Infinity, maxResultBytes = settings.maxResultBytes ?? 2 ** 30 } = options;
      const tooLarge = (limit: string) =>
        new FileError("ResultTooLargeException", `The result has more than ${limit}. Add a limit, or use scanSql`);
      const batches = [];
      let [rows, bytes] = [0, 0];
      for await (const batch of run(text, options)) {
        if ((rows += batch.length) > maxRows) throw tooLarge(`${maxRows} rows (maxRows)`);
        if ((bytes += sizeOf(batch)) > maxResultBytes) throw tooLarge(`${maxResultBytes} bytes (maxResultBytes)`);
        batches.push(batch);
      }
      return concat(batches);
    },
    async *scanSql(text, given = {}) {
      yield* run(text, checkOptions("scanSql", given, SCAN_SQL_RULES));
    },
  };
}
