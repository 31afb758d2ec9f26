export type { Compression } from "./bytes.js";
export type { Domain, DomainSource } from "./domain.js";
export { readLog, type ReadLogOptions } from "./log.js";
export { openFile, readCompression, readFile, readHeader } from "./read.js";
export type { FileHeader, KdbFile, ReadFileOptions } from "./read.js";
export { writeFile, type WriteFileOptions } from "./write/write-file.js";
export { writeSplayed, type WriteSplayedOptions } from "./write/write-splayed.js";
export type { CompressOptions } from "./write/compress.js";
