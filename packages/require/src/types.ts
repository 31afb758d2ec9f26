import type { AnyLogger } from "@kc/log";
import type { Namespace } from "@kc/ns";
import type { RequireError } from "./errors.js";

/** A library's exports, when the caller does not name their type. */
export type Exports = Record<string, unknown>;

/** Something to release: a function to call, or an object to dispose of or close. A promise from either is awaited. */
export type Resource = (() => unknown) | { dispose(): unknown } | { close(): unknown } | Disposable | AsyncDisposable;

/** What a library's `init` is called with. */
export interface Init<Context = unknown> {
  /** The library has been initialised before, and what it owned then is still in place. */
  readonly reinit: boolean;
  /** The loader's `context` option. */
  readonly context: Context;
  /**
   * Releases the resource when this version is replaced, fails to initialise or is unloaded, and returns it. The
   * endpoints, mounts and jobs that `init` registers are owned without it.
   */
  readonly own: <Owned extends Resource>(resource: Owned) => Owned;
  /** Aborts when this version is released, just before the things that it owns. */
  readonly signal: AbortSignal;
}

export type FileList = readonly string[];

export interface LoaderOptions<Context = unknown> {
  /** The folder or folders to scan. @default the working directory */
  root?: string | readonly string[];
  /** The library files, in place of the scan. Relative paths start at the first root. */
  discovered?: FileList | (() => FileList | Promise<FileList>);
  /** Handed to every `init`. */
  context?: Context;
  /** Where exports appear. @default the process-wide `ns` */
  namespace?: Namespace;
  /**
   * Milliseconds that one library may take to load, to initialise, or to release one resource. Time spent waiting
   * for another library is not counted.
   * @default 60_000
   */
  initTimeout?: number;
  /** What libraries get when they import these names. For a bundled application, whose packages are not on disk. */
  modules?: Readonly<Record<string, object>>;
  /**
   * A folder in which to keep transformed files, so that the next start skips the transformer. What is in it is run,
   * so only the service's own user should be able to write there.
   * @default none
   */
  cacheDir?: string;
  /** @default the process-wide `log` */
  logger?: AnyLogger;
}

/**
 * `loading` covers a load, an `init` and a reload. `uninitialised` follows `libNoInit`. A library that has `failed` or
 * been `deleted` may still serve an earlier version.
 */
export type LibraryState = "loading" | "uninitialised" | "ready" | "failed" | "deleted";

export interface LoadedLib {
  readonly lib: string;
  readonly state: LibraryState;
  /** False while the first load is running, and if it failed. */
  readonly loaded: boolean;
  readonly loadedTime: Date | null;
  readonly initExists: boolean;
  /** Its `init` has succeeded. False for a library that has none. */
  readonly inited: boolean;
  readonly initedTime: Date | null;
  /** It has been reloaded. */
  readonly forced: boolean;
  /** Its own files in the order they were loaded, without helpers. */
  readonly files: readonly string[];
  /** The libraries that it asked for. */
  readonly requires: readonly string[];
}

/** Why the code that a library serves, if any, is not what its files hold. */
export interface LibraryProblem {
  readonly lib: string;
  /** Its last load or reload `failed`, or its files have been `deleted` while it serves. */
  readonly kind: "failed" | "deleted";
  readonly time: Date;
  /** Null for a deletion. */
  readonly error: RequireError | null;
}

export interface WatchOptions {
  /** Milliseconds without a change before files are read, so that a save is seen whole. @default 100 */
  debounce?: number;
  /** Called with the name of each library that appears. Pass `loader.lib` to load them. A failure is logged. */
  onAdded?: (name: string) => unknown;
}

export interface Registration {
  dispose(): void;
}

/** Its methods need no `this`. */
export interface Loader extends AsyncDisposable {
  /** Absolute paths. `root` is a list if it was given as one. */
  readonly location: { readonly root: string | readonly string[]; readonly discovered: FileList };
  /** The name of every library that the last scan found, sorted. */
  readonly availableLibs: readonly string[];
  /** A row for each library that has been asked for, and not unloaded since. */
  readonly loadedLibs: readonly LoadedLib[];
  /** A row for each library whose last load or reload failed, or whose files are gone. A success removes the row. */
  readonly problems: readonly LibraryProblem[];
  /** The library that an error came from, if that is known. Pass both arguments of an `unhandledRejection` event. */
  libraryOf: (error: unknown, promise?: Promise<unknown>) => string | undefined;
  /** Loads and initialises the library, each only once. The object returned stays current across reloads. */
  lib: <Lib = Exports>(name: string) => Promise<Lib>;
  /** Loads the library without initialising it. */
  libNoInit: <Lib = Exports>(name: string) => Promise<Lib>;
  /** Reads and initialises the library again. If either fails, the old version keeps serving. */
  libForce: <Lib = Exports>(name: string) => Promise<Lib>;
  /** Initialises a loaded library. One that is already initialised needs `reinit: true`. */
  init: (name: string, options?: { reinit?: boolean }) => Promise<void>;
  /** Releases what the library owns, and deletes its exports. It is refused while another library uses this one. */
  unload: (name: string) => Promise<void>;
  rescanRoot: () => Promise<void>;
  /** Rescans and reloads as files change, and keeps the process alive, until disposed of or the loader closes. */
  watch: (options?: WatchOptions) => Registration;
  /** Stops watching, waits for loads in progress, and releases what each library owns, dependents first. */
  close: () => Promise<void>;
}
