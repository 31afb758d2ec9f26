import { LRUCache } from "lru-cache";
import { stampOf } from "./settled.js";

/** What an entry takes beside its content: its key, and its places in the cache's lists. */
const ENTRY_BYTES = 300;

/** Keeps the values that were used last, up to a number of bytes. A key names a version of a file, so none goes stale. */
export class Shelf {
  readonly bytes: number;
  readonly #values: LRUCache<string, object>;
  readonly #loading = new Map<string, Promise<object>>();

  constructor(bytes: number) {
    this.bytes = bytes;
    this.#values = new LRUCache({ maxSize: Math.max(1, Math.floor(bytes)) });
  }

  get<T extends object>(key: string | undefined): T | undefined {
    return key === undefined ? undefined : (this.#values.get(key) as T | undefined);
  }

  set<T extends object>(key: string | undefined, value: T, bytes = 0): T {
    if (key !== undefined) this.#values.set(key, value, { size: ENTRY_BYTES + Math.ceil(bytes) });
    return value;
  }

  /** Gives what `load` makes of a file, until the file changes. Callers who want the same version wait for one load. */
  async ofFile<T extends object>(
    kind: string,
    path: string,
    load: () => Promise<T>,
    sizeOf?: (value: T) => number,
  ): Promise<T> {
    const stamp = await stampOf(path);
    if (!stamp) return load();
    const key = `${kind}:${stamp.id}`;
    const known = this.get<T>(key) ?? (this.#loading.get(key) as Promise<T> | undefined);
    if (known) return known;
    const loading = load().finally(() => this.#loading.delete(key));
    this.#loading.set(key, loading);
    const value = await loading;
    return stamp.hasJustChanged ? value : this.set(key, value, sizeOf?.(value));
  }
}

/** Facts about files cost a pass to learn and little to keep, so they have room of their own that blocks cannot take. */
export interface Cache {
  facts: Shelf;
  blocks: Shelf;
}

export const createCache = (bytes: number): Cache => ({
  facts: new Shelf(bytes / 8),
  blocks: new Shelf((bytes * 7) / 8),
});
