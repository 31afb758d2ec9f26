import { join } from "node:path";
import ts from "typescript";
import { packages, userCompilerOptions, type Package } from "./workspace.js";

const program = ts.createProgram(
  packages.flatMap(({ entries }) => entries.map(({ types }) => types)),
  userCompilerOptions,
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

function exportsOf(types: string): { name: string; target: ts.Symbol; isValue: boolean }[] {
  const module = checker.getSymbolAtLocation(program.getSourceFile(types)!)!;
  return checker.getExportsOfModule(module).map((symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const isTypeOnly = symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    return { name: symbol.name, target, isValue: !isTypeOnly && (target.flags & ts.SymbolFlags.Value) !== 0 };
  });
}

/** The names that an entry's declarations offer as values. */
export function declaredValues(types: string): string[] {
  return exportsOf(types).flatMap(({ name, isValue }) => (isValue ? name : []));
}

/** What each entry exports, then every declaration that those reach. Sorted, so that moving code changes nothing. */
export function apiReport({ dir, entries }: Package): string {
  const lists = entries.map(({ specifier, types }) => {
    const names = exportsOf(types).map(({ name, target, isValue }) => {
      const kind = isValue ? "" : "type ";
      return `  ${kind}${target.name === name ? name : `${target.name} as ${name}`}`;
    });
    return `${specifier} exports\n${names.sort().join("\n")}`;
  });
  const declarations = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.startsWith(join(dir, "dist")))
    .flatMap((file) =>
      file.statements
        .filter((statement) => !ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement))
        .map((statement) => printer.printNode(ts.EmitHint.Unspecified, statement, file)),
    );
  return `${[...lists, ...declarations.sort()].join("\n\n")}\n`;
}

/** The members of the `…ErrorCode` union that the package's main entry exports. */
export function errorCodes({ entries }: Package): string[] {
  const unions = exportsOf(entries[0]!.types).filter(({ name }) => name.endsWith("ErrorCode"));
  return unions.flatMap(({ target }) => {
    const type = checker.getDeclaredTypeOfSymbol(target);
    return (type.isUnion() ? type.types : [type]).flatMap((member) => (member.isStringLiteral() ? [member.value] : []));
  });
}
