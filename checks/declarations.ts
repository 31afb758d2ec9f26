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

const isOurs = (symbol: ts.Symbol | undefined, dir: string) =>
  symbol?.declarations?.some((node) => node.getSourceFile().fileName.startsWith(join(dir, "dist"))) ?? false;

/** Each export of the package, and each member of one as `Export.member`, with its type. */
function namesOf({ dir, entries }: Package): [name: string, type: ts.Type][] {
  return entries.flatMap(({ types }) =>
    exportsOf(types).flatMap(({ name, target, isValue }): [string, ts.Type][] => {
      const isType = (target.flags & ts.SymbolFlags.Type) !== 0;
      const holder = isType ? checker.getDeclaredTypeOfSymbol(target) : checker.getTypeOfSymbol(target);
      // An instance such as `log` has the members of an exported type, which are listed under that type.
      const isInstance =
        !isType &&
        (holder.aliasSymbol ?? holder.symbol)?.flags & ts.SymbolFlags.Type &&
        !holder.symbol.name.startsWith("__");
      const members = isInstance ? [] : holder.getProperties().filter((member) => isOurs(member, dir));
      const listed = members.map((one): [string, ts.Type] => [`${name}.${one.name}`, checker.getTypeOfSymbol(one)]);
      return isValue ? [[name, checker.getTypeOfSymbol(target)], ...listed] : listed;
    }),
  );
}

/** The public functions and methods that have a parameter for options. Error classes, which only carry theirs, are left out. */
export function takersOfOptions(one: Package): string[] {
  const takesOptions = ({ parameters }: ts.Signature) =>
    parameters.some(({ name }) => /options$|^\{|^__\d/i.test(name));
  const takers = namesOf(one).filter(([name, type]) => {
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    return !name.endsWith("Error") && signatures.some(takesOptions);
  });
  return [...new Set(takers.map(([name]) => name))];
}

/** The members of the `…ErrorCode` union that the package's main entry exports. */
export function errorCodes({ entries }: Package): string[] {
  const unions = exportsOf(entries[0]!.types).filter(({ name }) => name.endsWith("ErrorCode"));
  return unions.flatMap(({ target }) => {
    const type = checker.getDeclaredTypeOfSymbol(target);
    return (type.isUnion() ? type.types : [type]).flatMap((member) => (member.isStringLiteral() ? [member.value] : []));
  });
}
