import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

test("the compiler refuses a misspelt field of register, and takes a whole token reply", () => {
  const path = join(import.meta.dirname, "outgoing", "testing", "typed-info.ts");
  const program = ts.createProgram([path], {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
    skipLibCheck: true,
  });
  const problems = program.getSemanticDiagnostics(program.getSourceFile(path));
  expect(problems.map(({ file, start }) => file!.getLineAndCharacterOfPosition(start!).line + 1)).toEqual([]);
});
