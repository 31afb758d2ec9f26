import { statSync } from "node:fs";
import { resolve } from "node:path";
import { adaptLogger, createOptionChecker, rule, type Rules } from "@kc/internal";
import { log, type Logger } from "@kc/log";
import { ns } from "@kc/ns";
import { invalidOption, RequireError } from "./errors.js";
import type { LoaderOptions, WatchOptions } from "./types.js";

export const checkOptions = createOptionChecker((message) => new RequireError("InvalidOptionException", message));

const FOLDERS = rule.either(rule.text, rule.listOf(rule.text, "a list of folders"));

const LOADER_RULES: Rules<LoaderOptions> = {
  root: FOLDERS,
  discovered: rule.either(rule.listOf(rule.string, "a list of paths"), rule.func),
  context: rule.anything,
  namespace: rule.withMethods("a namespace of @kc/ns", "set"),
  initTimeout: rule.duration(1),
  modules: rule.object,
  cacheDir: rule.text,
  logger: rule.logger,
};

export const WATCH_RULES: Rules<WatchOptions> = {
  debounce: rule.duration(1),
  onAdded: rule.func,
};

export const INIT_RULES: Rules<{ reinit: boolean }> = {
  reinit: rule.boolean,
};

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function checkRoot(root: string): string {
  if (!isFolder(root)) throw invalidOption("root", resolve(root), "There is no such folder");
  return resolve(root);
}

export function settle(given: LoaderOptions) {
  const options = checkOptions("createLoader", given, LOADER_RULES);
  const { root = process.cwd(), namespace = ns, initTimeout = 60_000, modules = {}, cacheDir } = options;
  const logger: Logger = adaptLogger(options.logger ?? log);
  const roots = [root].flat().map(checkRoot);
  if (roots.length === 0) throw invalidOption("root", root, "Pass at least one folder");
  return {
    cacheDir: cacheDir && resolve(cacheDir),
    root: typeof root === "string" ? roots[0]! : Object.freeze(roots),
    roots,
    discovered: options.discovered,
    context: options.context,
    namespace,
    logger,
    initTimeout,
    modules: Object.entries(modules),
  };
}

export type Settings = ReturnType<typeof settle>;
