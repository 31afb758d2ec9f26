import { readdir, realpath } from "node:fs";
import { opendir } from "node:fs/promises";
import { dirname, isAbsolute, resolve } from "node:path";
import { codeOf, importWithRequire, isAbsent, prefixOf, showValue as show } from "@kc/internal";
import type { FileSystemAdapter } from "fast-glob";
import { failedTo, FileError, systemError, toPath } from "./errors.js";
import { listFolder } from "./folders.js";

/** A glob, text that a name must contain, or an expression that a name must match. */
export type Pattern = string | RegExp | { contains: string };

/** The files and folders in `dir` that match, sorted, and relative to `dir`. */
export async function find(pattern: Pattern, dir: string): Promise<string[]> {
  if (typeof pattern === "string" && pattern !== "") return glob(pattern, toPath(dir));
  // `search`, unlike `test`, keeps no position between names when the expression has the g or y flag.
  if (pattern instanceof RegExp) return (await listFolder(dir)).filter((name) => name.search(pattern) >= 0);
  if (typeof pattern === "object" && typeof pattern?.contains === "string") {
    return (await listFolder(dir)).filter((name) => name.includes(pattern.contains));
  }
  throw new FileError("InvalidArgumentException", `Expected a glob, a RegExp or { contains }, not ${show(pattern)}`);
}

/** As `find`, with `dir` in front of each match. */
export async function findFilePaths(pattern: Pattern, dir: string): Promise<string[]> {
  const prefix = prefixOf(toPath(dir));
  return (await find(pattern, dir)).map((name) => prefix + name);
}

async function glob(pattern: string, dir: string): Promise<string[]> {
  if (isAbsolute(pattern)) {
    throw new FileError("InvalidArgumentException", `The glob ${show(pattern)} must be relative to ${dir}`);
  }
  // To fast-glob a missing folder is an empty one.
  await (await opendir(dir).catch(failedTo("list", dir))).close();
  const { default: fastGlob } = await importWithRequire(() => import("fast-glob"));
  // fast-glob would take the brackets of `report (1).csv` for a group, and a leading `!` for a negation.
  const source = /[*?[{\\]|[!+@]\(/.test(pattern) ? pattern : fastGlob.escapePath(pattern);
  try {
    const fs = { readdir: loopFreeReaddir() };
    return (await fastGlob(source, { cwd: dir, dot: true, onlyFiles: false, fs })).sort();
  } catch (cause) {
    if (codeOf(cause) === "ENOTDIR") return [];
    throw systemError(cause, "list", (cause as NodeJS.ErrnoException).path ?? dir);
  }
}

type Readdir = FileSystemAdapter["readdir"];
type Listed = (error: NodeJS.ErrnoException | null, entries: unknown[]) => void;

/** fast-glob follows a loop of links until the system refuses. Here a folder inside itself is empty. */
function loopFreeReaddir(): Readdir {
  const realPaths = new Map<string, string>();

  function isInsideItself(path: string, real: string): boolean {
    const parent = dirname(path);
    return parent !== path && (realPaths.get(parent) === real || isInsideItself(parent, real));
  }
  function list(folder: string, options: { withFileTypes: true }, done: Listed): void {
    const path = resolve(folder);
    realpath.native(path, (error, real) => {
      if (error) return done(isAbsent(error) ? null : error, []);
      if (isInsideItself(path, real)) return done(null, []);
      realPaths.set(path, real);
      readdir(path, options, done);
    });
  }
  // Of the overloads, fast-glob calls only the one with file types.
  return list as Readdir;
}
