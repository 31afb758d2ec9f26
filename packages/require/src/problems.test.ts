import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { application, failureOf, setUp } from "./testing/setup.js";

test("problems has a library's last failure, or its deletion, until that is put right", async () => {
  const { loader, write, root } = await setUp({ "a.ts": "export const init = () => {};", "b.ts": "throw 1;" });
  await loader.lib("a");
  await failureOf(loader.init("a"));
  expect(loader.problems).toEqual([]);
  write({ "a.ts": "export const v = ;" });
  const errors = [await failureOf(loader.libForce("a")), await failureOf(loader.lib("b"))];
  const time = expect.any(Date);
  expect(loader.problems).toEqual(errors.map((error) => ({ lib: error.library, kind: "failed", time, error })));
  for (const name of ["a.ts", "b.ts"]) rmSync(join(root, name));
  await loader.rescanRoot();
  expect(loader.problems).toEqual([{ lib: "a", kind: "deleted", time, error: null }]);
  write({ "a.ts": "" });
  await loader.rescanRoot();
  await loader.libForce("a");
  expect(loader.problems).toEqual([]);
});

test("libraryOf names the library of a rejection that nobody awaits, with or without a stack", async () => {
  const helper = "import { fail } from './.shared/fail.js';";
  const run = application({
    "libs/.shared/fail.ts":
      "export async function fail(reason) { await new Promise((go) => setTimeout(go, 50)); throw reason; }",
    "libs/text.ts": `${helper} export const init = () => void fail("text");`,
    "libs/system.ts": "import { readFile } from 'node:fs/promises'; export const init = () => void readFile('none');",
    "libs/later.ts": `${helper} export const init = () => void setTimeout(() => fail(new Error()), 50);`,
    "main.mjs": `import { createLoader } from "@kc/require";
      const loader = await createLoader({ root: "libs" });
      process.on("unhandledRejection", (reason, promise) => console.log(loader.libraryOf(reason, promise)));
      for (const name of loader.availableLibs) await loader.lib(name);
      Promise.reject(new Error("the application's own"));`,
  });
  expect((await run("main.mjs")).trim().split("\n").sort()).toEqual(["later", "system", "text", "undefined"]);
});
