import { readFileSync, realpathSync, statSync } from "node:fs";
import { decodeText } from "@kc/internal";

const MAX_SOURCE_BYTES = 16 * 1024 * 1024;

export const CODE_EXTENSIONS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];

/** The text that each path had when it was read, or `undefined` where a file was looked for and could not be read. */
export type Sources = Map<string, string | undefined>;

/** A file could not be turned into a module. Its stack is ours, so it carries the position itself. */
export class SourceError extends SyntaxError {
  constructor(
    message: string,
    readonly file: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

export function readSource(path: string): string {
  if (statSync(path).size > MAX_SOURCE_BYTES) throw new SourceError("The file is larger than 16 MB", path);
  const bytes = readFileSync(path);
  try {
    return decodeText(bytes);
  } catch {
    throw new SourceError("The file is not UTF-8. Save it in that encoding", path);
  }
}

export function tryReadSource(path: string): string | undefined {
  try {
    return readSource(path);
  } catch {
    return undefined;
  }
}
