import { SourceMap, type SourceMapPayload } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { messageOf } from "@kc/internal";
import type { TransformFailure } from "esbuild";
import type { Dependencies } from "../dependencies.js";
import {
  HAS_DECORATORS,
  IMPORT_META_NAME,
  IMPORT_NAME,
  libraryPlugin,
  refuseDecorators,
  restoreSource,
} from "./babel-plugin.js";
import type { Mode, Resolver } from "./resolve.js";
import { SourceError, tryReadSource, type Sources } from "./source.js";
import type { TransformCache } from "./transform-cache.js";

/** Runs a file's code. Each call makes a new instance of the module. */
export type ModuleFunction = (
  exports: unknown,
  require: (specifier: string) => unknown,
  module: { exports: unknown },
  filename: string,
  dirname: string,
  importModule: (specifier: string) => Promise<unknown>,
  importMeta: object,
) => Promise<void> | void;

const PARAMETERS = `exports, require, module, __filename, __dirname, ${IMPORT_NAME}, ${IMPORT_META_NAME}`;

/** A quick test that spares most files the search for a tsconfig.json. */
const MAY_HAVE_DECORATORS = /(?<!['"])@/;

/** What tsconfig.json says about decorators, or why it cannot be read. */
interface Style {
  experimentalDecorators?: boolean;
  emitDecoratorMetadata?: boolean;
  useDefineForClassFields?: boolean;
  problem?: string;
}

const ESBUILD_OPTIONS = {
  target: "node20",
  keepNames: true,
  sourcemap: true,
  // Static members then run after the class's decorators, as they do with tsc.
  supported: { "class-static-field": false, "class-static-blocks": false },
};

const isTypeScript = (file: string) => /\.[cm]?ts$/.test(file);

/** jiti reports a failure by returning this, followed by JSON. */
const FAILURE_PREFIX = "exports.__JITI_ERROR__ = ";

/** Node's own loaders never forget a module, so code runs in a `vm` wrapper, which is collected like any function. */
export class Compiler {
  /** The newest text of each file, so that a reload transforms only what changed. */
  readonly #latest = new Map<string, { source: string; variant: string; run: ModuleFunction }>();
  readonly #dependencies: Dependencies;
  readonly #resolver: Resolver;
  readonly #cache: TransformCache | undefined;

  constructor(dependencies: Dependencies, resolver: Resolver, cache: TransformCache | undefined) {
    this.#dependencies = dependencies;
    this.#resolver = resolver;
    this.#cache = cache;
  }

  /** A tsconfig.json that may matter goes into `sources`. */
  compile(file: string, source: string, mode: Mode, sources: Sources): ModuleFunction {
    const style = isTypeScript(file) && MAY_HAVE_DECORATORS.test(source) ? this.#styleOf(file, sources) : {};
    const variant = `${mode} ${JSON.stringify(style)}`;
    const latest = this.#latest.get(file);
    if (latest?.source === source && latest.variant === variant) return latest.run;
    const transform = () => this.#transform(file, source, mode, style);
    const run = file.endsWith(".json")
      ? jsonModule(file, source)
      : wrap(file, this.#cache?.get(`${variant} ${file}`, source, transform) ?? transform(), mode);
    this.#latest.set(file, { source, variant, run });
    return run;
  }

  #styleOf(file: string, sources: Sources): Style {
    try {
      const found = this.#dependencies.getTsconfig(dirname(file));
      if (found) sources.set(found.path, tryReadSource(found.path));
      const { experimentalDecorators, emitDecoratorMetadata, useDefineForClassFields } =
        found?.config.compilerOptions ?? {};
      return { experimentalDecorators, emitDecoratorMetadata, useDefineForClassFields };
    } catch (error) {
      return { problem: messageOf(error) };
    }
  }

  #transform(file: string, source: string, mode: Mode, style: Style): string {
    // esbuild cannot emit the types of parameters, and jiti can.
    const isForJiti = style.experimentalDecorators && style.emitDecoratorMetadata;
    try {
      return this.#toCommonJs(file, source, mode, isForJiti ? [] : [refuseDecorators]);
    } catch (error) {
      const message = messageOf(error);
      if (!message.includes(HAS_DECORATORS) && !message.includes("decorate parameters")) throw error;
    }
    const { code, map } = this.#lowerDecorators(file, source, style);
    return this.#toCommonJs(file, code, mode, [
      restoreSource(code, new SourceMap(JSON.parse(map) as SourceMapPayload)),
    ]);
  }

  #lowerDecorators(file: string, source: string, { problem, ...compilerOptions }: Style) {
    if (problem)
      throw new SourceError(`The style of its decorators is in a tsconfig.json that fails: ${problem}`, file);
    const esbuild = this.#resolver.requireEsbuild(file);
    try {
      const loader = isTypeScript(file) ? "ts" : "js";
      const tsconfigRaw = { compilerOptions };
      return esbuild.transformSync(source, { loader, tsconfigRaw, ...ESBUILD_OPTIONS });
    } catch (error) {
      const [first] = (error as Partial<TransformFailure>).errors ?? [];
      throw first ? new SourceError(first.text, file, first.location?.line) : error;
    }
  }

  #toCommonJs(file: string, source: string, mode: Mode, plugins: object[]): string {
    const code = this.#dependencies.jiti.transform({
      source,
      filename: file,
      ts: isTypeScript(file),
      async: mode === "import",
      retainLines: true,
      interopDefault: true,
      babel: {
        sourceType: /\.(m[jt]s|ts)$/.test(file) ? "module" : "unambiguous",
        parserOpts: { allowReturnOutsideFunction: true },
        // A comment that Babel moves along with a declaration can push code down a line.
        comments: false,
        plugins: [...plugins, libraryPlugin],
      },
    });
    if (!code.startsWith(FAILURE_PREFIX)) return code;
    const { message, line } = JSON.parse(code.slice(FAILURE_PREFIX.length)) as { message: string; line: number };
    throw new SourceError(message.split("\n", 1).join().trim(), file, line || undefined);
  }
}

function wrap(file: string, code: string, mode: Mode): ModuleFunction {
  const wrapper = `(${mode === "import" ? "async " : ""}function (${PARAMETERS}) {${code}\n})`;
  try {
    // The offset hides the bracket, so that top-level code starts at 1:1 in a stack, as it does in any module.
    return new Script(wrapper, { filename: file, columnOffset: -1 }).runInThisContext() as ModuleFunction;
  } catch (error) {
    const line = /^\d+/.exec((error as Error).stack?.slice(file.length + 1) ?? "")?.[0];
    throw new SourceError(messageOf(error), file, line ? Number(line) : undefined);
  }
}

function jsonModule(file: string, source: string): ModuleFunction {
  return (_exports, _require, module) => {
    try {
      module.exports = JSON.parse(source);
    } catch (error) {
      const position = /at position (\d+)/.exec(messageOf(error))?.[1];
      const line = position ? source.slice(0, Number(position)).split("\n").length : undefined;
      throw new SourceError(messageOf(error), file, line);
    }
  };
}
