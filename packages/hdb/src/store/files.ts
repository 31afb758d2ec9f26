import { join } from "node:path";
import { codeOf } from "@kc/internal";
import { k, KdbError, type KdbErrorCode, type KdbValue, type Vector } from "@kc/kdb";
import { openFile, readFile, type KdbFile, type ReadFileOptions } from "@kc/kdb/disk";
import { Q } from "../kernels/types.js";
import { FileError, show, systemError, type FileErrorCode } from "../errors.js";

const CODES: Partial<Record<KdbErrorCode, FileErrorCode>> = {
  FileIsNotKdbDataException: "FileIsNotKdbDataException",
  TruncatedDataException: "FileIsTruncatedException",
  FileIsEncryptedException: "FileIsEncryptedException",
  DomainTooShortException: "DomainMismatchException",
  FileChangedException: "DataUnavailableException",
  LimitExceededException: "ResultTooLargeException",
};

/** For `.catch`: rethrows what @kc/kdb says of a file as a `FileError`. */
export function asFileError(cause: unknown): never {
  if (!(cause instanceof KdbError) || cause.path === undefined) throw cause;
  const { code, message, path } = cause;
  if (code === "FileDoesNotExistException" || code === "FileAccessException")
    throw systemError(cause.cause, "read", path);
  throw new FileError(CODES[code] ?? "FileIsUnreadableException", message, { path, cause });
}

export function openKdbFile(path: string): Promise<KdbFile> {
  return openFile(path).catch(asFileError);
}

export async function withKdbFile<T>(path: string, use: (file: KdbFile) => T | Promise<T>): Promise<T> {
  const file = await openKdbFile(path);
  try {
    return await use(file);
  } catch (error) {
    return asFileError(error);
  } finally {
    await file.close();
  }
}

export function readKdbFile(path: string, options?: ReadFileOptions): Promise<KdbValue> {
  return readFile(path, options).catch(asFileError);
}

export function unreadable(path: string, reason: string): FileError {
  return new FileError("FileIsUnreadableException", `Cannot read ${path}: ${reason}`, { path });
}

export function symbolsIn(value: KdbValue): string[] | undefined {
  return value.kind === "vector" && value.type === Q.symbol ? value.values : undefined;
}

/** Rows of a file that `openColumn` gave. */
export async function readRows(
  file: KdbFile,
  start: number,
  end: number,
  options: Parameters<KdbFile["read"]>[0] = {},
): Promise<Vector> {
  const range = { ...options, offset: start, limit: end - start };
  if (file.type !== Q.table) return (await file.read(range).catch(asFileError)) as Vector;
  // In q, a list of dictionaries that have the same keys is a table.
  const rows = k.table({ rows: await file.read({ ...range, rows: undefined }).catch(asFileError) }).column(0);
  return options.rows ? rows.take(options.rows) : rows;
}

/** An enumeration that has no symbols is given as the positions that it holds. */
export function withoutEnumeration(vector: Vector): Vector {
  if (vector.type !== Q.enumeration) return vector;
  const { values } = vector;
  return k.long(values instanceof Int32Array ? Array.from(values, (index) => (index < 0 ? null : index)) : values);
}

/** The columns that a table's `.d` file lists, or `undefined` if it has none. */
export async function readColumnNames(dir: string): Promise<string[] | undefined> {
  const path = join(dir, ".d");
  const value = await readKdbFile(path).catch((error: unknown) => {
    if (codeOf(error) !== "PathDoesNotExistException") throw error;
  });
  if (!value) return undefined;
  const names = symbolsIn(value);
  if (!names) throw unreadable(path, `it should list column names, but has type ${value.type}`);
  const unusable = names.find((name) => !isFileName(name));
  if (unusable !== undefined) throw unreadable(path, `${show(unusable)} cannot be the name of a column's file`);
  return [...new Set(names)];
}

/** A name that was read from a file must not lead out of its folder. */
export function isFileName(name: string): boolean {
  return !/^\.{0,2}$|[/\\]/.test(name);
}

export interface OpenColumn {
  name: string;
  path: string;
  file: KdbFile;
  length: number;
}

/** The caller closes `file`. */
export async function openColumn(dir: string, name: string): Promise<OpenColumn> {
  const path = join(dir, name);
  const file = await openKdbFile(path).catch((cause: unknown) => {
    if (codeOf(cause) !== "PathDoesNotExistException") throw cause;
    const message = `${path} does not exist, though its table's .d file lists it`;
    throw new FileError("ColumnFileMissingException", message, { path, cause });
  });
  try {
    if (file.type < 0 || file.type > Q.table) throw unreadable(path, `type ${file.type} cannot be a column`);
    return { name, path, file, length: await file.length().catch(asFileError) };
  } catch (error) {
    await file.close();
    throw error;
  }
}

export async function withColumn<T>(
  dir: string,
  name: string,
  use: (column: OpenColumn) => T | Promise<T>,
): Promise<T> {
  const column = await openColumn(dir, name);
  try {
    return await use(column);
  } finally {
    await column.file.close();
  }
}

/** Every kind of nested column reads as a general list. */
export function typeOfRows(stored: number): number {
  return stored >= Q.anymap ? Q.list : stored;
}
