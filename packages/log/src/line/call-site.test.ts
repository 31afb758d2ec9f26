import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";
import { writeFiles } from "#test-support/temp.js";
import { node, project, script } from "../testing/child.js";

const feed = `import { createLogger } from "@kc/log";

interface Venue {
  name: string;
}

type Unused = Venue[];

const log = createLogger({ format: "%T %m" });
export function connect(venue: Venue): void {
  // The next line is line 12.
  log.info("Connecting to {}", venue.name);
}
connect({ name: "LSE" });
log.child({}).info("ready");
`;
const expected = "[./src/feed.ts:connect(10):12] Connecting to LSE\n[./src/feed.ts:top-level(1):15] ready\n";

function compiled(options) {
  const dir = project({ "package.json": '{ "type": "module" }', "src/feed.ts": feed });
  const settings = { noResolve: true, noLib: true, types: [], rootDir: join(dir, "src"), outDir: join(dir, "dist") };
  ts.createProgram([join(dir, "src/feed.ts")], { ...settings, module: ts.ModuleKind.ESNext, ...options }).emit();
  expect(readFileSync(join(dir, "dist/feed.js"), "utf8").split("\n")[11] ?? "").not.toContain("Connecting");
  return dir;
}

test.each([
  ["a map file", { sourceMap: true }],
  ["an inline map", { inlineSourceMap: true }],
])("the source pattern names the TypeScript line of compiled code, with %s", async (_, options) => {
  expect((await node(compiled(options), ["--enable-source-maps", "dist/feed.js"])).stdout).toBe(expected);
});

test.each(["module", "commonjs"])("the source pattern names it under tsx, in a package of type %s", async (type) => {
  const dir = project({ "package.json": JSON.stringify({ type }), "src/feed.ts": feed });
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
  const { stdout } = await node(dir, ["--import", tsx, "src/feed.ts"]);
  expect(stdout.split("\n")[0]).toBe(expected.split("\n")[0]);
  expect(stdout).toMatch(/:15\] ready\n$/);
});

test("%T names the compiled file when its map is damaged", async () => {
  const dir = compiled({ sourceMap: true });
  writeFiles(dir, { "dist/feed.js.map": "{" });
  expect((await node(dir, ["--enable-source-maps", "dist/feed.js"])).stdout).toMatch(
    /^\[\.\/dist\/feed\.js:connect\(3\):5\] Connecting/,
  );
});

test("-e adds %T to the default line, and other errors' stacks are unchanged", async () => {
  const dir = script(`const stack = () => new Error("x").stack.replace(/:\\d+:\\d+/g, "");
    const before = stack();
    [1].forEach(() => log.debug("here"));
    log.debug("same: {}", before === stack());`);
  const { stdout } = await node(dir, ["main.mjs", "-e"]);
  expect(stdout).toMatch(/ DEBUG pid-\d+ \S+ 0 \[\.\/main\.mjs:anon-func\(4\):4\] here\n.*same: true\n$/);
});

test("the longest prefix that is a whole folder is replaced", async () => {
  const code = `import { createLogger } from "@kc/log";
    for (const list of [[".", "app"], ["ap"]]) createLogger({ format: "%T", sourcePathExcludePrefixes: list }).info("");`;
  const dir = project({ "app/a b.mjs": code });
  const { stdout } = await node(dir, ["app/a b.mjs"]);
  expect(stdout).toBe(`[./a b.mjs:top-level(1):2]\n[${dir}/app/a b.mjs:top-level(1):2]\n`);
});
