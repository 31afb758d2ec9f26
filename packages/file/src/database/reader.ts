import { readdir } from "node:fs/promises";
import { setImmediate as nextTurn } from "node:timers/promises";
import { concat, type KdbValue, type Table } from "@kc/kdb";
import { mapConcurrently } from "../concurrent.js";
import { FileError } from "../errors.js";
import type { Domains } from "../hdb/domains.js";
import { unavailable, withSettledFolder } from "../hdb/settled.js";
import { readColumnNames, Type, withColumn } from "../kdb/files.js";
import { isCompressed } from "../kdb/header.js";
import type { Place } from "./catalog.js";
import { countFolder, openFolderSource, type FolderCount } from "./folder-source.js";
import { createFlatSources } from "./objects.js";
import { emptyColumn, partitionVector, type Query } from "./query.js";
import { countMatches, select, tableOf, type Cursor } from "./select.js";
import { nullOf, repeated, type Source } from "./source.js";
import type { ColumnSummary } from "./types.js";

const MAX_CACHED_COUNTS = 100_000;
/** Roughly what a JavaScript object for one row of a nested column takes. */
const ITEM_BYTES = 200;

const isSingleFile = ({ table }: Query) => table.info.kind === "flat" || table.info.kind === "keyed";

/** Runs checked queries, and holds what is cached between them. */
export function createReader(domains: Domains, maxResultBytes: number) {
  const openFlat = createFlatSources(domains);
  const counts = new Map<string, FolderCount>();

  /** A source with every column that the query names, or nothing where the table is not. */
  async function open(query: Query, place: Place, names: readonly string[]): Promise<Source | undefined> {
    const { partitionColumn, table, signal } = query;
    const stored = names.filter((name) => name !== partitionColumn);
    const source = await (isSingleFile(query)
      ? openFlat(place.path)
      : openFolderSource(place.path, stored, domains, signal));
    if (!source) return checkAbsence(query, place);
    const columns = new Map(source.columns);
    if (partitionColumn) columns.set(partitionColumn, repeated(partitionVector(place.partition!, partitionColumn)));
    for (const column of table.info.columns) {
      // It was added after this partition was written.
      if (!columns.has(column.name) && names.includes(column.name)) {
        columns.set(column.name, repeated(nullOf(emptyColumn(column).type)));
      }
    }
    return { ...source, columns };
  }

  async function lengthOf(query: Query, place: Place): Promise<number> {
    if (isSingleFile(query)) return (await openFlat(place.path)).length;
    const known = counts.get(place.path);
    if (known && (await known.isCurrent())) return known.length;
    const folder = await countFolder(place.path, query.signal);
    if (!folder) return (await checkAbsence(query, place)) ?? 0;
    if (counts.size >= MAX_CACHED_COUNTS) counts.clear();
    counts.set(place.path, folder);
    return folder.length;
  }

  async function countIn(query: Query, place: Place): Promise<number> {
    query.signal?.throwIfAborted();
    if (query.filters.size === 0) return lengthOf(query, place);
    const source = await open(query, place, [...query.filters.keys()]);
    return source ? countMatches(source, query).finally(() => source.close()) : 0;
  }

  async function count(query: Query): Promise<number> {
    const lengths = await mapConcurrently(query.places, (place) =>
      countIn(query, place).catch((error: unknown) => skip(query, place, error) ?? 0),
    );
    return lengths.reduce((sum, length) => sum + length, 0);
  }

  async function* scanPlace(query: Query, place: Place, cursor: Cursor): AsyncGenerator<Table> {
    if (cursor.skip > 0 && query.filters.size === 0) {
      const length = await lengthOf(query, place);
      if (length <= cursor.skip) return void (cursor.skip -= length);
    }
    const source = await open(query, place, [...query.columns.map(({ name }) => name), ...query.filters.keys()]);
    try {
      if (source) yield* select(source, query, cursor);
    } finally {
      await source?.close();
    }
  }

  async function* scan(query: Query): AsyncGenerator<Table, void, undefined> {
    const cursor = { skip: query.offset, take: query.limit };
    for (const place of query.places) {
      query.signal?.throwIfAborted();
      if (cursor.take === 0) return;
      try {
        yield* scanPlace(query, place, cursor);
      } catch (error) {
        skip(query, place, error);
      }
    }
  }

  async function read(query: Query): Promise<Table> {
    const batches: Table[] = [];
    let bytes = 0;
    for await (const batch of scan(query)) {
      batches.push(batch);
      if ((bytes += sizeOf(batch)) > maxResultBytes) {
        const message = `The result is over the limit of ${maxResultBytes} bytes (maxResultBytes). Read fewer rows or columns, or use scan`;
        throw new FileError("ResultTooLargeException", message);
      }
    }
    if (batches.length <= 1) return batches[0] ?? tableOf(query, query.columns.map(emptyColumn));
    const columns = [];
    for (const index of query.columns.keys()) {
      await nextTurn();
      columns.push(concat(batches.map((batch) => batch.column(index))));
    }
    return tableOf(query, columns);
  }

  async function summary(query: Query): Promise<ColumnSummary[]> {
    if (isSingleFile(query)) return summariseFile(query);
    for (const place of query.places.toReversed()) {
      const columns = await withSettledFolder(place.path, () => summariseFolder(place.path));
      if (columns) return columns;
      await checkAbsence(query, place);
    }
    return [];
  }

  async function summariseFile({ table, places }: Query): Promise<ColumnSummary[]> {
    const { path } = places[0]!;
    const { length, columns } = await openFlat(path);
    const compressed = await isCompressed(path);
    return [...columns].map(([name, { type, attribute }]) => {
      const domain = table.info.columns.find((column) => column.name === name)?.domain;
      return {
        name,
        path,
        type: domain === undefined ? type : Type.enumeration,
        attribute,
        length,
        domain,
        compressed,
      };
    });
  }

  return { count, scan, read, summary };
}

async function summariseFolder(dir: string): Promise<ColumnSummary[] | undefined> {
  const names = await readColumnNames(dir);
  const summarise = (name: string) =>
    withColumn(dir, name, ({ path, length, file: { type, attribute, domain, compression } }) => {
      return { name, path, type, attribute, length, domain, compressed: Boolean(compression?.algorithm) };
    });
  return names && mapConcurrently(names, summarise);
}

/** A partition may lack a table, or be in the middle of getting one. Only someone who asks for that one is told. */
async function checkAbsence({ isExplicit }: Query, { path, partition }: Place): Promise<undefined> {
  if (!partition) throw unavailable(path, "is no longer a table. Call refresh()");
  const names = isExplicit ? await readdir(path).catch(() => []) : [];
  if (names.length > 0) throw unavailable(path, "has no .d file: it is still being written, or is damaged");
}

/** Returns if the query can go on without this place. */
function skip({ onError }: Query, { partition }: Place, error: unknown): undefined {
  if (!onError || !partition || !(error instanceof FileError)) throw error;
  onError(error, partition.name);
}

function sizeOf(value: KdbValue): number {
  if (value.kind === "table") return sizeOf(value.flip);
  if (value.kind === "dictionary") return sizeOf(value.keys) + sizeOf(value.values);
  if (value.kind !== "vector") return 0;
  if (value.type === 0) return value.values.reduce((sum, item) => sum + ITEM_BYTES + sizeOf(item), 0);
  // Symbols are shared, and GUIDs are text of their own.
  return Array.isArray(value.values) ? value.length * (value.type === 11 ? 8 : 64) : value.values.byteLength;
}
