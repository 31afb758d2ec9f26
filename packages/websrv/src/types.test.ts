import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

test("the compiler checks results, return types and the principal of a public endpoint", () => {
  const source = (path) => [join(import.meta.dirname, "../..", path)];
  const program = ts.createProgram([join(import.meta.dirname, "testing", "typed-endpoints.ts")], {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    types: ["node"],
    skipLibCheck: true,
    paths: {
      "@kc/ns": source("ns/src/index.ts"),
      "@kc/log": source("log/src/index.ts"),
      "@kc/kdb": source("kdb/src/index.ts"),
    },
  });
  const problems = program.getSemanticDiagnostics(program.getSourceFile(program.getRootFileNames()[0]));
  const describe = ({ file, start, messageText }) =>
    `${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  expect(problems.map(describe)).toEqual([]);
});
