import { k } from "@kc/kdb";
import { doesNotExist, FileError, show } from "../errors.js";
import { invalidOption } from "../options.js";
import type { Catalog, Place, TableEntry } from "../store/catalog.js";
import { allRows, Cells } from "./columns/cells.js";
import { hasDateAndTime, isTimeOfDay } from "../kernels/types.js";
import { typeOfColumn } from "../kernels/vectors.js";
import { toFilter, type Filter } from "./filter/where.js";
import { checkTimeColumn, defaultTimeColumn, overlapTest, toInstant, windowFilter } from "./filter/window.js";
import { toPartition, type Partition, type PartitionInput, type PartitionType } from "../store/partition.js";
import { createPace, type Pace } from "../pace.js";
import type { ColumnInfo, ScanOptions, TableInfo } from "../types.js";

export interface ColumnCondition {
  name: string;
  /** A column's type can differ between partitions, and a time of day counts from its partition's date. */
  filterFor: (type: number, partition?: Partition) => Filter;
}

/** The options of a read, checked against the table. */
export interface Selection extends Pick<ScanOptions, "signal" | "onError" | "batchSize"> {
  table: TableEntry;
  /** These are the places that the options leave, in order. */
  places: readonly Place[];
  /** Whether the caller named the partitions. */
  isExplicit: boolean;
  /** This column is not stored, because the partition's name gives it. */
  partitionColumn: PartitionType | undefined;
  columns: readonly ColumnInfo[];
  conditions: readonly ColumnCondition[];
  offset: number;
  limit: number;
  pace: Pace;
}

export function tableEntry(catalog: Catalog, name: string): TableEntry {
  const entry = catalog.tables.get(name);
  if (entry) return entry;
  throw doesNotExist("TableDoesNotExistException", "table", name, "the database", [...catalog.tables.keys()]);
}

export function columnNamed(table: TableInfo, name: unknown, option: string): ColumnInfo {
  const column = table.columns.find((each) => each.name === name);
  if (column) return column;
  const valid = table.columns.map((each) => each.name);
  throw doesNotExist("ColumnDoesNotExistException", "column", name, `table ${table.name}, for ${option}`, valid);
}

export function toSelection(catalog: Catalog, name: string, options: ScanOptions): Selection {
  const table = tableEntry(catalog, name);
  const { info } = table;
  if (info.error) throw info.error;
  const { columns, where = {}, offset = 0, limit = Infinity, batchSize, onError, signal } = options;
  if (columns?.length === 0) throw invalidOption("columns must be an array of one or more names, not []");
  if (options.partition !== undefined && options.partitions !== undefined) {
    throw invalidOption("partition and partitions are two names for one option. Give only one of them");
  }

  const partitions = options.partition === undefined ? options.partitions : options.partition;
  const partitionColumn = info.kind === "partitioned" ? catalog.survey.partitionType : undefined;
  let places = partitions === undefined ? table.places : placesOf(table, [partitions].flat(), partitionColumn);
  const window = toWindow(table, options, partitionColumn);
  if (window?.mayOverlap) places = places.filter(({ partition }) => window.mayOverlap!(partition!));

  const all: ColumnCondition[] = window ? [window] : [];
  for (const [key, condition] of Object.entries(where)) {
    const column = columnNamed(info, key, "where");
    if (condition !== undefined) all.push(toCondition(column, condition));
  }
  for (const { name, filterFor } of all) if (name === partitionColumn) places = placesPassing(places, name, filterFor);

  return {
    table,
    places,
    isExplicit: partitions !== undefined,
    partitionColumn,
    columns: columns ? [...new Set(columns)].map((each) => columnNamed(info, each, "columns")) : info.columns,
    conditions: all.filter(({ name }) => name !== partitionColumn),
    offset: checkCount("offset", offset),
    limit: limit === Infinity ? limit : checkCount("limit", limit),
    batchSize,
    onError,
    signal,
    pace: createPace(signal),
  };
}

/**
 * Refuses a read that may need a segment which has never been seen. Such a segment could hold any partition, so only a
 * read that names partitions which are present can go ahead.
 */
export function checkSegments({ survey, tables }: Catalog, table: string, options: ScanOptions): void {
  const unseen = survey.outages.find(({ isKnown }) => !isKnown);
  if (!unseen || (tables.get(table)?.info.kind ?? "partitioned") !== "partitioned") return;
  const named = [options.partition ?? options.partitions ?? []].flat();
  const isHere = (input: PartitionInput) => {
    const { name } = toPartition(input, survey.partitionType);
    return survey.folders.some(({ partition }) => partition.name === name);
  };
  if (!tables.has(table) || named.length === 0 || !named.every(isHere)) throw unseen.error;
}

function toCondition(column: ColumnInfo, condition: unknown): ColumnCondition {
  const { name } = column;
  const byType = new Map<number, Filter>();
  const filterFor = (type: number) => byType.get(type) ?? byType.set(type, toFilter(name, condition, type)).get(type)!;
  // It is made now, so that a bad condition is refused whether or not any row is read.
  if (column.type !== "unknown") filterFor(typeOfColumn(column));
  return { name, filterFor };
}

function toWindow({ info, places }: TableEntry, options: ScanOptions, partitionType: PartitionType | undefined) {
  const window = { from: toInstant("from", options.from), to: toInstant("to", options.to) };
  const usual = defaultTimeColumn(info);
  const named = options.timeColumn === undefined ? undefined : columnNamed(info, options.timeColumn, "timeColumn");
  if (window.from === undefined && window.to === undefined) return undefined;
  const column = checkTimeColumn(info, named ?? usual, partitionType);
  const type = typeOfColumn(column);
  // Any other instant, such as an expiry, can be far from its partition's date.
  const followsPartition = partitionType && (isTimeOfDay(type) || (hasDateAndTime(type) && column === usual));
  const partitions = places.flatMap(({ partition }) => partition ?? []);
  return {
    name: column.name,
    filterFor: (stored: number, partition?: Partition) => windowFilter(window, column.name, stored, partition),
    mayOverlap: followsPartition ? overlapTest(window, type, partitionType, partitions) : undefined,
  };
}

function placesOf({ info, places }: TableEntry, inputs: readonly PartitionInput[], type: PartitionType | undefined) {
  const valid = new Set(places.flatMap(({ partition }) => partition?.name ?? []));
  const wanted = new Set(inputs.map((input) => toPartition(input, type).name));
  for (const name of wanted) {
    if (valid.has(name)) continue;
    const where = type ? "the database" : `the ${info.kind} table ${info.name}`;
    throw doesNotExist("PartitionDoesNotExistException", "partition", name, where, [...valid]);
  }
  return places.filter(({ partition }) => partition && wanted.has(partition.name));
}

function placesPassing(places: readonly Place[], type: PartitionType, filterFor: ColumnCondition["filterFor"]) {
  const cells = new Cells(
    partitionVector(
      places.map(({ partition }) => partition!),
      type,
    ),
  );
  const kept = new Uint32Array(places.length);
  const count = filterFor(cells.type).sieve(cells, allRows(places.length), kept);
  return Array.from(kept.subarray(0, count), (index) => places[index]!);
}

/** The partition column's value for each partition. */
export function partitionVector(partitions: readonly Partition[], type: PartitionType) {
  const values = partitions.map(({ value }) => value);
  return type === "int" || type === "year" ? k.long(values) : k[type](values);
}

function checkCount(name: string, value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new FileError("InvalidRangeException", `${name} must be a whole number, 0 or more, not ${show(value)}`);
}
