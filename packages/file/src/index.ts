export { FileError, type FileErrorCode } from "./errors.js";
export { find, findFilePaths, type Pattern } from "./find.js";
export { ensureDir, getCwd, listFolder, listFolderPaths, listFolder as ls } from "./folders.js";
export * as hdb from "./hdb/index.js";
export * as kdb from "./kdb/index.js";
export { isCompressed, type Summary } from "./kdb/header.js";
export { loadDir } from "./database/load-dir.js";
export type { PartitionInput, PartitionType } from "./database/layout/partition.js";
export { recover } from "./replace/recover.js";
export { replace, type ReplaceOptions } from "./replace/replace.js";
export { tree, walk, type TreeOptions } from "./tree.js";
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
} from "./database/types.js";
export type { CheckOptions, Problem, ProblemKind } from "./hdb/problem.js";
export type { WritePartitionOptions } from "./hdb/write-partition.js";
