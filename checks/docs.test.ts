import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { compileExamples, pagesIn } from "./examples.js";
import { examplesOf, packages, root } from "./workspace.js";

const pages = pagesIn(root);

test("every TypeScript example compiles against the built packages", { timeout: 300_000 }, () => {
  expect(pages.flatMap(examplesOf).length).toBeGreaterThan(packages.length);
  expect(compileExamples(pages)).toEqual([]);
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
