import { resolve } from "node:path";
import { doesNotExist, FileError } from "../errors.js";
import { createDomains } from "../hdb/domains.js";
import { notADatabase, surveyDatabase, type Survey } from "../hdb/survey.js";
import { toPath } from "../paths.js";
import { readCatalog, type Catalog } from "./catalog.js";
import { readObject } from "./objects.js";
import { invalidOption, tableEntry, toQuery } from "./query.js";
import { createReader } from "./reader.js";
import { importScripts } from "./scripts.js";
import type { Database, LoadOptions, ScanOptions } from "./types.js";

/** Opens a folder as q's `\l` does, for reading only. No rows of a splayed or partitioned table are loaded yet. */
export async function loadDir(dir: string, options: LoadOptions = {}): Promise<Database> {
  const root = resolve(toPath(dir));
  const { scripts: wantsScripts = false, maxResultBytes = 2 ** 30 } = options;
  if (typeof wantsScripts !== "boolean") throw invalidOption("scripts", wantsScripts, "true or false");
  if (typeof maxResultBytes !== "number" || !(maxResultBytes > 0)) {
    throw invalidOption("maxResultBytes", maxResultBytes, "a number above 0");
  }

  let survey: Survey;
  const createCaches = () => {
    const domains = createDomains(() => survey);
    return { domains, reader: createReader(domains, maxResultBytes) };
  };
  let caches: ReturnType<typeof createCaches> | undefined = createCaches();

  function live() {
    if (caches) return caches;
    throw new FileError("DatabaseClosedException", `The database ${root} has been closed`, { path: root });
  }

  async function look(previous?: Catalog) {
    const { domains } = live();
    survey = await surveyDatabase(root);
    const catalog = await readCatalog(survey, domains, previous);
    return {
      catalog,
      tables: [...catalog.tables.values()].map(({ info }) => info),
      partitions: [...new Set(catalog.survey.folders.map(({ partition }) => partition.name))],
    };
  }

  let view = await look();
  const scripts = wantsScripts ? await importScripts(root) : {};
  if (view.tables.length + view.catalog.objects.size + Object.keys(scripts).length === 0) {
    throw view.catalog.skipped[0] ?? notADatabase(root);
  }

  const query = (table: string, settings: ScanOptions = {}) => toQuery(view.catalog, table, settings);
  // One refresh runs at a time. Calls that come meanwhile share the next, which starts after all of them.
  let running: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | undefined;

  return {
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
    get objects() {
      return [...view.catalog.objects.keys()];
    },
    get skipped() {
      return view.catalog.skipped;
    },
    table: (name) => tableEntry(view.catalog, name).info,
    count: async (table, partitions, { where, onError, signal } = {}) =>
      live().reader.count(query(table, { partitions, where, onError, signal })),
    read: async (table, settings) => live().reader.read(query(table, settings)),
    async *scan(table, settings) {
      yield* live().reader.scan(query(table, settings));
    },
    summary: async (table, partitions) => live().reader.summary(query(table, { partitions })),
    async get(name) {
      const { objects } = view.catalog;
      const object = objects.get(name);
      if (object) return readObject(object.path, live().domains);
      throw doesNotExist("ObjectDoesNotExistException", "object", name, "the database", [...objects.keys()]);
    },
    refresh() {
      next ??= running.then(async () => {
        next = undefined;
        view = await look(view.catalog);
      });
      running = next.catch(() => {});
      return next;
    },
    async close() {
      caches = undefined;
    },
  };
}
