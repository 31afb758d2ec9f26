// One statement from its text to its rows: check it, plan it over empty tables, load what it needs, and run it.
import type { Table } from "@kc/kdb";
import { sizeOf } from "@kc/kdb/columns";
import { FileError, show } from "../errors.js";
import { createHold, tooLarge } from "../exec/call.js";
import type { Limits } from "../exec/snapshot.js";
import { joinTables } from "../kernels/vectors.js";
import { checkOptions } from "../options.js";
import { createPace } from "../pace.js";
import { withPrevailingRows } from "./as-of.js";
import { loadDuckDb } from "./duckdb.js";
import { invalidSql, translate } from "./failures.js";
import { feedTables } from "./feed.js";
import { tablesOf } from "./from-duckdb.js";
import { resultTypes } from "./lineage.js";
import { needsOf } from "./needs.js";
import { SCAN_SQL_RULES, SQL_RULES, type ScanSqlOptions, type SqlMethods, type SqlSettings } from "./options.js";
import { planOf } from "./plan.js";
import { openSession, type Session, type SqlLimits } from "./session.js";
import { checkConstants, parseStatement, start, type Source } from "./statement.js";
import { suitsEnumeration, SymbolCodes } from "./symbols.js";
import { createTable, describeTable } from "./tables.js";
import type { SqlTable } from "./types.js";

const MAX_TEXT_LENGTH = 65_536;
/** A statement that has none of these words cannot ask for the time. */
const MAY_READ_CLOCK = /now|today|current|local|ago|age\b|transaction/i;

async function* runIn(session: Session, source: Source, text: string, options: ScanSqlOptions, limits: SqlLimits) {
  const { params, signal, principal } = options;
  const reader = { source, caller: { signal, principal } };
  const statement = await parseStatement(session, text, source, params);
  const tables: SqlTable[] = [];
  for (const info of statement.tables) {
    const table = await describeTable(reader, info, statement.mayUse);
    await session.planner.run(createTable(session, table.name, table.columns));
    tables.push(table);
  }

  const plan = (optimize: boolean, sql = statement.inlined) => (sql ? planOf(session, sql, optimize) : undefined);
  const plans = [await plan(true)];
  // A statement that is wrong fails here, before any row is read.
  if (plans[0]) await checkConstants(session, statement, plans[0]);
  else (await start(session, "planner", statement)).closeSync();
  await session.runner.run("set streaming_buffer_size = '2MiB'; begin");
  // The statement's `now()` is the start of its transaction, which lies between these two plans.
  if (MAY_READ_CLOCK.test(text)) plans.push(await plan(true));
  const asWritten = await plan(false, statement.inlined ?? text);

  const codes = (await suitsEnumeration(session, statement, tables, plans[0])) ? new SymbolCodes() : undefined;
  const needs = new Map(tables.map((table) => [table, needsOf(plans, table)]));
  const types = resultTypes(asWritten, await feedTables({ session, reader, codes }, needs));
  // A place in text that was made from the statement would mean nothing to its author.
  let shown = "";
  const failed = (error: unknown): never => {
    throw translate(error, shown, limits);
  };
  const toRun = await withPrevailingRows(session, statement).catch(failed);
  if (toRun === statement) shown = text;
  const result = await start(session, "runner", toRun).catch(failed);
  try {
    yield* tablesOf(session.duck, result, { types, fetch: () => session.run(() => result.fetchChunk()).catch(failed) });
  } finally {
    result.closeSync();
  }
}

/** Makes a database's two methods. `snapshot` gives the state that one call reads. */
export function createSql(snapshot: () => Promise<Source>, settings: SqlSettings, results: Limits): SqlMethods {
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
      yield* runIn(session, await snapshot(), text, options, limits);
    } catch (error) {
      options.signal?.throwIfAborted();
      throw translate(error, text, limits);
    } finally {
      await session?.close();
    }
  }

  return {
    async sql(text, given = {}) {
      const options = checkOptions("sql", given, SQL_RULES);
      const { maxRows = Infinity, maxResultBytes = results.maxResultBytes, signal, principal } = options;
      const hold = createHold(results.memory, principal, maxResultBytes);
      const batches = [];
      let [rows, bytes] = [0, 0];
      try {
        for await (const batch of run(text, options)) {
          if ((rows += batch.length) > maxRows)
            throw tooLarge(`The result has more than ${maxRows} rows (maxRows). Give a limit, or use scanSql`);
          hold((bytes += sizeOf(batch)));
          batches.push(batch);
        }
        return await joinTables(batches, createPace(signal, principal));
      } finally {
        hold(0);
      }
    },
    async *scanSql(text, given = {}) {
      yield* run(text, checkOptions("scanSql", given, SCAN_SQL_RULES));
    },
  };
}
