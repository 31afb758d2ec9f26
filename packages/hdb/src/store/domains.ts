import { join } from "node:path";
import type { KdbValue } from "@kc/kdb";
import { readSymbolFile, type SymbolFile } from "@kc/kdb/disk";
import { FileError, show } from "../errors.js";
import { asFileError, isFileName, readKdbFile, symbolsIn, unreadable } from "./files.js";
import { stampOf, whileBeingWritten } from "./settled.js";
import type { Survey } from "./survey.js";

/** `undefined` where an enumeration points at something other than symbols, as a link to a table's rows does. */
export type Domains = (name: string, usedBy: string) => Promise<readonly string[] | undefined>;

interface Loaded {
  symbols: string[] | undefined;
  file?: SymbolFile;
}

/** A file up to this size is read again if it had only just changed, since it may have changed twice with one stamp. */
const SMALL_BYTES = 2 ** 20;

async function load(path: string, known: SymbolFile | undefined): Promise<Loaded> {
  const file = await readSymbolFile(path, known).catch(asFileError);
  return file ? { symbols: file.symbols, file } : { symbols: symbolsOfDomain(await readKdbFile(path)) };
}

/**
 * Keeps each domain, whose array grows when its file does. A writer adds symbols before the rows that use them, so a domain that is
 * asked for after a column was opened covers that column.
 */
export function createDomains(currentSurvey: () => Survey): Domains {
  const cache = new Map<string, { id?: string; loaded: Promise<Loaded>; file: Promise<SymbolFile | undefined> }>();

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
        // Loads go one after another, so that each reads only what the one before it did not.
        const before = entry?.file ?? Promise.resolve(undefined);
        const loaded = before.then((known) => whileBeingWritten([path], () => load(path, known)));
        const id = stamp.hasJustChanged && stamp.size <= SMALL_BYTES ? undefined : stamp.id;
        const next: NonNullable<typeof entry> = {
          id,
          loaded,
          file: loaded.then(
            ({ file }) => file,
            () => before,
          ),
        };
        loaded.catch(() => (next.id = undefined));
        cache.set(path, (entry = next));
      }
      return (await entry.loaded).symbols;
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

export function pastDomain(path: string, domain: string): FileError {
  const problem = `${path} has rows that point past the end of its domain, ${domain}`;
  const message = `${problem}. That file is older than this partition, or is cut short. Restore the one that it was written with`;
  return new FileError("DomainMismatchException", message, { path });
}
