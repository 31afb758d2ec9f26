import { isExhaustion, messageOf } from "@kc/internal";
import { invalidOption, KdbError, show } from "../errors.js";

/** A caller's path, without the colon that kdb+ puts in front. */
export function toPath(path: string): string {
  const plain = typeof path === "string" ? path.replace(/^:/, "") : "";
  if (plain === "" || plain.includes("\0")) throw invalidOption(`Expected a path, but got ${show(path)}`);
  return plain;
}

/** The error with the file's name in it. Those that are no fault of the file are left as they are. */
export function blame(error: unknown, action: "read" | "write", path: string, intact?: KdbError["intact"]): unknown {
  const options = { path, cause: error, intact };
  const where = intact ? `. Its first ${intact.messages} messages are whole, and end at byte ${intact.bytes}` : "";
  const describe = (reason: string) => `Cannot ${action} ${path}: ${reason}${where}`;
  if (error instanceof KdbError) {
    if (error.path !== undefined || error.code === "InvalidOptionException") return error;
    // kdb+ never stores an error, so that type byte is damage.
    if (error.code !== "RemoteException") return new KdbError(error.code, describe(error.message), options);
    return new KdbError("MalformedDataException", describe("-128 is not a type that a file can hold"), options);
  }
  const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  if (syscall === undefined && !isExhaustion(error)) return error;
  if (code === "ENOENT") return new KdbError("FileDoesNotExistException", describe("it does not exist"), options);
  return new KdbError("FileAccessException", describe(messageOf(error)), options);
}

export async function blaming<T>(action: "read" | "write", path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw blame(error, action, path);
  }
}
