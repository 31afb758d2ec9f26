import { extname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { MAX_TIMER_MS } from "@kc/internal";
import type { Logger } from "@kc/log";
import type { Catalogue } from "./catalogue.js";
import { FolderWatcher } from "./folder-watcher.js";
import type { Library } from "./library.js";
import { CODE_EXTENSIONS, tryReadSource } from "./modules/source.js";
import type { Registry } from "./registry.js";
import { checkOptions, WATCH_RULES } from "./settings.js";
import type { Registration, WatchOptions } from "./types.js";

/** However busy the folders are, they are looked at after this many times `debounce`. */
const MAX_DEBOUNCES = 20;

/** An event only says when to look. What changed is found by comparing the disk with what each library last read. */
export class Watch implements Registration {
  readonly #registry: Registry;
  readonly #catalogue: Catalogue;
  readonly #logger: Logger;
  readonly #folders: FolderWatcher;
  readonly #debounce: number;
  readonly #onAdded: WatchOptions["onAdded"];
  /** Libraries that this watch is loading, which are looked at again afterwards. */
  readonly #busy = new Set<string>();
  #known: ReadonlySet<string>;
  #quiet: NodeJS.Timeout | undefined;
  #overdue: NodeJS.Timeout | undefined;
  #disposed = false;

  constructor(registry: Registry, catalogue: Catalogue, logger: Logger, options: WatchOptions) {
    const { debounce = 100, onAdded } = checkOptions("watch", options, WATCH_RULES);
    this.#registry = registry;
    this.#catalogue = catalogue;
    this.#logger = logger;
    this.#debounce = debounce;
    this.#onAdded = onAdded;
    this.#known = new Set(catalogue.names);
    this.#folders = new FolderWatcher(
      (event, name) => {
        // A log or data file that keeps growing beside the libraries is of no interest.
        if (event === "rename" || !name || [...CODE_EXTENSIONS, ".json", ""].includes(extname(name))) this.schedule();
      },
      (folder, error) => logger.warn("Cannot watch a folder [ Folder: {} ]", folder, error),
    );
    this.#cover();
    this.schedule();
  }

  dispose(): void {
    this.#disposed = true;
    this.#cancel();
    this.#folders.close();
  }

  /** Looks at the disk once it has been quiet. */
  schedule(): void {
    if (this.#disposed) return;
    const look = (isOverdue = false) => {
      this.#look(isOverdue).catch((error) => this.#logger.error("Failed to look for changes", error));
    };
    clearTimeout(this.#quiet);
    this.#quiet = setTimeout(look, this.#debounce);
    this.#overdue ??= setTimeout(look, Math.min(this.#debounce * MAX_DEBOUNCES, MAX_TIMER_MS), true);
  }

  #cancel(): void {
    clearTimeout(this.#quiet);
    clearTimeout(this.#overdue);
    this.#quiet = this.#overdue = undefined;
  }

  #cover(): void {
    const read = [...this.#registry.libraries.values()].flatMap(({ lastRead }) => [...lastRead.sources.keys()]);
    this.#folders.cover(this.#catalogue.roots, [...this.#catalogue.files, ...read]);
  }

  async #look(isOverdue: boolean): Promise<void> {
    // The deadline stands until a look is completed, or a busy folder could put every one off.
    if (isOverdue) this.#cancel();
    this.#quiet = undefined;
    this.#cover();
    await this.#catalogue.refresh();
    // A save that began during the scan may have hidden a file from it, and has asked for another look.
    if (this.#disposed || (this.#quiet && !isOverdue)) return;
    if (!this.#quiet) this.#cancel();
    for (const library of this.#registry.libraries.values()) {
      if (this.#busy.has(library.name) || !this.#needsLoading(library)) continue;
      void this.#handle(library.name, () => this.#reload(library));
    }
    const added = this.#catalogue.names.filter((name) => !this.#known.has(name));
    this.#known = new Set(this.#catalogue.names);
    for (const name of added) {
      this.#logger.info("New library found [ Library: {} ]", name);
      // One that was deleted and has come back has just been dealt with.
      if (!this.#busy.has(name)) void this.#handle(name, () => this.#onAdded?.(name));
    }
  }

  /** A library that failed for want of another is tried again once that one is there. */
  #needsLoading(library: Library): boolean {
    const { state, lacks } = library;
    const isThere = (name: string) =>
      this.#registry.libraries.get(name)?.isReady ?? this.#catalogue.filesOf(name).length > 0;
    return state !== undefined && (this.#hasChanged(library) || (state === "failed" && [...lacks].some(isThere)));
  }

  #hasChanged({ name, lastRead }: Library): boolean {
    let changed = !isDeepStrictEqual(lastRead.files, this.#catalogue.filesOf(name));
    for (const [file, before] of lastRead.sources) {
      const now = tryReadSource(file);
      // Most editors empty a file and then write it. An empty file would load, and take every export away.
      if (now === "" && before) return false;
      changed ||= now !== before;
    }
    return changed;
  }

  async #reload(library: Library): Promise<void> {
    if (this.#catalogue.filesOf(library.name).length === 0) {
      library.lastRead = { files: [], sources: new Map() };
      const message = "Library has no files left, and keeps serving until it is unloaded [ Library: {} ]";
      if (library.isReady) this.#logger.warn(message, library.name);
      else await this.#registry.unload(library.name);
    } else if (library.isLoaded) {
      // A failed reload logs itself.
      await this.#registry.libForce(library.name).catch(() => {});
    } else {
      await this.#registry.lib(library.name);
    }
  }

  /** Not awaited, so that a slow library does not hold up the others. */
  async #handle(name: string, action: () => unknown): Promise<void> {
    this.#busy.add(name);
    try {
      await action();
    } catch (error) {
      this.#logger.error("Failed to load a library [ Library: {} ]", name, error);
    } finally {
      this.#busy.delete(name);
      this.schedule();
    }
  }
}
