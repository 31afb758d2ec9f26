import { join } from "node:path";
import ts from "typescript";
import { root } from "../workspace.js";

/** Compiles an app of another checkout against this checkout's built packages, and returns the problems. */
export function compileApp(checkout: string, name: string): string[] {
  const dir = join(checkout, "apps", name);
  const config: unknown = ts.readConfigFile(join(dir, "tsconfig.json"), (path) => ts.sys.readFile(path)).config;
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, dir);
  const host = ts.createCompilerHost(options);
  host.resolveModuleNameLiterals = (literals, importer, redirect, _, file) =>
    literals.map((literal) => {
      const { text } = literal;
      const mode = ts.getModeForUsageLocation(file, literal, options);
      const from = text.startsWith("@kc/") ? join(root, "apps", name, "importer.ts") : importer;
      return ts.resolveModuleName(text, from, options, host, undefined, redirect, mode);
    });
  const program = ts.createProgram(fileNames, options, host);
  if (!program.getSourceFile(join(root, "packages", "websrv", "dist", "index.d.ts"))) {
    throw new Error(`The app ${name} was not compiled against this checkout's packages.`);
  }
  return ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
}
