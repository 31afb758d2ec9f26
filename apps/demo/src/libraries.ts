import { readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { log } from "@kc/log";
import { createLoader, type Loader } from "@kc/require";
import type { App } from "./app.js";

const builtInDir = join(import.meta.dirname, "..", "libs");

/** Loads the built-in libraries and the user's, and from then on reloads the user's as they are saved. */
export async function loadLibraries(services: Omit<App, "loader">, userDir: string | undefined): Promise<Loader> {
  const context: App = {
    ...services,
    get loader() {
      return loader;
    },
  };
  const loader = await createLoader({ root: userDir ? [builtInDir, userDir] : builtInDir, context, logger: log });

  const builtIn = readdirSync(builtInDir).map((file) => parse(file).name);
  for (const name of builtIn) await loader.lib(name);
  for (const name of loader.availableLibs.filter((name) => !builtIn.includes(name))) {
    // The service starts without a broken one, and loads it once it is mended.
    await loader
      .lib(name)
      .catch((error: unknown) => log.error("Failed to load a library [ Library: {} ]", name, error));
  }
  if (userDir) loader.watch({ onAdded: loader.lib });
  return loader;
}
