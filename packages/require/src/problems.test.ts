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

test("a row's state is true at each stage of a library's life", async () => {
  const source = "export const v = 1, init = ({ context }) => new Promise((...ends) => context.push(ends));";
  const { loader, events, root, namespace } = await setUp({ "a.ts": source });
  const state = () => loader.loadedLibs[0]?.state;
  const a = await loader.libNoInit("a");
  expect(state()).toBe("uninitialised");
  for (const [ending, expected] of [
    [1, "failed"],
    [0, "ready"],
  ]) {
    const starting = loader.lib("a").catch(() => {});
    await expect.poll(() => events).toHaveLength(1);
    expect(state()).toBe("loading");
    events.pop()[ending]();
    await starting;
    expect(state()).toBe(expected);
  }
  rmSync(join(root, "a.ts"));
  await loader.rescanRoot();
  expect([state(), a.v]).toEqual(["deleted", 1]);
  await loader.unload("a");
  expect([loader.loadedLibs, loader.problems, a, namespace.isSet(".a.v")]).toEqual([[], [], {}, false]);
  await expect(loader.unload("a")).rejects.toMatchObject({ code: "UnknownLibraryException" });
});

test("a library is unloaded only after its users, and can be loaded afresh", async () => {
  const { loader, events } = await setUp({
    "a.ts": `import { lib } from "@kc/require"; await lib("b");`,
    "b.ts":
      "export const init = ({ context, own, reinit }) => (context.push(reinit), own(() => context.push('gone')));",
  });
  await loader.lib("a");
  const refusal = { code: "LibraryInUseException", message: expect.stringContaining("'a'") };
  await expect(loader.unload("b")).rejects.toMatchObject(refusal);
  expect(loader.problems).toEqual([]);
  await loader.unload("a");
  await loader.unload("b");
  await loader.lib("b");
  expect([events, loader.loadedLibs]).toMatchObject([[false, "gone", false], [{ lib: "b", state: "ready" }]]);
});

test("with no logger given, a failed reload goes through log", async () => {
  const run = application({
    "libs/a.ts": "export const init = ({ reinit }) => { if (reinit) throw new Error('refused'); };",
    "main.mjs": `import { log } from "@kc/log";
      import { createLoader } from "@kc/require";
      log.setLogger({ format: "seen by log: %m", destination: process.stdout });
      const loader = await createLoader({ root: "libs" });
      await loader.lib("a");
      await loader.libForce("a").catch(() => {});`,
  });
  expect(await run("main.mjs")).toContain("seen by log: Reload failed");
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
