import type { Scope } from "@kc/internal";
import type { Logger } from "@kc/log";
import type { Namespace } from "@kc/ns";
import type { Catalogue } from "./catalogue.js";
import { Commit } from "./commit.js";
import { RequireError, type RequireErrorCode } from "./errors.js";
import { collectBindings, PublicExports, type Bindings } from "./exports.js";
import { failure, timeout, type Phase } from "./failure.js";
import type { Module, ModuleGraph } from "./modules/graph.js";
import type { Sources } from "./modules/source.js";
import { Owned } from "./owned.js";
import { Step } from "./step.js";
import type { FileList, Init, LibraryProblem, LibraryState, LoadedLib } from "./types.js";

/** What a library needs of its loader. */
export interface Host {
  readonly catalogue: Catalogue;
  readonly context: unknown;
  readonly namespace: Namespace;
  readonly logger: Logger;
  readonly initTimeout: number;
  /** The name of the library whose load or `init` made each promise. */
  readonly promiseOrigins: WeakMap<object, string>;
  /** The graph's `lib` adds to `requires`. */
  createGraph(files: FileList, requires: Set<string>): ModuleGraph;
  /** The names of the libraries that are waiting for this one, outermost first, and then its own. */
  chainTo(library: Library): string[];
  usersOf(library: Library): Library[];
  onInitialised(library: Library): void;
}

/** One reading of a library's files. */
interface Version {
  readonly files: FileList;
  readonly sources: Sources;
  readonly requires: Set<string>;
  readonly modules: Module[];
  readonly loadedTime: Date;
  /** What its files registered as they ran. */
  readonly owned: Owned;
  bindings: Bindings;
}

/** The owner of a step. */
export class Activity {
  constructor(
    readonly library: Library,
    readonly requires: Set<string>,
    readonly scope: Scope,
    readonly notePromise: (promise: Promise<unknown>) => void,
  ) {}
}

function initOf({ bindings }: Version) {
  const binding = bindings.get("init");
  const init = binding?.holder.init;
  if (!binding || typeof init !== "function") return undefined;
  return { file: binding.file, call: (argument: Init): unknown => init.call(binding.holder, argument) };
}

/** These blame the caller, and say nothing of the library's code. */
const MISUSES: RequireErrorCode[] = [
  "UnknownLibraryException",
  "RequireReinitialiseAssertionError",
  "LibraryInUseException",
];

const yesOrNo = (value: unknown) => (value ? "yes" : "no");

/** The life of one library. Whatever changes it runs in turn. */
export class Library {
  readonly waitingFor: Library[] = [];
  readonly exports: PublicExports;
  /** What was last read, whether or not it worked, for a watcher to compare with the disk. */
  lastRead: Pick<Version, "files" | "sources"> = { files: [], sources: new Map() };
  /** The libraries that its last attempt asked for in vain. */
  readonly lacks = new Set<string>();
  readonly #host: Host;
  #version: Version | undefined;
  #initialised: { time: Date; owned: Owned } | undefined;
  #forced = false;
  #isUnloaded = false;
  #changesPending = 0;
  #failure: { time: Date; error: RequireError } | undefined;
  /** Set during a reload. A first load has none, since nothing older serves beside it. */
  #commit: Commit | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #loading: Promise<void> | undefined;
  #starting: Promise<void> | undefined;

  constructor(
    readonly name: string,
    host: Host,
  ) {
    this.#host = host;
    this.exports = new PublicExports(name, host.namespace);
  }

  get isLoaded(): boolean {
    return this.#version !== undefined;
  }

  get isReady(): boolean {
    return this.#version !== undefined && (this.#initialised !== undefined || !initOf(this.#version));
  }

  get requires(): string[] {
    return [...(this.#version?.requires ?? [])];
  }

  /** A library has none once it is unloaded, or is deleted without ever having loaded. */
  get state(): LibraryState | undefined {
    if (this.#changesPending > 0) return "loading";
    if (this.#host.catalogue.goneSince.has(this.name)) return this.isLoaded ? "deleted" : undefined;
    if (this.#failure) return "failed";
    if (this.#isUnloaded) return undefined;
    return this.isReady ? "ready" : "uninitialised";
  }

  get row(): LoadedLib | undefined {
    const { state } = this;
    const version = this.#version;
    return (
      state && {
        lib: this.name,
        state,
        loaded: this.isLoaded,
        loadedTime: version ? new Date(version.loadedTime) : null,
        initExists: Boolean(version && initOf(version)),
        inited: this.#initialised !== undefined,
        initedTime: this.#initialised ? new Date(this.#initialised.time) : null,
        forced: this.#forced,
        files: [...(version ?? this.lastRead).files],
        requires: this.requires,
      }
    );
  }

  get problem(): LibraryProblem | undefined {
    const time = this.#host.catalogue.goneSince.get(this.name);
    if (time) return this.isLoaded ? { lib: this.name, kind: "deleted", time: new Date(time), error: null } : undefined;
    return this.#failure && { lib: this.name, kind: "failed", ...this.#failure };
  }

  /** The files that its code may be running from, helpers included. */
  get sourceFiles(): string[] {
    return [...(this.#version?.sources.keys() ?? []), ...this.lastRead.sources.keys()];
  }

  /** Concurrent callers share one attempt, and so one failure. */
  load(): Promise<void> {
    return (this.#loading ??= this.#inTurn(() => this.#load()).finally(() => (this.#loading = undefined)));
  }

  start(): Promise<void> {
    return (this.#starting ??= this.#inTurn(() => this.#start()).finally(() => (this.#starting = undefined)));
  }

  reload(): Promise<void> {
    return this.#inTurn(async () => {
      if (!this.isLoaded) return this.#start();
      const message = "Force reloading library [ Library: {} ] [ Already Loaded: yes ] [ Already Initialised: {} ]";
      this.#host.logger.info(message, this.name, yesOrNo(this.#initialised));
      try {
        await this.#inCommit(this.exports.references, async () => this.#activate(await this.#read()));
        this.#forced = true;
      } catch (error) {
        this.#host.logger.error("Reload failed, so the old version keeps serving [ Library: {} ]", this.name, error);
        throw error;
      }
    });
  }

  init(reinit: boolean): Promise<void> {
    return this.#inTurn(async () => {
      if (!this.#version) throw neverLoaded(this.name);
      if (this.#initialised && !reinit) {
        const message = `The library '${this.name}' is already initialised. Pass { reinit: true } to do it again.`;
        throw new RequireError("RequireReinitialiseAssertionError", message, { library: this.name });
      }
      const version = this.#version;
      await (this.#initialised ? this.#inCommit([], () => this.#activate(version)) : this.#activate(version));
    });
  }

  unload(): Promise<void> {
    return this.#inTurn(async () => {
      const users = this.#host.usersOf(this).map(({ name }) => `'${name}'`);
      if (users.length > 0) {
        const message = `The library '${this.name}' is used by ${users.join(" and ")}. Unload or change those first.`;
        throw new RequireError("LibraryInUseException", message, { library: this.name });
      }
      // Its endpoints and jobs go first, so that none of them finds its function missing.
      await this.release();
      this.exports.show(new Map());
      this.#version = this.#initialised = this.#failure = undefined;
      this.#forced = false;
      this.#isUnloaded = true;
      this.#host.logger.info("Library unloaded [ Library: {} ]", this.name);
    });
  }

  /** Resolves when everything asked for so far has ended. */
  async idle(): Promise<void> {
    await this.#queue;
  }

  async release(): Promise<void> {
    await this.#initialised?.owned.release();
    await this.#version?.owned.release();
  }

  #inTurn(change: () => Promise<void>): Promise<void> {
    this.#changesPending++;
    const result = this.#queue.then(async () => {
      this.lacks.clear();
      try {
        await change();
      } catch (error) {
        if (error instanceof RequireError && !MISUSES.includes(error.code)) this.#failure = { time: new Date(), error };
        throw error;
      } finally {
        this.#changesPending--;
      }
    });
    this.#queue = result.catch(() => {});
    return result;
  }

  /** Keeps what the new code registers out of effect, until `#activate` commits it. */
  async #inCommit(replaced: string[], change: () => Promise<void>): Promise<void> {
    const commit = (this.#commit = new Commit(replaced, (error) => {
      this.#host.logger.error("Failed to switch or withdraw a registration [ Library: {} ]", this.name, error);
    }));
    try {
      await change();
    } catch (error) {
      await commit.abort();
      throw error;
    } finally {
      this.#commit = undefined;
    }
  }

  async #load(): Promise<void> {
    if (this.#version) return;
    this.#isUnloaded = false;
    const version = await this.#read();
    await this.#loadStep(version, version.files[0]!, async () => this.exports.show(version.bindings));
    this.#version = version;
    this.#failure = undefined;
  }

  async #start(): Promise<void> {
    await this.#load();
    if (this.#version && !this.isReady) await this.#activate(this.#version);
  }

  /** Runs the files, and changes nothing that is serving. */
  async #read(): Promise<Version> {
    const { catalogue, logger } = this.#host;
    const files = catalogue.filesOf(this.name);
    const requires = new Set<string>();
    const graph = this.#host.createGraph(files, requires);
    const { sources } = graph;
    this.lastRead = { files, sources };
    catalogue.assertLoadable(this.name);
    const owned = new Owned(this.name, this.#host);
    const version: Version = {
      files,
      sources,
      requires,
      owned,
      modules: [],
      bindings: new Map(),
      loadedTime: new Date(),
    };
    for (const file of files) {
      await this.#loadStep(version, file, async () => {
        version.modules.push(await graph.load(file));
        version.bindings = collectBindings(version.modules);
      });
    }
    logger.debug("Library loaded [ Library: {} ] [ Files: {} ]", this.name, files.length);
    return version;
  }

  async #loadStep(version: Version, file: string, work: () => Promise<void>): Promise<void> {
    try {
      await this.#step(version, version.owned, "load", file, work);
    } catch (error) {
      await version.owned.release();
      throw error;
    }
  }

  /** Initialises a version, switches to it, and only then releases what it replaces. */
  async #activate(version: Version): Promise<void> {
    const init = initOf(version);
    const owned = new Owned(this.name, this.#host);
    const place = { library: this.name, phase: "init", file: init?.file ?? version.files[0]! } as const;
    const previous = this.#initialised;
    const replaced = version === this.#version ? undefined : this.#version;
    let undoPreview = () => {};
    try {
      version.bindings = await this.#step(version, owned, "init", place.file, async () => {
        undoPreview = this.exports.preview(version.bindings);
        await init?.call({
          reinit: previous !== undefined,
          context: this.#host.context,
          own: owned.own,
          signal: owned.signal,
        });
        // CommonJS can add exports as it runs.
        return collectBindings(version.modules);
      });
      const show = () => this.exports.show(version.bindings);
      if (!this.#commit) show();
      await this.#commit?.complete(show).catch((cause: unknown) => {
        throw failure(place, cause, version.sources);
      });
    } catch (error) {
      await owned.release();
      if (replaced) await version.owned.release();
      undoPreview();
      throw error;
    }
    this.#version = version;
    this.#failure = undefined;
    this.#initialised = init && { time: new Date(), owned };
    if (init) this.#host.onInitialised(this);
    await previous?.owned.release();
    await replaced?.owned.release();
  }

  async #step<Result>(version: Version, owned: Owned, phase: Phase, file: string, work: () => Promise<Result>) {
    const place = { library: this.name, phase, file };
    const { initTimeout, promiseOrigins } = this.#host;
    const notePromise = (promise: object) => void promiseOrigins.set(promise, this.name);
    const scope = { version: owned, reload: this.#commit, own: owned.own };
    const step = new Step(new Activity(this, version.requires, scope, notePromise));
    try {
      return await step.run(work, initTimeout, () => timeout(place, this.#host.chainTo(this), initTimeout));
    } catch (error) {
      throw failure(place, error, version.sources);
    }
  }
}

export function neverLoaded(library: string): RequireError {
  const message = `The library '${String(library)}' has not been loaded. Call lib or libNoInit first.`;
  return new RequireError("UnknownLibraryException", message, { library });
}
