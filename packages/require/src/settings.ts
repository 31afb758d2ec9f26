import { statSync } from "node:fs";
import { resolve } from "node:path";
import { consoleLogger } from "@kc/log/basic";
import { ns } from "@kc/ns";
import { invalidOption } from "./errors.js";
import type { LoaderOptions } from "./types.js";

/** A timer set for longer than this fires at once. */
export const maxTimerMs = 2 ** 31 - 1;

export function checkDuration(name: string, value: number): number {
  if (typeof value === "number" && value >= 1 && value <= maxTimerMs) return value;
  throw invalidOption(name, value, `Pass a number of milliseconds from 1 to ${maxTimerMs}`);
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function checkRoot(root: unknown): string {
  if (typeof root !== "string" || root === "") throw invalidOption("root", root, "Pass a folder, or a list of them");
  if (!isFolder(root)) throw invalidOption("root", resolve(root), "There is no such folder");
  return resolve(root);
}

export function settle(options: LoaderOptions) {
  if (typeof options !== "object" || options === null) {
    throw invalidOption("The argument of createLoader", options, "Pass an object, such as { root: 'libs' }");
  }
  const { root = process.cwd(), namespace = ns, logger = consoleLogger, initTimeout = 60_000, modules = {} } = options;
  const roots = [root].flat().map(checkRoot);
  if (roots.length === 0) throw invalidOption("root", root, "Pass at least one folder");
  if (typeof namespace?.set !== "function") throw invalidOption("namespace", namespace, "Pass one made by @kc/ns");
  if (typeof logger?.info !== "function") throw invalidOption("logger", logger, "Pass one made by @kc/log");
  const { cacheDir } = options;
  if (cacheDir !== undefined && (typeof cacheDir !== "string" || cacheDir === "")) {
    throw invalidOption("cacheDir", cacheDir, "Pass a folder");
  }
  if (typeof modules !== "object" || modules === null) throw invalidOption("modules", modules, "Pass an object");
  return {
    cacheDir: cacheDir && resolve(cacheDir),
    root: typeof root === "string" ? roots[0]! : Object.freeze(roots),
    roots,
    discovered: options.discovered,
    context: options.context,
    namespace,
    logger,
    initTimeout: checkDuration("initTimeout", initTimeout),
    modules: Object.entries(modules),
  };
}

export type Settings = ReturnType<typeof settle>;
