import { createRequire } from "node:module";
import { dirname, isAbsolute, join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { codeOf, importFile } from "@kc/internal";
import { Step } from "../step.js";
import { waitChain, whileWaiting } from "../waits.js";
import type { Compiler } from "./compile.js";
import { asEsModule, asImported } from "./interop.js";
import type { Mode, Resolver } from "./resolve.js";
import { readSource, realPath, type Sources } from "./source.js";

export interface Module {
  readonly filename: string;
  exports: unknown;
  /** Settles when its top-level code has run. */
  evaluated?: Promise<void> | void;
  readonly waitingFor: Module[];
}

export interface Toolchain {
  readonly compiler: Compiler;
  readonly resolver: Resolver;
}

/** Which files belong to a library, and who runs the others if Node cannot. */
export interface Boundary {
  readonly folders: readonly string[];
  readonly outside: ModuleGraph;
}

/** Node raises these before it runs any of a file, as for TypeScript that it cannot read. */
const NOT_FOR_NODE =
  /^(?:ERR_UNKNOWN_FILE|ERR_UNSUPPORTED|ERR_MODULE_NOT_FOUND|ERR_IMPORT_A|ERR_REQUIRE_ESM|MODULE_NOT_F)/;
const isNotForNode = (error: unknown) =>
  (error as Error | undefined)?.name === "SyntaxError" || NOT_FOR_NODE.test(codeOf(error) ?? "");

const toUrl = (id: string) => (isAbsolute(id) ? pathToFileURL(id).href : id);

/**
 * The modules of one version of one library. Dropping the graph drops them all. A graph without a boundary has the
 * files outside every library that Node cannot load, so that there is one copy of those too.
 */
export class ModuleGraph {
  readonly sources: Sources = new Map();
  readonly #modules = new Map<string, Module>();
  readonly #tools: Toolchain;
  /** Modules that are handed over, not looked for. */
  readonly #provided: ReadonlyMap<string, object>;
  readonly #folders: readonly string[];
  readonly #outside: ModuleGraph;

  constructor(tools: Toolchain, provided: ReadonlyMap<string, object>, boundary?: Boundary) {
    this.#tools = tools;
    this.#provided = provided;
    this.#folders = (boundary?.folders ?? []).flatMap((path) => [path, realPath(path)]).map((path) => join(path, sep));
    this.#outside = boundary?.outside ?? this;
  }

  async load(file: string): Promise<Module> {
    const module = this.#modules.get(file) ?? this.#start(file, "import");
    await module.evaluated;
    return module;
  }

  #start(file: string, mode: Mode, importer?: Module): Module {
    // Recorded first, so that a file which cannot be read is watched too.
    this.sources.set(file, undefined);
    const source = readSource(file);
    this.sources.set(file, source);
    const run = this.#tools.compiler.compile(file, source, mode, this.sources);
    const module: Module = { filename: file, exports: {}, waitingFor: [] };
    const resolve = (specifier: string, as: Mode) => this.#resolve(specifier, module, as).id;
    const require = Object.assign((specifier: string) => this.#require(specifier, module), {
      resolve: (specifier: string) => resolve(specifier, "require"),
    });
    const importMeta = {
      url: toUrl(file),
      filename: file,
      dirname: dirname(file),
      resolve: (specifier: string) => toUrl(resolve(specifier, "import")),
    };
    const importModule = (specifier: string) => this.#import(String(specifier), module);
    this.#modules.set(file, module);
    // The module's first import happens inside this call, and must already see who is waiting for it.
    importer?.waitingFor.push(module);
    try {
      const { exports } = module;
      const commonJs = [exports, require, module, file, dirname(file)] as const;
      module.evaluated = run.call(exports, ...commonJs, importModule, importMeta);
      // What is outside outlives a reload, which must be able to try it again.
      if (this.#outside === this) module.evaluated?.catch(() => this.#modules.delete(file));
    } catch (error) {
      this.#modules.delete(file);
      throw error;
    } finally {
      importer?.waitingFor.pop();
    }
    return module;
  }

  #resolve(specifier: string, importer: Module, mode: Mode) {
    return this.#tools.resolver.resolve(specifier, importer.filename, mode, this.sources);
  }

  #isHelper(id: string): boolean {
    return [id, realPath(id)].some((path) => this.#folders.some((folder) => path.startsWith(folder)));
  }

  async #import(specifier: string, importer: Module): Promise<unknown> {
    const provided = this.#provided.get(specifier);
    if (provided) return asEsModule(provided);
    const { id, isLocal } = this.#resolve(specifier, importer, "import");
    if (isLocal && this.#isHelper(id)) return this.#importOwn(id, importer);
    // It outlives this version, so what it registers as it loads does too.
    return Step.outside(async () => {
      try {
        if (/\.(json|node)$/.test(id)) return asImported(createRequire(importer.filename)(id));
        return asEsModule((await (isAbsolute(id) ? importFile(id) : import(id))) as object);
      } catch (error) {
        if (isLocal && isNotForNode(error)) return this.#outside.#importOwn(realPath(id), importer);
        throw error;
      }
    });
  }

  async #importOwn(file: string, importer: Module): Promise<unknown> {
    const module = this.#modules.get(file) ?? this.#start(file, "import", importer);
    // Files that import each other see the exports made so far, as in Node.
    if (!waitChain(module, importer)) await whileWaiting(importer, module, async () => module.evaluated);
    return asImported(module.exports);
  }

  #require(specifier: string, importer: Module): unknown {
    const provided = this.#provided.get(specifier);
    if (provided) return asEsModule(provided);
    const { id, isLocal } = this.#resolve(specifier, importer, "require");
    if (isLocal && this.#isHelper(id)) return this.#requireOwn(id);
    return Step.outside((): unknown => {
      try {
        return createRequire(importer.filename)(id);
      } catch (error) {
        if (isLocal && isNotForNode(error)) return this.#outside.#requireOwn(realPath(id));
        throw error;
      }
    });
  }

  #requireOwn(file: string): unknown {
    return (this.#modules.get(file) ?? this.#start(file, "require")).exports;
  }
}
