import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";
import { examplesOf, packages, root, userCompilerOptions } from "./workspace.js";

/** The manual's pages in a checkout. */
export function pagesIn(checkout: string): string[] {
  const folders = [".", "docs", "apps/demo", ...packages.map(({ folder }) => `packages/${folder}`)];
  return folders.flatMap((folder) =>
    readdirSync(join(checkout, folder))
      .filter((name) => name.endsWith(".md") && name !== "CHANGELOG.md")
      .map((name) => join(checkout, folder, name)),
  );
}

/** Compiles the TypeScript examples of these pages against the built packages, and returns the problems. */
export function compileExamples(pages: readonly string[]): string[] {
  // The demo depends on every package, so a file placed there can import them all.
  const examples = new Map(
    pages
      .flatMap((page) => examplesOf(page).map((example) => ({ ...example, page: relative(root, page) })))
      .map((example, index) => [join(root, "apps", "demo", `example-${index}.mts`), example]),
  );
  const host = ts.createCompilerHost(userCompilerOptions);
  host.readFile = (path) => examples.get(path)?.code ?? ts.sys.readFile(path);
  const program = ts.createProgram([...examples.keys()], userCompilerOptions, host);

  return ts.getPreEmitDiagnostics(program).map(({ file, start = 0, messageText }) => {
    const example = file && examples.get(file.fileName);
    const place = example && `${example.page}:${example.line + file.getLineAndCharacterOfPosition(start).line}`;
    return `${place ?? file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
}
