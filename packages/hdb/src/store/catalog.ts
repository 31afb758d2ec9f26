import { sep } from "node:path";
import { codeOf } from "@kc/internal";
import { mapConcurrently } from "../concurrent.js";
import { FileError, keepFileError } from "../errors.js";
import { Q } from "../kernels/types.js";
import type { Domains } from "./domains.js";
import type { PartitionFolder } from "./listing.js";
import type { Partition } from "./partition.js";
import { stampOf } from "./settled.js";
import type { Survey } from "./survey.js";
import { notServed } from "./unserved.js";
import { withKdbFile } from "./files.js";
import { compareText } from "../paths.js";
import { partsOfTable } from "./objects.js";
import { describeFolders, describeTable } from "./schema.js";
import type { TableInfo } from "../types.js";

/** A file or folder that holds rows of a table, or would if the table were there. */
export interface Place {
  path: string;
  partition?: Partition;
  /** This says why the place could not be reached at the last refresh. */
  outage?: FileError;
}

export interface TableEntry {
  info: TableInfo;
  places: Place[];
}

interface ObjectEntry {
  path: string;
  /** This is the stamp that the file had when it was described. */
  id: string | undefined;
  table?: TableInfo;
}

/** A database as it was at one moment. It is never changed, so a read can hold on to it. */
export interface Catalog {
  survey: Survey;
  tables: ReadonlyMap<string, TableEntry>;
  objects: ReadonlyMap<string, ObjectEntry>;
  skipped: FileError[];
}

const PARTITION_TYPES = { date: "date", month: "month", year: "long", int: "long" } as const;

export async function readCatalog(survey: Survey, domains: Domains, previous?: Catalog): Promise<Catalog> {
  const skipped = survey.obstacles.map(({ error }) => error);
  for (const { path, reason, holdsTables } of survey.strays) if (holdsTables) skipped.push(notServed(path, reason));
  const objects = new Map<string, ObjectEntry>();
  const entries: TableEntry[] = [];

  for (const [name, path] of survey.files) {
    const object = await readObjectEntry(name, path, domains, previous?.objects.get(name)).catch(keepFileError);
    if (object instanceof FileError) skipped.push(object);
    else if (object) {
      objects.set(name, object);
      if (object.table) entries.push({ info: object.table, places: [{ path }] });
    }
  }

  async function add(name: string, kind: "splayed" | "partitioned", places: Place[], newestFirst: string[]) {
    const stored = await describeFolders(newestFirst, domains).catch(keepFileError);
    if (stored instanceof FileError) return [{ info: { name, kind, columns: [], keys: [], error: stored }, places }];
    if (!stored) return [];
    const type = kind === "partitioned" ? survey.partitionType : undefined;
    const columns = type
      ? [{ name: type, type: PARTITION_TYPES[type] }, ...stored.filter((each) => each.name !== type)]
      : stored;
    return [{ info: { name, kind, columns, keys: [] }, places }];
  }

  const splayed = await mapConcurrently([...survey.splayed], ([name, path]) =>
    add(name, "splayed", [{ path }], [path]),
  );
  const partitioned: TableEntry[] = [];
  const isSame = survey.folders === previous?.survey.folders;
  for (const name of tableNamesOf(survey)) {
    const known = previous?.tables.get(name);
    const before = known?.info.kind === "partitioned" ? known : undefined;
    const places = isSame && before ? before.places : survey.folders.map((folder) => placeIn(folder, name));
    const present = places.filter((_, index) => survey.folders[index]!.tables.includes(name));
    const reachable = present.filter(({ outage }) => !outage).map(({ path }) => path);
    if (before && present.at(-1)?.outage) partitioned.push({ info: before.info, places });
    else partitioned.push(...(await add(name, "partitioned", places, reachable.reverse())));
  }

  // The sort is stable, so as in q a partitioned table wins over another of the same name.
  const all = [...entries, ...splayed.flat(), ...partitioned].sort((a, b) => compareText(a.info.name, b.info.name));
  const tables = new Map(all.map((entry) => [entry.info.name, entry]));
  for (const { info, places } of all.filter((entry) => tables.get(entry.info.name) !== entry)) {
    skipped.push(notServed(places[0]!.path, `is not served, because the partitioned table ${info.name} has its name`));
  }
  for (const entry of tables.values()) skipped.push(...(await domainFailures(entry, domains)));
  return { survey, tables, objects, skipped };
}

function tableNamesOf({ folders }: Survey): Set<string> {
  const names = new Set<string>();
  for (const { tables } of folders) for (const name of tables) names.add(name);
  return names;
}

function placeIn({ path, partition, outage }: PartitionFolder, table: string): Place {
  return { path: path + sep + table, partition, outage };
}

/** Gives an error for each domain of a table that cannot be read. The table is still listed, but reads of its symbols fail. */
async function domainFailures({ info, places }: TableEntry, domains: Domains): Promise<FileError[]> {
  const names = [...new Set(info.columns.flatMap(({ domain }) => domain ?? []))];
  const usedBy = info.kind === "partitioned" ? `table ${info.name}` : places[0]!.path;
  const results = await mapConcurrently(names, (name) => domains(name, usedBy).catch(keepFileError));
  return results.filter((result) => result instanceof FileError);
}

/** `undefined` for a file that is not kdb+ data. */
async function readObjectEntry(name: string, path: string, domains: Domains, known?: ObjectEntry) {
  const stamp = await stampOf(path);
  if (!stamp?.size) return undefined;
  if (known?.id === stamp.id) return known;
  const entry: ObjectEntry = { path, id: stamp.id };
  try {
    return await withKdbFile(path, async (file): Promise<ObjectEntry> => {
      const parts = file.type === Q.table || file.type === Q.dictionary ? partsOfTable(await file.read()) : [];
      if (parts.length === 0) return entry;
      const keys = parts.length > 1 ? parts[0]!.columns : [];
      const columns = await describeTable(parts, path, domains);
      return { ...entry, table: { name, kind: parts.length > 1 ? "keyed" : "flat", columns, keys } };
    });
  } catch (error) {
    if (codeOf(error) === "FileIsNotKdbDataException") return undefined;
    throw error;
  }
}
