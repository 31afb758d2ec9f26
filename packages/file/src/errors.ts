import { inspect } from "node:util";

/** Codes are public API. Messages may be reworded. */
export type FileErrorCode =
  | "InvalidArgumentException"
  | "InvalidOptionException"
  | "PathDoesNotExistException"
  | "PathIsNotAFolderException"
  | "PathIsNotAFileException"
  | "PermissionDeniedException"
  | "FileSystemException"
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
  | "DomainFileMissingException"
  | "DataUnavailableException"
  | "DatabaseClosedException";

export class FileError extends Error {
  override readonly name = "FileError";
  readonly code: FileErrorCode;
  /** The file or folder at fault, if there is one. */
  declare readonly path?: string;
  /** With an unknown table, column, partition or object: every name that does exist. */
  declare readonly valid?: readonly string[];

  constructor(
    code: FileErrorCode,
    message: string,
    options: ErrorOptions & { path?: string; valid?: readonly string[] } = {},
  ) {
    super(message, options);
    this.code = code;
    if (options.path !== undefined) this.path = options.path;
    if (options.valid) this.valid = options.valid;
  }
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | null | undefined)?.code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Whether a system error says that nothing is at the path. */
export function isAbsent(error: unknown): boolean {
  const code = codeOf(error);
  return code === "ENOENT" || code === "ENOTDIR" || code === "ELOOP";
}

/** For `.catch`: turns "nothing is there" into `undefined`. */
export function ignoreAbsent(error: unknown): undefined {
  if (!isAbsent(error)) throw error;
}

const systemErrors = new Map<unknown, [FileErrorCode, string]>([
  ["ENOENT", ["PathDoesNotExistException", "it does not exist"]],
  ["ENOTDIR", ["PathIsNotAFolderException", "a file is where a folder should be"]],
  ["EISDIR", ["PathIsNotAFileException", "it is a folder, not a file"]],
  ["EACCES", ["PermissionDeniedException", "permission denied"]],
  ["EPERM", ["PermissionDeniedException", "the operation is not permitted"]],
]);

/** `action` completes "Cannot …", as in "list". */
export function systemError(cause: unknown, action: string, path: string): FileError {
  if (cause instanceof FileError) return cause;
  const [code, reason] = systemErrors.get(codeOf(cause)) ?? ["FileSystemException", messageOf(cause)];
  return new FileError(code, `Cannot ${action} ${path}: ${reason}`, { path, cause });
}

/** For `.catch`: rethrows a system error as a `FileError`. */
export function failedTo(action: string, path: string): (cause: unknown) => never {
  return (cause) => {
    throw systemError(cause, action, path);
  };
}

/** A caller's value, short and on one line, for a message. */
export function show(value: unknown): string {
  return inspect(value, { depth: 1, maxArrayLength: 5, maxStringLength: 80, breakLength: Infinity });
}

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

/** For `.catch`: gives a `FileError` as the result, and rethrows anything else, such as an abort. */
export function keepFileError(error: unknown): FileError {
  if (error instanceof FileError) return error;
  throw error;
}
