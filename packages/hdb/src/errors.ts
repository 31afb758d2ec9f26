import { createFileErrors, showValue as show } from "@kc/internal";

/** Codes are public API. Messages may be reworded. */
export type FileErrorCode =
  | "InvalidArgumentException"
  | "InvalidOptionException"
  | "PathDoesNotExistException"
  | "PathIsNotAFolderException"
  | "PathIsNotAFileException"
  | "PermissionDeniedException"
  | "FileSystemException"
  | "ResourcesExhaustedException"
  | "LockTimeoutException"
  | "InvalidTableException"
  | "PartitionHasRowsException"
  | "InvalidRowException"
  | "DomainMismatchException"
  | "PathsOverlapException"
  | "RecoveryFailedException"
  | "FileIsNotKdbDataException"
  | "FileIsTruncatedException"
  | "FileIsEncryptedException"
  | "FileIsUnreadableException"
  | "FileIsNotAnEnumerationException"
  | "InvalidParFileException"
  | "FolderIsNotADatabaseException"
  | "ScriptFailedException"
  | "TableDoesNotExistException"
  | "ColumnDoesNotExistException"
  | "PartitionDoesNotExistException"
  | "ObjectDoesNotExistException"
  | "InvalidPartitionException"
  | "InvalidWhereException"
  | "InvalidRangeException"
  | "ResultTooLargeException"
  | "ColumnFileMissingException"
  | "ColumnLengthMismatchException"
  | "ColumnTypeChangedException"
  | "DomainFileMissingException"
  | "DataUnavailableException"
  | "DataIsNotServedException"
  | "InvalidSqlException"
  | "UnsupportedSqlTypeException"
  | "MissingDependencyException"
  | "LiveDataUnavailableException"
  | "DatabaseClosedException";

export class FileError extends Error {
  override readonly name = "FileError";
  readonly code: FileErrorCode;
  /** The file or folder at fault, if there is one. */
  declare readonly path?: string;
  /** With an unknown table, column, partition or object: every name that does exist. */
  declare readonly valid?: readonly string[];
  /** Where an SQL statement is wrong. Both count from 1. */
  declare readonly place?: { readonly line: number; readonly column: number };

  constructor(
    code: FileErrorCode,
    message: string,
    options: ErrorOptions & { path?: string; valid?: readonly string[]; place?: FileError["place"] } = {},
  ) {
    super(message, options);
    this.code = code;
    if (options.path !== undefined) this.path = options.path;
    if (options.valid) this.valid = options.valid;
    if (options.place) this.place = options.place;
  }
}

export { show };
export const { systemError, failedTo, keepFileError, toPath } = createFileErrors(FileError);

const MAX_NAMES_SHOWN = 30;

/** `what` is as in "table", and `where` as in "the database". */
export function doesNotExist(
  code: FileErrorCode,
  what: string,
  name: unknown,
  where: string,
  valid: readonly string[],
) {
  const half = MAX_NAMES_SHOWN / 2;
  const shown = valid.length > MAX_NAMES_SHOWN ? [...valid.slice(0, half), "…", ...valid.slice(-half)] : valid;
  const message = `There is no ${what} ${show(name)} in ${where}. It has: ${shown.join(", ") || "none"}`;
  return new FileError(code, message, { valid });
}
