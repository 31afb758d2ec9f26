import { k, type ColumnType, type Vector } from "@kc/kdb";
import { doesNotExist, FileError, show } from "../errors.js";
import { toPartition, type Partition, type PartitionInput, type PartitionType } from "../hdb/partition.js";
import type { Catalog, Place, TableEntry } from "./catalog.js";
import type { ColumnInfo, ScanOptions } from "./types.js";
import { toFilter, type Filter } from "./where.js";

const MAX_BATCH_SIZE = 2 ** 20;

/** The options of a read, checked against the table. */
export interface Query extends Pick<ScanOptions, "signal" | "onError"> {
  table: TableEntry;
  /** Those that the options leave, in order. */
  places: Place[];
  /** Whether the caller named the partitions. */
  isExplicit: boolean;
  /** The column that is not stored, because the partition's name gives it. */
  partitionColumn: PartitionType | undefined;
  columns: readonly ColumnInfo[];
  /** By column. A column's type can differ between partitions. */
  filters: Map<string, (type: number) => Filter>;
  offset: number;
  limit: number;
  batchSize: number;
}

export function tableEntry(catalog: Catalog, name: string): TableEntry {
  const entry = catalog.tables.get(name);
  if (entry) return entry;
  throw doesNotExist("TableDoesNotExistException", "table", name, "the database", [...catalog.tables.keys()]);
}

export function toQuery(catalog: Catalog, name: string, options: ScanOptions): Query {
  const table = tableEntry(catalog, name);
  const { info } = table;
  if (info.error) throw info.error;
  const {
    partitions,
    columns,
    where = {},
    offset = 0,
    limit = Infinity,
    batchSize = 65_536,
    onError,
    signal,
  } = options;
  if (columns !== undefined && !(Array.isArray(columns) && columns.length > 0)) {
    throw invalidOption("columns", columns, "an array of one or more names");
  }
  if (typeof where !== "object" || where === null || Array.isArray(where)) {
    throw invalidOption("where", where, "an object whose keys are columns");
  }
  if (onError !== undefined && typeof onError !== "function") throw invalidOption("onError", onError, "a function");
  if (!Number.isInteger(batchSize) || batchSize < 1 || batchSize > MAX_BATCH_SIZE) {
    throw invalidOption("batchSize", batchSize, `a whole number from 1 to ${MAX_BATCH_SIZE}`);
  }

  function columnNamed(wanted: string): ColumnInfo {
    const column = info.columns.find((each) => each.name === wanted);
    if (column) return column;
    const valid = info.columns.map((each) => each.name);
    throw doesNotExist("ColumnDoesNotExistException", "column", wanted, `table ${name}`, valid);
  }

  const partitionColumn = info.kind === "partitioned" ? catalog.survey.partitionType : undefined;
  let places = partitions === undefined ? table.places : placesOf(table, [partitions].flat(), partitionColumn);
  const filters: Query["filters"] = new Map();
  for (const [key, condition] of Object.entries(where)) {
    const column = columnNamed(key);
    if (condition === undefined) continue;
    const byType = new Map<number, Filter>();
    const filterFor = (type: number) => byType.get(type) ?? byType.set(type, toFilter(key, condition, type)).get(type)!;
    // Made now, so that a bad condition is refused whether or not any row is read.
    const filter = column.type === "unknown" ? undefined : filterFor(emptyColumn(column).type);
    if (key !== partitionColumn) filters.set(key, filterFor);
    else places = places.filter(({ partition }) => filter!.matches(partitionVector(partition!, key).values[0]!));
  }

  return {
    table,
    places,
    isExplicit: partitions !== undefined,
    partitionColumn,
    columns: columns ? [...new Set<string>(columns)].map(columnNamed) : info.columns,
    filters,
    offset: checkCount("offset", offset),
    limit: limit === Infinity ? limit : checkCount("limit", limit),
    batchSize,
    onError,
    signal,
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

/** The partition column's value, as a vector of one. */
export function partitionVector({ value }: Partition, type: PartitionType) {
  return type === "int" || type === "year" ? k.long([value]) : k[type]([value]);
}

export function emptyColumn({ type }: ColumnInfo): Vector {
  const types: Record<string, ColumnType> = { column: type === "unknown" ? "list" : type };
  return k.table([], types).column(0);
}

export function invalidOption(name: string, value: unknown, expected: string): FileError {
  return new FileError("InvalidOptionException", `${name} must be ${expected}, not ${show(value)}`);
}

function checkCount(name: string, value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new FileError("InvalidRangeException", `${name} must be a whole number, 0 or more, not ${show(value)}`);
}
