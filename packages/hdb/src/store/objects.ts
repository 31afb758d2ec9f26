import type { KdbValue, Table } from "@kc/kdb";
import type { Domains } from "./domains.js";
import { stampOf } from "./settled.js";
import { readKdbFile, unreadable } from "./files.js";
import { columnInMemory, withoutEnumeration, type Source } from "../database/source.js";

/** The most bytes of single-file tables that stay in memory between reads, going by their size on disk. */
const MAX_CACHED_BYTES = 64 * 2 ** 20;

export function readObject(path: string, domains: Domains): Promise<KdbValue> {
  return readKdbFile(path, { domain: (name) => domains(name, path) });
}

/** A table itself, or the keys and the values of a keyed one. Otherwise nothing. */
export function partsOfTable(value: KdbValue): Table[] {
  const parts = value.kind === "dictionary" ? [value.keys, value.values] : [value];
  return parts.every((part) => part.kind === "table") ? parts : [];
}

/** Opens single-file tables, which can only be read whole, and keeps the latest while their files do not change. */
export function createFlatSources(domains: Domains): (path: string) => Promise<Source> {
  const cache = new Map<string, { id: string; size: number; source: Source }>();
  /** Callers who want the same version of a file wait for one load, since each would take as much memory again. */
  const loading = new Map<string, Promise<Source>>();

  async function load(path: string): Promise<Source> {
    const parts = partsOfTable(await readObject(path, domains));
    if (parts.length === 0) throw unreadable(path, "it is no longer a table. Call refresh()");
    const columns = parts.flatMap((part) =>
      part.columns.map((name) => [name, columnInMemory(withoutEnumeration(part.column(name)))] as const),
    );
    return { length: parts[0]!.length, columns: new Map(columns), close: async () => {} };
  }

  return async (path) => {
    const stamp = await stampOf(path);
    const known = cache.get(path);
    if (known && known.id === stamp?.id) return known.source;
    const version = `${path}\0${stamp?.id}`;
    if (loading.has(version)) return loading.get(version)!;
    const pending = load(path).finally(() => loading.delete(version));
    loading.set(version, pending);
    const source = await pending;
    cache.delete(path);
    if (!stamp || stamp.size > MAX_CACHED_BYTES) return source;
    cache.set(path, { id: stamp.id, size: stamp.size, source });
    let total = [...cache.values()].reduce((sum, { size }) => sum + size, 0);
    for (const [oldest, { size }] of cache) if (total > MAX_CACHED_BYTES && cache.delete(oldest)) total -= size;
    return source;
  };
}
