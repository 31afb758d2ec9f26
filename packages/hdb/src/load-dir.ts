import { resolve } from "node:path";
import { doesNotExist } from "./errors.js";
import { partsNamed, tableEntry } from "./exec/partitions.js";
import { Snapshot } from "./exec/snapshot.js";
import { toPath } from "./paths.js";
import { checkLoadOptions } from "./plan/options.js";
import { namedPartitions } from "./plan/plan.js";
import { defaultTimeColumn } from "./plan/time-column.js";
import { createSql } from "./sql/sql.js";
import { Pool } from "./store/pool.js";
import { importScripts } from "./store/scripts.js";
import { isEmpty, Store } from "./store/store.js";
import { notADatabase } from "./store/survey.js";
import type { Database, LoadOptions } from "./types.js";

/** A call that holds no more than this is small, and may use the memory that is kept back from large ones. */
const SMALL_CALL_BYTES = 16 * 2 ** 20;

/**
 * Opens a folder as q's `\l` does, for reading only. No rows of a splayed or partitioned table are loaded yet.
 *
 * @example
 * const db = await loadDir("/data/hdb");
 * const vwap = await db.query("trade", {
 *   from: "2026-12-24",
 *   by: "sym",
 *   select: { vwap: { wavg: ["size", "price"] } },
 * });
 */
export async function loadDir(dir: string, options: LoadOptions = {}): Promise<Database> {
  const root = resolve(toPath(dir));
  const settings = checkLoadOptions(options);
  const { maxResultBytes = 2 ** 30, maxGroups = 1_000_000, cacheBytes = 2 ** 28 } = settings;
  const { maxTotalBytes = 2 * Math.max(maxResultBytes, 2 ** 30) } = settings;
  const limits = { maxResultBytes, maxGroups, memory: new Pool(maxTotalBytes, SMALL_CALL_BYTES) };

  const store = await Store.open(root, cacheBytes);
  const scripts = settings.scripts ? await importScripts(root) : {};
  if (isEmpty(store.catalog) && Object.keys(scripts).length === 0) throw store.catalog.skipped[0] ?? notADatabase(root);

  async function snapshot(): Promise<Snapshot> {
    const parts = await store.ready();
    return new Snapshot(store.view, parts, limits);
  }

  /** A name that is not listed is simply not there, whatever may be missing. */
  const tableNamed = (name: string) => tableEntry({ tables: store.view.tables, gaps: [] }, name).info;

  return {
    ...createSql(snapshot, settings, limits),
    dir: root,
    scripts,
    get tables() {
      return [...store.view.tables.values()].map(({ info }) => info);
    },
    get partitions() {
      return store.view.partitions;
    },
    get partitionType() {
      return store.view.partitionType;
    },
    get segments() {
      return store.catalog.survey.segments ?? [];
    },
    get objects() {
      return [...store.catalog.objects.keys()];
    },
    get skipped() {
      return store.catalog.skipped;
    },
    get unavailable() {
      return store.outage ? [store.outage] : store.catalog.survey.outages.map(({ error }) => error);
    },
    table: tableNamed,
    timeColumn: (name) => defaultTimeColumn(tableNamed(name))?.name,
    relativize: (text) => store.relativize(text),
    count: async (table, given) => (await snapshot()).count(table, given),
    read: async (table, given) => (await snapshot()).read(table, given),
    query: async (table, given) => (await snapshot()).query(table, given),
    async *scan(table, given) {
      yield* (await snapshot()).scan(table, given);
    },
    async summary(table, partitions) {
      const [parts, { catalog }] = [await store.ready(), store];
      const entry = tableEntry(catalog, table);
      if (entry.info.error) throw entry.info.error;
      return parts.summarise(
        entry.info,
        partsNamed(catalog, entry, namedPartitions({ partitions }, catalog.partitionType)),
      );
    },
    async get(name) {
      const [parts, { objects }] = [await store.ready(), store.catalog];
      if (objects.has(name)) return (await parts.readObject(objects.get(name)!.path)).value;
      throw doesNotExist("ObjectDoesNotExistException", "object", name, "the database", [...objects.keys()]);
    },
    follow: async (given) => (await import("./live/follow.js")).follow(store, given),
    refresh: () => store.refresh(),
    close: () => store.close(),
    [Symbol.asyncDispose]: () => store.close(),
  };
}
