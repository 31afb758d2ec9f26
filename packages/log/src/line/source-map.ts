import { findSourceMap, type SourceMapping } from "node:module";
import { fileURLToPath } from "node:url";

/** Lines and columns count from 1. */
export type Locate = (line: number, column: number) => { file: string; line: number };

const toName = (name: string) => (name.startsWith("file:") ? fileURLToPath(name) : name);

/** Turns positions in a running script into positions in its source, if Node has its map. */
export function locatorOf(script: string): Locate {
  const map = findSourceMap(script);
  return (line, column) => {
    const at = (offset: number) => (map?.findEntry(line - 1, offset) ?? {}) as Partial<SourceMapping>;
    // Before a line's first mapping, Node answers with the line above.
    const { originalSource, originalLine } = at(column - 1).generatedLine === line - 1 ? at(column - 1) : at(Infinity);
    if (originalSource === undefined || originalLine === undefined) return { file: toName(script), line };
    return { file: toName(originalSource), line: originalLine + 1 };
  };
}
