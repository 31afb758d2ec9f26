import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { examplesOf, packages, root, userCompilerOptions } from "./workspace.js";

const folders = [root, join(root, "docs"), join(root, "apps", "demo"), ...packages.map(({ dir }) => dir)];
const pages = folders.flatMap((dir) =>
  readdirSync(dir)
    .filter((name) => name.endsWith(".md") && name !== "CHANGELOG.md")
    .map((name) => join(dir, name)),
);

test("every TypeScript example compiles against the built packages", { timeout: 300_000 }, () => {
  // The demo depends on every package, so a file placed there can import them all.
  const examples = new Map(
    pages
      .flatMap((page) => examplesOf(page).map((example) => ({ ...example, page: relative(root, page) })))
      .map((example, index) => [join(root, "apps", "demo", `example-${index}.mts`), example]),
  );
  const host = ts.createCompilerHost(userCompilerOptions);
  host.readFile = (path) => examples.get(path)?.code ?? ts.sys.readFile(path);
  const program = ts.createProgram([...examples.keys()], userCompilerOptions, host);

  const problems = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const example = examples.get(file?.fileName);
    const place = example && `${example.page}:${example.line + file.getLineAndCharacterOfPosition(start).line}`;
    return `${place ?? file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
  expect(examples.size).toBeGreaterThan(packages.length);
  expect(problems).toEqual([]);
});

function anchorsOf(page) {
  const headings = [...readFileSync(page, "utf8").matchAll(/^#+ (.+)$/gm)];
  return headings.map(([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

test("every link between pages leads to a file and a heading that exist", () => {
  const broken = pages.flatMap((page) => {
    const prose = readFileSync(page, "utf8").replace(/```.*?```|`[^`\n]*`/gs, "");
    return [...prose.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      const works = existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
      return works ? [] : [`${relative(root, page)}: ${link}`];
    });
  });
  expect(broken).toEqual([]);
});
