import { join } from "node:path";
import ts from "typescript";
import { readJson, userCompilerOptions, type Manifest } from "../workspace.js";

/**
 * All that a program can name in a built package, one line each: its exports, their members, and the texts in a union
 * such as the error codes. The lines of a release must all be among today's.
 */
export function surfaceOf(dir: string): string[] {
  const manifest = readJson<Manifest>(dir, "package.json");
  const entries = Object.entries(manifest.exports).flatMap(([subpath, target]) => {
    if (typeof target === "string") return [];
    const types = target.types as string | { require: string };
    return [
      {
        specifier: manifest.name + subpath.slice(1),
        path: join(dir, typeof types === "string" ? types : types.require),
      },
    ];
  });
  const program = ts.createProgram(
    entries.map(({ path }) => path),
    userCompilerOptions,
  );
  const checker = program.getTypeChecker();

  function membersOf(type: ts.Type): string[] {
    if (type.isStringLiteral()) return [JSON.stringify(type.value)];
    if (type.isUnion()) return type.types.flatMap(membersOf);
    const isPublic = ({ name, declarations = [] }: ts.Symbol) =>
      !/^(#|__@)/.test(name) &&
      !declarations.some((node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private);
    return type
      .getProperties()
      .filter(isPublic)
      .map(({ name }) => name);
  }

  return entries.flatMap(({ specifier, path }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(path)!)!;
    return checker.getExportsOfModule(module).flatMap((symbol) => {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const isValue =
        target.flags & ts.SymbolFlags.Value && !symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
      const describe = (kind: string, type: ts.Type) =>
        ["", ...membersOf(type).map((member) => ` has ${member}`)].map(
          (rest) => `${specifier}: ${kind} ${symbol.name}${rest}`,
        );
      return [
        ...(isValue ? describe("value", checker.getTypeOfSymbol(target)) : []),
        ...(target.flags & ts.SymbolFlags.Type ? describe("type", checker.getDeclaredTypeOfSymbol(target)) : []),
      ];
    });
  });
}
