import { normalize, sep } from "node:path";
import { inspect } from "node:util";
import { codeOf, isExhaustion, messageOf } from "./errors.js";

const SYSTEM_ERRORS = {
  ENOENT: ["PathDoesNotExistException", "it does not exist"],
  ENOTDIR: ["PathIsNotAFolderException", "a file is where a folder should be"],
  EISDIR: ["PathIsNotAFileException", "it is a folder, not a file"],
  EACCES: ["PermissionDeniedException", "permission denied"],
  EPERM: ["PermissionDeniedException", "the operation is not permitted"],
} as const;

type Code =
  | (typeof SYSTEM_ERRORS)[keyof typeof SYSTEM_ERRORS][0]
  | "InvalidArgumentException"
  | "ResourcesExhaustedException"
  | "FileSystemException";
type ErrorClass<E> = new (code: Code, message: string, options?: { path?: string; cause?: unknown }) => E;

/** Gives the functions that turn a bad path or a failed system call into an error of this class. */
export function createFileErrors<E extends Error & { code: string }>(FileError: ErrorClass<E>) {
  /** `action` completes "Cannot …", as in "list". */
  function systemError(cause: unknown, action: string, path: string): E {
    if (cause instanceof FileError) return cause;
    if (isExhaustion(cause)) {
      const message = `Cannot ${action} ${path} for now: the process has run out of open files or memory (${messageOf(cause)})`;
      return new FileError("ResourcesExhaustedException", message, { path, cause });
    }
    const known = Object.entries(SYSTEM_ERRORS).find(([name]) => name === codeOf(cause))?.[1];
    const [code, reason] = known ?? (["FileSystemException", messageOf(cause)] as const);
    return new FileError(code, `Cannot ${action} ${path}: ${reason}`, { path, cause });
  }

  /** For `.catch`: rethrows a system error. */
  function failedTo(action: string, path: string): (cause: unknown) => never {
    return (cause) => {
      throw systemError(cause, action, path);
    };
  }

  /** For `.catch`: gives what is wrong with a file as the result. It rethrows anything else, such as an abort. */
  function keepFileError(error: unknown): E {
    if (error instanceof FileError && error.code !== "ResourcesExhaustedException") return error;
    throw error;
  }

  /** A caller's path, without the colon that kdb+ puts in front. */
  function toPath(path: string): string {
    const plain = typeof path === "string" ? path.replace(/^:/, "") : "";
    if (plain !== "" && !plain.includes("\0")) return plain;
    throw new FileError("InvalidArgumentException", `Expected a path, but got ${showValue(path)}`);
  }

  return { systemError, failedTo, keepFileError, toPath };
}

/** A caller's value, short and on one line, for a message. */
export function showValue(value: unknown): string {
  return inspect(value, { depth: 1, maxArrayLength: 5, maxStringLength: 80, breakLength: Infinity });
}

/** What `path.join(dir, name)` puts before the name. Adding that is much cheaper than a join per name. */
export function prefixOf(dir: string): string {
  const prefix = normalize(dir + sep);
  return prefix === `.${sep}` ? "" : prefix;
}

/** Within a step of the file system's clock, which can be two seconds, a second change would leave the times as they are. */
export function hasJustChanged({ ctimeMs }: { ctimeMs: number }): boolean {
  return Math.abs(Date.now() - ctimeMs) < (ctimeMs % 1000 === 0 ? 2_500 : 25);
}
