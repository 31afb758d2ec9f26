import { basename, sep } from "node:path";
import { codeOf } from "@kc/internal";
import type { Table } from "@kc/kdb";
import { mapConcurrently } from "../concurrent.js";
import { FileError, keepFileError } from "../errors.js";
import { namesIn } from "../folders.js";
import { Q } from "../kernels/types.js";
import type { Domains } from "./domains.js";
import type { PartitionFolder } from "./listing.js";
import { isOfType, partitionOfFolder, type Partition, type PartitionType } from "./partition.js";
import { stampOf, unavailable } from "./settled.js";
import type { Survey } from "./survey.js";
import { hasColumnList, notServed } from "./unserved.js";
import { withKdbFile } from "./files.js";
import { compareText } from "../paths.js";
import type { DiskPart, Gap, MemoryPart, Part } from "./part.js";
import { describeFolders, describeTable, partsOfTable, typeOfSample } from "./schema.js";
import type { ColumnInfo, TableInfo } from "../types.js";

export interface TableEntry<P = Part> {
  info: TableInfo;
  /** These are in the order of their partitions. */
  parts: readonly P[];
}

interface ObjectEntry {
  path: string;
  /** This is the stamp that the file had when it was described. */
  id: string | undefined;
  table?: TableInfo;
}

/** The tables that a call sees. */
export interface View {
  tables: ReadonlyMap<string, TableEntry>;
  partitions: readonly string[];
  partitionType: PartitionType | undefined;
  gaps: readonly Gap[];
}

/** A database as its folders were at one moment. */
export interface Catalog extends View {
  survey: Survey;
  tables: ReadonlyMap<string, TableEntry<DiskPart>>;
  objects: ReadonlyMap<string, ObjectEntry>;
  skipped: FileError[];
}

/** Rows that are held in memory, beside those on disk. */
export interface Overlay {
  parts: readonly MemoryPart[];
  gaps?: readonly Gap[];
}

const PARTITION_TYPES = { date: "date", month: "month", year: "long", int: "long" } as const;

export async function readCatalog(survey: Survey, domains: Domains, previous?: Catalog): Promise<Catalog> {
  const skipped = survey.obstacles.map(({ error }) => error);
  for (const { path, reason, holdsTables } of survey.strays) if (holdsTables) skipped.push(notServed(path, reason));
  const objects = new Map<string, ObjectEntry>();
  const entries: TableEntry<DiskPart>[] = [];

  for (const [name, path] of survey.files) {
    const object = await readObjectEntry(name, path, domains, previous?.objects.get(name)).catch(keepFileError);
    if (object instanceof FileError) skipped.push(object);
    else if (object) {
      objects.set(name, object);
      if (object.table) entries.push({ info: object.table, parts: [{ path, isListed: true }] });
    }
  }

  async function add(name: string, kind: "splayed" | "partitioned", parts: readonly DiskPart[], newestFirst: string[]) {
    const stored = await describeFolders(newestFirst, domains).catch(keepFileError);
    if (stored instanceof FileError) return [{ info: { name, kind, columns: [], keys: [], error: stored }, parts }];
    if (!stored) return [];
    const type = kind === "partitioned" ? survey.partitionType : undefined;
    const columns = type
      ? [{ name: type, type: PARTITION_TYPES[type] }, ...stored.filter((each) => each.name !== type)]
      : stored;
    return [{ info: { name, kind, columns, keys: [] }, parts }];
  }

  const splayed = await mapConcurrently([...survey.splayed], ([name, path]) =>
    add(name, "splayed", [{ path, isListed: true }], [path]),
  );
  const partitioned: TableEntry<DiskPart>[] = [];
  const { gaps, misplaced } = await findUnserved(survey);
  const isSame = survey.folders === previous?.survey.folders;
  for (const name of tableNamesOf(survey)) {
    const known = previous?.tables.get(name);
    const before = known?.info.kind === "partitioned" ? known : undefined;
    const others = misplaced.filter(({ tables }) => tables?.includes(name) ?? true);
    const parts =
      isSame && before?.parts.length === survey.folders.length && others.length === 0
        ? before.parts
        : [...survey.folders.map((folder) => partIn(folder, name)), ...others.map(({ part }) => part)].sort(
            byPartition,
          );
    const present = parts.filter(({ isListed, error }) => isListed && !error);
    const reachable = present.filter(({ outage }) => !outage).map(({ path }) => path);
    if (before && present.at(-1)?.outage) partitioned.push({ info: before.info, parts });
    else partitioned.push(...(await add(name, "partitioned", parts, reachable.reverse())));
  }

  // The sort is stable, so as in q a partitioned table wins over another of the same name.
  const all = [...entries, ...splayed.flat(), ...partitioned].sort((a, b) => compareText(a.info.name, b.info.name));
  const tables = new Map(all.map((entry) => [entry.info.name, entry]));
  for (const { info, parts } of all.filter((entry) => tables.get(entry.info.name) !== entry)) {
    skipped.push(notServed(parts[0]!.path, `is not served, because the partitioned table ${info.name} has its name`));
  }
  for (const entry of tables.values()) skipped.push(...(await domainFailures(entry, domains)));
  const partitions = isSame ? previous.partitions : [...new Set(survey.folders.map(({ partition }) => partition.name))];
  return { survey, tables, objects, skipped, gaps, partitions, partitionType: survey.partitionType };
}

function tableNamesOf({ folders }: Survey): Set<string> {
  const names = new Set<string>();
  for (const { tables } of folders) for (const name of tables) names.add(name);
  return names;
}

function partIn({ path, partition, tables, obstacles, outage }: PartitionFolder, table: string): DiskPart {
  return {
    path: path + sep + table,
    partition,
    isListed: tables.includes(table),
    isInDoubt: obstacles.length > 0,
    outage,
  };
}

const byPartition = (a: Part, b: Part) => Number(a.partition!.value - b.partition!.value);

/** The partition that a folder such as `2026-01-05` or `20260105` was meant to be. */
function intendedPartition(name: string, type: PartitionType | undefined): Partition | undefined {
  const fields = /^(\d{4})(\d\d)(\d\d)?$/.exec(name)?.slice(1) ?? name.replace(/m$/, "").split(/[._-]/);
  const tidy = fields.filter(Boolean).map((field) => field.padStart(2, "0"));
  return [name, tidy.join(".")].map(partitionOfFolder).find((partition) => partition && isOfType(partition, type));
}

/** Finds the rows that are there, or may be, but cannot be served. Reads that could need them must fail. */
async function findUnserved({ strays, obstacles, outages, folders, partitionType }: Survey) {
  const gaps: Gap[] = outages.filter(({ isKnown }) => !isKnown).map(({ error }) => ({ error }));
  const misplaced: { part: DiskPart; tables?: string[] }[] = [];
  const isServed = (name: string) => folders.some(({ partition }) => partition.name === name);
  for (const { path, reason } of strays.filter(({ holdsTables }) => holdsTables)) {
    // As in q, a copy in the root of a partition that a segment has is not part of the database.
    if (isServed(basename(path)) || (await hasColumnList(path))) continue;
    const error = notServed(path, `${reason}, and holds tables. Give it its right name and place, or move it away`);
    const [partition, tables] = [intendedPartition(basename(path), partitionType), await namesIn(path)];
    if (partition) misplaced.push({ part: { path, partition, isListed: true, error }, tables });
    else gaps.push({ error, tables });
  }
  for (const { kind, error, partition: inside } of obstacles) {
    const [path, partition] = [error.path!, partitionOfFolder(basename(error.path!))];
    if (
      kind !== "unreadable-file" ||
      inside ||
      !partition ||
      !isOfType(partition, partitionType) ||
      isServed(partition.name)
    )
      continue;
    const lost = unavailable(
      path,
      "is a link to a partition that cannot be followed. Reads that need it fail until it is back",
    );
    misplaced.push({ part: { path, partition, isListed: true, error: lost } });
  }
  return { gaps, misplaced };
}

const columnsInMemory = new WeakMap<Table, ColumnInfo[]>();

/** Adds the parts in memory to their tables, in place of the same days on disk. */
export function withOverlay(catalog: Catalog, { parts: held, gaps = [] }: Overlay): View {
  if (held.length === 0 && gaps.length === 0) return catalog;
  const tables = new Map<string, TableEntry>(catalog.tables);
  for (const part of held) {
    const [name, first] = [part.table, part.batches[0]!];
    const known = tables.get(name)?.info.kind === "partitioned" ? tables.get(name) : undefined;
    const own =
      columnsInMemory.get(first) ??
      first.columns.map((each) => ({ name: each, type: typeOfSample(first.column(each)) }));
    columnsInMemory.set(first, own);
    const stored = known?.info.columns.length ? known.info.columns : [{ name: "date", type: "date" } as const];
    // A column's only file may be one that q has yet to finish.
    const typed = stored.map((each) => (each.type === "unknown" && own.find(({ name }) => name === each.name)) || each);
    const columns = [...typed, ...own.filter((column) => !stored.some((each) => each.name === column.name))];
    const others = known?.parts.filter(({ partition }) => partition!.name !== part.partition.name) ?? [];
    tables.set(name, {
      info: { name, kind: "partitioned", columns, keys: [] },
      parts: [...others, part].sort(byPartition),
    });
  }
  return {
    tables: new Map([...tables].sort(([a], [b]) => compareText(a, b))),
    partitions: [...new Set([...catalog.partitions, ...held.map(({ partition }) => partition.name)])].sort(),
    partitionType: catalog.partitionType ?? "date",
    gaps: [...catalog.gaps, ...gaps],
  };
}

/** Gives an error for each domain of a table that cannot be read. The table is still listed, but reads of its symbols fail. */
async function domainFailures({ info, parts }: TableEntry<DiskPart>, domains: Domains): Promise<FileError[]> {
  const names = [...new Set(info.columns.flatMap(({ domain }) => domain ?? []))];
  const usedBy = info.kind === "partitioned" ? `table ${info.name}` : parts[0]!.path;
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
