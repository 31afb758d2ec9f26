import { join } from "node:path";
import { tempDir, writeFiles } from "../../test-support/temp.js";
import { examplesOf, root, type Package } from "../workspace.js";
import { run } from "./commands.js";

/** An empty project outside the checkout, with `specs` installed. */
export async function installInEmptyProject(specs: string[], npmrc = ""): Promise<string> {
  const dir = tempDir({ "package.json": '{ "private": true }', ".npmrc": npmrc });
  await run(dir, ["npm", "install", "--no-audit", "--no-fund", ...specs]);
  return dir;
}

/** The same program for CommonJS, where `await` needs a function around it. tsc turns the imports into `require`. */
function asCommonJs(code: string): string {
  const imports = /^import\s[^;]*;/gm;
  return `${code.match(imports)!.join("\n")}\nvoid (async () => {\n${code.replace(imports, "")}\n})();\n`;
}

/** Compiles the README's first example as an ES module and as CommonJS, runs both, and returns what each printed. */
export async function runFirstExample(project: string, { dir, entries }: Package): Promise<string[]> {
  const { code } = examplesOf(join(dir, "README.md"))[0]!;
  // Every entry is imported as well, so that its declarations are checked and it loads without optional peers.
  const everyEntry = entries.map(({ specifier }) => `import "${specifier}";\n`).join("");
  const compilerOptions = {
    strict: true,
    target: "es2023",
    module: "nodenext",
    types: ["node"],
    typeRoots: [join(root, "node_modules", "@types")],
  };
  writeFiles(project, {
    "example.mts": everyEntry + code,
    "example.cts": asCommonJs(everyEntry + code),
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["example.mts", "example.cts"] }),
  });
  await run(project, [join(root, "node_modules", ".bin", "tsc")]);
  return [await run(project, [process.execPath, "example.mjs"]), await run(project, [process.execPath, "example.cjs"])];
}
