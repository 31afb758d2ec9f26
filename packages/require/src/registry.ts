import { dirname } from "node:path";
import * as nsPackage from "@kc/ns";
import type { Catalogue } from "./catalogue.js";
import type { Dependencies } from "./dependencies.js";
import { RequireError } from "./errors.js";
import { cycle, locate } from "./failure.js";
import { Activity, Library, neverLoaded, type Host } from "./library.js";
import { Compiler } from "./modules/compile.js";
import { ModuleGraph } from "./modules/graph.js";
import { Resolver } from "./modules/resolve.js";
import { TransformCache } from "./modules/transform-cache.js";
import type { Settings } from "./settings.js";
import { Step } from "./step.js";
import type { Exports } from "./types.js";
import { waitChain, whileWaiting } from "./waits.js";

/** The libraries of one loader, and who waits for whom. */
export class Registry {
  readonly #onChanged: () => void;
  readonly libraries = new Map<string, Library>();
  /** In the order that they were first initialised. */
  readonly #initialised = new Set<Library>();
  readonly #host: Host;
  #state: "open" | "closing" | "closed" = "open";

  /** `api` is what a library gets for `@kc/require`, apart from its own `lib`. */
  constructor(
    settings: Settings,
    catalogue: Catalogue,
    dependencies: Dependencies,
    api: object,
    onChanged: () => void,
  ) {
    this.#onChanged = onChanged;
    const cache = settings.cacheDir ? new TransformCache(settings.cacheDir, settings.logger) : undefined;
    const resolver = new Resolver(dependencies.jiti, settings.roots);
    const tools = { compiler: new Compiler(dependencies, resolver, cache), resolver };
    // In a bundle, a copy of @kc/ns that is found on disk would be a second tree.
    const provide = (lib: (name: string) => Promise<Exports>) =>
      new Map([["@kc/ns", nsPackage], ...settings.modules, ["@kc/require", { ...api, lib }]]);
    const outside = new ModuleGraph(tools, provide(this.lib.bind(this)));
    this.#host = {
      ...settings,
      catalogue,
      promiseOrigins: new WeakMap(),
      createGraph: (files, requires) => {
        const lib = async (name: string) => {
          const exports = await this.lib(name);
          requires.add(name);
          return exports;
        };
        // `discovered` can name files that are in no root.
        return new ModuleGraph(tools, provide(lib), { folders: [...settings.roots, ...files.map(dirname)], outside });
      },
      chainTo: (library) => this.#chainTo(library),
      usersOf: ({ name }) =>
        [...this.libraries.values()].filter((user) => user.name !== name && user.requires.includes(name)),
      onInitialised: (library) => {
        this.#initialised.add(library);
        settings.logger.debug("Library initialised [ Library: {} ]", library.name);
      },
    };
  }

  lib(name: string): Promise<Exports> {
    return this.#request(name, (library) => !library.isReady && (() => library.start()));
  }

  libNoInit(name: string): Promise<Exports> {
    return this.#request(name, (library) => !library.isLoaded && (() => library.load()));
  }

  libForce(name: string): Promise<Exports> {
    return this.#request(name, (library) => () => library.reload());
  }

  async init(name: string, reinit: boolean): Promise<void> {
    if (!this.libraries.has(name)) throw neverLoaded(name);
    await this.#request(name, (library) => () => library.init(reinit));
  }

  async unload(name: string): Promise<void> {
    if (!this.libraries.get(name)?.row) throw neverLoaded(name);
    await this.#request(name, (library) => () => library.unload());
  }

  libraryOf(error: unknown, promise: Promise<unknown> | undefined): string | undefined {
    const origin = promise && this.#host.promiseOrigins.get(promise);
    if (origin !== undefined) return origin;
    const owners = new Map<string, string | undefined>();
    for (const { name, sourceFiles } of this.libraries.values()) {
      // A helper that several libraries import does not say which of them called it.
      for (const file of new Set(sourceFiles)) owners.set(file, owners.has(file) ? undefined : name);
    }
    const telling = [...owners.keys()].filter((file) => owners.get(file) !== undefined);
    return owners.get(locate(error, telling)?.file ?? "");
  }

  assertOpen(): void {
    if (this.#state === "open") return;
    throw new RequireError("LoaderUnavailableException", "The loader is closed. Create another.");
  }

  async close(): Promise<void> {
    this.#state = "closing";
    await Promise.all([...this.libraries.values()].map((library) => library.idle()));
    for (const library of this.#dependenciesFirst().reverse()) await library.release();
    this.#state = "closed";
  }

  /** `needed` gives the change that the library must go through first, if there is one. */
  async #request(name: string, needed: (library: Library) => false | (() => Promise<void>)): Promise<Exports> {
    // While closing, a library that is being released may still use those that it depends on.
    if (this.#state === "closed") this.assertOpen();
    const caller = this.#caller();
    caller?.owner.library.lacks.add(name);
    const library = this.#find(name);
    const change = needed(library);
    if (change) {
      this.assertOpen();
      await (caller ? this.#waitFor(library, caller, change) : change()).finally(this.#onChanged);
    }
    caller?.owner.library.lacks.delete(name);
    if (library.isLoaded) caller?.owner.requires.add(name);
    return library.exports.object;
  }

  #find(name: string): Library {
    let library = this.libraries.get(name);
    if (!library) {
      this.assertOpen();
      this.#host.catalogue.assertExists(name);
      this.libraries.set(name, (library = new Library(name, this.#host)));
    }
    return library;
  }

  /** The load or `init` of ours that is asking, if it is one. */
  #caller(): Step<Activity> | undefined {
    const step = Step.current();
    if (!(step?.owner instanceof Activity)) return undefined;
    const { library } = step.owner;
    return this.libraries.get(library.name) === library ? (step as Step<Activity>) : undefined;
  }

  #waitFor(library: Library, caller: Step<Activity>, change: () => Promise<void>): Promise<void> {
    const chain = waitChain(library, caller.owner.library);
    if (chain) throw cycle([...chain, library].map(({ name }) => name));
    return caller.withoutDeadline(() => whileWaiting(caller.owner.library, library, change));
  }

  #chainTo(library: Library): string[] {
    const waiter = [...this.libraries.values()].find(({ waitingFor }) => waitingFor.includes(library));
    return [...(waiter ? this.#chainTo(waiter) : []), library.name];
  }

  /** The order of initialisation, corrected for a dependency that a library took on later. */
  #dependenciesFirst(): Library[] {
    const seen = new Set<Library>();
    const visit = (library: Library | undefined): Library[] => {
      if (!library || seen.has(library)) return [];
      seen.add(library);
      return [...library.requires.flatMap((name) => visit(this.libraries.get(name))), library];
    };
    return [...this.#initialised, ...this.libraries.values()].flatMap(visit);
  }
}
