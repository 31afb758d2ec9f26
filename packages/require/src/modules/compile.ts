import { Script } from "node:vm";
import type { Jiti } from "jiti";
import { messageOf } from "../errors.js";
import { importMetaName, importName, libraryPlugin } from "./babel-plugin.js";
import { SourceError } from "./source.js";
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

/** How a file was asked for. Only one that is imported may use top-level `await`. */
export type Mode = "import" | "require";

const parameters = `exports, require, module, __filename, __dirname, ${importName}, ${importMetaName}`;

/** jiti reports a failure by returning this, followed by JSON. */
const failurePrefix = "exports.__JITI_ERROR__ = ";

/** Node's own loaders never forget a module, so code runs in a `vm` wrapper, which is collected like any function. */
export class Compiler {
  /** The newest text of each file, so that a reload transforms only what changed. */
  readonly #latest = new Map<string, { source: string; mode: Mode; run: ModuleFunction }>();
  readonly #jiti: Jiti;
  readonly #cache: TransformCache | undefined;

  constructor(jiti: Jiti, cache: TransformCache | undefined) {
    this.#cache = cache;
    this.#jiti = jiti;
  }

  compile(file: string, source: string, mode: Mode): ModuleFunction {
    const latest = this.#latest.get(file);
    if (latest?.source === source && latest.mode === mode) return latest.run;
    const transform = () => this.#transform(file, source, mode);
    const run = file.endsWith(".json")
      ? jsonModule(file, source)
      : wrap(file, this.#cache?.get(`${mode} ${file}`, source, transform) ?? transform(), mode);
    this.#latest.set(file, { source, mode, run });
    return run;
  }

  #transform(file: string, source: string, mode: Mode): string {
    const code = this.#jiti.transform({
      source,
      filename: file,
      ts: /\.[cm]?ts$/.test(file),
      async: mode === "import",
      retainLines: true,
      interopDefault: true,
      babel: {
        sourceType: /\.(m[jt]s|ts)$/.test(file) ? "module" : "unambiguous",
        parserOpts: { allowReturnOutsideFunction: true },
        // A comment that Babel moves along with a declaration can push code down a line.
        comments: false,
        plugins: [libraryPlugin],
      },
    });
    if (!code.startsWith(failurePrefix)) return code;
    const { message, line } = JSON.parse(code.slice(failurePrefix.length)) as { message: string; line: number };
    throw new SourceError(message.split("\n", 1).join().trim(), file, line || undefined);
  }
}

function wrap(file: string, code: string, mode: Mode): ModuleFunction {
  const wrapper = `(${mode === "import" ? "async " : ""}function (${parameters}) {${code}\n})`;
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
