import { inspect } from "node:util";
import { codeOf, isExhaustion, messageOf } from "@kc/internal";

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
  | "DomainFileMissingException"
  | "DataUnavailableException"
  | "DataIsNotServedException"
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

const SYSTEM_ERRORS = new Map<unknown, [FileErrorCode, string]>([
  ["ENOENT", ["PathDoesNotExistException", "it does not exist"]],
  ["ENOTDIR", ["PathIsNotAFolderException", "a file is where a folder should be"]],
  ["EISDIR", ["PathIsNotAFileException", "it is a folder, not a file"]],
  ["EACCES", ["PermissionDeniedException", "permission denied"]],
  ["EPERM", ["PermissionDeniedException", "the operation is not permitted"]],
]);

/** `action` completes "Cannot …", as in "list". */
export function systemError(cause: unknown, action: string, path: string): FileError {
  if (cause instanceof FileError) return cause;
  if (isExhaustion(cause)) {
    const message = `Cannot ${action} ${path} for now: the process has run out of open files or memory (${messageOf(cause)})`;
    return new FileError("ResourcesExhaustedException", message, { path, cause });
  }
  const [code, reason] = SYSTEM_ERRORS.get(codeOf(cause)) ?? ["FileSystemException", messageOf(cause)];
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

/** For `.catch`: gives what is wrong with a file as the result. It rethrows anything else, such as an abort. */
export function keepFileError(error: unknown): FileError {
  if (error instanceof FileError && error.code !== "ResourcesExhaustedException") return error;
  throw error;
}
