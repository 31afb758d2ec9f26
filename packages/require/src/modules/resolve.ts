import { realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Jiti } from "jiti";
import { resolveImports, type PathConditionsMap } from "resolve-pkg-maps";
import { ownFile } from "../dependencies.js";
import { RequireError } from "../errors.js";
import { CODE_EXTENSIONS, isFile, tryReadSource, type Sources } from "./source.js";

/** How a file was asked for. Only one that is imported may use top-level `await`. */
export type Mode = "import" | "require";

export interface Resolved {
  /** A path, or the name of a built-in module. */
  readonly id: string;
  /** It is code or JSON of the project's own, and no part of a package. */
  readonly isLocal: boolean;
}

const EXTENSIONS = [...CODE_EXTENSIONS, ".json"];

function isPath(specifier: string): boolean {
  return /^(\.\.?([\\/]|$)|file:)/.test(specifier) || isAbsolute(specifier);
}

/** The files that a path may mean. TypeScript has `./x.js` stand for `./x.ts`. */
function candidatesFor(path: string): string[] {
  return [
    path,
    path.replace(/\.([cm]?)js$/, ".$1ts"),
    ...EXTENSIONS.map((extension) => path + extension),
    ...EXTENSIONS.map((extension) => join(path, `index${extension}`)),
  ];
}

/** What the nearest package.json maps a `#name` to. Node would read that file only once, and name no missing target. */
function mappedImport(specifier: string, importer: string, mode: Mode, sources: Sources): [string, string] {
  for (let folder = dirname(importer); ; folder = dirname(folder)) {
    const manifest = join(folder, "package.json");
    const text = tryReadSource(manifest);
    sources.set(manifest, text);
    if (text !== undefined) {
      const { imports = {} } = JSON.parse(text) as { imports?: PathConditionsMap };
      const [target] = resolveImports(imports, specifier, ["node", mode]);
      if (target) return [target, manifest];
    }
    if (text !== undefined || folder === dirname(folder))
      throw notFound(`Cannot find '${specifier}' in the imports of a package.json`);
  }
}

function entryScript(): string[] {
  try {
    // A command is usually a link into its package, and `node app` may leave out the extension.
    return [realpathSync(createRequire(ownFile()).resolve(process.argv[1] ?? ""))];
  } catch {
    return [];
  }
}

function notFound(message: string, cause?: unknown): Error {
  return Object.assign(new Error(message, cause ? { cause } : undefined), { code: "MODULE_NOT_FOUND" });
}

export class Resolver {
  readonly #jiti: Jiti;
  /** Files from which the application's packages can be seen. Under pnpm, no one of them sees all. */
  readonly #host: readonly string[];

  constructor(jiti: Jiti, roots: readonly string[]) {
    this.#jiti = jiti;
    const folders = [process.cwd(), ...roots.map((root) => realpathSync(root))];
    this.#host = [...entryScript(), ownFile(), ...folders.map((dir) => join(dir, "index.js"))];
  }

  /** Paths that were tried in vain go into `sources`, because creating one of them changes the result. */
  resolve(specifier: string, importer: string, mode: Mode, sources: Sources): Resolved {
    const [target, from] = specifier.startsWith("#")
      ? mappedImport(specifier, importer, mode, sources)
      : [specifier, importer];
    if (isBuiltin(target)) return { id: target, isLocal: false };
    if (!isPath(target)) return { id: this.#findPackage(target, from, mode), isLocal: false };
    const id = this.#findFile(target, from, sources);
    return { id, isLocal: !relative(importer, id).split(sep).includes("node_modules") && !id.endsWith(".node") };
  }

  /** It is found as a library's own packages are, so a bundler does not take it in. */
  requireEsbuild(file: string): typeof import("esbuild") {
    try {
      return createRequire(file)(this.#findPackage("esbuild", file, "require")) as typeof import("esbuild");
    } catch (cause) {
      const message = "Its decorators need esbuild. Run: npm install esbuild";
      throw new RequireError("MissingDependencyException", message, { cause });
    }
  }

  #findFile(specifier: string, importer: string, sources: Sources): string {
    const path = specifier.startsWith("file:") ? fileURLToPath(specifier) : resolve(importer, "..", specifier);
    for (const candidate of candidatesFor(path)) {
      if (isFile(candidate)) return candidate;
      sources.set(candidate, undefined);
    }
    throw notFound(`Cannot find '${specifier}': there is no such file as ${path}`);
  }

  #findPackage(specifier: string, importer: string, mode: Mode): string {
    // Our own packages hold state and define classes, so the application's copy comes before one beside the library.
    const origins = specifier.startsWith("@kc/") ? [...this.#host, importer] : [importer, ...this.#host];
    let firstFailure: unknown;
    for (const origin of origins) {
      try {
        // The CommonJS build, which Jest runs, can only require. The build writes its format in place of this variable.
        if (mode === "require" || process.env.KC_BUILD_FORMAT === "cjs")
          return createRequire(origin).resolve(specifier);
        return fileURLToPath(this.#jiti.esmResolve(specifier, { parentURL: pathToFileURL(origin).href }));
      } catch (error) {
        firstFailure ??= error;
      }
    }
    throw notFound(`Cannot find '${specifier}'. Install it beside the library or in the application`, firstFailure);
  }
}
