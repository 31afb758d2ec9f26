import { codeOf } from "./errors.js";

/** Whether a system error says that nothing is at the path. */
export function isAbsent(error: unknown): boolean {
  const code = codeOf(error);
  return code === "ENOENT" || code === "ENOTDIR" || code === "ELOOP";
}

/** For `.catch`: turns "nothing is there" into `undefined`. */
export function ignoreAbsent(error: unknown): undefined {
  if (!isAbsent(error)) throw error;
}
