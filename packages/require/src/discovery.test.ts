import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { tempDir } from "#test-support/temp.js";
import { createLoader, lib } from "./index.js";
import { failureOf, setUp } from "./testing/setup.js";

test("a library is its main file and then the others by name, at any depth", async () => {
  const ignored = ["node_modules/feed.x.ts", ".old/feed.ts", "feed.d.ts", "feed.test.ts", "a/feed.spec.js", "feed.md"];
  const { loader, root, namespace } = await setUp({
    "z/feed.ts": "export const connect = (): string => 'up';",
    "a/feed.replay.mjs": "export const replay = 1;",
    "b/c/feed.admin.cjs": "exports.admin = 2;",
    "feeder.ts": "export const other = 3;",
    ...Object.fromEntries(ignored.map((name) => [name, "throw new Error('loaded');"])),
  });
  expect(loader.availableLibs).toEqual(["feed", "feeder"]);
  expect(loader.location).toMatchObject({ root, discovered: { length: 4 } });
  expect(Object.keys(await loader.lib("feed"))).toEqual(["connect", "admin", "replay"]);
  expect(namespace.resolve(".feed.connect")()).toBe("up");
  const files = loader.loadedLibs[0].files.map((file) => relative(root, file));
  expect(files).toEqual(["z/feed.ts", "b/c/feed.admin.cjs", "a/feed.replay.mjs"]);
});

test("roots can be several, overlap, be relative, and have odd names", async () => {
  const dir = tempDir({
    ".hidden/node_modules/a [1] (x)/a.ts": "export const a = 1;",
    "b/in/b.ts": "export const b = 2;",
  });
  const roots = [join(dir, ".hidden/node_modules/a [1] (x)"), join(dir, "b"), join(dir, "b/in")];
  symlinkSync(roots[1], join(dir, "b/in/loop"));
  const { loader } = await setUp({}, { root: roots.map((root) => relative(".", root)) });
  expect(loader.location.root).toEqual(roots);
  expect([await loader.lib("a"), await loader.lib("b")]).toEqual([{ a: 1 }, { b: 2 }]);
});

test("a new file is unknown until rescanRoot", async () => {
  const { loader, write, logged } = await setUp({ "pricing.ts": "" });
  write({ "feed.ts": "export const a = 1;" });
  const code = "LibraryDoesNotExistException";
  await expect(loader.lib("feed")).rejects.toMatchObject({ code, message: expect.stringContaining("rescanRoot") });
  await expect(loader.lib("pricng")).rejects.toThrow("Did you mean 'pricing'?");
  for (const name of ["../feed", "__proto__", "", undefined])
    await expect(loader.lib(name)).rejects.toMatchObject({ code });
  await loader.rescanRoot();
  expect(logged).toEqual(["INFO  Library root location refreshed [ File Count: 2 ]"]);
  expect(await loader.lib("feed")).toEqual({ a: 1 });
});

test("discovered replaces the scan", async () => {
  const files = { "a.ts": "export const a = 1;", "b.ts": "" };
  expect((await setUp(files, { discovered: ["b.ts"] })).loader.availableLibs).toEqual(["b"]);
  const list = [];
  const { loader } = await setUp(files, { discovered: async () => list });
  list.push("a.ts");
  await loader.rescanRoot();
  expect([loader.availableLibs, await loader.lib("a")]).toEqual([["a"], { a: 1 }]);
});

test.each([
  ["two main files", { "a/feed.ts": "", "b/feed.js": "" }],
  ["one export in two files", { "feed.ts": "export const x = 1;", "feed.more.ts": "export const x = 1;" }],
])("%s is an error that names both", async (_, files) => {
  const { loader, root, namespace } = await setUp(files);
  const { code, message } = await failureOf(loader.lib("feed"));
  expect(code).toBe("LibraryLoadException");
  for (const name of Object.keys(files)) expect(message).toContain(join(root, name));
  expect(namespace.isSet(".feed")).toBe(false);
});

test("a file may pass on another's exports", async () => {
  const { loader } = await setUp({
    "feed.ts": "export * from './feed.more.js';",
    "feed.more.ts": "export const x = {};",
  });
  expect(await loader.lib("feed")).toEqual({ x: {} });
});

test.each([
  { root: join(import.meta.dirname, "missing") },
  { root: import.meta.filename },
  { root: [] },
  { initTimeout: 0 },
  { initTimeout: "60s" },
  { discovered: "a.ts" },
  { namespace: {} },
  { logger: {} },
  { modules: "pg" },
  { cacheDir: true },
])("%j is refused by name", async (options) => {
  const error = await failureOf(createLoader({ root: tempDir(), ...options }));
  expect(error).toMatchObject({ name: "RequireError", code: "InvalidOptionException" });
  expect(error.message).toContain(Object.keys(options)[0]);
});

test("null is an option that is left out", async () => {
  const options = { initTimeout: null, modules: null, namespace: null, logger: null, discovered: null };
  const { loader } = await setUp({ "nulls.ts": "" }, options);
  expect(await loader.lib("nulls")).toEqual({});
});

test("lib is refused outside a library", async () => {
  await expect(lib("feed")).rejects.toMatchObject({ code: "LoaderUnavailableException" });
});
