import { NamespaceError } from "./errors.js";
import { parentKey } from "./reference.js";
import type { AnyFunction } from "./types.js";

/** A value, or a namespace if it has `members`: their keys, in the order they were defined. */
export interface Entry {
  value?: unknown;
  members?: Set<string>;
  /** The name that a function had when it was stored. */
  functionName?: string;
}

function addTo<Key>(index: Map<Key, Set<string>>, by: Key, key: string): void {
  index.set(by, (index.get(by) ?? new Set<string>()).add(key));
}

function removeFrom<Key>(index: Map<Key, Set<string>>, by: Key, key: string): void {
  const keys = index.get(by);
  keys?.delete(key);
  if (keys?.size === 0) index.delete(by);
}

/** Entries by full reference, so that a look-up is one `Map` read and no name can reach a prototype. */
export class Tree {
  readonly #entries = new Map<string, Entry>([["", { members: new Set() }]]);
  readonly #keysByFunction = new Map<unknown, Set<string>>();
  readonly #keysByFunctionName = new Map<string, Set<string>>();

  find(key: string): Entry | undefined {
    return this.#entries.get(key);
  }

  keyOf(fn: AnyFunction): string | undefined {
    return this.#keysByFunction.get(fn)?.values().next().value;
  }

  /** The key of the one function with this name; `undefined` if there are none or several. */
  keyOfOnlyFunctionNamed(name: string): string | undefined {
    const keys = [...(this.#keysByFunctionName.get(name) ?? [])];
    const functions = new Set(keys.map((key) => this.#entries.get(key)?.value));
    return functions.size === 1 ? keys[0] : undefined;
  }

  set(key: string, value: unknown): void {
    this.#membersOf(parentKey(key), key).add(key);
    this.#forget(key);
    const entry: Entry = { value };
    if (typeof value === "function") {
      entry.functionName = value.name;
      addTo(this.#keysByFunction, value, key);
      addTo(this.#keysByFunctionName, value.name, key);
    }
    this.#entries.set(key, entry);
  }

  delete(key: string): void {
    this.#forget(key);
    const parent = parentKey(key);
    const siblings = this.#entries.get(parent)?.members;
    siblings?.delete(key);
    if (siblings?.size === 0 && parentKey(parent) !== "") this.delete(parent);
  }

  /** The members of a namespace, which is created if need be. Nothing is created unless all of it can be. */
  #membersOf(key: string, wanted: string): Set<string> {
    const entry = this.#entries.get(key);
    if (entry?.members) return entry.members;
    if (entry) {
      throw new NamespaceError(
        "ReferenceIsNotANamespaceException",
        `Cannot set ${wanted}, because ${key} is a value. Delete ${key} first, or choose another name.`,
      );
    }
    this.#membersOf(parentKey(key), wanted).add(key);
    const members = new Set<string>();
    this.#entries.set(key, { members });
    return members;
  }

  #forget(key: string): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    this.#entries.delete(key);
    for (const member of entry.members ?? []) this.#forget(member);
    if (entry.functionName === undefined) return;
    removeFrom(this.#keysByFunction, entry.value, key);
    removeFrom(this.#keysByFunctionName, entry.functionName, key);
  }
}
