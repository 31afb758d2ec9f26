import { resolve } from "node:path";
import { isPlainObject } from "@kc/internal";
import { doesNotExist, FileError, keepFileError } from "./errors.js";
import { invalidOption } from "./options.js";
import { toPath } from "./paths.js";
import { defaultTimeColumn } from "./database/filter/window.js";
import { createDomains } from "./store/domains.js";
import type { PartitionInput } from "./store/partition.js";
import { notADatabase, surveyDatabase } from "./store/survey.js";
import { readObject } from "./store/objects.js";
import { checkCountOptions, checkLoadOptions, checkQueryOptions, checkReadOptions } from "./database/options.js";
import { createPlaces } from "./database/places.js";
import { collectRows, runQuery } from "./database/query/run.js";
import { createReader } from "./database/reader.js";
import { importScripts } from "./store/scripts.js";
import { checkSegments, tableEntry, toSelection } from "./database/selection.js";
import { shareRuns } from "./store/shared-run.js";
import { createSql } from "./sql/sql.js";
import { summarise } from "./store/summary.js";
import type { CountOptions, Database, LoadOptions, QueryOptions, ScanOptions } from "./types.js";
import { isEmpty, readView, relativize, withOutage } from "./store/view.js";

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
  const { maxResultBytes = 2 ** 30, maxGroups = 1_000_000 } = settings;

  let survey = await surveyDatabase(root);
  const createCaches = () => {
    const domains = createDomains(() => survey);
    const places = createPlaces(domains);
    return { domains, places, reader: createReader(places) };
  };
  let caches: ReturnType<typeof createCaches> | undefined = createCaches();

  function live() {
    if (caches) return caches;
    throw new FileError("DatabaseClosedException", `The database ${root} has been closed`, { path: root });
  }

  let view = await readView(survey, caches.domains);
  const scripts = settings.scripts ? await importScripts(root) : {};
  if (isEmpty(view) && Object.keys(scripts).length === 0) throw view.catalog.skipped[0] ?? notADatabase(root);

  const refresh = shareRuns(async () => {
    const { domains } = live();
    try {
      survey = await surveyDatabase(root, undefined, view.catalog.survey);
    } catch (error) {
      if (keepFileError(error).path === root) view = withOutage(view, root, error);
      throw error;
    }
    const next = await readView(survey, domains, view);
    const isLost = isEmpty(next) && !isEmpty(view) && survey.folders.length === 0;
    view = isLost ? withOutage(view, root) : next;
    survey = view.catalog.survey;
  });

  /** Gives the caches and the catalog for a call. A folder that was lost is looked at again first, so that it serves as soon as it is back. */
  async function ready(table?: string, wanted: ScanOptions = {}) {
    const current = live();
    if (view.outage) await refresh().catch(keepFileError);
    if (view.outage) throw view.outage;
    const { catalog } = view;
    if (settings.requireSegments && table !== undefined) checkSegments(catalog, table, wanted);
    return { ...current, catalog };
  }

  const boundsOf = (wanted: QueryOptions) => ({
    maxResultBytes: wanted.maxResultBytes ?? maxResultBytes,
    maxRows: wanted.maxRows ?? Infinity,
    maxGroups,
  });

  const db: Database = {
    ...createSql(async () => (await ready(), db), settings),
    dir: root,
    scripts,
    get tables() {
      return view.tables;
    },
    get partitions() {
      return view.partitions;
    },
    get partitionType() {
      return view.catalog.survey.partitionType;
    },
    get segments() {
      return view.catalog.survey.segments ?? [];
    },
    get objects() {
      return [...view.catalog.objects.keys()];
    },
    get skipped() {
      return view.catalog.skipped;
    },
    get unavailable() {
      return view.unavailable;
    },
    table: (name) => tableEntry(view.catalog, name).info,
    timeColumn: (name) => defaultTimeColumn(tableEntry(view.catalog, name).info)?.name,
    relativize: (text) => relativize(text, root, view.catalog.survey),
    async count(table, second?: PartitionInput | CountOptions, third?: CountOptions) {
      const wanted = toCountOptions(second, third);
      const { reader, catalog } = await ready(table, wanted);
      return reader.count(toSelection(catalog, table, wanted));
    },
    async read(table, given = {}) {
      const wanted = checkReadOptions("read", given);
      const { reader, catalog } = await ready(table, wanted);
      const bounds = boundsOf({ maxResultBytes: wanted.maxResultBytes });
      return collectRows(reader, toSelection(catalog, table, wanted), bounds);
    },
    async *scan(table, given = {}) {
      const wanted = checkReadOptions("scan", given);
      const { reader, catalog } = await ready(table, wanted);
      yield* reader.scan(toSelection(catalog, table, wanted));
    },
    async query(table, given = {}) {
      const wanted = checkQueryOptions(given);
      const { reader, catalog } = await ready(table, wanted);
      return runQuery(reader, catalog, table, wanted, boundsOf(wanted));
    },
    async summary(table, partitions) {
      const { places, catalog } = await ready();
      return summarise(places, toSelection(catalog, table, { partitions }));
    },
    async get(name) {
      const { domains, catalog } = await ready();
      const object = catalog.objects.get(name);
      if (object) return readObject(object.path, domains);
      throw doesNotExist("ObjectDoesNotExistException", "object", name, "the database", [...catalog.objects.keys()]);
    },
    refresh: () => refresh(),
    close,
    [Symbol.asyncDispose]: close,
  };
  return db;

  async function close(): Promise<void> {
    caches = undefined;
  }
}

/** Joins the two forms of `count`'s arguments. It keeps only the options that choose rows, so that a `limit` has no effect. */
function toCountOptions(
  second: PartitionInput | CountOptions | undefined,
  third: CountOptions | undefined,
): CountOptions {
  const [argument, given = {}] = isPlainObject(second) && third === undefined ? [undefined, second] : [second, third];
  const { partition, partitions, where, from, to, timeColumn, onError, signal } = checkCountOptions(given);
  const common = { where, from, to, timeColumn, onError, signal };
  if (argument === undefined) return { ...common, partition, partitions };
  const named = partition ?? partitions;
  if (named !== undefined && named !== argument)
    throw invalidOption("count has a partition both as its argument and as an option");
  return { ...common, partitions: argument as PartitionInput };
}
