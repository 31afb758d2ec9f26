export { FileError, isCompressed, kdb, loadDir, recover, replace } from "@kc/hdb";
export type {
  Aggregate,
  CheckOptions,
  ColumnInfo,
  ColumnSummary,
  Comparison,
  Condition,
  CountOptions,
  Database,
  FileErrorCode,
  Filled,
  FillOptions,
  GroupBy,
  Instant,
  LoadFileOptions,
  LoadOptions,
  LoadResult,
  OrderBy,
  PartitionInput,
  PartitionType,
  Problem,
  ProblemKind,
  QueryOptions,
  ReadOptions,
  ReplaceOptions,
  ScanOptions,
  Summary,
  TableInfo,
  TableKind,
  Where,
  WritePartitionOptions,
} from "@kc/hdb";
export * as hdb from "./hdb.js";
export { find, findFilePaths, type Pattern } from "./find.js";
export { ensureDir, getCwd, listFolder, listFolderPaths, listFolder as ls } from "./folders.js";
export { tree, walk, type TreeOptions } from "./tree.js";
