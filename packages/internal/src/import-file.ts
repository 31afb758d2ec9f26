import { pathToFileURL } from "node:url";

/** Imports a file by its absolute path. In the CommonJS build `import()` becomes `require`, which takes no URL. */
export function importFile(path: string): Promise<unknown> {
  // The build writes its format in place of this variable.
  const specifier = process.env.KC_BUILD_FORMAT === "cjs" ? path : pathToFileURL(path).href;
  return import(specifier);
}
