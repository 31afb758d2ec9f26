import type { Node, Path } from "./babel.js";

/** jiti's name for what loads a static import. It serves `import()` too. */
export const IMPORT_NAME = "jitiImport";
export const IMPORT_META_NAME = "__importMeta";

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
    Program(program: Path<{ body: Node[] }>): void {
      unpinLateImports(program.node.body);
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
