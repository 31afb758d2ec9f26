import { accessSync, constants, readdirSync } from "node:fs";
import { join } from "node:path";
import { log } from "@kc/log";
import { createLoader, type Loader } from "@kc/require";
import type { App } from "./app.js";

const builtInDir = join(import.meta.dirname, "..", "libs");
/** These libraries answer anyone, so production does without them. */
const EXAMPLES = ["html", "test"];

/** Compiling the libraries takes half of a start, so the result is kept, unless the installation is read-only. */
function findCacheDir(): string | undefined {
  const modulesDir = join(import.meta.dirname, "..", "node_modules");
  try {
    accessSync(modulesDir, constants.W_OK);
    return join(modulesDir, ".cache", "kc-demo");
  } catch {
    return undefined;
  }
}

/** One library's forgotten `await`, or a throw in its timer, must not end the service for everyone. */
function surviveStrayErrors(loader: Loader): void {
  process.on("unhandledRejection", (reason, promise) => {
    const library = loader.libraryOf(reason, promise) ?? "unknown";
    log.error("A promise was rejected, and nothing awaited it [ Library: {} ]", library, reason);
  });
  process.on("uncaughtException", (error) => {
    const library = loader.libraryOf(error);
    if (library) return log.error("An error was thrown, and nothing caught it [ Library: {} ]", library, error);
    // The service's own state can no longer be trusted.
    log.fatal("Stopped by an error that nothing caught", error);
    process.exit(1);
  });
}

/** Loads the built-in libraries and the user's, and from then on reloads the user's as they are saved. */
export async function loadLibraries(services: Omit<App, "loader">, userDir: string | undefined): Promise<Loader> {
  const context: App = {
    ...services,
    get loader() {
      return loader;
    },
  };
  const root = userDir ? [builtInDir, userDir] : builtInDir;
  const loader = await createLoader({ root, context, cacheDir: findCacheDir(), logger: log });

  surviveStrayErrors(loader);

  const builtIn = readdirSync(builtInDir).flatMap((file) => /^(\w+)\.ts$/.exec(file)?.[1] ?? []);
  const leftOut = process.env.NODE_ENV === "production" ? EXAMPLES : [];
  for (const name of builtIn.filter((name) => !leftOut.includes(name))) await loader.lib(name);
  for (const name of loader.availableLibs.filter((name) => !builtIn.includes(name))) {
    // The service starts without a broken one, and loads it once it is mended.
    await loader
      .lib(name)
      .catch((error: unknown) => log.error("Failed to load a library [ Library: {} ]", name, error));
  }
  if (userDir) loader.watch({ onAdded: loader.lib });
  return loader;
}
