import { FileError, show } from "../errors.js";
import { AGGREGATES } from "../exec/aggregates.js";
import type { SortTerm } from "../kernels/sort.js";
import { hasDateAndTime, isTimeOfDay } from "../kernels/types.js";
import { typeOfColumn } from "../kernels/vectors.js";
import { invalidOption } from "../options.js";
import type { Pace } from "../pace.js";
import { toPartition, type PartitionType } from "../store/partition.js";
import type { CountOptions, QueryOptions, ScanOptions, TableInfo } from "../types.js";
import { toGrouping, toSortTerms, type Grouping } from "./grouping.js";
import { Scope } from "./scope.js";
import { defaultTimeColumn } from "./time-column.js";
import { columnsOf, toPredicates, type Predicate } from "./where.js";
import { toWindow, type Window } from "./window.js";

/** What a call asks for, checked against its table. It is plain data, and knows no paths. */
export interface Plan {
  /** This is every column that is read, with the one type that it has throughout the call. */
  types: Map<string, number>;
  partitionColumn: PartitionType | undefined;
  /** These predicates are on the partition column alone, so they choose partitions and no row is tested for them. */
  partitionFilter: Predicate[];
  filter: Predicate[];
  /** The partitions are in the order of this column's times, which lets a window or a search for the latest skip some. */
  timeline: ({ column: string } & Window) | undefined;
  timeZone: string | undefined;
  /** `first` and `last` follow this column, and otherwise stored order. Times of day count from `dates`. */
  time: { column: string; dates?: string } | undefined;
  grouping: Grouping | undefined;
  /** These are the result's columns. */
  columns: string[];
  order: SortTerm[];
  offset: number;
  limit: number;
  batchSize: number | undefined;
}

/** The names of the partitions that the options list, if they do. */
export function namedPartitions(
  { partition, partitions }: CountOptions,
  type: PartitionType | undefined,
): Set<string> | undefined {
  if (partition !== undefined && partitions !== undefined) {
    throw invalidOption("partition and partitions are two names for one option. Give only one of them");
  }
  const given = partition ?? partitions;
  return given === undefined ? undefined : new Set([given].flat().map((input) => toPartition(input, type).name));
}

/** With `isCount`, the result has no columns. */
export async function toPlan(
  table: TableInfo,
  partitionType: PartitionType | undefined,
  options: QueryOptions & ScanOptions,
  isCount: boolean,
  pace: Pace,
): Promise<Plan> {
  if (table.error) throw table.error;
  const { where = {}, offset = 0, limit = Infinity, batchSize, timeZone } = options;
  const scope = new Scope(table, partitionType, options);
  const { partitionColumn } = scope;
  const bounds = toWindow(scope, options);
  const predicates = [...(bounds ? [bounds.predicate] : []), ...(await toPredicates(scope, where, pace))];
  const isOnPartition = (predicate: Predicate) =>
    partitionColumn !== undefined && columnsOf(predicate).every((name) => name === partitionColumn);

  const grouping = toGrouping(scope, options);
  if (!grouping && options.columns?.length === 0)
    throw invalidOption("columns must be an array of one or more names, not []");
  const columns = grouping
    ? [...grouping.keys.map(({ column }) => column), ...grouping.measures.map(({ name }) => name)]
    : [...new Set(options.columns ?? (isCount ? [] : scope.names))].map(
        (name) => scope.use(name, "columns", true).name,
      );
  const order = toSortTerms(
    options.orderBy,
    grouping ? columns : scope.names,
    grouping ? "the result" : `table ${table.name}`,
  );
  if (!grouping) for (const { name } of order) scope.use(name, "orderBy");

  const time = grouping?.measures.some(({ func }) => AGGREGATES[func].followsTime)
    ? scope.time("first, last and by alone")
    : undefined;
  // Any other instant, such as an expiry, can be far from its partition's date.
  const usual = defaultTimeColumn(table);
  const own = table.columns.find(({ name }) => name === (options.timeColumn ?? usual?.name));
  const isInOrder =
    own &&
    partitionColumn &&
    (isTimeOfDay(typeOfColumn(own)) ? partitionColumn === "date" : own === usual && hasDateAndTime(typeOfColumn(own)));

  return {
    types: scope.used,
    partitionColumn,
    partitionFilter: predicates.filter(isOnPartition),
    filter: predicates.filter((predicate) => !isOnPartition(predicate)),
    timeline: isInOrder ? { column: own.name, ...bounds?.window } : undefined,
    timeZone,
    time:
      time && time.name !== partitionColumn
        ? { column: time.name, dates: isTimeOfDay(time.type) ? scope.dates() : undefined }
        : undefined,
    grouping,
    columns,
    order,
    offset: checkCount("offset", offset),
    limit: limit === Infinity ? limit : checkCount("limit", limit),
    batchSize,
  };
}

function checkCount(name: string, value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new FileError("InvalidRangeException", `${name} must be a whole number, 0 or more, not ${show(value)}`);
}
