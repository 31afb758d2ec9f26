import { realpathSync } from "node:fs";
import { basename, extname, resolve } from "node:path";
import { nearestName } from "@kc/internal";
import type { Glob } from "./dependencies.js";
import { invalidOption, RequireError } from "./errors.js";
import { CODE_EXTENSIONS } from "./modules/source.js";
import type { FileList, LoaderOptions } from "./types.js";

const PATTERN = `**/*{${CODE_EXTENSIONS.join(",")}}`;
const IGNORE = ["**/node_modules/**", "**/.*/**", "**/*.d.{ts,mts,cts}", "**/*.{test,spec}.*"];

const libraryNameOf = (file: string) => basename(file).split(".", 1).join();
const isMainFile = (file: string) => basename(file, extname(file)) === libraryNameOf(file);
const compare = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

function inLoadOrder(a: string, b: string): number {
  return Number(isMainFile(b)) - Number(isMainFile(a)) || compare(basename(a), basename(b)) || compare(a, b);
}

/** Roots that overlap, and links to folders, reach one file by several paths. The shortest is kept. */
function withoutRepeats(files: string[]): string[] {
  const byIdentity = new Map<string, string>();
  for (const file of files.sort((a, b) => b.length - a.length)) {
    try {
      byIdentity.set(`${basename(file)}/${realpathSync.native(file)}`, file);
    } catch {
      // Deleted since it was listed.
    }
  }
  return [...byIdentity.values()].sort();
}

async function scan(glob: Glob, roots: readonly string[]): Promise<string[]> {
  const found = roots.map(async (cwd) => {
    const files = await glob(PATTERN, { cwd, ignore: IGNORE, suppressErrors: true });
    return files.map((file) => resolve(cwd, file));
  });
  return withoutRepeats((await Promise.all(found)).flat());
}

/** Which files there are, and which library each belongs to. */
export class Catalogue {
  readonly #discovered: LoaderOptions["discovered"];
  readonly #glob: Glob;
  /** When a scan first missed each library that an earlier scan had found. */
  readonly goneSince = new Map<string, Date>();
  files: FileList = [];
  #byLibrary = new Map<string, string[]>();
  #scansStarted = 0;
  #scanInUse = 0;

  constructor(
    readonly roots: readonly string[],
    discovered: LoaderOptions["discovered"],
    glob: Glob,
  ) {
    this.#glob = glob;
    this.#discovered = discovered;
  }

  get names(): string[] {
    return [...this.#byLibrary.keys()].sort();
  }

  async refresh(): Promise<void> {
    const thisScan = ++this.#scansStarted;
    const files = this.#discovered === undefined ? await scan(this.#glob, this.roots) : await this.#listed();
    // A slow scan must not undo a later one.
    if (thisScan < this.#scanInUse) return;
    this.#scanInUse = thisScan;
    this.files = Object.freeze(files);
    for (const name of this.#byLibrary.keys()) this.goneSince.set(name, new Date());
    this.#byLibrary = new Map();
    for (const file of files.toSorted(inLoadOrder)) {
      const name = libraryNameOf(file);
      if (name) this.#byLibrary.set(name, [...this.filesOf(name), file]);
      this.goneSince.delete(name);
    }
  }

  /** In the order they load. */
  filesOf(name: string): FileList {
    return this.#byLibrary.get(name) ?? [];
  }

  assertExists(name: string): void {
    if (this.#byLibrary.has(name)) return;
    // The caller may have given the name of a file for the name of its library.
    const near = nearestName(libraryNameOf(String(name).replace(/^\.+/, "")), this.names, 2);
    const problem = `No file of the library '${String(name)}' was found under ${this.roots.join(" or ")}`;
    const remedy = `${near ? `Did you mean '${near}'? ` : ""}If its files are new, call rescanRoot() first.`;
    throw new RequireError("LibraryDoesNotExistException", `${problem}. ${remedy}`, { library: name });
  }

  assertLoadable(name: string): void {
    this.assertExists(name);
    const mains = this.filesOf(name).filter(isMainFile);
    if (mains.length < 2) return;
    const message = `The library '${name}' has more than one main file: ${mains.join(" and ")}. Rename or remove one.`;
    throw new RequireError("LibraryLoadException", message, { library: name, file: mains[1] });
  }

  async #listed(): Promise<string[]> {
    const files: unknown = typeof this.#discovered === "function" ? await this.#discovered() : this.#discovered;
    if (!Array.isArray(files) || !files.every((file) => typeof file === "string")) {
      throw invalidOption("discovered", files, "Pass a list of paths, or a function that returns one");
    }
    const code = files.filter((file) => CODE_EXTENSIONS.includes(extname(file)));
    return [...new Set(code.map((file) => resolve(this.roots[0] ?? "", file)))];
  }
}
