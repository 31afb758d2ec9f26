import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { faultOfPattern } from "./growth/pattern.js";
import ts from "typescript";
import { expect, test } from "vitest";
import { packages, root } from "./workspace.js";

const FOLDERS = [
  ...packages.map(({ folder }) => `packages/${folder}/src`),
  "packages/internal/src",
  "apps/demo/src",
  "apps/demo/libs",
];

function patternsIn(path) {
  const found = [];
  const visit = (node) => {
    if (ts.isRegularExpressionLiteral(node)) found.push(node.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest));
  return found.map((text) => ({ source: text.slice(1, text.lastIndexOf("/")), flags: text.split("/").at(-1) }));
}

test.each(FOLDERS)("no pattern in %s is worse than linear on any text", async (folder) => {
  const files = readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts") && !/\.test\.ts$|testing\//.test(name))
    .map((name) => join(root, folder, name));
  const faults = [];
  for (const path of files) {
    for (const pattern of patternsIn(path)) {
      const fault = await faultOfPattern(pattern);
      if (fault) faults.push(`${relative(root, path)}: ${fault}`);
    }
  }
  expect(files).not.toEqual([]);
  expect(faults).toEqual([]);
});
