import { createReadStream } from "node:fs";
import { stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { DuckDBConnection } from "@duckdb/node-api";
import { messageOf, recoverFolder, withWorkFolder } from "@kc/internal";
import { concat, k, type Vector } from "@kc/kdb";
import { ENUMERATION, EPOCH_MS, indexedSymbols, LIST, MS_PER_DAY, Type, vector } from "@kc/kdb/columns";
import { enumerate, writeColumn } from "@kc/kdb/disk";
import { failedTo, FileError, show } from "../../errors.js";
import { checkOptions, invalidOption } from "../../options.js";
import { createPace } from "../../pace.js";
import { toPath } from "../../paths.js";
import { loadDuckDb, quoteText, type DuckDb } from "../../sql/duckdb.js";
import { tablesOf } from "../../sql/from-duckdb.js";
import { commonType, type PartitionInput, type PartitionType } from "../../store/partition.js";
import { stampOf } from "../../store/settled.js";
import { failedToWrite, modelOf, writeTables, type Plan, type Write } from "../commit.js";
import { convert, Inexact } from "../convert.js";
import { design, invalidTable, matchNames, type Column } from "../design.js";
import { checkTableName, folderOf, place, readLayout, type Layout } from "../placement.js";
import { afterStored, planRows } from "../rows.js";
import { readStored, shapeOf } from "../stored.js";
import { LOAD_RULES, type LoadFileOptions } from "./options.js";
import { readFile, type FileColumn, type Loaded } from "./reading.js";
import { cannotLoad, copyWithPlainLineEnds, openSource } from "./source.js";

export interface LoadResult {
  rows: number;
  /** The partitions that were written, in ascending order. A table that is splayed in the root has none. */
  partitions: { partition: string; rows: number }[];
}

const MAX_MEMORY_BYTES = 2 ** 30;
/** DuckDB gets this share of the limit. The rest is for Node, and for what DuckDB does not count. */
const DUCKDB_SHARE = 0.5;

/**
 * Loads a CSV file, which may be gzipped, or a Parquet file into a table, and splits its rows by date. The whole file is
 * checked before anything is written. It needs DuckDB.
 *
 * @example
 * await load("/data/hdb", "trade", "trades.csv.gz", { timeZone: "Europe/London", existing: "merge" });
 */
export async function load(
  root: string,
  table: string,
  file: string,
  options: LoadFileOptions = {},
): Promise<LoadResult> {
  options = checkOptions("hdb.load", options, LOAD_RULES);
  const { signal, maxMemoryBytes = MAX_MEMORY_BYTES } = options;
  checkTableName(table);
  const [layout, path] = [await readLayout(resolve(toPath(root))), resolve(toPath(file))];
  const duck = await loadDuckDb();

  // The database's disk has room for such rows, whereas the temporary folder may be in memory.
  const scratch = (await stampOf(layout.root)) ? layout.root : tmpdir();
  await recoverFolder(scratch);
  return withWorkFolder(scratch, undefined, async (work) => {
    const instance = await duck.api.DuckDBInstance.create(":memory:", {
      memory_limit: `${Math.floor(maxMemoryBytes * DUCKDB_SHARE)}B`,
      // The file is read in order, and other threads would only spin beside the one that reads it.
      threads: "1",
      // This would run the patterns for rare spellings on every row.
      disabled_optimizers: "common_subexpressions",
      temp_directory: join(work, "spill"),
      autoinstall_known_extensions: "false",
      autoload_known_extensions: "false",
    });
    const connection = await instance.connect();
    // An interrupt is lost if it comes between two statements, so it is repeated.
    const watch = setInterval(() => signal?.aborted && connection.interrupt(), 50);
    try {
      const loader = new Loader(duck, connection, layout, table, path, options);
      // The file is read several times, which a pipe cannot be.
      const isPipe = (await stat(path).catch(failedTo("read", path))).isFIFO();
      const input = isPipe ? join(work, "piped") : path;
      if (isPipe) await writeFile(input, createReadStream(path), { signal }).catch(failedTo("copy", path));
      return await loader.run(input).catch(async (error: unknown) => {
        if (!messageOf(error).includes("reached an invalid state")) throw error;
        await copyWithPlainLineEnds(input, join(work, "copy"), signal);
        return loader.run(join(work, "copy"));
      });
    } catch (error) {
      signal?.throwIfAborted();
      throw asLoadError(error, path);
    } finally {
      clearInterval(watch);
      connection.closeSync();
      instance.closeSync();
    }
  }).catch(failedToWrite(layout.root, signal));
}

/** DuckDB's own advice names its options, which the caller cannot set, so only the cause is kept. */
function asLoadError(error: unknown, path: string): FileError {
  if (error instanceof FileError) return error;
  const message = messageOf(error);
  if (message.includes("Out of Memory")) {
    const reason = `Cannot load ${path} within maxMemoryBytes, or with the disk space that is free`;
    return new FileError("ResourcesExhaustedException", reason, { path, cause: error });
  }
  const line = /CSV Error on Line: (\d+)/.exec(message)?.[1];
  const faults = [
    ["not utf-8", "is not text in UTF-8. Save the file as UTF-8"],
    ["Expected Number of Columns", "has more fields than the header"],
    ["unterminated quote", "has a quote that is not closed where its field ends"],
  ];
  const fault = faults.find(([words]) => message.includes(words!))?.[1];
  if (line && fault) return cannotLoad(path, `line ${line} ${fault}`, error);
  return cannotLoad(path, message.split("\n")[0]!, error);
}

function partitionAt(value: bigint, type: PartitionType | undefined): PartitionInput {
  if (type === "month") return new Date(Date.UTC(2000, Number(value))).toISOString().slice(0, 7);
  return type === "date" ? new Date(EPOCH_MS + Number(value) * MS_PER_DAY) : value;
}

class Loader {
  readonly #duck: DuckDb;
  readonly #connection: DuckDBConnection;
  readonly #layout: Layout;
  readonly #table: string;
  readonly #path: string;
  readonly #options: LoadFileOptions;
  /** Each column of symbols leaves DuckDB as numbers of its distinct values, so that no row becomes a string. */
  readonly #symbols = new Map<number, string[]>();
  readonly #positions = new Map<string, Int32Array>();

  constructor(
    duck: DuckDb,
    connection: DuckDBConnection,
    layout: Layout,
    table: string,
    path: string,
    options: LoadFileOptions,
  ) {
    this.#duck = duck;
    this.#connection = connection;
    this.#layout = layout;
    this.#table = table;
    this.#path = path;
    this.#options = options;
  }

  readonly #run = async (sql: string): Promise<unknown[][]> => {
    this.#options.signal?.throwIfAborted();
    return (await this.#connection.runAndReadAll(sql)).getRowsJS();
  };

  async run(file: string): Promise<LoadResult> {
    const [layout, table, path, options, run] = [this.#layout, this.#table, this.#path, this.#options, this.#run];
    await run("SET TimeZone = 'UTC'");
    await run(`SELECT timezone(${quoteText(options.timeZone ?? "UTC")}, now())`).catch(() => {
      throw invalidOption(`timeZone is ${show(options.timeZone)}, which is not a zone such as "Europe/London"`);
    });
    const isSplayed = (await stampOf(join(layout.root, table, ".d"))) !== undefined;
    const isPartitioned = layout.partitions.some(({ tables }) => tables.includes(table));
    if (
      options.partition === false
        ? isPartitioned
        : isSplayed && (options.partition ?? options.partitionBy) !== undefined
    ) {
      throw invalidOption(
        `The table ${table} is ${isSplayed ? "not " : ""}partitioned, so the partition options do not fit`,
      );
    }
    const inRoot = isSplayed || options.partition === false;
    const fixed =
      inRoot || options.partition === undefined
        ? undefined
        : place(layout, options.partition as PartitionInput, [table]);
    const like = inRoot ? undefined : (fixed ?? layout.partitions[0] ?? place(layout, 0, []));
    const model = await modelOf(
      layout,
      table,
      like,
      await readStored(join(like ? folderOf(like) : layout.root, table)),
    );

    const known = model.all.flatMap(({ columns }) => columns.map(({ name }) => name));
    const loaded = await readFile({
      path,
      source: await openSource(run, file, { shown: path, separator: options.separator, known }),
      model,
      partition: fixed,
      partitionType: commonType([...layout.partitions, ...(fixed ? [fixed] : [])]),
      options,
      run,
      shapeOf: async (sql) => shapeOf(await this.#whole(this.#vectors(sql))),
    });
    for (const { index } of loaded.columns.filter(({ type }) => type === "symbol")) {
      const names = await this.#whole(this.#vectors(`SELECT unnest(enum_range(NULL::symbols${index}))`, "symbol"));
      this.#symbols.set(index, names.values as string[]);
    }

    const counts = (await run("SELECT part, count(*) FROM loaded GROUP BY part ORDER BY part")) as [bigint, bigint][];
    const result: LoadResult = { rows: counts.reduce((sum, [, count]) => sum + Number(count), 0), partitions: [] };
    let written = 0;
    const writes = counts.map(([part, count]): Write => {
      const partition = inRoot ? undefined : (fixed ?? place(layout, partitionAt(part, loaded.partitionType), [table]));
      if (partition) result.partitions.push({ partition: partition.name, rows: Number(count) });
      const onStaged = () => options.onProgress?.({ rows: (written += Number(count)), totalRows: result.rows });
      return { partition, tables: new Map([[table, this.#plan(loaded, part, Number(count))]]), onStaged };
    });
    await writeTables(layout, writes, options);
    return result;
  }

  #plan(loaded: Loaded, part: bigint, length: number): Plan {
    const [{ root }, options] = [this.#layout, this.#options];
    const named = (name: string) => loaded.columns.find((column) => column.name === name)!;
    return (model, old) => {
      const given = matchNames(
        model,
        loaded.columns.map(({ name }) => name),
        options,
      ).map(named);
      if (old) {
        const read = async ({ name }: Column) => {
          const values = await this.#whole(this.#column(named(name), part, []));
          const symbols = this.#symbols.get(named(name).index);
          return symbols ? indexedSymbols(values.values as Int32Array, symbols) : values;
        };
        return planRows(
          root,
          model,
          afterStored(root, model.name, old, { columns: given, length, read }, options.signal),
          options,
        );
      }

      const { columns, sortBy } = design(model, given, length, options);
      // A partition that is replaced may be sorted in its own way.
      const order = sortBy.join("\0") === loaded.sortBy.join("\0") ? [] : sortBy.map(named);
      return async (dir) => {
        for (const { name, domain, compress, attribute: wanted } of columns) {
          const column = named(name);
          const attribute = (wanted === "s" || wanted === "p") && name !== sortBy[0] ? undefined : wanted;
          const isList = column.type === "list" || column.type === "string";
          const type = domain ? ENUMERATION : isList ? LIST : Type[column.type as keyof typeof Type];
          const values = this.#column(column, part, order);
          const batches = domain ? enumerated(values, await this.#positionsIn(domain, column), domain) : values;
          const data =
            column.type === "list" && !column.itemType
              ? await this.#whole(batches)
              : { type, length, attribute, domain, batches };
          await writeColumn(join(dir, name), data, { compress, signal: options.signal });
        }
        return columns.map(({ name }) => name);
      };
    };
  }

  async #positionsIn(domain: string, { index }: FileColumn): Promise<Int32Array> {
    const key = `${index} ${domain}`;
    if (!this.#positions.has(key)) {
      const { noQWriters, signal } = this.#options;
      const symbols = k.symbol(this.#symbols.get(index)!);
      const [found] = await enumerate(join(this.#layout.root, domain), [symbols], { noQWriters, signal });
      this.#positions.set(key, found!.values as Int32Array);
    }
    return this.#positions.get(key)!;
  }

  /** Gives one column of one partition. */
  async *#column(column: FileColumn, part: bigint, order: readonly FileColumn[]): AsyncGenerator<Vector> {
    const { name, index, type } = column;
    const keys = order.map((key) => `v${key.index} NULLS FIRST, `).join("");
    const sql = `SELECT v${index} FROM loaded WHERE part = ${part} ${keys && `ORDER BY ${keys}rowid`}`;
    for await (const batch of this.#vectors(sql, type === "char" ? type : undefined)) {
      if (type === "symbol" || type === "string") yield batch;
      else if (type !== "list") yield vector(Type[type], batch.values);
      else {
        yield await convert(batch, column, createPace(this.#options.signal)).catch((error: unknown) => {
          throw error instanceof Inexact ? invalidTable(this.#table, `its column ${name} ${error.message}`) : error;
        });
      }
    }
  }

  async *#vectors(sql: string, type?: "symbol" | "char"): AsyncGenerator<Vector> {
    const batches = tablesOf(this.#duck, await this.#connection.stream(sql), { types: [type] });
    for await (const batch of batches) yield batch.column(0);
  }

  async #whole(batches: AsyncIterable<Vector>): Promise<Vector> {
    const all: Vector[] = [];
    for await (const batch of batches) all.push(batch);
    return concat(all);
  }
}

async function* enumerated(
  batches: AsyncIterable<Vector>,
  positions: Int32Array,
  domain: string,
): AsyncGenerator<Vector> {
  for await (const { values } of batches) {
    const codes = values as Int32Array;
    for (let row = 0; row < codes.length; row++) codes[row] = positions[codes[row]!]!;
    yield vector(ENUMERATION, codes, undefined, domain);
  }
}
