import { join } from "node:path";
import type { Enumeration, KdbValue, Vector } from "@kc/kdb";
import { readSymbolFile, type SymbolFile } from "@kc/kdb/disk";
import { FileError, show } from "../errors.js";
import { Q } from "../kernels/types.js";
import { copyInto, expand, gather, narrowIndices, nullOf } from "../kernels/vectors.js";
import { asFileError, isFileName, readKdbFile, unreadable } from "./files.js";
import { stampOf, whileBeingWritten } from "./settled.js";
import type { Survey } from "./survey.js";

/** What an enumeration points at. It has neither member for a link to a table's rows, or a key of several columns. */
export interface Domain {
  symbols?: readonly string[];
  /** These are the values of a domain that is not of symbols, followed by a null. */
  keys?: Vector;
}

export type Domains = (name: string, usedBy: string) => Promise<Domain>;

interface Loaded extends Domain {
  file?: SymbolFile;
}

interface Entry {
  /** This is the stamp that the file had when the load began. */
  id?: string;
  /** A load that has not begun will see every change so far, so callers share it. */
  isWaiting: boolean;
  loaded: Promise<Loaded>;
  file: Promise<SymbolFile | undefined>;
}

/** A file up to this size is read again if it had only just changed, since it may have changed twice with one stamp. */
const SMALL_BYTES = 2 ** 20;

/** An append changes a file's time just before its size, which for a moment looks like an overwrite. */
export function readSymbols(path: string): Promise<SymbolFile | undefined> {
  return whileBeingWritten([path], () => readSymbolFile(path).catch(asFileError));
}

async function load(path: string, known: SymbolFile | undefined): Promise<Loaded> {
  const file = await readSymbolFile(path, known).catch(asFileError);
  return file ? { symbols: file.symbols, file } : domainOf(await readKdbFile(path));
}

/** Loads go one after another, so that each reads only what the one before it did not. */
function loadAfter(previous: Entry | undefined, path: string): Entry {
  const before = previous?.file ?? Promise.resolve(undefined);
  const loaded = before.then(async (known) => {
    const stamp = await stampOf(path).finally(() => (entry.isWaiting = false));
    if (stamp && !(stamp.hasJustChanged && stamp.size <= SMALL_BYTES)) entry.id = stamp.id;
    return whileBeingWritten([path], () => load(path, known));
  });
  const file = loaded.then(
    (domain) => domain.file,
    () => ((entry.id = undefined), before),
  );
  const entry: Entry = { isWaiting: true, loaded, file };
  return entry;
}

/**
 * Keeps each domain, whose array grows when its file does. A writer adds symbols before the rows that use them, so a domain that is
 * asked for after a column was opened covers that column.
 */
export function createDomains(currentSurvey: () => Survey): Domains {
  const cache = new Map<string, Entry>();

  return async (name, usedBy) => {
    if (!isFileName(name)) throw unreadable(usedBy, `${show(name)} cannot be the name of its domain's file`);
    const { domainFolders, folders } = currentSurvey();
    const paths = domainFolders.map((folder) => join(folder, name));
    for (const path of paths) {
      const stamp = await stampOf(path);
      if (!stamp) continue;
      if (stamp.isFolder && (await stampOf(join(path, ".d")))) return {};
      let entry = cache.get(path);
      if (!entry || (entry.id !== stamp.id && !entry.isWaiting)) cache.set(path, (entry = loadAfter(entry, path)));
      return entry.loaded;
    }
    if (folders.some(({ tables }) => tables.includes(name))) return {};
    const message = `${paths.join(" or ")} does not exist, and ${usedBy} needs the symbols in it. Restore that file`;
    throw new FileError("DomainFileMissingException", message, { path: paths[0] });
  };
}

/** A foreign key's domain is a keyed table. */
function domainOf(value: KdbValue): Domain {
  const table = value.kind === "dictionary" && value.keys.kind === "table" ? value.keys : undefined;
  const values = table?.columns.length === 1 ? table.column(0) : value;
  if (values.kind !== "vector" || values.type === Q.enumeration) return {};
  if (values.type === Q.symbol) return { symbols: values.values };
  const keys = expand(nullOf(values.type), Uint32Array.of(values.length + 1));
  copyInto(keys, 0, values);
  return { keys };
}

/** The keys that the rows of an enumeration stand for. */
export function lookUp({ values, domain }: Enumeration, keys: Vector, path: string): Vector {
  const { indices, needs } = narrowIndices(values);
  if (needs >= keys.length) throw pastDomain(path, domain);
  return gather(
    keys,
    Uint32Array.from(indices, (index) => (index < 0 ? keys.length - 1 : index)),
  );
}

export function pastDomain(path: string, domain: string): FileError {
  const problem = `${path} has rows that point past the end of its domain, ${domain}`;
  const message = `${problem}. That file is older than this partition, or is cut short. Restore the one that it was written with`;
  return new FileError("DomainMismatchException", message, { path });
}
