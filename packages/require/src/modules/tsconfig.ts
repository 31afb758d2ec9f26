// Reads the one setting of tsconfig.json that changes what a library's code means.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { isFile, tryReadSource } from "./source.js";

const MAX_EXTENDS_DEPTH = 10;
const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const COMMENTS = new RegExp(String.raw`(${STRING})|//.*|/\*[^]*?\*/`, "g");
const TRAILING_COMMAS = new RegExp(String.raw`(${STRING})|,(?=\s*[}\]])`, "g");

interface Config {
  extends?: string | string[];
  compilerOptions?: { experimentalDecorators?: boolean };
}

function readConfig(path: string): Config {
  try {
    return Object(JSON.parse(tryReadSource(path)!.replace(COMMENTS, "$1").replace(TRAILING_COMMAS, "$1"))) as Config;
  } catch {
    // Without the setting, each decorator is still called in the style that its parameters show.
    return {};
  }
}

function findBase(name: string, from: string): string | undefined {
  for (const candidate of [`${name}.json`, `${name}/tsconfig.json`, name]) {
    try {
      return createRequire(from).resolve(candidate);
    } catch {
      // The next form may exist.
    }
  }
  return undefined;
}

function settingIn(path: string | undefined, depth: number): boolean | undefined {
  if (path === undefined || depth > MAX_EXTENDS_DEPTH) return undefined;
  const config = readConfig(path);
  let setting = config.compilerOptions?.experimentalDecorators;
  for (const base of [config.extends ?? []].flat().reverse()) setting ??= settingIn(findBase(base, path), depth + 1);
  return setting;
}

/** Whether the nearest tsconfig.json at or above the folder sets `experimentalDecorators`. */
export function usesExperimentalDecorators(folder: string): boolean {
  const path = join(folder, "tsconfig.json");
  if (isFile(path)) return settingIn(path, 0) === true;
  return dirname(folder) !== folder && usesExperimentalDecorators(dirname(folder));
}
