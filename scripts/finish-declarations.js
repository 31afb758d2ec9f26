// Completes the declarations that tsup wrote for the package in the working directory.
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));

for (const { types, import: modules, default: commonJs } of Object.values(exports).filter((entry) => entry.types)) {
  // tsup drops `type` from a class that is exported only as a type, so importing it would compile and then fail.
  const atRunTime = await import(pathToFileURL(modules).href);
  /** @param {string} item Such as `Table`, `type Table` or `T as Table`. */
  const mark = (item) => (item.startsWith("type ") || item.replace(/.* as /, "") in atRunTime ? item : `type ${item}`);
  const declarations = readFileSync(types.require, "utf8");
  writeFileSync(
    types.require,
    declarations.replace(/^export \{ (.+) \}/gm, (_, list) => `export { ${list.split(", ").map(mark).join(", ")} }`),
  );
  // A class that is declared twice would be two types, so both formats share one set of declarations.
  writeFileSync(types.default, `export * from "./${basename(commonJs)}";\n`);
}
