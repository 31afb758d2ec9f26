// tsup's declarations drop `type` from a class that is exported only as a type, so importing it as a value would
// compile and then fail. This puts it back, for the package in the working directory.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));

for (const { types, default: code } of Object.values(exports).filter((entry) => entry.types)) {
  const atRunTime = await import(pathToFileURL(code).href);
  /** @param {string} item Such as `Table`, `type Table` or `T as Table`. */
  const mark = (item) => (item.startsWith("type ") || item.replace(/.* as /, "") in atRunTime ? item : `type ${item}`);
  const declarations = readFileSync(types, "utf8");
  writeFileSync(
    types,
    declarations.replace(/^export \{ (.+) \}/gm, (_, list) => `export { ${list.split(", ").map(mark).join(", ")} }`),
  );
}
