export { FileError, type FileErrorCode } from "./errors.js";
export { check } from "./write/check.js";
export { fill, type Filled, type FillOptions } from "./write/fill.js";
export { load, type LoadResult } from "./write/load/load.js";
export type { LoadFileOptions } from "./write/load/options.js";
export { writePartition } from "./write/write-partition.js";
export { qPar } from "./store/segments.js";
export * as kdb from "./kdb.js";
export { isCompressed, type Summary } from "./store/header.js";
export { loadDir } from "./load-dir.js";
export type { FollowOptions, Live, LiveStatus } from "./live/types.js";
export type { PartitionInput, PartitionType } from "./store/partition.js";
export { recover } from "./replace/recover.js";
export { replace, type ReplaceOptions } from "./replace/replace.js";
export type {
  Aggregate,
  ColumnInfo,
  ColumnSummary,
  Comparison,
  Condition,
  CountOptions,
  Database,
  GroupBy,
  Instant,
  LoadOptions,
  OrderBy,
  QueryOptions,
  ReadOptions,
  ScanOptions,
  TableInfo,
  TableKind,
  Where,
} from "./types.js";
export type { CheckOptions, Problem, ProblemKind } from "./write/problem.js";
export type { WritePartitionOptions } from "./write/options.js";
export type { ScanSqlOptions, SqlOptions } from "./sql/options.js";
export { streamParquet } from "./sql/parquet.js";
