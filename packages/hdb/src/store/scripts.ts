import { join } from "node:path";
import { importFile, messageOf } from "@kc/internal";
import { FileError } from "../errors.js";
import { namesIn } from "../folders.js";

/** Imports a folder's JavaScript modules in order of name, and gives their exports. */
export async function importScripts(dir: string): Promise<Record<string, unknown>> {
  const modules: Record<string, unknown> = {};
  for (const name of (await namesIn(dir)).sort().filter((each) => /^[^.].*\.[cm]?js$/.test(each))) {
    const path = join(dir, name);
    try {
      modules[name] = await importFile(path);
    } catch (cause) {
      throw new FileError("ScriptFailedException", `The script ${path} failed: ${messageOf(cause)}`, { path, cause });
    }
  }
  return modules;
}
