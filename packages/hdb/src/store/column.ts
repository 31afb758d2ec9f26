import type { Enumeration, Vector } from "@kc/kdb";
import { indexedSymbols, sizeOf } from "@kc/kdb/columns";
import type { Runs } from "../kernels/chunk.js";
import { findRuns } from "../kernels/groups.js";
import type { BlockStats } from "../kernels/stats.js";
import { Q } from "../kernels/types.js";
import { BLOCK_ROWS, copyOf, narrowIndices, vectorOf } from "../kernels/vectors.js";
import type { Cache } from "./cache.js";
import { lookUp, pastDomain, type Domains } from "./domains.js";
import { asFileError, readRows, typeOfRows, withoutEnumeration, type OpenColumn } from "./files.js";
import type { Caller, Column, ReadOptions } from "./part.js";

/** Rows as the cache keeps them. Symbols are bare indices, which need a domain of this size. */
interface Decoded {
  vector: Vector;
  needs: number;
}

/** With this many of its rows wanted, a block may as well be read whole. */
export const MIN_BLOCK_READ = BLOCK_ROWS / 8;

/** Reads a column's file through the cache. */
export async function columnOfFile(
  stored: OpenColumn,
  domains: Domains,
  cache: Cache,
  caller: Caller,
): Promise<Column> {
  const { file, path, length } = stored;
  const { attribute, domain, version } = file;
  if (domain === undefined && typeOfRows(file.type) === Q.list) return nestedColumn(stored, domains);
  const { symbols: names, keys } = domain === undefined || length === 0 ? {} : await domains(domain, path);
  if (keys) return foreignKeyColumn(stored, keys);
  const keyOf = (what: string | number) => version && `${version}:${names ? "indices" : "values"}:${what}`;

  const opening = {};

  function decode(rows: Vector): Decoded {
    if (!names) return { vector: withoutEnumeration(rows), needs: 0 };
    const { indices, needs } = narrowIndices((rows as Enumeration).values);
    return { vector: vectorOf(Q.int, indices), needs };
  }

  function resolve({ vector, needs }: Decoded): Vector {
    if (names && needs > names.length) throw pastDomain(path, domain!);
    return names ? indexedSymbols(vector.values as Int32Array, names) : vector;
  }

  /** A few rows that need no inflating are read alone, unless an earlier call wanted some of their block too. */
  function isWorthKeeping(first: number, last: number, rows: number): boolean {
    if (!version || caller.cacheable <= 0) return false;
    if (file.compression || rows >= Math.min(MIN_BLOCK_READ, last - first)) return true;
    const key = keyOf(`wanted ${first}`);
    const earlier = cache.facts.get<{ by: object }>(key) ?? cache.facts.set(key, { by: opening });
    return earlier.by !== opening;
  }

  async function read(start: number, end: number, { isOwned }: ReadOptions = {}): Promise<Vector> {
    const first = start - (start % BLOCK_ROWS);
    const last = Math.min(first + BLOCK_ROWS, length);
    let block = cache.blocks.get<Decoded>(keyOf(first));
    if (!block && !isWorthKeeping(first, last, end - start)) return resolve(decode(await readRows(file, start, end)));
    if (!block) {
      block = decode(await readRows(file, first, last));
      cache.blocks.set(keyOf(first), block, sizeOf(block.vector));
    }
    // Blocks that were there count too, so that a pass over more than the cache holds does not push out its own start.
    caller.cacheable -= (sizeOf(block.vector) * (end - start)) / (last - first);
    const rows = block.vector.slice(start - first, end - first);
    return resolve({ vector: isOwned ? copyOf(rows) : rows, needs: block.needs });
  }

  /** Before kdb+ 3.6 the index had another layout, so a pass finds the runs. It gives up if they are short. */
  async function findAllRuns(): Promise<(Decoded & Pick<Runs, "ends">) | undefined> {
    const [values, ends, lasts] = [[] as number[], [] as number[], new Uint32Array(BLOCK_ROWS)];
    let needs = 0;
    for (let start = 0; start < length; start += BLOCK_ROWS) {
      const block = decode(await readRows(file, start, Math.min(start + BLOCK_ROWS, length)));
      const indices = block.vector.values as Int32Array;
      for (const row of lasts.subarray(0, findRuns(indices, 1, lasts))) {
        values.push(indices[row]!);
        ends.push(start + row + 1);
      }
      needs = Math.max(needs, block.needs);
      if (ends.length > start / 16 + BLOCK_ROWS / 16) return undefined;
      await caller.pace();
    }
    return { vector: vectorOf(Q.int, Int32Array.from(values)), needs, ends: Uint32Array.from(ends) };
  }

  async function runs(): Promise<Runs | undefined> {
    let found = cache.blocks.get<Decoded & Pick<Runs, "ends">>(keyOf("runs"));
    if (!found) {
      const index = await file.runs().catch(asFileError);
      found = index ? { ...decode(index.values), ends: index.ends } : await findAllRuns();
      if (found) cache.blocks.set(keyOf("runs"), found, 2 * found.ends.byteLength);
    }
    return found && { values: resolve(found), ends: found.ends };
  }

  return {
    type: names ? Q.symbol : domain === undefined ? file.type : Q.long,
    attribute,
    read,
    runs: names && (attribute === "p" || attribute === "s") && length < 2 ** 32 ? runs : undefined,
    stats: {
      get: (start) => cache.facts.get<BlockStats>(keyOf(start)),
      set: (start, stats) => cache.facts.set(keyOf(start), stats, 300 + (stats.breaks?.byteLength ?? 0)),
    },
  };
}

/** Its values depend on another file too, so none is cached, and its attribute says nothing of them. */
function foreignKeyColumn({ file, path }: OpenColumn, keys: Vector): Column {
  return {
    type: keys.type,
    async read(start, end, { rows } = {}) {
      const values = lookUp((await readRows(file, start, end)) as Enumeration, keys, path);
      return rows ? values.take(rows) : values;
    },
    stats: new Map(),
  };
}

/** Its rows are objects, which are too large to cache. They name their own domains. */
function nestedColumn({ file, path }: OpenColumn, domains: Domains): Column {
  const known = new Map<string, ReturnType<Domains>>();
  const domain = async (name: string) =>
    (await (known.get(name) ?? known.set(name, domains(name, path)).get(name)!)).symbols;
  return {
    type: Q.list,
    attribute: file.attribute,
    read: (start, end, { rows, mapString } = {}) => readRows(file, start, end, { domain, rows, mapString }),
    stats: new Map(),
  };
}
