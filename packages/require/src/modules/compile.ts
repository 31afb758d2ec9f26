import { dirname } from "node:path";
import { Script } from "node:vm";
import { messageOf } from "@kc/internal";
import type { Jiti } from "jiti";
import { IMPORT_META_NAME, IMPORT_NAME, libraryPlugin } from "./babel-plugin.js";
import { DECORATION_NAME, decoratorPlugin } from "./decorator-plugin.js";
import { SourceError } from "./source.js";
import type { TransformCache } from "./transform-cache.js";
import { usesExperimentalDecorators } from "./tsconfig.js";

/** Runs a file's code. Each call makes a new instance of the module. */
export type ModuleFunction = (
  exports: unknown,
  require: (specifier: string) => unknown,
  module: { exports: unknown },
  filename: string,
  dirname: string,
  importModule: (specifier: string) => Promise<unknown>,
  importMeta: object,
  startDecoration: unknown,
) => Promise<void> | void;

/** How a file was asked for. Only one that is imported may use top-level `await`. */
export type Mode = "import" | "require";

const PARAMETERS = `exports, require, module, __filename, __dirname, ${IMPORT_NAME}, ${IMPORT_META_NAME}, ${DECORATION_NAME}`;

/** A quick test that spares most files the search for a tsconfig.json. */
const MAY_HAVE_DECORATORS = /(?<!['"])@/;
const STANDARD_DECORATORS = decoratorPlugin(true);
const EXPERIMENTAL_DECORATORS = decoratorPlugin(false);

const isTypeScript = (file: string) => /\.[cm]?ts$/.test(file);

/** jiti reports a failure by returning this, followed by JSON. */
const FAILURE_PREFIX = "exports.__JITI_ERROR__ = ";

/** Node's own loaders never forget a module, so code runs in a `vm` wrapper, which is collected like any function. */
export class Compiler {
  /** The newest text of each file, so that a reload transforms only what changed. */
  readonly #latest = new Map<string, { source: string; variant: string; run: ModuleFunction }>();
  readonly #jiti: Jiti;
  readonly #cache: TransformCache | undefined;

  constructor(jiti: Jiti, cache: TransformCache | undefined) {
    this.#cache = cache;
    this.#jiti = jiti;
  }

  compile(file: string, source: string, mode: Mode): ModuleFunction {
    const isExperimental =
      isTypeScript(file) && MAY_HAVE_DECORATORS.test(source) && usesExperimentalDecorators(dirname(file));
    const variant = isExperimental ? `${mode} experimental` : mode;
    const latest = this.#latest.get(file);
    if (latest?.source === source && latest.variant === variant) return latest.run;
    const transform = () => this.#transformInEitherStyle(file, source, mode, isExperimental);
    const run = file.endsWith(".json")
      ? jsonModule(file, source)
      : wrap(file, this.#cache?.get(`${variant} ${file}`, source, transform) ?? transform(), mode);
    this.#latest.set(file, { source, variant, run });
    return run;
  }

  #transformInEitherStyle(file: string, source: string, mode: Mode, isExperimental: boolean): string {
    try {
      return this.#transform(file, source, mode, isExperimental);
    } catch (error) {
      // Only experimental decorators can stand on a parameter, so such a file needs no tsconfig.json to say so.
      if (isExperimental || !/decorate parameters/.test(messageOf(error)) || !isTypeScript(file)) throw error;
      return this.#transform(file, source, mode, true);
    }
  }

  #transform(file: string, source: string, mode: Mode, isExperimental: boolean): string {
    const code = this.#jiti.transform({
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
        plugins: [libraryPlugin, isExperimental ? EXPERIMENTAL_DECORATORS : STANDARD_DECORATORS],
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
    const line = /^.*:(\d+)\n/.exec((error as Error).stack ?? "")?.[1];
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
