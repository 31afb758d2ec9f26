import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { application, failureOf, setUp } from "../testing/setup.js";

const load = async (files, options) => (await setUp(files, options)).loader.lib("a");

test.each([
  ["a.ts", "enum E { X = 1 } namespace N { export const x = E.X; } export const v = N.x satisfies number;"],
  ["a.ts", "class A { declare d: 1; w; constructor(public x: number) {} } export const v = new A(1).x as number;"],
  ["a.ts", "import { Missing } from './types-only'; export type { Missing }; export let [v]: Missing = [1];"],
  ["a.ts", "const id = <T>(x: T) => x; export const v = id(<number>1);"],
  ["a.mts", "#!/usr/bin/env node\nexport const v: number = await Promise.resolve(1);"],
  ["a.cts", "import path = require('node:path'); export = { v: path.sep.length };"],
  ["a.cts", "const v: number = 1; module.exports = { v };"],
  ["a.js", "export const v = 1; // ends in a comment"],
  ["a.js", "module.exports.v = 1; return;"],
  ["a.cjs", "sloppy = 1; exports.v = sloppy; delete globalThis.sloppy;"],
  [
    "a.mjs",
    "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url); export const v = require('node:path').sep.length;",
  ],
  [
    "a.mjs",
    "const __dirname = import.meta.dirname, module = 1, exports = 0; export const v = module + exports + 0 * __dirname.length;",
  ],
  ["a.ts", "export const v = (await import('node:path')).default.sep.length;"],
])("%s: %s", async (name, source) => {
  expect(await load({ [name]: source })).toEqual({ v: 1 });
});

test("helpers of every kind import each other, in a circle too", async () => {
  const a = await load({
    "a.ts": `import whole, { named } from "./_/common.cjs";
      import data from "./_/data.json" with { type: "json" };
      import five from "./_/folder";
      import { even } from "./_/even.js";
      export const all = [whole.named, named, data.n, five, even(4), (await import("./_/even.js")).even === even];`,
    "_/common.cjs": "exports.named = require('./one.ts').one;",
    "_/one.ts": "export const one: number = 1;",
    "_/data.json": '\uFEFF{ "n": 3 }\r\n',
    "_/folder/index.mjs": "export default await 5;",
    "_/even.ts": "import { odd } from './odd.js'; export function even(n) { return n === 0 || odd(n - 1); }",
    "_/odd.ts": "import { even } from './even.js'; export function odd(n) { return n !== 0 && even(n - 1); }",
  });
  expect(a.all).toEqual([1, 1, 3, 5, true, true]);
});

test("a helper is private to each library, and an exported variable stays current", async () => {
  const source = "export * from './_/count.js';";
  const count = "export let count = 0; export const add = () => ++count;";
  const { loader } = await setUp({ "a.ts": source, "b.ts": source, "_/count.ts": count });
  const [a, b] = [await loader.lib("a"), await loader.lib("b")];
  a.add();
  expect([a.count, b.count]).toEqual([1, 0]);
  expect(() => (a.count = 5)).toThrow("ES module");
});

test("parameters keep their names, for calls by name", async () => {
  const { loader, namespace } = await setUp({
    "a.ts": `import { join } from "node:path";
      export const f = async (join: string, exports = 1, { module }: { module?: 1 } = {}) => import(join);
      export function g({ sym, from = 0 }: { sym: string; from?: number }) { return join(sym, String(from)); }`,
  });
  await loader.lib("a");
  expect(namespace.getFunctionArguments(".a.f").slice(0, 2)).toEqual(["join", "exports"]);
  expect(namespace.executeFuncWithDict(".a.g", { sym: "x" })).toBe(join("x", "0"));
});

test("a package can be an ES module, and modules stands in for one", async () => {
  const files = {
    "a.ts": "import one, { two } from 'esm'; import { three } from 'given'; export const all = [one, two, three];",
    "node_modules/esm/package.json": '{ "type": "module", "exports": { "import": "./main.js" } }',
    "node_modules/esm/main.js": "export default 1; export const two = 2;",
  };
  expect((await load(files, { modules: { given: { three: 3 } } })).all).toEqual([1, 2, 3]);
});

test.each([
  ["a syntax error", "a.ts", "type A = 1;\n\nconst x: = 1;", 3],
  ["a missing package", "a.ts", "\nimport 'not-installed';", undefined],
  [
    "a throw in a helper",
    "_/h.ts",
    "interface A {\n  a: 1;\n}\n/** Doc. */\nexport const x = null.y;\nimport 'node:os';",
    5,
  ],
  ["bad JSON", "_/h.json", '{\n  "a": 1,\n}', 3],
])("%s is reported with its file and line", async (_, name, source, line) => {
  const { loader, root } = await setUp({ "a.ts": "import './_/h';", [name]: source });
  const error = await failureOf(loader.lib("a"));
  expect(error).toMatchObject({ code: "LibraryLoadException", file: join(root, name), cause: expect.anything() });
  expect(error.message).toContain(line ? `${name}:${line}:` : "not-installed");
});

describe.each([
  ["as it is", (text) => text],
  ["with CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["with a byte-order mark and CRLF", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
  ["with stray spaces and blank lines at the end", (text) => `${text.replaceAll(";\n", "; \t\n")}\n \n`],
])("a source saved %s", (_, save) => {
  test.each([
    ["ts", "export const "],
    ["mjs", "export const "],
    ["cjs", "exports."],
  ])("gives the same values and line numbers as .%s", async (extension, exported) => {
    const text = `#!/usr/bin/env node\n${exported}text = \`東京\né\`;\n\n${exported}stack = new Error().stack;\n`;
    const a = await load({ [`a.${extension}`]: save(text) });
    expect(a.text).toBe("東京\né");
    expect(a.stack.split("\n")[1]).toContain(`a.${extension}:5:`);
  });
});

test.each(["utf16le", "latin1"])("a source in %s is refused by name", async (encoding) => {
  const error = await failureOf(load({ "a.ts": Buffer.from("\uFEFFexport const v = 'é';", encoding) }));
  expect(error.message).toMatch(/a\.ts: The file is not UTF-8/);
});

describe("in a real application", () => {
  test("a file outside the root has one copy, for the application and every version of every library", async () => {
    const imports = `export { state as esm } from "../state.mjs"; export { state as cjs } from "../state.cjs";
      export { state as mapped } from "#state"; export { state as ts } from "../typed.js";`;
    const run = application({
      "package.json": '{ "imports": { "#state": "./state.mjs" } }',
      "state.mjs": "export const state = {};",
      "state.cjs": "exports.state = {};",
      "typed.ts": "enum Side { Buy } export const state = { side: Side.Buy };",
      "libs/a.ts": imports,
      "libs/b.ts": imports,
      "libs/c.cjs": "exports.cjs = require('../state.cjs').state; exports.ts = require('../typed.ts').state;",
      "main.mjs": `import { createLoader } from "@kc/require";
        import { state as esm } from "./state.mjs";
        const { lib, libForce } = await createLoader({ root: "libs", logger: { info() {}, warn() {}, error() {} } });
        const { ts } = await lib("a");
        const [a, b, c] = [await libForce("a"), await lib("b"), await lib("c")];
        const { state: cjs } = await import("./state.cjs");
        console.log(a.esm === esm, b.mapped === esm, a.cjs === cjs, c.cjs === cjs, a.ts === ts, b.ts === ts, c.ts === ts);`,
    });
    expect(await run("main.mjs")).toBe("true true true true true true true\n");
  });

  test("libraries anywhere get its packages, by import and by require", async () => {
    const outside = tempDir({
      "theirs.ts":
        "export { ns } from '@kc/ns'; export { log } from '@kc/log'; export { default as tool } from 'tool';",
      "old.cjs": "exports.ns = require('@kc/ns').ns; exports.init = () => require('@kc/require').lib('theirs');",
      "node_modules/@kc/ns/index.js": "exports.ns = 'a second copy';",
    });
    const run = application({
      "node_modules/tool/index.js": "module.exports = 'tool';",
      "node_modules/demo/libs/ours.ts": "export { two } from '../src/two.js';",
      "node_modules/demo/src/two.ts": "export const two: number = 2;",
      "main.cjs": `const { ns } = require("@kc/ns"), { log } = require("@kc/log");
        require("@kc/require").createLoader({ root: ["node_modules/demo/libs", process.argv[2]] }).then(async ({ lib }) => {
          const [old, theirs, ours] = [await lib("old"), await lib("theirs"), await lib("ours")];
          console.log(old.ns === ns, theirs.ns === ns, theirs.log === log, theirs.tool, ours.two);
        });`,
    });
    expect(await run("main.cjs", outside)).toBe("true true true tool 2\n");
  });

  test("a log line names the TypeScript line, also after a reload", async () => {
    const feed = `import { log } from "@kc/log";
      import type { Init } from "@kc/require";

      interface Venue {
        name: string;
      }

      /** Connects. */
      export function connect(venue: Venue): void {
        type Unused = Init;
        // The next line is line 12.
        log.info("Connecting to {}", venue.name);
      }`;
    const run = application({
      "libs/feed.ts": feed,
      "main.mjs": `import { readFileSync, writeFileSync } from "node:fs";
        import { log } from "@kc/log";
        import { createLoader } from "@kc/require";
        log.setLogger({ format: "%T %m" });
        const loader = await createLoader({ root: "libs", logger: log });
        (await loader.lib("feed")).connect({ name: "LSE" });
        writeFileSync("libs/feed.ts", "\\n" + readFileSync("libs/feed.ts"));
        (await loader.libForce("feed")).connect({ name: "CME" });`,
    });
    expect((await run("main.mjs")).match(/.*Connecting.*/g)).toEqual([
      "[./libs/feed.ts:connect(9):12] Connecting to LSE",
      "[./libs/feed.ts:connect(10):13] Connecting to CME",
    ]);
  });

  test("a second start with cacheDir does not load the transformer", async () => {
    const run = application({
      "a.ts": "export const v: number = 1;",
      "main.cjs": `require("@kc/require").createLoader({ cacheDir: ".cache" }).then(async ({ lib }) => {
          console.log((await lib("a")).v, Object.keys(require.cache).some((file) => file.includes("babel")));
        });`,
    });
    expect([await run("main.cjs"), await run("main.cjs")]).toEqual(["1 true\n", "1 false\n"]);
  });
});

test("an entry in cacheDir that is stale or damaged is made again, and one that cannot be written is a warning", async () => {
  const [root, cacheDir] = [tempDir({ "a.ts": "export const v = 1;" }), tempDir()];
  const values = [await load({}, { root, cacheDir })];
  writeFileSync(join(root, "a.ts"), "export const v = 2;");
  values.push(await load({}, { root, cacheDir }));
  const [entry, ...others] = readdirSync(cacheDir).map((name) => join(cacheDir, name));
  writeFileSync(entry, readFileSync(entry, "utf8").replace("= 2;", "= 3;"));
  values.push(await load({}, { root, cacheDir }));
  const { loader, logged } = await setUp({}, { root, cacheDir: entry });
  expect([...values, await loader.lib("a"), ...others]).toEqual([{ v: 1 }, { v: 2 }, { v: 2 }, { v: 2 }]);
  expect(logged).toEqual([expect.stringContaining("Cannot write to cacheDir")]);
});
