// Plugins for the Babel that is inside jiti, which comes without its types.
import type { SourceMap, SourceMapping } from "node:module";

/** jiti's name for what loads a static import. It serves `import()` too. */
export const IMPORT_NAME = "jitiImport";
export const IMPORT_META_NAME = "__importMeta";

interface Position {
  line: number;
  column: number;
}

interface Node {
  type: string;
  name?: string;
  loc?: { start: Position; end: Position } | null;
  source?: unknown;
  meta?: Node;
  body?: Node[];
  id?: Node | null;
  init?: Node | null;
  callee?: Node;
  arguments?: (Node & { value?: unknown })[];
}

interface Path {
  node: Node;
  scope: {
    bindings: Record<string, { kind: string; identifier: Node; constant: boolean }>;
    rename(from: string, to: string): void;
  };
  replaceWith(node: Node): void;
  traverse(visitor: Record<string, (path: Path) => void>): void;
}

/**
 * Imports and re-exports are moved to the top with their line numbers, so one that follows other code would push all
 * of that code below it.
 */
function unpinLateImports(body: Node[]): void {
  const firstCode = body.findIndex((statement) => !statement.source);
  if (firstCode < 0) return;
  for (const statement of body.slice(firstCode)) if (statement.source) statement.loc = null;
}

/** Runs before jiti's own plugins, which know only some uses of `import.meta`, and rename a parameter near `import()`. */
export const libraryPlugin = {
  visitor: {
    Program(program: Path): void {
      unpinLateImports(program.node.body!);
      program.traverse({
        MetaProperty(path) {
          if (path.node.meta?.name === "import") path.replaceWith({ type: "Identifier", name: IMPORT_META_NAME });
        },
        Import(path) {
          path.replaceWith({ type: "Identifier", name: IMPORT_NAME });
        },
      });
    },
  },
};

export const HAS_DECORATORS = "The file has decorators";

/** Stops at a decorator or an `accessor`, since jiti would compile every decorator in the experimental style. */
export const refuseDecorators = {
  manipulateOptions(_options: unknown, parser: { plugins: unknown[] }): void {
    const others = parser.plugins.filter((name) => name !== "decorators-legacy");
    parser.plugins = [...others, "decorators", "decoratorAutoAccessors"];
  },
  pre({ path: program }: { path: Path }): void {
    program.traverse({
      "Decorator|ClassAccessorProperty"() {
        throw new Error(HAS_DECORATORS);
      },
    });
  },
};

/** Code is printed in order, so the longest series of lines that is still in order is what can keep its numbers. */
function inOrder(lines: readonly (number | undefined)[]): number[] {
  interface Link {
    index: number;
    line: number;
    previous: Link | undefined;
  }
  const ends: Link[] = [];
  lines.forEach((line, index) => {
    if (line === undefined) return;
    const length = ends.findLastIndex((end) => end.line <= line) + 1;
    ends[length] = { index, line, previous: ends[length - 1] };
  });
  const kept = new Map<number, number>();
  for (let link = ends.at(-1); link; link = link.previous) kept.set(link.index, link.line);
  let last = 0;
  return lines.map((_, index) => (last = kept.get(index) ?? last));
}

/**
 * Gives esbuild's output the source's line numbers, since Node applies no source map to a `vm` script. It also gives
 * back the names of the parameters that esbuild has renamed, which calls by name need, and mends two
 * places where esbuild departs from tsc.
 */
export function restoreSource(code: string, map: SourceMap) {
  const entryAt = (line: number, column: number) => {
    const entry = map.findEntry(line, column) as Partial<SourceMapping> & { name?: string };
    return entry.generatedLine === line ? entry : undefined;
  };
  return {
    pre({ path: program }: { path: Path }): void {
      let unnamed: Node["arguments"];
      program.traverse({
        // The decorators of a class expression are told that it is `_this`, and only then is it given its name.
        CallExpression({ node: { callee, arguments: args } }) {
          if (callee?.name === "__decorateElement" && args![2]!.value === "_this") unnamed = args;
          else if (callee?.name === "__name" && unnamed) [unnamed[2], unnamed] = [{ ...args![1]! }, undefined];
        },
        Function({ scope }) {
          for (const [name, { kind, identifier }] of Object.entries(scope.bindings)) {
            const { line, column } = identifier.loc!.start;
            const original = entryAt(line - 1, column)?.name;
            if (kind === "param" && original && name.startsWith(original)) scope.rename(name, original);
          }
        },
        // In `let _A = class _A`, the class's own code would go on seeing itself after a decorator has replaced it.
        VariableDeclarator({ node: { id, init }, scope }) {
          const name = init?.type === "ClassExpression" ? init.id?.name : undefined;
          if (name?.startsWith("_") && name === id?.name && !scope.bindings[name]?.constant) init!.id = null;
        },
      });
      const lineOf = (text: string, line: number) =>
        /__decorat|__runInitializers/.test(text) ? undefined : entryAt(line, text.length)?.originalLine;
      const lines = inOrder(code.split("\n").map(lineOf));
      const moved = ({ line }: Position) => ({ line: lines[line - 1]! + 1, column: 0 });
      program.traverse({
        enter({ node }) {
          node.loc &&= { start: moved(node.loc.start), end: moved(node.loc.end) };
        },
      });
    },
  };
}
