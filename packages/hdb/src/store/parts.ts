import { dirname, join } from "node:path";
import { codeOf } from "@kc/internal";
import type { Table } from "@kc/kdb";
import { sizeOf } from "@kc/kdb/columns";
import { mapConcurrently } from "../concurrent.js";
import { namesIn } from "../folders.js";
import { Q } from "../kernels/types.js";
import { tableOf, typeOfColumn } from "../kernels/vectors.js";
import type { ColumnInfo, ColumnSummary, TableInfo } from "../types.js";
import type { Cache } from "./cache.js";
import { lookUp, type Domain, type Domains } from "./domains.js";
import { readKdbFile, unreadable, withColumn } from "./files.js";
import { columnNamesIn, listedColumns, openFolder, WITNESSES } from "./folder.js";
import { isCompressed } from "./header.js";
import { openInMemory, type Caller, type DiskPart, type OpenPart, type Part } from "./part.js";
import { openInTurn } from "./pool.js";
import { describeFolders, partsOfTable } from "./schema.js";
import { stampOf, unavailable, withSettledFolder } from "./settled.js";
import { isTableFile, notServed, ONE_FILE_TABLE } from "./unserved.js";

/** A nested column has up to two more files, for its values and its symbols. */
const FILES_PER_NESTED_COLUMN = 3;

const isSingleFile = ({ kind }: TableInfo) => kind === "flat" || kind === "keyed";

/** Opens, counts and describes the parts of tables. */
export class Parts {
  readonly cache: Cache;
  readonly #domains: Domains;

  constructor(domains: Domains, cache: Cache) {
    this.#domains = domains;
    this.cache = cache;
  }

  /** Opens those of the wanted columns that the part has. It gives nothing where the table is not. */
  async open(table: TableInfo, part: Part, wanted: readonly string[], caller: Caller): Promise<OpenPart | undefined> {
    await checkReachable(part);
    if ("batches" in part) return openInMemory(part.batches, wanted);
    if (isSingleFile(table)) return openInMemory([await this.#readTable(part.path)], wanted);
    const nested = table.columns.filter((column) => typeOfColumn(column) === Q.list && wanted.includes(column.name));
    const files = WITNESSES + wanted.length + (FILES_PER_NESTED_COLUMN - 1) * nested.length;
    const opened = await openInTurn(
      files,
      () => openFolder(part.path, wanted, this.#domains, this.cache, caller),
      caller,
    );
    return opened ?? checkAbsence(part);
  }

  /** Counts the rows from headers. A folder's count is kept while the files that vouch for it stay as they are. */
  async lengthOf(table: TableInfo, part: Part, caller: Caller): Promise<number> {
    const count = async () => {
      const opened = await this.open(table, part, [], caller);
      await opened?.close();
      return opened?.length ?? 0;
    };
    if ("batches" in part || part.error || isSingleFile(table)) return count();
    const versionOf = async (names: readonly string[]) => {
      const stamps = await Promise.all(names.map((name) => stampOf(join(part.path, name))));
      return stamps.every((stamp) => stamp && !stamp.hasJustChanged)
        ? stamps.map((stamp) => stamp!.id).join()
        : undefined;
    };
    const key = `count:${part.path}`;
    const known = this.cache.facts.get<{ names: string[]; version: string; length: number }>(key);
    if (known && known.version === (await versionOf(known.names))) return known.length;
    const columns = (await columnNamesIn(part.path, this.cache)) ?? [];
    const names = [".d", ...columns.slice(0, 1), ...columns.slice(1).slice(-1)];
    const [version, length] = [await versionOf(names), await count()];
    if (version) this.cache.facts.set(key, { names, version, length }, 400);
    return length;
  }

  /** The columns that these parts have and the table does not, because its newest partition has dropped them. */
  async otherColumns(table: TableInfo, parts: readonly Part[]): Promise<ColumnInfo[]> {
    const columns = new Map(table.columns.map((column) => [column.name, column]));
    const paths = parts.flatMap((part) => ("path" in part && part.isListed && !part.outage ? part.path : [])).reverse();
    // Whoever reads a part that is damaged hears of it then.
    const lists = await mapConcurrently(paths, (path) => columnNamesIn(path, this.cache).catch(() => undefined));
    for (const [at, path] of paths.entries()) {
      if (!lists[at]?.some((name) => !columns.has(name))) continue;
      for (const column of (await describeFolders([path], this.#domains)) ?? []) {
        if (!columns.has(column.name)) columns.set(column.name, column);
      }
    }
    return [...columns.values()].slice(table.columns.length);
  }

  /** The headers of a table's columns, in the last of these parts that has it. */
  async summarise(table: TableInfo, parts: readonly DiskPart[]): Promise<ColumnSummary[]> {
    for (const part of parts.toReversed()) {
      const { path } = part;
      await checkReachable(part);
      const columns = await (isSingleFile(table)
        ? this.#summariseFile(table, path)
        : withSettledFolder(path, () => summariseFolder(path, this.cache)));
      if (columns) return columns;
      await checkAbsence(part);
    }
    return [];
  }

  async #summariseFile(table: TableInfo, path: string): Promise<ColumnSummary[]> {
    const [rows, compressed] = [await this.#readTable(path), await isCompressed(path)];
    return rows.columns.map((name) => {
      const { type, attribute, length } = rows.column(name);
      const domain = table.columns.find((column) => column.name === name)?.domain;
      return { name, path, type: domain === undefined ? type : Q.enumeration, attribute, length, domain, compressed };
    });
  }

  /** Reads a single file, and gives the domains that it was resolved with. */
  async readObject(path: string) {
    const used = new Map<string, Domain>();
    const domain = async (name: string) => used.set(name, await this.#domains(name, path)).get(name)!.symbols;
    return { value: await readKdbFile(path, { domain }), used };
  }

  /** A single-file table can only be read whole, so it is kept while its file and its domains stay as they are. */
  async #readTable(path: string): Promise<Table> {
    const load = async () => {
      const { value, used } = await this.readObject(path).catch(async (error: unknown) => {
        const isUnmounted =
          codeOf(error) === "PathDoesNotExistException" && (await namesIn(dirname(path))).length === 0;
        throw isUnmounted ? unavailable(dirname(path), "is gone or empty. Mount it again") : error;
      });
      const halves = partsOfTable(value);
      if (halves.length === 0) throw unreadable(path, "it is no longer a table. Call refresh()");
      const vectors = halves
        .flatMap((half) => half.columns.map((name) => half.column(name)))
        .map((column) => {
          const keys = column.type === Q.enumeration && used.get(column.domain)?.keys;
          return keys ? lookUp(column, keys, path) : column;
        });
      return {
        table: tableOf(
          halves.flatMap((half) => half.columns),
          vectors,
        ),
        used,
      };
    };
    const kept = await this.cache.blocks.ofFile(`table:${path}`, path, load, ({ table }) => sizeOf(table));
    for (const [name, { symbols, keys }] of kept.used) {
      const now = await this.#domains(name, path);
      if (symbols !== now.symbols || keys !== now.keys) return Object.assign(kept, await load()).table;
    }
    return kept.table;
  }
}

async function summariseFolder(dir: string, cache: Cache): Promise<ColumnSummary[] | undefined> {
  const names = await listedColumns(dir, cache);
  const summariseColumn = (name: string) =>
    withColumn(dir, name, ({ path, length, file: { type, attribute, domain, compression } }) => {
      return { name, path, type, attribute, length, domain, compressed: Boolean(compression?.algorithm) };
    });
  return names && mapConcurrently(names, summariseColumn);
}

/** A part on a disk that was found to be lost is not waited for. */
export async function checkReachable(part: Part): Promise<void> {
  if (part.error) throw part.error;
  if ("path" in part && part.outage && !(await stampOf(dirname(part.path)).catch(() => undefined))) throw part.outage;
}

/** Throws unless a part that has no table can count as having no rows. */
async function checkAbsence({ path, partition, isListed }: DiskPart): Promise<undefined> {
  if (!partition) throw unavailable(path, "is no longer a table. Call refresh()");
  const stamp = await stampOf(path);
  if (!stamp && isListed) throw unavailable(path, "is gone. Restore it, or if it was removed, call refresh()");
  if (stamp?.isFile && (await isTableFile(path))) throw notServed(path, ONE_FILE_TABLE);
}
