import { readFileSync, statSync } from "node:fs";

const maxSourceBytes = 16 * 1024 * 1024;

export const codeExtensions = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];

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

/** Drops a byte-order mark, and follows one that says UTF-16, which Windows tools write. */
export function readSource(path: string): string {
  if (statSync(path).size > maxSourceBytes) throw new SourceError("The file is larger than 16 MB", path);
  const bytes = readFileSync(path);
  const mark = bytes.toString("hex", 0, 2);
  return new TextDecoder(mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8").decode(bytes);
}

export function tryReadSource(path: string): string | undefined {
  try {
    return readSource(path);
  } catch {
    return undefined;
  }
}
