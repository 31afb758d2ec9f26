import type { Namespace } from "@kc/ns";
import { statusError } from "../errors.js";

/** The part of a namespace tree that may be seen. */
export class Variables {
  readonly #namespace: Namespace;
  readonly #roots: string[];

  constructor(namespace: Namespace, inspect: readonly string[]) {
    this.#namespace = namespace;
    this.#roots = inspect.map((root) => root.replace(/^\.?/, "."));
  }

  list(): [reference: string, value: unknown][] {
    const { isSet, flatten, resolve } = this.#namespace;
    const references = new Set(this.#roots.filter(isSet).flatMap(flatten));
    return [...references].map((reference) => [reference, resolve(reference)]);
  }

  /** The longest start of a dotted name that is a variable, and the names that follow it. */
  find(reference: string): { value: unknown; members: string[] } {
    const { isSet, isNamespace, resolve } = this.#namespace;
    const members: string[] = [];
    for (let key = reference; this.#isVisible(key); key = key.slice(0, key.lastIndexOf("."))) {
      if (isSet(key)) {
        if (members.length > 0 && isNamespace(key)) break;
        return { value: resolve(key), members };
      }
      members.unshift(key.slice(key.lastIndexOf(".") + 1));
    }
    // One answer for both, so that it does not tell what the other namespaces hold.
    throw statusError(400, `${reference} is not defined, or is not in a namespace that may be inspected`);
  }

  #isVisible(reference: string): boolean {
    return this.#roots.some((root) => reference === root || reference.startsWith(`${root}.`));
  }
}
