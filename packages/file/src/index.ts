export { FileError, type FileErrorCode } from "./errors.js";
export { find, findFilePaths, type Pattern } from "./find.js";
export { ensureDir, getCwd, listFolder, listFolderPaths, listFolder as ls } from "./folders.js";
export * as hdb from "./hdb/index.js";
export type { PartitionInput, PartitionType } from "./hdb/partition.js";
export { recover } from "./replace/recover.js";
export { replace } from "./replace/replace.js";
export { tree, walk, type TreeOptions } from "./tree.js";
