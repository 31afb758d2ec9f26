import { readFileSync, statSync } from "node:fs";
import { codeOf, decodeText, messageOf } from "@kc/internal";
import { OAuthError, type OAuthErrorCode } from "../../shared/errors.js";

const MAX_BYTES = 1024 * 1024;
const PROBLEMS: Record<string, string> = {
  ENOENT: "it does not exist",
  ERR_ENCODING_INVALID_ENCODED_DATA: "it is not UTF-8 text. Save it as UTF-8",
};

/** Reads a token that the platform keeps fresh in a file. */
export function readTokenFile(path: string, where: string): string {
  const token = readTextFile(path, "TokenUnavailableException", where).trim();
  if (!token) throw new OAuthError("TokenUnavailableException", `Cannot use ${where}: it is empty.`);
  return token;
}

/** Reads a small file as an editor saves it. `where` names the file in errors. */
export function readTextFile(path: string, code: OAuthErrorCode, where: string): string {
  let problem: string;
  let cause: unknown;
  try {
    const stats = statSync(path);
    if (stats.isFile() && stats.size <= MAX_BYTES) return decodeText(readFileSync(path));
    problem = stats.isFile() ? "it is larger than 1 MiB" : "it is not a file";
  } catch (error) {
    cause = error;
    problem = PROBLEMS[codeOf(error) ?? ""] ?? messageOf(error);
  }
  throw new OAuthError(code, `Cannot read ${where}: ${problem}.`, cause ? { cause } : {});
}
