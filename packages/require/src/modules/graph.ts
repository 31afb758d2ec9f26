import { createRequire } from "node:module";
import { dirname, isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { importFile } from "@kc/internal";
import { waitChain, whileWaiting } from "../waits.js";
import type { Compiler, Mode } from "./compile.js";
import { Decoration } from "./decoration.js";
import { asEsModule, asImported } from "./interop.js";
import type { Resolver } from "./resolve.js";
import { readSource, type Sources } from "./source.js";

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

const startDecoration = (...args: ConstructorParameters<typeof Decoration>) => new Decoration(...args);
const toUrl = (id: string) => (isAbsolute(id) ? pathToFileURL(id).href : id);

/** The modules of one version of one library. Dropping the graph drops them all. */
export class ModuleGraph {
  readonly sources: Sources = new Map();
  readonly #modules = new Map<string, Module>();
  readonly #tools: Toolchain;
  /** Modules that are handed over, not looked for. */
  readonly #provided: ReadonlyMap<string, object>;

  constructor(tools: Toolchain, provided: ReadonlyMap<string, object>) {
    this.#tools = tools;
    this.#provided = provided;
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
    const run = this.#tools.compiler.compile(file, source, mode);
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
      module.evaluated = run.call(exports, ...commonJs, importModule, importMeta, startDecoration);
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

  async #import(specifier: string, importer: Module): Promise<unknown> {
    const provided = this.#provided.get(specifier);
    if (provided) return asEsModule(provided);
    const { id, isHelper } = this.#resolve(specifier, importer, "import");
    if (!isHelper) {
      if (/\.(json|node)$/.test(id)) return asImported(createRequire(importer.filename)(id));
      return asEsModule((await (isAbsolute(id) ? importFile(id) : import(id))) as object);
    }
    const module = this.#modules.get(id) ?? this.#start(id, "import", importer);
    // Files that import each other see the exports made so far, as in Node.
    if (!waitChain(module, importer)) await whileWaiting(importer, module, async () => module.evaluated);
    return asImported(module.exports);
  }

  #require(specifier: string, importer: Module): unknown {
    const provided = this.#provided.get(specifier);
    if (provided) return asEsModule(provided);
    const { id, isHelper } = this.#resolve(specifier, importer, "require");
    if (!isHelper) return createRequire(importer.filename)(id);
    return (this.#modules.get(id) ?? this.#start(id, "require")).exports;
  }
}
