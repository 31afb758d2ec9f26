import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

test("args are typed by func, and a job has exactly one timing", () => {
  const program = ts.createProgram([join(import.meta.dirname, "testing", "typed-arguments.ts")], {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    // The default adds the browser's declarations, which are slow to parse.
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
    skipLibCheck: true,
    paths: {
      "@kc/ns": [join(import.meta.dirname, "../../ns/src/index.ts")],
      "@kc/log": [join(import.meta.dirname, "../../log/src/basic/index.ts")],
    },
  });
  const problems = program.getSemanticDiagnostics(program.getSourceFile(program.getRootFileNames()[0]));
  const lines = problems.map(
    ({ file, start }) => file!.text.split("\n")[file!.getLineAndCharacterOfPosition(start!).line],
  );
  expect(lines).toEqual([]);
});
