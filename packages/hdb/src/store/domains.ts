import { join } from "node:path";
import type { KdbValue } from "@kc/kdb";
import { FileError, show } from "../errors.js";
import { isFileName, readKdbFile, symbolsIn, unreadable } from "./files.js";
import { stampOf, whileBeingWritten } from "./settled.js";
import type { Survey } from "./survey.js";

/** `undefined` where an enumeration points at something other than symbols, as a link to a table's rows does. */
export type Domains = (name: string, usedBy: string) => Promise<readonly string[] | undefined>;

/**
 * Keeps each domain until its file changes. A writer adds symbols before the rows that use them, so a domain that is
 * asked for after a column was opened covers that column.
 */
export function createDomains(currentSurvey: () => Survey): Domains {
  const cache = new Map<string, { id: string; symbols: Promise<string[] | undefined> }>();

  return async (name, usedBy) => {
    if (!isFileName(name)) throw unreadable(usedBy, `${show(name)} cannot be the name of its domain's file`);
    const { domainFolders, folders } = currentSurvey();
    const paths = domainFolders.map((folder) => join(folder, name));
    for (const path of paths) {
      const stamp = await stampOf(path);
      if (!stamp) continue;
      if (stamp.isFolder && (await stampOf(join(path, ".d")))) return undefined;
      let entry = cache.get(path);
      if (entry?.id !== stamp.id) {
        entry = { id: stamp.id, symbols: whileBeingWritten([path], () => readKdbFile(path)).then(symbolsOfDomain) };
        cache.set(path, entry);
        entry.symbols.catch(() => cache.delete(path));
      }
      return entry.symbols;
    }
    if (folders.some(({ tables }) => tables.includes(name))) return undefined;
    const message = `${paths.join(" or ")} does not exist, and ${usedBy} needs the symbols in it. Restore that file`;
    throw new FileError("DomainFileMissingException", message, { path: paths[0] });
  };
}

/** A foreign key's domain is a keyed table. */
function symbolsOfDomain(value: KdbValue): string[] | undefined {
  const keys = value.kind === "dictionary" && value.keys.kind === "table" ? value.keys : undefined;
  return symbolsIn(keys?.columns.length === 1 ? keys.column(0) : value);
}
