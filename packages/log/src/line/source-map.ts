import { readFileSync } from "node:fs";
import { findSourceMap, SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import { isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { decodeText } from "@kc/internal";

/** Lines and columns count from 1. */
export type Locate = (line: number, column: number) => { file: string; line: number };

const toUrl = (name: string, base?: URL) => (isAbsolute(name) ? pathToFileURL(name) : new URL(name, base));
const toName = (url: URL) => (url.protocol === "file:" ? fileURLToPath(url) : url.href);

/** Node has a script's map only if it runs with source maps on, as it does under tsx. Otherwise it is read here. */
function mapOf(script: string): { map: SourceMap; base: URL } | undefined {
  const scriptUrl = toUrl(script);
  const known = findSourceMap(script);
  if (known) return { map: known, base: scriptUrl };
  const link = [...readFileSync(scriptUrl, "utf8").matchAll(/^\/\/[#@] sourceMappingURL=(\S+)/gm)].at(-1)?.[1];
  if (!link) return undefined;
  const url = new URL(link, scriptUrl);
  const isInline = url.protocol === "data:";
  const bytes = isInline ? Buffer.from(link.slice(link.indexOf(",") + 1), "base64") : readFileSync(url);
  const payload = JSON.parse(decodeText(bytes)) as SourceMapPayload;
  const base = isInline ? scriptUrl : url;
  const root = payload.sourceRoot?.replace(/([^/])$/, "$1/");
  return { map: new SourceMap(payload), base: root ? new URL(root, base) : base };
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    // A script that is not a file, or whose map is missing or damaged, is described as it runs.
    return undefined;
  }
}

/** Turns positions in a running script into positions in its source. */
export function locatorOf(script: string): Locate {
  const file = attempt(() => toName(toUrl(script))) ?? script;
  const found = attempt(() => mapOf(script));
  if (!found) return (line) => ({ file, line });
  return (line, column) => {
    const at = (offset: number) => found.map.findEntry(line - 1, offset) as Partial<SourceMapping>;
    // Before a line's first mapping, Node answers with the line above.
    const { originalSource, originalLine } = at(column - 1).generatedLine === line - 1 ? at(column - 1) : at(Infinity);
    if (originalSource === undefined || originalLine === undefined) return { file, line };
    return { file: attempt(() => toName(toUrl(originalSource, found.base))) ?? file, line: originalLine + 1 };
  };
}
