import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { tempDir } from "#test-support/temp.js";
import { expect, test } from "vitest";
import { createNamespace } from "./index.js";

test("the caller is its reference, its name, or anon-func", () => {
  const tree = createNamespace();
  const who = () => tree.getFunctionCaller();
  const outer = () => who();
  expect(outer()).toBe("outer");
  tree.set(".a.first", outer);
  expect(outer()).toBe(".a.first");
  tree.set(".b.second", { outer: () => 0 }.outer);
  expect(outer()).toBe("outer");
  expect((() => who())()).toBe("anon-func");
  expect(new Error("x").stack).toContain("caller.test.ts");
});

test("after an await, the caller is the function that awaits", async () => {
  const tree = createNamespace();
  async function who() {
    await new Promise((resolve) => process.nextTick(resolve));
    return tree.getFunctionCaller();
  }
  async function outer() {
    return [await who()];
  }
  expect(await outer()).toEqual(["outer"]);
});

const built = JSON.stringify(fileURLToPath(new URL("../dist/index.js", import.meta.url)));
const script = "const who = () => ns.getFunctionCaller(); console.log(who(), (() => who())());";

test.each([
  ["main.mjs", `import { ns } from ${built};\n${script}`],
  ["main.cjs", `const { ns } = require(${built});\n${script}`],
])("module scope of %s is top-level", (name, source) => {
  const file = join(tempDir({ [name]: source }), name);
  expect(execFileSync(process.execPath, [file], { encoding: "utf8" })).toBe("top-level anon-func\n");
});

test("the REPL is top-level", () => {
  const input = `const { ns } = require(${built});\n${script}\n`;
  expect(execFileSync(process.execPath, ["-i"], { input, encoding: "utf8" })).toContain("top-level anon-func\n");
});
