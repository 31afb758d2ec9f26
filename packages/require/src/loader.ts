import { Catalogue } from "./catalogue.js";
import { loadDependencies } from "./dependencies.js";
import { RequireError } from "./errors.js";
import { Registry } from "./registry.js";
import { checkOptions, INIT_RULES, settle } from "./settings.js";
import type { Exports, Loader, LoaderOptions } from "./types.js";
import { Watch } from "./watch.js";

/**
 * Inside a library or one of its helpers: another library, loaded and initialised by the same loader. Each loader puts
 * its own function here for the files that it runs; anywhere else, this one rejects.
 *
 * @example
 * const venues = await lib<{ poll(): void }>("venues");
 */
export async function lib<Lib = Exports>(name: string): Promise<Lib> {
  const message = `lib('${name}') was called from a file that no loader loaded. Use the lib method of a loader there.`;
  throw new RequireError("LoaderUnavailableException", message, { library: name });
}

/**
 * Scans for libraries. None is loaded until it is asked for.
 *
 * @example
 * const loader = await createLoader({ root: "libs" });
 * const pricing = await loader.lib<{ price(size: number): number }>("pricing");
 * loader.watch(); // From now on, saving libs/pricing.ts reloads it.
 */
export async function createLoader<Context = unknown>(options: LoaderOptions<Context> = {}): Promise<Loader> {
  const settings = settle(options);
  const { root, roots, logger } = settings;
  const dependencies = await loadDependencies();
  const catalogue = new Catalogue(roots, settings.discovered, dependencies.glob);
  const watches = new Set<Watch>();
  // A library that has just been read may have helpers in folders that are not watched yet.
  const onChanged = () => watches.forEach((watch) => watch.schedule());
  const registry = new Registry(settings, catalogue, dependencies, { createLoader, RequireError }, onChanged);
  let closed: Promise<void> | undefined;
  await catalogue.refresh();

  function close(): Promise<void> {
    for (const watch of watches) watch.dispose();
    return (closed ??= registry.close());
  }

  return {
    get location() {
      return { root, discovered: catalogue.files };
    },
    get availableLibs() {
      return catalogue.names;
    },
    get loadedLibs() {
      return [...registry.libraries.values()].flatMap(({ row }) => row ?? []);
    },
    get problems() {
      return [...registry.libraries.values()].flatMap(({ problem }) => problem ?? []);
    },
    libraryOf: (error, promise) => registry.libraryOf(error, promise),
    lib: <Lib>(name: string) => registry.lib(name) as Promise<Lib>,
    libNoInit: <Lib>(name: string) => registry.libNoInit(name) as Promise<Lib>,
    libForce: <Lib>(name: string) => registry.libForce(name) as Promise<Lib>,
    init: async (name, initOptions = {}) =>
      registry.init(name, checkOptions("init", initOptions, INIT_RULES).reinit ?? false),
    unload: (name) => registry.unload(name),
    async rescanRoot() {
      await catalogue.refresh();
      logger.info("Library root location refreshed [ File Count: {} ]", catalogue.files.length);
    },
    watch(watchOptions = {}) {
      registry.assertOpen();
      const watch = new Watch(registry, catalogue, logger, watchOptions);
      watches.add(watch);
      return {
        dispose() {
          watches.delete(watch);
          watch.dispose();
        },
      };
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}
