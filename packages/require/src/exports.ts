import type { Namespace } from "@kc/ns";
import type { Module } from "./modules/graph.js";
import { isEsModule } from "./modules/interop.js";
import { SourceError } from "./modules/source.js";
import type { Exports } from "./types.js";

/** Where an export lives. Its value is read each time, so that a variable which the library changes stays current. */
export interface Binding {
  readonly file: string;
  readonly holder: Exports;
}

export type Bindings = ReadonlyMap<string, Binding>;

/** `module.exports = value` counts as a default export, unless the value is an object of named ones. */
function holderOf({ exports }: Module): Exports {
  if (typeof exports === "function") return { ...exports, default: exports };
  return typeof exports === "object" && exports && !Array.isArray(exports)
    ? (exports as Exports)
    : { default: exports };
}

/** One file may pass on another's export, which Babel does with a getter. */
function isPassedOn(name: string, a: Exports, b: Exports): boolean {
  const hasGetter = (holder: Exports) => "get" in (Object.getOwnPropertyDescriptor(holder, name) ?? {});
  return Object.is(a[name], b[name]) && (hasGetter(a) || hasGetter(b));
}

export function collectBindings(modules: readonly Module[]): Bindings {
  const bindings = new Map<string, Binding>();
  for (const module of modules) {
    const { filename: file } = module;
    const holder = holderOf(module);
    for (const name of Object.keys(holder).filter((key) => key !== "__esModule")) {
      const earlier = bindings.get(name);
      if (!earlier) bindings.set(name, { file, holder });
      else if (!isPassedOn(name, earlier.holder, holder)) {
        throw new SourceError(`'${name}' is exported by both ${earlier.file} and ${file}. Rename one`, file);
      }
    }
  }
  const then = bindings.get("then");
  if (then) throw new SourceError("An export named 'then' would make the library look like a promise", then.file);
  return bindings;
}

/** A library's exports as others see them: one object that outlives every version, and the namespace of its name. */
export class PublicExports {
  readonly #library: string;
  readonly #namespace: Namespace;
  readonly object: Exports = {};
  /** What was last put in the namespace, by export name. */
  readonly #published = new Map<string, { holder: Exports; value: unknown }>();

  constructor(library: string, namespace: Namespace) {
    this.#library = library;
    this.#namespace = namespace;
  }

  /** The references that hold its exports now. */
  get references(): string[] {
    return [...this.#published.keys()].map((name) => `.${this.#library}.${name}`);
  }

  /** Makes these the exports, in one synchronous step. */
  show(bindings: Bindings): void {
    for (const [name, binding] of bindings) this.#publish(name, binding);
    for (const name of Object.keys(this.object)) if (!bindings.has(name)) delete this.object[name];
    for (const name of this.#published.keys()) if (!bindings.has(name)) this.#withdraw(name);
    for (const [name, binding] of bindings) {
      const set = (value: unknown) => this.#assign(name, binding, value);
      const get = () => binding.holder[name];
      Object.defineProperty(this.object, name, { get, set, enumerable: true, configurable: true });
    }
  }

  /**
   * Puts the names that are new in the namespace, so that an `init` can register them by reference. Nothing that is
   * serving can refer to them yet. Returns what takes them out again.
   */
  preview(bindings: Bindings): () => void {
    const added = [...bindings].filter(([name]) => !this.#published.has(name));
    for (const [name, binding] of added) this.#publish(name, binding);
    return () => added.forEach(([name]) => this.#withdraw(name));
  }

  #publish(name: string, { holder }: Binding): void {
    const value = holder[name];
    const before = this.#published.get(name);
    // An export that has not changed is left alone, in case the application has set that reference itself.
    if (before?.holder === holder && Object.is(before.value, value)) return;
    if (name === "" || name.includes(".")) return;
    this.#namespace.set(`.${this.#library}.${name}`, value);
    this.#published.set(name, { holder, value });
  }

  #withdraw(name: string): void {
    if (this.#published.delete(name)) this.#namespace.deleteReference(`.${this.#library}.${name}`);
  }

  #assign(name: string, binding: Binding, value: unknown): void {
    if (isEsModule(binding.holder)) {
      const problem = `Cannot assign to '${name}' of the library '${this.#library}', because it is an ES module`;
      throw new TypeError(`${problem}. Export an object or a function through which to change it.`);
    }
    binding.holder[name] = value;
    this.#publish(name, binding);
  }
}
