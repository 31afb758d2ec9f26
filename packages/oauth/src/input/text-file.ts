import { readFileSync, statSync } from "node:fs";
import { OAuthError } from "../errors.js";
import type { OutgoingErrorCode } from "../outgoing-error-codes.js";

const MAX_BYTES = 1024 * 1024;

/** Reads a small file in any encoding that an editor saves. `where` names the file in errors. */
export function readTextFile(path: string, code: OutgoingErrorCode, where: string): string {
  let problem: string;
  let cause: unknown;
  try {
    const stats = statSync(path);
    if (stats.isFile() && stats.size <= MAX_BYTES) return decodeText(readFileSync(path));
    problem = stats.isFile() ? "it is larger than 1 MiB" : "it is not a file";
  } catch (error) {
    cause = error;
    problem = (error as NodeJS.ErrnoException).code === "ENOENT" ? "it does not exist" : (error as Error).message;
  }
  throw new OAuthError(code, `Cannot read ${where}: ${problem}.`, cause ? { cause } : {});
}

export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows by the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
